"""Which of the study's cells stands for a published value, and our figure for it."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from qiealab.analysis.metrics import success_performance, success_rate
from qiealab.arrays import Floats
from qiealab.papers.checks import errors_of
from qiealab.papers.published import Published, PublishedValues, published_values
from qiealab.render.fitted import has_another_form
from qiealab.study.planning.cells import Cell, grouped
from qiealab.study.runs.results import Results

BINARY, REAL_CODED = ("classic", "hsb"), ("rcqiea", "srqea")
QIEAS = (*BINARY, *REAL_CODED)
DIFFERENTIAL = ("jde", "jade")
# Quoted by the paper and run here too: each one's experiment, and its name in this package.
RERUN_RIVALS = {
    **{name: ("differential", name) for name in DIFFERENTIAL},
    "fep": ("fep", "fep"),
    "spso_2011": ("spso", "spso2011"),
}
SP_FACTOR = 4  # by which the printed SP of RCQIEA and SRQEA seems to exceed the evaluations; fitted
# Table 8's rivals, by the budget of the paper's own runs against them, and the number of those runs.
RIVALS = {300_000: "HRCQEA", 500_000: "RQEA", 200_000: "NQPSO", 10_000: "QGAXM", 8000: "CQGA"}
_RIVAL_RUNS = {"HRCQEA": 50, "RQEA": 25, "NQPSO": 30, "QGAXM": 30, "CQGA": 10}
_REAL_WORLD_TABLES = ("4", "10")


def published() -> PublishedValues:
    """All the values that the paper prints."""
    return published_values("wright_jordanov")


def function_of(cell: Cell) -> str:
    """The name in published.csv of a cell's problem."""
    return {"weighted_sphere": "schwefel_1_2", "quartic_noise": "quartic"}.get(
        cell.task.problem, cell.task.problem
    )


def is_inferred(cell: Cell) -> bool:
    """Whether we chose the problem's form by the published numbers."""
    return cell.problem.endswith("(inferred)") or has_another_form(cell)


def as_counted(row: Published) -> Published:
    """The value that our figure is set against."""
    if row.statistic == "sp" and row.algorithm in REAL_CODED:
        return replace(row, printed=f"{row.value / SP_FACTOR:.{row.digits - 1}e}")
    return row


def rival_of(row: Published) -> str:
    """The block of Table 8 that a value belongs to; empty in other tables."""
    if row.table != "8":
        return ""
    return RIVALS[int(row.settings["evaluations"])] if row.algorithm in QIEAS else row.algorithm.upper()


def runs_behind(row: Published) -> int:
    """How many runs the published value comes from."""
    if row.algorithm in DIFFERENTIAL:
        return 25  # not stated, but all rates quoted from that study are multiples of 1/25
    if row.algorithm == "fep":
        return 50  # as in Yao, Liu and Lin; model-recalled, not verified
    return 30 if row.table == "1" else _RIVAL_RUNS.get(rival_of(row), 51)


def cells_for(row: Published, results: Results) -> list[Cell]:
    """One cell, or the points of a sweep. None if the value is only quoted, or is not run at this scale."""
    experiment, algorithm = RERUN_RIVALS.get(row.algorithm) or (_experiment_of(row), row.algorithm)
    place = experiment, rival_of(row), algorithm, row.function, row.dimension
    return _cells_by_place(results).get(place, [])


def run_values(row: Published, results: Results, cell: Cell) -> Floats:
    """What each run adds to the statistic: its first hit, its objective value or its error."""
    if row.statistic in ("sr", "sp"):
        return results.hits(cell, float(row.settings["threshold"]))
    if row.table in _REAL_WORLD_TABLES:
        return results.best_values(cell)
    return errors_of(results, cell)


def our_figure(row: Published, results: Results, cell: Cell) -> float:
    """The row's statistic of the cell's runs."""
    values = run_values(row, results, cell)
    if row.statistic == "std":
        return float(values.std(ddof=1)) if len(values) > 1 else np.nan
    if row.statistic in ("sr", "sp"):
        return success_rate(values) if row.statistic == "sr" else success_performance(values)
    return float(getattr(np, row.statistic)(values))  # min, median or mean


def _experiment_of(row: Published) -> str:
    if row.table in _REAL_WORLD_TABLES:
        return "real_world"
    own = {"1": "step_size", "8": "other_qieas", "11": "overhead"}.get(row.table)
    if own:
        return own
    if row.function == "cec2013_f1":
        return "cec2013_sphere"
    return "cec2013" if row.function.startswith("cec2013") else "traditional"


@lru_cache(maxsize=1)  # over a thousand values are looked up in the same results
def _cells_by_place(results: Results) -> dict[tuple[str, str, str, str, int], list[Cell]]:
    return grouped(
        results.cells, lambda c: (c.experiment, c.setting, c.algorithm, function_of(c), c.dimension)
    )
