import subprocess
import sys

import numpy as np
import pytest
from scipy.optimize import Bounds, OptimizeResult, rosen

import qiealab
from qiealab import InputError, minimize
from qiealab.algorithms.registry import MODULES

BOX = [(-5, 5), (0, 9), (-2, 4)]
CENTRE = np.array([1.0, 7.0, -1.5])


def bowl(x, centre=CENTRE):
    return np.sum((x - centre) ** 2, axis=-1)


def short(**keywords):
    return minimize(**{"fun": bowl, "bounds": BOX, "method": "de", "max_evaluations": 300} | keywords)


def test_the_default_method_solves_a_curved_valley():
    result = minimize(rosen, [(-5, 5)] * 4, max_evaluations=6000, seed=1)
    assert isinstance(result, OptimizeResult)
    assert (result.success, result.nfev) == (True, 6000)
    assert result.fun == rosen(result.x) < 1e-8


def test_the_default_budget_grows_with_the_dimension():
    assert short(max_evaluations=None, vectorized=True, seed=1).nfev == 30_000


@pytest.mark.parametrize("bounds", [Bounds(*np.transpose(BOX)), np.array(BOX), tuple(BOX), iter(BOX)])
def test_every_form_of_bounds_gives_the_same_search(bounds):
    np.testing.assert_equal(short(bounds=bounds, seed=1).x, short(seed=1).x)


@pytest.mark.parametrize("args", [(CENTRE / 2,), CENTRE / 2], ids=["tuple", "bare"])
def test_args_reach_the_function(args):
    result = minimize(bowl, BOX, args, max_evaluations=1000, seed=1)
    np.testing.assert_allclose(result.x, CENTRE / 2, atol=1e-3)


@pytest.mark.parametrize("population", [3, 20])
def test_vectorized_passes_rows_and_changes_nothing(population):
    shapes = []

    def batch(x):
        shapes.append(x.shape)
        return bowl(x)

    shared = {"method": "pso", "seed": 2, "options": {"population": population}}
    np.testing.assert_equal(short(fun=batch, vectorized=True, **shared).x, short(**shared).x)
    assert {columns for _, columns in shapes} == {3}
    assert sum(rows for rows, _ in shapes) == 300 > len(shapes)


@pytest.mark.parametrize("population", [3, 20])
def test_a_function_of_columns_is_refused_even_if_the_batch_is_square(population):
    with pytest.raises(InputError, match=r"one point per row, shaped \(N, D\)"):
        short(fun=rosen, vectorized=True, method="pso", options={"population": population})


@pytest.mark.parametrize("keyword", ["seed", "rng"])
@pytest.mark.parametrize(
    "make", [int, np.int32, np.random.default_rng, np.random.RandomState, np.random.SeedSequence]
)
def test_a_seed_decides_the_search(keyword, make):
    first, again, other = (short(**{keyword: make(seed)}).fun for seed in (4, 4, 5))
    assert first == again != other


def test_a_generator_moves_on_and_no_seed_can_be_repeated_afterwards():
    rng = np.random.default_rng(0)
    assert short(rng=rng).fun != short(rng=rng).fun
    one, other = short(), short()
    assert one.seed != other.seed
    assert short(seed=one.seed).fun == one.fun


@pytest.mark.parametrize("method", MODULES)
def test_a_callback_sees_progress_and_can_stop_any_method(method):
    seen, calls = [], []

    def callback(intermediate_result):
        seen.append(intermediate_result)
        if len(seen) == 2:
            raise StopIteration

    def counted(x):
        calls.append(len(x))
        return bowl(x)

    result = minimize(counted, BOX, method=method, callback=callback, seed=1, vectorized=True)
    assert [step.nit for step in seen] == [1, 2]
    assert (result.success, result.nit, result.fun) == (False, 2, seen[-1].fun)
    assert result.nfev == seen[-1].nfev == sum(calls)
    assert result.fun == pytest.approx(bowl(seen[-1].x))
    assert "callback" in result.message


def test_an_old_style_callback_gets_a_copy_of_the_best_point():
    def spoil(xk):
        assert xk.shape == (3,)
        xk[:] = 0

    np.testing.assert_equal(short(callback=spoil, seed=1).x, short(seed=1).x)
    assert short(callback=lambda xk: True, seed=1).nit == 1


def test_errors_of_the_function_and_the_callback_pass_through():
    for keyword in ("fun", "callback"):
        with pytest.raises(ZeroDivisionError):
            short(**{keyword: lambda x: 1 / 0})


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"bounds": (-5, 5)}, "pair per variable"),
        ({"bounds": []}, "pairs"),
        ({"bounds": None}, "pairs"),
        ({"bounds": [(0, 1, 2)]}, "pairs"),
        ({"bounds": [(5, -5)]}, "reversed"),
        ({"bounds": [(0, None)]}, "finite"),
        ({"bounds": Bounds([0, 0], np.inf)}, "finite"),
        ({"bounds": [(0, 1)] * 10_001}, "at most 10,000"),
        ({"method": "srqae"}, "did you mean 'srqea'"),
        ({"options": {"populaton": 9}}, "did you mean 'population'"),
        ({"max_evaluations": 0}, "positive whole number"),
        ({"max_evaluations": np.inf}, "positive whole number"),
        ({"seed": -1}, "seeds must be"),
        ({"seed": 1.5}, "seed must be"),
        ({"seed": 1, "rng": 1}, "not both"),
        ({"fun": "sphere"}, "must be a function"),
        ({"callback": 3}, "must be a function"),
    ],
)
def test_bad_input_is_refused(keywords, message):
    with pytest.raises(InputError, match=message):
        short(**keywords)


def test_problem_from_takes_the_traits_of_a_study_file():
    hill = qiealab.problem_from(
        lambda x: 3 - bowl(x, 0), (-4, 4), 2, maximize=True, optimum=3, location=0, optimum_at=0.75
    )
    (result,) = qiealab.run("cmaes", hill, 1, 800)
    np.testing.assert_allclose(result.x, [2, 2], atol=1e-3)
    assert 0 <= result.error == 3 - result.fun < 1e-6
    with pytest.raises(InputError, match="did you mean 'maximize'"):
        qiealab.problem_from(bowl, BOX, maximise=True)
    with pytest.raises(InputError, match="location must lie within"):
        qiealab.problem_from(bowl, BOX, location=100)
    with pytest.raises(InputError, match="problem_from"):
        qiealab.run("de", bowl)


def test_the_run_path_and_the_help_load_nothing_heavy():
    code = "import sys, qiealab.cli, qiealab.study.runs.worker; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "qiealab.api.minimization" in loaded.split()
    assert not {"pandas", "matplotlib", "scipy", "pydantic", "snakemake"} & set(loaded.split())


@pytest.mark.parametrize("method", ["ipop_cmaes", "cmaes", "de", "classic", "srqea"])
def test_x0_is_evaluated_first_and_never_lost(method):
    seen = []
    result = qiealab.minimize(
        lambda x: seen.append(x) or float(np.any(x != [1, 2])),
        [(-5, 5)] * 2,
        method=method,
        x0=[1, 2],
        max_evaluations=99,
    )
    assert (seen[0].tolist(), result.x.tolist(), result.nfev) == ([1, 2], [1, 2], 99)


def test_x0_steers_the_search_and_must_lie_in_the_box():
    def needle(x):
        return min(np.abs(x - 4).sum(), 1)

    arguments = {"options": {"first_step": 0.01}, "max_evaluations": 1500, "seed": 0}
    assert qiealab.minimize(needle, [(-5, 5)] * 4, x0=[3.9] * 4, **arguments).fun < 1e-4
    with pytest.raises(qiealab.InputError, match=r"x0\[1\] = 6 lies outside"):
        qiealab.minimize(needle, [(-5, 5)] * 2, x0=[0, 6])


@pytest.mark.parametrize("method", ["ipop_cmaes", "cmaes", "de", "rqea", "hsb"])
def test_whole_and_fixed_variables(method):
    seen = []

    def cost(x):
        seen.append(x)
        return np.square(x - [2.4, 0, 0.3]).sum()

    bounds, steps = [(0.5, 3.7), (7, 7), (0, 1)], []
    result = qiealab.minimize(
        cost,
        bounds,
        method=method,
        integrality=[1, 0, 0],
        max_evaluations=2000,
        seed=0,
        callback=steps.append,
    )
    assert {(x[0], x[1]) for x in seen + steps} <= {(1, 7), (2, 7), (3, 7)}
    assert result.x == pytest.approx([2, 7, 0.3], abs=0.02) and result.fun == cost(result.x)


def test_a_list_of_arguments_is_spread_unless_the_function_takes_it_whole():
    for cost in (lambda x, a, b: a + b, lambda x, pair: sum(pair)):
        assert qiealab.minimize(cost, [(0, 1)], args=[1, 2], max_evaluations=5).fun == 3


@pytest.mark.parametrize(
    ("answer", "stops"), [(1, True), ("stop", True), (np.ones(1), True), (0, False), (np.ones(2), False)]
)
def test_scipys_older_callback_and_any_true_answer(answer, stops):
    shares = []
    result = qiealab.minimize(
        np.sum, [(0, 1)] * 2, method="random_search", max_evaluations=200,
        callback=lambda xk, convergence: shares.append(convergence) or answer,
    )  # fmt: skip
    assert (shares, result.success) == ([0.25] if stops else [0.25, 0.5, 0.75, 1], not stops)


def test_a_constrained_problem_is_not_taken_for_a_plain_function():
    with pytest.raises(qiealab.InputError, match="would lose its constraints"):
        qiealab.minimize(qiealab.get_problem("three_bar_truss"), [(0, 1)] * 2)
    assert qiealab.minimize(np.sum, [(0, 1)], constraints=(), max_evaluations=5).nfev == 5
