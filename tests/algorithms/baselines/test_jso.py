"""jSO against a literal loop, and against its authors' runs."""

import numpy as np
import pytest
from scipy import stats

import qiealab
from qiealab.algorithms.baselines.differential.jso import AveragingMemory, JsoOptions, first_population
from qiealab.algorithms.baselines.differential.operators import crossover_mask
from qiealab.engine.streams import Streams
from support import chosen, points_of, spied


def lehmer(values, gains):
    return np.dot(gains, np.square(values)) / np.dot(gains, values)


def literal_points(problem, seed, first, budget):
    """One member at a time. Only the order of the random draws is taken from the real thing."""
    random, lower, upper = Streams([seed]), problem.lower, problem.upper
    members = list(lower + (upper - lower) * random.uniform(first, problem.dimension)[0])
    seen, archive, memory, turn = list(members), [], [[0.3, 0.8] for _ in range(5)], 0
    elite = int(0.25 * first + 0.5)
    while len(seen) < budget:
        size, t = len(members), len(seen) / budget
        (cells,), (for_f,), (for_cr,) = random.uniform(size), random.uniform(size), random.normal(size)
        for_p, for_a, for_b = (random.uniform(size)[0] for _ in range(3))
        best = sorted(range(size), key=lambda i: problem(members[i]))[:elite]
        scales, rates, mutants = [], [], []
        for i, x in enumerate(members):
            centre_f, centre_cr = chosen([*memory[:4], (0.9, 0.9)], cells[i])
            rate = 0 if centre_cr < 0 else min(max(centre_cr + 0.1 * for_cr[i], 0), 1)
            rate = max([rate, *(floor for end, floor in [(0.25, 0.7), (0.5, 0.6)] if t < end)])
            positive = stats.cauchy.sf(0, centre_f, 0.1)
            scale = min(stats.cauchy.isf(for_f[i] * positive, centre_f, 0.1), 0.7 if t < 0.6 else 1)
            pull = scale * next(weight for end, weight in [(0.2, 0.7), (0.4, 0.8), (1, 1.2)] if t < end)
            p = chosen([k for k in best if k != i or t >= 0.5], for_p[i])
            a = chosen([k for k in range(size) if k != i], for_a[i])
            b = chosen([y for k, y in enumerate(members + archive) if k not in (i, a)], for_b[i])
            mutants.append(x + pull * (members[p] - x) + scale * (members[a] - b))
            scales.append(scale)
            rates.append(rate)
        (taken,) = crossover_mask(random, size, problem.dimension, np.array([rates]))
        (for_archive,), successes = random.uniform(size), []
        for i, x in enumerate(members):
            trial = np.where(taken[i], mutants[i], x)
            trial = np.select([trial < lower, trial > upper], [(lower + x) / 2, (upper + x) / 2], trial)
            seen.append(trial)
            gain = problem(x) - problem(trial)
            if gain >= 0:
                members[i] = trial
            if gain > 0:
                successes.append((scales[i], rates[i], gain))
                if len(archive) < size:
                    archive.append(x)
                else:
                    archive[int(for_archive[i] * size)] = x
        if successes:
            good_f, good_cr, gains = np.transpose(successes)
            memory[turn][0] = (memory[turn][0] + lehmer(good_f, gains)) / 2
            memory[turn][1] = (memory[turn][1] + (lehmer(good_cr, gains) if good_cr.any() else -1)) / 2
            turn = (turn + 1) % 5
        t = min(len(seen) / budget, 1)
        wanted = int(first + (4 - first) * t + 0.5)
        if wanted < size:
            members, archive = sorted(members, key=problem)[:wanted], archive[:wanted]
            elite = max(2, int(0.25 * (1 - t / 2) * wanted + 0.5))
    return seen[:budget]


@pytest.mark.parametrize("function", ["rastrigin", "step"])
def test_it_follows_the_literal_loop(function):
    plain = qiealab.get_problem(function, 3, bounds=[(-9, 30), (-20, 5), (-3, 70)])
    problem, batches = spied(plain)
    qiealab.run("jso", problem, [3], 700, {"population": 30})
    np.testing.assert_allclose(points_of(batches), literal_points(plain, 3, 30, 700), atol=1e-8)


def test_the_first_population():
    assert [first_population(JsoOptions(), dimension) for dimension in (1, 10, 30)] == [4, 182, 466]


def test_successes_with_a_rate_of_zero_silence_a_cell_but_not_for_good():
    memory, one = AveragingMemory(1, 2), np.ones((1, 1))

    def rates_after_a_round(rate):
        with np.errstate(invalid="ignore"):
            memory.learn(one, rate * one, one)
        memory.learn(one, one, one)  # the fixed cell's turn
        return memory.draw(Streams([1]), 2000, progress=0.9)[1]

    assert np.mean(rates_after_a_round(0) == 0) == pytest.approx(0.5, abs=0.03)
    assert memory.rates.tolist() == [[pytest.approx(-0.1), 0.9]]
    assert rates_after_a_round(1).min() > 0


def test_it_does_as_its_authors_program():
    # Their 51 runs on the 10-D CEC-2017 f5 have errors of 1.756 ± 0.76. L-SRTDE's have 0.6.
    results = qiealab.run("jso", qiealab.get_problem("cec2017_f5", 10), range(12), 100_000)
    assert np.mean([result.error for result in results]) == pytest.approx(1.756, abs=3 * 0.76 / 12**0.5)
