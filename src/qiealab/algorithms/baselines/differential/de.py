"""DE/rand/1/bin, with fixed parameters and with self-adapting ones.

DE: Storn and Price, J. Global Optim. 11, 341-359, 1997. Each parent is crossed with the mutant
x_a + F·(x_b − x_c) of three distinct others, and gives way to a trial that is no worse. All trials of a
generation are made from the old population. The paper has no rule for bounds; drawing a stray variable afresh
is a choice, and the one that SciPy makes.

jDE: Brest, Greiner, Bošković, Mernik and Žumer, IEEE Trans. Evol. Comput. 10(6), 646-657, 2006. Every
individual carries its own F and CR. Before a trial each is redrawn with probability 0.1, F from [0.1, 1) and
CR from [0, 1), and the new values survive only with their trial. Stray variables go to the bound. A trial
that ties is kept, as in DE. With `ties: refuse`, jDE stalls on Schwefel 2.21: a trial that leaves the
largest coordinate alone ties, so the others never improve.

tests/algorithms/baselines/test_differential.py checks each step against its plain form.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np

from qiealab.algorithms.baselines.differential.operators import Population, confine, cross, distinct_others
from qiealab.algorithms.shared.population import members, select
from qiealab.arrays import Array, Floats
from qiealab.engine.algorithm import Algorithm, one_population
from qiealab.engine.runs import Runs
from qiealab.options import Option

# Each run draws partners for about this many trials at once. Changing it changes the random streams.
_DRAWN_AHEAD = 1000


@dataclass(frozen=True)
class DeOptions:
    population: Population = 100
    scale_factor: Annotated[float, Option("F, the weight of the difference", above=0, at_most=2)] = 0.5
    crossover_rate: Annotated[
        float, Option("CR, the chance that a variable is the mutant's", at_least=0, at_most=1)
    ] = 0.9


@dataclass(frozen=True)
class JdeOptions:
    population: Population = 100
    redraw_rate: Annotated[
        float, Option("τ, the chance of a new F, and of a new CR, before a trial", at_least=0, at_most=1)
    ] = 0.1
    ties: Annotated[
        Literal["keep", "refuse"], Option("what becomes of a trial as good as its parent", before="refuse")
    ] = "keep"


def de(runs: Runs, options: DeOptions) -> None:
    """DE/rand/1/bin with one F and one CR throughout."""
    points = runs.uniform_points(options.population)
    costs = runs.evaluate(points)
    runs.watch()
    for partners in _partners(runs, options.population):
        trials = _rand_1_bin(runs, points, partners, options.scale_factor, options.crossover_rate)
        confine(runs, points, trials, "redraw")
        trial_costs = runs.evaluate(trials)
        select(points, costs, trials, trial_costs, trial_costs <= costs)
        runs.end_generation()


def jde(runs: Runs, options: JdeOptions) -> None:
    """DE/rand/1/bin in which each individual carries its own F and CR."""
    size = options.population
    points = runs.uniform_points(size)
    costs = runs.evaluate(points)
    scales, rates = np.full(costs.shape, 0.5), np.full(costs.shape, 0.9)
    runs.watch()
    for partners in _partners(runs, size):
        new_scale, new_rate, scale_draw, rate_draw = runs.random.uniform(4, size).swapaxes(0, 1)
        trial_scales = np.where(scale_draw < options.redraw_rate, 0.1 + 0.9 * new_scale, scales)
        trial_rates = np.where(rate_draw < options.redraw_rate, new_rate, rates)
        trials = _rand_1_bin(runs, points, partners, trial_scales, trial_rates)
        confine(runs, points, trials, "clip")
        trial_costs = runs.evaluate(trials)
        better = trial_costs <= costs if options.ties == "keep" else trial_costs < costs
        select(points, costs, trials, trial_costs, better)
        np.copyto(scales, trial_scales, where=better)
        np.copyto(rates, trial_rates, where=better)
        runs.end_generation()


def _partners(runs: Runs, size: int) -> Iterator[Array]:
    """Three distinct others for each individual, shaped (3, runs, size), generation after generation."""
    while True:
        picks = distinct_others(runs.random, [size] * 3, max(_DRAWN_AHEAD // size, 1), size)
        yield from np.moveaxis(np.array(picks), 2, 0)


def _rand_1_bin(
    runs: Runs, points: Floats, partners: Array, scale: float | Floats, rate: float | Floats
) -> Floats:
    base, plus, minus = partners
    trials = members(points, plus)
    trials -= members(points, minus)
    trials *= np.asarray(scale)[..., None]
    trials += members(points, base)
    cross(runs.random, points, trials, rate)
    return trials


ALGORITHMS = {
    "de": Algorithm(
        title="DE",
        summary="Differential evolution, rand/1/bin",
        search=de,
        options=DeOptions,
        generation_size=one_population,
        start_size=one_population,
    ),
    "jde": Algorithm(
        title="jDE",
        summary="Differential evolution whose individuals carry their own F and CR",
        search=jde,
        options=JdeOptions,
        generation_size=one_population,
        start_size=one_population,
    ),
}
