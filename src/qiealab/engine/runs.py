"""A block of runs in progress: all that an algorithm sees of the engine."""

from collections.abc import Callable, Sequence

import numpy as np

from qiealab.arrays import Array, Bools, Floats
from qiealab.engine.history import History
from qiealab.engine.measures import Measures
from qiealab.engine.objective import Objective
from qiealab.engine.settings import RunSettings
from qiealab.engine.space import space_of
from qiealab.engine.streams import Streams
from qiealab.problems.constraints import Evaluated
from qiealab.problems.problem import Problem

BUDGET_SPENT = "budget"
TARGET_REACHED = "target"
GENERATIONS_DONE = "generations"


class Finished(BaseException):
    """Ends an algorithm's loop. Not an Exception, so that `except Exception` in users' code lets it pass."""


class Runs:
    """Runs that advance side by side, in arrays whose first axis is the run.

    An algorithm loops for ever and always minimises. The engine counts, records and ends it. A run that has
    ended stays in the arrays, but nothing of it is evaluated or recorded and its costs come back infinite.
    """

    def __init__(
        self,
        problem: Problem,
        seeds: Sequence[int],
        settings: RunSettings,
        sampled_generations: range,
        on_generation: Callable[["Runs"], None] | None = None,
    ) -> None:
        self.count = len(seeds)
        self.dimension = problem.dimension
        self._space, self._snap = space_of(problem), problem.snap
        box = self._space or problem
        self.lower, self.upper, self.binary = box.lower, box.upper, problem.binary
        self.sign = -1.0 if problem.maximize else 1.0  # sign * cost is the problem's own value
        self.budget = settings.budget
        self.is_repeatable = problem.is_repeatable  # a point's cost is known once it has been evaluated
        self.ceiling = np.inf  # costs above it only rank infeasible points, and are on another scale
        self.random = Streams(seeds)

        self.live = np.ones(self.count, bool)
        self.evaluations = np.zeros(self.count, np.int64)
        self.generation = 0
        self.generations = np.zeros(self.count, np.int64)
        self.best_cost = np.full(self.count, np.inf)
        self.best_point = np.full((self.count, self.dimension), np.nan)
        self.stop_reason = np.full(self.count, "", "U16")
        self.notes: dict[str, Floats] = {}

        self._lowest_cost = None if problem.optimum is None else self.sign * problem.optimum
        self.objective = Objective(problem, seeds)
        self.history = History(self.count, settings.checkpoints(), settings.targets(), self._lowest_cost)
        self._record: Callable[[Floats], None] = self.history.add
        self.measures = Measures(self.count, settings.record, sampled_generations)
        self._latest_costs: Floats = np.full((self.count, 1), np.nan)
        self.measures.sources.update(
            best_value=lambda: self.sign * self.best_cost,
            mean_value=lambda: self.sign * self._latest_costs.mean(1),
        )
        self._stop_at_error = settings.stop_at_error
        self._most_generations = settings.generations
        self._on_generation = on_generation
        self.start = problem.start  # the user's guess, in the searched box
        if self._space is not None and self.start is not None:
            self.start = self._space.searched(self.start).clip(self.lower, self.upper)
        self._start = self.start
        self._rows = np.arange(self.count)
        self._all_live = True
        self._most_evaluations = 0

    def uniform_points(self, size: int) -> Floats:
        """Points shaped (runs, size, D), uniform in the box."""
        points = self.lower + (self.upper - self.lower) * self.random.uniform(size, self.dimension)
        start = self.take_start()
        if start is not None:
            points[:, 0] = start
        return points

    def take_start(self) -> Floats | None:
        """The user's guess, for the first who asks. The first `uniform_points` begin with it."""
        start, self._start = self._start, None
        return start

    def evaluate(self, points: Array, only: Bools | None = None) -> Floats:
        """Return the costs, shaped (runs, P), of points shaped (runs, P, D); never NaN, but maybe infinite.

        Points must lie in the box. A problem with repair overwrites them with the repaired strings.
        `only` names the runs that take part and pay. Raises Finished when no run is left.
        """
        width = points.shape[1]
        self._stop_at_target()
        if only is None and self._all_live and self._most_evaluations + width <= self.budget:
            costs = self.objective.costs(points)
            self.evaluations += width
            self._most_evaluations += width
            self._record(costs)
        else:
            costs = self._evaluate_unevenly(points, only)
        if only is None:
            self._latest_costs = costs.copy()  # the algorithm may write into the array that it gets
        self._keep_best(points, costs)
        return costs

    def evaluate_some(self, points: Floats, places: Array, known: Floats) -> Floats:
        """Like `evaluate`, for a batch whose costs are `known` except at these rising, flat `places`.

        `points`, shaped (n, D), are those at the places. The rest must be points that the run has evaluated
        before, on a problem that `is_repeatable`. They are counted and recorded as if evaluated again.
        """
        width, costs = known.shape[1], known.copy()
        self._stop_at_target()
        is_even = self._all_live and self._most_evaluations + width <= self.budget
        if not is_even:
            taking_part, allowed = self._allowance(width, None)
            paid = np.arange(width) < allowed[:, None]
            points, places = points[paid.take(places)], places[paid.take(places)]
            costs[~paid] = np.nan
        if len(places):
            costs.put(places, self.objective.costs_of_some(points, places, width))
        if is_even:
            self.evaluations += width
            self._most_evaluations += width
            self._record(costs)
        else:
            self._charge_unevenly(costs, taking_part, allowed)
        self._latest_costs = costs.copy()
        improved = (costs.min(1) < self.best_cost).nonzero()[0] if len(places) else places
        if len(improved):
            winners = improved * width + costs[improved].argmin(1)
            self.best_cost[improved] = costs.take(winners)
            self.best_point[improved] = points[places.searchsorted(winners)]
        return costs

    def watch(self, **measures: Callable[[], Array]) -> None:
        """Declare generation 0 complete, and say how to compute each measure, shaped (runs, ...)."""
        self.measures.sources.update(measures)
        self.measures.sample(0, self.live)

    def end_generation(self) -> None:
        self.generation += 1
        self.generations += self.live
        self.measures.sample(self.generation, self.live)
        if self.generation == self._most_generations:
            self.stop(self.live, GENERATIONS_DONE)
        if self._on_generation is not None:
            self._on_generation(self)

    def stop(self, which: Bools, reason: str = "stop rule") -> None:
        """End these runs. Call it after `end_generation`, so that their last generation counts."""
        ending = which & self.live
        if ending.any():
            self.stop_reason[ending] = reason
            self.live = self.live & ~ending
            self._all_live = False

    def note(self, name: str, values: Array) -> None:
        """Keep one number per run for the results table. A run keeps the last one noted while it was live."""
        np.copyto(self.notes.setdefault(name, np.full(self.count, np.nan)), values, where=self.live)

    def values_of(self, costs: Floats) -> Floats:
        """The problem's own values, for a measure or a note. NaN under constraints, where costs hide them."""
        return self.sign * costs

    def latest(self, run: int) -> Evaluated | None:
        """The true f, g and h of the run's latest batch, if the problem has constraints."""
        return None

    def lowest_true_cost(self) -> Floats:
        """Of each run's feasible points."""
        return self.best_cost

    def leader(self, run: int) -> tuple[Floats, float, float]:
        """The run's best point so far, as it was evaluated, with its value and its violation."""
        return self.as_evaluated(self.best_point[run]), self.sign * float(self.best_cost[run]), 0.0

    def as_evaluated(self, points: Floats) -> Floats:
        """The problem's points for these searched ones."""
        points = points if self._space is None else self._space.evaluated(points)
        return points if self._snap is None else self._snap(points)

    def findings(self) -> dict[str, Array]:
        """The fields of the runs' records that say what they found."""
        trace, hits = self.history.finish()
        best = self.sign * self.best_cost + 0.0  # adding 0 turns -0 into 0
        return {
            "best": best,
            "x": self.as_evaluated(self.best_point),
            "trace": self.sign * trace,
            "hits": hits,
        }

    def _stop_at_target(self) -> None:
        if self._stop_at_error is not None and self._lowest_cost is not None:
            self.stop(self.lowest_true_cost() - self._lowest_cost <= self._stop_at_error, TARGET_REACHED)

    def _evaluate_unevenly(self, points: Array, only: Bools | None) -> Floats:
        taking_part, allowed = self._allowance(points.shape[1], only)
        costs = np.full(points.shape[:2], np.nan)
        for size in set(allowed.tolist()) - {0}:
            which = np.flatnonzero(allowed == size)
            batch = points[which, :size]
            costs[which, :size] = self.objective.costs(batch, which)
            if self.binary:
                points[which, :size] = batch
        self._charge_unevenly(costs, taking_part, allowed)
        return costs

    def _allowance(self, width: int, only: Bools | None) -> tuple[Bools, Array]:
        """Which runs take part in a batch, and for how many of its points each can pay."""
        self.stop(self.evaluations >= self.budget, BUDGET_SPENT)
        if not self.live.any():
            raise Finished
        taking_part = self.live if only is None else self.live & only
        return taking_part, np.minimum(self.budget - self.evaluations, width) * taking_part

    def _charge_unevenly(self, costs: Floats, taking_part: Bools, allowed: Array) -> None:
        """NaN marks what was not paid for, and becomes infinity."""
        self.evaluations += allowed
        self._most_evaluations = int(self.evaluations.max())
        self._record(costs)
        # A generation that the budget cut short does not count.
        self.stop(taking_part & (allowed < costs.shape[1]), BUDGET_SPENT)
        costs[np.isnan(costs)] = np.inf

    def _keep_best(self, points: Array, costs: Floats) -> None:
        winner = costs.argmin(1)
        lowest = costs[self._rows, winner]
        improved = (lowest < self.best_cost).nonzero()[0]
        if len(improved):
            np.minimum(self.best_cost, lowest, out=self.best_cost)
            self.best_point[improved] = points[improved, winner[improved]]
