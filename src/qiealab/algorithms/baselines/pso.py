"""The particle swarm that Zhang, Wang and Zhang (2014, Table 5) compare FCQIEA with.

The paper gives only the swarm's size of 50. The rest is a conventional choice, not tuned: one global best,
updated once per generation, and the constriction weights of Clerc and Kennedy (IEEE Transactions on
Evolutionary Computation 6, 2002). Particles start at rest, and a wall stops the component that hits it.

The literal loop is in tests/algorithms/baselines/test_pso.py.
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
class PsoOptions:
    population: Population = 50
    inertia: Annotated[float, Option("share of the velocity that is kept", at_least=0, at_most=2)] = 0.7298
    cognitive: Annotated[float, Option("pull of a particle's own best", at_least=0, at_most=10)] = 1.49618
    social: Annotated[float, Option("pull of the swarm's best", at_least=0, at_most=10)] = 1.49618
    max_speed: Annotated[float, Option("limit per coordinate, in box widths", above=0, at_most=1)] = 0.2


def pso(runs: Runs, options: PsoOptions) -> None:
    """Pull each particle towards its own best point and the swarm's."""
    size, every_run = options.population, np.arange(runs.count)
    box = BoxFrame(runs, size)
    fastest = options.max_speed * (box.upper - box.lower)
    fastest_back = -fastest
    positions = box.clip(runs.uniform_points(size))
    velocities, scratch = np.zeros_like(positions), np.empty_like(positions)
    own_best, own_costs = positions.copy(), runs.evaluate(positions)
    runs.watch()
    while True:
        swarm_best = own_best[every_run, own_costs.argmin(1), None]
        velocities *= options.inertia
        for attractor, weight in ((own_best, options.cognitive), (swarm_best, options.social)):
            pull = np.subtract(attractor, positions, out=scratch)
            pull *= runs.random.uniform(size, runs.dimension)
            pull *= weight
            velocities += pull
        np.minimum(velocities, fastest, out=velocities)
        np.maximum(velocities, fastest_back, out=velocities)

        unbounded = np.add(positions, velocities, out=scratch)
        positions[:] = unbounded
        velocities[box.clip(positions) != unbounded] = 0

        costs = runs.evaluate(positions)
        select(own_best, own_costs, positions, costs, costs < own_costs)
        runs.end_generation()


ALGORITHMS = {
    "pso": Algorithm(
        title="PSO",
        summary="Particle swarm with one global best, constriction weights and a speed limit",
        search=pso,
        options=PsoOptions,
        generation_size=one_population,
        start_size=one_population,
    )
}
