"""Classic and HSB against a literal loop that replays the strings of the tuned one."""

from dataclasses import replace

import numpy as np
import pytest

import qiealab
from qiealab.algorithms.binary.classic import ClassicOptions, HsbOptions
from qiealab.algorithms.binary.fast_classic import differing
from qiealab.algorithms.binary.fast_classic.dense_qbits import DenseQBits
from support import assert_same_runs, points_of, spied

BITS = 6
VARIANTS = pytest.mark.parametrize(
    ("name", "kind", "own"),
    [
        ("classic", ClassicOptions, {}),
        ("hsb", HsbOptions, {"half_index": "variable"}),
        ("hsb", HsbOptions, {"half_index": "string"}),
    ],
)


def literal_probabilities(batches, options):
    """Yield every Q-bit's probability after each generation. The box makes a point equal to its code."""
    size, half_index = options.population, getattr(options, "half_index", None)
    strings = [(x[0].round().astype(int)[..., None] >> np.arange(BITS)[::-1]) & 1 for x, _ in batches]
    values = [each[0] for _, each in batches]
    attractors = list(zip(values[0], strings[0], strict=True))
    angles = np.full(strings[0].shape, 0.25)
    yield np.sin(np.pi * angles) ** 2
    for generation in range(1, len(batches)):
        for i, (value, string) in enumerate(zip(values[generation], strings[generation], strict=True)):
            assert not np.any(angles[i] == 0.5 * (1 - string)), "observed a bit that had no chance"
            attractor_value, attractor = attractors[i]
            turn = options.step * (2 * attractor - 1)
            if options.rotate == "all":
                turn *= -1 if value < attractor_value else 1
            else:
                turn *= (value > attractor_value) * (string != attractor)
            angles[i] += turn
            if options.edge == "reflect":
                angles[i] = np.minimum(abs(angles[i]), 1 - abs(angles[i]))
            angles[i] = angles[i].clip(0, 0.5)
            for bit in range(1, BITS if half_index == "variable" else 0):
                reach = abs(angles[i, :, bit // 2] - 0.25)
                angles[i, :, bit] = angles[i, :, bit].clip(0.25 - reach, 0.25 + reach)
            whole = angles[i].reshape(-1)
            for j in np.flatnonzero(turn) if half_index == "string" else []:
                reach = abs(whole[j // 2] - 0.25)
                whole[j] = min(0.25 + reach, max(0.25 - reach, whole[j]))
            if value < attractor_value:
                attractors[i] = value, string
        groups = 1 if generation % options.migration_period == 0 else options.groups
        for group in range(groups):
            members = [i for i in range(size) if i * groups // size == group]
            best = min((attractors[i] for i in members), key=lambda attractor: attractor[0])
            for i in members:
                attractors[i] = best
        yield np.sin(np.pi * angles) ** 2


def moving_at(share, monkeypatch):
    """At 0 a run observes every Q-bit to its end, and at 1 it changes to the schedule at the first chance."""
    monkeypatch.setattr(differing, "_FEW_DIFFERING", share)
    monkeypatch.setattr(differing, "_FEW_DIFFERING_WHEN_LIMITED", share)


def noisy_bowl(dimension=2):
    """Noise rules out ties, and now and then wakes a run that has come to rest."""
    problem = qiealab.get_problem("sphere", dimension, bounds=(0, 2**BITS - 1))
    rng = np.random.default_rng(0)
    return replace(problem, function=lambda x: problem(x - 20) + rng.normal(0, 50, x.shape[:-1]))


@VARIANTS
@pytest.mark.parametrize(
    ("reading", "rotate", "few"),
    [("literal", "all", 0), ("literal", "differing", 0), *(("fitted", "differing", few) for few in (0, 1))],
)
@pytest.mark.parametrize(("edge", "step"), [("clip", 0.13), ("reflect", 0.06), ("clip", 0.0209)])
def test_follows_the_literal_loop(name, kind, own, reading, rotate, few, edge, step, monkeypatch):
    moving_at(few, monkeypatch)
    options = {"population": 7, "groups": 3, "migration_period": 4, "bits": BITS}
    options |= {"reading": reading, "rotate": rotate, "edge": edge, "step": step} | own
    problem, batches = spied(noisy_bowl())
    (result,) = qiealab.run(
        name, problem, [1], None, options, generations=120, record=["probabilities", "diversity"]
    )
    expected = np.array(list(literal_probabilities(batches, kind(**options))))
    np.testing.assert_allclose(result.measures["probabilities"], expected[:, 0, 0], atol=1e-12)
    np.testing.assert_allclose(result.measures["diversity"], expected.var(1).mean((1, 2)), atol=1e-12)


@pytest.mark.parametrize("step", [0.05, 0.0029, 0.00001])  # one, two and four bytes per angle
@pytest.mark.parametrize("dimension", [1, 3, 11])
@pytest.mark.parametrize("few", [0, 1])
def test_the_limit_reaches_across_variables_in_strings_of_any_length(dimension, step, few, monkeypatch):
    moving_at(few, monkeypatch)
    options = {"population": 4, "groups": 2, "bits": BITS, "step": step, "edge": "reflect"}
    problem, batches = spied(noisy_bowl(dimension))
    (result,) = qiealab.run("hsb", problem, [1], None, options, generations=40, record=["diversity"])
    expected = np.array(list(literal_probabilities(batches, HsbOptions(**options))))
    np.testing.assert_allclose(result.measures["diversity"], expected.var(1).mean((1, 2)), rtol=1e-6)


def test_runs_that_turn_calm_at_different_times_ignore_their_neighbours():
    task = "hsb", qiealab.get_problem("rastrigin", 4)
    how = {"options": {"population": 10, "step": 0.03}, "generations": 500, "record": ["diversity"]}
    alone = [qiealab.run(*task, [seed], **how)[0] for seed in range(4)]
    assert_same_runs(qiealab.run(*task, range(4), **how), alone)


def test_each_reading_of_hsb_has_its_half_index():
    assert [HsbOptions(reading=each).half_index for each in ("fitted", "literal")] == ["string", "variable"]


@pytest.mark.parametrize("name", ["classic", "hsb"])
def test_resting_saves_observations_and_changes_nothing(name, monkeypatch):
    observations, observe = [], DenseQBits.observe
    monkeypatch.setattr(DenseQBits, "observe", lambda *given: observations.append(1) or observe(*given))
    task = (
        name,
        qiealab.get_problem("rastrigin", 3),
        range(3),
        5000,
        {"population": 10, "step": 0.05, "reading": "literal"},
    )
    rested = qiealab.run(*task, record=["probabilities"])
    assert len(observations) < 400
    monkeypatch.setattr(DenseQBits, "are_certain_of", lambda self, strings: np.zeros(len(strings), bool))
    assert_same_runs(rested, qiealab.run(*task, record=["probabilities"]))


def test_runs_rest_and_wake_regardless_of_their_neighbours():
    problem = qiealab.get_problem("quartic_noise", 2)
    options = {"population": 5, "step": 0.13, "migration_period": 2, "bits": 8, "reading": "literal"}
    runs = [
        qiealab.run("classic", problem, seeds, 2000, options, record=["probabilities"], samples=400)
        for seeds in ([0, 1, 2], [0], [1], [2])
    ]
    assert_same_runs(runs[0], runs[1] + runs[2] + runs[3])
    certain = np.array([np.all(run.measures["probabilities"] % 1 == 0, axis=1) for run in runs[0]])
    assert np.any(certain[:, :-3] & certain[:, 1:-2] & certain[:, 2:-1] & ~certain[:, 3:]), "none woke"


@pytest.mark.parametrize("few", [0, 1])
@VARIANTS
def test_each_bit_is_observed_with_its_probability(name, kind, own, few, monkeypatch):
    moving_at(few, monkeypatch)
    options = {"population": 20, "bits": BITS, "step": 0.01, "migration_period": 4} | own
    chances, ones = [], []
    for seed in range(4):
        problem, batches = spied(noisy_bowl())
        qiealab.run(name, problem, [seed], None, options, generations=150)
        literal = literal_probabilities(batches, kind(**options))
        chances += list(literal)[20:-1]
        ones += [(x[0].round().astype(int)[..., None] >> np.arange(BITS)[::-1]) & 1 for x, _ in batches[21:]]
    chances, ones = np.ravel(chances), np.ravel(ones)
    bands = np.digitize(chances, [0.01, 0.05, 0.2, 0.5, 0.8, 0.95, 0.99])
    for band in np.unique(bands):
        p = chances[bands == band]
        assert abs(ones[bands == band].sum() - p.sum()) <= 3.5 * np.sqrt((p * (1 - p)).sum())


@pytest.mark.parametrize("reading", ["fitted", "literal"])
@pytest.mark.parametrize("name", ["classic", "hsb"])
def test_the_shortcut_saves_evaluations_and_changes_no_bit(name, reading):
    counted, batches = spied(qiealab.get_problem("cec2013_f12", 5))
    problem, spent = replace(counted, repeatable=counted.function), []
    options = {"population": 10, "step": 0.05, "reading": reading}

    def runs(problem, seeds, **more):
        batches.clear()
        found = qiealab.run(name, problem, seeds, 14003, options | more, record=["mean_value", "diversity"])
        spent.append(len(points_of(batches)))
        return found

    short = runs(problem, range(3))
    assert_same_runs(short, runs(problem, range(3), shortcut=False))
    assert_same_runs(short[1:2], runs(problem, [1]))
    runs(counted, range(3))  # a wrapped function may be noisy, or may count its calls
    assert spent[0] < 0.6 * spent[1]
    assert spent[1] == spent[3] == 3 * 14003


def test_the_defaults_are_the_papers():
    options = ClassicOptions()
    assert (options.population, options.step, options.bits) == (50, 0.01, 24)
    assert (options.groups, options.migration_period) == (5, 20)


def test_classic_solves_onemax_and_hsb_refuses_it():
    problem = qiealab.get_problem("onemax", 30)
    assert qiealab.run("classic", problem, [0], 5000)[0].fun == 30
    with pytest.raises(qiealab.InputError, match="cannot search bit strings"):
        qiealab.run("hsb", problem, [0], 100)
