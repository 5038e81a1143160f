"""Our estimate of a published statistic, and how far sampling alone could put the two apart.

Every interval allows for the noise of both experiments, and leaves 5% on each side.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
import scipy  # its slow `stats` is loaded at the first use

from qiealab.arrays import Floats

TAIL = 0.05

Statistic = Literal["mean", "std", "median", "lowest", "highest", "sp"]


@dataclass(frozen=True)
class Estimate:
    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Spread:
    """A published mean with its deviation."""

    mean: float
    std: float


def estimate(
    statistic: Statistic, sample: Floats, their_runs: int, floor: float, printed: Spread | None = None
) -> Estimate:
    """Estimate a statistic of positive quantities, on the log scale.

    For "sp" the sample holds first hits, with NaN for failed runs and at least one success.
    """
    runs, missed = len(sample), 0.0
    if statistic != "std":
        sample = np.maximum(sample, floor)
    if statistic == "mean":
        value = float(sample.mean())
        ours = float(sample.std(ddof=1)) / value
        theirs = ours if printed is None else printed.std / printed.mean
        # A few runs can miss a heavy tail, so ours is taken to be at least as wide as the paper's.
        margin = _student(runs) * math.sqrt(max(ours, theirs) ** 2 / runs + theirs**2 / their_runs)
        # Their mean may rest on a rare bad run that we did not happen to meet.
        missed = 0 if printed is None else _student(runs) * printed.std / math.sqrt(runs)
    elif statistic == "std":
        value = float(sample.std(ddof=1))
        kurtosis = max(float(np.mean(((sample - sample.mean()) / sample.std()) ** 4)), 3) if value else 3
        margin = _student(runs) * math.sqrt((kurtosis - 1) / 4 * (1 / runs + 1 / their_runs))
    elif statistic == "sp":
        successes = int(np.isfinite(sample).sum())
        value = float(np.nanmean(sample)) * runs / successes
        margin = _student(successes) * sp_error(sample, their_runs)
    elif statistic == "median":
        reach = min(_student(runs) * 0.5 * math.sqrt(1 / runs + 1 / their_runs), 0.5)
        return Estimate(*np.quantile(sample, [0.5, 0.5 - reach, 0.5 + reach]).tolist())
    else:
        side = 1 if statistic == "lowest" else -1
        extreme, margin = _lowest_of(side * np.log(sample), their_runs)
        value = math.exp(side * extreme)
    factor = math.exp(min(margin, 100))
    return Estimate(max(value, floor), max(value / factor, floor), max(value * factor, value + missed, floor))


def sp_error(first_hits: Floats, their_runs: int) -> float:
    """The standard error of log(our SP / theirs), from the spread of the hits and from their rate."""
    runs, hits = len(first_hits), first_hits[np.isfinite(first_hits)]
    variance = (hits.var() / hits.mean() ** 2 + 1 - len(hits) / runs) / len(hits)
    return math.sqrt(variance * (1 + runs / their_runs))


def rate_difference(ours: float, runs: int, theirs: float, their_runs: int) -> Estimate:
    """Newcombe's interval for the difference of two success rates."""
    (our_low, our_high), (their_low, their_high) = _wilson(ours, runs), _wilson(theirs, their_runs)
    below = math.hypot(ours - our_low, their_high - theirs)
    above = math.hypot(our_high - ours, theirs - their_low)
    return Estimate(ours - theirs, ours - theirs - below, ours - theirs + above)


def _wilson(rate: float, runs: int) -> tuple[float, float]:
    interval = scipy.stats.binomtest(round(rate * runs), runs).proportion_ci(1 - 2 * TAIL, method="wilson")
    return interval.low, interval.high


def _student(runs: int) -> float:
    return float(scipy.stats.t.ppf(1 - TAIL, runs - 1)) if runs > 1 else 1e9


def _lowest_of(logs: Floats, their_runs: int) -> tuple[float, float]:
    """What the lowest of `their_runs` runs should be, and the margin around it."""
    runs, ordered = len(logs), np.sort(logs)
    lowest = float(np.quantile(ordered, 1 / (their_runs + 1), method="weibull"))
    # Whatever the distribution, this is the chance that our k lowest runs all undercut their lowest.
    chances = np.cumprod((runs - np.arange(runs)) / (runs + their_runs - np.arange(runs)))
    reach = ordered[min(int(np.sum(chances > TAIL)), runs - 1)] - lowest
    # With fewer runs we see less far into the tail than they did.
    unseen = max(scipy.stats.norm.ppf(1 / (runs + 1)) - scipy.stats.norm.ppf(1 / (their_runs + 1)), 0)
    return lowest, max(reach, 0) + unseen * float(logs.std(ddof=1)) * _student(runs)
