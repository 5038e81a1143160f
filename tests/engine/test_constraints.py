"""What is reported of a constrained run, and the numbers that its algorithm gets."""

import warnings
from dataclasses import replace
from itertools import accumulate

import numpy as np
import pytest

import qiealab
from qiealab import InputError, Problem
from qiealab.algorithms.registry import MODULES, get_algorithm
from qiealab.engine import standings
from qiealab.engine.execute import execute
from qiealab.engine.handling import EpsilonLevels, by_rules
from qiealab.engine.settings import RunSettings
from qiealab.engine.space import Space
from qiealab.problems.constraints import mean_violation, total_violation, violated_counts
from qiealab.problems.placement import Placement, place
from support import assert_same_runs

HANDLINGS = ["rules", "epsilon", "penalty"]


def problem_with(formulas, lower=(0, 0), upper=(1, 1), **more):
    box = np.array(lower, float), np.array(upper, float)
    return Problem(lambda x: formulas(x)[0], *box, with_constraints=formulas, **more)


def wedge(x):
    """Every infeasible point near the optimum, 1.44 at (0.72, 0.72), has a better value. One corner fails."""
    a, b = x[..., 0], x[..., 1]
    return (
        np.where(a + b < 0.2, -np.inf, a + b),
        np.stack([2.16 - 2 * a - b, 0.72 - b], -1),
        (a - b)[..., None],
    )


WEDGE = problem_with(wedge, optimum=1.44, tolerance=0.3)


def spied(problem):
    seen = []

    def formulas(x):
        seen.extend(x.reshape(-1, x.shape[-1]).copy())
        return problem.with_constraints(x)

    return replace(problem, with_constraints=formulas), seen


def literal_leaders(problem, points):
    """After each evaluation: the mean violation, the cost and the number of the best point so far."""

    def rank(at):
        f, g, h = (each.tolist() for each in problem.with_constraints(points[at]))
        broken = [max(each, 0) for each in g] + [abs(each) * (abs(each) > problem.tolerance) for each in h]
        cost = -f if problem.maximize else f
        return (sum(broken) / len(broken), cost, at) if np.isfinite(f) else (np.inf, np.inf, at)

    return list(accumulate(map(rank, range(len(points))), min))


def outcome_of(name, problem, seeds, budget, **settings):
    algorithm = get_algorithm(name)
    return execute(algorithm, algorithm.options(), problem, seeds, RunSettings(budget, **settings))


def test_the_measures_of_violation():
    g, h = np.array([-1, 0, 2, 0.005]), np.array([1e-4, -0.5])
    assert mean_violation(0.0, g, h, 1e-4) == pytest.approx(2.505 / 6)
    assert total_violation(0.0, g, h, 1e-4) == pytest.approx(2.5049)
    assert violated_counts(g, h, 1e-4).tolist() == [3, 1, 2, 3]
    for measure in (mean_violation, total_violation):
        assert measure(0.0, g[:2], h[:1], 1e-4) == 0 < measure(0.0, np.array([5e-324, 0, 0]), h[:1], 1e-4)
        for bad in (np.nan, np.inf, -np.inf):
            one, met = np.array([bad]), np.zeros(1)
            assert measure(bad, met, met, 0) == measure(0, one, met, 0) == measure(0, met, one, 0) == np.inf


@pytest.mark.parametrize("name", MODULES)
def test_every_algorithm_reports_its_true_best_point_under_every_handling(name):
    for handling in HANDLINGS:
        problem, seen = spied(WEDGE)
        # So mild a penalty that the search prefers infeasible points.
        options = {"constraint_handling": handling, "constraint_penalty": 0.01}
        (result,) = qiealab.run(name, problem, [1], 333, options)
        violation, cost, at = literal_leaders(WEDGE, seen)[-1]
        assert (len(seen), result.fun, result.x.tolist()) == (333, cost, seen[at].tolist())
        assert (result.violation, result.success) == (pytest.approx(violation), violation == 0)
    together = qiealab.run(name, WEDGE, [4, 1], 333, {"constraint_handling": "epsilon"}, stop_at_error=0.1)
    alone = qiealab.run(name, WEDGE, [1], 333, {"constraint_handling": "epsilon"}, stop_at_error=0.1)
    assert_same_runs(together[1:], alone)


@pytest.mark.parametrize("name", ["de", "lshade", "abc", "qea", "classic", "annealing", "tabu"])
def test_constraints_that_always_hold_change_no_bit(name):
    free = qiealab.get_problem("rastrigin", 3)
    idle = replace(free, with_constraints=lambda x: (free.function(x), -np.abs(x), x[..., :0]))
    assert_same_runs(qiealab.run(name, idle, [1, 2], 400), qiealab.run(name, free, [1, 2], 400))


@pytest.mark.parametrize("maximize", [False, True])
def test_curves_hits_and_stages_are_exact_to_the_evaluation(maximize, monkeypatch):
    monkeypatch.setattr(standings, "STAGES", (3, 130, 10**6))
    sign = -1 if maximize else 1

    def narrow(x):
        f, g, h = wedge(x)
        return sign * f, g, h

    plain = problem_with(narrow, optimum=sign * 1.44, tolerance=0.01, maximize=maximize)
    problem, seen = spied(plain)
    outcome = outcome_of("de", problem, [3], 1500)
    (record,), leaders = outcome.records, np.array(literal_leaders(plain, seen))
    feasible = np.where(leaders[:, 0] == 0, leaders[:, 1], np.inf)
    assert 3 < record["first_feasible"] == np.argmax(leaders[:, 0] == 0) + 1
    np.testing.assert_array_equal(record["trace"], sign * feasible[outcome.checkpoints - 1])
    np.testing.assert_allclose(record["violation_trace"], leaders[outcome.checkpoints - 1, 0])
    met = feasible[:, None] - 1.44 <= outcome.targets
    np.testing.assert_array_equal(record["hits"], (met.argmax(0) + 1) * met.any(0))
    staged = leaders[[2, 129, -1, -1]]
    np.testing.assert_allclose(record["stage_violation"], staged[:, 0])
    np.testing.assert_array_equal(record["stage_value"], sign * staged[:, 1])
    _, g, h = wedge(np.array(seen)[staged[:, 2].astype(int)])
    np.testing.assert_array_equal(record["stage_counts"], violated_counts(g, h, 0.01))


def test_an_infeasible_point_is_no_hit_and_ends_no_run():
    hopeless = problem_with(lambda x: (x[..., 0], 2 - x[..., 1:], x[..., :0]), optimum=1.0)
    (result,) = qiealab.run(
        "qea", hopeless, [0], 400, stop_at_error=0.5, record=["best_value", "attractor_best"]
    )
    assert (result.nfev, result.hits, result.success, result.feasible) == (400, {}, False, False)
    assert (result.fun, result.violation) == (result.x[0], 2 - result.x[1])
    assert "No feasible point" in result.message and "beat" not in result.message
    assert not any(np.isfinite(each).any() for each in (result.trace, *result.measures.values()))


def test_the_rules_keep_order_and_digits():
    costs = np.array([-1e300, -1, 0, 1e-300, 1e20, 1e21, 1e22, 1e300])
    violations = np.array([1e-20, 1e-9, 1e-9 * (1 + 1e-14), 1, 1 + 3e-16, 1e10, 1e300])
    numbers = np.concatenate([by_rules(costs, 0 * costs), by_rules(-violations, violations)])
    assert (np.diff(numbers) > 0).all() and numbers[-1] < np.finfo(np.float32).max
    assert numbers[:5].tolist() == costs[:5].tolist()


def test_numbers_of_any_two_times_compare_by_the_larger_of_violation_and_level():
    rng, levels, run = np.random.default_rng(0), EpsilonLevels(1, 10_000), np.array([0])
    first = np.arange(1.0, 51)[None]
    keys, numbers = [], []
    for spent in range(0, 2500, 50):
        violations = 10 ** rng.uniform(-8, 2, (1, 50)) * (rng.random(50) < 0.8) if spent else first
        costs = rng.normal(size=(1, 50)) * 10 ** rng.uniform(-30, 30, 50)
        level = 10 * max(1 - spent // 100 / 20, 0) ** 5  # from the tenth of fifty
        pairs = zip(violations[0], costs[0], strict=True)
        keys += [(own, 0) if own > level else (level, cost) for own, cost in pairs]
        numbers += levels.costs(run, np.array([spent]), costs, violations)[0].tolist()
    assert sorted(keys) == [keys[at] for at in np.argsort(numbers)]


@pytest.mark.parametrize(("name", "handling"), [("de", each) for each in HANDLINGS] + [("pso", "epsilon")])
def test_an_elitist_search_ends_on_the_constraint(name, handling):
    """Stale numbers from a wider level would hold it at infeasible points."""
    results = qiealab.run(name, WEDGE, range(3), 8000, {"constraint_handling": handling})
    assert all(each.feasible and 0 <= each.error + 1e-15 < 1e-4 for each in results)


def test_annealing_scales_its_temperature_by_feasible_points():
    (result,) = qiealab.run("annealing", problem_with(lambda x: (x[..., 0], 0.3 - x, x[..., :0])), [0], 900)
    assert 0 < result.notes["start_temperature"] < 2


@pytest.mark.parametrize("handling", HANDLINGS)
def test_a_users_algorithm_may_read_the_true_values(handling):
    def walk(objective, bounds, max_evaluations, rng):
        while True:
            for x in (rng.random(2), rng.random((6, 2))):
                objective(x)
                np.testing.assert_equal((objective.values, *objective.constraints), wedge(x))

    (result,) = qiealab.run(walk, WEDGE, [0], 140, {"constraint_handling": handling})
    assert result.feasible and result.nfev == 140


@pytest.mark.parametrize("handling", HANDLINGS)
def test_pooled_runs_of_a_users_algorithm_equal_those_made_alone(handling):
    def climb(objective, bounds, max_evaluations, rng):
        x, lowest = rng.uniform(*bounds.T), np.inf
        while True:
            trials = (x + 0.1 * rng.normal(size=(rng.integers(4, 7), 2))).clip(*bounds.T)
            costs = objective(trials)
            if costs.min() <= lowest:
                x, lowest = trials[costs.argmin()], costs.min()

    problem = replace(WEDGE, steps=np.array([0.01, 0]), tolerance=0.02)
    given = climb, problem, range(4), 300, {"constraint_handling": handling}
    with warnings.catch_warnings(action="error"):  # which would say that the seeds were not pooled
        together = qiealab.run(*given, stop_at_error=0.01)
    assert_same_runs(together, qiealab.run(*given, stop_at_error=0.01, pool_seeds=False))


def test_each_value_of_a_grid_has_an_equal_share_and_all_its_digits():
    problem = Problem(np.sum, np.array([0.1, -2, 1e-3]), np.array([0.75, 2, 10]))
    space = Space(replace(problem, steps=np.array([0.1, 0, 0]), log_scale=np.array([False, False, True])))
    points = space.evaluated(np.linspace(space.lower, space.upper, 700))
    values, counts = np.unique(points[:, 0], return_counts=True)
    assert values.tolist() == [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7] and set(counts) == {100}
    np.testing.assert_allclose(points[:, 1:].T, [np.linspace(-2, 2, 700), np.geomspace(1e-3, 10, 700)])
    assert (problem.lower <= points).all() and (points <= problem.upper).all()


def test_another_box_keeps_the_grid_and_only_a_sure_optimum():
    home = replace(WEDGE, steps=np.array([0.08, 0]), location=np.array([0.72, 0.72]))
    smaller, larger = place(home, Placement((0.1, 0.9))), place(home, Placement((0, 2)))
    assert (smaller.lower.tolist(), smaller.optimum, larger.optimum) == ([0.16, 0.1], 1.44, None)
    with pytest.raises(InputError, match="cannot have its optimum moved"):
        place(home, Placement(shift="diagonal"))
