"""The artificial bee colony that Zhang, Wang and Zhang (2014, Table 5) compare FCQIEA with.

The paper gives only the colony's size of 50. The rest follows Karaboga and Basturk (Journal of Global
Optimization 39, 2007), untuned. There is one food source for every two bees. A cycle makes one trial at each
source, then as many at sources that onlookers draw by fitness; then a scout replaces at most one exhausted
source. A scout's evaluation comes on top of the cycle's, and is paid from the same budget.

The original makes its trials one after another. Here they are evaluated in batches, and each trial sees the
sources as they were before its batch. That matters where several onlookers draw one source: in sequence each
builds on the last, while in one batch only the best of them is kept. So the onlookers are sorted by source
and dealt out to `onlooker_batches` batches like cards. A source drawn no more often than that gets its trials
in sequence, and with one batch per onlooker all sources do. A single batch visibly slows early progress; the
default of three is a compromise with speed. The employed bees all have different sources and share one batch.

The literal loop is in tests/algorithms/baselines/test_bee_colony.py.
"""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from qiealab.arrays import Array, Floats
from qiealab.engine.algorithm import Algorithm, one_population
from qiealab.engine.runs import Runs
from qiealab.errors import InputError
from qiealab.limits import MAX_POPULATION
from qiealab.options import Option


@dataclass(frozen=True)
class BeeColonyOptions:
    population: Annotated[int, Option("bees, two per food source", at_least=4, at_most=MAX_POPULATION)] = 50
    limit: Annotated[
        int | None,
        Option("failures in a row that a source survives; by default sources × dimension", at_least=0),
    ] = None
    onlooker_batches: Annotated[
        int, Option("batches per onlooker phase; more are slower and closer to the original", at_least=1)
    ] = 3

    def __post_init__(self) -> None:
        if self.population % 2:
            raise InputError(f"option 'population': must be even, two bees per source, not {self.population}")

    @property
    def sources(self) -> int:
        """Half of the bees are employed, each at one food source."""
        return self.population // 2


def bee_colony(runs: Runs, options: BeeColonyOptions) -> None:
    """Employed bees, then onlookers, try neighbours; a scout replaces an exhausted source."""
    size = options.sources
    limit = size * runs.dimension if options.limit is None else options.limit
    batches = min(options.onlooker_batches, size)
    sources = FoodSources(runs, size)
    employed = np.tile(np.arange(size), (runs.count, 1))
    runs.watch()
    while True:
        sources.try_neighbours(employed)
        onlookers = draw_by_fitness(sources.costs, runs.random.uniform(size))
        for batch in range(batches):
            sources.try_neighbours(onlookers[:, batch::batches])
        # Before the scouts: their evaluation ends any run whose budget this cycle has just used up.
        runs.end_generation()
        if sources.failures.max() > limit:
            sources.send_scouts(limit)


def draw_by_fitness(costs: Floats, uniform: Floats) -> Array:
    """A roulette wheel with weights 1/(1 + f), or 1 + |f| below 0. Each run's draws come back sorted."""
    weights = 1 + np.abs(costs)
    np.reciprocal(weights, out=weights, where=costs > 0)
    # The floor makes the draw even when every evaluation has failed.
    edges = np.maximum(weights, 1e-300).cumsum(1)
    spins = np.sort(uniform, axis=1) * edges[:, -1:]
    return np.array([wheel.searchsorted(spin) for wheel, spin in zip(edges[:, :-1], spins, strict=True)])


class FoodSources:
    """Each run's points, with their costs and the trials that have failed on each."""

    def __init__(self, runs: Runs, size: int) -> None:
        self._runs = runs
        self._first_rows = size * np.arange(runs.count)[:, None]
        self.points = np.minimum(runs.uniform_points(size), runs.upper)
        self.costs = runs.evaluate(self.points)
        self.failures = np.zeros((runs.count, size), np.int64)

    def try_neighbours(self, chosen: Array) -> None:
        """Move one coordinate of each chosen source relative to another source, and keep what is better."""
        runs, (_, size, dimension) = self._runs, self.points.shape
        points, costs, failures = (
            self.points.reshape(-1, dimension),
            self.costs.ravel(),
            self.failures.ravel(),
        )
        for_coordinate, for_partner, for_step = runs.random.uniform(3, chosen.shape[1]).swapaxes(0, 1)
        coordinates = (for_coordinate * dimension).astype(np.intp).ravel()
        partners = (for_partner * (size - 1)).astype(np.intp)
        partners += partners >= chosen
        rows, partner_rows = (chosen + self._first_rows).ravel(), (partners + self._first_rows).ravel()

        moved = points.take(rows * dimension + coordinates)
        moved += (2 * for_step - 1).ravel() * (moved - points.take(partner_rows * dimension + coordinates))
        moved = np.minimum(np.maximum(moved, runs.lower[coordinates]), runs.upper[coordinates])
        trials = points.take(rows, axis=0)
        trials.ravel()[np.arange(0, trials.size, dimension) + coordinates] = moved
        trial_costs = runs.evaluate(trials.reshape(runs.count, -1, dimension)).ravel()

        better = trial_costs < costs[rows]
        np.minimum.at(costs, rows, trial_costs)
        np.add.at(failures, rows, 1)
        kept = (better & (trial_costs == costs[rows])).nonzero()[0]
        renewed = rows[kept]
        points[renewed] = trials.take(kept, axis=0)
        failures[renewed] = 0

    def send_scouts(self, limit: int) -> None:
        """In each run, redraw the source with the most failures if they exceed the limit."""
        runs = self._runs
        self.failures[~runs.live] = 0  # ended runs fail every trial, and would call for scouts for ever
        scouting = self.failures.max(1) > limit
        if not scouting.any():
            return
        found = np.empty((runs.count, 1, runs.dimension))
        for run in scouting.nonzero()[0]:
            found[run] = np.minimum(runs.random.generators[run].uniform(runs.lower, runs.upper), runs.upper)
        abandoned = scouting, self.failures[scouting].argmax(1)
        self.costs[abandoned] = runs.evaluate(found, only=scouting)[scouting, 0]
        self.points[abandoned] = found[scouting, 0]
        self.failures[abandoned] = 0


ALGORITHMS = {
    "abc": Algorithm(
        title="ABC",
        summary="Artificial bee colony: one-coordinate trials by employed bees and onlookers, and scouts",
        search=bee_colony,
        options=BeeColonyOptions,
        generation_size=one_population,
        start_size=lambda options, dimension: options.sources,
        # A cycle makes many calls on small arrays, so it gains from more runs side by side.
        footprint=lambda options, problem: 4 * options.sources * problem.dimension,
    )
}
