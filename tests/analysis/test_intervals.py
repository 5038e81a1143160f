"""Each interval against its closed form."""

import math

import numpy as np
import pytest
from scipy import stats

from qiealab.analysis.intervals import Spread, estimate, sp_error

SAMPLE = np.arange(1.0, 20)  # mean 10
T = stats.t.ppf(0.95, 18)


def as_tuple(found):
    return found.value, found.low, found.high


def about(value, margin):
    return pytest.approx((value, value * math.exp(-margin), value * math.exp(margin)))


def test_a_mean_allows_for_both_experiments():
    ours = SAMPLE.std(ddof=1) / 10
    assert as_tuple(estimate("mean", SAMPLE, 50, 1e-8)) == about(10, T * ours * math.sqrt(1 / 19 + 1 / 50))
    margin = T * math.sqrt(ours**2 / 19 + 0.1**2 / 50)
    assert as_tuple(estimate("mean", SAMPLE, 50, 1e-8, Spread(20, 2))) == about(10, margin)


def test_their_mean_may_rest_on_a_run_that_we_missed():
    found = estimate("mean", SAMPLE, 50, 1e-8, Spread(1000, 700))
    assert found.high == pytest.approx(10 + T * 700 / math.sqrt(19))
    assert found.low == pytest.approx(10 * math.exp(-T * 0.7 * math.sqrt(1 / 19 + 1 / 50)))


@pytest.mark.parametrize("sample", [SAMPLE, SAMPLE**6])
def test_a_deviation_has_at_least_the_normal_kurtosis(sample):
    kurtosis = max(stats.kurtosis(sample, fisher=False), 3)
    margin = T * math.sqrt((kurtosis - 1) / 4 * (1 / 19 + 1 / 50))
    assert as_tuple(estimate("std", sample, 50, 1e-8)) == about(sample.std(ddof=1), margin)


def test_a_median_lies_between_order_statistics():
    reach = 18 * T / 2 * math.sqrt(1 / 19 + 1 / 50)
    assert as_tuple(estimate("median", SAMPLE, 50, 1e-8)) == pytest.approx((10, 10 - reach, 10 + reach))


def test_an_extreme_is_our_quantile_at_their_run_count():
    # The lowest of 9 is our second of 19. Seven of ours undercut all nine in 4.3% of cases, six in 7.2%.
    assert as_tuple(estimate("lowest", SAMPLE, 9, 1e-8)) == about(2, math.log(7 / 2))
    assert as_tuple(estimate("highest", SAMPLE, 9, 1e-8)) == about(18, math.log(18 / 13))
    unseen = stats.norm.ppf(1 / 20) - stats.norm.ppf(1 / 100)
    margin = math.log(2) + unseen * np.log(SAMPLE).std(ddof=1) * T
    assert as_tuple(estimate("lowest", SAMPLE, 99, 1e-8)) == about(1, margin)


def test_a_success_performance_is_uncertain_in_its_times_and_its_rate():
    hits = np.array([100, 300, np.nan, np.nan])
    error = math.sqrt((0.25 + 0.5) / 2 * (1 + 4 / 8))
    assert sp_error(hits, 8) == pytest.approx(error)
    assert as_tuple(estimate("sp", hits, 8, 1)) == about(400, stats.t.ppf(0.95, 1) * error)
    assert estimate("sp", hits[1:], 8, 1).high > 1e30  # one success says nothing
