"""The rule that says whether a published number holds. docs/statistics.md states it for readers.

It asks first whether ours is shown to differ, and then by how much.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import partial
from typing import Any, Literal

import numpy as np
import scipy  # its slow `stats` is loaded at the first use

from qiealab.analysis import differences
from qiealab.analysis.differences import nearest
from qiealab.analysis.intervals import Estimate, Spread, Statistic, estimate, rate_difference, sp_error
from qiealab.analysis.metrics import ERROR_FLOOR, success_performance, success_rate
from qiealab.analysis.significance import ALPHA
from qiealab.arrays import Floats

SMALL, CLOSE, ORDER = 1.25, 2, 10  # factors
SMALL_RATE, CLOSE_RATE = 0.1, 0.25  # differences
# A gap below both these shares, of the value itself and of the deviation between runs, is small at any ratio.
_OF_THE_VALUE, _OF_THE_SPREAD = 1e-3, 0.1

RunStatistic = Literal["mean", "std", "median", "best", "worst"]


class Verdict(StrEnum):
    REPRODUCED = "reproduced"
    CLOSE = "close"
    SAME_ORDER = "same order of magnitude"
    BETTER = "not reproduced (better)"
    WORSE = "not reproduced (worse)"
    INCONCLUSIVE = "inconclusive"
    IMPOSSIBLE = "impossible as printed"
    NOT_COMPARABLE = "not comparable"


MISMATCHES = (Verdict.SAME_ORDER, Verdict.BETTER, Verdict.WORSE)
MATCHES = (Verdict.REPRODUCED, Verdict.CLOSE)


@dataclass(frozen=True)
class Printed:
    """A number as a paper gives it."""

    value: float
    runs: int
    rounding: float = 0.0  # half a unit of its last digit
    std: float | None = None  # beside a mean
    rate: float | None = None  # beside a success performance


@dataclass(frozen=True)
class Evidence:
    """All that a verdict is made from, so that it can be made again once a paper's other tests are known."""

    p: float
    reference: float  # the published value, as a distance from the optimum or as a rate
    runs: int
    their_runs: int
    is_rate: bool = False
    is_trivial: bool = False  # both are at a limit, such as 0 against 0
    is_tiny: bool = False  # the gap is negligible, whatever its ratio
    doubt: str = ""  # why a large gap may be chance after all


@dataclass(frozen=True)
class Judgement:
    verdict: Verdict
    ours: float = np.nan  # in the paper's units
    # Ours over theirs, both as distances from the optimum; for a rate, ours minus theirs.
    gap: Estimate | None = None
    reason: str = ""
    evidence: Evidence | None = None
    adjusted_p: float = np.nan
    caveats: tuple[str, ...] = ()  # the part of `reason` that does not come from the rule
    # `rule(*sample)` made this judgement. With another's sample, it tries the value on other runs.
    rule: "Callable[..., Judgement] | None" = field(default=None, compare=False, repr=False)
    sample: tuple[Any, ...] = field(default=(), compare=False, repr=False)

    @property
    def is_near(self) -> bool:
        """Whether ours is no mismatch, and lies within a factor of 2. It asks for no precision."""
        if self.verdict in MISMATCHES or self.gap is None or self.evidence is None:
            return False
        if self.evidence.is_rate:
            return abs(self.gap.value) <= CLOSE_RATE
        return 1 / CLOSE <= self.gap.value <= CLOSE

    @property
    def is_better(self) -> bool:
        """Whether our figure is the better one, by however little."""
        if self.gap is None or self.evidence is None:
            return False
        return self.gap.value > 0 if self.evidence.is_rate else self.gap.value < 1

    def noting(self, *caveats: str) -> "Judgement":
        """The same judgement, with these remarks after its reason."""
        reason = "; ".join(filter(None, [self.reason, *caveats]))
        return replace(self, reason=reason, caveats=(*self.caveats, *caveats))


def judge(
    printed: Printed, statistic: RunStatistic, values: Floats, optimum: float = 0.0, maximize: bool = False
) -> Judgement:
    """Judge a statistic of each run's value, such as its best objective value or its generations."""
    if len(values) < 2 or not np.isfinite(values).all():
        return Judgement(Verdict.INCONCLUSIVE, reason="needs at least two runs, all with finite results")
    sign = -1 if maximize else 1
    distances = sign * (values - optimum)
    theirs = printed if statistic == "std" else replace(printed, value=sign * (printed.value - optimum))
    floor = _floor(theirs)
    spread = None if printed.std is None or theirs.value <= floor else Spread(theirs.value, printed.std)
    kinds: dict[str, Statistic] = {"mean": "mean", "std": "std", "median": "median", "best": "lowest"}

    def gap_of(sample: Floats) -> Estimate:
        return _ratio(estimate(kinds.get(statistic, "highest"), sample, printed.runs, floor, spread), theirs)

    gap, doubt = gap_of(distances), ""
    if gap.value > ORDER and len(values) > 2 and gap_of(np.sort(distances)[:-1]).low <= CLOSE:
        doubt = f"the gap rests on one run of {len(values)}"  # and the paper's runs may have held none such
    if gap.value < 1 / ORDER and statistic in ("std", "worst") and len(values) < printed.runs:
        doubt = f"{len(values)} runs may have missed the worst of {printed.runs}"
    ours = {
        "mean": values.mean(),
        "std": values.std(ddof=1),
        "median": np.median(values),
        "best": values[distances.argmin()],
        "worst": values[distances.argmax()],
    }[statistic]
    negligible = min(_OF_THE_VALUE * abs(printed.value), _OF_THE_SPREAD * values.std(ddof=1))
    evidence = Evidence(
        p=_p_value(statistic, distances, theirs, floor),
        reference=max(theirs.value, floor),
        runs=len(values),
        their_runs=printed.runs,
        is_trivial=theirs.value <= floor and math.isclose(gap.value, 1),
        is_tiny=bool(abs(ours - printed.value) < negligible),
        doubt=doubt,
    )
    rule = partial(judge, printed, statistic, optimum=optimum, maximize=maximize)
    return _judged(float(ours), gap, evidence, rule, values)


def judge_estimate(printed: Printed, ours: Estimate, runs: int, p: float = np.nan) -> Judgement:
    """Judge a positive quantity for which lower is better. Without `p`, its interval is the test."""
    evidence = Evidence(p, max(printed.value, _floor(printed)), runs, printed.runs)
    return _judged(ours.value, _ratio(ours, printed), evidence, partial(judge_estimate, printed), ours, runs)


def judge_rate(printed: Printed, successes: int, runs: int) -> Judgement:
    """Judge a success rate; `printed.value` is a fraction."""
    ours = successes / runs
    p = differences.rate_p(successes, runs, printed.value, printed.runs)
    trivial = ours == printed.value and ours in (0, 1)
    evidence = Evidence(p, printed.value, runs, printed.runs, is_rate=True, is_trivial=trivial)
    gap = rate_difference(ours, runs, printed.value, printed.runs)
    return _judged(ours, gap, evidence, partial(judge_rate, printed), successes, runs)


def judge_success_performance(printed: Printed, hits: Floats) -> Judgement:
    """Judge an SP from each run's first successful evaluation, NaN for a failed run."""
    rule = partial(judge_success_performance, printed)
    if success_rate(hits):
        ours, successes = success_performance(hits), int(np.isfinite(hits).sum())
        theirs = nearest(printed.value, printed.rounding, ours)
        p = differences.log_p(ours, theirs, sp_error(hits, printed.runs), successes)
        judgement = judge_estimate(printed, estimate("sp", hits, printed.runs, 1), len(hits), p)
        return replace(judgement, rule=rule, sample=(hits,))
    lost = printed.rate is not None and judge_rate(replace(printed, value=printed.rate), 0, len(hits))
    verdict = Verdict.WORSE if lost and lost.verdict is Verdict.WORSE else Verdict.INCONCLUSIVE
    return Judgement(verdict, reason="none of our runs succeeded", rule=rule, sample=(hits,))


def adjusted_p_values(judgements: Sequence[Judgement]) -> Floats:
    """Benjamini and Hochberg's, over one paper's distinct values. NaN where there was no real test."""
    evidence = [judgement.evidence for judgement in judgements]
    p = np.array([each.p if each and not each.is_trivial else np.nan for each in evidence])
    tested = ~np.isnan(p)
    if tested.any():
        p[tested] = scipy.stats.false_discovery_control(p[tested])
    return p


def among_others(judgement: Judgement, adjusted_p: float) -> Judgement:
    """The verdict again, now that a paper's many tests are allowed for."""
    return _decided(replace(judgement, adjusted_p=adjusted_p))


def _judged(
    ours: float, gap: Estimate, evidence: Evidence, rule: Callable[..., Judgement], *sample: Any
) -> Judgement:
    return _decided(Judgement(Verdict.INCONCLUSIVE, ours, gap, evidence=evidence, rule=rule, sample=sample))


def _decided(judgement: Judgement) -> Judgement:
    if judgement.evidence is None or judgement.gap is None:
        return judgement
    verdict, why = _verdict(judgement.gap, judgement.evidence, judgement.adjusted_p)
    return replace(judgement, verdict=verdict, reason="; ".join(filter(None, [why, *judgement.caveats])))


def _verdict(gap: Estimate, evidence: Evidence, adjusted_p: float) -> tuple[Verdict, str]:
    # On this scale 0 is a match, and positive means that ours is worse.
    if evidence.is_rate:
        low, size, high = -gap.high, -gap.value, -gap.low
        small, wide, far = SMALL_RATE, CLOSE_RATE, CLOSE_RATE
    else:
        low, size, high = map(math.log, (gap.low, gap.value, gap.high))
        small, wide, far = map(math.log, (SMALL, CLOSE, ORDER))
    is_small = evidence.is_tiny or abs(size) <= small + 1e-12
    is_untested = math.isnan(evidence.p)
    suspected = (low > 0 or high < 0) if is_untested else evidence.p < ALPHA
    shown = suspected if math.isnan(adjusted_p) else adjusted_p < ALPHA
    if shown or (not evidence.is_tiny and (low > wide or high < -wide)):
        if is_small:
            return Verdict.CLOSE, ""
        if evidence.doubt:
            return Verdict.INCONCLUSIVE, evidence.doubt
        # Otherwise a reader would find this verdict beside a large p, and take it for a slip.
        why = "" if shown else "shown by the interval alone, not by the test"
        if abs(size) <= far:
            return Verdict.SAME_ORDER, why
        return (Verdict.WORSE if size > 0 else Verdict.BETTER), why
    if suspected:
        return Verdict.INCONCLUSIVE, "may differ, but that is within chance among so many tests"
    # A best step within a small factor is still no finding, if any other step would have done as well.
    # And a near miss is luck if the interval is very wide.
    reach = 2 * wide if is_small and not is_untested else wide
    if not (evidence.is_tiny or (-reach <= low and high <= reach)):
        return Verdict.INCONCLUSIVE, evidence.doubt or "too uncertain to confirm"
    if evidence.runs < evidence.their_runs:
        # Otherwise making fewer runs, and so seeing fewer differences, could earn the best verdict.
        return (
            Verdict.INCONCLUSIVE,
            f"agrees, but {evidence.runs} runs cannot confirm a result of {evidence.their_runs}",
        )
    return Verdict.REPRODUCED, ""


def _p_value(statistic: RunStatistic, distances: Floats, theirs: Printed, floor: float) -> float:
    # Nothing is told apart within the error floor, or within the printed digits.
    slack = max(theirs.rounding, ERROR_FLOOR)
    low, high = max(theirs.value - slack, floor), max(theirs.value + slack, floor)
    if theirs.value <= floor:
        high = floor
    sample = np.maximum(distances, floor)
    if statistic == "mean":
        return differences.mean_p(sample, float(np.clip(sample.mean(), low, high)), theirs.std, theirs.runs)
    if statistic == "std":
        return differences.std_p(
            distances, float(np.clip(distances.std(ddof=1), low, high)), theirs.runs, floor
        )
    if statistic == "median":
        return differences.median_p(sample, low, high, theirs.runs)
    if statistic == "best":
        return differences.lowest_p(np.log(sample), math.log(low), math.log(high), theirs.runs)
    return differences.lowest_p(-np.log(sample), -math.log(high), -math.log(low), theirs.runs)


def _ratio(ours: Estimate, printed: Printed) -> Estimate:
    floor = _floor(printed)
    theirs = max(printed.value, floor)
    slack = printed.rounding if printed.value > floor else 0
    return Estimate(ours.value / theirs, ours.low / (theirs + slack), ours.high / max(theirs - slack, floor))


def _floor(printed: Printed) -> float:
    """A value printed as the optimum stands for all that would round to it."""
    return max(ERROR_FLOOR, printed.rounding) if printed.value <= printed.rounding else ERROR_FLOOR
