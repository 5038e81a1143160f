"""What an algorithm loses when the optimum is moved."""

from typing import Annotated, Any, Literal

import pandas as pd

from qiealab.analysis.bias import FLAGGED_ABOVE, USUAL, bias_scores, mean_errors
from qiealab.analysis.intervals import TAIL
from qiealab.analysis.metrics import ERROR_FLOOR
from qiealab.errors import InputError
from qiealab.options import Option
from qiealab.render.table import Table, frame_of
from qiealab.render.text import number, short_number
from qiealab.render.values import runs_note, warnings_of
from qiealab.study.outputs.checks import refuse_constraints
from qiealab.study.planning.cells import PROBLEM_PREFIX
from qiealab.study.runs.results import Results

SHIFT = f"{PROBLEM_PREFIX}shift"
By = Annotated[Literal["algorithm", "problem"], Option("the scores, or what is behind them on each problem")]
_FLOOR_NOTE = f"Errors below {short_number(ERROR_FLOOR)} count as {short_number(ERROR_FLOOR)}."


def shifted_runs(results: Results) -> pd.DataFrame:
    """The runs as `analysis.bias` takes them: a case is one problem, wherever its optimum is."""
    shifts = {cell.swept.get(SHIFT) for cell in results.cells}
    if None in shifts or USUAL not in shifts or len(shifts) < 2:
        raise InputError(f"needs every run to sweep '{SHIFT}' over '{USUAL}' and at least one other value")
    refuse_constraints(results.cells)
    unknown = [cell.problem for cell in results.cells if cell.optimum is None]
    if unknown:
        raise InputError(f"needs errors, and the optimum of '{unknown[0]}' is not known")
    cells = [cell.unswept(SHIFT) for cell in results.cells]
    cases = dict(enumerate(map(results.only(cells).case_of, cells)))
    runs = results.runs.assign(case=results.runs["cell"].map(cases), shift=results.runs[SHIFT])
    if (runs.groupby(["series", "case"])["shift"].nunique() < len(shifts)).any():
        raise InputError(f"needs the same values of '{SHIFT}' for every algorithm and problem")
    return runs[["series", "case", "shift", "error"]]


def centre_bias(results: Results, *, by: By = "algorithm") -> Table:
    """Kudela's score under each shift, or the mean errors that it comes from."""
    runs = shifted_runs(results)
    table = _scores(runs) if by == "algorithm" else _errors(runs)
    table.notes = [runs_note(results), *table.notes, _FLOOR_NOTE, *warnings_of(results)]
    return table


def _scores(runs: pd.DataFrame) -> Table:
    cells: dict[tuple[Any, Any], Any] = {}
    bold = {}
    scores = bias_scores(runs)
    for series, own in scores.groupby("series", sort=False):
        cells |= {(series, ("Error", row.shift.capitalize())): row.error for row in own.itertuples()}
        for row in own[own["shift"] != USUAL].itertuples():
            shift, shown = row.shift.capitalize(), {"Score": row.score, "From": row.low, "To": row.high}
            shown["By median"] = row.median_score
            bold[series, (shift, "By median")] = row.median_score > FLAGGED_ABOVE
            cells |= {(series, (shift, name)): value for name, value in shown.items()}
            bold[series, (shift, "Score")] = row.flagged
        otherwise = "no" if own["score"].notna().all() else "no score"
        cells[series, ("", "Flagged")] = "yes" if own["flagged"].any() else otherwise
    notes = [
        f"Error is the geometric mean, over {runs['case'].nunique()} problems, of the mean error.",
        "A score is the error under that shift over the usual one: 1 means no loss.",
        f"Scores above {FLAGGED_ABOVE} are in bold. The score by means flags the algorithm.",
        f"From and To bound a {1 - 2 * TAIL:.0%} bootstrap interval.",
        f"By median is the score from each problem's median error. {disagreement_note(scores)}".strip(),
    ]
    return Table.from_frame(frame_of(cells, "Algorithm"), frame_of(bold, "Algorithm"), notes=notes)


def disagreement_note(scores: pd.DataFrame) -> str:
    """Names the algorithms that one of the two scores flags and the other does not."""
    flags = scores.groupby("series", sort=False)[["score", "median_score"]].max() > FLAGGED_ABOVE
    sides = {
        "Flagged by means alone, so by a few bad runs": flags["score"] & ~flags["median_score"],
        "Not flagged, but above the limit by medians": flags["median_score"] & ~flags["score"],
    }
    return " ".join(
        f"{what}: {', '.join(flags.index[which])}." for what, which in sides.items() if which.any()
    )


def _errors(runs: pd.DataFrame) -> Table:
    errors = mean_errors(runs)
    worse = errors.gt(FLAGGED_ABOVE * errors[USUAL], axis=0)
    values, bold = (
        frame_of(
            {
                ((series, shift), case): value
                for (series, case), row in frame.iterrows()
                for shift, value in row.items()
            },
            ["Algorithm", "Optimum"],
        )
        for frame in (errors, worse)
    )
    notes = [f"An error more than {FLAGGED_ABOVE} times the usual one is in bold."]
    return Table.from_frame(values, bold, lambda value, *_: number(value, 2), notes)
