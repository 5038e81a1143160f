"""Angles held as their lean from π/4, which for most steps fits in one byte, and HSB's limit on them."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from qiealab.algorithms.binary.parts.gate import Gate
from qiealab.algorithms.binary.parts.observation import leading_bytes, tabulated
from qiealab.arrays import Array, Bools, Floats


def lean_type(gate: Gate) -> np.dtype:
    """The smallest that holds a lean one step beyond a pole."""
    return np.min_scalar_type(-(gate.top // 2) - gate.step - 1)


@lru_cache(maxsize=1)  # the groups of one block share their gate
def by_lean(gate: Gate) -> tuple[Callable[[Array], Floats], Callable[[Array], Array]]:
    """Look-ups of a Q-bit's probability, and of its leading byte."""
    kind = lean_type(gate)
    probabilities = tabulated(lambda leans: gate.probabilities(leans.astype(np.intp) + gate.top // 2), kind)
    return probabilities, tabulated(lambda leans: leading_bytes(probabilities(leans)), kind)


def limit_turned(leans: Array, still: Bools, pole: np.integer) -> None:
    """In place, for one string per row: Q-bit j leans no further than Q-bit ⌊j/2⌋, unless it is `still`."""
    free = still.view(np.int8) * pole
    # A product with this writes a number twice in a row, several times as fast as `repeat`.
    size = leans.itemsize
    twice = np.array([256**size + 1], f"u{2 * size}")
    final = leans[:, :1]
    # The partners of the Q-bits from 2ᵏ to 2ᵏ⁺¹ − 1 are the block before, which is final by then.
    first = 1
    while first < leans.shape[1]:
        block = leans[:, first : 2 * first]
        partners = np.abs(final[:, : (block.shape[1] + 1) // 2])
        reach = (partners.view(f"u{size}") * twice).view(leans.dtype)[:, : block.shape[1]]
        np.maximum(reach, free[:, first : 2 * first], out=reach)
        final = np.minimum(block, reach)
        block[...] = np.maximum(final, np.negative(reach, out=reach), out=final)
        first *= 2


def limit_planes(leans: Array) -> None:
    """In place, for one variable's bits along axis 1: no bit j leans further than bit ⌊j/2⌋."""
    bits, first = leans.shape[1], 1
    # The partners of the bits from 2ᵏ to 2ᵏ⁺¹ − 1 all come before 2ᵏ, so they are final by then.
    while first < bits:
        last = min(2 * first, bits)
        upper = np.abs(leans[:, first // 2 : (last + 1) // 2])
        lower = -upper
        for start in range(first, min(first + 2, last)):
            own = leans[:, start:last:2]
            np.minimum(own, upper[:, : own.shape[1]], out=own)
            np.maximum(own, lower[:, : own.shape[1]], out=own)
        first *= 2


def limit_variables(leans: Array, bits: int) -> None:
    """The same for leans that lie variable by variable."""
    variables = leans.reshape(-1, bits)
    planes = variables.T.copy()[None]  # NumPy is slow along an axis as short as a variable
    limit_planes(planes)
    variables[...] = planes[0].T
