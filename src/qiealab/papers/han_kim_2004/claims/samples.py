"""Picking the runs that a claim is about."""

from collections.abc import Callable
from typing import Any

from qiealab.arrays import Floats
from qiealab.papers.han_kim_2004 import matching
from qiealab.papers.han_kim_2004.claims.evidence import Pairs, faster_by
from qiealab.papers.paper import Claim, Finding, Status
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results

Check = Callable[[Results], Finding]
Sample = Callable[[Results, Cell], Floats]
Cells = dict[str, tuple[Cell, Cell]]


class _NotRun(Exception):
    pass


def claim(statement: str, source: str, experiment: str, main: bool = False) -> Callable[[Check], Claim]:
    """Turn a check on one experiment into a Claim."""

    def as_claim(check: Check) -> Claim:
        def guarded(results: Results) -> Finding:
            try:
                finding = check(results)
            except _NotRun:
                return Finding(Status.NOT_JUDGED, "Some of the runs that it needs were not made.")
            if any(map(matching.has_other_items, results.cells)):
                return Finding(finding.status, f"{finding.evidence} The items are not the authors' own.")
            return finding

        return Claim(statement, source, [experiment], guarded, "main" if main else "other")

    return as_claim


def cell_with(results: Results, **wanted: Any) -> Cell:
    """The cell with this algorithm, problem, dimension or options, and the repair as printed."""
    for cell in filter(matching.has_printed_repair, results.cells):
        task = cell.task
        has = {"algorithm": task.algorithm, "problem": task.problem, "dimension": task.dimension}
        if wanted.items() <= (has | task.options).items():
            return cell
    raise _NotRun


def paired(results: Results, cells: Cells, sample: Sample) -> Pairs:
    return {case: (sample(results, one), sample(results, other)) for case, (one, other) in cells.items()}


def generations(results: Results, cell: Cell) -> Floats:
    return matching.column(results, cell, "generations")


def last_of(measure: str) -> Sample:
    return lambda results, cell: results.measure(cell, measure)[1][:, -1]


def speed_ups(results: Results, cells: Cells, what: str) -> Finding:
    def printed(cell: Cell) -> float:
        return matching.published_for(cell).where(statistic="generations")[0].value

    published = [printed(slow) / printed(fast) for fast, slow in cells.values()]
    return faster_by(paired(results, cells, generations), published, what)
