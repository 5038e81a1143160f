"""QIEA-R (da Cruz, Vellasco and Pacheco, 2006), as in Nowotniak's program; the paper was not opened.

Each variable is drawn from one of several square pulses, which sit on the best points so far and share one
width. That width follows the one-fifth rule. The defaults are those of his script for CEC-2013.
"""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from qiealab.algorithms.shared.box_frame import BoxFrame
from qiealab.algorithms.shared.population import members
from qiealab.engine.algorithm import Algorithm, one_population
from qiealab.engine.runs import Runs
from qiealab.options import Option, Population

_WIDEST = 1e6  # box widths; where successes never end, the width would overflow


@dataclass(frozen=True)
class QieaROptions:
    population: Population = 15
    pulses: Annotated[int, Option("per variable; at most one per individual", at_least=1)] = 10
    period: Annotated[int, Option("generations between changes of the width", at_least=1)] = 20
    crossover: Annotated[float, Option("ξ, the chance that a drawn value is used", at_least=0, at_most=1)] = (
        0.3
    )
    shrink: Annotated[float, Option("δ, the factor on the width", above=0, at_most=1)] = 0.3


def qiea_r(runs: Runs, options: QieaROptions) -> None:
    """Sample from square pulses, keep the best points, and move the pulses to them."""
    size, pulses = options.population, min(options.pulses, options.population)
    box, shape = BoxFrame(runs, size), (size, runs.dimension)
    widths = np.ones((runs.count, 1, 1))
    centres = runs.uniform_points(pulses)
    kept, kept_costs = np.empty((runs.count, 0, runs.dimension)), np.empty((runs.count, 0))
    while True:
        points = np.take_along_axis(centres, runs.random.integers(pulses, *shape), 1)
        points = box.clip(points + (runs.random.uniform(*shape) - 0.5) * widths * (box.upper - box.lower))
        if kept.size:
            points = np.where(runs.random.uniform(*shape) < options.crossover, points, kept)
        costs = np.concatenate([kept_costs, runs.evaluate(points)], 1)
        order, before = costs.argsort(1, kind="stable")[:, :size], kept_costs
        kept, kept_costs = (
            members(np.concatenate([kept, points], 1), order),
            np.take_along_axis(costs, order, 1),
        )
        centres = kept[:, :pulses]
        if not before.size:
            runs.watch()
            continue
        if (runs.generation + 2) % options.period == 0:
            lead = np.sign(5 * (kept_costs < before).sum(1) - size)
            widths = np.minimum(widths * options.shrink ** -lead[:, None, None], _WIDEST)
        runs.end_generation()


ALGORITHMS = {
    "qiea_r": Algorithm(
        title="QIEA-R",
        summary="Real-valued QIEA that draws each variable from square pulses about the best points",
        search=qiea_r,
        options=QieaROptions,
        generation_size=one_population,
        start_size=one_population,
    )
}
