"""Differential evolution: its operators against their definitions, and DE against SciPy's."""

from collections import Counter
from itertools import permutations

import numpy as np
import pytest
from scipy import optimize, stats

import qiealab
from qiealab.algorithms.baselines.differential.de import _partners
from qiealab.algorithms.baselines.differential.lshade import SuccessMemory
from qiealab.algorithms.baselines.differential.operators import confine, crossover_mask, distinct_others
from qiealab.algorithms.baselines.differential.pbest import Archive, draw_rates, draw_scales
from qiealab.engine.runs import Runs
from qiealab.engine.settings import RunSettings
from qiealab.engine.streams import Streams
from support import points_of, spied

LOPSIDED = qiealab.get_problem("step", 3, bounds=[(-9, 30), (-20, 5), (-3, 70)])


def runs_of(problem, seeds):
    return Runs(problem, seeds, RunSettings(budget=1), range(0))


def test_partners_are_distinct_and_all_choices_equally_likely():
    picks = np.stack(distinct_others(Streams([1]), [5, 5, 5], 6000, 5), axis=-1)[0]
    for parent in range(5):
        counts = Counter(map(tuple, picks[:, parent].tolist()))
        assert set(counts) == set(permutations(set(range(5)) - {parent}, 3))
        assert stats.chisquare(list(counts.values())).pvalue > 1e-3


def test_a_pool_may_differ_in_size_between_runs():
    first, second = distinct_others(Streams([1, 2]), [4, np.array([4, 7])[:, None, None]], 200, 4)
    assert [set(run[:, 0].tolist()) for run in second] == [{1, 2, 3}, {1, 2, 3, 4, 5, 6}]
    assert not (first == second).any()


def test_crossover_follows_each_rate_and_always_takes_one_variable():
    taken = crossover_mask(Streams([1]), 3, 200_001, np.array([[0, 0.3, 1]]))[0].sum(1)
    assert taken.tolist() == [1, pytest.approx(60_000, rel=0.01), 200_001]


@pytest.mark.parametrize(("rule", "expected"), [("clip", [-9, 5, 60]), ("midpoint", [-4, 3, 60])])
def test_only_stray_variables_are_moved(rule, expected):
    trials = np.array([[[-10.0, 6, 60]]])
    confine(runs_of(LOPSIDED, [1]), np.ones((1, 1, 3)), trials, rule)
    assert trials.ravel().tolist() == expected


@pytest.mark.parametrize("name", ["de", "jde"])
def test_matches_the_literal_algorithm_bit_for_bit(name):
    size, problem, runs = 6, LOPSIDED, runs_of(LOPSIDED, [3])
    random, partners = runs.random, _partners(runs, size)
    points = runs.uniform_points(size)[0]
    seen, carried = list(points.copy()), [(0.5, 0.9)] * size
    for _ in range(30):
        others, old, tried = next(partners)[:, 0].T, points.copy(), list(carried)
        if name == "jde":
            tried = [
                (0.1 + 0.9 * a if c < 0.1 else scale, b if d < 0.1 else rate)
                for (scale, rate), (a, b, c, d) in zip(carried, random.uniform(4, size)[0].T, strict=True)
            ]
        mask = crossover_mask(random, size, 3, np.array([[rate for _, rate in tried]]))[0]
        for i, (a, b, c) in enumerate(others):
            trial = np.where(mask[i], old[a] + tried[i][0] * (old[b] - old[c]), old[i])
            for j, (low, high) in enumerate(zip(problem.lower, problem.upper, strict=True)):
                if name == "jde":
                    trial[j] = min(max(trial[j], low), high)
                elif not low <= trial[j] <= high:
                    trial[j] = low + (high - low) * random.generators[0].random()
            seen.append(trial)
            if problem(trial) <= problem(old[i]):
                points[i], carried[i] = trial, tried[i]
    watched, batches = spied(problem)
    qiealab.run(name, watched, [3], generations=30, options={"population": size})
    np.testing.assert_array_equal(points_of(batches), seen)


def test_de_converges_at_the_rate_of_scipys():
    problem, size, seeds = qiealab.get_problem("sphere", 8), 40, range(12)
    ours = qiealab.run("de", problem, seeds, generations=80, options={"population": size})
    theirs = [
        optimize.differential_evolution(
            lambda x: problem(x.T),
            [(-100, 100)] * 8,
            strategy="rand1bin",
            maxiter=80,
            popsize=size // 8,
            tol=0,
            mutation=0.5,
            recombination=0.9,
            seed=seed,
            polish=False,
            init="random",
            updating="deferred",
            vectorized=True,
        )
        for seed in seeds
    ]
    decades = [np.mean([np.log10(result.fun) for result in results]) for results in (ours, theirs)]
    assert decades[0] == pytest.approx(decades[1], abs=0.35)


def test_scales_are_distributed_as_if_redrawn_until_positive():
    drawn = draw_scales(Streams([1]), np.array([[0.15]]), 20_000)[0]
    literal = 0.15 + 0.1 * np.random.default_rng(1).standard_cauchy(30_000)
    assert drawn.min() > 0
    assert stats.ks_2samp(drawn, np.minimum(literal[literal > 0], 1)).pvalue > 1e-3


def test_the_archive_holds_only_beaten_parents_and_drops_them_evenly():
    random, archive = Streams(range(300)), Archive(300, 1)
    parents = np.tile(np.arange(4.0)[:, None], (300, 1, 1))
    beaten = np.tile([True, False, True, False], (300, 1))
    beaten[0, 0] = False
    archive.add(random, parents, beaten, capacity=3)
    assert (archive.sizes[:2, 0].tolist(), archive.points[0, 0, 0]) == ([1, 2], 2)
    archive.add(random, parents + 10, beaten, capacity=3)
    assert set(archive.points[0, : archive.sizes[0, 0], 0]) == {2, 12}
    counts = Counter(archive.points[1:].ravel().tolist())
    assert set(counts) == {0, 2, 10, 12}
    assert stats.chisquare(list(counts.values())).pvalue > 1e-3


def test_the_memory_learns_weighted_lehmer_means_and_only_from_success():
    memory, values = SuccessMemory(3, 2), np.tile([0.2, 0.8, 0.9], (3, 1))
    gains = np.array([[3, 1, 0], [0, 0, 0], [np.inf, 5, 0]])
    with np.errstate(invalid="ignore"):
        memory.learn(values, values / 2, gains)
        memory.learn(values, values / 2, np.tile([0.0, 0, 1], (3, 1)))
    mean = (3 * 0.2**2 + 0.8**2) / (3 * 0.2 + 0.8)
    np.testing.assert_allclose(memory.scales, [[mean, 0.9], [0.9, 0.5], [0.2, 0.9]])
    np.testing.assert_allclose(memory.rates, [[mean / 2, 0.45], [0.45, 0.5], [0.1, 0.45]])


def test_a_remembered_rate_of_zero_is_final():
    memory, one = SuccessMemory(1, 1), np.ones((1, 1))
    with np.errstate(invalid="ignore"):
        memory.learn(one, 0 * one, one)
    memory.learn(one, one, one)
    assert not draw_rates(Streams([1]), memory.rates, 100).any()


def test_lshade_shrinks_linearly_from_18_per_dimension_to_4():
    problem, batches = spied(qiealab.get_problem("sphere", 3))
    qiealab.run("lshade", problem, [1], 3000)
    sizes = np.array([points.shape[1] for points, _ in batches[:-1]])
    assert (sizes[0], sizes[1], sizes[-1]) == (54, 54, 4)
    assert np.abs(sizes[2:] - (54 - 50 * sizes.cumsum()[1:-1] / 3000)).max() <= 0.5 + 1e-9


@pytest.mark.parametrize(("name", "published"), [("jde", 59_300), ("jade", 30_400)])
def test_solves_the_sphere_in_the_evaluations_quoted_by_wright_and_jordanov(name, published):
    results = qiealab.run(name, qiealab.get_problem("sphere", 30), range(3), 100_000, stop_at_error=1e-8)
    assert np.mean([result.nfev for result in results]) == pytest.approx(published, rel=0.1)


def test_jade_lowers_its_crossover_rate_only_where_variables_are_separable():
    separable, coupled = (
        qiealab.run("jade", qiealab.get_problem(name, 10), [1], generations=150, record="crossover_rate")[0]
        for name in ("rastrigin", "schwefel_1_2")
    )
    assert separable.measures["crossover_rate"][-1] < 0.5 < coupled.measures["crossover_rate"][-1]


def test_jde_solves_schwefel_2_21_only_if_it_keeps_ties():
    problem = qiealab.get_problem("schwefel_2_21", 30)
    kept, refused = (
        qiealab.run("jde", problem, range(3), 250_000, {"ties": ties}) for ties in ("keep", "refuse")
    )
    assert max(run.fun for run in kept) < 1e-5 < 1e-2 < min(run.fun for run in refused)
