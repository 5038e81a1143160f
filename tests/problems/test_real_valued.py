"""What every registered real-valued problem owes the engine."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize

from qiealab import InputError, get_problem
from qiealab.problems.registry import MODULES, get_family

ON_BITS = {"bit_strings", "knapsack", "combinatorial", "pbo"}
NAMES = [name for name, module in MODULES.items() if module.split(".")[2] not in ON_BITS]
VARIANTS = [
    ("shubert", "printed", True),
    ("lennard_jones_5", "extra_atom", True),
    ("radar", "form", "report"),
]
CASES = [pytest.param(name, {}, id=name) for name in NAMES]
CASES += [pytest.param(name, {key: value}, id=f"{name}-{key}") for name, key, value in VARIANTS]
UNLOCATED = ("lennard_jones_5", "lennard_jones_10", "radar")
# The optima of constrained problems cannot be moved, and have tests of their own.
LOCATED = [name for name in NAMES if name not in UNLOCATED and ".constrained." not in MODULES[name]]


def build(name, dimension, **options):
    if name.startswith("bbob"):
        pytest.importorskip("ioh")
    if name.startswith(("cec2017", "cec2022")):  # the nearest that has data
        dimension = 10 if dimension <= 10 else 30 if "2017" in name else 20
    return replace(get_problem(name, get_family(name).dimension or dimension, **options), noise=None)


def sample(problem, *shape):
    return np.random.default_rng(0).uniform(problem.lower, problem.upper, (*shape, problem.dimension))


@pytest.mark.parametrize(("name", "options"), CASES)
def test_a_runs_values_have_the_same_bits_in_any_company(name, options):
    for dimension in (5, 30):
        problem = build(name, dimension, **options)
        for points in (1, 5, 8):
            x = sample(problem, 7, points)
            if problem.location is not None:  # some functions are flat far from their optimum
                x[::2] = problem.location + x[::2] / 100
            together = problem.function(x)
            for runs in (slice(0, 1), slice(3, 4), slice(1, 3), slice(2, 7)):
                np.testing.assert_array_equal(problem.function(x[runs].copy()), together[runs])


@pytest.mark.parametrize(("name", "options"), CASES)
def test_takes_any_shape_and_layout_and_leaves_its_input_alone(name, options):
    problem = build(name, 10, **options)
    x = sample(problem, 2, 3) / 20 + (0 if problem.location is None else problem.location)
    x.setflags(write=False)
    values = problem(x)
    assert values.shape == (2, 3)
    assert isinstance(problem(x[1, 2]), float)
    assert problem(x[0, :0]).shape == (0,)
    np.testing.assert_allclose(problem(x[1, 2]), values[1, 2], rtol=1e-9)
    np.testing.assert_allclose(problem(x.reshape(6, -1)), values.ravel(), rtol=1e-9)
    np.testing.assert_allclose(problem(np.asfortranarray(x)), values, rtol=1e-9)


@pytest.mark.parametrize("name", LOCATED)
def test_the_optimum_is_attained_and_not_beaten(name):
    problem = build(name, 5)
    sign, slack = -1 if problem.maximize else 1, 1e-13 * max(1, abs(problem.optimum))
    assert np.all((problem.lower <= problem.location) & (problem.location <= problem.upper))
    assert problem(problem.location) == pytest.approx(problem.optimum, rel=0, abs=1e-10)
    closing_in = (
        problem.location + (sample(problem, 300) - problem.location) * np.logspace(0, -12, 300)[:, None]
    )
    assert np.min(sign * (problem(closing_in) - problem.optimum)) >= -slack
    bounds = np.column_stack([problem.lower, problem.upper])
    found = minimize(lambda x: sign * problem(x), closing_in[80], bounds=bounds, options={"maxfun": 60})
    assert found.fun >= sign * problem.optimum - slack


@pytest.mark.parametrize("name", LOCATED)
def test_a_moved_optimum_is_where_stated_and_still_the_best(name):
    for fraction in (0, 0.83):
        problem = build(name, 2, optimum_at=fraction)
        sign, place = (
            -1 if problem.maximize else 1,
            problem.lower + fraction * (problem.upper - problem.lower),
        )
        # HappyCat and HGBat have a cusp, which makes much of the shift's rounding.
        slack = 1e-3 if name.startswith(("cec2017", "cec2022")) else 1e-7
        assert problem(place) == pytest.approx(problem.optimum, rel=0, abs=slack)
        assert np.min(sign * (problem(sample(problem, 500)) - problem.optimum)) >= -1e-10


def test_titles_are_distinct_and_short():
    titles = [get_family(name).title for name in NAMES]
    assert len(set(titles)) == len(titles)
    assert max(map(len, titles)) <= 28


@pytest.mark.parametrize("dimension", [None, 0, -1, 2.5, True, "3", 10**9])
def test_a_bad_dimension_is_refused(dimension):
    with pytest.raises(InputError, match="sphere: the dimension must be a whole number"):
        get_problem("sphere", dimension)


def test_a_fixed_dimension_and_the_size_of_points_are_enforced():
    with pytest.raises(InputError, match="branin: the dimension is always 2, not 3"):
        get_problem("branin", 3)
    with pytest.raises(InputError, match=r"shaped \(\.\.\., 2\), not \(2, 3\)"):
        get_problem("branin")(np.zeros((2, 3)))
