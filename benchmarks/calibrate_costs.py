"""Time every algorithm and problem, and rewrite the rates that size jobs. Takes about two minutes.

Run it after adding or tuning either:
`OPENBLAS_NUM_THREADS=1 python benchmarks/calibrate_costs.py [NAME ...]`.
With names, only those and any new ones are timed, and scaled to the machine that timed the rest.
"""

import json
import sys
from dataclasses import replace
from functools import partial

import numpy as np
from timing import cpu_seconds

from qiealab.algorithms import registry as algorithms
from qiealab.api.running import algorithm_and_options
from qiealab.arrays import Floats
from qiealab.engine.execute import block_size, execute
from qiealab.engine.objective import Objective
from qiealab.engine.settings import RunSettings
from qiealab.problems import registry as problems
from qiealab.study.planning.costs import RATES_FILE, population_of, probe_seconds, rates, variables_of

SETTLING = ("classic", "hsb")
_TIMED_AT = {"cec2022": [10, 20], "pbo_": [25, 100]}  # dimensions


def line(sizes: list[int], microseconds: list[float]) -> dict[str, float]:
    """A straight line through the last of the timings, with neither coefficient negative."""
    slope = (microseconds[-1] - microseconds[0]) / (sizes[-1] - sizes[0]) if len(sizes) > 1 else 0
    slope = min(max(slope, 0), microseconds[-1] / sizes[-1])
    return {"evaluation": microseconds[-1] - slope * sizes[-1], "variable": slope}


def algorithm_rates(name: str) -> dict[str, float]:
    """A name may be followed by a reading."""
    name, _, reading = name.partition(" ")
    algorithm, options = algorithm_and_options(name, {"reading": reading} if reading else {})
    calls = 0

    def free(x: Floats) -> Floats:
        nonlocal calls
        calls += 1
        return np.abs(x[..., :4]).sum(-1) if name not in SETTLING else np.vecdot(x, x)

    def timed(dimension: int, runs: int, populations: int) -> tuple[float, int]:
        problem = replace(problems.get_problem("sphere", dimension), function=free)
        problem = replace(problem, repeatable=free if name in SETTLING else None)
        budget = (populations + 1) * population_of(algorithm, options, dimension)
        return cpu_seconds(
            partial(execute, algorithm, options, problem, range(runs), RunSettings(budget))
        ), budget

    timed(4, 1, 2)  # imports
    calls = 0
    alone, _ = timed(4, 1, 200)
    per_population = calls / 200
    call = 1e6 * alone / calls if algorithm.side_by_side else 0
    sizes, costs = [], []
    for dimension in (10, 50):
        problem = problems.get_problem("sphere", dimension)
        runs = min(block_size(algorithm, options, problem), 40)
        seconds, budget = timed(dimension, runs, 100)
        sizes.append(variables_of(options, problem))
        costs.append(max(1e6 * seconds - call * per_population * 100, 0) / (runs * budget))
    found = line(sizes, costs) | {"call": call, "calls_per_population": per_population}
    if name in SETTLING:
        # As many generations at the early rate as a whole run of the paper's length costs.
        (early, _), (whole, _) = timed(30, 10, 100), timed(30, 10, 6000)
        found["busy_per_variable"] = 100 * whole / early / 30
    return found


def problem_rates(name: str) -> dict[str, float]:
    fixed = problems.get_family(name).dimension
    sizes, costs, call = (
        [fixed] if fixed else _TIMED_AT.get(name[:4] if name[:4] == "pbo_" else name[:7], [10, 100]),
        [],
        0.0,
    )
    for dimension in sizes:
        problem = problems.get_problem(name, dimension)
        points = np.random.default_rng(0).uniform(problem.lower, problem.upper, (10, 50, dimension))
        points = points < 0.5 if problem.binary else points
        many, one = Objective(problem, range(10)), Objective(problem, [0])
        many.costs(points.copy())  # loads data
        costs.append(1e6 * cpu_seconds(lambda o=many, x=points: o.costs(x.copy()), repeats=5) / 500)
        call = call or 1e6 * cpu_seconds(lambda o=one, x=points: o.costs(x[:1, :1].copy()), repeats=20)
    return line(sizes, costs) | {"call": call}


def main(*chosen: str) -> None:
    probe = rates()["probe_seconds"] if chosen else probe_seconds()
    sections = []
    for section, names, time in [
        ("algorithms", [*algorithms.MODULES, *(f"{name} literal" for name in SETTLING)], algorithm_rates),
        ("problems", problems.MODULES, problem_rates),
    ]:
        lines = []
        for name in names:
            own = rates()[section].get(name)
            if name in chosen or not chosen or own is None:
                factor = probe / probe_seconds()
                timed = {key: rate * (1 if "_per_" in key else factor) for key, rate in time(name).items()}
                own = {key: float(f"{rate:.3g}") for key, rate in timed.items()}
            lines.append(f'  "{name}": {json.dumps(own)}')
        sections.append(f'"{section}": {{\n' + ",\n".join(lines) + "\n}")
    RATES_FILE.write_text("{" + ",\n".join([f'"probe_seconds": {probe:.3g}', *sections]) + "}\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
