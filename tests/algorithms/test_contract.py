"""What every registered algorithm owes its users."""

from dataclasses import replace

import numpy as np
import pytest

import qiealab
from qiealab.algorithms.registry import MODULES, get_algorithm
from qiealab.options import declared_options
from support import assert_same_runs, points_of, spied, values_of

pytestmark = pytest.mark.parametrize("name", MODULES)


def lopsided(dimension=4):
    """A box that is neither centred nor the same for each coordinate."""
    return qiealab.get_problem("rastrigin", dimension, bounds=[(-1 - i, 3 + 2 * i) for i in range(dimension)])


@pytest.mark.parametrize("budget", [1, 3, 777])
def test_spends_exactly_the_budget_inside_the_box(name, budget):
    problem, batches = spied(lopsided())
    (result,) = qiealab.run(name, problem, [1], budget)
    points = points_of(batches)
    assert len(points) == result.nfev == budget
    assert np.all((problem.lower <= points) & (points <= problem.upper))
    assert result.fun == values_of(batches).min() == pytest.approx(problem(result.x))


def test_generations_cost_what_the_algorithm_declares(name):
    problem, batches = spied(lopsided())
    (result,) = qiealab.run(name, problem, [1], generations=3)
    # Where the population shrinks, the same evaluations last for more generations.
    shrinks = len({values.size for _, values in batches}) > 3
    assert result.nit >= 3 if shrinks else result.nit == 3


@pytest.mark.parametrize(
    "problem",
    [("cec2013_f12", 10, {}), ("quartic_noise", 3, {"shift": "scattered"}), ("step", 2, {})],
    ids=["rotated", "noisy and shifted", "full of ties"],
)
def test_a_run_does_not_depend_on_its_neighbours(name, problem):
    problem = qiealab.get_problem(*problem[:2], **problem[2])
    record = list(get_algorithm(name).measures)
    together = qiealab.run(name, problem, [5, 2, 9], 1501, record=record)
    alone = [qiealab.run(name, problem, [seed], 1501, record=record)[0] for seed in (5, 2, 9)]
    assert_same_runs(together, alone)
    assert len({result.x.tobytes() for result in together}) == 3


def test_a_run_that_ends_early_leaves_the_others_alone(name):
    problem = qiealab.get_problem("sphere", 3, shift="scattered")
    target = float(np.median([result.error for result in qiealab.run(name, problem, range(4), 400)]))
    together = qiealab.run(name, problem, range(4), 900, stop_at_error=target)
    alone = [qiealab.run(name, problem, [seed], 900, stop_at_error=target)[0] for seed in range(4)]
    assert_same_runs(together, alone)
    assert min(result.nfev for result in together) < 900


def test_leaves_the_global_random_state_alone(name):
    before = np.random.get_state()  # noqa: NPY002
    qiealab.run(name, lopsided(), [1], 300)
    np.testing.assert_equal(np.random.get_state(), before)  # noqa: NPY002


def test_maximising_mirrors_minimising(name):
    problem = lopsided()
    mirrored = replace(problem, function=lambda x: -problem.function(x), maximize=True)
    (low,), (high,) = (qiealab.run(name, each, [3], 600) for each in (problem, mirrored))
    assert (high.fun, high.error, high.hits) == (-low.fun, low.error, low.hits)
    np.testing.assert_array_equal(high.trace, -low.trace)


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
def test_a_failed_evaluation_never_wins_or_spreads(name, bad):
    healthy = lopsided()
    problem, batches = spied(replace(healthy, function=lambda x: np.where(x[..., 0] > 1, bad, healthy(x))))
    (result,) = qiealab.run(name, problem, [1], 900)
    assert result.x[0] <= 1
    assert result.fun == pytest.approx(healthy(result.x))
    assert np.isfinite(points_of(batches)).all()


def test_no_finite_value_is_no_success(name):
    problem, batches = spied(replace(lopsided(), function=lambda x: np.full(x.shape[:-1], np.nan)))
    (result,) = qiealab.run(name, problem, [1], 600)
    assert (result.success, result.hits, result.nfev) == (False, {}, 600)
    assert np.isfinite(points_of(batches)).all()


def test_works_in_one_dimension(name):
    (result,) = qiealab.run(name, qiealab.get_problem("sphere", 1, optimum_at=0.3), [1], 600)
    assert result.error < 100


def test_the_smallest_population_runs_or_is_refused(name):
    for population in (1, 2, 3, 4, 7):
        try:
            (result,) = qiealab.run(name, lopsided(), [1], 60, {"population": population})
        except qiealab.InputError as error:
            assert "population" in str(error)
        else:
            assert result.nfev == 60


def test_options_are_explained_and_checked(name):
    declared = declared_options(get_algorithm(name).options)
    assert all(option.about.help for option in declared.values())
    longest = max(declared, key=len)
    with pytest.raises(qiealab.InputError, match=f"did you mean '{longest}'"):
        qiealab.run(name, lopsided(), [1], 10, {longest[1:]: 10})


@pytest.mark.parametrize("scale", [2.0**-60, 2.0**60])
def test_an_algorithm_that_compares_values_ignores_their_scale(name, scale):
    problem = qiealab.get_problem("rastrigin", 2, shift="scattered")
    scaled = replace(problem, function=lambda x: scale * problem.function(x))
    (plain,), (other,) = (qiealab.run(name, each, [3], 1500) for each in (problem, scaled))
    # ABC's onlookers weigh the values themselves, by 1/(1 + f), as its authors define it.
    assert np.array_equal(other.trace, scale * plain.trace) == (name != "abc")
