"""How near each reading of the paper comes to its published mean errors."""

from typing import Any

import numpy as np
import pandas as pd

from qiealab.analysis.metrics import ERROR_FLOOR, success_performance
from qiealab.errors import InputError
from qiealab.papers.checks import errors_of
from qiealab.papers.side_by_side import OURS, PUBLISHED
from qiealab.papers.wright_jordanov.matching import as_counted, function_of, published
from qiealab.papers.wright_jordanov.tables.comparisons import QUARTERED
from qiealab.problems.registry import get_family
from qiealab.render.table import Table, best_in_row, frame_of
from qiealab.render.text import MISSING, counted
from qiealab.render.values import floor_note, runs_note
from qiealab.study.runs.results import Results


def readings(results: Results) -> Table:
    """One algorithm's mean error under each reading, beside Table 2."""
    if len({cell.algorithm for cell in results.cells}) > 1:
        raise InputError("shows one algorithm; add 'per: algorithm'")
    means = _means(results).droplevel("Algorithm")
    decades = decades_off(means)
    shared = decades.dropna()
    means.loc["Decades off"] = decades.loc["Decades off"] = shared.median()
    notes = [
        runs_note(results),
        "Literal has the algorithm as the text has it, on unshifted functions and CEC-2013 as programmed.",
        "The other columns change one thing in the fitted reading. Schwefel 2.22 has its product in all.",
        "The reading nearest to the published mean is in bold.",
        f"The last row is the median |log10(ours / published)| on the {counted(len(shared), 'problem')} "
        "that every reading ran.",
        floor_note(ERROR_FLOOR),
    ]
    return Table.from_frame(means, best_in_row(decades), notes=notes)


def forms(results: Results) -> Table:
    """Each algorithm's mean error on each form of a function, beside Table 2."""
    means = _means(results)
    notes = [
        runs_note(results),
        "The form nearest to the published mean is in bold.",
        "Schwefel 2.22 and f14 chose their own forms, so only f15 is a test.",
        floor_note(ERROR_FLOOR),
    ]
    return Table.from_frame(means, best_in_row(decades_off(means)), notes=notes)


def _means(results: Results) -> pd.DataFrame:
    """A row per function and algorithm, and a column for the paper and for each case."""
    cells: dict[tuple[Any, Any], Any] = {}
    for function, part in results.split(function_of).items():
        for cell in part.cells:
            row = get_family(function).title, cell.algorithm_title
            cells[row, PUBLISHED] = published().value(
                table="2", algorithm=cell.algorithm, function=function, statistic="mean"
            )
            cells[row, cell.setting] = errors_of(results, cell).mean()
    return frame_of(cells, ["Problem", "Algorithm"]).astype(float)


def success_performances(results: Results) -> Table:
    """Our SP at 1e-8 beside Table 5's, on each function for which that prints one."""
    cells: dict[tuple[Any, Any], Any] = {}
    for cell in results.cells:
        place = {"table": "5", "algorithm": cell.algorithm, "function": function_of(cell), "statistic": "sp"}
        for row in published().where(**place):
            if float(row.settings["threshold"]) == ERROR_FLOOR:
                # A run on a form that passes through 0 ends when it does.
                hits = results.hits(cell, cell.task.settings.stop_at_error or ERROR_FLOOR)
                shown = {
                    PUBLISHED: row.value,
                    QUARTERED: as_counted(row).value,
                    OURS: success_performance(hits),
                }
                cells |= {(cell.problem_title, (cell.algorithm_title, name)): x for name, x in shown.items()}
    notes = [
        f"Ours: {runs_note(results)}",
        "The last three rows have formulas that were chosen on these very values, and are in no verdict.",
        f"{MISSING} marks an SP that is not printed, or has no success behind it.",
    ]
    return Table.from_frame(frame_of(cells, "Problem"), notes=notes)


def decades_off(means: pd.DataFrame) -> pd.DataFrame:
    """How many factors of ten lie between each column and the published one, in either direction."""
    logs = np.log10(means.clip(lower=ERROR_FLOOR))
    return logs.drop(columns=PUBLISHED).sub(logs[PUBLISHED], axis=0).abs()
