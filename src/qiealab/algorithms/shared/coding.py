"""From bit strings to points. A string holds its variables one after another, most significant bit first."""

from collections.abc import Callable
from functools import lru_cache
from typing import Annotated

import numpy as np

from qiealab.arrays import Array, Bools, Floats
from qiealab.options import Option

MAX_BITS = 52  # a float holds whole numbers of this size exactly
Bits = Annotated[
    int, Option("bits per real variable; ignored on bit-string problems", at_least=1, at_most=MAX_BITS)
]
Decoder = Callable[[Bools], Array]


def as_they_are(strings: Bools) -> Bools:
    """For bit-string problems. It makes no copy, so a repair reaches the algorithm's own strings."""
    return strings


def grid_decoder(lower: Floats, upper: Floats, bits: int, gray: bool = False) -> Decoder:
    """From strings of `bits` per variable to points spread evenly over the box."""
    place = grid_placer(lower, upper, bits)

    def decode(strings: Bools) -> Floats:
        numbers = whole_numbers(strings, bits)
        if gray:
            for doubling in range((bits - 1).bit_length()):
                numbers ^= numbers >> (1 << doubling)
        return place(numbers)

    return decode


def grid_placer(lower: Floats, upper: Floats, bits: int) -> Callable[[Array], Floats]:
    """Spread the 2^bits codes evenly over the box, both ends included."""
    last = 2**bits - 1
    spacing = (upper - lower) / last
    # Rounding can put the last code just outside the box. Mending that here saves clipping every point.
    while (lower + last * spacing > upper).any():
        spacing = np.where(lower + last * spacing > upper, np.nextafter(spacing, 0), spacing)
    if np.ptp(lower) == np.ptp(spacing) == 0:  # one number is much faster than a short row
        lower, spacing = lower[:1], spacing[:1]

    def place(codes: Array) -> Floats:
        # NumPy converts signed numbers faster, and a code never reaches the sign bit.
        points = codes.view(f"i{codes.itemsize}").astype(float)
        points *= spacing
        points += lower
        return points

    return place


def sign_magnitude_decoder(lower: Floats, upper: Floats, signed: bool, bits: int, unit: float) -> Decoder:
    """A sign bit (1 is minus) if `signed`, then `bits` that count `unit`s. Values are clipped to the box."""

    def decode(strings: Bools) -> Floats:
        numbers = whole_numbers(strings, signed + bits)
        magnitudes = (numbers & (2**bits - 1)) * unit
        return np.where(numbers >> bits, -magnitudes, magnitudes).clip(lower, upper)

    return decode


def whole_numbers(strings: Bools, bits: int) -> Array:
    """Read each stretch of `bits` along the last axis as a plain binary number."""
    count = strings.size // bits
    first_bytes, shifts = (part[:count] for part in _layout(1 << count.bit_length(), bits))
    packed = np.concatenate([np.packbits(strings), np.zeros(8, np.uint8)])
    # A word starts at every byte, so each number lies whole within the word at its first byte.
    words: Array = np.ndarray(len(packed) - 8, shifts.dtype.newbyteorder(">"), packed, strides=(1,))
    numbers = words.astype(shifts.dtype).take(first_bytes)
    numbers >>= shifts
    numbers &= 2**bits - 1
    return numbers.reshape(*strings.shape[:-1], -1)


def bits_of(codes: Array, bits: int) -> Bools:
    """The reverse of `whole_numbers` for a flat array: one row per code."""
    width = 8 * codes.itemsize
    leading_first = (codes << (width - bits)).astype(codes.dtype.newbyteorder(">"))
    return np.unpackbits(leading_first.view(np.uint8)).view(bool).reshape(-1, width)[:, :bits].copy()


@lru_cache(maxsize=64)
def _layout(count: int, bits: int) -> tuple[Array, Array]:
    word_bits = 32 if bits + 7 <= 32 else 64
    first_bytes, offsets = np.divmod(np.arange(count) * bits, 8)
    return first_bytes, (word_bits - bits - offsets).astype(f"uint{word_bits}")
