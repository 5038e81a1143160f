"""The combinatorial problems against their definitions, written out term by term."""

import itertools
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, linprog, milp

import qiealab
from qiealab import InputError, get_problem
from qiealab.problems.combinatorial import multi_knapsack, quadratic, repair
from qiealab.problems.combinatorial.exact import in_ticks
from qiealab.problems.combinatorial.instances import instance_generator
from qiealab.problems.combinatorial.nk_landscape import TICKS
from support import assert_same_runs

GENERATED = [
    ("max_cut", 30, {"weights": "signed"}),
    ("max_cut", 300, {"graph": "torus", "weights": "signed"}),
    ("qubo", 30, {}),
    ("qubo", 300, {"density": 0.02, "maximize": False}),
    ("nk_landscape", 30, {}),
    ("multi_knapsack", 30, {}),
    ("multi_knapsack", 30, {"repair": "random"}),
]


def all_strings(size):
    return np.array(list(itertools.product([False, True], repeat=size)))


def some_strings(count, size):
    """From nearly empty to nearly full."""
    return np.random.default_rng(0).random((count, size)) < np.linspace(0, 1, count)[:, None]


@pytest.mark.parametrize("size", [7, 200], ids=["dense", "sparse"])
@pytest.mark.parametrize("scale", ["1", "1e-3", "41", "5000", "1e9"])  # each side of each type's range
def test_cuts_and_qubos_are_exact(tmp_path, size, scale):
    random = np.random.default_rng(1)
    pairs = [(0, j) for j in range(1, size)] + [(j, j - 1) for j in range(2, size)]
    terms = [(i, j, int(random.integers(-2, 10)) * Fraction(scale)) for i, j in pairs]
    lines = [f"{i + 1} {j + 1} {float(value)}" for i, j, value in terms]
    (tmp_path / "graph").write_text("\n".join([f"{size} {len(lines)}", *lines]))
    (tmp_path / "matrix").write_text("\n".join([f"{size} {len(lines) + 1}", *lines, "3 3 -7"]))
    strings = all_strings(size) if size < 10 else some_strings(12, size)

    cuts = [float(sum(value for i, j, value in terms if x[i] != x[j])) for x in strings]
    assert get_problem("max_cut", instance=str(tmp_path / "graph"))(strings).tolist() == cuts
    values = [
        float(sum(2 * value for i, j, value in terms if x[i] and x[j]) - 7 * int(x[2])) for x in strings
    ]
    assert get_problem("qubo", instance=str(tmp_path / "matrix"), format="orlib")(strings).tolist() == values


def test_ticks_are_as_coarse_as_the_amounts_allow():
    for amounts, ticks, per_unit in [
        ([300, -20], [300, -20], 1),
        ([0.1, -2.25], [10, -225], 100),
        ([0], [0], 1),
    ]:
        found = in_ticks(np.array(amounts, float))
        assert (found[0].tolist(), found[1]) == (ticks, per_unit)


def test_random_pairs_reach_every_pair_once():
    pairs = zip(*quadratic.random_pairs(np.random.default_rng(0), 40, 10**5), strict=True)
    assert sorted(pairs) == list(itertools.combinations(range(40), 2))


def test_generated_graphs_have_their_degrees():
    assert get_problem("max_cut", 200, degree=7)(np.eye(200)).mean() == 7  # one vertex apart from the rest
    torus = get_problem("max_cut", 24, graph="torus")
    assert set(torus(np.eye(24))) == {4}
    assert torus(np.indices((4, 6)).sum(0).ravel() % 2) == 48  # a chessboard cuts every edge
    assert set(get_problem("max_cut", 400, graph="torus", weights="signed")(np.eye(400))) == {-4, -2, 0, 2, 4}


def test_a_generated_qubo_is_symmetric_with_entries_up_to_100():
    problem, single = get_problem("qubo", 60, density=0.5), np.eye(60, dtype=bool)
    diagonal = problem(single)
    entries = (problem(single[:, None] | single) - diagonal[:, None] - diagonal)[np.triu_indices(60, 1)] / 2
    assert set(entries) <= set(range(-100, 101)) and np.ptp(entries) > 190
    assert np.mean(entries != 0) == pytest.approx(0.5, abs=0.02)
    assert 15 < np.count_nonzero(diagonal) < 45 and np.abs(diagonal).max() <= 100


@pytest.mark.parametrize(("k", "neighbours"), [(0, "random"), (3, "adjacent"), (7, "random"), (8, "random")])
def test_nk_landscapes(k, neighbours):
    problem, strings = get_problem("nk_landscape", 9, k=k, neighbours=neighbours), all_strings(9)
    links, tables = problem.function.links.tolist(), problem.function.tables.tolist()
    assert all(own[0] == bit and len(set(own)) == k + 1 for bit, own in enumerate(links))
    assert neighbours == "random" or links[7] == [7, 8, 0, 1]

    def value(x):
        codes = [int("".join("01"[x[bit]] for bit in own), 2) for own in links]
        return sum(table[code] for table, code in zip(tables, codes, strict=True)) / (9 * TICKS)

    assert problem(strings).tolist() == [value(x) for x in strings.tolist()]
    assert problem(strings).mean() == pytest.approx(0.5, abs=0.25 / 2 ** (k / 2))


def literal_repair(string, weights, capacities, order):
    packed = string.copy()
    for item in order[::-1]:
        if (weights @ packed > capacities).any():
            packed[item] = False
    for item in order:
        if not packed[item] and (weights @ packed + weights[:, item] <= capacities).all():
            packed[item] = True
    return packed


@pytest.mark.parametrize("is_random", [False, True])
@pytest.mark.parametrize("heaviest", [3, 900, 40_000, 10**10])  # the second wraps the running sums round
def test_the_repair_follows_the_literal_loop(monkeypatch, is_random, heaviest):
    monkeypatch.setattr(repair, "_CHUNK_WEIGHTS", 3000)
    random = np.random.default_rng(heaviest)
    weights = random.integers(0, heaviest, (3, 30)).astype(float)
    capacities = np.floor(weights.sum(1) * [0.3, 0.5, 5])
    strings = some_strings(80, 30)
    orders = np.tile(random.permutation(30), (80, 1))
    if is_random:
        orders = np.concatenate([np.random.default_rng(seed).random((40, 30)) for seed in (1, 2)]).argsort(1)
    repaired = np.asfortranarray(strings.reshape(2, 40, 30))
    generators = [np.random.default_rng(seed) for seed in (1, 2)]
    repair.Repair(weights, capacities, None if is_random else orders[0])(repaired, generators)
    expected = [
        literal_repair(x, weights, capacities, order) for x, order in zip(strings, orders, strict=True)
    ]
    np.testing.assert_array_equal(repaired.reshape(80, 30), expected)


def test_decimal_weights_fill_a_capacity_exactly():
    strings = np.zeros((1, 1, 3), bool)
    repair.Repair(np.array([[0.1, 0.2, 0.01]]), np.array([0.3]), np.arange(3))(strings, [])
    assert strings.ravel().tolist() == [True, True, False]


def test_utilities_put_free_items_first_and_break_ties_by_index():
    profits, weights = np.array([0.3, 0.1 + 0.2, 9, 1, 0.1]), np.array([[0.3, 0.3, 3, 0, 1]])
    assert multi_knapsack.by_utility(profits, weights, np.ones(1)).tolist() == [3, 2, 0, 1, 4]


@pytest.mark.parametrize("kind", ["chu_beasley", "random"])
def test_a_small_knapsack_against_all_its_packings(kind):
    problem = get_problem("multi_knapsack", 11, constraints=3, tightness=0.5, repair=kind)
    generator = instance_generator("multi_knapsack", 11, 1)
    profits, weights, capacities = multi_knapsack.random_knapsack(generator, 11, 3, 0.5)
    assert capacities == pytest.approx(weights.sum(1) / 2, abs=0.5)
    strings = all_strings(11)
    problem.repair(strings[None], [np.random.default_rng(0)])
    assert (strings @ weights.T <= capacities).all()
    np.testing.assert_array_equal(problem(strings), strings @ profits)
    limits = LinearConstraint(weights, ub=capacities)
    best = -milp(-profits, constraints=limits, integrality=1, bounds=(0, 1)).fun
    relaxed = linprog(-profits, weights, capacities, bounds=(0, 1))
    assert problem(strings).max() == pytest.approx(best)
    assert best < problem.optimum == pytest.approx(-relaxed.fun, rel=1e-9)
    prices = multi_knapsack.shadow_prices(profits, weights, capacities)
    assert prices == pytest.approx(-relaxed.ineqlin.marginals)


@pytest.mark.parametrize(("name", "size", "options"), GENERATED)
@pytest.mark.parametrize("algorithm", ["qea", "annealing", "tabu"])
def test_a_run_does_not_depend_on_its_neighbours(algorithm, name, size, options):
    problem = get_problem(name, size, **options)
    together = qiealab.run(algorithm, problem, [5, 2, 9], 151)
    assert_same_runs(together, [qiealab.run(algorithm, problem, [seed], 151)[0] for seed in (5, 2, 9)])
    assert all(result.fun == problem(result.x) for result in together)


@pytest.mark.parametrize(("name", "size", "options"), GENERATED)
def test_the_seed_alone_decides_an_instance(name, size, options):
    one, same, other = (get_problem(name, size, instance_seed=seed, **options) for seed in (1, 1, 2))
    strings = some_strings(9, size)
    assert one.fingerprint == same.fingerprint != other.fingerprint
    assert one(strings).tolist() == same(strings).tolist() != other(strings).tolist()


def test_beating_a_best_known_value_is_reported():
    (result,) = qiealab.run("tabu", get_problem("max_cut", 16, graph="torus", optimum=30), [1], 2000)
    assert (result.fun, result.error, result.success) == (32, -2, True)
    assert "beat the stated optimum" in result.message


@pytest.mark.parametrize(
    ("name", "size", "options", "message"),
    [
        ("max_cut", 22, {"graph": "torus"}, "product of two numbers"),
        ("max_cut", 9, {"graph": "torus", "degree": 3}, "is for random graphs"),
        ("max_cut", 9, {"entry": 2}, "'entry' needs an 'instance' file"),
        ("qubo", 9, {"instance": "any", "instance_seed": 2}, "'instance_seed' is for generated instances"),
        ("qubo", 10_000, {}, "5,000,500 terms, and the limit"),
        ("nk_landscape", 4, {}, "k must be below the dimension"),
        ("nk_landscape", 100, {"k": 20}, "lower k"),
        ("multi_knapsack", 9, {"optimum": 10**6}, "stated optimum is 1000000, but"),
    ],
)
def test_impossible_instances_are_refused(name, size, options, message):
    with pytest.raises(InputError, match=message):
        get_problem(name, size, **options)


def test_only_problems_that_gain_from_scipy_load_it():
    script = """
import sys
from qiealab.study.runs.task import make_problem
for name, size in [("max_cut", 100), ("qubo", 100), ("nk_landscape", 500), ("max_cut", 500)]:
    make_problem(name, size, {})
    print("scipy" in sys.modules)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True, text=True)
    assert done.stdout.split() == ["False", "False", "False", "True"]
