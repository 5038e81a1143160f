"""An effect on each family of problems, and what the families together allow one to say."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy  # its slow `stats` is loaded at the first use

from qiealab.analysis.twins import effect_of
from qiealab.arrays import Floats

MEDIUM_EFFECT = 0.14  # Vargha and Delaney call A medium from 0.64


@dataclass(frozen=True)
class Estimate:
    """An effect with its interval."""

    effect: float  # the chance that a run of the first beats one of the second
    low: float  # of its 95% interval
    high: float
    parts: tuple[float, ...]  # what `effect` averages

    @property
    def finding(self) -> str:
        """Where the first side stands."""
        if self.low > 0.5:
            return "ahead"
        return "behind" if self.high < 0.5 else "open"


def over_instances(pairs: Sequence[tuple[Floats, Floats]]) -> Estimate:
    """From both sides' costs on each instance of a family."""
    effects, variances = np.array([effect_of(*pair) for pair in pairs]).T
    # A few instances may agree by chance more closely than their runs allow.
    return _mean_of(effects, least_variance=variances.mean())


def over_families(families: Sequence[Estimate]) -> Estimate:
    """Each family counts once. The interval thus takes in the luck of each family's tuning."""
    return _mean_of(np.array([family.effect for family in families]))


def answer(families: Sequence[Estimate]) -> str:
    """Whether the first side is better, in a few words."""
    if {"ahead", "behind"} <= {family.finding for family in families}:
        return "depends on the family"
    whole = over_families(families)
    if whole.finding != "open":
        return "better" if whole.finding == "ahead" else "worse"
    is_small = whole.low >= 0.5 - MEDIUM_EFFECT and whole.high <= 0.5 + MEDIUM_EFFECT
    return "small at most" if is_small else "open"


def _mean_of(effects: Floats, least_variance: float = 0) -> Estimate:
    mean, count, margin = float(effects.mean()), len(effects), np.inf
    if count > 1:
        variance = max(effects.var(ddof=1), least_variance)
        margin = float(scipy.stats.t.ppf(0.975, count - 1) * np.sqrt(variance / count))
    return Estimate(mean, max(mean - margin, 0.0), min(mean + margin, 1.0), tuple(effects.tolist()))
