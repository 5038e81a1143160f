"""Table 1: the best rotation step on each function."""

from collections.abc import Sequence

import numpy as np

from qiealab.analysis.intervals import Estimate
from qiealab.analysis.metrics import ERROR_FLOOR, success_performance
from qiealab.analysis.significance import rank_sum_outcomes
from qiealab.analysis.verdicts import Judgement, Printed, Verdict, judge_estimate
from qiealab.papers.checks import errors_of
from qiealab.papers.published import Published
from qiealab.papers.wright_jordanov.matching import runs_behind
from qiealab.render.values import run_costs
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results

_FULL_SWEEP = 20  # the fewest points of the paper's two grids


def best_step(results: Results, sweep: Sequence[Cell]) -> float:
    """The step with the lowest minimum error, and among those the lowest SP."""
    return _winner(results, sweep).swept["step"]


def plausible_steps(results: Results, sweep: Sequence[Cell]) -> Estimate:
    """The best step, and the span of all steps that rank-sum tests cannot show to be worse."""
    winner = _winner(results, sweep)
    others, costs = [cell for cell in sweep if cell is not winner], run_costs(results, winner)
    outcomes = rank_sum_outcomes((costs, run_costs(results, cell)) for cell in others)
    kept = [cell for cell, outcome in zip(others, outcomes, strict=True) if outcome != "win"]
    steps = [cell.swept["step"] for cell in (winner, *kept)]
    return Estimate(steps[0], min(steps), max(steps))


def judge_step(row: Published, results: Results, sweep: Sequence[Cell]) -> Judgement:
    """Judge a published best step by the span of steps that do as well as our best."""
    ours = plausible_steps(results, sweep)
    if len(sweep) < _FULL_SWEEP:
        return Judgement(Verdict.NOT_COMPARABLE, ours.value, reason="this scale tries only a few steps")
    # A step is a point of the grid, so it has no rounding.
    judgement = judge_estimate(Printed(row.value, runs_behind(row)), ours, len(sweep[0].seeds))
    return judgement.noting(f"steps from {ours.low:g} to {ours.high:g} are not clearly worse than our best")


def _winner(results: Results, sweep: Sequence[Cell]) -> Cell:
    def merit(cell: Cell) -> tuple[float, float]:
        performance = success_performance(results.hits(cell, ERROR_FLOOR))
        return errors_of(results, cell).min(), np.nan_to_num(performance, nan=np.inf)

    return min(sweep, key=merit)
