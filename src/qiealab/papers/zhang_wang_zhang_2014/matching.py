"""How the paper's tables line up with our cells, and our figure for each of their statistics."""

from collections.abc import Callable

import numpy as np

from qiealab.arrays import Bools
from qiealab.papers.published import PublishedValues, published_values
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results

NAME = "zhang_wang_zhang_2014"
RUNS = {"2": 10, "4": 50, "5": 100}  # by table; for Table 5 the paper says "more than 100"
OUR_SETTINGS = ("bqiea", "rqiea", "ga", "pso", "abc")  # the rivals that run with settings of our choice
CONVERGED_WITHIN = 0.005  # the paper's rule for Table 2


def generations_of(cell: Cell) -> str:
    """Table 5's G, from the label of the cell's case."""
    return cell.setting.removeprefix("G = ")


def published_for(cell: Cell, table: str) -> PublishedValues:
    """What the table prints for this cell. Another reading has another label, and so nothing."""
    rows = published_values(NAME).where(
        table=table, algorithm=cell.algorithm.lower(), function=cell.problem, dimension=cell.dimension
    )
    return rows.where(setting=f"generations={generations_of(cell)}") if table == "5" else rows


def successes(results: Results, cell: Cell) -> Bools:
    """Which runs ended within the experiment's first threshold."""
    return results.errors(cell) <= cell.thresholds[0]


def _extreme_of_ten(rank: int) -> Callable[[Results, Cell], float]:
    """The best or worst of many runs says little about ten. The k-th of ten lies near quantile k/11."""

    def measure(results: Results, cell: Cell) -> float:
        error = np.quantile(results.errors(cell), rank / (RUNS["2"] + 1), method="weibull")
        return (cell.optimum or 0) + float(-error if cell.maximize else error)

    return measure


MEASURES: dict[str, Callable[[Results, Cell], float]] = {
    "best": _extreme_of_ten(1),
    "worst": _extreme_of_ten(RUNS["2"]),
    "mean": lambda results, cell: results.best_values(cell).mean(),
    "std": lambda results, cell: results.best_values(cell).std(ddof=1),
    "converged_runs": lambda *run: RUNS["2"] * successes(*run).mean(),
    "success_percent": lambda *run: 100 * successes(*run).mean(),
    "time_s": lambda results, cell: results.outcome(cell).records["seconds"].mean(),
}
