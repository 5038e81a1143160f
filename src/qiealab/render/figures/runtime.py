"""Fixed-target runtime distributions, as in COCO."""

from typing import Annotated

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from qiealab.analysis import metrics
from qiealab.errors import InputError
from qiealab.options import Option
from qiealab.render import style
from qiealab.render.looks import add_legend, looks_of
from qiealab.render.text import counted, plot_text, short_number
from qiealab.study.runs.results import Results

_MOST_IN_LEGEND = 12


def runtime_ecdf(
    results: Results,
    *,
    easiest: Annotated[float, Option("the largest target error", above=0, at_most=1e8)] = 1e2,
    hardest: Annotated[float, Option("the smallest target error", at_least=1e-8)] = 1e-8,
) -> Figure:
    """The share of (run, target) pairs reached, with five targets to a decade, in a panel per dimension."""
    results = results.only([cell for cell in results.cells if cell.optimum is not None])
    if not results or hardest >= easiest:
        raise InputError("needs a problem with a known optimum, and 'hardest' below 'easiest'")
    dimensions, looks = results.split(lambda cell: cell.dimension), looks_of(results)
    crowded = len(looks) > _MOST_IN_LEGEND
    if crowded:
        figure, panels = style.panels(len(dimensions), columns=1, height=0.5 + 0.14 * len(looks))
        figure.set_figwidth(style.PAGE_WIDTH)
    else:
        figure, panels = style.panels(len(dimensions))
    for axes, dimension in zip(panels, sorted(dimensions), strict=True):
        for series, part in dimensions[dimension].split(results.series_of).items():
            evaluations = np.geomspace(1, max(cell.task.settings.budget for cell in part.cells), 200)
            shares = []
            for outcome in map(results.outcome, part.cells):
                hits = outcome.records["hits"][:, (hardest <= outcome.targets) & (outcome.targets <= easiest)]
                shares.append(metrics.runtime_ecdf(np.where(hits > 0, hits, np.nan), evaluations))
            axes.plot(evaluations, np.mean(shares, 0), **looks[series].keywords, label=series)
        axes.set(xscale="log", ylim=(-0.02, 1.02))
        if crowded:
            _name_line_ends(axes)
        problems = len(dimensions[dimension].split(results.case_of))
        style.set_title(axes, f"{dimension}-D, {counted(problems, 'problem')}")
    figure.supxlabel("Evaluations")
    figure.supylabel(f"Share of targets reached\n(errors {short_number(easiest)} to {short_number(hardest)})")
    if not crowded:
        add_legend(figure, looks)
    return figure


def _name_line_ends(axes: Axes) -> None:
    """Continue each line to its name in the margin. The names are in the order of the lines' ends."""
    lines = sorted(axes.lines, key=lambda line: np.asarray(line.get_ydata())[-1])
    top = max(1.04 * axes.dataLim.ymax, 0.05)
    axes.set(xlim=axes.dataLim.intervalx, ylim=(-0.02 * top, top))
    axes.spines["right"].set_visible(True)  # where the data end
    for line, height in zip(lines, np.linspace(0.02, 0.98, len(lines)), strict=True):
        look = {"color": line.get_color(), "linestyle": line.get_linestyle(), "linewidth": 0.7}
        axes.annotate(
            plot_text(str(line.get_label())),
            np.asarray(line.get_xydata())[-1],
            (1.12, height),
            textcoords="axes fraction",
            va="center",
            annotation_clip=False,
            arrowprops={"arrowstyle": "-", "relpos": (0, 0.5), "patchA": None, "shrinkB": 0, **look},
        )
