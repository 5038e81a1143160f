"""Our own CMA-ES: its update against a literal loop, its rules for giving up, and its cohorts."""

import math
from dataclasses import replace

import numpy as np
import pytest

import qiealab
from qiealab.algorithms.baselines.cmaes import CmaesOptions
from qiealab.algorithms.baselines.covariance.patience import Patience
from qiealab.algorithms.baselines.covariance.strategy import Rates, Searches
from qiealab.engine.streams import Streams
from support import assert_same_runs, points_of, spied


def literal_points(problem, seed, size, sigma, generations):
    """One sample at a time, in the symbols of Hansen's tutorial."""
    n, mu, (random,) = problem.dimension, size // 2, Streams([seed]).generators
    raw = [math.log((size + 1) / 2) - math.log(i) for i in range(1, size + 1)]
    mu_eff = sum(raw[:mu]) ** 2 / sum(w * w for w in raw[:mu])
    mu_eff_minus = sum(raw[mu:]) ** 2 / sum(w * w for w in raw[mu:])
    c_sigma, c_c = min((mu_eff + 2) / (n + mu_eff + 3), 0.5), (4 + mu_eff / n) / (n + 4 + 2 * mu_eff / n)
    d_sigma = 1 + 2 * max(0, max(3 - 3 * 2 ** (-n / 9), 1) * math.sqrt((mu_eff - 1) / (n + 1)) - 1) + c_sigma
    c_1 = 2 / ((n + 1.3) ** 2 + mu_eff)
    c_mu = min(1 - c_1, 2 * (1 / 4 + mu_eff + 1 / mu_eff - 2) / ((n + 2) ** 2 + mu_eff))
    alpha = min(1 + c_1 / c_mu, 1 + 2 * mu_eff_minus / (mu_eff + 2), (1 - c_1 - c_mu) / (n * c_mu))
    weights = [w / sum(raw[:mu]) for w in raw[:mu]] + [alpha * w / -sum(raw[mu:]) for w in raw[mu:]]
    chi = math.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n))

    def placed(sample):
        mirrored = [x % 2 if x % 2 <= 1 else 2 - x % 2 for x in sample]
        return problem.lower + (problem.upper - problem.lower) * mirrored

    m, C, A, p_sigma, p_c = random.random(n), np.eye(n), np.eye(n), np.zeros(n), np.zeros(n)
    seen, widest = [], max(sigma, 0.2)
    for g in range(1, generations + 1):
        ys = [A @ random.standard_normal(n) for _ in range(size)]
        seen += [placed(m + sigma * y) for y in ys]
        ys = [ys[k] for k in np.argsort([problem(x) for x in seen[-size:]], kind="stable")]
        y_w = sum(w * y for w, y in zip(weights[:mu], ys, strict=False))
        m = m + sigma * y_w
        whitened = np.linalg.solve(A, y_w)
        p_sigma = (1 - c_sigma) * p_sigma + math.sqrt(c_sigma * (2 - c_sigma) * mu_eff) * whitened
        h = int(p_sigma @ p_sigma / (1 - (1 - c_sigma) ** (2 * g)) / n < 2 + 4 / (n + 1))
        p_c = (1 - c_c) * p_c + h * math.sqrt(c_c * (2 - c_c) * mu_eff) * y_w
        C = (1 + c_1 * (1 - h) * c_c * (2 - c_c) - c_1 - c_mu * sum(weights)) * C + c_1 * np.outer(p_c, p_c)
        for w, y in zip(weights, ys, strict=True):
            C += c_mu * w * (1 if w >= 0 else n / np.sum(np.linalg.solve(A, y) ** 2)) * np.outer(y, y)
        sigma *= math.exp(min(c_sigma / d_sigma * (np.linalg.norm(p_sigma) / chi - 1), 1))
        sigma = min(sigma, widest / math.sqrt(max(np.diag(C))))
        if g % max(int(1 / (2 * n * (c_1 + c_mu))), 1) == 0:
            A = np.linalg.cholesky(C)
    return seen


@pytest.mark.parametrize(
    ("dimension", "size", "step"),
    [(1, 6, 0.2), (3, 7, 1e-5), (5, 8, 0.6), (2, 200, 1e-6), (40, 15, 0.2)],
    ids=["one variable", "stalled path", "capped step", "large population", "factor renewed lazily"],
)
def test_it_follows_the_literal_loop(dimension, size, step):
    plain = qiealab.get_problem("schwefel_1_2", dimension, bounds=[(-1 - i, 3 + i) for i in range(dimension)])
    problem, batches = spied(plain)
    qiealab.run("ipop_cmaes", problem, [4], generations=15, options={"population": size, "first_step": step})
    np.testing.assert_allclose(points_of(batches), literal_points(plain, 4, size, step, 15), atol=1e-9)


@pytest.mark.parametrize(
    ("dimension", "size", "expected"),
    [
        (10, 10, [0.3196, 1.3196, 0.295, 0.0153, 0.0236]),
        (10, 80, [0.5, 3.9298, 0.3366, 0.0134, 0.2423]),
        (30, 56, [0.3612, 3.0611, 0.1289, 0.002, 0.0266]),
        (30, 224, [0.5, 6.8747, 0.1571, 0.0019, 0.1053]),
    ],
)
def test_the_rates_are_those_of_pycma_4_6(dimension, size, expected):
    rates = Rates(size, dimension)
    rank_mu = rates.shape_weights[0] / rates.mean_weights[0]
    ours = [rates.step_path, rates.damping, rates.shape_path, rates.rank_one, rank_mu]
    assert ours == pytest.approx(expected, abs=1e-4)
    weights = pytest.importorskip("cma.recombination_weights").RecombinationWeights(size)
    weights.finalize_negative_weights(dimension, rates.rank_one, rank_mu)
    np.testing.assert_allclose(rates.shape_weights / rank_mu, weights, atol=1e-12)


@pytest.mark.parametrize("ending", [{"stop_at_error": 1e-8}, {}], ids=["at a target", "at the budget"])
def test_runs_that_restart_at_different_times_do_not_depend_on_each_other(ending):
    problem, record = qiealab.get_problem("rastrigin", 2, shift="scattered"), ["best_value", "mean_value"]
    together = qiealab.run("ipop_cmaes", problem, range(8), 2400, record=record, **ending)
    alone = [qiealab.run("ipop_cmaes", problem, [s], 2400, record=record, **ending)[0] for s in range(8)]
    assert_same_runs(together, alone)
    assert len({result.nit for result in together}) > 4
    assert max(result.notes["restarts"] for result in together) > 1


def test_the_mean_value_is_that_of_each_generation_after_a_restart_too():
    problem, batches = spied(qiealab.get_problem("step", 2))
    (result,) = qiealab.run("ipop_cmaes", problem, [1], 900, record=["mean_value"])
    means = [values.mean() for _, values in batches[: result.nit]]
    assert result.notes["restarts"] > 0
    np.testing.assert_allclose(result.measures["mean_value"][1 : result.nit + 1], means)


def test_the_population_doubles_nine_times_and_no_more():
    flat = replace(qiealab.get_problem("sphere", 2), function=lambda x: np.ones(x.shape[:-1]))
    problem, batches = spied(flat)
    (result,) = qiealab.run("ipop_cmaes", problem, [1], 50_000)
    assert [points.shape[1] for points, _ in batches[:-1:5]] == [6 << min(k, 9) for k in range(12)]
    assert result.notes["restarts"] == 11


def test_a_guess_centres_the_first_search_only():
    flat = replace(qiealab.get_problem("sphere", 2), function=lambda x: np.ones(x.shape[:-1]))
    problem, batches = spied(replace(flat, start=np.array([30.0, -70.0])))
    qiealab.run("ipop_cmaes", problem, [1], 60, {"first_step": 1e-6})
    assert [np.abs(points - [30, -70]).max() < 0.01 for points, _ in batches[:7]] == [True] * 6 + [False]


def test_fixed_and_whole_variables():
    def cost(x):
        return np.sum((x - [2, 3.4, -1.25]) ** 2)

    settings = {"integrality": [0, 1, 0], "x0": [1, 0, 0], "max_evaluations": 1500, "seed": 1}
    result = qiealab.minimize(cost, [(1, 1), (-9, 9), (-5, 5)], method="ipop_cmaes", **settings)
    np.testing.assert_allclose(result.x, [1, 3, -1.25], atol=1e-5)


def test_no_seed_lags_on_the_sphere():
    results = qiealab.run("ipop_cmaes", qiealab.get_problem("sphere", 10), range(200), 1000)
    errors = [result.error for result in results]
    assert max(errors) < 1000 * np.median(errors) < 10


def test_it_solves_a_rotated_problem_of_condition_1e12_without_a_restart():
    rotation, _ = np.linalg.qr(np.random.default_rng(0).normal(size=(4, 4)))
    sphere = qiealab.get_problem("sphere", 4)
    problem = replace(sphere, function=lambda x: sphere.function(x @ rotation * np.geomspace(1, 1e6, 4)))
    results = qiealab.run("ipop_cmaes", problem, range(5), 6000, stop_at_error=1e-6)
    assert [(result.error <= 1e-6, result.notes["restarts"]) for result in results] == [(True, 0)] * 5


def searches(count=2):
    return Searches.starting(np.arange(count), np.zeros((count, 2)), CmaesOptions().first_step)


def test_a_matrix_that_cannot_be_factored_ends_its_own_search_only():
    four = searches(4)
    four.covariance[:] = [[[1, 2], [2, 1]], [[1, 1], [1, 1 + 1e-15]], [[4, 2], [2, 2]], [[1, 0], [0, 1e-30]]]
    four.renew_factor()
    assert four.factor[[0, 2]].tolist() == [[[1, 0], [0, 1]], [[2, 0], [1, 1]]]
    assert Patience(4).review(four, np.tile(np.arange(6.0), (4, 1))).tolist() == [True, True, False, False]


def test_a_search_that_has_shrunk_to_a_point_gives_up():
    two = searches()
    two.step[:] = 0.9e-11, 1.1e-11
    assert Patience(2).review(two, np.tile(np.arange(6.0), (2, 1))).tolist() == [True, False]


@pytest.mark.parametrize(
    ("costs_at", "generations"),
    [
        (lambda review: [1, 1, 1, 1, 1, 2], 5),
        (lambda review: [np.inf] * 6, 5),
        (lambda review: 1 + 1e-14 * np.arange(6), 5),
        (lambda review: 1 + 1e-14 * np.arange(6) + max(3 - review, 0) * np.arange(1, 7), 30),  # 10 + 30·2/6
        (lambda review: 1 + 1e-13 * np.arange(6), 505),  # the earliest that it may
        (lambda review: np.arange(6) - min(review, 200), 1170),  # reviews 189 to 211 have the last median
        (lambda review: [0, *(np.arange(5) + 1 / review)], 1635),  # the median falls, until 100 + 150·25/√6
        (lambda review: np.arange(6) - review, 1635),
    ],
    ids=["plateau", "failed", "level", "now level", "stagnant", "now stagnant", "median falls", "best falls"],
)
def test_when_a_search_gives_up(costs_at, generations):
    patience, one = Patience(1), searches(1)
    for _ in range(2):  # the second search inherits nothing
        review = 1
        with np.errstate(invalid="ignore"):
            while not patience.review(one, np.array([costs_at(review)], float))[0]:
                review += 1
        assert 5 * review == generations
