"""What both forms of CMA-ES do about scaling and restarts, and that pycma leaves no traces."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

import qiealab
from support import assert_same_runs, spied

both = pytest.mark.parametrize("name", ["cmaes", "ipop_cmaes"])


@both
def test_solves_a_coupled_problem_in_a_lopsided_box(name):
    problem = qiealab.get_problem("schwefel_1_2", 4, bounds=[(-1, 3), (-500, 20), (-2, 90), (-0.1, 0.1)])
    assert qiealab.run(name, problem, [1], 4000, stop_at_error=1e-8)[0].error <= 1e-8


@both
def test_finds_an_optimum_in_a_corner(name):
    problem = qiealab.get_problem("sphere", 3, bounds=(1, 5))
    assert qiealab.run(name, problem, [1], 1200)[0].fun == pytest.approx(3, abs=1e-4)


@both
def test_each_restart_doubles_the_population(name):
    flat = replace(qiealab.get_problem("sphere", 2), function=lambda x: np.ones(x.shape[:-1]))
    problem, batches = spied(flat)
    (result,) = qiealab.run(name, problem, [1], 400)
    assert list(dict.fromkeys(points.shape[1] for points, _ in batches[:-1])) == [6, 12, 24, 48]
    assert (result.notes["restarts"], result.nfev) == (3, 400)


@pytest.mark.parametrize(("dimension", "population"), [(300, 20), (3, 4)])
def test_pycmas_special_cases_draw_from_the_run_alone(dimension, population):
    problem, before = qiealab.get_problem("sphere", dimension), np.random.get_state()  # noqa: NPY002
    assert_same_runs(*(qiealab.run("cmaes", problem, [1], 160, {"population": population}) for _ in range(2)))
    np.testing.assert_equal(np.random.get_state(), before)  # noqa: NPY002


def test_a_job_loads_no_plotting_prints_nothing_and_writes_nothing(tmp_path):
    script = """
import sys
import qiealab
from qiealab.algorithms.baselines.cmaes import ALGORITHMS, CmaesOptions
from qiealab.engine.execute import execute
from qiealab.engine.settings import RunSettings

execute(ALGORITHMS["cmaes"], CmaesOptions(), qiealab.get_problem("sphere", 1), [1], RunSettings(1500))
assert not {"matplotlib", "scipy"} & set(sys.modules)
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr, list(tmp_path.iterdir())) == (0, "", "", [])


@both
def test_the_step_cannot_run_away_on_the_folded_box(name):
    # Without a limit pycma's step passes the box's width, and it is still at 47,010 after 10,000.
    sphere = qiealab.get_problem("sphere", 30)
    assert qiealab.run(name, sphere, [1], 3000, {"first_step": 0.3})[0].fun < 100


@both
def test_small_values_are_minimised_as_well_as_large_ones(name):
    problem = qiealab.get_problem("rosenbrock", 4)
    result = qiealab.minimize(
        lambda x: 1e-12 * problem(x),
        [(-5, 5)] * 4,
        method=name,
        max_evaluations=8000,
        seed=1,
        vectorized=True,
    )
    assert result.fun < 1e-12 * 1e-10


@both
@pytest.mark.parametrize("scale", [1e-20, 1, 1e20])
def test_it_restarts_from_a_local_minimum_at_any_scale(name, scale):
    problem = qiealab.get_problem("rastrigin", 2)
    lifted = replace(problem, function=lambda x: scale * (problem.function(x) + 1))
    assert qiealab.run(name, lifted, [1], 1500)[0].notes["restarts"] >= 1
