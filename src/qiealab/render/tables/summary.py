"""Statistics of the final results."""

from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from qiealab.analysis.metrics import ERROR_FLOOR
from qiealab.errors import same_name
from qiealab.options import Option
from qiealab.render.table import Table, best_in_row, frame_of
from qiealab.render.text import number
from qiealab.render.values import Floor, Value, floor_note, runs_note, score_names, shown_values, warnings_of
from qiealab.study.runs.results import OWN_SCORE, Results

Statistic = Literal["best", "median", "mean", "worst", "std"]
_MOST_SERIES_ACROSS = 8
_FEWEST_DIGITS, _MOST_DIGITS = 3, 10


def summary(
    results: Results,
    *,
    statistics: Annotated[tuple[Statistic, ...], Option("the columns")] = ("best", "median", "mean", "std"),
    value: Value = "error",
    floor: Floor = ERROR_FLOOR,
    digits: Annotated[
        int | None,
        Option("significant digits; else enough to tell a problem's entries apart", at_least=1, at_most=15),
    ] = None,
) -> Table:
    """Statistics of each algorithm on each problem, with the best in bold."""
    runs = shown_values(results.runs, value, floor)
    cells, highest = {}, {}
    for (case, series), group in runs.groupby(["case", "series"], sort=False):
        highest[case] = group["highest"].iloc[0]
        for statistic in statistics:
            cells[case, (series, statistic.capitalize())] = _of(group["shown"], statistic, highest[case])
    values = frame_of(cells, "Problem")
    needed = {case: digits or _digits_for(row) for case, row in values.iterrows()}
    # What differs only beyond the most digits reads the same, and so must be marked the same.
    compared = values if digits else values.map(lambda cell: float(f"{cell:.{_MOST_DIGITS}g}"))
    bold = best_in_row(compared, list(highest.values()))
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
    if OWN_SCORE in runs and same_name(value, "score"):
        notes.append(f"Values are {score_names(results)}.")
    maximised = [case for case, high in highest.items() if high]
    if maximised:
        notes.append(f"Higher is better on {'; '.join(maximised)}.")

    def text(cell: float, row: Any, column: Any) -> str:
        case, statistic = (row[0], column) if isinstance(row, tuple) else (row, column[-1])
        return number(cell, (digits or _FEWEST_DIGITS) if statistic == "Std" else needed[case])

    return Table.from_frame(values, bold, text, notes + warnings_of(results))


def _digits_for(row: pd.Series) -> int:
    """The fewest that tell apart the algorithms' values of each statistic, as far as the most would."""
    rivals = [own.dropna() for name, own in row.groupby(level=-1) if name != "Std"]

    def distinct(digits: int) -> int:
        return sum(len({number(cell, digits) for cell in own}) for own in rivals)

    most = distinct(_MOST_DIGITS)
    return next(digits for digits in range(_FEWEST_DIGITS, _MOST_DIGITS + 1) if distinct(digits) >= most)


def _of(values: pd.Series, statistic: str, highest: bool) -> float:
    extremes = {"best": "max", "worst": "min"} if highest else {"best": "min", "worst": "max"}
    with np.errstate(invalid="ignore"):  # the spread of infinite values is NaN
        return float(values.agg(extremes.get(statistic, statistic)))
