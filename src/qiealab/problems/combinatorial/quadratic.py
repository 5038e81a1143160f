"""A quadratic function of bits, which is what Max-Cut and QUBO both are."""

from typing import Any

import numpy as np
from numpy.random import Generator

from qiealab.arrays import Array, Bools, Floats
from qiealab.errors import InputError
from qiealab.problems.combinatorial.exact import float_for, integer_for
from qiealab.problems.combinatorial.limits import MAX_GENERATED_TERMS

# A dense product does about this many multiplications in the time of one sparse one.
_DENSE_ADVANTAGE = 16
_ALWAYS_DENSE = 128  # bits; up to here a sparse product saves less than it costs to call
_CHUNK = 128  # strings at a time, so that the temporaries stay in the cache


class Quadratic:
    """The sum of ticks[k] · x[rows[k]] · x[columns[k]], in units. Terms on the diagonal are linear."""

    def __init__(self, size: int, rows: Array, columns: Array, ticks: Array, ticks_per_unit: float) -> None:
        self._size, self._ticks_per_unit = size, ticks_per_unit
        total = np.abs(ticks).sum()
        if size <= _ALWAYS_DENSE or size**2 <= _DENSE_ADVANTAGE * len(ticks):
            self._matrix: Any = np.zeros((size, size), float_for(total))
            np.add.at(self._matrix, (rows, columns), ticks.astype(self._matrix.dtype))
            self._ticks_of = self._dense
        else:
            from scipy.sparse import csr_array  # slow to import, so only jobs that gain from it do

            kind = integer_for(np.bincount(rows, np.abs(ticks), size).max())
            places = rows.astype(np.int32), columns.astype(np.int32)
            self._matrix = csr_array((ticks.astype(kind), places), shape=(size, size))
            self._sum_type = integer_for(total)
            self._ticks_of = self._sparse

    def __call__(self, strings: Bools) -> Floats:
        """The values of strings shaped (..., size)."""
        flat = strings.reshape(-1, self._size)
        ticks = np.empty(len(flat))
        for start in range(0, len(flat), _CHUNK):
            ticks[start : start + _CHUNK] = self._ticks_of(flat[start : start + _CHUNK])
        return ticks.reshape(strings.shape[:-1]) / self._ticks_per_unit + 0.0  # adding 0 turns -0 into 0

    def _dense(self, strings: Bools) -> Array:
        bits = strings.astype(self._matrix.dtype)
        return np.vecdot(bits @ self._matrix, bits)

    def _sparse(self, strings: Bools) -> Array:
        bits = strings.T.astype(self._matrix.dtype, order="C")
        terms = self._matrix @ bits
        terms *= bits
        return terms.sum(0, dtype=self._sum_type)


def random_pairs(generator: Generator, size: int, count: int) -> tuple[Array, Array]:
    """So many different pairs i < j < size, or all that there are."""
    possible = size * (size - 1) // 2
    count = min(count, possible)
    if count > MAX_GENERATED_TERMS:
        raise InputError(f"the instance would have {count:,} terms, and the limit is {MAX_GENERATED_TERMS:,}")
    places = np.sort(generator.choice(possible, count, replace=False))
    # The pairs are numbered (0, 1), (0, 2), (1, 2), (0, 3) and so on.
    later = ((1 + np.sqrt(1 + 8 * places)) // 2).astype(np.int64)
    return places - later * (later - 1) // 2, later
