"""Standard PSO 2011, as Zambrano-Bigiarini, Clerc and Rojas entered it for CEC-2013.

The rules are those of the first author's `hydroPSO`; the paper itself was not available. With p a particle's
own best, l the best of its informants, and U, U′ uniform in each coordinate:

    g = (c·U∘(p − x) + c·U′∘(l − x)) / 3,   or c·U∘(p − x) / 2 if the particle is its own best informant
    v ← w·v + g + r·‖g‖·u                   u is a random unit vector, and r is uniform on (0, 1)

Each particle informs itself, and each other one as if it had drawn `informed` of them with replacement. The
links are drawn again after an iteration that does not improve the best. A coordinate that leaves the box is
put on the bound, and its velocity multiplied by −½.

The literal loop is in tests/algorithms/baselines/test_spso2011.py.
"""

import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from qiealab.algorithms.shared.box_frame import BoxFrame
from qiealab.algorithms.shared.population import members, select
from qiealab.engine.algorithm import Algorithm, one_population
from qiealab.engine.runs import Runs
from qiealab.options import Option

_INERTIA = 1 / (2 * math.log(2))  # w
_ACCELERATION = 0.5 + math.log(2)  # c


@dataclass(frozen=True)
class Spso2011Options:
    population: Annotated[int, Option("particles", at_least=1, at_most=10_000)] = 40
    informed: Annotated[int, Option("K, the others that each particle draws to inform", at_least=0)] = 3


def spso2011(runs: Runs, options: Spso2011Options) -> None:
    """Particles that hear random informants, who are drawn anew after a step without progress."""
    size, shape = options.population, (options.population, runs.dimension)
    box, itself = BoxFrame(runs, size), np.eye(size, dtype=bool)
    chance = 1 - (1 - 1 / size) ** options.informed
    positions = box.clip(runs.uniform_points(size))
    velocities = runs.uniform_points(size) - positions
    own_best, own_costs = positions.copy(), runs.evaluate(positions)
    hears, stalled = np.empty((runs.count, size, size), bool), np.ones(runs.count, bool)
    runs.watch()
    while True:
        for run in (stalled & runs.live).nonzero()[0]:
            hears[run] = (runs.random.generators[run].random((size, size)) < chance) | itself
        # By rank, so that a particle whose informants have all failed still picks one of them.
        ranks = own_costs.argsort(1, kind="stable").argsort(1).astype(np.int16)
        leaders = np.where(hears, ranks[:, None], np.int16(size)).argmin(2)
        alone = (leaders == np.arange(size))[..., None]

        centre = (own_best - positions) * runs.random.uniform(*shape)
        centre += (members(own_best, leaders) - positions) * runs.random.uniform(*shape) * ~alone
        centre *= np.where(alone, _ACCELERATION / 2, _ACCELERATION / 3)
        direction = runs.random.normal(*shape)
        radius = runs.random.uniform(size) * np.sqrt(
            np.vecdot(centre, centre) / np.vecdot(direction, direction)
        )
        velocities *= _INERTIA
        velocities += centre + radius[..., None] * direction

        unbounded = positions + velocities
        positions = box.clip(unbounded.copy())
        velocities[positions != unbounded] *= -0.5

        costs = runs.evaluate(positions)
        stalled = costs.min(1) >= own_costs.min(1)
        select(own_best, own_costs, positions, costs, costs < own_costs)
        runs.end_generation()


ALGORITHMS = {
    "spso2011": Algorithm(
        title="SPSO-2011",
        summary="Standard particle swarm of 2011: random informants, and moves that ignore the axes",
        search=spso2011,
        options=Spso2011Options,
        generation_size=one_population,
        start_size=one_population,
        footprint=lambda options, problem: options.population * (8 * problem.dimension + options.population),
    )
}
