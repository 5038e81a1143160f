"""JADE: Zhang and Sanderson, IEEE Trans. Evol. Comput. 13(5), 945-958, 2009.

Trials are current-to-pbest/1/bin, each with its own F and CR drawn about two centres that start at 0.5. After
a generation the centres move a share c of the way to the Lehmer mean of the successful F and to the plain
mean of the successful CR. A stray variable goes halfway from its parent to the bound. The defaults are the
paper's for 30 dimensions: 100 individuals, p = 0.05 and c = 0.1.

The paper reports results with and without the archive. It is on by default, because that is the complete
algorithm and the form on which L-SHADE builds. Leaving the centres alone after a generation without a
success is a choice.

tests/algorithms/baselines/test_differential.py checks each step against its plain form.
"""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from qiealab.algorithms.baselines.differential.operators import Population
from qiealab.algorithms.baselines.differential.pbest import (
    Archive,
    EliteShare,
    draw_rates,
    draw_scales,
    lehmer_mean,
    nearest_count,
    pbest_trials,
    weighted_mean,
)
from qiealab.algorithms.shared.population import select
from qiealab.engine.algorithm import Algorithm, one_population
from qiealab.engine.runs import Runs
from qiealab.options import Option


@dataclass(frozen=True)
class JadeOptions:
    population: Population = 100
    elite_share: EliteShare = 0.05
    learning_rate: Annotated[
        float, Option("c, how fast the centres of F and CR follow success", at_least=0, at_most=1)
    ] = 0.1
    archive: Annotated[bool, Option("keep one population of beaten parents for the differences")] = True


def jade(runs: Runs, options: JadeOptions) -> None:
    """Current-to-pbest/1/bin, with centres of F and CR that follow the successful values."""
    size, learning_rate = options.population, options.learning_rate
    elite = max(nearest_count(options.elite_share * size), 1)
    points = runs.uniform_points(size)
    costs = runs.evaluate(points)
    archive = Archive(runs.count, runs.dimension)
    scale_centre, rate_centre = np.full((2, runs.count, 1), 0.5)
    runs.watch(scale_factor=lambda: scale_centre[:, 0], crossover_rate=lambda: rate_centre[:, 0])
    while True:
        scales = draw_scales(runs.random, scale_centre, size)
        rates = draw_rates(runs.random, rate_centre, size)
        trials = pbest_trials(runs, points, costs, archive, elite, scales, rates)
        trial_costs = runs.evaluate(trials)
        better = trial_costs < costs
        archive.add(runs.random, points, better, capacity=size if options.archive else 0)
        select(points, costs, trials, trial_costs, better)

        learning = better.any(1, keepdims=True)
        scale_centre += learning_rate * np.where(learning, lehmer_mean(scales, better) - scale_centre, 0)
        rate_centre += learning_rate * np.where(learning, weighted_mean(rates, better) - rate_centre, 0)
        runs.end_generation()


ALGORITHMS = {
    "jade": Algorithm(
        title="JADE",
        summary="Adaptive differential evolution that moves towards its best individuals",
        search=jade,
        options=JadeOptions,
        generation_size=one_population,
        start_size=one_population,
        measures={"scale_factor": "centre of the draws of F", "crossover_rate": "centre of the draws of CR"},
    )
}
