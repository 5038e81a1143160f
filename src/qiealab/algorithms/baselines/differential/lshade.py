"""L-SHADE: Tanabe and Fukunaga, IEEE Congress on Evolutionary Computation, 1658-1665, 2014.

JADE's trials and archive, with two changes. F and CR are drawn about a random one of H remembered pairs, and
each successful generation overwrites the oldest pair with Lehmer means weighted by improvement. And the worst
individuals are dropped so that the population falls linearly to 4 as the budget is spent; a run with another
budget is therefore another run. The defaults are the paper's: 18·D individuals, H = 6, p = 0.11, and an
archive of 2.6 populations.

A remembered CR whose successes were all 0 stays at 0 for good, as the paper's memory update prescribes.
Improvements on a failed evaluation are infinite; that they share all the weight equally is a choice.
A budget given in generations is converted at the size of the first one.

tests/algorithms/baselines/test_differential.py checks each step against its plain form.
"""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from qiealab.algorithms.baselines.differential.operators import SMALLEST_POPULATION
from qiealab.algorithms.baselines.differential.pbest import (
    Archive,
    EliteShare,
    draw_rates,
    draw_scales,
    gain_weights,
    lehmer_mean,
    nearest_count,
    pbest_trials,
)
from qiealab.algorithms.shared.population import members, select
from qiealab.arrays import Floats
from qiealab.engine.algorithm import Algorithm
from qiealab.engine.runs import Runs
from qiealab.engine.streams import Streams
from qiealab.limits import MAX_POPULATION
from qiealab.options import Option
from qiealab.problems.problem import Problem

_TERMINAL = -np.inf  # any CR drawn about it is clipped to 0
_LARGE_BYTES = 2**22


@dataclass(frozen=True)
class LshadeOptions:
    population: Annotated[
        int | None,
        Option(
            "individuals at the start; 18 per dimension unless given",
            at_least=SMALLEST_POPULATION,
            at_most=MAX_POPULATION,
        ),
    ] = None
    elite_share: EliteShare = 0.11
    memory: Annotated[int, Option("H, the remembered pairs of F and CR", at_least=1, at_most=10_000)] = 6
    archive_ratio: Annotated[float, Option("archive places per individual", at_least=0, at_most=10)] = 2.6


class SuccessMemory:
    """Centres of F and CR. An update overwrites the oldest pair."""

    def __init__(self, runs: int, length: int) -> None:
        self.scales, self.rates = np.full((2, runs, length), 0.5)
        self._oldest = np.zeros(runs, np.intp)

    def draw(self, random: Streams, size: int) -> tuple[Floats, Floats]:
        """F and CR for each individual."""
        count, length = self.scales.shape
        slots = np.arange(count)[:, None], random.integers(length, size)
        return draw_scales(random, self.scales[slots], size), draw_rates(random, self.rates[slots], size)

    def learn(self, scales: Floats, rates: Floats, gains: Floats) -> None:
        """`gains` are the improvements in cost, 0 for a trial that brought none."""
        weights, learning = gain_weights(gains), np.flatnonzero(gains.any(1))
        slots = learning, self._oldest[learning]
        self.scales[slots] = lehmer_mean(scales, weights)[learning, 0]
        rate = lehmer_mean(rates, weights)[learning, 0]
        self.rates[slots] = np.where(np.isnan(rate) | (self.rates[slots] == _TERMINAL), _TERMINAL, rate)
        self._oldest[learning] = (self._oldest[learning] + 1) % self.scales.shape[1]


def first_population(options: LshadeOptions, dimension: int) -> int:
    """The size of the start and of the first generation."""
    return 18 * dimension if options.population is None else options.population


def shrinking_footprint(first_size: int, problem: Problem) -> int:
    """Most generations are far smaller than the first, whose size matters only where memory gets short."""
    first = 8 * problem.dimension * first_size
    return first // 4 if first < _LARGE_BYTES else first


def _footprint(options: LshadeOptions, problem: Problem) -> int:
    return shrinking_footprint(first_population(options, problem.dimension), problem)


def lshade(runs: Runs, options: LshadeOptions) -> None:
    """Current-to-pbest/1/bin with a memory of F and CR, in a population that shrinks linearly to 4."""
    size = first_size = spent = first_population(options, runs.dimension)
    points = runs.uniform_points(size)
    costs = runs.evaluate(points)
    archive = Archive(runs.count, runs.dimension)
    memory = SuccessMemory(runs.count, options.memory)
    runs.watch()
    while True:
        scales, rates = memory.draw(runs.random, size)
        elite = max(nearest_count(options.elite_share * size), 2)
        trials = pbest_trials(runs, points, costs, archive, elite, scales, rates)
        trial_costs = runs.evaluate(trials)
        spent += size
        size = nearest_count(first_size - (first_size - SMALLEST_POPULATION) * min(spent / runs.budget, 1))

        better = trial_costs < costs
        memory.learn(scales, rates, np.where(better, costs - trial_costs, 0))
        archive.add(runs.random, points, better, capacity=nearest_count(options.archive_ratio * size))
        select(points, costs, trials, trial_costs, trial_costs <= costs)
        if size < points.shape[1]:
            survivors = costs.argsort(1, kind="stable")[:, :size]
            points, costs = members(points, survivors), np.take_along_axis(costs, survivors, 1)
        runs.end_generation()


ALGORITHMS = {
    "lshade": Algorithm(
        title="L-SHADE",
        summary="Differential evolution with a memory of successful parameters and a shrinking population",
        search=lshade,
        options=LshadeOptions,
        generation_size=first_population,
        start_size=first_population,
        footprint=_footprint,
    )
}
