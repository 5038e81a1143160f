"""Picking the runs that a claim is about."""

from collections.abc import Callable
from typing import Any

from qiealab.arrays import Floats
from qiealab.papers.contests import (
    Measure,
)
from qiealab.papers.findings import Finding
from qiealab.papers.han_kim_2004 import matching
from qiealab.papers.paper import Claim
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results

Check = Callable[[Results], Finding]


class _NotRun(Exception):
    pass


def claim(statement: str, source: str, experiment: str, **more: Any) -> Callable[[Check], Claim]:
    """Turn a check on one experiment into a Claim, which takes the further arguments."""

    def as_claim(check: Check) -> Claim:
        def guarded(results: Results) -> Finding:
            try:
                finding = check(results)
            except _NotRun:
                return Finding("Some of the runs that it needs were not made.")
            if any(map(matching.has_other_items, results.cells)):
                return finding.adding("The items are not the authors' own.")
            return finding

        return Claim(statement, source, [experiment], guarded, **more)

    return as_claim


def cell_with(results: Results, **wanted: Any) -> Cell:
    """The cell with this algorithm, problem, dimension or options, and the repair as printed."""
    for cell in filter(matching.has_printed_repair, results.cells):
        task = cell.task
        has = {"algorithm": task.algorithm, "problem": task.problem, "dimension": task.dimension}
        if wanted.items() <= (has | task.options).items():
            return cell
    raise _NotRun


def last_of(results: Results, cell: Cell, measure: str) -> Floats:
    """Each run's last sample of a recorded measure."""
    return results.measure(cell, measure)[1][:, -1]


def _generations(results: Results, cell: Cell) -> Floats:
    return matching.column(results, cell, "generations")


def _shortfall(results: Results, cell: Cell) -> Floats:
    return (cell.optimum or 0) - matching.final_values(results, cell)


GENERATIONS = Measure("generations", _generations, "generations")
SHORTFALL = Measure("gap from the profit to its bound", _shortfall, "mean")
