"""Users' constraints and kinds of variable, from Python and from study files."""

from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint
from scipy.sparse import csr_array

import qiealab
from projects import finished, planned, rows_of, run_jobs, started, write
from qiealab import InputError
from qiealab.study.archives.adding import add_to_archive
from qiealab.study.runs.stored import StoredRuns
from qiealab.usercode.probes import agree, fixed_costs
from qiealab.usercode.references import load_function
from support import assert_same_runs

BOX = [(-2, 2)] * 2
CODE = """
def cost(x): return x[0] + x[1]
def floor(x, level=0.5): return [level - x[0], level - x[1]]
def equal(x): return x[0] - x[1]
def simulate(x, steps=1): return steps + 0 * x[0]
def anything(x, **options): return len(options) + 0 * x[0]
"""


def study_with(options, algorithms="de", name="cost", rest=""):
    write("own.py", CODE)
    problem = f"{{name: own.py:{name}, bounds: [[0, 1], [0, 1]], {options}}}"
    return f"{{algorithms: [{algorithms}], problems: [{problem}], evaluations: 300, runs: 2{rest}}}"


def square(x):
    return np.square(x).sum(-1)


@pytest.mark.parametrize(
    "constraints",
    [
        NonlinearConstraint(np.sum, 1, np.inf),
        NonlinearConstraint(lambda x: [x[0], -x[1]], [0.5, -3], [np.inf, -0.5]),
        LinearConstraint([[1, 1]], 1, 3),
        [LinearConstraint(csr_array([[1, 1]]), 1, 1)],
        Bounds(0.5, 1),
        {"type": "ineq", "fun": lambda x, least: x.sum() - least, "args": (1,)},
        ({"type": "eq", "fun": lambda x: x[0] - 0.5}, {"type": "ineq", "fun": lambda x: x[1] - 0.5}),
    ],
)
def test_minimize_takes_scipys_forms_with_their_signs(constraints):
    result = qiealab.minimize(square, BOX, constraints=constraints, seed=0, max_evaluations=1200)
    assert result.success and result.violation == 0 and result.fun == square(result.x)
    assert result.x == pytest.approx([0.5, 0.5], abs=0.01)


def test_minimize_fails_if_nothing_is_feasible_and_shows_callbacks_true_values():
    seen, impossible = [], {"type": "ineq", "fun": lambda x: x[0] - 3}
    result = qiealab.minimize(
        square,
        BOX,
        constraints=impossible,
        max_evaluations=300,
        callback=lambda intermediate_result: seen.append(intermediate_result),
    )
    assert not result.success and "No feasible point" in result.message
    for each in (result, *seen):
        assert (each.fun, each.violation) == (square(each.x), 3 - each.x[0])


@pytest.mark.parametrize(
    ("constraints", "message"),
    [
        (np.sum, "does not say which sign"),
        ("x < 1", "must be a function, a dictionary"),
        ({"type": "inequ", "fun": np.sum}, "ineq"),
        ({"fun": np.sum}, "needs a 'type'"),
        ({"type": "ineq", "fun": lambda x: x[0] > 0}, "not True or False"),
        ({"type": "ineq", "fun": lambda x: [1.0, x[0] > 0]}, "not True or False"),
        ({"type": "ineq", "fun": lambda x: None}, "must return real numbers"),
        ({"type": "ineq", "fun": lambda x: x[x > 0]}, "values for one point, then"),
        (NonlinearConstraint(np.sum, 1, 0), "no number lies within"),
        (NonlinearConstraint(np.sin, [0, 0, 0], 1), "returned 2 values, but has 3 limits"),
        (LinearConstraint([[1, 1, 1]], 0, 1), "3 columns for 2 variables"),
    ],
)
def test_faulty_constraints_are_refused(constraints, message):
    with pytest.raises(InputError, match=message):
        qiealab.minimize(square, BOX, constraints=constraints, max_evaluations=200, seed=0)


@pytest.mark.parametrize("size", [1, 2, 3, 4, 7])
@pytest.mark.parametrize("arrange", [list, np.column_stack])
def test_a_vectorized_constraint_may_give_rows_or_columns_even_for_a_square_batch(size, arrange):
    x = np.random.default_rng(0).random((size, 2))

    def three(x):
        return arrange([x[:, 0], 2 * x[:, 1], x.sum(1)])

    problem = qiealab.problem_from(square, BOX, constraints=three, equalities=square, vectorized=True)
    for _ in range(2):  # the second time it knows their number
        np.testing.assert_equal(problem.constraints(x), (x @ [[1, 0, 1], [0, 2, 1]], square(x)[:, None]))


@pytest.mark.parametrize("vectorized", [False, True])
def test_an_error_in_a_constraint_fails_or_counts_as_worst(vectorized):
    def fragile(x):
        if (x[..., 0] < 1).any():
            raise RuntimeError("no mesh")
        return -x

    given = {"constraints": fragile, "vectorized": vectorized}
    with pytest.raises(RuntimeError, match="no mesh"):
        qiealab.run("de", qiealab.problem_from(square, BOX, **given), 0, 300)
    (result,) = qiealab.run("de", qiealab.problem_from(square, BOX, on_error="worst", **given), 0, 300)
    assert result.feasible and result.x[0] >= 1


def test_a_constraint_follows_its_objective_point_by_point_and_draws_by_its_runs_seed():
    state = {}

    def simulated(x):
        state["x"] = x
        return square(x)

    def reads_it(x, rng):
        assert (state["x"] == x).all()
        return 1 - x[0] + 0.1 * rng.random()

    problem = qiealab.problem_from(simulated, BOX, constraints=reads_it)
    assert_same_runs(qiealab.run("de", problem, [1, 2], 200)[1:], qiealab.run("de", problem, 2, 200))


def test_bit_strings_may_have_constraints():
    at_most_three = LinearConstraint(np.ones(8), ub=3)
    result = qiealab.minimize(
        lambda x: -x @ np.arange(8),
        binary=True,
        dimension=8,
        constraints=at_most_three,
        max_evaluations=900,
        seed=0,
    )
    assert result.x.tolist() == [0, 0, 0, 0, 0, 1, 1, 1]


def test_probes_notice_a_constraint_that_changes_although_it_holds():
    def probed(margin):
        return fixed_costs(qiealab.problem_from(square, BOX, constraints=lambda x: x[0] - margin))

    assert agree(probed(5), probed(5)) and not agree(probed(5), probed(5.001))


def test_a_study_compares_handlings_and_its_archive_keeps_what_decides_feasibility():
    handlings = "{name: de, population: 30, sweep: {constraint_handling: [rules, epsilon, penalty]}}"
    options = "constraints: floor, equalities: own.py:equal, equality_tolerance: 1e-5, level: 0.8"
    results = finished(study_with(options, handlings), "collect")
    rows = rows_of("results/paper/study/runs.csv")
    assert [row["option.constraint_handling"] for row in rows[::2]] == ["rules", "epsilon", "penalty"]
    points = np.concatenate([results.outcome(cell).records["x"] for cell in results.cells])
    gap = abs(points[:, 0] - points[:, 1])
    expected = (np.maximum(0.8 - points, 0).sum(1) + gap * (gap > 1e-5)) / 3
    assert expected.any() and len({*map(tuple, points)}) > 2
    assert [float(row["violation"]) for row in rows] == pytest.approx(expected)
    assert [row["feasible"] for row in rows] == [str(each == 0) for each in expected]

    list(add_to_archive(results.cells, Path("kept")))
    archived = StoredRuns(results.cells, [Path("kept")], raw=False)
    for cell in results.cells:
        raw, thinned = results.outcome(cell).records, archived.outcome(cell).records
        for name in set(raw.dtype.names) - {"trace", "violation_trace"}:
            np.testing.assert_array_equal(thinned[name], raw[name])
        np.testing.assert_array_equal(np.isinf(thinned["trace"]), np.isinf(raw["trace"]))
        assert (raw["violation_trace"] <= thinned["violation_trace"]).all()
        np.testing.assert_allclose(thinned["violation_trace"], raw["violation_trace"], rtol=0.004)


def test_a_handling_enters_the_key_only_where_it_matters():
    def key(algorithm, options):
        return planned(study_with(options, algorithm)).cells[0].task.key

    assert key("de", "") == key("{name: de, constraint_handling: epsilon}", "constraints: null")
    algorithms = ["de", "{name: de, constraint_penalty: 5}", "{name: de, constraint_handling: epsilon}"]
    plain, idle, other = (key(each, "constraints: floor") for each in algorithms)
    assert plain == idle != other


def test_an_edit_of_a_constraint_in_its_own_file_repeats_the_runs():
    write("study.yaml", study_with("constraints: limits.py:least", "random_search"))
    for level in (0.2, 0.75):
        write("limits.py", f"def least(x): return {level} - x[0]")
        assert started()[1].runs["best"].between(level, level + 0.2).all()


def test_best_points_are_the_evaluated_ones():
    write(
        "own.py",
        "SEEN = set()\ndef cost(x):\n    SEEN.add(tuple(x))\n    return abs(x - [3, 0.7, 1e-4, 16, 5]).sum()",
    )
    problem = """{name: own.py:cost, bounds: [[0.5, 9], [0.1, 1], [1e-6, 1], [1, 1000], [5, 5]],
        integrality: [true, false, false, true, false], steps: [0, 0.2, 0, 0, 0],
        log_scale: [no, no, yes, yes, no]}"""
    finished(f"{{algorithms: de, problems: {problem}, evaluations: 3000, runs: 2}}", "collect")
    seen = load_function("own.py:cost").__globals__["SEEN"]
    for row in rows_of("results/paper/study/best_points.csv"):
        point = tuple(float(row[f"x{at}"]) for at in range(1, 6))
        assert point in seen and point == (3, 0.7, pytest.approx(1e-4, rel=0.1), 16, 5)
    assert {point[1] for point in seen} == {0.1, 0.3, 0.5, 0.7, 0.9}


def test_an_objective_keeps_its_own_options_of_the_same_names():
    assert set(run_jobs(planned(study_with("steps: 7", name="simulate"))).runs["best"]) == {7}
    assert set(
        run_jobs(planned(study_with("steps: 7, constraints: soft", name="anything"))).runs["best"]
    ) == {2}
    (cell,) = planned(study_with("steps: [0.5, 0], constraints: floor", name="anything")).cells
    assert cell.is_constrained and set(run_jobs(planned()).runs["best"]) == {0}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("constraints: flor", "constraints.*floor"),
        ("constraint: floor", "constraints"),
        ("constraints: 3", "option 'constraints'"),
        ("constraints: floor, levle: 1", "levle"),
        ("constraints: floor, shift: diagonal, location: 0.5", "cannot have its optimum moved"),
        ("steps: [0.1]", "a list of 2"),
        ("steps: -1", "x1 in .* positive"),
        ("steps: [0, 2]", "x2 in .* wider"),
        ("steps: 0.5, integrality: true", "must be one too"),
        ("log_scale: true", "above 0"),
    ],
)
def test_faulty_keys_are_refused_before_any_run(options, message):
    with pytest.raises(InputError, match=rf"study.yaml.*{message}"):
        planned(study_with(options))
