"""From a row of any paper's table and our runs to a judgement."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from qiealab.analysis.verdicts import (
    Judgement,
    Printed,
    RunStatistic,
    Verdict,
    judge,
    judge_rate,
    judge_success_performance,
)
from qiealab.arrays import Bools, Floats
from qiealab.papers.published import Published, PublishedValues

_OF_RUNS: dict[str, RunStatistic] = {
    **{"mean": "mean", "std": "std", "median": "median", "best": "best", "worst": "worst"},
    **{"min": "best", "generations": "mean"},
}


def judge_value(
    row: Published,
    table: PublishedValues,
    their_runs: int,
    values: Floats,
    optimum: float = 0.0,
    maximize: bool = False,
    rounding: float | None = None,
) -> Judgement:
    """`values` has one number per run: for `sr` and `sp` its first hit or NaN, and otherwise its result.

    `table` supplies the deviation beside a mean, and the rate beside an SP.
    """
    printed = Printed(row.value, their_runs, row.rounding if rounding is None else rounding)
    if row.statistic == "sr":
        return judge_rate(printed, int(np.isfinite(values).sum()), len(values))
    if row.statistic == "sp":
        return judge_success_performance(replace(printed, rate=table.beside(row, "sr")), values)
    if row.statistic == "mean":
        printed = replace(printed, std=table.beside(row, "std"))
    return judge(printed, _OF_RUNS[row.statistic], values, optimum, maximize)


def judge_partly_feasible(
    judge_runs: Callable[[Floats], Judgement],
    statistic: str,
    values: Floats,
    feasible: Bools,
    their_runs: int,
) -> Judgement:
    """For a statistic of `values`, which are infinite where a run is not `feasible`.

    Leaving those runs out would flatter ours, and a paper seldom says what it did with its own.
    """
    if not feasible.any():
        is_shown = judge_rate(Printed(1, their_runs), 0, len(values)).verdict is Verdict.WORSE
        return Judgement(Verdict.WORSE if is_shown else Verdict.INCONCLUSIVE)
    if statistic == "best" and feasible.mean() > 0.5:
        # The best of many runs depends on the better ones only, so the others may stand level with the last.
        return judge_runs(values.clip(values[feasible].min(), values[feasible].max()))
    return Judgement(Verdict.INCONCLUSIVE, reason="an infeasible run has no result")
