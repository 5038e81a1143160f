"""The 12 problems of CEC-2022."""

from qiealab.problems.cec.cec2017.bases import (
    ACKLEY,
    CIGAR,
    DISCUS,
    ELLIPSOID,
    GRIEWANK,
    GRIEWANK_ROSENBROCK,
    HAPPY_CAT,
    HGBAT,
    KATSUURA,
    LEVY_2022,
    RASTRIGIN,
    ROSENBROCK,
    SCHAFFER_F6,
    SCHAFFER_F7,
    SCHWEFEL,
    ZAKHAROV,
)
from qiealab.problems.cec.cec2017.recipes import Composition, Hybrid, Plain, Recipe, families

_RECIPES: list[Recipe] = [
    *(ZAKHAROV, ROSENBROCK, SCHAFFER_F7, RASTRIGIN, LEVY_2022),
    Hybrid([(CIGAR, 4), (HGBAT, 4), (RASTRIGIN, 2)]),
    Hybrid([(HGBAT, 1), (KATSUURA, 2), (ACKLEY, 2), (RASTRIGIN, 2), (SCHWEFEL, 1), (SCHAFFER_F7, 2)]),
    Hybrid([(KATSUURA, 3), (HAPPY_CAT, 2), (GRIEWANK_ROSENBROCK, 2), (SCHWEFEL, 1), (ACKLEY, 2)]),
    Composition(
        [ROSENBROCK, ELLIPSOID, CIGAR, DISCUS, Plain(ELLIPSOID, is_rotated=False)],
        [1, 1e-6, 1e-26, 1e-6, 1e-6],
        [10, 20, 30, 40, 50],
        [0, 200, 300, 100, 400],
    ),
    Composition(
        [Plain(SCHWEFEL, is_rotated=False), RASTRIGIN, HGBAT], [1, 1, 1], [20, 10, 10], [0, 200, 100]
    ),
    Composition(
        [SCHAFFER_F6, SCHWEFEL, GRIEWANK, ROSENBROCK, RASTRIGIN],
        [5e-4, 1, 10, 1, 10],
        [20, 20, 30, 30, 20],
        [0, 200, 300, 400, 200],
    ),
    Composition(
        [HGBAT, RASTRIGIN, SCHWEFEL, CIGAR, ELLIPSOID, SCHAFFER_F6],
        [10, 10, 2.5, 1e-26, 1e-6, 5e-4],
        [10, 20, 30, 40, 50, 60],
        [0, 300, 500, 100, 400, 200],
    ),
]

PROBLEMS = families(2022, _RECIPES, [300, 400, 600, 800, 900, 1800, 2000, 2200, 2300, 2400, 2600, 2700])
