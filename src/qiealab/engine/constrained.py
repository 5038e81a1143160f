"""Runs on a constrained problem. The algorithm gets a handling's numbers, and the records get true values."""

import time
from collections.abc import Callable, Sequence

import numpy as np

from qiealab.arrays import Array, Floats
from qiealab.engine.handling import CEILING, EpsilonLevels, by_rules
from qiealab.engine.history import History
from qiealab.engine.objective import Objective
from qiealab.engine.runs import Runs
from qiealab.engine.settings import RunSettings
from qiealab.engine.standings import Batch, Standings
from qiealab.problems.constraints import Evaluated, total_violation
from qiealab.problems.problem import Problem


class ConstrainedRuns(Runs):
    """`best_cost` and `best_point` are the search's own, by the numbers that it was given."""

    objective: "ConstrainedObjective"

    def __init__(
        self,
        problem: Problem,
        seeds: Sequence[int],
        settings: RunSettings,
        sampled_generations: range,
        on_generation: Callable[[Runs], None] | None = None,
    ) -> None:
        super().__init__(problem, seeds, settings, sampled_generations, on_generation)
        self.objective = ConstrainedObjective(problem, seeds, settings, self.history)
        self._record = lambda costs: None  # the objective does, from the true values
        self.is_repeatable = False  # a point's number may change, and says nothing of its constraints
        self.ceiling = np.inf if settings.constraint_handling == "penalty" else CEILING
        self.measures.sources.update(
            best_value=lambda: self.sign * self.lowest_true_cost(), mean_value=self._mean_values
        )

    def lowest_true_cost(self) -> Floats:
        standings = self.objective.standings
        return np.where(standings.violation == 0, standings.cost, np.inf)

    def values_of(self, costs: Floats) -> Floats:
        return np.full(np.shape(costs), np.nan)

    def leader(self, run: int) -> tuple[Floats, float, float]:
        standings = self.objective.standings
        point = self.as_evaluated(standings.point[run])
        return point, self.sign * float(standings.cost[run]), float(standings.violation[run])

    def latest(self, run: int) -> Evaluated | None:
        if run not in self.objective.latest:
            return None
        (f, g, h), row = self.objective.latest[run]
        return f[row], g[row], h[row]

    def findings(self) -> dict[str, Array]:
        standings = self.objective.standings
        return super().findings() | standings.columns(self.sign) | {"x": self.as_evaluated(standings.point)}

    def _mean_values(self) -> Floats:
        return np.array([each[0].mean() if each else np.nan for each in map(self.latest, range(self.count))])


class ConstrainedObjective(Objective):
    """Each run's numbers follow from its own evaluations alone."""

    def __init__(
        self, problem: Problem, seeds: Sequence[int], settings: RunSettings, history: History
    ) -> None:
        super().__init__(problem, seeds)
        self.standings = Standings(len(seeds), problem.dimension, settings.checkpoints(), problem.tolerance)
        self.latest: dict[int, tuple[Evaluated, int]] = {}  # for each run: a batch, and its row there
        self._settings, self._history = settings, history
        self._levels = EpsilonLevels(len(seeds), settings.budget)
        self._all = np.arange(len(seeds))

    def costs(self, points: Array, which: Array | None = None) -> Floats:
        started, runs = time.perf_counter(), self._all if which is None else np.asarray(which)
        if self._problem.is_own:
            costs = np.empty(points.shape[:2])
            with self._globals.kept():
                for row, run in enumerate(runs):
                    self._own_draws[run].take_over()
                    costs[row] = self._judged(points[row : row + 1], runs[row : row + 1])[0]
        else:
            costs = self._judged(points, runs)
        self.seconds += time.perf_counter() - started
        return costs

    def costs_of_some(self, points: Floats, places: Array, width: int) -> Floats:
        costs, runs = np.empty(len(places)), places // width
        sizes = np.bincount(runs)
        for size in np.unique(sizes[sizes > 0]):
            chosen = sizes[runs] == size
            batch = points[chosen].reshape(-1, size, points.shape[1])
            costs[chosen] = self.costs(batch, np.flatnonzero(sizes == size)).ravel()
        return costs

    def _judged(self, points: Array, runs: Array) -> Floats:
        problem, spent = self._problem, self.standings.spent[runs]
        assert problem.with_constraints is not None
        f, g, h = problem.with_constraints(self._as_seen(points, runs))
        f = self._with_noise(f, runs)
        self.latest.update({run: ((f, g, h), row) for row, run in enumerate(runs.tolist())})

        violations = total_violation(f, g, h, problem.tolerance)
        failed = np.isinf(violations)
        costs = np.where(failed, np.inf, -f if problem.maximize else f)
        self.invalid[runs] += failed.sum(1)
        self.standings.add(runs, Batch(points, costs, g, h, violations))
        feasible_costs = np.full((len(self._all), costs.shape[1]), np.nan)
        feasible_costs[runs] = np.where(violations == 0, costs, np.inf)
        self._history.add(feasible_costs)

        if self._settings.constraint_handling == "penalty":
            return costs + self._settings.constraint_penalty * violations
        if self._settings.constraint_handling == "epsilon":
            return self._levels.costs(runs, spent, costs, violations)
        return by_rules(costs, violations)
