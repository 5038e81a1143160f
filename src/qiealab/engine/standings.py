"""Each run's best point on a constrained problem, whatever handling its search uses.

Feasible points come first, by their cost. The others follow by their mean violation, and then by their cost.
"""

from dataclasses import dataclass

import numpy as np

from qiealab.arrays import Array, Floats
from qiealab.problems.constraints import COUNTED_ABOVE, mean_violation, violated_counts

STAGES = (5_000, 50_000, 500_000)  # the evaluations after which CEC-2006 describes the best point


@dataclass(frozen=True)
class Batch:
    """Evaluated points. The first two axes of each array are the run and the point."""

    points: Array  # as they were searched
    costs: Floats  # the true objective, negated if maximised; infinite for a failed evaluation
    g: Floats
    h: Floats
    violations: Floats  # total ones


class Standings:
    def __init__(self, runs: int, dimension: int, checkpoints: Array, tolerance: float) -> None:
        self.cost, self.violation = np.full(runs, np.inf), np.full(runs, np.inf)
        self.point = np.full((runs, dimension), np.nan)
        self.spent = np.zeros(runs, np.int64)
        self._counts = np.zeros((runs, len(COUNTED_ABOVE)), np.int32)
        self._first_feasible = np.zeros(runs, np.int64)
        self._checkpoints, self._tolerance = checkpoints, tolerance
        # Evaluation counts at which the state is copied. No run reaches the last, which stands for its end.
        self._marks = np.unique([*checkpoints, *STAGES, np.iinfo(np.int64).max])
        self._next_mark = np.zeros(runs, np.intp)
        self._copies = [np.repeat(each[:, None], len(self._marks), 1) for each in self._state]

    def add(self, runs: Array, batch: Batch) -> None:
        """The next points of these runs, in the order of their evaluation."""
        if self.violation[runs].any():
            means = mean_violation(batch.costs, batch.g, batch.h, self._tolerance)
        else:
            means = batch.violations  # only their zeros matter now
        width = means.shape[1]
        while True:
            to_mark = self._marks[self._next_mark[runs]] - self.spent[runs]
            due = runs[to_mark <= width]
            if not len(due):
                break
            self._take(runs, batch, np.where(np.arange(width) < to_mark[:, None], means, np.inf))
            for copies, now in zip(self._copies, self._state, strict=True):
                copies[due, self._next_mark[due]] = now[due]
            self._next_mark[due] += 1
        self._take(runs, batch, means)
        self.spent[runs] += width

    def columns(self, sign: float) -> dict[str, Array]:
        """What a constrained run's record holds besides the usual. After its end, a run's state stays."""
        unreached = np.arange(len(self._marks)) >= self._next_mark[:, None]
        for copies, now in zip(self._copies, self._state, strict=True):
            copies[unreached] = now[unreached.nonzero()[0]]
        costs, violations, counts = self._copies
        stages = [*self._marks.searchsorted(STAGES), -1]
        return {
            "best": sign * self.cost + 0.0,
            "violation": self.violation,
            "first_feasible": self._first_feasible,
            "violation_trace": violations[:, self._marks.searchsorted(self._checkpoints)],
            "stage_value": sign * costs[:, stages] + 0.0,
            "stage_violation": violations[:, stages],
            "stage_counts": counts[:, stages],
        }

    @property
    def _state(self) -> tuple[Array, ...]:
        return self.cost, self.violation, self._counts

    def _take(self, runs: Array, batch: Batch, means: Floats) -> None:
        lowest, so_far = means.min(1), self.violation[runs]
        costs = np.where(means == lowest[:, None], batch.costs, np.inf)
        wins_tie = (lowest == so_far) & (costs.min(1) < self.cost[runs]) & (lowest < np.inf)
        rows = np.flatnonzero((lowest < so_far) | wins_tie)
        if not len(rows):
            return
        winners, improved = (rows, costs[rows].argmin(1)), runs[rows]
        if so_far[rows].any():
            self._counts[improved] = violated_counts(batch.g[winners], batch.h[winners], self._tolerance)
            new = rows[(lowest[rows] == 0) & (so_far[rows] > 0)]
            self._first_feasible[runs[new]] = self.spent[runs[new]] + means[new].argmin(1) + 1
        self.cost[improved], self.violation[improved] = batch.costs[winners], lowest[rows]
        self.point[improved] = batch.points[winners]
