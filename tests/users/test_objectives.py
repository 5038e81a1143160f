"""Users' objectives, well and badly behaved, under every built-in algorithm and a user's own."""

import numpy as np
import pytest

import qiealab
from qiealab import InputError, problem_from
from qiealab.algorithms.registry import MODULES
from support import assert_same_runs

BOX = [(-1, 3)] * 4


def walker(objective, bounds, max_evaluations, rng):
    points = rng.uniform(*bounds.T, (5, len(bounds)))
    while True:
        best = points[objective(points).argmin()]
        points = np.clip(best + rng.normal(0, 0.2, points.shape), *bounds.T)


every_algorithm = pytest.mark.parametrize("algorithm", [*MODULES, walker])


def bowl(x):
    return np.sum((x - 1) ** 2, axis=-1)


@every_algorithm
@pytest.mark.parametrize("vectorized", [False, True])
def test_an_objective_that_changes_its_input_does_no_harm(algorithm, vectorized):
    def in_place(x):
        x -= 1
        return np.sum(x**2, axis=-1)

    problems = (problem_from(each, BOX, vectorized=vectorized) for each in (in_place, bowl))
    assert_same_runs(*(qiealab.run(algorithm, problem, 1, 300) for problem in problems))


@every_algorithm
def test_ties_are_broken_by_the_seed_alone(algorithm):
    def points_asked(seed):
        asked = []
        qiealab.run(algorithm, problem_from(lambda x: asked.append(x) or 1.0, BOX), seed, 300)
        return np.array(asked).tobytes()

    assert points_asked(1) == points_asked(1) != points_asked(2)


@every_algorithm
def test_beating_the_stated_optimum_is_flagged_and_not_clamped(algorithm):
    (result,) = qiealab.run(algorithm, problem_from(bowl, BOX, vectorized=True, optimum=20), 1, 200)
    assert result.error == result.fun - 20 < 0
    assert "beat the stated optimum" in result.message


@every_algorithm
def test_a_wrong_shape_and_an_exception_end_the_run(algorithm):
    with pytest.raises(InputError, match=r"must return one value for one point, not shape \(4,\)"):
        qiealab.run(algorithm, problem_from(np.square, BOX), 1, 100)
    with pytest.raises(ZeroDivisionError):
        qiealab.run(algorithm, problem_from(lambda x: 1 / 0, BOX), 1, 100)


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
def test_a_failed_evaluation_is_worst_for_a_users_algorithm_too(bad):
    (result,) = qiealab.run(walker, problem_from(lambda x: bad if x[0] > 0.5 else bowl(x), BOX), 1, 300)
    assert result.x[0] <= 0.5
    assert result.fun == bowl(result.x)
    (hopeless,) = qiealab.run(walker, problem_from(lambda x: bad, BOX, optimum=0), 1, 30)
    assert (hopeless.success, hopeless.hits) == (False, {})


@pytest.mark.parametrize("returned", [None, "1.5", 1j, (1.0, [2.0]), {"cost": 1}])
def test_what_is_no_real_number_is_refused(returned):
    with pytest.raises(InputError, match="must return real numbers"):
        problem_from(lambda x: returned, BOX)(np.zeros(4))


@pytest.mark.parametrize("returned", [2, np.float32(2), np.array(2.0), [2.0], np.array([[2]])])
def test_one_number_may_come_in_any_wrapping(returned):
    assert problem_from(lambda x: returned, BOX)(np.zeros(4)) == 2


def test_a_batch_needs_a_value_per_row():
    points = np.arange(24.0).reshape(6, 4)
    column = problem_from(lambda x: bowl(x)[:, None], BOX, vectorized=True)
    np.testing.assert_equal(column(points), bowl(points))
    for wrong in (np.sum, np.square, lambda x: bowl(x).reshape(2, 3)):
        with pytest.raises(InputError, match="6 values for 6 points"):
            problem_from(wrong, BOX, vectorized=True)(points)
