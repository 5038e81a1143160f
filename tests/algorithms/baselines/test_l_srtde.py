"""L-SRTDE against a literal loop, and against its authors' runs."""

import math
from dataclasses import replace

import numpy as np
import pytest

import qiealab
from qiealab.algorithms.baselines.differential.operators import crossover_mask
from qiealab.engine.streams import Streams
from support import chosen, points_of, spied


def literal_points(problem, cost, seed, first, batch, budget):
    """One trial at a time. Only the order of the random draws is taken from the real thing."""
    random, lower, upper = Streams([seed]), problem.lower, problem.upper
    seen = list(lower + (upper - lower) * random.uniform(first, problem.dimension)[0])
    front, top = sorted(seen, key=cost), sorted(seen, key=cost)
    memory, turn, position, success_rate = [1.0] * 5, 0, 0, 0.5
    while len(seen) < budget:
        size = len(front)
        (cells,), (for_cr,) = random.uniform(size), random.normal(size)
        rates = [min(max(chosen(memory, cells[k]) + 0.05 * for_cr[k], 0), 1) for k in range(size)]
        (taken,) = crossover_mask(random, size, problem.dimension, np.array([rates]))
        for_i, for_p, for_a, for_b = (random.uniform(size)[0] for _ in range(4))
        (for_f,) = random.normal(size)
        elite = max(2, int(0.7 * size * math.exp(-7 * success_rate)))
        ranked = sorted(range(size), key=lambda slot: cost(front[slot]))
        successes, shares, gains = [], [], []
        for k in range(size):
            if k % batch == 0:
                old = list(front)
            i = chosen(range(size), for_i[k])
            p = chosen([place for place in range(elite) if place != i], for_p[k])
            weights = np.cumsum(
                [0 if slot == p else math.exp(-3 * r / size) for r, slot in enumerate(ranked)]
            )
            a = ranked[np.argmax(weights > for_a[k] * weights[-1])]
            b = chosen([place for place in range(size) if place not in (p, a)], for_b[k])
            scale = 0.4 + 0.25 * math.tanh(5 * success_rate) + 0.02 * for_f[k]
            trial = np.where(taken[k], old[i] + scale * (top[p] - old[i]) + scale * (old[a] - top[b]), old[i])
            for j in np.flatnonzero((trial < lower) | (trial > upper)):
                trial[j] = lower[j] + (upper[j] - lower[j]) * random.generators[0].random()
            seen.append(trial)
            if cost(trial) <= cost(old[i]) and cost(trial) < math.inf:
                successes.append(trial)
                shares.append(taken[k].mean())
                gains.append(cost(old[i]) - cost(trial))
                front[position], position = trial, (position + 1) % size
        success_rate = len(successes) / size
        if successes:
            gains = np.isinf(gains) if math.inf in gains else gains
            mean = np.dot(gains, np.square(shares)) / np.dot(gains, shares) if any(gains) else 1
            memory[turn], turn = (memory[turn] + mean) / 2, (turn + 1) % 5
        size = int(first + (4 - first) * min(len(seen) / budget, 1))
        staying = sorted(range(len(front)), key=lambda slot: cost(front[slot]))[:size]
        front, position = [front[slot] for slot in sorted(staying)], position % size
        top = sorted(top + successes, key=cost)[:size]
    return seen[:budget]


@pytest.mark.parametrize(
    ("function", "fails_above", "batch"), [("rastrigin", 70, 1), ("step", 70, 7), ("rastrigin", 20, None)]
)
def test_it_follows_the_literal_loop(function, fails_above, batch):
    plain = qiealab.get_problem(function, 3, bounds=[(-9, 30), (-20, 5), (-3, 70)])

    def cost(x):
        return np.where(x[..., 2] > fails_above, np.inf, plain(x))[()]

    problem, batches = spied(replace(plain, function=cost))
    qiealab.run("l_srtde", problem, [3], 700, {"population": 30, "batch": batch})
    np.testing.assert_allclose(
        points_of(batches), literal_points(plain, cost, 3, 30, batch or 3, 700), atol=1e-8
    )


def test_it_does_not_collapse_early_on_f11():
    # The authors solve it in 24 runs of 25. With a whole generation in one batch, about a quarter do.
    problem = qiealab.get_problem("cec2017_f11", 10)
    results = qiealab.run("l_srtde", problem, range(8), 100_000, stop_at_error=1e-8)
    assert sum(result.error <= 1e-8 for result in results) >= 6


def test_it_does_as_its_authors_program():
    # Their 25 runs on the 10-D CEC-2017 f5 have errors of 0.597 ± 0.76. jSO's have 1.8.
    results = qiealab.run("l_srtde", qiealab.get_problem("cec2017_f5", 10), range(12), 100_000)
    assert np.mean([result.error for result in results]) == pytest.approx(0.597, abs=3 * 0.76 / 12**0.5)
