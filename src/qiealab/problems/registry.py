"""Problems by name. A module is imported only when one of its problems is asked for."""

import sys
from collections.abc import Mapping
from dataclasses import replace
from importlib import import_module
from numbers import Integral
from typing import Any

from qiealab.errors import InputError, known_name, located
from qiealab.limits import MAX_DIMENSION
from qiealab.options import Declared, declared_options, resolve_options
from qiealab.problems.placement import Placement, place
from qiealab.problems.problem import Family, Problem

# Each module holds its problems in a dictionary called PROBLEMS.
_NAMES_BY_MODULE = {
    "classic": [
        *("sphere", "schwefel_2_22", "schwefel_1_2", "schwefel_2_21", "rosenbrock", "step"),
        *("quartic_noise", "schwefel_2_26", "rastrigin", "ackley", "griewank", "penalized_1", "penalized_2"),
        *("weighted_sphere", "quartic", "schwefel_7"),
    ],
    "planar": ["foxholes", "six_hump_camel", "branin", "goldstein_price", "shubert"],
    "cec.cec2013.suite": [f"cec2013_f{number}" for number in range(1, 29)],
    "cec.cec2017.suite": [f"cec2017_f{number}" for number in range(1, 31)],
    "cec.cec2022": [f"cec2022_f{number}" for number in range(1, 13)],
    "cec.cec2011": ["fm_sound", "lennard_jones_5", "lennard_jones_10", "radar"],
    "constrained.cec2006": [f"cec2006_g{number:02}" for number in range(1, 25)],
    "constrained.designs": [
        *("pressure_vessel", "pressure_vessel_continuous", "pressure_vessel_240"),
        *("pressure_vessel_continuous_240", "spring"),
        *("welded_beam", "welded_beam_j4", "welded_beam_cec2020", "welded_beam_ragsdell"),
        *("speed_reducer", "speed_reducer_78", "speed_reducer_cec2020"),
        *("three_bar_truss", "gear_train", "cantilever", "cantilever_27"),
    ],
    "bit_strings": ["onemax", "trap", "leading_ones"],
    "knapsack.problem": ["knapsack"],
    "combinatorial.multi_knapsack": ["multi_knapsack"],
    "combinatorial.max_cut": ["max_cut"],
    "combinatorial.qubo": ["qubo"],
    "combinatorial.nk_landscape": ["nk_landscape"],
    "bbob": [f"bbob_f{number}" for number in range(1, 25)],
    "pbo": [f"pbo_f{number}" for number in range(1, 26)],
}
MODULES = {name: f"qiealab.problems.{module}" for module, names in _NAMES_BY_MODULE.items() for name in names}


def get_family(name: str) -> Family:
    """The built-in problem of this name, before its dimension and options are chosen."""
    name = known_name(name, MODULES, "problem")
    sys.audit("qiealab.built_in", "problem", name)  # for runs of users' code that calls it
    return import_module(MODULES[name]).PROBLEMS[name]


def problem_options(family: Family) -> dict[str, Declared]:
    """A family may declare one of the shared options itself, and then deals with it alone."""
    return declared_options(Placement) | declared_options(family.build)


def get_problem(name: str, dimension: int | None = None, **options: Any) -> Problem:
    """Build a problem by name, for example `get_problem("rosenbrock", 30, bounds=(-100, 100))`."""
    name = known_name(name, MODULES, "problem")
    family = get_family(name)
    with located(name):
        settled = resolve_options(problem_options(family), options)
        if family.settle:
            settled, size = family.settle(settled, [] if dimension is None else [dimension])
            dimension = size if dimension is None else dimension
        return build_problem(name, family, dimension, settled)


def build_problem(name: str, family: Family, dimension: int | None, options: Mapping[str, Any]) -> Problem:
    """Build a problem from options that `resolve_options` has completed."""
    dimension = family.dimension if dimension is None else dimension
    if (
        isinstance(dimension, bool)
        or not isinstance(dimension, Integral)
        or not 1 <= dimension <= MAX_DIMENSION
    ):
        raise InputError(f"the dimension must be a whole number from 1 to {MAX_DIMENSION}, not {dimension!r}")
    if family.dimension not in (None, dimension):
        raise InputError(f"the dimension is always {family.dimension}, not {dimension}")
    own = {key: options[key] for key in declared_options(family.build) if key in options}
    shared = {key: value for key, value in options.items() if key not in own}
    problem = place(replace(family.build(int(dimension), **own), name=name), Placement(**shared))
    return replace(problem, repeatable=problem.function)
