"""How the paper's tables line up with our cells, and our figure for each of their statistics."""

from collections.abc import Callable

import numpy as np

from qiealab.analysis.verdicts import Judgement, Printed, Verdict, judge_rate
from qiealab.arrays import Bools
from qiealab.papers.published import Published, PublishedValues, published_values
from qiealab.papers.values import judge_value
from qiealab.render.text import short_number
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results

NAME = "zhang_wang_zhang_2014"
RUNS = {"2": 10, "4": 50, "5": 100}  # by table; for Table 5 the paper says "more than 100"
OUR_SETTINGS = ("bqiea", "rqiea", "ga", "pso", "abc")  # the rivals that run with settings of our choice
WHOLE = {"converged_runs": RUNS["2"], "success_percent": 100}  # what each rate is printed out of
TABLE_2_ROUNDING = 5e-5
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


def rounding_of(published: Published) -> float:
    """Table 2 has four decimals throughout, but writes 10.0000 as 10."""
    return min(published.rounding, TABLE_2_ROUNDING) if published.table == "2" else published.rounding


def judged(published: Published, results: Results, cell: Cell) -> Judgement:
    """The published value against this cell's runs."""
    statistic, runs, caveats = published.statistic, RUNS[published.table], []
    if statistic == "time_s":
        return Judgement(Verdict.NOT_COMPARABLE, reason="another machine and another implementation")
    if statistic in WHOLE:
        succeeded = successes(results, cell)
        rate = Printed(published.value / WHOLE[statistic], runs)
        judgement = judge_rate(rate, int(succeeded.sum()), len(succeeded))
    else:
        # Table 3 puts every minimum at 0, and two digits cannot resolve Schwefel's true 3.82e-4.
        optimum = (cell.optimum or 0) if published.table == "2" else 0
        table, values = published_values(NAME), results.best_values(cell)
        judgement = judge_value(
            published, table, runs, values, optimum, cell.maximize, rounding_of(published)
        )
    if statistic in ("best", "worst"):
        caveats.append(f"ours is the {statistic} to expect of {runs} runs")
    if statistic == "success_percent":
        caveats.append(f"the paper gives no threshold, and ours is {short_number(cell.thresholds[0])}")
    if published.algorithm in OUR_SETTINGS:
        caveats.append("with our settings for this rival")
    return judgement.noting(*caveats)
