"""Rank tests for comparing algorithms."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
import scipy  # its slow `stats` is loaded at the first use
from numpy.typing import ArrayLike

from qiealab.analysis.feasibility import ordered_scores
from qiealab.analysis.metrics import ERROR_FLOOR, resolution_of, tied
from qiealab.arrays import Floats

ALPHA = 0.05
_LARGEST_EXACT = 25 * 50  # the smaller sample times both together


def rank_sum(first: ArrayLike, second: ArrayLike, resolution: float = ERROR_FLOOR) -> tuple[float, float]:
    """The two-sided p-value, and Vargha and Delaney's A: the chance that `first` is lower, ties as half.

    Values nearer than `resolution` tie, or runs in one local optimum would be ranked by their last digits.
    """
    size, pooled = np.size(first), tied(np.concatenate([np.ravel(first), np.ravel(second)]), resolution)
    if np.all(pooled == pooled[0]):
        return 1.0, 0.5
    test = scipy.stats.mannwhitneyu(pooled[:size], pooled[size:], method="asymptotic")
    smaller = min(size, len(pooled) - size)
    p = _exact_p(pooled, size) if smaller * len(pooled) <= _LARGEST_EXACT else float(test.pvalue)
    return p, 1 - float(test.statistic) / (size * (len(pooled) - size))


def _exact_p(pooled: Floats, size: int) -> float:
    """Count all ways to deal the ranks, ties included. SciPy's exact method ignores ties."""
    ranks = (2 * scipy.stats.rankdata(pooled)).astype(int)
    own = ranks[:size] if 2 * size <= len(ranks) else ranks[size:]
    ways = np.zeros((len(own) + 1, len(own) * ranks.max() + 1))  # by the count and the sum of ranks dealt
    ways[0, 0] = 1
    for rank in ranks:
        ways[1:, rank:] += ways[:-1, :-rank].copy()
    distances = np.abs(np.arange(ways.shape[1]) - len(own) * (len(ranks) + 1))
    return float(ways[-1, distances >= distances[own.sum()]].sum() / ways[-1].sum())


def holm(p_values: ArrayLike) -> Floats:
    """Holm's step-down adjustment, which SciPy lacks."""
    p = np.asarray(p_values, float)
    order = np.argsort(p, kind="stable")
    adjusted = np.empty_like(p)
    adjusted[order] = np.minimum(np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1)), 1)
    return adjusted


class Record(NamedTuple):
    wins: int
    ties: int
    losses: int

    @classmethod
    def of(cls, outcomes: Iterable[str]) -> "Record":
        """Count outcomes such as `outcomes_of` gives."""
        counts = Counter(outcomes)
        return cls(counts["win"], counts["tie"], counts["loss"])

    def __str__(self) -> str:
        return f"wins {self.wins}, ties {self.ties} and loses {self.losses}"


def outcomes_of(p_values: ArrayLike, first_leads: ArrayLike) -> list[str]:
    """A win, tie or loss for each test of one family, after Holm's correction."""
    return _decided(holm(p_values), first_leads)


def _decided(corrected_p: ArrayLike, first_leads: ArrayLike) -> list[str]:
    return np.where(np.less(corrected_p, ALPHA), np.where(first_leads, "win", "loss"), "tie").tolist()


def rank_sum_outcomes(pairs: Iterable[tuple[ArrayLike, ArrayLike]]) -> list[str]:
    """For the first sample of each pair. Lower values are better."""
    p_values, effects = np.reshape([rank_sum(*pair) for pair in pairs], (-1, 2)).T
    return outcomes_of(p_values, effects > 0.5)


def can_separate(runs: int, other_runs: int, cases: int) -> bool:
    """Whether even samples that do not overlap would pass Holm's correction over so many cases."""
    return cases * rank_sum(np.arange(runs), runs + np.arange(other_runs))[0] < ALPHA


def compare(runs: pd.DataFrame, reference: str, values: pd.Series | None = None) -> pd.DataFrame:
    """Test one series against each other series on each case that both ran. Lower values are better.

    Holm's correction runs over the cases of each pair. `outcome` is the reference's win, tie or loss.
    """
    values = ordered_scores(runs) if values is None else values
    resolutions = {case: resolution_of(own) for case, own in runs.groupby("case")}
    samples = dict(iter(values.groupby([runs["case"], runs["series"]], sort=False)))
    ours = {case: sample for (case, series), sample in samples.items() if series == reference}
    tests = pd.DataFrame(
        [
            (case, series, len(ours[case]), len(sample), *rank_sum(ours[case], sample, resolutions[case]))
            for (case, series), sample in samples.items()
            if series != reference and case in ours
        ],
        columns=["case", "series", "runs", "other_runs", "p", "effect"],
    )
    tests["p_holm"] = tests.groupby("series")["p"].transform(holm)
    return tests.assign(outcome=_decided(tests["p_holm"], tests["effect"] > 0.5))


@dataclass(frozen=True)
class Ranking:
    mean_ranks: pd.Series  # best first
    cases: int
    p: float  # Friedman's test; NaN for fewer than three series
    critical_difference: float  # Nemenyi's, at ALPHA

    def groups(self) -> list[tuple[int, int]]:
        """The longest stretches of neighbours, as first and last position, that the tests cannot separate."""
        ranks = self.mean_ranks.to_numpy()
        if self.p >= ALPHA:
            return [(0, len(ranks) - 1)]
        ends = np.searchsorted(ranks, ranks + self.critical_difference) - 1
        return [(i, int(end)) for i, end in enumerate(ends) if end > i and (i == 0 or end > ends[i - 1])]


def friedman(table: pd.DataFrame) -> Ranking:
    """Rank the columns within each complete row, lowest first (Demšar, JMLR 7, 2006)."""
    ranks = table.dropna().rank(axis=1)
    cases, count = ranks.shape
    p = difference = np.nan
    if cases and count > 1:
        quantile = scipy.stats.studentized_range.ppf(1 - ALPHA, count, np.inf) / np.sqrt(2)
        difference = quantile * np.sqrt(count * (count + 1) / (6 * cases))
    if cases and count > 2:
        all_tied = (ranks.nunique(axis=1) == 1).all()
        p = 1.0 if all_tied else scipy.stats.friedmanchisquare(*ranks.to_numpy().T).pvalue
    return Ranking(ranks.mean().sort_values(kind="stable"), cases, float(p), float(difference))
