"""Table 11: the time that an algorithm adds to that of its objective."""

from typing import Any

import pandas as pd

from qiealab.papers.side_by_side import OURS, PUBLISHED
from qiealab.papers.wright_jordanov.matching import published
from qiealab.render.table import Table, frame_of
from qiealab.render.values import runs_note
from qiealab.study.runs.results import Results

_HEADINGS = {"overhead_generation": "Per generation", "overhead_evaluation": "Per evaluation"}


def overheads(runs: pd.DataFrame) -> pd.DataFrame:
    """A row per algorithm, in units of the time that these runs spent on 1,000 objective values."""
    totals = runs.groupby("algorithm", sort=False)[
        ["seconds", "objective_seconds", "evaluations", "generations"]
    ].sum()
    unit = 1000 * totals["objective_seconds"].sum() / totals["evaluations"].sum()
    added = (totals["seconds"] - totals["objective_seconds"]) / unit
    return pd.DataFrame(
        {f"overhead_{per}": added / totals[f"{per}s"] for per in ("generation", "evaluation")}
    )


def overhead(results: Results) -> Table:
    """Each algorithm's overhead beside the published one."""
    ours = overheads(results.runs)
    cells: dict[tuple[Any, Any], Any] = {}
    for cell in results.cells:
        for row in published().where(table="11", algorithm=cell.algorithm):
            shown = {PUBLISHED: row.value, OURS: ours.at[cell.algorithm, row.statistic]}
            heading = _HEADINGS[row.statistic]
            cells |= {(cell.algorithm_title, (heading, source)): value for source, value in shown.items()}
    notes = [
        f"Ours: {runs_note(results)}",
        "Times depend on the machine and the program, so they get no verdict, and ours never repeat exactly.",
        "The published cost of an evaluation exceeds that of a generation, so it must have another unit.",
    ]
    return Table.from_frame(frame_of(cells, "Algorithm"), notes=notes)
