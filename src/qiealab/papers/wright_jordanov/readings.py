"""How near each reading of the paper comes to its published mean errors."""

from typing import Any

import numpy as np
import pandas as pd

from qiealab.analysis.metrics import ERROR_FLOOR
from qiealab.errors import InputError
from qiealab.papers.checks import errors_of
from qiealab.papers.side_by_side import PUBLISHED
from qiealab.papers.wright_jordanov.matching import function_of, published
from qiealab.problems.registry import get_family
from qiealab.render.table import Table, best_in_row, frame_of
from qiealab.render.text import counted
from qiealab.render.values import floor_note, runs_note
from qiealab.study.runs.results import Results


def readings(results: Results) -> Table:
    """One algorithm's mean error under each reading, beside Table 2."""
    if len({cell.algorithm for cell in results.cells}) > 1:
        raise InputError("shows one algorithm; add 'per: algorithm'")
    cells: dict[tuple[Any, Any], Any] = {}
    for cell in results.cells:
        function = function_of(cell)
        title = get_family(function).title
        cells[title, PUBLISHED] = published().value(
            table="2", algorithm=cell.algorithm, function=function, statistic="mean"
        )
        cells[title, cell.setting] = errors_of(results, cell).mean()
    means = frame_of(cells, "Problem").astype(float)
    decades = decades_off(means)
    shared = decades.dropna()
    means.loc["Decades off"] = decades.loc["Decades off"] = shared.median()
    notes = [
        runs_note(results),
        "Problems have their inferred form, except under 'Standard problems'.",
        "The reading nearest to the published mean is in bold.",
        f"The last row is the median |log10(ours / published)| on the {counted(len(shared), 'problem')} "
        "that every reading ran.",
        floor_note(ERROR_FLOOR),
    ]
    return Table.from_frame(means, best_in_row(decades), notes=notes)


def decades_off(means: pd.DataFrame) -> pd.DataFrame:
    """How many factors of ten lie between each column and the published one, in either direction."""
    logs = np.log10(means.clip(lower=ERROR_FLOOR))
    return logs.drop(columns=PUBLISHED).sub(logs[PUBLISHED], axis=0).abs()
