"""Telling readers how many runs met their problem's constraints."""

import numpy as np

from qiealab.study.planning.cells import Cell, grouped
from qiealab.study.runs.results import Results

FEASIBLE = "Feasible"  # the heading of the rate in tables
RATE_NOTE = f"{FEASIBLE} is the share of runs that found a point within the constraints."
ORDER_NOTE = "Infeasible runs come after all feasible ones, in the order of their violation."


def rate_text(rate: float) -> str:
    """Rounding never makes some runs look like all, or like none."""
    return f"{np.clip(rate, 0.01, 0.99) if 0 < rate < 1 else rate:.2f}"


def rates_by_series(results: Results) -> dict[str, float]:
    """The share of each series' runs on constrained problems that are feasible."""
    return _rates(results, grouped(_constrained(results), results.series_of))


def feasible_note(results: Results) -> str:
    """Each algorithm's feasible rate; empty without constraints."""
    rates = _rates(results, grouped(_constrained(results), lambda cell: cell.algorithm_title))
    short = [f"{title} {rate_text(rate)}" for title, rate in rates.items() if rate < 1]
    if not short:
        return "All runs are feasible." if rates else ""
    others = "; the others 1.00" if len(short) < len(rates) else ""
    where = "" if all(cell.is_constrained for cell in results.cells) else " on the constrained problems"
    return f"Feasible rate{where}: {', '.join(short)}{others}."


def _constrained(results: Results) -> list[Cell]:
    return [cell for cell in results.cells if cell.is_constrained]


def _rates(results: Results, groups: dict[str, list[Cell]]) -> dict[str, float]:
    return {
        name: float(np.concatenate([results.feasible(cell) for cell in cells]).mean())
        for name, cells in groups.items()
    }
