"""Published knapsack formats, imitated with numbers of our own, and the exact optimum of large instances."""

import numpy as np
import pytest

import qiealab
from projects import planned, write
from qiealab.problems.knapsack.bound import core_optimum

ITEMS = "6 2\n10 4\n12 6\n13 7\n"
CSV = "{}\nn 4\nc {}\nz {}\ntime 0.00\n1,6,2,0\n2,10,4,1\n3,12,6,0\n4,13,7,1\n-----\n\n"


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def problem_of(text, *dimension, **options):
    return qiealab.get_problem("knapsack", *dimension, instance=str(write("items", text)), **options)


@pytest.mark.parametrize(
    "text",
    [
        "4 11\n" + ITEMS,
        "4 11\r\n" + ITEMS.replace("\n", "\r\n").strip(),
        "4,11\n" + ITEMS.replace(" ", ","),
        "4 11\n" + ITEMS + "0 1 0 1\n",
        "\n4\n11\n\n" + ITEMS,
        "4\n0 6 2\n1 10 4\n2 12 6\n3 13 7\n11\n",
        CSV.format("knapPI_1_4_10_1", 11, 23),
        "profit,weight,capacity\n6,2,11\n10,4,\n12,6\n13,7,\n",
    ],
)
def test_the_file_gives_the_items_the_dimension_and_the_capacity(text):
    problem = problem_of(text)
    assert (problem.dimension, problem.optimum, problem([0, 1, 0, 1])) == (4, 23, 23)
    assert problem_of(text, capacity="average").optimum == 19
    (cell,) = planned("{algorithms: qea, problems: {name: knapsack, instance: items}, evaluations: 99}").cells
    assert (cell.dimension, cell.optimum, cell.task.problem_options["capacity"]) == (4, 23, 11)


def test_a_file_that_could_be_either_is_settled_by_an_option():
    with pytest.raises(
        qiealab.InputError, match="'format: pisinger' and the dimension 4, or 'format: table'"
    ):
        problem_of("4 11\n" + ITEMS, 5)
    assert problem_of("4 11\n" + ITEMS, 5, format="table")([1, 0, 0, 0, 0]) == 11
    assert problem_of("weight profit\n4 11\n" + ITEMS, 5).dimension == 5
    with pytest.raises(qiealab.InputError, match="is not in the format 'kplib'"):
        problem_of("4 11\n" + ITEMS, format="kplib")


def test_one_of_several_instances_is_chosen():
    text = CSV.format("first", 11, 23) + CSV.format("second", 6, 16)
    assert [problem_of(text, entry=entry).optimum for entry in (1, 2, "second")] == [23, 16, 16]
    for entry, said in [(None, "holds 2 instances; choose one"), (3, "no entry 3"), (0, "no entry 0")]:
        with pytest.raises(qiealab.InputError, match=said):
            problem_of(text, entry=entry)


@pytest.mark.parametrize("count", ["", "1\n"])
def test_a_multidimensional_file_is_named_as_one(count):
    with pytest.raises(qiealab.InputError, match="is a multidimensional knapsack"):
        problem_of(count + "3 2 9\n4 5 6\n1 2 3\n3 2 1\n4 4\n")


def test_a_stated_optimum_is_used_where_none_is_found_and_checked_elsewhere():
    bound = qiealab.get_problem("knapsack", 500)
    stated = qiealab.get_problem("knapsack", 500, optimum=bound.optimum - 1)
    assert (stated.optimum, stated.fingerprint == bound.fingerprint) == (bound.optimum - 1, False)
    with pytest.raises(qiealab.InputError, match="no packing can exceed"):
        qiealab.get_problem("knapsack", 500, optimum=bound.optimum + 1)
    with pytest.raises(qiealab.InputError, match="the best packing has a profit of 23"):
        problem_of("4 11\n" + ITEMS, optimum=22)


def by_table(weights, profits, capacity):
    best = np.zeros(capacity + 1, np.int64)
    for weight, profit in zip(weights, profits, strict=True):
        if weight <= capacity:
            best[weight:] = np.maximum(best[weight:], best[: capacity + 1 - weight] + profit)
    return best[-1]


def pisinger_items(kind, count, seed):
    generator = np.random.default_rng(seed)
    weights = generator.integers(1, 1001, count)
    noisy = np.maximum(weights + generator.integers(-100, 101, count), 1)
    return weights, [generator.integers(1, 1001, count), noisy, weights + 100][kind]


@pytest.mark.parametrize("kind", range(3))
def test_the_core_search_agrees_with_dynamic_programming(kind):
    for seed in range(25):
        weights, profits = pisinger_items(kind, 5 + 2 * seed, seed)
        capacity = int(weights.sum() * [0.3, 0.5, 0.9, 1.1][seed % 4])
        assert core_optimum(weights, profits, capacity) == by_table(weights, profits, capacity), seed


@pytest.mark.parametrize("kind", range(3))
def test_the_optimum_of_10000_items_is_exact(kind):
    weights, profits = pisinger_items(kind, 10_000, 0)
    lines = "".join(f"{profit} {weight}\n" for profit, weight in zip(profits, weights, strict=True))
    assert problem_of("10000 49877\n" + lines).optimum == by_table(weights, profits, 49_877)
