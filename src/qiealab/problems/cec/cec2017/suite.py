"""The 30 problems of CEC-2017, numbered as in the organisers' program. The competition withdrew f2."""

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
    LEVY_2017,
    LUNACEK,
    POWERS,
    RASTRIGIN,
    ROSENBROCK,
    SCHAFFER_F6,
    SCHAFFER_F7,
    SCHWEFEL,
    WEIERSTRASS,
    ZAKHAROV,
)
from qiealab.problems.cec.cec2017.recipes import Composition, Hybrid, families

# The program computes the "non-continuous" f8 as plain Rastrigin.
_PLAIN = [
    CIGAR,
    POWERS,
    ZAKHAROV,
    ROSENBROCK,
    RASTRIGIN,
    SCHAFFER_F7,
    LUNACEK,
    RASTRIGIN,
    LEVY_2017,
    SCHWEFEL,
]
_HYBRIDS = {
    11: Hybrid([(ZAKHAROV, 2), (ROSENBROCK, 4), (RASTRIGIN, 4)]),
    12: Hybrid([(ELLIPSOID, 3), (SCHWEFEL, 3), (CIGAR, 4)]),
    13: Hybrid([(CIGAR, 3), (ROSENBROCK, 3), (LUNACEK, 4)]),
    14: Hybrid([(ELLIPSOID, 2), (ACKLEY, 2), (SCHAFFER_F7, 2), (RASTRIGIN, 4)]),
    15: Hybrid([(CIGAR, 2), (HGBAT, 2), (RASTRIGIN, 3), (ROSENBROCK, 3)]),
    16: Hybrid([(SCHAFFER_F6, 2), (HGBAT, 2), (ROSENBROCK, 3), (SCHWEFEL, 3)]),
    17: Hybrid([(KATSUURA, 1), (ACKLEY, 2), (GRIEWANK_ROSENBROCK, 2), (SCHWEFEL, 2), (RASTRIGIN, 3)]),
    18: Hybrid([(ELLIPSOID, 2), (ACKLEY, 2), (RASTRIGIN, 2), (HGBAT, 2), (DISCUS, 2)]),
    19: Hybrid([(CIGAR, 2), (RASTRIGIN, 2), (GRIEWANK_ROSENBROCK, 2), (WEIERSTRASS, 2), (SCHAFFER_F6, 2)]),
    20: Hybrid([(HGBAT, 1), (KATSUURA, 1), (ACKLEY, 2), (RASTRIGIN, 2), (SCHWEFEL, 2), (SCHAFFER_F7, 2)]),
}
_COMPOSITIONS = [
    Composition([ROSENBROCK, ELLIPSOID, RASTRIGIN], [1, 1e-6, 1], [10, 20, 30]),
    Composition([RASTRIGIN, GRIEWANK, SCHWEFEL], [1, 10, 1], [10, 20, 30]),
    Composition([ROSENBROCK, ACKLEY, SCHWEFEL, RASTRIGIN], [1, 10, 1, 1], [10, 20, 30, 40]),
    Composition([ACKLEY, ELLIPSOID, GRIEWANK, RASTRIGIN], [10, 1e-6, 10, 1], [10, 20, 30, 40]),
    Composition(
        [RASTRIGIN, HAPPY_CAT, ACKLEY, DISCUS, ROSENBROCK], [10, 1, 10, 1e-6, 1], [10, 20, 30, 40, 50]
    ),
    Composition(
        [SCHAFFER_F6, SCHWEFEL, GRIEWANK, ROSENBROCK, RASTRIGIN], [5e-4, 1, 10, 1, 10], [10, 20, 20, 30, 40]
    ),
    Composition(
        [HGBAT, RASTRIGIN, SCHWEFEL, CIGAR, ELLIPSOID, SCHAFFER_F6],
        [10, 10, 2.5, 1e-26, 1e-6, 5e-4],
        [10, 20, 30, 40, 50, 60],
    ),
    Composition(
        [ACKLEY, GRIEWANK, DISCUS, ROSENBROCK, HAPPY_CAT, SCHAFFER_F6],
        [10, 10, 1e-6, 1, 1, 5e-4],
        [10, 20, 30, 40, 50, 60],
    ),
    Composition([_HYBRIDS[15], _HYBRIDS[16], _HYBRIDS[17]], [1, 1, 1], [10, 30, 50]),
    Composition([_HYBRIDS[15], _HYBRIDS[18], _HYBRIDS[19]], [1, 1, 1], [10, 30, 50]),
]

PROBLEMS = families(2017, [*_PLAIN, *_HYBRIDS.values(), *_COMPOSITIONS], range(100, 3001, 100))
