"""Table 1: the best rotation step on each function."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from qiealab.analysis.intervals import Estimate
from qiealab.analysis.metrics import ERROR_FLOOR, success_performance
from qiealab.analysis.significance import rank_sum_outcomes
from qiealab.analysis.verdicts import Judgement, Printed, Verdict, judge_estimate
from qiealab.papers.checks import errors_of
from qiealab.papers.published import Published
from qiealab.papers.side_by_side import OURS, PUBLISHED
from qiealab.papers.wright_jordanov.matching import cells_for, function_of, published, runs_behind
from qiealab.render.figures import spread
from qiealab.render.looks import ALGORITHM_LOOKS, Look, add_legend
from qiealab.render.style import BLACK
from qiealab.render.table import Table, frame_of
from qiealab.render.text import count_range
from qiealab.render.values import run_costs, runs_note
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results

_FULL_SWEEP = 20  # the fewest points of the paper's two grids
_PUBLISHED = Look(BLACK, "--")


def best_step(results: Results, sweep: Sequence[Cell]) -> float:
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
    ours = plausible_steps(results, sweep)
    if len(sweep) < _FULL_SWEEP:
        return Judgement(Verdict.NOT_COMPARABLE, ours.value, reason="this scale tries only a few steps")
    # A step is a point of the grid, so it has no rounding.
    judgement = judge_estimate(Printed(row.value, runs_behind(row)), ours, len(sweep[0].seeds))
    return judgement.noting(f"steps from {ours.low:g} to {ours.high:g} are not clearly worse than our best")


def best_steps(results: Results) -> Table:
    """Each function's best step beside the published one."""
    cells: dict[tuple[Any, Any], Any] = {}
    sizes, about = [], {}
    for row in published().where(table="1"):
        if sweep := cells_for(row, results):
            ours = plausible_steps(results, sweep)
            shown = {PUBLISHED: row.value, OURS: ours.value, "From": ours.low, "To": ours.high}
            problem, algorithm = sweep[0].problem_title, sweep[0].algorithm_title
            cells |= {(problem, (algorithm, name)): value for name, value in shown.items()}
            about[problem, (algorithm, OURS)] = row.tag(sweep[0])
            sizes.append(len(sweep))
    notes = [
        f"Ours: {count_range(sizes)} steps, each with {runs_note(results)}",
        "The best step has the lowest minimum error; among steps that reach 1e-8, the lowest SP.",
        "From and To span the steps that are not significantly worse (rank-sum tests, Holm's correction).",
    ]
    return Table.from_frame(
        frame_of(cells, "Problem"), text=lambda step, *_: f"{step:.4f}", notes=notes, about=about
    )


def step_sweeps(results: Results) -> Figure:
    """One algorithm's error against the step, in a panel per function, with the paper's best step."""
    figure = spread.sweep(results, over="step", label="Rotation step, in multiples of π")
    for axes, part in zip(figure.axes, results.split(lambda cell: cell.problem).values(), strict=True):
        cell = part.cells[0]
        for row in published().where(table="1", algorithm=cell.algorithm, function=function_of(cell)):
            axes.axvline(row.value, linewidth=0.8, **_PUBLISHED.keywords)
        axes.set_ylabel("")
    figure.supylabel("Median error")
    figure.legends.clear()
    add_legend(
        figure, {cell.algorithm_title: ALGORITHM_LOOKS[cell.algorithm], "Published best step": _PUBLISHED}
    )
    return figure


def _winner(results: Results, sweep: Sequence[Cell]) -> Cell:
    def merit(cell: Cell) -> tuple[float, float]:
        performance = success_performance(results.hits(cell, ERROR_FLOOR))
        return errors_of(results, cell).min(), np.nan_to_num(performance, nan=np.inf)

    return min(sweep, key=merit)
