"""A verdict for every value in Tables 1 to 11."""

from dataclasses import replace
from typing import Literal

import numpy as np

from qiealab.analysis import verdicts
from qiealab.analysis.verdicts import Judgement, Printed, Verdict
from qiealab.papers.checks import NOT_RUN, not_comparable, overruled
from qiealab.papers.paper import Paper, Rerun
from qiealab.papers.published import Published
from qiealab.papers.wright_jordanov import matching
from qiealab.papers.wright_jordanov.claims import CLAIMS
from qiealab.papers.wright_jordanov.contradictions import contradiction, is_swapped
from qiealab.papers.wright_jordanov.fit import fit_of
from qiealab.papers.wright_jordanov.overhead import overheads
from qiealab.papers.wright_jordanov.steps import judge_step
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results

_STATISTICS: dict[str, Literal["best", "mean", "median", "std"]] = {
    "min": "best",
    "mean": "mean",
    "median": "median",
    "std": "std",
}


def rerun(row: Published, results: Results) -> Rerun:
    outcome = _overruled(matching.as_counted(row), results)
    if outcome.results and matching.as_counted(row) is not row:
        caveat = (
            f"counted against the printed SP divided by {matching.SP_FACTOR}, which is fitted; "
            f"against the SP as printed: {_overruled(row, results).judgement.verdict}"
        )
        outcome = replace(outcome, judgement=outcome.judgement.noting(caveat))
    return replace(outcome, fit=fit_of(row).value)


def _overruled(row: Published, results: Results) -> Rerun:
    outcome = _rerun(row, results)
    if reason := contradiction(row):
        return overruled(outcome, Verdict.IMPOSSIBLE, reason)
    if is_swapped(row):
        return overruled(outcome, Verdict.NOT_COMPARABLE, "it seems to be the figure for Rastrigin")
    return outcome


def _rerun(row: Published, results: Results) -> Rerun:
    if row.algorithm not in (*matching.QIEAS, *matching.RERUN_RIVALS):
        return not_comparable("quoted from other authors, and not run here")
    if row.function == "complex_binary":
        return not_comparable("the paper does not define this problem")
    cells = matching.cells_for(row, results)
    if not cells:
        return NOT_RUN
    if row.table == "1":
        judgement = judge_step(row, results, cells)
    elif row.table == "11":
        ours = overheads(results.where(experiment="overhead").runs).at[row.algorithm, row.statistic]
        judgement = Judgement(Verdict.NOT_COMPARABLE, ours, reason="depends on the machine and the program")
    else:
        judgement = _judge(row, results, cells[0])
    if row.algorithm in matching.QIEAS:
        judgement = judgement.noting("fitted reading")
    if matching.is_inferred(cells[0]):
        judgement = judgement.noting("inferred problem")
    return Rerun(judgement, results.only(cells), is_rate=row.statistic == "sr")


def _judge(row: Published, results: Results, cell: Cell) -> Judgement:
    printed = Printed(row.value, matching.runs_behind(row), row.rounding)
    values = matching.run_values(row, results, cell)
    if row.statistic == "sr":
        return verdicts.judge_rate(printed, int(np.isfinite(values).sum()), len(values))
    if row.statistic == "sp":
        rate = matching.published().beside(row, "sr")
        return verdicts.judge_success_performance(replace(printed, rate=rate), values)
    if row.statistic == "mean":
        printed = replace(printed, std=matching.published().beside(row, "std"))
    optimum = cell.optimum if cell.experiment == "real_world" else None  # elsewhere the values are errors
    return verdicts.judge(printed, _STATISTICS[row.statistic], values, optimum or 0.0)


PAPER = Paper(
    short_title="Wright and Jordanov (2017)",
    citation=(
        'J. Wright and I. Jordanov, "Convergence Properties of Quantum Evolutionary Algorithms on High '
        'Dimension Problems", Neurocomputing, accepted 2017, doi:10.1016/j.neucom.2017.08.065.'
    ),
    rerun=rerun,
    claims=CLAIMS,
)
