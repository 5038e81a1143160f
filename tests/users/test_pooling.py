"""The seeds of a user's algorithm, pooled: the same runs as alone, or one at a time with the reason."""

import decimal
import random
import threading
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from scipy import optimize, stats

import qiealab
from projects import write
from qiealab.usercode.pooling import seeds as pooling
from qiealab.usercode.references import load_function
from support import assert_same_runs, spied

SEEDS = [7, 3, 11, 0, 5]
SPHERE = qiealab.get_problem("sphere", 3, bounds=(-1, 2))


def compared(optimizer, problem=SPHERE, budget=60, again=None, **settings):
    """The most runs in one call of the function, and the warnings. The runs must be as they are unpooled."""
    companies = []

    def counting(function):
        return function and (lambda x: companies.append(len(x)) or function(x))

    functions = {name: counting(getattr(problem, name)) for name in ("function", "with_constraints")}
    watched = replace(problem, **functions)
    settings |= {"record": ["best_value", "mean_value"], "samples": 20}
    with warnings.catch_warnings(record=True, action="always") as said:
        together = qiealab.run(optimizer, watched, SEEDS, budget, **settings)
    alone = qiealab.run(again or optimizer, problem, SEEDS, budget, pool_seeds=False, **settings)
    assert_same_runs(together, alone)
    assert [run.message for run in together] == [run.message for run in alone]
    return max(companies), [str(each.message) for each in said]


def climb(objective, bounds, max_evaluations, rng, sizes=(0,), calls=10**9):
    """Each call has one of the sizes, where 0 is a bare point."""
    x, value = rng.uniform(*bounds.T), np.inf
    for _ in range(rng.integers(calls // 2, calls)):
        size = rng.choice(sizes)
        trials = np.clip(x + 0.3 * rng.standard_normal((max(size, 1), len(x))), *bounds.T)
        values = objective(trials) if size else np.array([objective(trials[0].tolist())])
        if values.min() < value:
            x, value = trials[values.argmin()].copy(), values.min()
        values[:] = trials[:] = np.nan  # both are the run's own


@pytest.mark.parametrize("sizes", [[0], [7], [0, 1, 2, 9]])
@pytest.mark.parametrize(
    ("calls", "settings"),
    [
        (10**9, {}),
        (12, {}),
        (10**9, {"stop_at_error": 0.3}),
        (12, {"stop_at_error": 0.5, "generations": 8}),
    ],
)
def test_pooled_runs_have_the_bits_of_runs_alone_however_they_end(sizes, calls, settings):
    company, said = compared(climb, options={"sizes": sizes, "calls": calls}, **settings)
    assert company > 1 and not said


@pytest.mark.parametrize(
    "problem",
    [
        qiealab.get_problem("cec2017_f21", 10),
        qiealab.get_problem("quartic_noise", 4),
        qiealab.get_problem("rastrigin", 4, shift="scattered"),
    ],
)
def test_each_run_keeps_its_noise_and_its_shift(problem):
    assert compared(climb, problem, 30) == (5, [])


@pytest.mark.parametrize(
    ("name", "handling"),
    [("pressure_vessel", "rules"), ("cec2006_g11", "epsilon"), ("cec2006_g11", "penalty")],
)
def test_each_run_has_its_own_handling_of_constraints(name, handling):
    options = {"sizes": [0, 3, 9], "constraint_handling": handling}
    company, said = compared(climb, qiealab.get_problem(name), 90, options=options)
    assert company > 1 and not said


def test_each_run_gets_its_own_repaired_strings():
    def flips(objective, bounds, max_evaluations, rng):
        strings = rng.integers(2, size=(3, len(bounds)))
        while objective.binary:
            objective(strings if rng.random() < 0.7 else strings[0])
            strings = objective.repaired ^ (rng.random(strings.shape) < 0.2)

    company, said = compared(flips, qiealab.get_problem("knapsack", 20))
    assert company > 1 and not said


@pytest.mark.parametrize("method", ["Nelder-Mead", "L-BFGS-B"])
def test_scipys_optimisers_are_pooled(method):
    def restarts(objective, bounds, max_evaluations, rng):
        while True:
            optimize.minimize(objective, rng.uniform(*bounds.T), method=method, bounds=bounds)

    assert compared(restarts) == (5, [])


def test_many_seeds_go_in_several_pools_and_the_switch_in_none(monkeypatch):
    problem, batches = spied(SPHERE)
    alone = qiealab.run(climb, problem, range(12), 5, pool_seeds=False)
    assert {len(x) for x, _ in batches} == {1}
    monkeypatch.setattr(pooling, "_LARGEST_POOL", 4)
    assert_same_runs(qiealab.run(climb, problem, range(12), 5), alone)
    assert {len(x) for x, _ in batches} == {1, 4, 5}
    with pytest.raises(qiealab.InputError, match="pool_seeds must be True or False"):
        qiealab.run(climb, problem, range(12), 5, pool_seeds="no")


WALK = """
from collections import deque
import contextlib, functools, itertools, os, random, threading, types, warnings
import numpy as np
from numpy.random import rand
{top}
def walk(objective, bounds, max_evaluations, rng{parameter}):
    {start}
    while True:
        u = rng.random()
        {before}
        objective([u, 0, 0])
        objective([{read}, 0.1, 0])
"""


def walk_in(file, top="", parameter="", start="pass", before="pass", read="u"):
    write(file, WALK.format(top=top, parameter=parameter, start=start, before=before, read=read))
    return load_function(f"{file}:walk")


def kept_in(place, top, **more):
    return {"top": top, "before": f"{place} = u", "read": place, **more}


CLOSURE = """
def make():
    last = 0
    def swap(u):
        nonlocal last
        before, last = last, u
        return before
    return swap
swap = make()
"""
TRAPS = {
    "generator of np.random": {"read": "np.random.normal() % 1"},
    "np.random, itself": {"read": "rand()"},
    "of the module random": {"read": "random.random()"},
    "'latest'": kept_in("latest", "", start="global latest"),
    "'STATE'": kept_in("STATE['u']", "STATE = {}"),
    "'ARRAY'": kept_in("ARRAY[1]", "ARRAY = np.zeros(2)"),
    "'Model.u'": kept_in("Model.u", "class Model: pass"),
    "'model.u'": kept_in("model.u", "model = types.SimpleNamespace()"),
    "'slotted'": kept_in("slotted.u", "class Slotted: __slots__ = ['u']\nslotted = Slotted()"),
    "'walk.u'": kept_in("walk.u", ""),
    "'memory'": kept_in("memory[0]", "", parameter=", memory=[0]"),
    "'local.u'": kept_in("local.u", "local = threading.local()"),
    "'helper.u'": kept_in("helper.u", "import helper"),
    "helper.late": kept_in("helper.late", "", start="import helper"),
    "'last'": {"top": CLOSURE, "read": "swap(u)"},
    "'RNG'": {"top": "RNG = np.random.default_rng(1)", "read": "RNG.random()"},
    "'ticks'": {"top": "ticks = itertools.count(1)", "read": "1 / next(ticks)"},
    "'recent'": {"top": "recent = deque([0], 2)", "before": "recent.append(u)", "read": "recent[0]"},
    "'noted'": {"top": "@functools.cache\ndef noted(key): return [key]", "before": "noted(u)"},
    "'box'": kept_in("box()[0]", "@functools.lru_cache(4)\ndef box(): return [0]"),
    "'LOCK'": {"top": "LOCK = threading.Lock()", "before": "with LOCK: objective([0, 0, u])"},
    "writes to files": {"before": "with open('log.txt', 'a') as file: file.write('.')"},
    "redirects": {"before": "with contextlib.redirect_stdout(None): objective([0, 0, u])"},
    "filters of warnings": {"before": "with warnings.catch_warnings(): objective([0, 0, u])"},
    "objective.closed": {"before": "objective.closed"},
    # State within an installed package is not watched.
    "did not repeat its run": kept_in("types.parked", ""),
}  # fmt: skip


@pytest.mark.parametrize("reason", TRAPS)
def test_shared_state_is_named_and_the_runs_go_one_at_a_time(reason, monkeypatch):
    monkeypatch.setattr("types.parked", 0, raising=False)
    write("helper.py", "")
    # Two copies, since some of these carry their state from run to run.
    one, other = (walk_in(file, **TRAPS[reason]) for file in ("one.py", "other.py"))
    _, (said,) = compared(one, budget=20, again=other)
    assert said.startswith("walk runs one seed at a time") and reason in said and "\n" not in said


HARMLESS = {
    "constants": {"top": "TABLE = {'a': np.ones(10**6 + 5), 'b': [[1.0]] * 9999}", "read": "TABLE['a'][0]"},
    "a cache that stays": {
        "top": "@functools.lru_cache(4)\ndef half(n): return np.full(n, 0.5)",
        "read": "half(1)[0] * half(1 + int(2 * u))[0]",
    },
    "set once": {"start": "global size; size = len(bounds)", "read": "u / size"},
    "an import": {"start": "import helper"},
    "its own generator": {"start": "own = random.Random(int(rng.integers(99)))", "read": "own.random()"},
    "a filter": {"start": "warnings.filterwarnings('ignore', 'nothing')"},
}


@pytest.mark.parametrize("case", HARMLESS)
def test_what_runs_only_read_does_not_stop_pooling(case):
    write("helper.py", "")
    company, said = compared(walk_in("one.py", **HARMLESS[case]), budget=20)
    assert company >= 4 and not said


def test_the_state_of_a_callable_object_and_of_an_option_is_seen():
    class Walker:
        def __call__(self, objective, bounds, max_evaluations, rng):
            while True:
                self.x = rng.random(3)
                objective(self.x / 2), objective(self.x)

    def fills(objective, bounds, max_evaluations, rng, buffer):
        while True:
            objective(rng.random(out=buffer) / 2), objective(buffer)

    for optimizer in (Walker(), Walker().__call__, partial(Walker.__call__, Walker())):
        assert ".x', which its runs share" in compared(optimizer)[1][0]
    assert "'buffer'" in compared(fills, options={"buffer": np.zeros(3)})[1][0]


def only_with_seed_0(act):
    """A walk in which one run, which is neither the first nor the last, does this after its 18th call."""
    (marked,) = qiealab.run(lambda objective, bounds, budget, rng: objective(rng.random(3)), SPHERE, 0, 1)
    mark = marked.x[0]

    def walk(objective, bounds, max_evaluations, rng):
        is_marked = rng.random() == mark
        for call in range(max_evaluations + 1):
            if is_marked and call == 18:
                act(objective)
            objective(rng.random(3))

    return walk


def on_a_thread(objective):
    with ThreadPoolExecutor(1) as pool:
        pool.submit(objective, [0, 0, 0]).result()


@pytest.mark.parametrize(
    ("act", "reason"),
    [
        (lambda objective: objective([stats.cauchy.rvs() % 1e-3, 0, 0]), "np.random"),  # as mealpy's SHADE
        (lambda objective: objective([random.random() / 99, 0, 0]), "module random"),
        (on_a_thread, "threads"),
        (lambda objective: hasattr(objective, "values") and objective([0, 0, 0]), "objective.values"),
    ],
)
def test_a_trap_that_only_one_seed_meets_and_late(act, reason):
    states = random.getstate(), np.random.get_state()  # noqa: NPY002
    company, (said,) = compared(only_with_seed_0(act), budget=19)
    assert company == 5 and reason in said
    np.testing.assert_equal((random.getstate(), np.random.get_state()), states)  # noqa: NPY002


@pytest.mark.parametrize(("name", "is_pooled"), [("SHADE.OriginalSHADE", False), ("GWO.OriginalGWO", True)])
def test_mealpy(name, is_pooled):
    mealpy = pytest.importorskip("mealpy")
    module, _, kind = name.partition(".")

    def solve(objective, bounds, max_evaluations, rng):
        problem = {"obj_func": objective, "bounds": mealpy.FloatVar(*bounds.T), "log_to": None}
        model = getattr(getattr(mealpy, module), kind)(epoch=50, pop_size=10)
        model.solve(problem, seed=int(rng.integers(2**31)))

    company, said = compared(solve)
    assert (company > 1, "np.random" in "".join(said)) == (is_pooled, not is_pooled)


def test_threads_locks_and_compiled_callers_are_never_pooled():
    def threaded(objective, bounds, max_evaluations, rng):
        objective(rng.random(3)), on_a_thread(objective)

    def polishes(objective, bounds, max_evaluations, rng):
        for _ in range(40):
            objective(rng.random(3))
        optimize.direct(objective, optimize.Bounds(*bounds.T), maxfun=3, maxiter=1)

    def locks(objective, bounds, max_evaluations, rng):
        optimize.minimize(objective, rng.random(3), method="COBYQA", bounds=bounds, options={"maxfev": 2})

    reasons = {threaded: "threads of its own", polishes: "compiled code (_direct)", locks: "'COBYQA_LOCK'"}
    for optimizer, reason in reasons.items():
        company, (said,) = compared(optimizer, budget=43)
        assert company == 1 and reason in said


def test_each_run_has_its_own_context():
    def careful(objective, bounds, max_evaluations, rng):
        assert np.geterr()["divide"] == "warn" and decimal.getcontext().prec == 28
        mode, digits = rng.choice(["raise", "ignore"]), int(rng.integers(3, 20))
        with np.errstate(all=mode), decimal.localcontext(prec=digits):
            while True:
                objective(rng.random(3))
                assert np.geterr()["divide"] == mode and decimal.getcontext().prec == digits

    overflowing = replace(SPHERE, function=lambda x: np.exp(400 * x.sum(-1)))
    assert compared(careful, overflowing) == (5, [])


def test_every_run_tidies_up_even_if_it_wraps_or_swallows_the_end(capsys):
    def stubborn(objective, bounds, max_evaluations, rng):
        try:
            climb(objective, bounds, max_evaluations, rng)
        except BaseException as error:
            with suppress(BaseException):
                objective([0, 0, 0])
            raise RuntimeError("the objective failed") from error
        finally:
            print("tidied")

    assert compared(stubborn, stop_at_error=0.3) == (5, [])
    assert capsys.readouterr().out.count("tidied") == 2 * len(SEEDS) + 1


def test_a_run_that_never_gives_up_cannot_hold_up_the_rest():
    def swallows(objective):
        while True:
            with suppress(BaseException):
                objective([0, 0, 0])

    assert compared(only_with_seed_0(swallows)) == (5, [])
    company, (said,) = compared(lambda objective, *_: swallows(objective))
    assert company == 1 and "goes on after its run has ended" in said


@pytest.mark.parametrize(
    ("point", "message"),
    [([0, 3, 0], "outside the bounds"), ([[0, 0, 0], [0]], "real numbers"), (np.zeros((1, 1, 3)), "shaped")],
)
def test_a_bad_point_in_a_pool_fails_as_it_does_alone(point, message):
    def cheats(objective):
        with suppress(BaseException):
            objective(point)

    with pytest.raises(qiealab.InputError, match=message):
        qiealab.run(only_with_seed_0(cheats), SPHERE, SEEDS, 30)


def test_a_users_objective_sees_one_run_after_another_with_its_own_draws():
    calls = []

    def cost(x, rng):
        calls.append(threading.current_thread())
        np.random.seed(0)  # noqa: NPY002
        return x[0] + rng.random() + len(calls)

    problem = qiealab.problem_from(cost, [(0, 1)] * 2)
    runs = qiealab.run(climb, problem, SEEDS, 20)
    assert calls == [threading.main_thread()] * 100
    assert [(run.fun - 1) // 20 for run in runs] == [0, 1, 2, 3, 4]


def test_an_algorithm_whose_own_work_outweighs_its_calls_is_not_run_twice(monkeypatch):
    monkeypatch.setattr(pooling, "_LONG_RUN", 0)
    monkeypatch.setattr(pooling, "is_worth_pooling", lambda own, shared: own < 0.01)
    assert compared(lambda objective, *_: (time.sleep(0.01), objective([0, 0, 0]))) == (1, [])
