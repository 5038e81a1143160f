"""L-SRTDE: Stanovov and Semenkin, IEEE Congress on Evolutionary Computation, 2024.

Differential evolution whose F and elite follow the success rate of the last generation. It keeps two
populations: the front holds the newest accepted points, and the top holds the best so far, sorted.
docs/algorithms.md has the equations.

The authors make their trials one after another, so that each sees the front as the last one left it. That is
slow in NumPy, so here they go in batches of a tenth of the first population. A whole generation at once would
not do: its parents are then stale, too many trials succeed, and the search collapses early on CEC-2017 f11.

That a failed evaluation is never a success is a choice: as a tie with a failed parent, it would overwrite a
sound member of the front.

tests/algorithms/baselines/test_l_srtde.py has the literal loop.
"""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from qiealab.algorithms.baselines.differential.lshade import shrinking_footprint
from qiealab.algorithms.baselines.differential.operators import (
    SMALLEST_POPULATION,
    confine,
    crossover_mask,
    index_other_than,
    mix,
)
from qiealab.algorithms.baselines.differential.pbest import gain_weights, lehmer_mean
from qiealab.algorithms.shared.population import members, ranks_of
from qiealab.arrays import Array, Bools, Floats
from qiealab.engine.algorithm import Algorithm
from qiealab.engine.runs import Runs
from qiealab.engine.streams import Streams
from qiealab.limits import MAX_POPULATION
from qiealab.options import Option
from qiealab.problems.problem import Problem

_PRESSURE = 3  # rank r of N has the weight exp(−3r/N)


@dataclass(frozen=True)
class LsrtdeOptions:
    population: Annotated[
        int | None,
        Option(
            "individuals at the start; 20 per dimension unless given",
            at_least=SMALLEST_POPULATION,
            at_most=MAX_POPULATION,
        ),
    ] = None
    memory: Annotated[int, Option("H, the remembered values of CR", at_least=1, at_most=10_000)] = 5
    batch: Annotated[
        int | None,
        Option(
            "trials made at once; population/10 unless given. The authors make 1",
            at_least=1,
            at_most=MAX_POPULATION,
        ),
    ] = None


class RateMemory:
    """Centres of CR. An update goes halfway to the shares that successful trials took from their mutants."""

    def __init__(self, runs: int, length: int) -> None:
        self.rates = np.ones((runs, length))
        self._turn = np.zeros(runs, np.intp)

    def draw(self, random: Streams, size: int) -> Floats:
        """CR for each trial."""
        count, length = self.rates.shape
        centres = self.rates.take(length * np.arange(count)[:, None] + random.integers(length, size))
        return np.clip(centres + 0.05 * random.normal(size), 0, 1)

    def learn(self, taken: Bools, successes: Bools, gains: Floats) -> None:
        """`taken` marks the mutants' variables. A tie is a success whose gain is 0."""
        shares = np.zeros(gains.shape)
        shares[successes] = taken[successes].sum(1) / taken.shape[2]
        means = np.where(gains.any(1), lehmer_mean(shares, gain_weights(gains))[:, 0], 1)
        learning = np.flatnonzero(successes.any(1))
        cells = learning, self._turn[learning]
        self.rates[cells] = (self.rates[cells] + means[learning]) / 2
        self._turn[learning] = (self._turn[learning] + 1) % self.rates.shape[1]


class Front:
    """The newest accepted points. Each run writes them round and round, over whatever is there."""

    def __init__(self, points: Floats, costs: Floats) -> None:
        self.points, self.costs = points.copy(), costs.copy()
        self._next = np.zeros((len(costs), 1), np.intp)

    def draw_by_rank(self, random: Streams, excluded: Array) -> Array:
        """A slot for each of `excluded`, which it avoids. Better slots are likelier."""
        count, size = self.costs.shape
        order, first_slots = self.costs.argsort(1, kind="stable"), size * np.arange(count)[:, None]
        # Rank r owns the stretch from edges[r] to edges[r + 1]. A draw steps over the excluded one's stretch.
        edges = -np.expm1(-_PRESSURE / size * np.arange(size + 1))
        avoided = ranks_of(order).take(first_slots + excluded)
        gap = np.diff(edges)[avoided]
        draws = random.uniform(size) * (edges[-1] - gap)
        draws += gap * (draws >= edges[avoided])
        ranks = (-size / _PRESSURE * np.log(1 - draws)).astype(np.intp)
        return order.take(first_slots + np.minimum(ranks, size - 1))

    def write(self, trials: Floats, costs: Floats, successes: Bools) -> None:
        """Take in the successful trials, in their order."""
        size, written = self.costs.shape[1], self._next + successes.cumsum(1)
        winners = successes.nonzero()
        slots = winners[0], (written[winners] - 1) % size
        self.points[slots], self.costs[slots] = trials[winners], costs[winners]
        self._next = written[:, -1:] % size

    def shrink(self, size: int) -> None:
        """Drop the worst, and keep the order of the rest."""
        survivors = np.sort(self.costs.argsort(1, kind="stable")[:, :size])
        self.points, self.costs = (
            members(self.points, survivors),
            np.take_along_axis(self.costs, survivors, 1),
        )
        self._next %= size


def first_population(options: LsrtdeOptions, dimension: int) -> int:
    """The size of the start and of the first generation."""
    return 20 * dimension if options.population is None else options.population


def _best(points: Floats, costs: Floats, size: int) -> tuple[Floats, Floats]:
    order = costs.argsort(1, kind="stable")[:, :size]
    return members(points, order), np.take_along_axis(costs, order, 1)


def _partners(
    random: Streams, front: Front, slots: Array, success_rate: Floats
) -> tuple[Array, Array, Array]:
    """p and b in the top, and a in the front. The authors keep their positions apart, across populations."""
    size = slots.shape[1]
    elite = np.maximum((0.7 * size * np.exp(-7 * success_rate)).astype(np.intp), 2)
    leaders = index_other_than(random, elite, slots)
    plus = front.draw_by_rank(random, leaders)
    minus = random.integers(size - 2, size)
    minus += minus >= np.minimum(leaders, plus)
    minus += minus >= np.maximum(leaders, plus)
    return leaders, plus, minus


def _try_all(
    runs: Runs, front: Front, top: Floats, taken: Bools, success_rate: Floats, batch: int
) -> tuple[Floats, Floats, Floats]:
    """One generation's trials, their costs and their parents' costs. Successes enter the front at once."""
    count, size, _ = top.shape
    slots, rows = runs.random.integers(size, size), np.arange(count)[:, None]
    leaders, plus, minus = _partners(runs.random, front, slots, success_rate)
    # The authors draw F again outside [0, 1], which is at least 17 deviations away.
    scales = 0.4 + 0.25 * np.tanh(5 * success_rate) + 0.02 * runs.random.normal(size)
    trials, costs, parent_costs = np.empty_like(top), np.empty((count, size)), np.empty((count, size))
    for first in range(0, size, batch):
        part = np.s_[:, first : first + batch]
        parents, parent_costs[part] = members(front.points, slots[part]), front.costs[rows, slots[part]]
        # The populations share points. Subtracting first makes their difference exactly 0, so ties are ties.
        mutants = members(top, leaders[part]) - parents
        mutants += members(front.points, plus[part]) - members(top, minus[part])
        mutants *= scales[part][..., None]
        mutants += parents
        mix(parents, mutants, taken[part])
        confine(runs, parents, mutants, "redraw")
        trials[part], costs[part] = mutants, runs.evaluate(mutants)
        front.write(mutants, costs[part], _succeed(costs[part], parent_costs[part]))
    return trials, costs, parent_costs


def _succeed(costs: Floats, parent_costs: Floats) -> Bools:
    return (costs <= parent_costs) & (costs < np.inf)


def l_srtde(runs: Runs, options: LsrtdeOptions) -> None:
    """Mutate random members of the front towards the top, while both shrink linearly to 4."""
    size = first_size = spent = first_population(options, runs.dimension)
    points = runs.uniform_points(size)
    top, top_costs = _best(points, runs.evaluate(points), size)
    front, memory = Front(top, top_costs), RateMemory(runs.count, options.memory)
    success_rate, batch = np.full((runs.count, 1), 0.5), options.batch or max(first_size // 10, 1)
    runs.watch()
    while True:
        taken = crossover_mask(runs.random, size, runs.dimension, memory.draw(runs.random, size))
        trials, costs, parent_costs = _try_all(runs, front, top, taken, success_rate, batch)
        successes = _succeed(costs, parent_costs)
        success_rate = successes.sum(1, keepdims=True) / size
        memory.learn(taken, successes, np.where(successes, parent_costs - costs, 0))

        spent += size
        size = int(first_size - (first_size - SMALLEST_POPULATION) * min(spent / runs.budget, 1))
        if size < top.shape[1]:
            front.shrink(size)
        offered = np.concatenate([top_costs, np.where(successes, costs, np.inf)], axis=1)
        top, top_costs = _best(np.concatenate([top, trials], axis=1), offered, size)
        runs.end_generation()


def _footprint(options: LsrtdeOptions, problem: Problem) -> int:
    return shrinking_footprint(first_population(options, problem.dimension), problem)


ALGORITHMS = {
    "l_srtde": Algorithm(
        title="L-SRTDE",
        summary="Differential evolution whose step and greed follow the last generation's success rate",
        search=l_srtde,
        options=LsrtdeOptions,
        generation_size=first_population,
        start_size=first_population,
        footprint=_footprint,
    )
}
