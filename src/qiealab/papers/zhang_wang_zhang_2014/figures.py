"""The paper's Figures 6 to 13. Each kind draws one function."""

from typing import Annotated, Literal

import numpy as np
import pandas as pd
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, LogLocator

from qiealab.options import Option
from qiealab.papers.zhang_wang_zhang_2014.claims import parameters
from qiealab.papers.zhang_wang_zhang_2014.matching import RUNS, published_for
from qiealab.render import style
from qiealab.render.axis import above_floor, draw_band, error_axis
from qiealab.render.looks import ALGORITHM_LOOKS, Look, add_legend, looks_of
from qiealab.study.planning.cells import swept_column
from qiealab.study.runs.results import Results

_PUBLISHED = Look(style.BLACK, "--")
_STEP_LABEL = "Step of all three angles (multiples of π)"
_MARKERS = "os^D"


def steps(results: Results) -> Figure:
    """The error and the success rate against the step, with the range that the paper finds best."""
    figure, (errors, rates) = style.panels(2, sharex=True)
    samples = parameters.errors_by_seed(results.runs, "step")
    thin = {"linewidth": 0.6} if samples.shape[1] > 30 else {"marker": "o"}  # 500 points blur a thicker line
    draw_band(errors, samples.columns, above_floor(samples.to_numpy()), _look(results), **thin)
    error_axis(errors)
    rates.plot(_success_rates(results, samples), **_look(results).keywords, **thin)
    errors.set(xscale="log", ylabel=f"Median error on {results.cells[0].problem_title}")
    rates.set(ylim=(-0.02, 1.02), ylabel="Share of runs that converge")
    for axes in (errors, rates):
        for step in parameters.BEST_STEPS:
            axes.axvline(step, linewidth=0.8, **_PUBLISHED.keywords)
        axes.xaxis.set_major_formatter(FormatStrFormatter("%g"))
    figure.supxlabel(_STEP_LABEL)
    add_legend(figure, {"FCQIEA": _look(results), "Published best range": _PUBLISHED})
    return figure


def step_ratios(
    results: Results,
    *,
    show: Annotated[
        Literal["error", "success"], Option("success suits runs that end in one of two optima")
    ] = "error",
) -> Figure:
    """The result against K = L, in a panel per step of β, with the paper's best value."""
    parts = results.split(lambda cell: cell.swept["step"])
    figure, panels = style.panels(len(parts), sharex=True, sharey=True)
    for axes, (step, part) in zip(panels, parts.items(), strict=True):
        samples = parameters.errors_by_seed(part.runs, "step_ratio")
        if show == "success":
            axes.plot(_success_rates(results, samples), **_look(results).keywords, marker="o")
        else:
            draw_band(axes, samples.columns, above_floor(samples.to_numpy()), _look(results), marker="o")
        axes.axvline(parameters.BEST_RATIOS[step], linewidth=0.8, **_PUBLISHED.keywords)
        axes.set_xticks([0, 0.5, 1, 1.5, 2])
        style.set_title(axes, f"Step of β: {step:g}π")
        panels[0].update_datalim(axes.dataLim.get_points())
    if show == "success":
        panels[0].set_ylim(bottom=0)
    else:
        error_axis(panels[0])
    figure.supxlabel("K = L")
    what = "Share of runs that converge" if show == "success" else "Median error"
    figure.supylabel(f"{what} on {results.cells[0].problem_title}")
    add_legend(figure, {"FCQIEA": _look(results), "Published best K = L": _PUBLISHED})
    return figure


def _success_rates(results: Results, errors: pd.DataFrame) -> pd.Series:
    return (errors <= results.cells[0].thresholds[0]).mean()


def mutation(results: Results) -> Figure:
    """The mean error for each step and mutation probability, and its course over the probabilities."""
    runs, title = results.runs, results.cells[0].problem_title
    figure, (grid, course) = style.panels(2, height=2.5, width_ratios=[3, 2])
    means = runs.pivot_table("error", swept_column("step"), swept_column("mutation"))
    mesh = grid.pcolormesh(above_floor(means.to_numpy()), norm=LogNorm(), edgecolor="white", linewidth=0.3)
    grid.set_xticks(np.arange(means.shape[1]) + 0.5, [f"{rate:g}" for rate in means.columns])
    grid.set_yticks(np.arange(means.shape[0]) + 0.5, [f"{step:g}" for step in means.index])
    grid.set(xlabel="Mutation probability", ylabel="Step (multiples of π)", title=f"{title}: mean error")
    grid.tick_params(length=0, labelsize=6.5)
    grid.spines[:].set_visible(False)
    ticks = LogLocator(subs=(1, 2, 5))
    figure.colorbar(mesh, ax=grid, pad=0.02, ticks=ticks, format="%g").minorticks_off()

    samples = parameters.errors_by_seed(runs, "mutation")
    draw_band(course, samples.columns, above_floor(samples.to_numpy()), _look(results), marker="o")
    for rate in parameters.HELPFUL_MUTATION:
        course.axvline(rate, linewidth=0.8, **_PUBLISHED.keywords)
    error_axis(course)
    course.set(xlabel="Mutation probability", ylabel="Error, averaged over the steps", title="All steps")
    add_legend(figure, {"FCQIEA": _look(results), "Published helpful range": _PUBLISHED})
    return figure


def ten_runs(results: Results) -> Figure:
    """The errors of the first ten runs, beside the range and the mean of the paper's ten."""
    figure, (ours, theirs) = style.panels(2, sharey=True, width_ratios=[5, 2])
    looks, lowest = looks_of(results), 5e-5  # Table 2's rounding hides smaller errors
    for place, (cell, marker) in enumerate(zip(results.cells, _MARKERS, strict=False)):
        look, first = looks[results.series_of(cell)], results.errors(cell)[: RUNS["2"]]
        line = look.keywords | {"marker": marker, "markersize": 4, "label": cell.algorithm_title}
        ours.plot(np.arange(len(first)) + 1, above_floor(first), **line)
        printed = {row.statistic: abs(row.value - (cell.optimum or 0)) for row in published_for(cell, "2")}
        best, mean, worst = (max(printed[name], lowest) for name in ("best", "mean", "worst"))
        theirs.plot([place, place], [best, worst], color=look.color, marker="_", markersize=7)
        theirs.plot(place, mean, color=look.color, marker=marker, markersize=4)
    ours.update_datalim(theirs.dataLim.get_points(), updatex=False)
    error_axis(ours)
    threshold = results.cells[0].thresholds[0]
    ours.axhline(threshold, color=style.GREY, linewidth=0.8, zorder=0, label="Convergence threshold")
    theirs.axhline(threshold, color=style.GREY, linewidth=0.8, zorder=0)
    ours.set(xlabel="Run", xticks=range(1, RUNS["2"] + 1), title="Ours")
    ours.set_ylabel(f"Error on {results.cells[0].problem_title}")
    theirs.set_xticks(range(len(looks)), list(looks), size=6.5)
    theirs.set(xlim=(-0.5, len(looks) - 0.5), title="Published range and mean")
    figure.legend(loc="outside upper center", ncols=len(looks) + 1)
    return figure


def _look(results: Results) -> Look:
    return ALGORITHM_LOOKS[results.cells[0].task.algorithm]
