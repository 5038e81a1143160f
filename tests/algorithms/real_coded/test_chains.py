"""The chain algorithms against the equations of Zhang, Wang and Zhang (2014)."""

from dataclasses import replace

import numpy as np
import pytest
from numpy import cos, pi, sin, tan

import qiealab
from qiealab.algorithms.real_coded.chains import (
    Chromosomes,
    FourChainOptions,
    RotationGate,
    directions,
    mutate,
)
from qiealab.algorithms.registry import get_algorithm
from qiealab.algorithms.shared.sparse_draws import chosen_sites, coin_flips
from qiealab.engine.streams import Streams
from support import points_of, spied

COLLAPSE = {"direction": "opposite", "clamp": True, "mutation": 0}


def chain_values(theta, phi=None, beta=None):
    if phi is None:
        return np.array([cos(theta), sin(theta)])
    if beta is None:
        return np.array([cos(theta), cos(phi) * sin(theta), sin(phi) * sin(theta)])
    rest = sin(phi) * sin(theta)
    return np.array([cos(theta), cos(phi) * sin(theta), cos(beta) * rest, sin(beta) * rest])


def some_angles(seed):
    return np.random.default_rng(seed).random((3, 1, 1, 200)) * np.reshape([pi, pi, 2 * pi], (3, 1, 1, 1))


def signs_for(angles, guide_angles, coin=True, **options):
    coins = np.full(angles.shape, coin)
    return directions(
        Chromosomes.at(angles), Chromosomes.at(guide_angles), coins, FourChainOptions(**options)
    )


def test_rotation_is_equation_16():
    angles = some_angles(1)
    genes, signs = Chromosomes.at(angles), np.random.default_rng(2).choice([-1, 0, 1], angles.shape)
    RotationGate(FourChainOptions(step=0.02, phi_ratio=2, theta_ratio=3, ties="zero")).turn(
        genes.pairs, signs
    )
    genes.update_values()
    turned = angles + signs * pi * np.reshape([0.12, 0.04, 0.02], (3, 1, 1, 1))
    np.testing.assert_allclose(genes.values, chain_values(*turned), atol=1e-14)


def test_mutation_is_the_matrix_v_with_its_second_entry_corrected():
    theta, phi, beta = angles = some_angles(3)
    genes = Chromosomes.at(angles)
    shared = 1 / tan(phi) / tan(theta)
    diagonal = np.array([tan(theta), tan(phi) / tan(theta), tan(beta) * shared, shared / tan(beta)])
    expected = np.where(np.arange(200) % 2, genes.values, diagonal * genes.values)
    mutate(genes.pairs, np.arange(0, 200, 2), clamped_angles=0)
    genes.update_values()
    np.testing.assert_allclose(genes.values, expected, atol=1e-12)


def test_theta_and_beta_turn_towards_the_guide():
    angles, guide = some_angles(4), some_angles(5)
    signs, shortest = signs_for(angles, guide), np.sign(sin(guide - angles))
    np.testing.assert_array_equal(signs[[0, 2]], shortest[[0, 2]])
    np.testing.assert_array_equal(signs_for(angles, guide, direction="shortest"), shortest)
    np.testing.assert_array_equal(signs_for(angles, guide, direction="opposite"), -signs)


def test_phi_is_sure_to_turn_towards_the_guide_only_where_theta_agrees():
    angles, guide = some_angles(4), some_angles(5)
    towards = np.sign(guide[1] - angles[1])
    assert (signs_for(angles, guide)[1] != towards).any()
    guide[0] = angles[0]
    np.testing.assert_array_equal(signs_for(angles, guide)[1], towards)


@pytest.mark.parametrize(
    ("ties", "coin", "sign"), [("random", True, 1), ("random", False, -1), ("zero", True, 0)]
)
def test_a_tie_survives_rounding(ties, coin, sign):
    angles = some_angles(6)
    assert (signs_for(angles + 2 * pi, angles, coin, ties=ties) == sign).all()


@pytest.mark.parametrize(
    ("options", "steps"),
    [
        ({"step_ratio": 2}, [0.04, 0.02, 0.01]),
        ({"step_ratio": 2, "theta_ratio": 3}, [0.06, 0.02, 0.01]),
        ({"phi_ratio": 2}, [0.02, 0.02, 0.01]),
        ({"step_ratio": 2, "ratios": "divide"}, [0.0025, 0.005, 0.01]),
    ],
)
def test_step_ratios(options, steps):
    assert FourChainOptions(step=0.01, **options).steps() == pytest.approx(steps)


def test_a_ratio_without_effect_is_refused():
    with pytest.raises(qiealab.InputError, match="step_ratio"):
        FourChainOptions(step_ratio=2, phi_ratio=1, theta_ratio=1)


def literal_direction(angles, guide, options):
    """The sign of each of one gene's angles, 0 for a tie."""
    v, w = chain_values(*angles), chain_values(*guide)
    if options.direction == "shortest":
        d = sin(angles - guide)
    elif len(angles) == 1:
        d = [w[0] * v[1] - v[0] * w[1]]
    elif len(angles) == 2:
        d = [w[0] - v[0], w[1] * v[2] - v[1] * w[2]]
    else:
        d = [w[0] - v[0], w[1] - v[1], w[2] * v[3] - v[2] * w[3]]
    return np.sign(np.round(d, 12)) * {"opposite": 1, "random": 0}.get(options.direction, -1)


def literal_points(problem, options, seed, generations):
    """One run on plain angles, gene by gene, from the same random numbers."""
    random, size, dimension = Streams([seed]), options.population, problem.dimension
    angles = pi * random.uniform(options.chains - 1, size, dimension)[0]
    angles[-1] *= 2
    guide_cost, held = np.inf, slice(options.clamped_angles())
    for _ in range(generations + 1):
        points = problem.lower + (1 + chain_values(*angles)) * (problem.upper - problem.lower) / 2
        yield points.reshape(-1, dimension)
        costs = problem(points).min(0)
        elite = costs.argmin()
        if costs[elite] < guide_cost:
            guide, guide_cost = angles[:, elite].copy(), costs[elite]
        if costs[elite] > guide_cost and options.elite == "reinsert":
            elite = costs.argmax()
            angles[:, elite] = guide
        coins = coin_flips(random, *angles.shape)[0]
        mutants, _ = chosen_sites(random, size * dimension, options.mutation)
        for i, j in np.ndindex(size, dimension):
            gene = angles[:, i, j]
            signs = literal_direction(gene, guide[:, j], options)
            if options.ties == "random":
                signs = np.where(signs == 0, 2 * coins[:, i, j] - 1, signs)
            gene += signs * pi * np.array(options.steps())
            gene[held] = gene[held].clip(0, pi)
            if i != elite and i * dimension + j in mutants:
                gene[:] = pi / 2 - gene
                gene[held] = gene[held].clip(0, pi)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("dcqiea", {}),
        ("tcqiea", {}),
        ("tcqiea", {"clamp": True, "step": 0.1}),
        ("fcqiea", {}),
        ("fcqiea", {"direction": "shortest", "elite": "archive"}),
        ("fcqiea", {"direction": "random", "mutation": 0.5}),
        ("fcqiea", {"ties": "zero", "clamp": True, "step": 0.07}),
        ("fcqiea", {"clamp": True, "step": 0.4, "step_ratio": 1.9}),
        ("fcqiea", COLLAPSE),
    ],
)
def test_follows_the_literal_algorithm(name, options):
    exact = qiealab.get_problem("rastrigin", 3, bounds=[(-1, 3), (-4, 5), (-2, 1)])
    # Rounded, so that a return to the guide's place is a tie in both versions.
    problem = replace(exact, function=lambda x: exact(x).round(5))
    watched, batches = spied(problem)
    options = {"population": 5, **options}
    qiealab.run(name, watched, [7], options=options, generations=70)
    expected = np.concatenate(list(literal_points(problem, get_algorithm(name).options(**options), 7, 70)))
    np.testing.assert_allclose(points_of(batches), expected, atol=1e-10)


def test_turning_there_and_back_gives_exactly_the_same_point():
    problem, batches = spied(qiealab.get_problem("sphere", 1))
    qiealab.run("dcqiea", problem, [1], options={"population": 1, "direction": "random"}, generations=300)
    points = points_of(batches)
    assert len(np.unique(points)) == len(np.unique(points.round(6))) < 100


def test_genes_keep_unit_norm_in_a_long_run():
    problem, batches = spied(qiealab.get_problem("rastrigin", 3, bounds=(-1, 1)))
    qiealab.run("fcqiea", problem, [1], options={"population": 3}, generations=3000)
    norms = (points_of(batches).reshape(-1, 4, 3, 3) ** 2).sum(1)
    assert np.abs(norms - 1).max() < 5e-12


@pytest.mark.parametrize("shift", ["usual", "scattered"])
def test_turning_away_with_a_clamp_collapses_on_the_centre_wherever_the_optimum_is(shift):
    problem = qiealab.get_problem("rastrigin", 30, shift=shift)
    watched, batches = spied(problem)
    (result,) = qiealab.run("fcqiea", watched, [1], options=COLLAPSE, generations=150)
    assert (points_of(batches) == -problem.offset_of(1)).all(1).any()
    assert result.fun == 0 if shift == "usual" else result.fun > 100


def test_equal_genes_search_the_diagonal_as_an_independent_program_does():
    problem, batches = spied(qiealab.get_problem("rosenbrock", 20))
    options = {"population": 50, "genes": "equal", "ties": "zero", "clamp": True}
    runs = qiealab.run("fcqiea", problem, range(60), 30_000, options)
    assert not np.ptp(batches[-1][0], axis=-1).any()
    assert np.mean([run.fun < 0.005 for run in runs]) == pytest.approx(0.85, abs=0.13)
