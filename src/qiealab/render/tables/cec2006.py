"""The two tables that the CEC-2006 competition asks of an entry (Liang et al., 2006)."""

from typing import Any

import numpy as np
import pandas as pd

from qiealab.analysis.metrics import success_performance, success_rate
from qiealab.arrays import Array, Floats
from qiealab.engine.standings import STAGES
from qiealab.render.feasibility import FEASIBLE, ORDER_NOTE, RATE_NOTE, rate_text
from qiealab.render.table import Table, frame_of
from qiealab.render.text import MISSING, number, short_number
from qiealab.render.values import runs_note
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results

_SUCCESS = 1e-4
_VIOLATED = "Violated"
_BY_MORE_THAN = ("> 1", "> 0.01", "> 0.0001")


def cec2006(results: Results) -> Table:
    """Errors and violations after 5,000, 50,000 and 500,000 evaluations, and at the budget's end."""
    entered, left_out = _entered(results)
    cells: dict[tuple[Any, Any], Any] = {}
    for cell in entered.cells:
        records, budget = results.outcome(cell).records, cell.task.settings.budget
        stages = {count: at for at, count in enumerate(STAGES) if count < budget} | {budget: len(STAGES)}
        for count, at in stages.items():
            errors = (-1 if cell.maximize else 1) * (records["stage_value"][:, at] - cell.optimum)
            shown = _at_stage(errors, records["stage_violation"][:, at], records["stage_counts"][:, at])
            row = results.case_of(cell), results.series_of(cell), f"{count:,}"
            cells |= {(row, column): value for column, value in shown.items()}
    notes = [
        runs_note(entered),
        ORDER_NOTE,
        f"{_VIOLATED} counts the constraints that a run's point breaks. Where it is not 0, the error is that "
        "of an infeasible point: it may be negative, and is no result. Mean and Std include such errors.",
        "For the median run, v is the mean violation, beside the counts of violations above three sizes.",
        RATE_NOTE,
        *left_out,
    ]
    if any(cell.task.settings.stop_at_error is not None for cell in entered.cells):
        notes.append("A run that stopped at its target keeps its last error.")
    return Table.from_frame(frame_of(cells, ["Problem", "Algorithm", "Evaluations"]), text=_text, notes=notes)


def cec2006_success(results: Results) -> Table:
    """Evaluations to a feasible point within 1e-4 of the optimum, with the feasible and success rates."""
    entered, left_out = _entered(results)
    cells: dict[tuple[Any, Any], Any] = {}
    for cell in entered.cells:
        hits = results.hits(cell, _SUCCESS)
        spent = pd.Series(hits).agg(["min", "median", "max", "mean", "std"])
        names = ("Best", "Median", "Worst", "Mean", "Std")
        shown = {("Evaluations to success", name): each for name, each in zip(names, spent, strict=True)}
        shown["", FEASIBLE] = results.feasible(cell).mean()
        shown["", "SR"], shown["", "SP"] = success_rate(hits), success_performance(hits)
        row = results.case_of(cell), results.series_of(cell)
        cells |= {(row, column): value for column, value in shown.items()}
    notes = [
        runs_note(entered),
        f"A run succeeds at a feasible point with an error of at most {short_number(_SUCCESS)}.",
        f"The evaluations are those of the successful runs, and {MISSING} marks too few of them.",
        RATE_NOTE,
        "SR is the share that succeeded, and SP their mean evaluations divided by SR.",
        *left_out,
    ]
    return Table.from_frame(frame_of(cells, ["Problem", "Algorithm"]), text=_count_text, notes=notes)


def _entered(results: Results) -> tuple[Results, list[str]]:
    """The part that these tables can show, and a note on the rest."""
    entered = [cell for cell in results.cells if _can_enter(cell)]
    others = "; ".join(dict.fromkeys(results.case_of(cell) for cell in results.cells if not _can_enter(cell)))
    note = f"Left out, for want of constraints or of a known feasible optimum: {others}."
    return results.only(entered), [note] if others else []


def _can_enter(cell: Cell) -> bool:
    return cell.is_constrained and cell.optimum is not None


def _at_stage(errors: Floats, violations: Floats, counts: Array) -> dict[tuple[str, str], float]:
    order = np.lexsort((errors, violations))
    median = order[len(order) // 2]  # of two in the middle, the worse
    shown = {("", FEASIBLE): float(np.mean(violations == 0))}
    for name, run in (("Best", order[0]), ("Median", median), ("Worst", order[-1])):
        shown[name, "Error"], shown[name, _VIOLATED] = errors[run], counts[run, 0]
        if name == "Median":
            shown[name, "v"] = violations[run]
            shown |= {(name, size): count for size, count in zip(_BY_MORE_THAN, counts[run, 1:], strict=True)}
    with np.errstate(invalid="ignore"):  # the spread of infinite values is NaN
        return shown | {("", "Mean"): errors.mean(), ("", "Std"): pd.Series(errors).std()}


def _text(value: float, row: Any, column: tuple[str, str]) -> str:
    if column[1] == FEASIBLE:
        return rate_text(value)
    return f"{value:.0f}" if column[1] in (_VIOLATED, *_BY_MORE_THAN) else number(value)


def _count_text(value: float, row: Any, column: tuple[str, str]) -> str:
    return rate_text(value) if column[1] in (FEASIBLE, "SR") else f"{value:,.0f}"
