"""RQEA against the steps and Table 1 of Zhang and Rong (2007)."""

from dataclasses import replace

import numpy as np
import pytest
from numpy import cos, pi, sin

import qiealab
from qiealab.algorithms.real_coded.amplitudes import from_angles
from qiealab.algorithms.real_coded.rqea import directions, fresh_qbits, observe, step_size
from qiealab.algorithms.real_coded.rqea_migration import migrate
from qiealab.algorithms.real_coded.rqea_options import RqeaOptions
from qiealab.engine.streams import Streams
from support import assert_same_runs, points_of, spied


def signs_for(guide, angle, rule="printed"):
    pairs = [from_angles(np.reshape(each, (1, 1, -1))) for each in np.broadcast_arrays(angle, guide)]
    return directions(Streams([1]), *pairs, rule).ravel()


@pytest.mark.parametrize(
    ("guide_phase", "phase", "alphas_agree", "alphas_differ"),
    [
        (0.9, 0.4, 1, 1),
        (0.4, 0.4, 1, 1),
        (0.4, 0.9, -1, -1),
        (0.4, -0.9, 1, -1),
        (-0.4, 0.9, -1, 1),
        (-0.4, -0.9, -1, 1),
        (-0.4, -0.4, -1, 1),
        (-0.9, -0.4, 1, -1),
    ],
)
def test_table_1(guide_phase, phase, alphas_agree, alphas_differ):
    guide, qbit = (from_angles(np.full((1, 1, 4), each)) for each in (guide_phase, phase))
    # Negating both amplitudes keeps the phase and changes the sign of α.
    signs = directions(Streams([1]), qbit * [1, -1, 1, -1], guide * [1, -1, -1, 1], "printed")
    assert signs.ravel().tolist() == [alphas_agree] * 2 + [alphas_differ] * 2


@pytest.mark.parametrize("axis", [0, pi / 2, pi, -pi / 2])
def test_an_axis_leaves_the_sign_to_chance(axis):
    assert abs(signs_for(axis, np.full(1000, 0.3)).mean()) < 0.1
    assert abs(signs_for(0.3, np.full(1000, axis)).mean()) < 0.1


@pytest.mark.parametrize(("rule", "signs"), [("printed", [1, -1]), ("survey", [1, 1]), ("shortest", [1, 1])])
def test_only_the_printed_last_row_turns_away_from_a_guide_in_the_same_quadrant(rule, signs):
    assert signs_for([0.9, -0.4], [0.4, -0.9], rule).tolist() == signs


@pytest.mark.parametrize(("observation", "share"), [("weighted", 0.8), ("fair", 0.5)])
def test_observation_shows_one_of_the_squared_amplitudes(observation, share):
    qbits = np.sqrt([0.8, 0.2]).reshape(2, 1, 1, 1) * np.ones((1, 100, 100))
    offsets, showed_alpha = observe(Streams([1]), qbits, observation)
    np.testing.assert_allclose((offsets + 1) / 2, np.where(showed_alpha, 0.8, 0.2))
    assert showed_alpha.mean() == pytest.approx(share, abs=0.015)


def test_the_survey_starts_with_uniform_amplitudes_and_small_steps():
    alpha, beta = fresh_qbits(np.random.default_rng(1), "random_amplitude", (100, 100))
    np.testing.assert_allclose(alpha**2 + beta**2, 1)
    assert [alpha.mean(), beta.mean(), alpha.var()] == pytest.approx([0, 0, 1 / 3], abs=0.02)
    assert [step_size(g, "harmonic") for g in (1, 99, 100)] == [pi / 101, pi / 199, pi / 100]


def migrated(**options):
    """Where each Q-bit of 200 runs came from, as 10 × individual + place, and the same before migration."""
    before = np.tile(10.0 * np.arange(6)[:, None] + np.arange(5), (200, 1, 1))
    qbits = np.array([before, -before])
    migrate(Streams(range(200)), qbits, RqeaOptions(population=6, **options))
    np.testing.assert_array_equal(qbits[1], -qbits[0])
    return qbits[0], before


@pytest.mark.parametrize(
    ("migration", "changed", "distinct"), [("swap", 2, 5), ("shift", 5, 5), ("copy", 1, 4), ("none", 0, 5)]
)
def test_migration_within_every_individual(migration, changed, distinct):
    after, before = migrated(migration=migration)
    assert (after // 10 == before // 10).all()
    assert ((after != before).sum(2) == changed).all()
    assert {len(set(individual)) for individual in after.reshape(-1, 5)} == {distinct}


def test_a_migration_probability_applies_to_every_individual():
    after, _ = migrated(migration_probability=0.2)
    assert (np.ptp(after, axis=2) == 0).mean(0) == pytest.approx([0.2] * 6, abs=0.09)


def test_exchange_trades_one_stretch_between_two_individuals():
    after, before = migrated(variant="survey")
    np.testing.assert_array_equal(np.sort(after, axis=1), before)
    for changed in after != before:
        first, second = changed[changed.any(1)]
        assert (first == second).all()
        assert (np.diff(np.flatnonzero(first)) == 1).all()


def literal_sign(guide, angle, rule):
    if rule == "shortest":
        return 1 if sin(2 * (guide - angle)) >= 0 else -1
    xi1, xi2 = np.arctan(np.tan([guide, angle]))
    c, first_row = np.sign(cos(guide) * cos(angle)), 1 if xi1 >= xi2 else -1
    if xi1 > 0:
        return first_row if xi2 > 0 else c
    if xi2 > 0:
        return -c
    return first_row if rule == "survey" else -c * first_row


def literal_points(problem, options, seed, generations):
    """One run on plain angles, Q-bit by Q-bit, from the same random numbers."""
    random, shape = Streams([seed]), (options.population, problem.dimension)
    angles, guide_cost, stall = 2 * pi * random.generators[0].random(shape), np.inf, 0
    for g in range(1, generations + 1):
        showed_alpha = random.uniform(*shape)[0] < cos(angles) ** 2
        observed = np.where(showed_alpha, angles, pi / 2 - angles)
        points = problem.lower + cos(observed) ** 2 * (problem.upper - problem.lower)
        yield points
        costs, stall = problem(points), stall + 1
        if costs.min() < guide_cost:
            guide = (observed if options.guide == "collapsed" else angles)[costs.argmin()].copy()
            guide_cost, stall = costs.min(), 0
        for i, j in np.ndindex(shape):
            sign = literal_sign(guide[j], angles[i, j], options.direction)
            angles[i, j] += sign * pi / 2 * np.exp(-(g % 100) / 10)
        for i, source in enumerate(random.integers(shape[1], options.migrant_count)[0]):
            angles[i] = angles[i, source]
        due = g % options.patience == 0 if options.catastrophe == "periodic" else stall >= options.patience
        if due and options.catastrophe != "none":
            angles, stall = 2 * pi * random.generators[0].random(shape), 0
            guide_cost = guide_cost if options.catastrophe == "keep_guide" else np.inf


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"guide": "collapsed", "migrants": 1},
        {"direction": "survey", "catastrophe": "periodic"},
        {"direction": "shortest", "catastrophe": "none"},
        {"catastrophe": "keep_guide", "catastrophe_after": 10},
    ],
)
def test_follows_the_literal_algorithm(options):
    exact = qiealab.get_problem("rastrigin", 3, bounds=[(-1, 3), (-4, 5), (-2, 1)])
    # Rounded, so that a point seen again is a tie in both versions.
    problem = replace(exact, function=lambda x: exact(x).round(5))
    watched, batches = spied(problem)
    options = {"population": 6, **options}
    qiealab.run("rqea", watched, [3], options=options, generations=130)
    expected = np.concatenate(list(literal_points(problem, RqeaOptions(**options), 3, 130)))
    np.testing.assert_allclose(points_of(batches), expected, atol=1e-10)


@pytest.mark.parametrize(
    ("options", "sees_centre"),
    [
        ({"start": "equal"}, True),
        ({"catastrophe_to": "equal"}, True),
        ({"start": "equal_unscored"}, False),
        ({}, False),
    ],
)
def test_equal_amplitudes_observe_exactly_the_centre(options, sees_centre):
    (result,) = qiealab.run("rqea", qiealab.get_problem("sphere", 30), [1], options=options, generations=500)
    assert (result.fun == 0, result.nfev) == (sees_centre, 10_000)


def test_an_option_that_is_given_overrides_the_variant():
    options = RqeaOptions(variant="survey", migration="broadcast", start="random")
    assert (options.migration, options.start, options.schedule) == ("broadcast", "random", "harmonic")


@pytest.mark.parametrize(
    "options",
    [
        {"variant": "survey", "migrants": 4},
        {"variant": "survey", "catastrophe_after": 20},
        {"migration": "none", "migration_probability": 0.5},
        {"population": 3, "migrants": 4},
    ],
)
def test_an_option_that_cannot_act_is_refused(options):
    with pytest.raises(qiealab.InputError, match=f"option '{list(options)[-1]}'"):
        RqeaOptions(**options)


@pytest.mark.parametrize("options", [{"variant": "survey"}, {"start": "equal_unscored", "migration": "swap"}])
def test_other_readings_keep_runs_independent(options):
    problem = qiealab.get_problem("rastrigin", 3, shift="scattered")
    alone = [qiealab.run("rqea", problem, [seed], 2500, options)[0] for seed in range(3)]
    assert_same_runs(qiealab.run("rqea", problem, range(3), 2500, options), alone)


@pytest.mark.parametrize(
    ("options", "shift", "median"),
    [({}, "usual", 2.2e-3), ({}, "scattered", 2.7e-3), ({"reads": "own"}, "scattered", 0.088)],
)
def test_the_2011_program_agrees_with_an_independent_one_on_the_sphere(options, shift, median):
    problem = qiealab.get_problem("sphere", 30, shift=shift)
    runs = qiealab.run("rqea", problem, range(60), 10_000, {"variant": "program_2011"} | options)
    assert median / 1.5 < np.median([run.fun for run in runs]) < 1.5 * median


def test_a_periodic_broadcast_waits_for_its_generation():
    problem, batches = spied(qiealab.get_problem("sphere", 8))
    qiealab.run("rqea", problem, [1], 200, {"migration_period": 5})
    tied = [np.ptp(np.abs(points[0, 0])) < 1e-9 for points, _ in batches]
    assert tied[:6] == [False] * 5 + [True]
