"""SPSO-2011 against a loop over single particles that draws the same numbers."""

import math

import numpy as np

import qiealab
from qiealab.engine.streams import Streams
from support import points_of, spied


def literal_points(problem, size, seed, iterations):
    random, dimension = Streams([seed]), problem.dimension
    w, c, width = 1 / (2 * math.log(2)), 0.5 + math.log(2), problem.upper - problem.lower
    x = problem.lower + width * random.uniform(size, dimension)[0]
    v = problem.lower + width * random.uniform(size, dimension)[0] - x
    best, seen, stalled = x.copy(), list(x.copy()), True
    for _ in range(iterations):
        if stalled:
            links = random.generators[0].random((size, size)) < 1 - (1 - 1 / size) ** 3
        own, social = (random.uniform(size, dimension)[0] for _ in range(2))
        normals, radii = random.normal(size, dimension)[0], random.uniform(size)[0]
        for i in range(size):
            leader = min((j for j in range(size) if links[i, j] or j == i), key=lambda j: problem(best[j]))
            a, b = c * own[i] * (best[i] - x[i]), c * social[i] * (best[leader] - x[i])
            g = a / 2 if leader == i else (a + b) / 3
            v[i] = w * v[i] + g + radii[i] * np.linalg.norm(g) * normals[i] / np.linalg.norm(normals[i])
            x[i] += v[i]
            for d in range(dimension):
                if not problem.lower[d] <= x[i, d] <= problem.upper[d]:
                    x[i, d], v[i, d] = np.clip(x[i, d], problem.lower[d], problem.upper[d]), -v[i, d] / 2
        seen += list(x.copy())
        stalled = problem(x).min() >= problem(best).min()
        best = np.where((problem(x) < problem(best))[:, None], x, best)
    return np.array(seen)


def test_matches_the_literal_loop():
    problem = qiealab.get_problem("rastrigin", 3, bounds=[(-1 - i, 3 + i) for i in range(3)])
    watched, batches = spied(problem)
    qiealab.run("spso2011", watched, [2], None, {"population": 7}, generations=30)
    np.testing.assert_allclose(points_of(batches), literal_points(problem, 7, 2, 30), atol=1e-9)
