"""Which runs stand for which row of the paper, and which number of a run the paper reports."""

from dataclasses import replace

from qiealab.analysis.verdicts import Judgement
from qiealab.arrays import Floats
from qiealab.papers.published import Published, PublishedValues, published_values
from qiealab.papers.values import judge_value
from qiealab.problems.knapsack.problem import is_authors_instance
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results

EXPERIMENT_OF_TABLE = {
    "I": "stop_by_probability",
    "II": "stop_by_convergence",
    "III": "epsilon",
    "IV": "starting_probability",
    "V": "traps",
    "VII": "real_functions",
    "IX": "two_phases",
}


def published_for(cell: Cell) -> PublishedValues:
    """What the paper prints for this cell's settings, whichever repair the cell uses."""
    return PublishedValues(row for row in published_values("han_kim_2004") if is_about(row, cell))


def is_about(row: Published, cell: Cell) -> bool:
    """Whether the cell has the row's experiment, algorithm, problem and options."""
    task = cell.task
    return (
        EXPERIMENT_OF_TABLE[row.table] == cell.experiment
        and (row.algorithm, row.function, row.dimension) == (task.algorithm, task.problem, task.dimension)
        and all(task.options[option] == float(value) for option, value in row.settings.items())
    )


def has_printed_repair(cell: Cell) -> bool:
    """Verdicts and claims rest on the repair as printed, never on the one chosen by fit."""
    return cell.task.problem_options.get("repair", "both") == "both"


def has_other_items(cell: Cell) -> bool:
    """Whether this is a knapsack whose profits cannot be set against the paper's."""
    return cell.task.problem == "knapsack" and not is_authors_instance(cell.fingerprint)


def final_values(results: Results, cell: Cell) -> Floats:
    """Each run's result. TPQEA's is the best of phase II alone, unless the run never got that far."""
    runs = results.only([cell]).runs
    values = runs["phase2_best"].fillna(runs["best"]) if "phase2_best" in runs else runs["best"]
    return values.to_numpy(float)


def column(results: Results, cell: Cell, name: str) -> Floats:
    """One column of runs.csv, for the cell's runs."""
    return results.only([cell]).runs[name].to_numpy(float)


def judged(row: Published, results: Results, cell: Cell) -> Judgement:
    """The published value against this cell's runs."""
    table, runs, rounding = published_values("han_kim_2004"), 50 if row.table == "VII" else 30, row.rounding
    if row.statistic == "generations":
        return judge_value(row, table, runs, column(results, cell, "generations"))
    if row.note.startswith("truncated"):  # it stands for all from itself up to the next digit
        row = replace(row, printed=str(row.value + rounding))
    values = final_values(results, cell)
    return judge_value(row, table, runs, values, cell.optimum or 0, cell.maximize, rounding)


def capped_runs(results: Results) -> int:
    """How many runs with a stop rule were ended by the safety cap instead."""
    ruled = results.only([cell for cell in results.cells if cell.task.options.get("stop", "none") != "none"])
    return int((ruled.runs["stop_reason"] == "budget").sum()) if ruled else 0
