"""Statistics of the final results."""

from typing import Annotated, Literal

import numpy as np
import pandas as pd

from qiealab.analysis.metrics import ERROR_FLOOR
from qiealab.options import Option
from qiealab.render.table import Table, best_in_row, frame_of
from qiealab.render.text import number
from qiealab.render.values import Floor, Value, floor_note, runs_note, shown_values, warnings_of
from qiealab.study.runs.results import Results

Statistic = Literal["best", "median", "mean", "worst", "std"]
_MOST_SERIES_ACROSS = 8


def summary(
    results: Results,
    *,
    statistics: Annotated[tuple[Statistic, ...], Option("the columns")] = ("best", "median", "mean", "std"),
    value: Value = "error",
    floor: Floor = ERROR_FLOOR,
    digits: Annotated[int, Option("significant digits", at_least=1, at_most=15)] = 3,
) -> Table:
    """Statistics of each algorithm on each problem, with the best in bold."""
    runs = shown_values(results.runs, value, floor)
    cells, highest = {}, {}
    for (case, series), group in runs.groupby(["case", "series"], sort=False):
        highest[case] = group["highest"].iloc[0]
        for statistic in statistics:
            cells[case, (series, statistic.capitalize())] = _of(group["shown"], statistic, highest[case])
    values = frame_of(cells, "Problem")
    bold = best_in_row(values, list(highest.values()))
    bold.loc[:, values.columns.get_level_values(-1) == "Std"] = False
    if runs["series"].nunique() > _MOST_SERIES_ACROSS:
        down = {((case, series), name): cell for (case, (series, name)), cell in cells.items()}
        marks = {((case, series), name): bold.at[case, (series, name)] for case, (series, name) in cells}
        values, bold = (frame_of(each, ["Problem", "Algorithm"]) for each in (down, marks))

    notes = [runs_note(results), *(["The best of each problem is in bold."] if bold.any(axis=None) else [])]
    if runs["is_error"].any():
        notes.append("Values are errors, that is distances from the optimum.")
        if floor:
            notes.append(floor_note(floor))
        unknown = runs.loc[~runs["is_error"], "case"].unique().tolist()
        if unknown:
            notes.append(f"No optimum is known for {'; '.join(unknown)}, so values there are the best found.")
    maximised = [case for case, high in highest.items() if high]
    if maximised:
        notes.append(f"Higher is better on {'; '.join(maximised)}.")
    return Table.from_frame(values, bold, lambda cell, *_: number(cell, digits), notes + warnings_of(results))


def _of(values: pd.Series, statistic: str, highest: bool) -> float:
    extremes = {"best": "max", "worst": "min"} if highest else {"best": "min", "worst": "max"}
    with np.errstate(invalid="ignore"):  # the spread of infinite values is NaN
        return float(values.agg(extremes.get(statistic, statistic)))
