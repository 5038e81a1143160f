import itertools
import math

import numpy as np
import pandas as pd
import pytest

from qiealab.analysis.significance import Ranking, can_separate, compare, friedman, holm, rank_sum


def test_separate_samples_have_the_exact_p_of_counting():
    assert rank_sum([1, 2, 3], [4, 5, 6]) == pytest.approx((2 / 20, 1))


def test_the_effect_is_the_share_of_pairs_won():
    first, second = np.random.default_rng(0).integers(0, 4, (2, 9))
    pairs = [(a < b) + (a == b) / 2 for a, b in itertools.product(first, second)]
    assert rank_sum(first, second)[1] == pytest.approx(np.mean(pairs))


def test_all_zero_errors_tie():
    assert rank_sum([0] * 5, [0] * 7) == (1, 0.5)


def test_holm():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert holm([0.6, 0.7]).tolist() == [1, 1]


def test_compare_corrects_over_cases_and_skips_what_only_one_ran():
    low, high = np.arange(1.0, 9), np.arange(11.0, 19)
    samples = {"p": (low, high), "q": (high, low), "r": (low, low), "s": (low, [])}
    rows = [
        (c, s, v, v)
        for c, pair in samples.items()
        for s, values in zip("ab", pair, strict=True)
        for v in values
    ]
    tests = compare(pd.DataFrame(rows, columns=["case", "series", "score", "error"]), "a")
    assert tests["outcome"].tolist() == ["win", "loss", "tie"]
    assert tests["p_holm"].tolist() == pytest.approx([3 * 2 / 12870, 3 * 2 / 12870, 1])


def test_friedman_with_one_order_on_every_case():
    ranking = friedman(pd.DataFrame([[3, 1, 2, 4]] * 14 + [[1, 2, 3, np.nan]], columns=list("abcd")))
    assert ranking.mean_ranks.to_dict() == {"b": 1, "c": 2, "a": 3, "d": 4}
    # Demšar gives 1.25 for four methods on 14 data sets. The statistic is 14 * 3 on 3 degrees of freedom.
    assert (ranking.cases, round(ranking.critical_difference, 2)) == (14, 1.25)
    assert ranking.p == pytest.approx(4.01e-9, rel=0.01)
    assert ranking.groups() == [(0, 1), (1, 2), (2, 3)]


def test_nothing_is_separated_unless_friedmans_test_rejects():
    assert friedman(pd.DataFrame([[0, 0, 0]] * 5)).groups() == [(0, 2)]
    assert Ranking(pd.Series([1, 1.2, 1.4, 4.0]), 9, 0.01, 1).groups() == [(0, 2)]


@pytest.mark.parametrize(("runs", "most_cases"), [(4, 1), (5, 6), (6, 23), (7, 85)])
def test_the_most_cases_that_some_runs_can_decide(runs, most_cases):
    # Two samples that do not overlap have p = 2 / C(2n, n).
    assert most_cases == math.ceil(0.05 * math.comb(2 * runs, runs) / 2) - 1
    assert can_separate(runs, runs, most_cases)
    assert not can_separate(runs, runs, most_cases + 1)
