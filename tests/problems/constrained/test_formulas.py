"""The constrained problems against values from elsewhere.

Those of CEC-2006 come from the organisers' program. Those of the designs come from a separate transcription.
Each problem has its best known point first, and then three random ones.
"""

import json
from pathlib import Path

import numpy as np
import pytest

from qiealab import get_problem
from qiealab.problems.suites import SUITES

VECTORS = json.loads((Path(__file__).parents[1] / "data/constrained.json").read_text())


def test_the_suites_are_these_problems():
    assert SUITES["cec2006"] + SUITES["designs"] == list(VECTORS)


@pytest.mark.parametrize("name", VECTORS)
def test_box_grid_and_values(name):
    problem, known = get_problem(name), VECTORS[name]
    assert [problem.lower.tolist(), problem.upper.tolist()] == [known["lower"], known["upper"]]
    assert ([0] * problem.dimension if problem.steps is None else problem.steps.tolist()) == known["steps"]
    x = np.array([point["x"] for point in known["points"]])
    together = problem(x), *problem.constraints(x)
    for at, point in enumerate(known["points"]):
        alone = problem(x[at]), *problem.constraints(x[at])
        for key, ours, in_batch in zip("fgh", alone, together, strict=True):
            assert ours == pytest.approx(point[key], rel=1e-9, abs=1e-9)
            np.testing.assert_array_equal(in_batch[at], ours)


@pytest.mark.parametrize("name", [name for name in VECTORS if name != "cec2006_g20"])
def test_the_optimum_is_attained_and_no_feasible_neighbour_beats_it(name):
    problem = get_problem(name)
    assert problem.optimum == pytest.approx(problem(problem.location), rel=1e-9, abs=0)
    g, h = problem.constraints(problem.location)
    assert (g <= 1e-9).all()
    assert (abs(h) <= 1e-4 + 1e-9).all()
    anywhere = np.random.default_rng(0).uniform(problem.lower, problem.upper, (2000, problem.dimension))
    near = problem.location + (anywhere - problem.location) * np.logspace(0, -9, 2000)[:, None]
    if problem.steps is not None:
        near = np.where(problem.steps > 0, problem.location, near)
    assert (
        problem(near)[problem.violation(near) == 0] >= problem.optimum - 1e-9 * abs(problem.optimum)
    ).all()


def test_g20_has_no_target_because_its_listed_point_is_infeasible():
    problem = get_problem("cec2006_g20")
    assert problem.optimum is None
    assert problem.constraints(VECTORS["cec2006_g20"]["points"][0]["x"])[0].max() > 0.14


@pytest.mark.parametrize(
    ("name", "x"),
    [
        ("cec2006_g02", [0] * 20),
        ("cec2006_g08", [0, 4]),
        ("cec2006_g14", [0] + [1] * 9),
        ("cec2006_g20", [0] * 24),
        ("spring", [0.5, 0.5, 10]),
        ("three_bar_truss", [0, 0.5]),
    ],
)
def test_an_undefined_point_is_infinitely_infeasible(name, x):
    assert get_problem(name).violation(x) == np.inf


def test_the_optima_that_are_called_proven():
    for name, density, second in [("cantilever", 0.0624, 37), ("cantilever_27", 0.06224, 27)]:
        by_lagrange = density * (np.array([61, second, 19, 7, 1]) ** 0.25).sum() ** (4 / 3)
        assert get_problem(name).optimum == pytest.approx(by_lagrange, rel=1e-11)
    products = np.unique(np.outer(range(12, 61), range(12, 61)))
    least = ((1 / 6.931 - products[:, None] / products) ** 2).min()
    assert get_problem("gear_train").optimum == pytest.approx(least, rel=1e-9, abs=0)
