import itertools
import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from qiealab.analysis.significance import (
    Ranking,
    can_separate,
    compare,
    friedman,
    holm,
    rank_sum,
    rank_sum_outcomes,
)


def test_separate_samples_have_the_exact_p_of_counting():
    assert rank_sum([1, 2, 3], [4, 5, 6]) == pytest.approx((2 / 20, 1))


def test_the_effect_is_the_share_of_pairs_won():
    first, second = np.random.default_rng(0).integers(0, 4, (2, 9))
    pairs = [(a < b) + (a == b) / 2 for a, b in itertools.product(first, second)]
    assert rank_sum(first, second)[1] == pytest.approx(np.mean(pairs))


def test_all_zero_errors_tie():
    assert rank_sum([0] * 5, [0] * 7) == (1, 0.5)


def test_small_tied_samples_get_the_exact_p():
    assert rank_sum([0, 0, 0], [1, 1, 1]) == pytest.approx((0.1, 1))


@pytest.mark.parametrize("seed", range(6))
def test_p_agrees_with_scipys_full_permutation_test(seed):
    generator = np.random.default_rng(seed)
    first, second = generator.integers(0, 3, 4 + seed % 3), generator.integers(1, 4, 5)
    half = len(first) * len(second) / 2

    def distance(one, other, axis):
        return abs(stats.mannwhitneyu(one, other, axis=axis, method="asymptotic").statistic - half)

    exact = stats.permutation_test((first, second), distance, n_resamples=np.inf, alternative="greater")
    assert rank_sum(first, second)[0] == pytest.approx(exact.pvalue)


def test_large_samples_use_the_normal_approximation():
    first, second = np.random.default_rng(0).normal([[0], [0.4]], size=(2, 51))
    assert rank_sum(first, second)[0] == stats.mannwhitneyu(first, second, method="asymptotic").pvalue


@pytest.mark.parametrize(("gap", "effect"), [(1e-10, 0.5), (1e-6, 1)])
def test_runs_in_one_local_optimum_tie(gap, effect):
    assert rank_sum(np.full(8, 3.98), np.full(8, 3.98 + gap))[1] == effect


@pytest.mark.parametrize(("cases", "outcome"), [(6, "win"), (7, "tie")])
def test_holms_correction_decides_every_kind_of_comparison(cases, outcome):
    low, high = np.arange(1.0, 6), np.arange(11.0, 16)  # p = 2/252 for each case
    assert rank_sum_outcomes([(low, high)] * cases) == [outcome] * cases
    rows = [(c, s, v, v) for c in range(cases) for s, values in (("a", low), ("b", high)) for v in values]
    tests = compare(pd.DataFrame(rows, columns=["case", "series", "score", "error"]), "a")
    assert set(tests["outcome"]) == {outcome}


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


@pytest.mark.parametrize(("gap", "outcome"), [(1e-17, "tie"), (1e-10, "win")])
def test_without_an_optimum_only_the_last_digits_tie(gap, outcome):
    rows = [("p", series, 1e-4 + offset, np.nan) for series, offset in [("a", 0), ("b", gap)] * 5]
    assert (
        compare(pd.DataFrame(rows, columns=["case", "series", "score", "error"]), "a")["outcome"][0]
        == outcome
    )


def test_compare_takes_other_values_than_the_scores():
    runs = pd.DataFrame(
        [("p", s, v, v) for s, v in [("a", 1), ("b", 2)] * 5], columns=["case", "series", "score", "error"]
    )
    assert compare(runs, "a", -runs["score"])["outcome"][0] == "loss"


def test_friedman_needs_three_series_and_a_case():
    two, three, none = (
        friedman(pd.DataFrame(rows)) for rows in ([[1, 2]] * 4, [[1, 2, 3]] * 4, [[1, 2, np.nan]])
    )
    assert np.isnan(two.p) and two.critical_difference == pytest.approx(1.96 / 2, abs=1e-3)
    assert three.p == pytest.approx(math.exp(-4))  # a statistic of 8 on two degrees of freedom
    assert np.isnan([none.p, none.critical_difference]).all()
    assert friedman(pd.DataFrame([[0, 0, 0]] * 5)).p == 1
