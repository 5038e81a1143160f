"""CEP and FEP against a literal one-run version."""

import math

import numpy as np
import pytest

import qiealab
from qiealab.engine.streams import Streams
from support import points_of, spied


@pytest.mark.parametrize("name", ["cep", "fep"])
@pytest.mark.parametrize("floor", [0, 2.5])
def test_matches_the_literal_algorithm_bit_for_bit(name, floor):
    size, dimension, random = 8, 3, Streams([7])
    problem = qiealab.get_problem("step", dimension, bounds=(-6, 20))  # ties, and a bound within reach
    parents = [(x, np.full(dimension, 3.0)) for x in -6 + 26 * random.uniform(size, dimension)[0]]
    seen = [x for x, _ in parents]
    for _ in range(25):
        jumps = (random.normal if name == "cep" else random.cauchy)(size, dimension)[0]
        own = random.normal(size, dimension)[0] * (1 / math.sqrt(2 * math.sqrt(dimension)))
        shared = random.normal(size)[0] * (1 / math.sqrt(2 * dimension))
        children = [
            (np.clip(x + step * jumps[i], -6, 20), np.maximum(step * np.exp(shared[i] + own[i]), floor))
            for i, (x, step) in enumerate(parents)
        ]
        seen += [x for x, _ in children]
        entrants = parents + children
        costs = [problem(x) for x, _ in entrants]
        opponents = random.integers(2 * size, 10, 2 * size)[0].T
        wins = [
            sum(cost <= costs[other] for other in met) for cost, met in zip(costs, opponents, strict=True)
        ]
        ranking = sorted((-wins[i], costs[i], i) for i in range(2 * size))
        parents = [entrants[i] for _, _, i in ranking[:size]]
    watched, batches = spied(problem)
    qiealab.run(name, watched, [7], generations=25, options={"population": size, "step_floor": floor})
    np.testing.assert_array_equal(points_of(batches), seen)
