"""How near our figures come to the published ones, by the part that those played in the fit."""

from dataclasses import replace
from typing import Any

import numpy as np

from qiealab.analysis.metrics import ERROR_FLOOR
from qiealab.papers.counting import COUNTED, groups_of, with_shared_fit
from qiealab.papers.published import Published
from qiealab.papers.wright_jordanov import matching
from qiealab.papers.wright_jordanov.fitting import Fit
from qiealab.papers.wright_jordanov.paper import PAPER, rerun
from qiealab.render.table import Table, frame_of
from qiealab.render.values import runs_note
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results

_CENTRES = ("mean", "median", "sp")
_SIBLINGS = {"classic": "hsb", "hsb": "classic", "rcqiea": "srqea", "srqea": "rcqiea"}
_TWOFOLD = np.log10(2)


def miss(row: Published, results: Results, cell: Cell) -> float:
    """|log10(ours / published)|, of errors or of SP; infinite for an SP without a success."""
    optimum = (cell.optimum or 0) if cell.experiment == "real_world" else 0
    pair = np.array([matching.our_figure(row, results, cell), matching.as_counted(row).value]) - optimum
    ours, theirs = np.log10(np.maximum(pair, ERROR_FLOOR))
    return float(np.nan_to_num(abs(ours - theirs), nan=np.inf))


def fit_table(results: Results) -> Table:
    """Each set of runs once, and as a control the same values against the sibling algorithm's runs."""
    reruns = {row: rerun(row, results) for row in matching.published() if row.statistic in _CENTRES}
    rows, judged = list(reruns), with_shared_fit(list(reruns.values()))
    parts: dict[tuple[str, str], list[tuple[Published, Cell]]] = {}
    for row, each, group in zip(rows, judged, groups_of(rows, judged, PAPER), strict=True):
        if each.results and group in COUNTED:
            (cell,) = each.results.cells
            parts.setdefault((each.fit, cell.algorithm_title), []).append((row, cell))
    cells_shown: dict[tuple[Any, Any], Any] = {}
    for fit, title in sorted(parts, key=lambda part: (list(Fit).index(Fit(part[0])), part[1])):
        own = parts[fit, title]
        misses = np.array([miss(row, results, cell) for row, cell in own])
        exchanged = [
            miss(row, results, cell)
            for row, _ in own
            for cell in matching.cells_for(replace(row, algorithm=_SIBLINGS.get(row.algorithm, "")), results)
        ]
        shown = {
            "Values": len(misses),
            "Within a factor of 2": np.sum(misses <= _TWOFOLD),
            "Within 10": np.sum(misses <= 1),
            "Median miss": np.median(misses),
        }
        if exchanged:
            shown["Have a sibling"] = len(exchanged)
            shown["Sibling: within 2"] = np.sum(np.array(exchanged) <= _TWOFOLD)
            shown["Sibling: median miss"] = np.median(exchanged)
        cells_shown |= {((fit.capitalize(), title), name): value for name, value in shown.items()}
    notes = [
        f"Ours: {runs_note(results)}",
        "The values are means, medians and SP, the last divided by 4 for RCQIEA and SRQEA.",
        "Each set of runs counts once, and none that ends at 0 on both sides.",
        "A miss is |log10(ours / published)|, so 0.30 is a factor of 2. Errors below 1e-8 count as 1e-8.",
        "Held-out values had been seen, but were not scored while readings were screened.",
        "The last three columns are a control: Classic is exchanged with HSB, and RCQIEA with SRQEA.",
    ]
    frame = frame_of(cells_shown, ["Part in the fit", "Algorithm"])
    return Table.from_frame(
        frame,
        text=lambda value, _, name: f"{value:.2f}" if name.endswith("miss") else f"{value:.0f}",
        notes=notes,
    )
