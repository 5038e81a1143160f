"""The verdict rule: worked cases, and its error rates by simulation."""

import numpy as np
import pytest
from scipy import stats
from verdict_errors import DISTRIBUTIONS, STATISTICS, knapsack_controls, shares

from qiealab.analysis.intervals import Estimate, rate_difference
from qiealab.analysis.verdicts import (
    MISMATCHES,
    Printed,
    Verdict,
    adjusted_p_values,
    among_others,
    judge,
    judge_estimate,
    judge_rate,
    judge_success_performance,
)

AROUND_ONE = np.linspace(0.9, 1.1, 51)
REPRODUCED, CLOSE, SAME_ORDER = Verdict.REPRODUCED, Verdict.CLOSE, Verdict.SAME_ORDER
BETTER, WORSE, INCONCLUSIVE = Verdict.BETTER, Verdict.WORSE, Verdict.INCONCLUSIVE


@pytest.mark.parametrize(
    ("factor", "verdict"),
    [
        *((1.01, REPRODUCED), (1.05, CLOSE), (1.24, CLOSE), (1 / 1.24, CLOSE), (1.26, SAME_ORDER)),
        *(
            (1 / 1.26, SAME_ORDER),
            (9.9, SAME_ORDER),
            (1 / 9.9, SAME_ORDER),
            (10.1, WORSE),
            (1 / 10.1, BETTER),
        ),
    ],
)
def test_factors(factor, verdict):
    judgement = judge(Printed(1, 51, std=0.06), "mean", factor * AROUND_ONE)
    assert judgement.verdict is verdict
    assert judgement.gap.low < judgement.gap.value == pytest.approx(factor) == judgement.ours


@pytest.mark.parametrize(("high", "verdict"), [(1.99, REPRODUCED), (2.01, INCONCLUSIVE)])
def test_an_estimate_is_tight_enough_within_a_factor_of_2(high, verdict):
    assert judge_estimate(Printed(1, 30), Estimate(1.3, 0.9, high), 30, p=0.5).verdict is verdict
    assert judge_estimate(Printed(1, 30), Estimate(1 / 1.3, 1 / high, 1.1), 30, p=0.5).verdict is verdict


@pytest.mark.parametrize(("high", "verdict"), [(3.99, REPRODUCED), (4.01, INCONCLUSIVE)])
def test_a_near_miss_counts_unless_its_interval_is_very_wide(high, verdict):
    assert judge_estimate(Printed(1, 30), Estimate(1.2, 0.5, high), 30, p=0.5).verdict is verdict


@pytest.mark.parametrize(("low", "verdict"), [(1.99, INCONCLUSIVE), (2.01, SAME_ORDER)])
def test_an_interval_beyond_a_factor_of_2_differs_whatever_the_test_says(low, verdict):
    assert judge_estimate(Printed(1, 30), Estimate(3, low, 5), 30, p=0.5).verdict is verdict
    assert judge_estimate(Printed(1, 30), Estimate(1 / 3, 0.2, 1 / low), 30, p=0.5).verdict is verdict


@pytest.mark.parametrize(
    ("low", "high", "verdict"), [(0.9, 1.2, REPRODUCED), (1.05, 1.2, CLOSE), (0.4, 1.2, INCONCLUSIVE)]
)
def test_without_a_test_the_interval_decides(low, high, verdict):
    assert judge_estimate(Printed(1, 30), Estimate(1.1, low, high), 30).verdict is verdict


def test_the_test_of_a_mean_is_welchs_and_allows_for_the_papers_noise_and_rounding():
    theirs = np.random.default_rng(0).normal(1.1, 0.3, 30)
    printed = Printed(theirs.mean(), 30, std=theirs.std(ddof=1))
    welch = stats.ttest_ind(AROUND_ONE, theirs, equal_var=False).pvalue
    assert judge(printed, "mean", AROUND_ONE).evidence.p == pytest.approx(welch)
    verdicts = [
        judge(printed, "mean", 1.1 * AROUND_ONE)
        for printed in (Printed(1, 51, std=0.06), Printed(1, 51, std=0.6), Printed(1, 51, 0.5, 0.06))
    ]
    assert [each.verdict for each in verdicts] == [CLOSE, REPRODUCED, REPRODUCED]
    assert verdicts[1].gap.high > 1.1 * verdicts[0].gap.high


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize(
    ("statistic", "right", "wrong"), [("best", 1, 100), ("worst", 100, 1), ("median", 10, 1)]
)
def test_best_and_worst_are_not_confused(statistic, right, wrong, maximize):
    sign = -1 if maximize else 1
    values = 500 + sign * np.geomspace(1, 100, 51)
    hit, miss = (judge(Printed(500 + sign * x, 51), statistic, values, 500, maximize) for x in (right, wrong))
    assert (hit.verdict, hit.ours) == (REPRODUCED, pytest.approx(500 + sign * right))
    assert miss.verdict in MISMATCHES
    assert miss.gap.value == pytest.approx(right / wrong, rel=0.1)


@pytest.mark.parametrize(
    ("factor", "verdict"), [(1, REPRODUCED), (2, SAME_ORDER), (20, WORSE), (0.05, BETTER)]
)
def test_a_deviation_is_not_a_distance_from_the_optimum(factor, verdict):
    judgement = judge(Printed(AROUND_ONE.std(ddof=1), 51), "std", 7 + factor * AROUND_ONE, optimum=-5)
    assert (judgement.verdict, judgement.gap.value) == (verdict, pytest.approx(factor))


def test_a_maximised_value_is_judged_by_its_distance_from_the_optimum():
    far = judge(Printed(9.999, 51), "mean", 10 - 0.1 * AROUND_ONE, optimum=10, maximize=True)
    assert (far.verdict, far.gap.value) == (WORSE, pytest.approx(100))


def test_nothing_is_told_apart_below_the_floor_or_the_printed_digits():
    for printed, values, optimum in [
        (Printed(1.8e-15, 51), 1e-10 * AROUND_ONE, 0),
        (Printed(3, 51, rounding=5e-5), 3 + 1e-5 * AROUND_ONE, 3),
    ]:
        judgement = judge(printed, "mean", values, optimum)
        assert (judgement.verdict, judgement.evidence.is_trivial) == (REPRODUCED, True)
    assert judge(Printed(0, 51), "mean", 1e-5 * AROUND_ONE).verdict is WORSE
    assert not judge(Printed(1, 51), "mean", AROUND_ONE).evidence.is_trivial


def test_a_gap_in_the_last_digit_of_a_bounded_profit_is_no_mismatch():
    profits = np.array([70.0] * 29 + [69.94])
    assert judge(Printed(70, 30, 5e-4, 0.0), "mean", profits, 70, maximize=True).verdict not in MISMATCHES


def test_one_trapped_run_is_inconclusive_but_two_are_not():
    printed, solved = Printed(4e-4, 30, std=7e-5), 4e-4 * AROUND_ONE[:28]
    assert judge(printed, "mean", np.append(solved, [4e-4, 118])).verdict is INCONCLUSIVE
    assert judge(printed, "mean", np.append(solved, [118, 118])).verdict is WORSE


@pytest.mark.parametrize(("runs", "verdict"), [(50, INCONCLUSIVE), (51, BETTER)])
def test_fewer_runs_may_have_missed_the_worst(runs, verdict):
    assert judge(Printed(100, 51), "worst", AROUND_ONE[:runs]).verdict is verdict


def test_coarse_digits_do_not_hide_a_far_smaller_error():
    assert judge(Printed(0.001, 51, rounding=5e-4), "mean", 1e-7 * AROUND_ONE).verdict is BETTER


@pytest.mark.parametrize("statistic", STATISTICS)
@pytest.mark.parametrize("runs", [1, 2, 10, 50])
def test_fewer_runs_than_the_paper_never_reproduce(statistic, runs):
    assert judge(Printed(0, 51), statistic, np.zeros(runs)).verdict is INCONCLUSIVE
    assert judge(Printed(0, 51), statistic, np.zeros(51)).verdict is REPRODUCED


def test_a_failed_run_leaves_a_value_open():
    assert judge(Printed(1, 3), "mean", np.array([1, 1, np.inf])).verdict is INCONCLUSIVE


def test_many_tests_are_allowed_for_and_trivial_ones_do_not_count():
    def with_p(p):
        return judge_estimate(Printed(1, 30), Estimate(1.5, 1.1, 1.9), 30, p).noting("a caveat")

    judgements = [with_p(0.001), with_p(0.04), with_p(0.9), judge(Printed(0, 2), "mean", np.zeros(2))]
    adjusted = adjusted_p_values(judgements)
    assert adjusted == pytest.approx([0.003, 0.06, 0.9, np.nan], nan_ok=True)
    assert judgements[1].verdict is SAME_ORDER
    again = list(map(among_others, judgements, adjusted))
    assert [each.verdict for each in again] == [SAME_ORDER, INCONCLUSIVE, REPRODUCED, REPRODUCED]
    assert again[1].reason.endswith("among so many tests; a caveat")


@pytest.mark.parametrize(("ratio", "verdict"), [(5, SAME_ORDER), (50, WORSE), (0.02, BETTER)])
def test_a_difference_that_only_the_interval_shows_says_so(ratio, verdict):
    ours = Estimate(ratio, ratio / 2, ratio * 2)
    by_interval, by_test = (judge_estimate(Printed(1, 30), ours, 30, p) for p in (0.2, 0.01))
    assert by_interval.verdict is by_test.verdict is verdict
    assert "interval alone" in by_interval.reason
    assert by_test.reason == ""


def test_newcombes_interval():
    # By hand at z = 1.645: Wilson gives 0.7107-0.8670 for 56/70, and 0.5081-0.6853 for 48/80.
    gap = rate_difference(56 / 70, 70, 48 / 80, 80)
    assert (gap.low, gap.high) == pytest.approx((0.0765, 0.3137), abs=3e-4)


@pytest.mark.parametrize(
    ("printed", "ours", "verdict"),
    [
        *(
            ((1, 51), (51, 51), REPRODUCED),
            ((1, 51), (10, 10), INCONCLUSIVE),
            ((1, 51), (48, 51), REPRODUCED),
        ),
        *(((1, 100), (90, 100), CLOSE), ((1, 100), (89, 100), SAME_ORDER), ((1, 100), (75, 100), SAME_ORDER)),
        *(((1, 100), (74, 100), WORSE), ((0.1, 51), (51, 51), BETTER), ((0.15, 100), (0, 100), SAME_ORDER)),
        ((0.5, 10), (7, 10), INCONCLUSIVE),
    ],
)
def test_rates(printed, ours, verdict):
    judgement = judge_rate(Printed(*printed), *ours)
    assert judgement.verdict is verdict
    assert judgement.evidence.is_trivial == (printed[0] == ours[0] / ours[1])


def test_the_test_of_a_rate_is_fishers():
    # The lady tasting tea: 2 of the 70 ways to deal eight cups are as extreme.
    assert judge_rate(Printed(0, 4), 4, 4).evidence.p == pytest.approx(2 / 70)


def test_success_performance():
    never = np.full(51, np.nan)
    assert judge_success_performance(Printed(5e4, 51), 5e4 * AROUND_ONE).verdict is REPRODUCED
    assert judge_success_performance(Printed(5e4, 51), 6e4 * AROUND_ONE).verdict is CLOSE
    assert judge_success_performance(Printed(5e4, 51, rate=1), never).verdict is WORSE
    assert judge_success_performance(Printed(5e6, 51, rate=0.02), never).verdict is INCONCLUSIVE


def test_success_performance_is_divided_by_the_rate():
    judgement = judge_success_performance(Printed(1e5, 102), np.append(5e4 * AROUND_ONE, np.full(51, np.nan)))
    assert (judgement.verdict, judgement.ours, judgement.gap.value) == (
        REPRODUCED,
        *map(pytest.approx, (1e5, 1)),
    )


def test_true_knapsack_cells_are_reproduced_and_clearly_wrong_ones_are_not():
    true, wrong, pairs = knapsack_controls(trials=10)
    assert true >= 0.8 and wrong <= 0.05 and pairs >= 15


@pytest.mark.parametrize("statistic", STATISTICS)
def test_every_statistic_tells_true_from_wrong_at_an_ordinary_spread(statistic):
    assert shares("narrow", statistic, 1, 51, trials=100)[REPRODUCED] >= 0.8
    assert shares("narrow", statistic, 2.5, 51, trials=100)[REPRODUCED] <= 0.05


@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
@pytest.mark.parametrize("runs", [10, 51])
def test_equal_distributions_are_seldom_called_different(distribution, runs):
    got = shares(distribution, "mean", 1, runs, trials=200)
    assert sum(got[verdict] for verdict in MISMATCHES) <= 0.07


def test_deviations_of_one_skewed_distribution_are_seldom_called_different():
    got = shares("skewed", "std", 1, 51, trials=100)
    assert sum(got[verdict] for verdict in MISMATCHES) <= 0.12


@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
@pytest.mark.parametrize("factor", [0.1, 10])
def test_tenfold_different_distributions_are_seldom_called_reproduced(distribution, factor):
    assert shares(distribution, "mean", factor, 51, trials=200)[REPRODUCED] <= 0.05


@pytest.mark.parametrize(("mean", "verdict"), [(1000.5, REPRODUCED), (1000.95, INCONCLUSIVE)])
def test_a_gap_far_below_the_spread_is_small_whatever_its_ratio(mean, verdict):
    values = np.append(np.full(50, 1000.0), 1000 + 51 * (mean - 1000))
    judgement = judge(Printed(1000.2, 51), "mean", values, optimum=1000)
    assert (judgement.verdict, judgement.evidence.reference) == (verdict, pytest.approx(0.2))


def test_rounding_widens_the_interval_on_both_sides():
    gap = judge_estimate(Printed(2, 30, rounding=0.5), Estimate(3, 3, 3), 30).gap
    assert (gap.low, gap.value, gap.high) == pytest.approx((3 / 2.5, 1.5, 2))


def test_a_rate_needs_a_tight_interval_on_both_sides():
    better, worse = judge_rate(Printed(0.4, 51), 28, 51), judge_rate(Printed(0.6, 51), 23, 51)
    assert (better.verdict, worse.verdict, better.ours) == (INCONCLUSIVE, INCONCLUSIVE, 28 / 51)
    assert judge_rate(Printed(0, 51), 0, 51).evidence.is_trivial


def test_the_test_of_a_success_performance_allows_for_its_noise():
    judgement = judge_success_performance(Printed(5e4, 51), 5.05e4 * AROUND_ONE)
    distance = np.log(1.01) / (AROUND_ONE.std() * np.sqrt(2 / 51))
    assert judgement.evidence.p == pytest.approx(2 * stats.t.sf(distance, 50))
