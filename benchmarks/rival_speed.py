"""Our CMA-ES, jSO and L-SRTDE beside pycma, pygmo and minionpy, in one run on one core. About a minute.

`pip install minionpy pygmo`, then `OPENBLAS_NUM_THREADS=1 python benchmarks/rival_speed.py`.
pygmo and minionpy evaluate their own compiled copies of the functions. They and pycma make one run at a time,
so a few seeds show their rate. The variants differ, so this compares cost per evaluation, not search quality.
"""

import time
from collections.abc import Callable, Sequence
from functools import partial

import minionpy
import numpy as np
import pygmo

import qiealab
from qiealab.algorithms.baselines.cmaes import CmaesOptions, first_population

SEEDS, FEW_SEEDS = range(51), range(3)
ROUNDS = 3
CMA_BUDGET = 12_000  # long enough for a restart
DE_BUDGET_PER_DIMENSION = 1000
PYGMO_GENERATIONS = 250  # it has no restarts, and must not run on after it has converged


def ours(name: str, problem: str, dimension: int, budget: int, seeds: Sequence[int]) -> int:
    """Each of these functions makes its runs, and returns their evaluations."""
    results = qiealab.run(name, qiealab.get_problem(problem, dimension), seeds, budget)
    return sum(result.nfev for result in results)


def one_by_one(name: str, problem: str, dimension: int, budget: int) -> int:
    """Ours, with no seeds side by side."""
    return sum(ours(name, problem, dimension, budget, [seed]) for seed in FEW_SEEDS)


def with_pygmo(dimension: int) -> int:
    """CMA-ES on CEC-2013 f12."""
    evaluations, size = 0, first_population(CmaesOptions(), dimension)
    for seed in SEEDS:
        search = pygmo.cmaes(PYGMO_GENERATIONS, sigma0=0.2, ftol=0, xtol=0, force_bounds=True, seed=seed)
        population = pygmo.population(pygmo.cec2013(12, dimension), size, seed=seed)
        evaluations += pygmo.algorithm(search).evolve(population).problem.get_fevals()
    return evaluations


def with_minionpy(name: str, number: int, dimension: int, budget: int) -> int:
    """One of its algorithms on a function of CEC-2017."""
    function = minionpy.CEC2017Functions(function_number=number, dimension=dimension)
    box = [(-100, 100)] * dimension
    searches = [minionpy.Minimizer(function, box, algo=name, maxevals=budget, seed=s) for s in FEW_SEEDS]
    return sum(search.optimize().nfev for search in searches)


def microseconds(work: Callable[[], int]) -> float:
    """CPU time per evaluation."""
    started = time.process_time()
    evaluations = work()
    return 1e6 * (time.process_time() - started) / evaluations


def row(title: str, *works: Callable[[], int]) -> None:
    """Each one's least time, and in brackets its ratio to the first. They take turns, since speed drifts."""
    first, *others = np.min([[microseconds(work) for work in works] for _ in range(ROUNDS)], axis=0)
    cells = [f"{first:.2f}", *(f"{each:.3g} ({each / first:.1f})" for each in others)]
    print(f"| {title} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    """Print both tables."""
    print("| µs per evaluation | `ipop_cmaes`, 51 seeds | One seed | `cmaes` (pycma) | pygmo |")
    for dimension in (10, 30):
        case = "cec2013_f12", dimension, CMA_BUDGET
        row(
            f"{dimension}-D",
            partial(ours, "ipop_cmaes", *case, SEEDS),
            partial(one_by_one, "ipop_cmaes", *case),
            partial(one_by_one, "cmaes", *case),
            partial(with_pygmo, dimension),
        )
    print("| µs per evaluation | Ours, 51 seeds | One seed | minionpy |")
    for name, theirs in (("jso", "jSO"), ("l_srtde", "LSRTDE")):
        for dimension in (10, 30):
            budget = DE_BUDGET_PER_DIMENSION * dimension
            row(
                f"`{name}`, {dimension}-D",
                partial(ours, name, "cec2017_f5", dimension, budget, SEEDS),
                partial(one_by_one, name, "cec2017_f5", dimension, budget),
                partial(with_minionpy, theirs, 5, dimension, budget),
            )


if __name__ == "__main__":
    main()
