"""Compare the cuts of `annealing` with those of dwave-samplers, at equally many tried flips.

    pip install dwave-samplers
    python benchmarks/annealing_peer.py [GRAPH ...]

Without files, the graph is generated like G11. Ours runs twice: measuring its temperatures, as it does by
default, and with those that the peer takes from the matrix.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # read when NumPy loads

import sys
import time

import numpy as np
from dwave.samplers import SimulatedAnnealingSampler

import qiealab
from qiealab.arrays import Floats
from qiealab.problems.problem import Problem

RUNS, BUDGET = 30, 60_000


def couplings_of(problem: Problem) -> dict[tuple[int, int], float]:
    """Each edge's weight, from the cuts round single vertices and round pairs of them."""
    single = np.eye(problem.dimension, dtype=bool)
    alone, couplings = problem(single), {}
    for i in range(problem.dimension):
        weights = (alone[i] + alone[:i] - problem(single[:i] | single[i])) / 2
        couplings |= {(i, int(j)): weights[j] for j in weights.nonzero()[0]}
    return couplings


def report(title: str, cuts: Floats, started: float) -> None:
    """The mean, its standard error and the CPU time."""
    error = cuts.std(ddof=1) / np.sqrt(RUNS)
    print(f"  {title}: {cuts.mean():.1f} ± {error:.1f} in {time.process_time() - started:.2f} s")


def compare(problem: Problem) -> None:
    """The peer minimises the energy E, and a cut is (W − E) / 2."""
    couplings, sweeps = couplings_of(problem), BUDGET // problem.dimension
    started = time.process_time()
    samples = SimulatedAnnealingSampler().sample_ising(
        {}, couplings, num_reads=RUNS, num_sweeps=sweeps, seed=0
    )
    report("dwave-samplers", (sum(couplings.values()) - samples.record.energy) / 2, started)
    start, end = (1 / (2 * beta) for beta in samples.info["beta_range"])
    given = {"start_temperature": start, "end_temperature": end}
    for title, options in (("ours", {}), ("ours at its temperatures", given)):
        started = time.process_time()
        results = qiealab.run("annealing", problem, range(RUNS), BUDGET, options)
        report(title, np.array([result.fun for result in results]), started)


for file in sys.argv[1:]:
    print(file)
    compare(qiealab.get_problem("max_cut", instance=file))
if not sys.argv[1:]:
    compare(qiealab.get_problem("max_cut", 800, graph="torus", weights="signed"))
