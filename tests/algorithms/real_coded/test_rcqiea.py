"""RCQIEA and SRQEA against the paper's example, and against a literal one-run version."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

import qiealab
from qiealab.algorithms.real_coded import rcqiea
from qiealab.algorithms.real_coded.rcqiea import RcqieaOptions, SrqeaOptions, diversity, reflected
from qiealab.engine.execute import block_size
from qiealab.engine.streams import Streams
from support import points_of, spied


def literal_points(problem, seed, budget, magnitude, fine=6, coarse=2, final_scale=1, power=1):
    """Every point that one run evaluates, by scalar loops, with angles that are never wrapped."""
    size, dimension, random = 5, problem.dimension, Streams([seed])
    width = problem.upper - problem.lower
    points = problem.lower + width * random.uniform(size, dimension)[0]
    angles = math.pi / 2 * random.uniform(size, dimension)[0]
    seen, draws, quarter = list(points.copy()), [], 1
    while len(seen) < budget:
        spent = len(seen)
        if not draws:
            ahead = rcqiea._DRAWN_AHEAD // size
            draws = list(
                zip(random.integers(dimension, ahead, size)[0], random.normal(ahead, size)[0], strict=True)
            )
        variables, normals = draws.pop(0)
        if spent >= min(quarter * budget / 4, budget - size):
            quarter += 1
            offsets, coins = random.integers(size - 1, size)[0], random.uniform(size, dimension)[0]
            old_points, old_angles = points.copy(), angles.copy()
            for i in range(size):
                donors = [(i + 1 + offsets[i]) % size if coin < 0.5 else i for coin in coins[i]]
                seen.append(old_points[donors, range(dimension)])
                if problem(seen[-1]) < problem(points[i]):
                    points[i], angles[i] = seen[-1], old_angles[donors, range(dimension)]
            continue
        for i, (j, normal) in enumerate(zip(variables, normals, strict=True)):
            alpha, beta = math.cos(angles[i, j]), math.sin(angles[i, j])
            if (spent // size - 1) % (fine + coarse) < fine:
                sigma = abs(alpha) ** power * final_scale ** (spent / budget)
            else:
                sigma = abs(beta) ** power / 5
            trial = points[i].copy()
            trial[j] += width[j] * sigma * normal
            while not problem.lower[j] <= trial[j] <= problem.upper[j]:
                trial[j] = 2 * np.clip(trial[j], problem.lower[j], problem.upper[j]) - trial[j]
            seen.append(trial)
            if problem(trial) < problem(points[i]):
                points[i] = trial.copy()
            else:
                angles[i, j] += np.sign(alpha * beta) * magnitude(abs(alpha), abs(beta))
    return np.array(seen)


@pytest.mark.parametrize(
    ("name", "options", "literal", "dimension", "budget"),
    [
        ("srqea", {}, {"magnitude": lambda a, b: math.pi / 250}, 3, 3000),
        (
            "srqea",
            {"step": 0.07, "fine_trials": 2, "coarse_trials": 3, "final_scale": 0.01, "power": 2},
            {
                "magnitude": lambda a, b: 0.07 * math.pi,
                "fine": 2,
                "coarse": 3,
                "final_scale": 0.01,
                "power": 2,
            },
            3,
            1010,
        ),
        (
            "rcqiea",
            {"gate": "original"},
            {"magnitude": lambda a, b: 0.4 * math.pi * math.exp(-b / (a + 0.05))},
            4,
            600,
        ),
    ],
)
def test_matches_the_literal_algorithm(name, options, literal, dimension, budget):
    problem = qiealab.get_problem("rastrigin", dimension, bounds=[(-1 - i, 3 + i) for i in range(dimension)])
    watched, batches = spied(problem)
    qiealab.run(name, watched, [4], budget, options | {"reading": "literal"})
    np.testing.assert_allclose(points_of(batches), literal_points(problem, 4, budget, **literal), atol=1e-9)


def fitted_points(problem, seed, generations, magnitude):
    """The fitted reading on amplitudes and a rotation matrix, up to the first crossover."""
    size, dimension, random = 5, problem.dimension, Streams([seed])
    width = problem.upper - problem.lower
    points = problem.lower + width * random.uniform(size, dimension)[0]
    start = math.pi / 2 * random.uniform(size, dimension)[0]
    alphas, betas, seen = np.sin(start), np.cos(start), list(points.copy())
    for generation, j in itertools.product(range(1, generations + 1), range(dimension)):
        for number, normals in enumerate(random.normal(6, size)[0]):
            for i in range(size):
                alpha, beta, trial = alphas[i, j], betas[i, j], points[i].copy()
                trial[j] += width[j] * (abs(alpha) if number < 3 else abs(beta) / 5) * normals[i]
                while not problem.lower[j] <= trial[j] <= problem.upper[j]:
                    trial[j] = 2 * np.clip(trial[j], problem.lower[j], problem.upper[j]) - trial[j]
                seen.append(trial)
                if problem(trial) <= problem(points[i]):
                    points[i] = trial
                else:
                    turn = np.sign(alpha * beta) * magnitude(abs(alpha), abs(beta))
                    alphas[i, j] = alpha * math.cos(turn) - beta * math.sin(turn)
                    betas[i, j] = alpha * math.sin(turn) + beta * math.cos(turn)
        alphas[:, j] /= generation // 5 + 1
        betas[:, j] = np.sign(betas[:, j]) * np.sqrt(1 - alphas[:, j] ** 2)
    return np.array(seen)


@pytest.mark.parametrize("function", ["rastrigin", "step"])
@pytest.mark.parametrize(
    ("name", "options", "magnitude", "generations"),
    [
        ("srqea", {}, lambda a, b: math.pi / 250, 16),
        ("rcqiea", {"gate": "original"}, lambda a, b: 0.4 * math.pi * math.exp(-b / (a + 0.05)), 5),
    ],
)
def test_the_fitted_reading_matches_its_listing(function, name, options, magnitude, generations):
    problem = qiealab.get_problem(function, 3, bounds=[(-1 - i, 3 + i) for i in range(3)])
    watched, batches = spied(problem)
    qiealab.run(name, watched, [4], 8000, options)
    expected = fitted_points(problem, 4, generations, magnitude)
    np.testing.assert_allclose(points_of(batches)[: len(expected)], expected, atol=1e-7)


def test_only_the_fitted_reading_keeps_a_tie():
    flat = replace(qiealab.get_problem("sphere", 4), function=lambda x: np.zeros(x.shape[:-1]))
    changed = {}
    for reading in ("fitted", "literal"):
        problem, batches = spied(flat)
        qiealab.run("rcqiea", problem, [1], 2000, {"reading": reading})
        changed[reading] = (batches[50][0] != batches[0][0]).sum(-1).max()
    assert changed == {"fitted": 4, "literal": 1}


def test_line_14_takes_srqea_to_zero_at_the_pace_of_an_independent_program():
    # A C prototype needs 1.55, 2.58, 3.85 and 5.45 (× 10⁴) evaluations for these errors, over 30 runs.
    problem = qiealab.get_problem("sphere", 30, form="shifted")
    runs = qiealab.run("srqea", problem, range(10), 300_000, stop_at_error=1e-8)
    means = [np.mean([run.hits[error] for run in runs]) for error in (1e-2, 1e-4, 1e-6, 1e-8)]
    np.testing.assert_allclose(means, [15_500, 25_800, 38_500, 54_500], rtol=0.1)


def test_the_printed_gate_gives_the_papers_example():
    # This gate is chaotic, so that no second implementation can follow it for a whole run.
    angles = np.array([1, -1]) * math.acos(0.01)
    np.testing.assert_allclose(RcqieaOptions().rotation(angles), [2.17e7, -2.17e7], atol=0.005e7)


def test_reflection_bounces_as_often_as_needed_and_keeps_inner_values_exact():
    values = np.array([1e-300, -1, 3, 3.5, -1.25, 8, -14])
    np.testing.assert_array_equal(reflected(values, -1.0, 3.0, 8.0), [1e-300, -1, 3, 2.5, -0.75, 0, 2])


def test_diversity_is_the_variance_of_the_probabilities():
    assert diversity(np.array([[[0, 0.3], [np.pi / 2, -0.3]]])) == pytest.approx([0.25 / 2])


def test_measures_show_steady_and_wild_rotation():
    problem = qiealab.get_problem("griewank", 5)
    steady, wild = (
        qiealab.run(
            name,
            problem,
            [1],
            None,
            {"reading": "literal"},
            generations=150,
            record=["rotation", "diversity"],
        )[0].measures
        for name in ("srqea", "rcqiea")
    )
    np.testing.assert_allclose(np.abs(steady["rotation"][1:]), np.pi / 250)
    assert np.abs(wild["rotation"]).max() > 1e4
    assert steady["diversity"][-1] < steady["diversity"][0] / 100
    assert wild["diversity"][-1] > 0.03


def test_the_papers_51_runs_go_side_by_side_in_100_dimensions():
    assert block_size(rcqiea.ALGORITHMS["srqea"], SrqeaOptions(), qiealab.get_problem("sphere", 100)) >= 51


def test_a_generation_needs_a_trial():
    with pytest.raises(qiealab.InputError, match="'fine_trials' and 'coarse_trials'"):
        qiealab.run("srqea", qiealab.get_problem("sphere", 2), options={"fine_trials": 0, "coarse_trials": 0})
