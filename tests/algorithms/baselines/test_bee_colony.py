"""The bee colony against a plain loop over one run."""

import numpy as np
import pytest

import qiealab
from qiealab.algorithms.baselines.bee_colony import draw_by_fitness
from qiealab.engine.streams import Streams
from support import assert_same_runs, points_of, spied

PROBLEM = qiealab.get_problem("rastrigin", 3, bounds=[(-1, 3), (-4, 5), (-2, 1)])


def literal_points(size, batches, limit, seed, cycles):
    random = Streams([seed])
    sources = PROBLEM.lower + (PROBLEM.upper - PROBLEM.lower) * random.uniform(size, 3)[0]
    failures = np.zeros(size, int)
    yield from sources.copy()

    def trials(chosen):
        before, renewed = sources.copy(), []
        for i, (a, b, c) in zip(chosen, random.uniform(3, len(chosen))[0].T, strict=True):
            j, k = int(a * 3), [other for other in range(size) if other != i][int(b * (size - 1))]
            trial = before[i].copy()
            trial[j] += (2 * c - 1) * (before[i, j] - before[k, j])
            trial = trial.clip(PROBLEM.lower, PROBLEM.upper)
            yield trial
            failures[i] += 1
            if PROBLEM(trial) < PROBLEM(sources[i]):
                sources[i] = trial
                renewed.append(i)
        failures[renewed] = 0

    for _ in range(cycles):
        yield from trials(range(size))
        wheel = np.cumsum(1 / (1 + PROBLEM(sources)))
        onlookers = sorted((wheel < spin * wheel[-1]).sum() for spin in random.uniform(size)[0])
        for batch in range(batches):
            yield from trials(onlookers[batch::batches])
        if failures.max() > limit:
            i = failures.argmax()
            sources[i], failures[i] = random.generators[0].uniform(PROBLEM.lower, PROBLEM.upper), 0
            yield sources[i].copy()


@pytest.mark.parametrize("batches", [1, 3, 5])
def test_follows_the_literal_algorithm_with_scouts(batches):
    expected = np.array(list(literal_points(5, batches, limit=15, seed=4, cycles=50)))
    assert len(expected) > 5 + 50 * 10
    watched, seen = spied(PROBLEM)
    qiealab.run("abc", watched, [4], len(expected), {"population": 10, "onlooker_batches": batches})
    np.testing.assert_allclose(points_of(seen), expected, atol=1e-12)


@pytest.mark.parametrize(
    ("costs", "shares"), [([0, 1, -1, np.inf, 1], [2, 1, 4, 0, 1]), ([np.inf] * 4, [2, 2, 2, 2])]
)
def test_onlookers_follow_fitness(costs, shares):
    drawn = draw_by_fitness(np.array([costs], float), (np.arange(8)[None] + 0.5) / 8)
    assert np.bincount(drawn[0]).tolist() == shares


@pytest.mark.parametrize("budget", range(200, 206))
def test_a_scout_costs_its_own_run_only(budget):
    options = {"population": 6, "limit": 4}
    alone = [qiealab.run("abc", PROBLEM, [seed], budget, options)[0] for seed in range(6)]
    assert_same_runs(qiealab.run("abc", PROBLEM, range(6), budget, options), alone)
    assert {result.nfev for result in alone} == {budget}


def test_an_odd_colony_is_refused():
    with pytest.raises(qiealab.InputError, match=r"population.*even"):
        qiealab.run("abc", PROBLEM, [1], 100, {"population": 7})
