"""One random stream per run, drawn for all runs at once."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.random import SFC64, Generator

from qiealab.arrays import Array, Floats

# Small requests are cut from a stock of this many numbers per run, which spreads the cost of a
# Python loop over the runs. It is part of every result: changing it changes the streams.
_STOCK = 4096


def generators_for(seeds: Sequence[int], purpose: int) -> list[Generator]:
    """One generator per seed. Streams of different purposes are independent."""
    return [Generator(SFC64([seed, purpose])) for seed in seeds]


class Streams:
    """Draws shaped (runs, ...), where row r depends on run r's seed alone.

    That holds only while every run makes the same calls: never put one of these draws under a condition
    on other runs, such as `if stalled.any()`. For a draw that only some runs need, or whose size depends
    on a run's state, use `generators[run]`.
    """

    def __init__(self, seeds: Sequence[int]) -> None:
        self.generators = generators_for(seeds, purpose=0)
        self._uniform = _Stock([generator.random for generator in self.generators])
        self._normal = _Stock([generator.standard_normal for generator in self.generators])

    def uniform(self, *shape: int) -> Floats:
        """Uniform on [0, 1)."""
        return self._uniform.take(shape)

    def normal(self, *shape: int) -> Floats:
        return self._normal.take(shape)

    def cauchy(self, *shape: int) -> Floats:
        return np.tan(np.pi * (self.uniform(*shape) - 0.5))

    def integers(self, count: int | Array, *shape: int) -> Array:
        """Uniform on 0 ... count - 1. An array of counts broadcasts against (runs, *shape)."""
        return (self.uniform(*shape) * count).astype(np.intp)


class _Stock:
    def __init__(self, fillers: Sequence[Callable[..., Any]]) -> None:
        self._fillers = fillers
        self._numbers = np.empty((len(fillers), 0))
        self._used = 0

    def take(self, shape: tuple[int, ...]) -> Floats:
        size = math.prod(shape)
        if size > _STOCK // 4:
            numbers = self._draw(size)
        else:
            if self._used + size > self._numbers.shape[1]:
                self._numbers, self._used = self._draw(_STOCK), 0
            # A copy has the same memory layout for any number of runs, so NumPy takes the same code path.
            numbers = self._numbers[:, self._used : self._used + size].copy()
            self._used += size
        return numbers.reshape(len(numbers), *shape)

    def _draw(self, size: int) -> Floats:
        numbers = np.empty((len(self._fillers), size))
        for row, fill in zip(numbers, self._fillers, strict=True):
            fill(out=row)
        return numbers
