"""Users' objectives and random numbers: each run has its own, and the algorithm keeps its."""

import random
import warnings

import numpy as np
import pytest

import qiealab
from projects import write
from qiealab import problem_from
from qiealab.usercode.references import load_function
from support import assert_same_runs

# ruff: noqa: NPY002 (the global generator is what is tested)
BOX = [(-5, 5)] * 5  # an odd number of normal draws leaves a spare one


def climb(objective, bounds, max_evaluations, rng):
    x = np.random.uniform(*bounds.T)
    value = objective(x)
    while True:
        trial = np.clip(x + 0.4 * random.random() * np.random.randn(len(x)), *bounds.T)
        trial_value = objective(trial)
        if trial_value < value:
            x, value = trial, trial_value


def sphere(x):
    return np.sum(x**2)


@pytest.mark.parametrize(
    "meddle",
    [
        lambda x: np.random.seed(0),
        lambda x: random.seed(0),
        lambda x: (np.random.randn(3), random.gauss(0, 1)),
        lambda x: sphere(x) < 20 and np.random.seed(1),  # only late in a run
    ],
)
def test_an_objective_cannot_disturb_the_algorithms_global_generators(meddle):
    def meddling(x):
        meddle(x)
        return sphere(x)

    assert_same_runs(*(qiealab.run(climb, problem_from(f, BOX), range(2), 200) for f in (meddling, sphere)))


def test_the_algorithms_stream_is_that_of_an_undisturbed_generator():
    drawn, expected = [], []

    def drawing(objective, bounds, max_evaluations, rng):
        twin = np.random.RandomState()
        twin.set_state(np.random.get_state())
        for size in rng.integers(0, 4, max_evaluations):
            drawn.extend(np.random.randn(size))
            expected.extend(twin.randn(size))
            objective(np.zeros(5))

    qiealab.minimize(lambda x: np.random.randn(), BOX, method=drawing, max_evaluations=60, seed=0)
    assert len(drawn) > 60 and drawn == expected


def test_the_callers_generators_are_as_they_were():
    def next_draws(work):
        np.random.seed(5), random.seed(5), np.random.randn()
        work()
        return np.random.randn(2).tolist(), random.random()

    def seeding(x):
        np.random.seed(0), random.seed(0)
        return np.random.randn()

    assert next_draws(lambda: qiealab.minimize(seeding, BOX, method="de", max_evaluations=99)) == next_draws(
        int
    )


@pytest.mark.parametrize("algorithm", ["de", "srqea", climb])
@pytest.mark.parametrize(
    "noisy",
    [
        lambda x, rng: sphere(x) + rng.normal(),
        lambda x, rng=None: sphere(x) + rng.normal(),
        lambda x: sphere(x) + np.random.randn() + random.random(),
    ],
)
def test_noise_depends_on_the_runs_seed_alone(noisy, algorithm):
    problem = problem_from(noisy, BOX)
    together = qiealab.run(algorithm, problem, [3, 4], 150)
    assert_same_runs(together, [qiealab.run(algorithm, problem, seed, 150)[0] for seed in (3, 4)])
    assert len({run.fun - sphere(run.x) for run in together} - {0}) == 2


def test_an_objectives_rng_is_not_the_algorithms():
    drawn = {}

    def once(objective, bounds, max_evaluations, rng):
        drawn.update(algorithm=rng.random(), objective=objective(np.zeros(5)))

    qiealab.minimize(lambda x, scale, rng: scale * rng.random(), BOX, (1,), once, seed=0)
    assert drawn["algorithm"] != drawn["objective"]


@pytest.mark.parametrize(("function", "args"), [(lambda x, rng: rng, (7,)), (lambda x, rng=7: rng, ())])
def test_an_rng_that_has_a_value_keeps_it(function, args):
    assert qiealab.minimize(function, BOX, args, "de", max_evaluations=5).fun == 7


def test_a_file_is_imported_under_the_seed_0():
    write("split.py", "import random, numpy\nDRAWN = random.random(), numpy.random.rand()\nf = lambda: DRAWN")
    assert load_function("split.py:f")() == (random.Random(0).random(), np.random.RandomState(0).rand())


class Penalty:
    def __init__(self):
        self.weight = 1.0

    def __call__(self, x):
        self.weight *= 1.01
        return self.weight * sphere(x)


def test_run_warns_if_its_seeds_share_a_counter():
    calls, log = 0, []

    def counting(x):
        nonlocal calls
        calls += 1
        return sphere(x) + calls

    for function, name in ((counting, "calls"), (Penalty(), "weight")):
        with pytest.warns(UserWarning, match=f"changed '{name}', which all these runs share"):
            qiealab.run("de", problem_from(function, BOX), range(2), 20)
    assert calls == 40
    with warnings.catch_warnings(action="error"):
        qiealab.run("de", problem_from(counting, BOX), 0, 20)
        qiealab.run("de", problem_from(lambda x: log.append(x[0]) or sphere(x), BOX), range(2), 20)
