"""How often and how soon runs reach an error threshold."""

from typing import Annotated, Any, Literal

import numpy as np

from qiealab.analysis.metrics import expected_running_time, success_performance, success_rate
from qiealab.errors import InputError
from qiealab.options import Option
from qiealab.render.feasibility import FEASIBLE, RATE_NOTE, rate_text
from qiealab.render.table import Table, best_in_row, frame_of
from qiealab.render.text import MISSING, number, short_number
from qiealab.render.values import runs_note
from qiealab.study.runs.results import Results

_MEANINGS = {
    "SR": "SR is the share of runs whose error met the threshold.",
    "SP": "SP is the mean evaluations of successful runs, divided by SR.",
    "ERT": "ERT is all evaluations before success, failed runs included, per success.",
}


def success(
    results: Results,
    *,
    thresholds: Annotated[tuple[float, ...], Option("errors; by default the study's thresholds")] = (),
    metrics: Annotated[tuple[Literal["SR", "SP", "ERT"], ...], Option("the columns")] = ("SR", "SP", "ERT"),
) -> Table:
    """Success rate, success performance and expected running time at each threshold."""
    cells: dict[tuple[Any, Any], float] = {}
    for cell in (cell for cell in results.cells if cell.optimum is not None):
        for threshold in thresholds or cell.thresholds:
            hits = results.hits(cell, threshold)
            measured = {
                "SR": success_rate(hits),
                "SP": success_performance(hits),
                "ERT": expected_running_time(hits, results.outcome(cell).records["evaluations"]),
            }
            row = results.case_of(cell), short_number(threshold)
            if results.has_constraints:
                cells[row, (results.series_of(cell), FEASIBLE)] = results.feasible(cell).mean()
            cells |= {(row, (results.series_of(cell), metric)): measured[metric] for metric in metrics}
    if not cells:
        raise InputError("needs a threshold, and a problem with a known optimum")
    values = frame_of(cells, ["Problem", "Threshold"])
    is_rate = values.columns.get_level_values(-1) == "SR"
    bold = best_in_row(values * np.where(is_rate, -1, 1)) & (values.astype(float) > 0)
    notes = [runs_note(results), *map(_MEANINGS.__getitem__, metrics), f"{MISSING} marks no success."]
    if results.has_constraints:
        bold.loc[:, values.columns.get_level_values(-1) == FEASIBLE] = False
        notes += [RATE_NOTE, "Only such a point can meet a threshold."]
    return Table.from_frame(values, bold, _text, notes)


def _text(value: float, row: Any, column: tuple[str, str]) -> str:
    if column[1] == FEASIBLE:
        return rate_text(value)
    return f"{value:.2f}" if column[1] == "SR" else number(value)
