"""Which number of a run a table or figure shows, and what readers should be told about it."""

from typing import Annotated, Literal

import numpy as np
import pandas as pd

from qiealab.analysis.feasibility import feasible_first
from qiealab.analysis.metrics import ERROR_FLOOR, floored
from qiealab.arrays import Floats
from qiealab.errors import InputError, first_few, known_name
from qiealab.limits import MAX_EVALUATIONS
from qiealab.options import Option
from qiealab.render.feasibility import ORDER_NOTE
from qiealab.render.text import count_range, short_number
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import OWN_SCORE, SCORE_IS_MAXIMISED, Results
from qiealab.usercode.references import is_user_code

Value = Annotated[str, Option("a column of runs.csv; 'error' falls back on 'best' without a known optimum")]
Ranked = Annotated[
    Literal["error", "score"], Option("compare the objective's values, or the problem's score")
]
Floor = Annotated[float, Option("errors below this count as 0", at_least=0)]
DrawnFloor = Annotated[float, Option("errors below this are drawn at it", above=0)]
Centre = Annotated[Literal["median", "mean"], Option("what the line shows")]


def shown_values(runs: pd.DataFrame, value: str, floor: float) -> pd.DataFrame:
    """The runs with `shown`, `is_error` and `highest` (whether higher is better) added."""
    value = known_name(value, runs.select_dtypes("number").columns, "column")
    if value == "score" and OWN_SCORE in runs:
        scored = runs[runs[OWN_SCORE].notna()]
        return scored.assign(
            shown=scored[OWN_SCORE], is_error=False, highest=scored[SCORE_IS_MAXIMISED].eq(1)
        )
    is_error = runs["error"].notna() & (value == "error")
    shown = floored(runs["error"], floor).where(is_error, runs["best"]) if value == "error" else runs[value]
    highest = runs["maximize"] & ~is_error & (value in ("error", "best"))
    return runs.assign(shown=shown, is_error=is_error, highest=highest)


def ranked_runs(results: Results, value: str) -> pd.DataFrame:
    """The runs as the tests take them. By "score", only those on problems that have one."""
    if value != "score":
        return results.runs
    if OWN_SCORE not in results.runs:
        raise InputError("'value: score' needs a problem with a 'score'")
    runs = shown_values(results.runs, value, 0)
    return runs.assign(score=runs["shown"].where(~runs["highest"], -runs["shown"]), error=np.nan)


def ranking_notes(results: Results, value: str) -> list[str]:
    """What the runs were compared by, where that needs saying."""
    order = [ORDER_NOTE] if results.has_constraints else []
    if value == "score":
        return [f"Runs are compared by {score_names(results)}.", *order]
    return [floor_note(ERROR_FLOOR), *order] if results.runs["error"].notna().any() else order


def score_names(results: Results) -> str:
    """For a note, with the names of the functions."""
    names = first_few(cell.score.name.rpartition(":")[2] for cell in results.cells if cell.score)
    return f"the score of each run's best point ({names})"


def run_costs(results: Results, cell: Cell) -> Floats:
    """Lower for better runs: the solved ones by their speed, the rest by their error, the infeasible last."""
    costs = results.scores(cell)
    if cell.optimum is not None:
        hits = results.hits(cell, ERROR_FLOOR)
        costs = np.where(np.isfinite(hits), hits - MAX_EVALUATIONS - 1, floored(costs))
    return feasible_first(costs, results.violations(cell))


def value_label(runs: pd.DataFrame, value: str) -> str:
    """The axis label for runs that `shown_values` has been through."""
    if value not in ("error", "best"):
        return value.replace("_", " ").capitalize()
    return "Error" if runs["is_error"].all() else "Best value"


def runs_note(results: Results) -> str:
    """How many runs each cell has."""
    counts = count_range(len(cell.seeds) for cell in results.cells)
    return "1 run." if counts == "1" else f"{counts} runs."


def floor_note(floor: float) -> str:
    """For a table of errors."""
    return f"Errors below {short_number(floor)} count as 0."


def warnings_of(results: Results) -> list[str]:
    """What went oddly in these runs, for table notes, the report and the terminal."""
    runs = results.runs
    feasible = runs.get("feasible", pd.Series(True, runs.index))
    flags = {
        "found no feasible point, and count as worse than all that did": ~feasible,
        "beat the stated optimum, so their errors are negative": runs["beats_optimum"],
        "met NaN, infinity or an exception in the objective, which count as worst": runs["invalid"] > 0,
        "found no finite value": ~np.isfinite(runs["best"]) & feasible,
        "ended with budget left, because the algorithm returned": runs["stop_reason"] == "returned",
        "spent their budget before their generations, because later calls were larger than the first": (
            runs["generations"] < runs["cell"].map(_generations_asked(results))
        )
        & (runs["stop_reason"] == "budget"),
        "are copies of one another, so the algorithm may be ignoring rng": runs["cell"].isin(
            _unseeded(results)
        ),
    }
    warnings = []
    for what, flagged in flags.items():
        if flagged.any():
            pairs = first_few(results.cells[index].title for index in runs.loc[flagged, "cell"].unique())
            warnings.append(f"{flagged.sum():,} of {len(runs):,} runs {what} ({pairs}).")
    return warnings


def _generations_asked(results: Results) -> dict[int, int]:
    return {index: cell.task.settings.generations or 0 for index, cell in enumerate(results.cells)}


def _unseeded(results: Results) -> list[int]:
    """The cells in which a user's algorithm did the same under every seed."""
    flagged = []
    for index, cell in enumerate(results.cells):
        if is_user_code(cell.task.algorithm) and len(cell.seeds) > 1:
            records = results.outcome(cell).records
            if all((records[field] == records[field][0]).all() for field in ("x", "trace")):
                flagged.append(index)
    return flagged
