"""The tests of a published statistic, against SciPy and closed forms."""

import math

import numpy as np
import pytest
from scipy import stats

from qiealab.analysis import differences

SAMPLE = stats.norm(10, 1).ppf(np.arange(0.5, 30) / 30)


def test_a_printed_value_stands_for_its_nearest_rounding():
    assert [differences.nearest(5, 0.5, ours) for ours in (1, 5.2, 9)] == [4.5, 5.2, 5.5]


@pytest.mark.parametrize(("std", "runs", "ours"), [(None, 30, 1), (3, 30, 1), (3, 31, 3), (0.5, 31, 1)])
def test_fewer_runs_borrow_the_papers_larger_deviation(std, runs, ours):
    sample = 10 + (SAMPLE - 10) / SAMPLE.std(ddof=1)
    welch = stats.ttest_ind_from_stats(10, ours, 30, 11, std or 1, runs, equal_var=False).pvalue
    assert differences.mean_p(sample, 11, std, runs) == pytest.approx(welch)


def test_constant_results_are_equal_or_not():
    assert [differences.mean_p(np.full(9, 0.1), mean, 0, 9) for mean in (0.1, 0.11)] == [1, 0]
    assert [differences.log_p(2, theirs, 0, 9) for theirs in (2, 3)] == [1, 0]


def test_a_ratio_is_tested_on_its_logarithm():
    # Student's t on one degree of freedom is Cauchy's, whose quartiles are ±1.
    assert [differences.log_p(*pair, 1, 2) for pair in [(math.e, 1), (1, math.e)]] == pytest.approx(
        [0.5, 0.5]
    )


@pytest.mark.parametrize("median", [0, 20])
def test_a_median_beyond_all_runs(median):
    # The median of one run is that run, which comes last of 31 once in 31 times.
    assert differences.median_p(SAMPLE, median, median, 1) == pytest.approx(2 / 31)
    assert differences.median_p(SAMPLE, 10, 10, 51) == 1


@pytest.mark.parametrize("ratio", [0.7, 1.4])
def test_deviations_of_normal_runs_get_about_the_f_tests_p(ratio):
    f = stats.f(19, 29)
    exact = 2 * min(f.cdf(ratio**2), f.sf(ratio**2))
    assert differences.std_p(SAMPLE, ratio * SAMPLE.std(ddof=1), 20, 1e-8) == pytest.approx(exact, abs=0.04)


def test_the_chance_that_several_of_our_runs_undercut_all_of_theirs():
    third = (SAMPLE[2] + SAMPLE[3]) / 2
    assert differences.lowest_p(SAMPLE, third, third, 50) == pytest.approx(
        2 * math.comb(30, 3) / math.comb(80, 3)
    )
    assert differences.lowest_p(SAMPLE, 0, SAMPLE[0], 50) == 1


def test_a_best_value_beyond_our_runs_is_tested_at_about_its_level():
    generator = np.random.default_rng(0)
    draws = [(-generator.exponential(size=30), -generator.exponential(size=50).max()) for _ in range(400)]
    beyond = [differences.lowest_p(ours, best, best, 50) < 0.2 for ours, best in draws if best < ours.min()]
    assert 0.05 < sum(beyond) / 400 < 0.15  # one of two sides
    assert differences.lowest_p(np.ones(9), 0, 0.5, 9) == 0


def test_the_tail_beyond_our_runs_is_continued_as_the_integral_says():
    # Seven of 30 runs make the tail. Its steepness has a gamma distribution, whose transform is a power.
    depth, distance = (SAMPLE[7] - SAMPLE[:7]).sum(), SAMPLE[7] - 7.5
    expected = 2 * (8 / 31) * (1 + distance / depth) ** -7
    assert differences.lowest_p(SAMPLE, 7.5, 7.5, 1) == pytest.approx(expected, rel=0.07)
