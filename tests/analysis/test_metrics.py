"""Small cases worked out on paper."""

import numpy as np
import pandas as pd
import pytest

from qiealab.analysis import metrics

NAN = np.nan


@pytest.mark.parametrize(
    ("hits", "rate", "performance", "running_time"),
    [
        ([100, 300, NAN, NAN], 0.5, 400, 1200),  # 200 / 0.5, and (400 + 2 * 1000) / 2
        ([7, 7, 7, 7], 1, 7, 7),
        ([NAN] * 4, 0, NAN, NAN),
        ([1000, NAN, NAN, NAN], 0.25, 4000, 4000),
    ],
)
def test_success_metrics(hits, rate, performance, running_time):
    measured = metrics.success_rate(hits), metrics.success_performance(hits)
    np.testing.assert_equal(measured, (rate, performance))
    np.testing.assert_equal(metrics.expected_running_time(hits, [1000] * 4), running_time)


def test_a_failed_run_that_stopped_early_costs_only_what_it_spent():
    assert metrics.expected_running_time([10, NAN], [1000, 50]) == 60


def test_runtime_ecdf_counts_ties_and_never_counts_failures():
    shares = metrics.runtime_ecdf([[5, 5], [20, NAN]], [4, 5, 19, 20, 1e9])
    assert shares.tolist() == [0, 0.5, 0.5, 0.75, 0.75]
    assert metrics.runtime_ecdf([[NAN]], [1e9]).tolist() == [0]


def test_normalised_rows():
    rows = pd.DataFrame([[2, 4, 10], [0, 0, 0], [-3, -3, -1], [1, np.inf, 2], [1, NAN, 3]])
    expected = [[0, 0.25, 1], [0, 0, 0], [0, 0, 1], [0, 1, 1], [0, NAN, 1]]
    np.testing.assert_equal(metrics.normalised(rows).to_numpy(), expected)


def test_the_floor_hides_rounding_but_not_a_beaten_optimum():
    errors = np.array([9e-9, -9e-9, 1e-8, -0.5, np.inf, NAN])
    np.testing.assert_equal(metrics.floored(errors), [0, 0, 1e-8, -0.5, np.inf, NAN])


def test_solved_runs_tie_but_small_values_without_an_optimum_do_not():
    runs = pd.DataFrame({"score": [1e-9, 1e-12] * 2, "error": [1e-9, 1e-12, NAN, NAN]})
    assert metrics.scores(runs).tolist() == [0, 0, 1e-9, 1e-12]


def test_dividing_by_the_best_turns_the_order_of_negative_values_round():
    values = pd.DataFrame([[2.0, 6.0], [-10.0, -8.0], [0.0, 1e-6]])
    assert metrics.over_the_best(values).to_numpy() == pytest.approx(np.array([[1, 3], [1, 0.8], [1, 100]]))


@pytest.mark.parametrize(
    ("theirs", "reason", "expected"),
    [
        ([1.98992, 0.994959], "imported", [1.98992, 397.743]),
        ([1.9899181, 0.5], "imported", [1.9899181, 397.74287]),
        ([2, 100], "imported", [1.99, 397.7]),
        ([np.pi, 1], "imported", [1.98991811, 397.742869]),
        ([1.98992, 0.994959], "budget", [1.98991811, 397.742869]),
    ],
)
def test_runs_are_ranked_to_the_digits_of_imported_ones_on_the_same_case(theirs, reason, expected):
    errors = [*(2500 + np.array(theirs) - 2500), 1.98991811, 397.742869, 1.98991811]
    runs = pd.DataFrame(
        {
            "score": errors,
            "error": errors,
            "series": ["theirs"] * 2 + ["ours"] * 3,
            "case": ["shared"] * 4 + ["ours alone"],
            "stop_reason": [reason] * 2 + ["budget"] * 3,
        }
    )
    assert metrics.scores(runs).tolist()[2:] == [*expected, 1.98991811]
