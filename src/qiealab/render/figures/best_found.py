"""Runtime distributions where no optimum is known, with targets as in Moré and Wild's data profiles."""

from collections import defaultdict
from typing import Annotated

import numpy as np
from matplotlib.figure import Figure

from qiealab.arrays import Floats
from qiealab.options import Option
from qiealab.render import style
from qiealab.render.looks import add_legend, looks_of
from qiealab.render.text import counted, short_number
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results


def best_found_ecdf(
    results: Results,
    *,
    hardest: Annotated[float, Option("the smallest share of the gap left", at_least=1e-15, below=1)] = 1e-8,
) -> Figure:
    """The share of (run, target) pairs reached, with targets set by the best value that any run found.

    A problem's gap runs from the median first value to that best value. Targets leave a share of it, from 1
    down to `hardest`, five to a decade. They move when an added algorithm finds a better value.
    """
    shares = np.geomspace(1, hardest, round(-5 * np.log10(hardest)) + 1)
    dimensions, looks = results.split(lambda cell: cell.dimension), looks_of(results)
    figure, panels = style.panels(len(dimensions))
    for axes, dimension in zip(panels, sorted(dimensions), strict=True):
        cases, curves = dimensions[dimension].split(results.case_of), defaultdict(list)
        for case in cases.values():
            costs = {cell: _costs(results, cell) for cell in case.cells}
            targets = _targets(list(costs.values()), shares)
            for cell, cost in costs.items():
                reached = (cost[..., None] <= targets).mean(axis=(0, 2))
                curves[results.series_of(cell)].append((results.outcome(cell).checkpoints, reached))
        for series, parts in curves.items():
            # A trace is known only at its checkpoints, so a hit counts from the next one on.
            evaluations = np.unique(np.concatenate([points for points, _ in parts]))
            held = [reached[points.searchsorted(evaluations, "right") - 1] for points, reached in parts]
            axes.step(evaluations, np.mean(held, 0), where="post", **looks[series].keywords)
        axes.set(xscale="log", ylim=(-0.02, 1.02))
        style.set_title(axes, f"{dimension}-D, {counted(len(cases), 'problem')}")
    figure.supxlabel("Evaluations")
    figure.supylabel(f"Share of targets reached\n(1 to {short_number(hardest)} of the gap to the best found)")
    add_legend(figure, looks)
    return figure


def _costs(results: Results, cell: Cell) -> Floats:
    return results.outcome(cell).records["trace"] * (-1 if cell.maximize else 1)


def _targets(traces: list[Floats], shares: Floats) -> Floats:
    found = [run[np.isfinite(run)] for trace in traces for run in trace if np.isfinite(run[-1])]
    if not found:
        return np.full(len(shares), -np.inf)
    best = min(run[-1] for run in found)
    return best + shares * (np.median([run[0] for run in found]) - best)
