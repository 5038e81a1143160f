"""The verdict on each value that Han and Kim print."""

from dataclasses import replace
from typing import Any

from qiealab.analysis.verdicts import Printed, Verdict, judge
from qiealab.papers.checks import NOT_RUN, overruled
from qiealab.papers.han_kim_2004 import matching
from qiealab.papers.han_kim_2004.claims import CLAIMS
from qiealab.papers.paper import Paper, Rerun
from qiealab.papers.published import Published, published_values
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results


def rerun(row: Published, results: Results) -> Rerun:
    cells = (c for c in results.cells if matching.is_about(row, c) and matching.has_printed_repair(c))
    if (cell := next(cells, None)) is None:
        return NOT_RUN
    printed = Printed(row.value, 50 if row.table == "VII" else 30, row.rounding)
    judge_row = _judge_generations if row.statistic == "generations" else _judge_result
    return judge_row(row, printed, results.only([cell]), cell)


def _judge_result(row: Published, printed: Printed, results: Results, cell: Cell) -> Rerun:
    if row.statistic == "mean":
        printed = replace(printed, std=published_values("han_kim_2004").beside(row, "std"))
    statistic: Any = row.statistic
    values = matching.final_values(results, cell)
    judged = Rerun(judge(printed, statistic, values, cell.optimum or 0, cell.maximize), results)
    if matching.has_other_items(cell):
        return overruled(judged, Verdict.NOT_COMPARABLE, "profit on other items than the authors'")
    return judged


def _judge_generations(row: Published, printed: Printed, results: Results, cell: Cell) -> Rerun:
    judgement = judge(printed, "mean", matching.column(results, cell, "generations"))
    if capped := matching.capped_runs(results):
        reason = f"the safety cap ended {capped} of our runs before the stop rule did"
        return overruled(Rerun(judgement, results), Verdict.INCONCLUSIVE, reason)
    # Unlike profits, generation counts barely depend on which items the recipe happened to draw.
    if matching.has_other_items(cell) and not judgement.reason:
        judgement = replace(judgement, reason="on other items than the authors'")
    return Rerun(judgement, results)


PAPER = Paper(
    short_title="Han and Kim (2004)",
    citation=(
        "K.-H. Han and J.-H. Kim, “Quantum-Inspired Evolutionary Algorithms With a New Termination "
        "Criterion, Hε Gate, and Two-Phase Scheme”, IEEE Transactions on Evolutionary Computation 8(2), "
        "156–169, 2004. doi:10.1109/TEVC.2004.823467"
    ),
    rerun=rerun,
    claims=CLAIMS,
)
