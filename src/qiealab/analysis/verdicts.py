"""The rule that says whether a published number holds. docs/statistics.md states it for readers."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Literal

import numpy as np

from qiealab.analysis.intervals import Estimate, Spread, Statistic, estimate, rate_difference
from qiealab.analysis.metrics import ERROR_FLOOR, success_performance, success_rate
from qiealab.arrays import Floats

CLOSE = 2  # a factor
ORDER = 10
CLOSE_RATE = 0.25  # a difference


class Verdict(StrEnum):
    REPRODUCED = "reproduced"
    SAME_ORDER = "same order of magnitude"
    BETTER = "not reproduced (better)"
    WORSE = "not reproduced (worse)"
    INCONCLUSIVE = "inconclusive"
    IMPOSSIBLE = "impossible as printed"
    NOT_COMPARABLE = "not comparable"


@dataclass(frozen=True)
class Printed:
    """A number as a paper gives it."""

    value: float
    runs: int
    rounding: float = 0.0  # half a unit of its last digit
    std: float | None = None  # beside a mean
    rate: float | None = None  # beside a success performance


@dataclass(frozen=True)
class Judgement:
    verdict: Verdict
    ours: float = np.nan  # in the paper's units
    # Ours over theirs, both as distances from the optimum; for a rate, ours minus theirs.
    gap: Estimate | None = None
    reason: str = ""

    def noting(self, *caveats: str) -> "Judgement":
        return replace(self, reason="; ".join(filter(None, [self.reason, *caveats])))


def judge(
    printed: Printed,
    statistic: Literal["mean", "std", "median", "best", "worst"],
    values: Floats,
    optimum: float = 0.0,
    maximize: bool = False,
) -> Judgement:
    """Judge a statistic of each run's value, such as its best objective value or its generations."""
    if len(values) < 2 or not np.isfinite(values).all():
        return Judgement(Verdict.INCONCLUSIVE, reason="needs at least two runs, all with finite results")
    sign = -1 if maximize else 1
    theirs = printed.value if statistic == "std" else sign * (printed.value - optimum)
    floor = _floor(theirs, printed.rounding)
    spread = None if printed.std is None or theirs <= floor else Spread(theirs, printed.std)
    kinds: dict[str, Statistic] = {"mean": "mean", "std": "std", "median": "median", "best": "lowest"}
    distances = sign * (values - optimum)

    def judged(sample: Floats) -> Judgement:
        ours = estimate(kinds.get(statistic, "highest"), sample, printed.runs, floor, spread)
        return judge_estimate(replace(printed, value=theirs), ours, len(sample))

    plain = {
        "mean": values.mean(),
        "std": values.std(ddof=1),
        "median": np.median(values),
        "best": values[distances.argmin()],
        "worst": values[distances.argmax()],
    }
    judgement = judged(distances)
    if judgement.verdict is Verdict.WORSE and len(values) > 2:
        # One trapped run can outweigh all the others, and the paper's runs may well have held none.
        without = judged(np.sort(distances)[:-1]).gap
        if without is not None and without.low <= CLOSE:
            reason = f"the gap rests on one run of {len(values)}"
            judgement = replace(judgement, verdict=Verdict.INCONCLUSIVE, reason=reason)
    if judgement.verdict is Verdict.BETTER and statistic in ("std", "worst") and len(values) < printed.runs:
        reason = f"{len(values)} runs may have missed the worst of {printed.runs}"
        judgement = replace(judgement, verdict=Verdict.INCONCLUSIVE, reason=reason)
    return replace(judgement, ours=float(plain[statistic]))


def judge_estimate(printed: Printed, ours: Estimate, runs: int) -> Judgement:
    """Judge a positive quantity for which lower is better."""
    floor = _floor(printed.value, printed.rounding)
    theirs = max(printed.value, floor)
    slack = printed.rounding if printed.value > floor else 0
    ratio = Estimate(ours.value / theirs, ours.low / (theirs + slack), ours.high / max(theirs - slack, floor))
    differs = ratio.low > CLOSE or ratio.high < 1 / CLOSE
    if ratio.low >= 1 / CLOSE and ratio.high <= CLOSE:
        if runs < printed.runs:
            return Judgement(Verdict.SAME_ORDER, ours.value, ratio, _too_few(runs, printed))
        verdict = Verdict.REPRODUCED
    elif differs and not 1 / ORDER <= ratio.value <= ORDER:
        verdict = Verdict.BETTER if ratio.value < 1 else Verdict.WORSE
    elif differs or (ratio.low >= 1 / ORDER and ratio.high <= ORDER):
        verdict = Verdict.SAME_ORDER
    else:
        verdict = Verdict.INCONCLUSIVE
    return Judgement(verdict, ours.value, ratio)


def judge_rate(printed: Printed, successes: int, runs: int) -> Judgement:
    """Judge a success rate; `printed.value` is a fraction."""
    ours = successes / runs
    gap = rate_difference(ours, runs, printed.value, printed.runs)
    if gap.low >= -CLOSE_RATE and gap.high <= CLOSE_RATE:
        if runs < printed.runs:
            return Judgement(Verdict.INCONCLUSIVE, ours, gap, _too_few(runs, printed))
        return Judgement(Verdict.REPRODUCED, ours, gap)
    if abs(gap.value) > CLOSE_RATE and gap.low * gap.high > 0:
        return Judgement(Verdict.BETTER if gap.value > 0 else Verdict.WORSE, ours, gap)
    return Judgement(Verdict.INCONCLUSIVE, ours, gap)


def judge_success_performance(printed: Printed, hits: Floats) -> Judgement:
    """Judge an SP from each run's first successful evaluation, NaN for a failed run."""
    if success_rate(hits):
        judgement = judge_estimate(printed, estimate("sp", hits, printed.runs, 1), len(hits))
        return replace(judgement, ours=success_performance(hits))
    lost = printed.rate is not None and judge_rate(replace(printed, value=printed.rate), 0, len(hits))
    verdict = Verdict.WORSE if lost and lost.verdict is Verdict.WORSE else Verdict.INCONCLUSIVE
    return Judgement(verdict, reason="none of our runs succeeded")


def _floor(distance: float, rounding: float) -> float:
    """A value printed as the optimum stands for all that would round to it."""
    return max(ERROR_FLOOR, rounding) if distance <= rounding else ERROR_FLOOR


def _too_few(runs: int, printed: Printed) -> str:
    # Otherwise leaving out runs, and with them the rare bad one, could earn the best verdict.
    return f"agrees, but {runs} runs cannot confirm a result of {printed.runs}"
