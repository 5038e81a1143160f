"""The effect between two tuned algorithms, its interval and its wording."""

import numpy as np
import pytest
from scipy import stats

from qiealab.analysis.significance import Record
from qiealab.analysis.twins import Contrast, contrast


@pytest.mark.parametrize("gap", [0, 0.5])
def test_the_interval_covers_the_true_effect(gap):
    generator, truth = np.random.default_rng(0), stats.norm.cdf(gap / 2**0.5)
    found = [
        contrast(*([{"": generator.normal(mean, 1, 60)} for _ in range(2)] for mean in (0, gap)))
        for _ in range(150)
    ]
    assert 0.9 <= np.mean([each.low < truth < each.high for each in found]) <= 0.99


def test_one_half_chooses_and_the_other_compares():
    lucky, steady, rival = np.tile([0.0, 9], 10), np.full(20, 1.0), np.full(20, 5.0)
    found = contrast([{"steady": steady, "lucky": lucky}], [{"only": rival}])
    assert (found.settings, found.effect, found.finding) == (("lucky", "only"), 0, "worse")


@pytest.mark.parametrize(("low", "high", "record", "finding"), [
    (0.45, 0.55, (0, 7, 0), "no difference"), (0.51, 0.55, (1, 6, 0), "no difference"),
    (0.45, 0.55, (2, 3, 2), "mixed"), (0.43, 0.55, (0, 7, 0), "open"), (0.49, 0.57, (0, 7, 0), "open"),
    (0.51, 0.57, (0, 7, 0), "better"), (0.43, 0.49, (0, 7, 0), "worse"),
])  # fmt: skip
def test_no_difference_needs_a_narrow_interval(low, high, record, finding):
    assert Contrast((low + high) / 2, low, high, Record(*record), ("", "")).finding == finding


def test_an_effect_of_the_tuning_alone_vanishes_at_equal_settings():
    # The sides differ only on the even seeds, which makes them choose different settings.
    low, high = np.arange(20.0), np.arange(20.0) + 100
    misleading = np.where(np.arange(20) % 2, high, -1)
    found = contrast([{"small": low, "large": high}], [{"large": misleading, "small": low}])
    assert (found.settings, found.effect) == (("small", "large"), 1)
    assert found.at_equal_settings.effect == 0.5
    assert (
        contrast([{"small": low, "large": high}], [{"small": low, "other": high}]).at_equal_settings is None
    )


@pytest.mark.parametrize("place", range(3))
def test_the_setting_is_chosen_over_all_problems(place):
    problems = [{"narrow": np.full(8, 2.0), "general": np.full(8, 1.0)} for _ in range(3)]
    problems[place]["narrow"] = np.zeros(8)
    assert contrast(problems, problems).settings == ("general", "general")
