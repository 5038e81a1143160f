"""The knapsack's repair, optimum and instance files."""

import itertools
from collections import Counter

import numpy as np
import pytest
from scipy.stats import chi2_contingency, ks_2samp

import qiealab
from qiealab.engine.streams import generators_for
from qiealab.problems.knapsack import problem as knapsack
from qiealab.problems.knapsack.bound import exact_optimum, upper_bound
from qiealab.problems.knapsack.formats import read_instance


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        path = tmp_path / "items.txt"
        path.write_bytes(text.encode(encoding))
        return str(path)

    return save


def literal_repair(string, weights, capacity, repair, rng):
    packed = np.flatnonzero(string).tolist()
    load = sum(weights[item] for item in packed)
    dropped = load > capacity
    while load > capacity:
        load -= weights[packed.pop(rng.integers(len(packed)))]
    unpacked = sorted(set(range(len(string))) - set(packed))
    while unpacked and (repair == "both" or not dropped):
        item = unpacked.pop(rng.integers(len(unpacked)))
        load += weights[item]
        if load > capacity:
            break
        packed.append(item)
    return np.isin(np.arange(len(string)), packed)


def repaired_both_ways(problem, string, count, *literal_settings):
    strings = np.tile(np.array(string, bool), (2, count // 2, 1))
    problem.repair(strings, generators_for([1, 2], 1))
    rng = np.random.default_rng(3)
    literal = np.array([literal_repair(string, *literal_settings, rng) for _ in range(count)])
    return strings.reshape(count, -1), literal


@pytest.mark.parametrize("repair", ["both", "either_or"])
@pytest.mark.parametrize(
    ("string", "capacity"),
    [("111111", 6), ("110111", 12), ("010000", 13)],
    ids=["far too heavy", "a little too heavy", "light"],
)
def test_repair_gives_each_packing_as_often_as_the_literal_loop(saved, string, capacity, repair):
    weights = [1, 2, 3, 3, 5, 7]
    instance = saved("".join(f"{weight} 1\n" for weight in weights))
    problem = qiealab.get_problem("knapsack", 6, instance=instance, capacity=capacity, repair=repair)
    samples = repaired_both_ways(problem, list(map(int, string)), 3000, weights, capacity, repair)
    ours, literal = (Counter(map(bytes, sample)) for sample in samples)
    assert ours.keys() == literal.keys()
    assert chi2_contingency([[ours[key], literal[key]] for key in ours]).pvalue > 1e-3


@pytest.mark.parametrize(("filled", "capacity"), [(0, 300), (100, 300), (100, 200)])
def test_long_repairs_match_the_literal_loop(filled, capacity):
    weights, _ = knapsack.random_items(100)
    problem = qiealab.get_problem("knapsack", 100, capacity=capacity)
    ours, literal = repaired_both_ways(problem, np.arange(100) < filled, 500, weights, capacity, "both")
    assert np.all(ours @ weights <= capacity)
    assert ks_2samp(ours @ weights, literal @ weights).pvalue > 1e-3
    assert ks_2samp(problem(ours), problem(literal)).pvalue > 1e-3


@pytest.mark.parametrize(("capacity", "best"), [(0.3, 3), (0.05, 0), (1e300, 7), ("average", 3)])
def test_decimal_weights_fit_exactly_at_any_capacity(saved, capacity, best):
    problem = qiealab.get_problem("knapsack", 3, instance=saved("0.1 1\n0.2 2\n0.4 4"), capacity=capacity)
    assert qiealab.run("random_search", problem, [0], 100)[0].fun == problem.optimum == best


def test_a_strings_profit_is_the_same_in_any_batch():
    problem = qiealab.get_problem("knapsack", 101)
    strings = np.random.default_rng(0).random((3, 7, 101)) < 0.5
    assert problem(strings).ravel().tolist() == [problem(string) for string in strings.reshape(-1, 101)]
    np.testing.assert_allclose(problem(strings), strings @ knapsack.random_items(101)[1], rtol=1e-13)


@pytest.mark.parametrize("seed", range(10))
def test_the_optimum_and_the_bound_agree_with_enumeration(seed):
    weights, profits = np.random.default_rng(seed).integers(0, 30, (2, 10))
    packings = np.array(list(itertools.product([0, 1], repeat=10)))
    best = (packings @ profits)[packings @ weights <= 60].max()
    assert exact_optimum(weights, profits, 60) == best
    assert best <= upper_bound(weights, profits, 60) <= best + profits.max()


def test_the_bound_on_the_papers_recipe_is_a_full_load_of_the_most_items():
    weights, _ = knapsack.random_items(500)
    most_items = np.sum(np.sort(weights).cumsum() <= weights.sum() / 2)
    assert qiealab.get_problem("knapsack", 500).optimum == pytest.approx(weights.sum() / 2 + 5 * most_items)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("1.5 6.5\r\n2 7\r\n", "utf-8-sig"),
        ("Weight\tProfit\r\n1.5\t6.5\r\n\r\n2\t7\r\n", "utf-16"),
        ('"weight (kg)", "profit"\n"1.5", 6.5,\n2, 7,\n,,\n', "utf-8"),
        ("Items of 2024\nName;;Profit;Weight (kg);Note\na;;6.5;1.5;x 1\nb;;7;2\n", "utf-8"),
        ("# profit weight\n6.5 1.5\n7 2", "utf-8"),
        ("# profit = weight + 5\n1.5 6.5\n2 7", "utf-8"),
        ("id value weight\n1 6.5 1.5\n2 7 2", "utf-8"),
        ("1,5 6,5\n2 7", "utf-8"),
        ("sep=;\nWi;Pi\n1,5;6,5\n2;7", "utf-8"),
        ("# two items\n  15e-1   6.5  # the first\n\n+2\t7.\n", "utf-8"),
    ],
)
def test_files_are_read_as_people_save_them(saved, text, encoding):
    read = read_instance(saved(text, encoding))
    assert [read.weights.tolist(), read.profits.tolist()] == [[1.5, 2], [6.5, 7]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,5,6,5", "line 1: .*decimal marks"),
        ("1.5 6.5\n2,7", "line 1: expected 2 columns"),
        ("1,500;6,500", "line 1: '1,500' may have a decimal comma or a thousands separator"),
        ("1.5;6.5\n2,5;7", "line 2: has both decimal points and decimal commas"),
        ("# each line has a profit and weight\n6 1", "may mean that the profit comes first"),
        ("a b\n6 1", "line 1: cannot tell the weight from the profit"),
        ("1 6\n\n2 2 7", "line 3: .*found 3"),
        ("3 6\n-2 7", "line 2: the weight -2 is negative"),
        ("1 nan", "line 1: the profit 'nan' is not a number"),
        ("3,6\n#N/A,7", "line 2: the weight '#N/A' is not a number"),
        ("1e199 6", "line 1: the weight 1e199 must be"),
        ("weight profit\n", "lists no items"),
        ("1 6\n2 7\n3 8", "lists 3 items, but the dimension is 2"),
        ("1 6\n2 7", "may be Pisinger's format, .* or 'format: table'"),
    ],
)
def test_doubtful_files_are_refused(saved, text, message):
    with pytest.raises(qiealab.InputError, match=rf"items\.txt.*{message}"):
        qiealab.get_problem("knapsack", 2, instance=saved(text))


def test_the_fingerprint_follows_the_numbers_and_not_their_spelling(saved):
    plain, respelled, other = (
        qiealab.get_problem("knapsack", 2, instance=saved(text)).fingerprint
        for text in ("3 6\n2 7", "w,p\r\n3.0,6\r\n2,7.00", "3 6\n2 7.001")
    )
    assert plain == respelled != other
    assert not knapsack.is_authors_instance(qiealab.get_problem("knapsack", 100).fingerprint)


def test_the_instance_seed_chooses_the_generated_items():
    usual, first, second = (
        qiealab.get_problem("knapsack", 20, **options).fingerprint
        for options in ({}, {"instance_seed": 1}, {"instance_seed": 2})
    )
    assert usual == first != second
    assert knapsack.random_items(20)[0][0] == round(np.random.default_rng([2004, 20]).uniform(1, 10), 8)
