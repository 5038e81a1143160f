"""Time Max-Cut with 30 seeds beside a plain SciPy sparse product, on one core.

    python benchmarks/max_cut_speed.py [G22]

Without a file, the graph is generated like G22: 2,000 vertices and 19,990 random edges of weight 1.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # read when NumPy loads

import sys
from functools import partial

import numpy as np
from scipy.sparse import csr_array
from timing import cpu_seconds

import qiealab
from qiealab.arrays import Bools, Floats
from qiealab.problems.combinatorial.files.graphs import read_graph
from qiealab.problems.combinatorial.instances import instance_generator
from qiealab.problems.combinatorial.quadratic import random_pairs

SEEDS, BUDGET = 30, 2000

if len(sys.argv) > 1:
    problem, graph = qiealab.get_problem("max_cut", instance=sys.argv[1]), read_graph(sys.argv[1])
    ends, weights = (graph.rows, graph.columns), graph.values
else:
    problem = qiealab.get_problem("max_cut", 2000, degree=19.99)
    ends, weights = random_pairs(instance_generator("max_cut", 2000, 1), 2000, 19_990), np.ones(19_990)
size = problem.dimension
upper = csr_array((weights, ends), shape=(size, size))
adjacency, total = upper + upper.T, weights.sum()


def plain(strings: Bools) -> Floats:
    """W/2 − sᵀAs/4, for all strings in one product."""
    spins = 1.0 - 2.0 * strings.reshape(-1, size).T
    return total / 2 - (spins * (adjacency @ spins)).sum(0) / 4


for population in (1, 10, 50):
    batch = np.random.default_rng(0).random((SEEDS, population, size)) < 0.5
    np.testing.assert_allclose(problem(batch).ravel(), plain(batch))
    ours, theirs = (SEEDS * population / cpu_seconds(partial(each, batch), 7) for each in (problem, plain))
    print(f"{population} per seed: {ours:,.0f} a second, against {theirs:,.0f}: {ours / theirs:.1f} times")
for algorithm in ("qea", "annealing", "tabu"):
    seconds = cpu_seconds(partial(qiealab.run, algorithm, problem, range(SEEDS), BUDGET))
    print(f"whole runs of {algorithm}: {SEEDS * BUDGET / seconds:,.0f} evaluations a second")
