"""Observing Q-bits with about one random byte each, and no rounding of their probabilities.

A bit is 1 if a uniform number falls below its probability. The leading bytes of the two settle that 255 times
in 256, so the rest of the uniform number is drawn only when they tie.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.random import Generator

from qiealab.arrays import Array, Bools, Floats

# Ties with neither 0 nor 255, so a Q-bit that is certain reads the same with this as with any draw.
_NEUTRAL_BYTE = 128


def leading_bytes(probabilities: Floats) -> Array:
    """A probability of 1 gets 255, and then wins every tie."""
    return (probabilities * 256).clip(0.0, 255.0).astype(np.uint8)


def tabulated(function: Callable[[Array], Array], kind: np.dtype) -> Callable[[Array], Array]:
    """`function` for whole numbers of this kind: from a table, unless there are too many of them."""
    if kind.itemsize > 2:
        return function
    unsigned = np.dtype(f"u{kind.itemsize}")
    table = function(np.arange(256**kind.itemsize, dtype=unsigned).view(kind))
    if kind.itemsize > 1 or table.itemsize > 1:
        return lambda numbers: table.take(numbers.view(unsigned))

    def translated(numbers: Array) -> Array:
        # Twice as fast as `take`, which first widens every index to eight bytes.
        return np.frombuffer(bytearray(numbers.data).translate(table.data), table.dtype).reshape(
            numbers.shape
        )

    return translated


def observe(
    leading: Array,
    probabilities_at: Callable[[Array], Floats],
    generators: Sequence[Generator],
    drawing: Bools,
    times: int = 1,
) -> Bools:
    """Observe Q-bits shaped (runs, P, m) several times over, giving strings shaped (runs, times · P, m).

    `probabilities_at` takes flat positions. A run that is not `drawing` uses no random numbers, and its
    strings mean something only if all of its Q-bits are certain.
    """
    runs, population, length = leading.shape
    size = population * length
    draws = _random_bytes(generators, drawing, times * size).reshape(runs, times, size)
    thresholds = leading.reshape(runs, 1, size)
    strings = draws < thresholds
    ties = few_true(draws == thresholds)
    if len(ties):
        positions = ties if times == 1 else ties // (times * size) * size + ties % size
        remainders = probabilities_at(positions) * 256 - leading.take(positions)
        starts = ties.searchsorted(np.arange(runs + 1) * (times * size))
        strings.ravel()[ties] = drawn_by_run(Generator.random, generators, starts) < remainders
    return strings.reshape(runs, times * population, length)


def few_true(mask: Bools) -> Array:
    """`np.flatnonzero`, but faster on a large mask that is mostly False: it skips eight places at a time."""
    if mask.size % 8 or mask.size < 2**14:
        return mask.ravel().nonzero()[0]
    words = mask.reshape(-1).view(np.uint64)
    hit = (words != 0).nonzero()[0]
    within = words.take(hit).view(bool).nonzero()[0]
    return (hit.take(within >> 3) << 3) + (within & 7)


def _random_bytes(generators: Sequence[Generator], drawing: Bools, count: int) -> Array:
    words = -(-count // 8)
    rows = [
        generator.bit_generator.random_raw(words).view(np.uint8)[:count]
        if draws
        else np.full(count, _NEUTRAL_BYTE, np.uint8)
        for generator, draws in zip(generators, drawing.tolist(), strict=True)
    ]
    return rows[0] if len(rows) == 1 else np.concatenate(rows)


def drawn_by_run(draw: Callable[..., object], generators: Sequence[Generator], starts: Array) -> Floats:
    """Numbers from a method of `Generator`. Run r draws those from `starts[r]` up to `starts[r + 1]`."""
    ends = starts.tolist()
    numbers = np.empty(ends[-1])
    for generator, start, stop in zip(generators, ends, ends[1:], strict=False):
        if start < stop:
            draw(generator, out=numbers[start:stop])
    return numbers
