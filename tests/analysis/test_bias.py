import numpy as np
import pandas as pd
import pytest

from qiealab.analysis.bias import bias_scores, mean_errors
from qiealab.render.tables.bias import disagreement_note


def runs_of(errors, series="a"):
    """`errors` maps (case, shift) to each run's error."""
    rows = [(series, *key, error) for key, values in errors.items() for error in values]
    return pd.DataFrame(rows, columns=["series", "case", "shift", "error"])


def scattered(errors):
    return bias_scores(runs_of(errors)).set_index("shift").loc["scattered"]


def test_the_score_is_the_geometric_mean_of_the_ratios_of_mean_errors():
    errors = {
        ("f", "usual"): [1, 1, 4],
        ("f", "scattered"): [100, 200, 900],  # 400 / 2, where medians would give 200 / 1
        ("g", "usual"): [1, 1, 28],
        ("g", "scattered"): [20, 20, 20],  # 20 / 10, where medians would give 20 / 1
    }
    row = scattered(errors)
    assert (row.score, row.error, row.flagged) == (pytest.approx(20), pytest.approx(8000**0.5), True)
    assert mean_errors(runs_of(errors)).to_numpy().tolist() == [[2, 400], [10, 20]]


@pytest.mark.parametrize(("error", "flagged"), [(9.9, False), (10.1, True), (0.001, False)])
def test_only_a_loss_above_ten_is_flagged(error, flagged):
    assert scattered({("f", "usual"): [1], ("f", "scattered"): [error]}).flagged == flagged


def test_each_run_is_raised_to_the_floor_before_the_mean():
    row = scattered({("f", "usual"): [0, -1e-12], ("f", "scattered"): [1e-30, 3e-8]})
    assert row.score == pytest.approx(2)


def test_the_most_biased_comes_first_and_its_interval_ignores_the_others():
    noise = np.random.default_rng(0).lognormal(size=(2, 10))
    fair = runs_of({("f", "scattered"): noise[0], ("f", "usual"): noise[1]}, "fair")
    biased = runs_of({("f", "scattered"): 50 * noise[0], ("f", "usual"): noise[1]}, "biased")
    scores = bias_scores(pd.concat([fair, biased], ignore_index=True))
    assert scores["series"].tolist() == ["biased", "biased", "fair", "fair"]
    pd.testing.assert_frame_equal(scores.head(2), bias_scores(biased))


def test_the_interval_covers_the_true_score_about_nine_times_in_ten():
    generator, covered = np.random.default_rng(1), 0
    for _ in range(100):
        sizes = {"usual": 1, "scattered": 3}
        errors = {
            (f, shift): size * generator.lognormal(0, 0.5, 20) for f in "fg" for shift, size in sizes.items()
        }
        row = scattered(errors)
        covered += row.low <= 3 <= row.high
    assert 80 <= covered <= 97


def test_runs_without_a_finite_value_leave_no_false_all_clear():
    assert scattered({("f", "usual"): [1, 1], ("f", "scattered"): [1, np.inf]}).flagged
    assert np.isnan(scattered({("f", "usual"): [np.inf], ("f", "scattered"): [np.inf]}).score)


def test_one_trapped_run_moves_the_score_by_means_but_not_by_medians():
    def scores_of(moved):
        runs = pd.DataFrame({"series": "A", "case": "f", "shift": ["usual"] * 5 + ["scattered"] * 5})
        return bias_scores(runs.assign(error=[1.0] * 5 + moved))

    trapped, biased = scores_of([2, 2, 2, 2, 492]), scores_of([100] * 5)
    assert trapped[["score", "median_score"]].iloc[1].tolist() == pytest.approx([100, 2])
    assert disagreement_note(trapped) == "Flagged by means alone, so by a few bad runs: A."
    assert disagreement_note(biased) == ""
