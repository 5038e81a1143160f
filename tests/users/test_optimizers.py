"""Users' optimisers, well and badly behaved."""

import copy
import pickle
import random
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import numpy as np
import pytest

import qiealab
from qiealab import InputError
from qiealab.usercode import algorithm as custom
from support import assert_same_runs, points_of, spied

SPHERE = qiealab.get_problem("sphere", 3, bounds=(-1, 2))


def sampler(objective, bounds, max_evaluations, rng, batch=7):
    while True:
        objective(rng.uniform(*bounds.T, (batch, len(bounds))))


def swallows_errors(objective, bounds, max_evaluations, rng):
    while True:
        with suppress(Exception):
            objective(rng.uniform(*bounds.T))


def swallows_everything(objective, bounds, max_evaluations, rng):
    while True:
        with suppress(BaseException):
            objective(rng.uniform(*bounds.T))


def wraps_the_end(objective, bounds, max_evaluations, rng):
    try:
        sampler(objective, bounds, max_evaluations, rng)
    except BaseException as error:
        raise RuntimeError("the objective failed") from error


def hangs_after_the_end(objective, bounds, max_evaluations, rng):
    with suppress(BaseException):
        sampler(objective, bounds, max_evaluations, rng)
    threading.Event().wait()


def asks_for_one_huge_batch(objective, bounds, max_evaluations, rng):
    objective(rng.uniform(*bounds.T, (10 * max_evaluations, len(bounds))))


def copies_the_objective(objective, bounds, max_evaluations, rng):
    while True:
        copy.deepcopy(objective)(rng.uniform(*bounds.T))


def uses_threads(objective, bounds, max_evaluations, rng):
    with ThreadPoolExecutor(3) as pool:
        while True:
            list(pool.map(objective, rng.uniform(*bounds.T, (8, len(bounds)))))


@pytest.mark.parametrize(
    "optimizer",
    [
        *(sampler, swallows_errors, swallows_everything, wraps_the_end, hangs_after_the_end),
        *(asks_for_one_huge_batch, copies_the_objective, uses_threads),
    ],
)
@pytest.mark.parametrize("budget", [3, 50])
def test_the_budget_holds_whatever_the_optimiser_does(optimizer, budget, monkeypatch):
    monkeypatch.setattr(custom, "GRACE_SECONDS", 0.05)
    problem, batches = spied(SPHERE)
    (result,) = qiealab.run(optimizer, problem, 1, budget)
    assert len(points_of(batches)) == result.nfev == budget
    assert result.fun == SPHERE(points_of(batches)).min()
    assert result.message == "The evaluation budget is spent."


def test_an_early_return_is_reported_and_a_claimed_result_ignored():
    def boasts(objective, bounds, max_evaluations, rng):
        objective(np.ones(3))
        return np.zeros(3), -100.0

    (result,) = qiealab.run(boasts, SPHERE, 1, 50)
    assert (result.fun, result.nfev) == (3, 1)
    assert "before the budget was spent" in result.message
    with pytest.raises(InputError, match="without calling the objective"):
        qiealab.run(lambda *arguments: None, SPHERE, 1, 50)


@pytest.mark.parametrize(
    ("point", "message"),
    [
        ([0, 2.000001, 0], r"outside the bounds: x\[1\] = 2.000001 is not in \[-1, 2\]"),
        ([[0, 0, 0], [0, 0, -np.inf]], r"outside the bounds: x\[2\]"),
        ([0, np.nan, 0], r"NaN in x\[1\]"),
        ([0, 0], r"shaped \(3,\) or \(N, 3\), not \(2,\)"),
        (np.zeros((3, 5)), r"not \(3, 5\)"),
        (np.zeros((0, 3)), r"not \(0, 3\)"),
        ([[0, 0, 0], [0]], "arrays of real numbers"),
        ([1j, 0, 0], "arrays of real numbers"),
        (None, "arrays of real numbers"),
    ],
)
def test_a_bad_point_fails_the_run_even_if_the_error_is_swallowed(point, message):
    def cheats(objective, bounds, max_evaluations, rng):
        objective(np.ones(3))
        bounds[:] = [-np.inf, np.inf]
        with suppress(BaseException):
            objective(point)

    problem, batches = spied(SPHERE)
    with pytest.raises(InputError, match=message):
        qiealab.run(cheats, problem, 1, 50)
    assert len(points_of(batches)) == 1


def test_a_rounding_error_at_the_edge_is_clipped():
    (result,) = qiealab.run(lambda objective, *_: objective([np.nextafter(2, 3), 0, 0]), SPHERE, 1, 5)
    assert result.x[0] == 2


def test_errors_of_the_optimiser_and_of_the_problem_surface():
    with pytest.raises(ZeroDivisionError):
        qiealab.run(lambda *arguments: 1 / 0, SPHERE, 1, 50)
    with pytest.raises(ZeroDivisionError):
        qiealab.run(swallows_everything, qiealab.problem_from(lambda x: 1 / 0, [(0, 1)]), 1, 50)
    with pytest.raises(InputError, match="another process"):
        qiealab.run(lambda objective, *_: pickle.dumps(objective), SPHERE, 1, 50)


def global_generators(objective, bounds, max_evaluations, rng):
    while True:
        objective([np.random.rand(), random.random(), 0])  # noqa: NPY002


@pytest.mark.parametrize("optimizer", [sampler, global_generators])
def test_runs_differ_by_seed_and_repeat_alone(optimizer):
    states = random.getstate(), np.random.get_state()  # noqa: NPY002
    together = qiealab.run(optimizer, SPHERE, [1, 2], 30)
    assert_same_runs(together, [qiealab.run(optimizer, SPHERE, seed, 30)[0] for seed in (1, 2)])
    assert (together[0].x[:2] != together[1].x[:2]).all()
    np.testing.assert_equal((random.getstate(), np.random.get_state()), states)  # noqa: NPY002


def test_a_run_cannot_change_the_options_of_the_next_or_its_own_record():
    def meddles(objective, bounds, max_evaluations, rng, steps):
        x = np.full(3, steps.pop())
        objective(x)
        x[:] = 0

    results = qiealab.run(meddles, SPHERE, [1, 2], 5, {"steps": [0.5, 1.0]})
    assert [result.x.tolist() for result in results] == [[1, 1, 1]] * 2


def test_options_and_the_signature_are_checked():
    assert qiealab.run(sampler, SPHERE, 1, 50, {"Batch": 1e1})[0].nit == 5
    with pytest.raises(InputError, match="did you mean 'batch'"):
        qiealab.run(sampler, SPHERE, 1, 50, {"bacth": 10})
    with pytest.raises(
        InputError, match=r"cannot be called with \(objective, bounds, max_evaluations, rng\)"
    ):
        qiealab.run(lambda objective, bounds: None, SPHERE, 1, 50)


def test_a_maximised_problem_reaches_the_optimiser_as_a_cost():
    seen = []
    hill = qiealab.problem_from(lambda x: 5 - x[0], [(0, 4)], maximize=True, optimum=5)
    (result,) = qiealab.run(lambda objective, *_: seen.extend(objective([[3], [1]])), hill, 1, 9)
    assert (seen, result.fun, result.error) == ([-2, -4], 4, 1)
