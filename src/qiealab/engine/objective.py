"""A problem as a block of runs meets it: repaired, shifted and noisy, each run by its own draws."""

import time
from collections.abc import Sequence

import numpy as np

from qiealab.arrays import Array, Floats
from qiealab.engine.own_draws import GlobalGenerators, OwnDraws
from qiealab.engine.space import space_of
from qiealab.engine.streams import generators_for
from qiealab.problems.problem import Problem

_CHUNK_BYTES = 2**17  # a function's temporaries of this size stay in the cache


class Objective:
    def __init__(self, problem: Problem, seeds: Sequence[int]) -> None:
        self._problem, self._space = problem, space_of(problem)
        self._generators = generators_for(seeds, purpose=1) if problem.noise or problem.repair else []
        self._offsets = np.array([[problem.offset_of(seed)] for seed in seeds]) if problem.offset else None
        self._own_draws = [OwnDraws(seed) for seed in seeds if problem.is_own]
        self._globals = GlobalGenerators()
        self.invalid = np.zeros(len(seeds), np.int64)
        self.seconds = 0.0

    def costs(self, points: Array, which: Array | None = None) -> Floats:
        """Values to minimise for the runs in `which`, or all. Repair changes `points` in place."""
        problem, started = self._problem, time.perf_counter()
        rows = slice(None) if which is None else which
        values = self._values_run_by_run(points, which) if problem.is_own else self._values(points, which)
        costs = np.array(values, dtype=float)
        if problem.maximize:
            np.negative(costs, out=costs)
        finite = np.isfinite(costs)
        if not finite.all():
            # Infinity of either sign is a failed evaluation, like NaN: it must never win.
            costs[~finite] = np.inf
            np.add.at(self.invalid, np.arange(len(self.invalid))[rows], (~finite).sum(1))  # a run may repeat
        self.seconds += time.perf_counter() - started
        return costs

    def _values(self, points: Array, which: Array | list[int] | None) -> Floats:
        return self._with_noise(self._problem.function(self._as_seen(points, which)), which)

    def _as_seen(self, points: Array, which: Array | list[int] | None) -> Array:
        if self._problem.repair is not None:
            self._problem.repair(points, self._generators_of(which))
        # Sums can depend on memory layout in their last bit, so the function always sees the same one.
        seen = np.ascontiguousarray(points)
        if self._offsets is not None:
            seen = seen - (self._offsets if which is None else self._offsets[which])
        return seen if self._space is None else self._space.evaluated(seen)

    def _with_noise(self, values: Floats, which: Array | list[int] | None) -> Floats:
        noise = self._problem.noise
        if noise is None:
            return values
        return values + np.array([noise(each, values.shape[1]) for each in self._generators_of(which)])

    def _generators_of(self, which: Array | list[int] | None) -> list[np.random.Generator]:
        return self._generators if which is None else [self._generators[run] for run in which]

    def _values_run_by_run(self, points: Array, which: Array | None) -> Floats:
        values = np.empty(points.shape[:2])
        with self._globals.kept():
            for row, run in enumerate(range(len(points)) if which is None else which):
                self._own_draws[run].take_over()
                values[row] = self._values(points[row : row + 1], [run])[0]
        return values

    def costs_of_some(self, points: Floats, places: Array, width: int) -> Floats:
        """For points shaped (n, D), at rising `places` of a flattened batch shaped (runs, width).

        A value may depend on its batch in the last bit. So a run with all its points has them evaluated
        together, and any other point goes alone: either way the other runs play no part.
        """
        runs, costs = places // width, np.empty(len(places))
        whole = np.bincount(runs)[runs] == width
        for chosen, size in ((whole.nonzero()[0], width), ((~whole).nonzero()[0], 1)):
            step = size * max(_CHUNK_BYTES // (size * points[:1].nbytes or 1), 1)
            for start in range(0, len(chosen), step):
                part = chosen[start : start + step]
                batch = points[part[0] : part[-1] + 1] if part[-1] - part[0] < len(part) else points[part]
                costs[part] = self.costs(batch.reshape(-1, size, points.shape[1]), runs[part[::size]]).ravel()
        return costs
