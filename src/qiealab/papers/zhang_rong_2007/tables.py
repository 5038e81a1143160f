"""Our results beside the paper's Table 2, and what that table says by itself."""

from typing import Annotated, Any, Literal

import numpy as np
from scipy import optimize

from qiealab.options import Option
from qiealab.papers.published import PublishedValues, published_values
from qiealab.papers.side_by_side import Column, side_by_side
from qiealab.problems.registry import get_family, get_problem
from qiealab.render.table import Table, frame_of
from qiealab.render.text import number, short_number
from qiealab.render.values import runs_note, warnings_of
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results

_PUBLISHED_ROW = "Published (50 runs)"
# The 30-D functions whose optimum is the centre, and whose published mean is neither 0 nor noise.
CENTRED = ("sphere", "ackley", "griewank", "rastrigin", "schwefel_2_22", "schwefel_1_2", "schwefel_2_21")


def _published(cell: Cell) -> PublishedValues:
    return published_values("zhang_rong_2007").where(algorithm=cell.algorithm, function=cell.problem)


def best_values(
    results: Results,
    *,
    statistics: Annotated[tuple[Literal["mean", "std", "median"], ...], Option("the columns")] = ("mean",),
) -> Table:
    """Statistics of the best value, with a row per function."""

    def columns(cell: Cell) -> list[Column]:
        # The minima of the two-variable functions are far from 0, so their results differ in late digits.
        text = "{:.6f}".format if cell.dimension == 2 else number
        known = {
            "mean": Column("mean", "Mean", lambda runs, cell: runs.best_values(cell).mean(), text),
            "std": Column("std", "Std", lambda runs, cell: runs.best_values(cell).std(ddof=1)),
            "median": Column("median", "Median", lambda runs, cell: np.median(runs.best_values(cell)), text),
        }
        return [known[name] for name in statistics]

    def place(cell: Cell) -> tuple[tuple[str, ...], tuple[str, ...]]:
        digits = 7 if cell.dimension == 2 else 3
        minimum = "unknown" if cell.optimum is None else number(cell.optimum, digits)
        return (cell.problem_title, str(cell.dimension), minimum), (cell.algorithm_title,)

    notes = ["Published: 50 runs.", "Minimum is the function's true lowest value."]
    return side_by_side(results, columns, _published, place, ["Function", "D", "Minimum"], notes)


def readings(results: Results) -> Table:
    """Mean and median error of each reading of RQEA, below the error that the published mean implies."""
    cells: dict[tuple[Any, Any], Any] = {}
    for cell in results.where(algorithm="rqea").cells:
        (mean,) = _published(cell).where(statistic="mean")
        error = mean.value - (cell.optimum or 0)
        hidden = f"< {short_number(2 * mean.rounding)}"
        cells[_PUBLISHED_ROW, (cell.problem_title, "Mean")] = error if error > mean.rounding else hidden
        cells[_PUBLISHED_ROW, (cell.problem_title, "Median")] = None
    for cell in results.cells:
        errors = results.only([cell]).runs["error"]
        row = "Default" if cell.algorithm == "rqea" else cell.algorithm_title
        cells[row, (cell.problem_title, "Mean")] = errors.mean()
        cells[row, (cell.problem_title, "Median")] = errors.median()
    notes = [
        f"All rows but the first are ours: {runs_note(results)}",
        "Values are errors, that is distances from the minimum, with no floor.",
        "< marks a published error that its rounding hides.",
        *warnings_of(results),
    ]
    return Table.from_frame(frame_of(cells, "Reading"), text=lambda value, *_: number(value, 2), notes=notes)


def implied_distance(function: str, error: float) -> float:
    """The share of the box by which every coordinate must miss the centre, on either side, for this error."""
    problem = get_problem(function, 30)
    sides = np.random.default_rng(0).choice([-1, 1], (2000, 30)) * (problem.upper - problem.lower)
    return 10 ** optimize.brentq(lambda power: np.log(problem(10**power * sides).mean() / error), -9, -3)


def implied_distances(results: Results) -> Table:
    """RQEA's published errors are those of points at one distance from the centre. It needs no runs."""
    cells: dict[tuple[Any, Any], Any] = {}
    for function in CENTRED:
        (mean,) = published_values("zhang_rong_2007").where(
            algorithm="rqea", function=function, statistic="mean"
        )
        shown = {"Published mean": mean.value, "Distance": implied_distance(function, mean.value)}
        cells |= {(get_family(function).title, name): value for name, value in shown.items()}
    notes = ["The distance is a share of the box's width. RQEA's smallest turn is 7.9e-5 radians."]
    return Table.from_frame(frame_of(cells, "Function"), text=lambda value, *_: number(value, 2), notes=notes)
