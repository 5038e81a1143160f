"""Annealing and tabu search against literal loops, which try one string at a time."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

import qiealab
from qiealab.algorithms.baselines import tabu
from qiealab.engine.streams import Streams
from support import points_of, spied

SEED = 7
PROBLEMS = {
    "ties": lambda: qiealab.get_problem("max_cut", 24, degree=3, weights="signed"),
    "rugged": lambda: qiealab.get_problem("nk_landscape", 24),
    "repaired": lambda: qiealab.get_problem("multi_knapsack", 24),
    "all barred": lambda: qiealab.get_problem("qubo", 4, density=1),
}


def tried_by(algorithm, problem, budget, options):
    watched, batches = spied(problem)
    (result,) = qiealab.run(algorithm, watched, [SEED], budget, options)
    assert result.nfev == budget
    return points_of(batches)


def scored(problem, string, tried, flip=None):
    """A flipped and repaired copy, and its cost."""
    string = string.copy()
    if flip is not None:
        string[flip] = not string[flip]
    if problem.repair:
        problem.repair(string[None, None], [])
    tried.append(string)
    return string, -float(problem(string))


@pytest.mark.parametrize("kind", PROBLEMS)
@pytest.mark.parametrize("options", [{}, {"heat": 0.2}, {"start_temperature": 3, "end_temperature": 0.01}])
def test_annealing_follows_the_literal_loop(kind, options):
    problem, random, tried, budget = PROBLEMS[kind](), Streams([SEED]), [], 600
    bits = itertools.cycle(range(problem.dimension))
    string, cost = scored(problem, random.uniform(problem.dimension)[0] < 0.5, tried)
    start, end = options.get("start_temperature"), options.get("end_temperature")
    if start is None:
        changes = []
        for _ in range(budget // 10):
            before, (string, cost) = cost, scored(problem, string, tried, next(bits))
            changes.append(abs(cost - before))
        start = options.get("heat", 1) * max(changes) / math.log(2)
        end = min(filter(None, changes)) / math.log(100 * problem.dimension)
    temperatures = np.geomspace(start, end, budget - len(tried))
    for temperature, chance in zip(temperatures, random.uniform(budget)[0], strict=False):
        trial, trial_cost = scored(problem, string, tried, next(bits))
        if trial_cost <= cost or 1 - chance <= math.exp((cost - trial_cost) / temperature):
            string, cost = trial, trial_cost
    np.testing.assert_array_equal(tried_by("annealing", problem, budget, options), tried)


def test_at_one_temperature_annealing_samples_boltzmanns_distribution():
    options = {"start_temperature": 1, "end_temperature": 1}
    problem, batches = spied(qiealab.get_problem("onemax", 20))
    qiealab.run("annealing", problem, range(20), 1000, options)
    # A tried string has one bit flipped, which is therefore 1 with the opposite chance.
    chance = 1 / (1 + math.exp(-1))
    assert points_of(batches[200:]).sum(1).mean() == pytest.approx(19 * chance + 1 - chance, abs=0.15)


def test_the_walk_passes_over_rounding_and_failures():
    onemax = qiealab.get_problem("onemax", 20)
    rough = replace(
        onemax, function=lambda x: np.where(x[..., :3].all(-1), np.nan, 3 * x[..., 9] + 1 + 1e-15 * x[..., 5])
    )
    flat = replace(onemax, function=lambda x: 1 + 1e-15 * x[..., 5])
    for problem, change in ((rough, 3), (flat, 0)):
        (result,) = qiealab.run("annealing", problem, [SEED], 400)
        expected = {"start_temperature": change / math.log(2), "end_temperature": change / math.log(2000)}
        assert result.notes == pytest.approx(expected, abs=0)


@pytest.mark.parametrize("options", [{"end_temperature": 2}, {"heat": 2}])
def test_contradictory_temperatures_are_refused(options):
    with pytest.raises(qiealab.InputError, match="start_temperature"):
        qiealab.run("annealing", PROBLEMS["ties"](), [1], 10, options | {"start_temperature": 1})


@pytest.mark.parametrize("kind", PROBLEMS)
@pytest.mark.parametrize(("tenure", "batch_bits"), [(0.05, 2**16), (0.5, 120)])
def test_tabu_follows_the_literal_loop(monkeypatch, kind, tenure, batch_bits):
    monkeypatch.setattr(tabu, "_BATCH_BITS", batch_bits)
    problem, random, tried = PROBLEMS[kind](), Streams([SEED]), []
    size = problem.dimension
    string, record = scored(problem, random.uniform(size)[0] < 0.5, tried)
    moves_barred = np.zeros(size, int)
    for _ in range(40):
        lots = random.uniform(size)[0]
        neighbours = [(*scored(problem, string, tried, bit), lots[bit]) for bit in range(size)]
        moved = [each for each in neighbours if (each[0] != string).any()]
        allowed = [each for each in moved if each[1] < record or not moves_barred[each[0] != string].any()]
        chosen, cost, _ = min(allowed or moved or neighbours, key=lambda each: each[1:])
        moves_barred = np.maximum(moves_barred - 1, 0)
        moves_barred[chosen != string] = int(tenure * size) + 1 + random.integers(10, 1)[0, 0]
        string, record = chosen, min(record, cost)
    np.testing.assert_array_equal(tried_by("tabu", problem, len(tried), {"tenure": tenure}), tried)


@pytest.mark.parametrize("algorithm", ["annealing", "tabu"])
def test_without_keep_repair_the_repair_is_just_part_of_the_function(algorithm):
    problem = PROBLEMS["repaired"]()

    def repaired_profit(x):
        copy = x.copy()
        problem.repair(copy, [])
        return problem(copy)

    plain = replace(problem, function=repaired_profit, repair=None)
    strings = tried_by(algorithm, plain, 300, {})
    problem.repair(strings[None], [])
    np.testing.assert_array_equal(tried_by(algorithm, problem, 300, {"keep_repair": False}), strings)
    assert not np.array_equal(tried_by(algorithm, problem, 300, {}), strings)


@pytest.mark.parametrize("algorithm", ["annealing", "tabu"])
def test_they_solve_a_users_problem_with_a_repair_and_pay_for_each_call(algorithm):
    worth, calls = np.array([3, 9, 1, 7, 2, 8, 4, 6, 5, 0]), []

    def profit(x):
        calls.append(x.sum())
        return worth @ x

    def at_most_three(x, rng):
        x[rng.permutation(np.flatnonzero(x))[3:]] = 0
        return x

    problem = qiealab.problem_from(profit, dimension=10, binary=True, maximize=True, repair=at_most_three)
    calls.clear()
    (result,) = qiealab.run(algorithm, problem, [1], 500)
    assert (result.fun, len(calls), max(calls)) == (24, 500, 3)
