"""How near our figures come to the published ones, by the part that those played in the fit."""

from typing import Any

import numpy as np

from qiealab.analysis.metrics import ERROR_FLOOR
from qiealab.papers.published import Published
from qiealab.papers.wright_jordanov import matching
from qiealab.papers.wright_jordanov.contradictions import is_swapped, needs_a_larger_budget
from qiealab.papers.wright_jordanov.fitting import Fit, fit_of
from qiealab.render.table import Table, frame_of
from qiealab.render.values import runs_note
from qiealab.study.runs.results import Results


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
