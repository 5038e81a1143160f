"""Statistics of the final results."""

from collections.abc import Collection, Iterator
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from qiealab.analysis.metrics import ERROR_FLOOR
from qiealab.errors import same_name
from qiealab.options import Option
from qiealab.render.feasibility import FEASIBLE, RATE_NOTE, rate_text
from qiealab.render.table import Table, best_in_row, frame_of
from qiealab.render.text import number
from qiealab.render.values import Floor, Value, floor_note, runs_note, score_names, shown_values, warnings_of
from qiealab.study.runs.results import OWN_SCORE, Results

Statistic = Literal["best", "median", "mean", "worst", "std"]
_PLACES = {"best": 0, "median": 0.5, "worst": 1}  # in the order of the runs
_BRACKETS = "({})"
_MOST_SERIES_ACROSS = 8
_FEWEST_DIGITS, _MOST_DIGITS = 3, 10
_MOST_SHARED_DIGITS = 5  # up to these, a problem's statistics all get as many as one of them needs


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
    cells, highest, infeasible = {}, {}, {}
    for (case, series), group in runs.groupby(["case", "series"], sort=False):
        highest[case] = group["highest"].iloc[0]
        if results.has_constraints:
            cells[case, (series, FEASIBLE)] = group["feasible"].mean()
        for statistic in statistics:
            place = case, (series, statistic.capitalize())
            cells[place] = _of(_counted(group, statistic), statistic, highest[case])
            wording = _infeasible_wording(group, statistic, cells[place])
            if wording:
                infeasible[place] = wording
    values = frame_of(cells, "Problem")
    needed = {case: _digits_for(row) for case, row in values.iterrows()}
    # What differs only beyond the most digits reads the same, and so must be marked the same.
    compared = values if digits else values.map(lambda cell: float(f"{cell:.{_MOST_DIGITS}g}"))
    is_out = frame_of({place: place in infeasible for place in cells}, "Problem").eq(True)
    bold = best_in_row(compared.mask(is_out), list(highest.values()))
    bold.loc[:, values.columns.get_level_values(-1).isin(["Std", FEASIBLE])] = False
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
    if results.has_constraints:
        notes += [RATE_NOTE, *_infeasible_notes(runs, infeasible.values())]

    def text(cell: float, row: Any, column: Any) -> str:
        case, series, statistic = (*row, column) if isinstance(row, tuple) else (row, *column)
        if statistic == FEASIBLE:
            return rate_text(cell)
        plain = number(cell, digits or needed[case].get(statistic, _FEWEST_DIGITS))
        return infeasible.get((case, (series, statistic)), "{}").format(plain)

    return Table.from_frame(values, bold, text, notes + warnings_of(results))


def _digits_for(row: pd.Series) -> dict[str, int]:
    """For each statistic, the fewest that tell its values apart as well as the most would."""
    needed = {}
    for statistic, own in row.dropna().drop(["Std", FEASIBLE], level=-1, errors="ignore").groupby(level=-1):
        distinct = [
            len({number(cell, digits) for cell in own}) for digits in range(_FEWEST_DIGITS, _MOST_DIGITS + 1)
        ]
        needed[statistic] = _FEWEST_DIGITS + next(
            at for at, count in enumerate(distinct) if count >= distinct[-1]
        )
    shared = min(max(needed.values(), default=0), _MOST_SHARED_DIGITS)
    return {statistic: max(digits, shared) for statistic, digits in needed.items()}


def _counted(runs: pd.DataFrame, statistic: str) -> pd.Series:
    """An infeasible run has a place in the order, but no result to average."""
    if statistic in _PLACES or "feasible" not in runs:
        return runs["shown"]
    return runs["shown"][runs["feasible"] | np.isfinite(runs["shown"])]


def _infeasible_wording(runs: pd.DataFrame, statistic: str, value: float) -> str:
    """A pattern for the entry's text if infeasible runs keep it from competing; otherwise empty."""
    if "feasible" not in runs or runs["feasible"].all():
        return ""
    if statistic not in _PLACES or not _lack_results(runs):
        return _BRACKETS
    violation = runs["violation"].quantile(_PLACES[statistic], interpolation="higher")
    return "" if np.isfinite(value) else f"v = {number(violation, 2)}"


def _lack_results(runs: pd.DataFrame) -> bool:
    """Whether the infeasible runs have nothing to show, as they have for a column such as `evaluations`."""
    return not np.isfinite(runs["shown"][~runs["feasible"]]).any()


def _infeasible_notes(runs: pd.DataFrame, wordings: Collection[str]) -> Iterator[str]:
    if set(wordings) - {_BRACKETS}:
        yield "Infeasible runs come last, and show their mean violation v in place of a value."
    if _BRACKETS in wordings:
        how = "leaves out" if _lack_results(runs) else "includes"
        yield f"A figure in brackets {how} infeasible runs, and is never bold."


def _of(values: pd.Series, statistic: str, highest: bool) -> float:
    extremes = {"best": "max", "worst": "min"} if highest else {"best": "min", "worst": "max"}
    with np.errstate(invalid="ignore"):  # the spread of infinite values is NaN
        return float(values.agg(extremes.get(statistic, statistic)))
