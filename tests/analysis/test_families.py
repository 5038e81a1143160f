"""The rules for tuning, and for effects on families of problems."""

import numpy as np
import pytest
from scipy import stats

from qiealab.analysis.families import Estimate, answer, over_families, over_instances
from qiealab.analysis.tuning import best_setting, values_to_add


def family(effect, margin=0.2):
    return Estimate(effect, effect - margin, effect + margin, ())


@pytest.mark.parametrize("spread", [0, 0.6])
def test_a_familys_interval_covers_the_effect_on_all_its_instances(spread):
    random = np.random.default_rng(0)
    truth, covered = stats.norm.cdf(0.4 / np.sqrt(2 + spread**2)), 0
    for _ in range(200):
        gaps = random.normal(0.4, spread, 6)
        found = over_instances([(random.normal(size=12), random.normal(gap, size=12)) for gap in gaps])
        covered += found.low <= truth <= found.high
    assert covered >= 184


def test_instances_that_agree_by_chance_keep_the_variance_of_their_runs():
    pair = np.array([0.0, 2, 4]), np.array([1.0, 3, 5])
    found = over_instances([pair] * 6)
    assert found.effect == pytest.approx(2 / 3)
    assert found.high - found.effect == pytest.approx(2.5706 * np.sqrt(2 / 27 / 6), abs=1e-4)
    assert (over_instances([pair]).low, over_instances([pair]).high) == (0, 1)


def test_the_interval_over_families_is_students():
    effects = [0.4, 0.55, 0.6, 0.7, 0.52]
    found = over_families(list(map(family, effects)))
    assert (found.low, found.high) == pytest.approx(stats.ttest_1samp(effects, 0.5).confidence_interval())


@pytest.mark.parametrize(
    ("effects", "expected"),
    [
        ([0.9] * 9 + [0.25], "depends on the family"),
        ([0.9] * 9 + [0.35], "better"),
        ([0.1] * 9 + [0.65], "worse"),
        ([0.45, 0.5, 0.55], "small at most"),
        ([0.44, 0.5, 0.56], "open"),
        ([0.52, 0.57, 0.62], "open"),
        ([0.38, 0.43, 0.48], "open"),
        ([0.9], "open"),
    ],
)
def test_the_answer(effects, expected):
    assert answer(list(map(family, effects))) == expected


def test_the_best_setting_goes_by_ranks_and_then_by_order():
    small, large = {2: np.array([1.0, 2]), 1: np.array([3.0, 4])}, {2: np.array([9e9, 8e9]), 1: np.zeros(2)}
    assert best_setting([small, small, large]) == 2
    assert best_setting([small, large, large]) == 1
    assert best_setting([small, large]) == 2


@pytest.mark.parametrize(
    ("tried", "best", "limits", "added"),
    [
        ([1.0, 2, 4], 1, (0.1, 5.0), [0.5]),
        ([1.0, 2, 4], 4, (0.1, 5.0), [5]),
        ([1.0, 2, 4], 4, (0.1, 4.0), [2.83]),
        ([1.0, 2, 4], 2, (0.1, 5.0), [1.41, 2.83]),
        ([1.0, 2, 4, 1.41, 2.83], 2.83, (0.1, 5.0), []),
        ([5, 10, 20], 10, (5, 80), [7, 14]),
    ],
)
def test_a_grid_grows_about_its_best_value(tried, best, limits, added):
    assert values_to_add(tried, best, limits) == added
