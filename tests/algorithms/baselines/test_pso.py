"""The swarm against a plain loop over one run."""

import numpy as np

import qiealab
from qiealab.engine.streams import Streams
from support import points_of, spied


def literal_points(problem, size, seed, generations):
    random, width = Streams([seed]), problem.upper - problem.lower
    x = problem.lower + width * random.uniform(size, problem.dimension)[0]
    v, own = np.zeros_like(x), x.copy()
    yield x.copy()
    for _ in range(generations):
        best = own[problem(own).argmin()].copy()
        r1, r2 = random.uniform(*x.shape)[0], random.uniform(*x.shape)[0]
        for i, j in np.ndindex(x.shape):
            pull = r1[i, j] * (own[i, j] - x[i, j]) + r2[i, j] * (best[j] - x[i, j])
            v[i, j] = np.clip(0.7298 * v[i, j] + 1.49618 * pull, -0.2 * width[j], 0.2 * width[j])
            x[i, j] += v[i, j]
            if not problem.lower[j] <= x[i, j] <= problem.upper[j]:
                x[i, j], v[i, j] = np.clip(x[i, j], problem.lower[j], problem.upper[j]), 0
        yield x.copy()
        better = problem(x) < problem(own)
        own[better] = x[better]


def test_follows_the_literal_algorithm_also_at_the_walls():
    problem = qiealab.get_problem("rastrigin", 3, bounds=[(-0.1, 3), (-4, 0.1), (-2, 1)])
    watched, batches = spied(problem)
    qiealab.run("pso", watched, [2], options={"population": 8}, generations=40)
    expected = np.concatenate(list(literal_points(problem, 8, 2, 40)))
    assert ((expected == problem.lower) | (expected == problem.upper)).any()
    np.testing.assert_allclose(points_of(batches), expected, atol=1e-10)
