"""Quantum-behaved particle swarm optimisation (Sun, Feng and Xu, 2004).

The rule is that of several public programs; the paper was not opened, and the population of 20 is
model-recalled. Particles have no velocity. Each is drawn from a Laplace distribution about a point between
its own best and the swarm's. Clipping to the box is a choice.
"""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from qiealab.algorithms.shared.box_frame import BoxFrame
from qiealab.algorithms.shared.population import select
from qiealab.engine.algorithm import Algorithm, one_population
from qiealab.engine.runs import Runs
from qiealab.options import Option, Population


@dataclass(frozen=True)
class QpsoOptions:
    population: Population = 20
    first_alpha: Annotated[float, Option("the spread's factor at the start", above=0, at_most=10)] = 1.0
    last_alpha: Annotated[float, Option("the same at the end of the budget", above=0, at_most=10)] = 0.5


def qpso(runs: Runs, options: QpsoOptions) -> None:
    """Draw each particle about a point between its own best and the swarm's."""
    size, every_run = options.population, np.arange(runs.count)
    box = BoxFrame(runs, size)
    positions = box.clip(runs.uniform_points(size))
    own_best, own_costs = positions.copy(), runs.evaluate(positions)
    runs.watch()
    while True:
        spent = min((runs.generation + 1) * size / runs.budget, 1)
        alpha = options.first_alpha + (options.last_alpha - options.first_alpha) * spent
        swarm_best = own_best[every_run, own_costs.argmin(1), None]
        centres = swarm_best + runs.random.uniform(size, runs.dimension) * (own_best - swarm_best)
        signed = 2 * runs.random.uniform(size, runs.dimension) - 1
        laplace = np.copysign(np.log(np.maximum(np.abs(signed), 2.0**-53)), signed)
        positions = box.clip(centres + alpha * np.abs(own_best.mean(1, keepdims=True) - positions) * laplace)
        costs = runs.evaluate(positions)
        select(own_best, own_costs, positions, costs, costs < own_costs)
        runs.end_generation()


ALGORITHMS = {
    "qpso": Algorithm(
        title="QPSO",
        summary="Quantum-behaved particle swarm, which samples positions and has no velocities",
        search=qpso,
        options=QpsoOptions,
        generation_size=one_population,
        start_size=one_population,
    )
}
