"""ONEMAX and concatenated traps, as in Han and Kim (2004), and LeadingOnes. All are maximised."""

from collections.abc import Callable

import numpy as np

from qiealab.arrays import Bools, Floats
from qiealab.errors import InputError
from qiealab.problems.problem import Family, Problem, box

# By the number of ones in a block. Every step towards the best score but the last makes things worse.
TRAP_SCORES = np.array([4.0, 3.0, 2.0, 1.0, 0.0, 5.0])
_BLOCK = len(TRAP_SCORES) - 1


def onemax(strings: Bools) -> Floats:
    """The number of ones."""
    return strings.sum(-1, dtype=float)


def trap(strings: Bools) -> Floats:
    """The sum of each block's score in `TRAP_SCORES`."""
    ones = np.sum([strings[..., bit::_BLOCK] for bit in range(_BLOCK)], axis=0, dtype=np.uint8)
    return TRAP_SCORES[ones].sum(-1)


def leading_ones(strings: Bools) -> Floats:
    """The number of ones before the first zero."""
    return np.where(strings.all(-1), strings.shape[-1], strings.argmin(-1)).astype(float)[()]


def _best_at_all_ones(function: Callable[[Bools], Floats], length: int) -> Problem:
    return Problem(function, *box(0, 1, length), optimum=float(length), maximize=True, binary=True)


def _build_onemax(dimension: int) -> Problem:
    return _best_at_all_ones(onemax, dimension)


def _build_trap(dimension: int) -> Problem:
    if dimension % _BLOCK:
        raise InputError(f"the dimension must be a multiple of the block length {_BLOCK}, not {dimension}")
    return _best_at_all_ones(trap, dimension)


def _build_leading_ones(dimension: int) -> Problem:
    return _best_at_all_ones(leading_ones, dimension)


PROBLEMS = {
    "leading_ones": Family("LeadingOnes", _build_leading_ones),
    "onemax": Family("ONEMAX", _build_onemax),
    "trap": Family("5-bit traps", _build_trap),
}
