"""Comparisons that turn samples into a finding on a claim.

The paper's claims name their cases one by one, so a claim holds only if it holds in each of them.
"""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy import stats

from qiealab.analysis.significance import outcomes_of, rank_sum_outcomes
from qiealab.arrays import Floats
from qiealab.papers.checks import on_all
from qiealab.papers.paper import Finding, Status
from qiealab.render.text import number

# By case: the sample that the claim is about, and the one that it is set against.
Pairs = Mapping[str, tuple[Floats, Floats]]
RATIO_TOLERANCE = 1.25  # a factor


def lower(pairs: Pairs, what: str) -> Finding:
    """Check by rank-sum tests that the first sample of each pair is the lower. `what` names the means."""
    return _finding(_means(pairs), rank_sum_outcomes(pairs.values()), f"{what}, tested by ranks")


def higher(pairs: Pairs, what: str) -> Finding:
    outcomes = rank_sum_outcomes((second, first) for first, second in pairs.values())
    return _finding(_means(pairs), outcomes, f"{what}, tested by ranks")


def steadier(pairs: Pairs, what: str) -> Finding:
    """Check by Brown and Forsythe's test that the first sample of each pair is the less spread."""
    if min(len(sample) for pair in pairs.values() for sample in pair) < 3:
        return Finding(Status.INCONCLUSIVE, "A test of spread needs at least three runs.")
    spreads = {case: (first.std(ddof=1), second.std(ddof=1)) for case, (first, second) in pairs.items()}
    with np.errstate(all="ignore"):  # samples without any spread give NaN
        p_values = np.nan_to_num([stats.levene(*pair).pvalue for pair in pairs.values()], nan=1)
    outcomes = outcomes_of(p_values, [first < second for first, second in spreads.values()])
    figures = {case: f"{number(first)} against {number(second)}" for case, (first, second) in spreads.items()}
    return _finding(figures, outcomes, what)


def faster_by(pairs: Pairs, published: Sequence[float], what: str) -> Finding:
    """Check that the first of each pair takes fewer generations, and by about the published factor."""
    ratios = np.array([slow.mean() / fast.mean() for fast, slow in pairs.values()])
    figures = {
        case: f"published {theirs:.2f}, ours {ours:.2f}"
        for case, ours, theirs in zip(pairs, ratios, published, strict=True)
    }
    finding = _finding(figures, rank_sum_outcomes(pairs.values()), f"{what}, tested by ranks against 1")
    if finding.status is Status.HOLDS and np.abs(np.log(ratios / published)).max() > np.log(RATIO_TOLERANCE):
        return Finding(Status.PARTLY, f"{finding.evidence[:-1]}; the direction holds, but not every size.")
    return finding


def all_met(met: Sequence[bool], evidence: str) -> Finding:
    """For conditions that need no test."""
    return Finding(on_all(met), evidence)


def _means(pairs: Pairs) -> dict[str, str]:
    return {
        case: f"{number(first.mean(), 4)} against {number(second.mean(), 4)}"
        for case, (first, second) in pairs.items()
    }


def _finding(figures: Mapping[str, str], outcomes: Sequence[str], what: str) -> Finding:
    remarks = {"win": "significant", "tie": "not significant", "loss": "significant the other way"}
    parts = [
        f"{case}{', ' if case else ''}{text} ({remarks[outcome]})"
        for (case, text), outcome in zip(figures.items(), outcomes, strict=True)
    ]
    status = on_all({"win": True, "loss": False}.get(outcome) for outcome in outcomes)
    return Finding(status, f"{what}: {'; '.join(parts)}.")
