"""The part that each published value played in fitting our reading, and how near ours come to each part."""

from enum import StrEnum
from typing import Any

import numpy as np

from qiealab.analysis.metrics import ERROR_FLOOR
from qiealab.papers.paper import FITTED
from qiealab.papers.published import Published
from qiealab.papers.wright_jordanov import matching
from qiealab.papers.wright_jordanov.contradictions import is_swapped, needs_a_larger_budget
from qiealab.render.table import Table, frame_of
from qiealab.render.values import runs_note
from qiealab.study.runs.results import Results


class Fit(StrEnum):
    FITTED = FITTED
    HELD_OUT = "held out"  # seen, but not scored while readings were screened
    UNFITTED = "unfitted"  # never run before the reading was fixed
    DOUBTFUL = "formula in doubt"
    RIVAL = "rival"


_SCREENED = ("sphere", "rastrigin", "ackley")
FORM_CHOSEN = ("cec2013_f3", "cec2013_f17", "cec2013_f19")
_HELD_OUT_CEC = [f"cec2013_f{number}" for number in (1, 2, 4, 5, 6, 10, 11, 14)]
_DOUBTFUL = ("quartic", "penalized_1", "penalized_2")


def fit_of(row: Published) -> Fit:
    if row.algorithm not in matching.QIEAS:
        return Fit.RIVAL
    if row.table in ("1", "4", "10", "11"):
        return Fit.UNFITTED
    if row.function in _DOUBTFUL:
        return Fit.DOUBTFUL
    if row.function in FORM_CHOSEN or _was_screened(row):
        return Fit.FITTED
    is_new = row.function.startswith("cec2013") and row.function not in _HELD_OUT_CEC
    return Fit.UNFITTED if is_new else Fit.HELD_OUT


def _was_screened(row: Published) -> bool:
    if row.table == "8":
        return False
    if row.algorithm in matching.BINARY:
        return row.dimension == 50 and row.function in _SCREENED
    if row.dimension == 30:
        return row.function in (*_SCREENED, "schwefel_2_21")
    return (row.algorithm, row.dimension) == ("rcqiea", 50) and row.function in ("sphere", "schwefel_2_21")


def miss(row: Published, results: Results) -> float:
    """|log10(ours / published)|, of errors or of SP; infinite for an SP without a success."""
    (cell,) = matching.cells_for(row, results)
    optimum = (cell.optimum or 0) if cell.experiment == "real_world" else 0
    pair = np.array([matching.our_figure(row, results, cell), matching.as_counted(row).value]) - optimum
    ours, theirs = np.log10(np.maximum(pair, ERROR_FLOOR))
    return float(np.nan_to_num(abs(ours - theirs), nan=np.inf))


def fit_table(results: Results) -> Table:
    """Means, medians and SP. A value that several tables repeat counts once."""
    rows = {
        (cells[0], row.statistic, row.settings.get("threshold")): row
        for row in matching.published()
        if row.statistic in ("mean", "median", "sp")
        and not is_swapped(row)
        and not needs_a_larger_budget(row)
        if (cells := matching.cells_for(row, results))
    }
    cells_shown: dict[tuple[Any, Any], Any] = {}
    for fit in Fit:
        for titled in dict.fromkeys(cell.algorithm_title for cell, *_ in rows):
            own = [
                row
                for (cell, *_), row in rows.items()
                if (fit_of(row), cell.algorithm_title) == (fit, titled)
            ]
            if misses := [miss(row, results) for row in own]:
                shown = {
                    "Values": len(misses),
                    "Within a factor of 2": sum(each <= np.log10(2) for each in misses),
                    "Within 10": sum(each <= 1 for each in misses),
                    "Median miss": np.median(misses),
                }
                cells_shown |= {((fit.capitalize(), titled), name): value for name, value in shown.items()}
    notes = [
        f"Ours: {runs_note(results.only([cell for cell, *_ in rows] or results.cells))}",
        "The values are means, medians and SP, the last divided by 4 for RCQIEA and SRQEA.",
        "A miss is |log10(ours / published)|, so 0.30 is a factor of 2. Errors below 1e-8 count as 1e-8.",
        "Held-out values had been seen, but were not scored while readings were screened.",
    ]
    frame = frame_of(cells_shown, ["Part in the fit", "Algorithm"])
    return Table.from_frame(
        frame,
        text=lambda value, _, name: f"{value:.2f}" if name == "Median miss" else f"{value:.0f}",
        notes=notes,
    )
