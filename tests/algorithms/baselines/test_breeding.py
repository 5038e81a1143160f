"""GA and CRGA against plain loops over one run."""

import numpy as np
import pytest

import qiealab
from qiealab.algorithms.baselines import crga
from qiealab.algorithms.shared.sparse_draws import chosen_sites, coin_flips
from qiealab.engine.streams import Streams
from support import points_of, spied

PROBLEM = qiealab.get_problem("step", 4, bounds=[(-10, 30), (-40, 50), (-20, 10), (-5, 5)])
WIDTH = PROBLEM.upper - PROBLEM.lower


def by_tournament(random, costs):
    return [a if costs[a] <= costs[b] else b for a, b in random.integers(len(costs), 2, len(costs))[0].T]


def by_shuffle(random, costs):
    return random.uniform(len(costs))[0].argsort()


def arithmetic(random, half):
    return random.uniform(half, 4)[0]


def uniform(random, half):
    return coin_flips(random, half, 4)[0].astype(float)


def each_gene(random, size):
    sites, fractions = chosen_sites(random, size * 4, 0.1)
    return zip(*divmod(sites, 4), fractions, strict=True)


def one_gene(random, size):
    mutants, fractions = chosen_sites(random, size, 0.1)
    return zip(mutants, random.integers(4, size)[0, mutants], fractions, strict=True)


def literal_points(size, select, weights, mutations, generations):
    random, half = Streams([5]), size // 2
    parents = PROBLEM.lower + WIDTH * random.uniform(size, 4)[0]
    yield parents
    for _ in range(generations):
        costs = PROBLEM(parents)
        children = parents[select(random, costs)]
        for i, (r, chance) in enumerate(zip(weights(random, half), random.uniform(half)[0], strict=True)):
            p, q = children[[i, i + half]]
            if chance < 0.8:
                children[i], children[i + half] = (1 - r) * p + r * q, r * p + (1 - r) * q
        for i, j, fraction in mutations(random, size):
            children[i, j] = PROBLEM.lower[j] + fraction * WIDTH[j]
        yield children.copy()
        if PROBLEM(children).min() > costs.min():
            children[PROBLEM(children).argmax()] = parents[costs.argmin()]
        parents = children


@pytest.mark.parametrize("size", [6, 7])
@pytest.mark.parametrize(
    ("name", "options", "steps"),
    [
        ("ga", {"mutation": 0.1}, (by_tournament, arithmetic, each_gene)),
        ("crga", {}, (by_shuffle, uniform, each_gene)),
        (
            "crga",
            {"selection": "tournament", "mutation_per": "individual"},
            (by_tournament, uniform, one_gene),
        ),
    ],
)
def test_follows_the_literal_algorithm(name, options, steps, size):
    watched, batches = spied(PROBLEM)
    qiealab.run(name, watched, [5], options={"population": size, **options}, generations=60)
    expected = np.concatenate(list(literal_points(size, *steps, generations=60)))
    np.testing.assert_allclose(points_of(batches), expected, atol=1e-10)


def test_the_fitted_wheel_draws_in_proportion_to_the_excess_cost():
    costs = np.tile([3.0, 4, 6, np.inf, 3], (4000, 1))
    shares = np.bincount(crga.drawn_by_cost(Streams(range(4000)), costs).ravel(), minlength=5) / costs.size
    np.testing.assert_allclose(shares, [0, 0.25, 0.75, 0, 0], atol=0.01)


def test_a_blended_couple_keeps_its_midpoint_and_stays_on_its_line():
    parents = np.random.default_rng(0).random((500, 2, 3))
    children = parents.copy()
    crga.blend(Streams(range(500)), children, 0.8)
    np.testing.assert_allclose(children.sum(1), parents.sum(1))
    shares = (children - parents)[:, 0] / (parents[:, 1] - parents[:, 0])
    np.testing.assert_allclose(shares, shares[:, :1].repeat(3, 1), atol=1e-9)
    assert (shares[:, 0] > 0).mean() == pytest.approx(0.8, abs=0.05)


@pytest.mark.parametrize(
    ("function", "mean"), [("sphere", 1.30e4), ("rastrigin", 231), ("schwefel_2_21", 37.9)]
)
def test_the_fitted_crga_agrees_with_an_independent_program(function, mean):
    runs = qiealab.run("crga", qiealab.get_problem(function, 30), range(30), 10_000, {"reading": "fitted"})
    assert np.mean([run.fun for run in runs]) == pytest.approx(mean, rel=0.12)
