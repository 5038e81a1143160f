"""jSO: Brest, Maučec and Bošković, IEEE Congress on Evolutionary Computation, 2017.

L-SHADE with a schedule. Early in a run CR has a floor, F has a ceiling, and the pull towards the elite is
weakened. The steps are those of the authors' program, in which the elite share falls from 0.25 to 0.125.
docs/algorithms.md has the equations.

At least 4 individuals and an elite of at least 2 are choices, which matter in one dimension only.
tests/algorithms/baselines/test_jso.py has the literal loop.
"""

import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from qiealab.algorithms.baselines.differential.lshade import shrinking_footprint
from qiealab.algorithms.baselines.differential.operators import (
    SMALLEST_POPULATION,
    confine,
    cross,
    distinct_others,
    index_other_than,
)
from qiealab.algorithms.baselines.differential.pbest import (
    draw_rates,
    draw_scales,
    gain_weights,
    lehmer_mean,
    nearest_count,
)
from qiealab.algorithms.shared.population import members, ranks_of, select
from qiealab.arrays import Bools, Floats
from qiealab.engine.algorithm import Algorithm
from qiealab.engine.runs import Runs
from qiealab.engine.streams import Streams
from qiealab.limits import MAX_POPULATION
from qiealab.options import Option
from qiealab.problems.problem import Problem

_FIXED_CELL = 0.9  # both F and CR are drawn about this in the memory's last cell


@dataclass(frozen=True)
class JsoOptions:
    population: Annotated[
        int | None,
        Option(
            "individuals at the start; 25·√D·ln D unless given",
            at_least=SMALLEST_POPULATION,
            at_most=MAX_POPULATION,
        ),
    ] = None
    elite_share: Annotated[
        float,
        Option("p at the start, the best share of the population; it falls to half", above=0, at_most=1),
    ] = 0.25
    memory: Annotated[
        int, Option("H, the pairs of F and CR, of which the last is fixed", at_least=2, at_most=10_000)
    ] = 5


class AveragingMemory:
    """Centres of F and CR. An update goes halfway to the successful values."""

    def __init__(self, runs: int, length: int) -> None:
        self.scales, self.rates = np.full((runs, length), 0.3), np.full((runs, length), 0.8)
        self.scales[:, -1] = self.rates[:, -1] = _FIXED_CELL
        self._turn = np.zeros(runs, np.intp)

    def draw(self, random: Streams, size: int, progress: float) -> tuple[Floats, Floats]:
        """F and CR for each individual, when this share of the budget is spent."""
        count, length = self.scales.shape
        cells = length * np.arange(count)[:, None] + random.integers(length, size)
        scales, centres = draw_scales(random, self.scales.take(cells), size), self.rates.take(cells)
        rates = np.where(centres < 0, 0, draw_rates(random, centres, size))
        if progress < 0.5:
            rates = np.maximum(rates, 0.7 if progress < 0.25 else 0.6)
        if progress < 0.6:
            scales = np.minimum(scales, 0.7)
        return scales, rates

    def learn(self, scales: Floats, rates: Floats, gains: Floats) -> None:
        """`gains` are the improvements in cost, 0 for a trial that brought none."""
        weights, learning = gain_weights(gains), np.flatnonzero(gains.any(1))
        cells = learning, self._turn[learning]
        self.scales[cells] = (self.scales[cells] + lehmer_mean(scales, weights)[learning, 0]) / 2
        rate = lehmer_mean(rates, weights)[learning, 0]
        self.rates[cells] = (self.rates[cells] + np.where(np.isnan(rate), -1, rate)) / 2
        self.scales[:, -1] = self.rates[:, -1] = _FIXED_CELL  # its turn passes unused
        self._turn[learning] = (self._turn[learning] + 1) % self.scales.shape[1]


class OverwritingArchive:
    """Beaten parents, as many as there are individuals. Run r has filled its first `sizes[r]` places."""

    def __init__(self, population: Floats) -> None:
        self.points = np.zeros_like(population)
        self.sizes = np.zeros((len(population), 1), np.intp)

    def add(self, random: Streams, parents: Floats, beaten: Bools) -> None:
        """Each beaten parent takes the next free place, or else a random one."""
        capacity = parents.shape[1]
        free = self.sizes + beaten.cumsum(1) - 1
        places = np.where(free < capacity, free, random.integers(capacity, capacity))
        losers = beaten.nonzero()
        self.points[losers[0], places[losers]] = parents[losers]
        self.sizes = np.minimum(free[:, -1:] + 1, capacity)

    def cut(self, capacity: int) -> None:
        """Drop the last places."""
        self.points, self.sizes = self.points[:, :capacity], np.minimum(self.sizes, capacity)


def first_population(options: JsoOptions, dimension: int) -> int:
    """The size of the start and of the first generation."""
    if options.population is not None:
        return options.population
    return max(nearest_count(25 * math.sqrt(dimension) * math.log(dimension)), SMALLEST_POPULATION)


def _pull(progress: float) -> float:
    """F_w / F, the weight of the move towards the elite."""
    if progress < 0.2:
        return 0.7
    return 0.8 if progress < 0.4 else 1.2


def _leaders(random: Streams, points: Floats, costs: Floats, elite: int, progress: float) -> Floats:
    """One of the elite for each individual; in the first half of a run, never itself."""
    order = costs.argsort(1, kind="stable")
    if progress < 0.5:
        places = index_other_than(random, elite, ranks_of(order))
    else:
        places = random.integers(elite, costs.shape[1])
    return members(points, order[np.arange(len(order))[:, None], places])


def jso(runs: Runs, options: JsoOptions) -> None:
    """Current-to-pbest-w/1/bin, in a population that shrinks linearly to 4."""
    size = first_size = spent = first_population(options, runs.dimension)
    points = runs.uniform_points(size)
    costs = runs.evaluate(points)
    archive, memory = OverwritingArchive(points), AveragingMemory(runs.count, options.memory)
    elite = max(nearest_count(options.elite_share * size), 2)
    runs.watch()
    while True:
        progress = spent / runs.budget
        scales, rates = memory.draw(runs.random, size, progress)
        trials = _leaders(runs.random, points, costs, elite, progress)
        plus, minus = distinct_others(runs.random, [size, size + archive.sizes], size)
        trials -= points
        trials *= _pull(progress)
        trials += members(points, plus)
        trials -= members(np.concatenate([points, archive.points], axis=1), minus)
        trials *= scales[..., None]
        trials += points
        cross(runs.random, points, trials, rates)
        confine(runs, points, trials, "midpoint")
        trial_costs = runs.evaluate(trials)

        better = trial_costs < costs
        memory.learn(scales, rates, np.where(better, costs - trial_costs, 0))
        archive.add(runs.random, points, better)
        select(points, costs, trials, trial_costs, trial_costs <= costs)

        spent += size
        progress = min(spent / runs.budget, 1)
        size = nearest_count(first_size - (first_size - SMALLEST_POPULATION) * progress)
        if size < points.shape[1]:
            survivors = costs.argsort(1, kind="stable")[:, :size]
            points, costs = members(points, survivors), np.take_along_axis(costs, survivors, 1)
            archive.cut(size)
            elite = max(nearest_count(options.elite_share * (1 - progress / 2) * size), 2)
        runs.end_generation()


def _footprint(options: JsoOptions, problem: Problem) -> int:
    return shrinking_footprint(first_population(options, problem.dimension), problem)


ALGORITHMS = {
    "jso": Algorithm(
        title="jSO",
        summary="L-SHADE with limits on F and CR that change as the budget is spent",
        search=jso,
        options=JsoOptions,
        generation_size=first_population,
        start_size=first_population,
        footprint=_footprint,
    )
}
