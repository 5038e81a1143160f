"""Fixed-target runtime distributions, as in COCO."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from qiealab.analysis import metrics
from qiealab.arrays import Floats
from qiealab.errors import InputError
from qiealab.options import Option
from qiealab.render import style
from qiealab.render.looks import add_legend, looks_of, quantum_inspired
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
    crowded, qieas = len(looks) > _MOST_IN_LEGEND, quantum_inspired(results)
    groups = {"": list(looks)}
    if crowded and 1 < len(qieas) < len(looks) - 1:
        groups = {
            ": QIEAs": [s for s in looks if s in qieas],
            ": others": [s for s in looks if s not in qieas],
        }
    if crowded:
        height = 0.6 + 0.14 * max(map(len, groups.values()))
        figure, panels = style.panels(len(dimensions) * len(groups), columns=1, height=height)
        figure.set_figwidth(style.PAGE_WIDTH)
    else:
        figure, panels = style.panels(len(dimensions))
    unused = iter(panels)
    for dimension, own in sorted(dimensions.items()):
        curves = {name: _curve(part, hardest, easiest) for name, part in own.split(results.series_of).items()}
        for (group, members), axes in zip(groups.items(), unused, strict=False):
            for series in filter(curves.__contains__, members):
                axes.plot(*curves[series], **looks[series].keywords, label=series)
            axes.set(xscale="log", ylim=(-0.02, 1.02))
            if crowded:
                _name_line_ends(axes, list(curves.values()))
            style.set_title(
                axes, f"{dimension}-D, {counted(len(own.split(results.case_of)), 'problem')}{group}"
            )
    figure.supxlabel("Evaluations")
    figure.supylabel(f"Share of targets reached\n(errors {short_number(easiest)} to {short_number(hardest)})")
    if not crowded:
        add_legend(figure, looks)
    return figure


def _curve(results: Results, hardest: float, easiest: float) -> tuple[Floats, Floats]:
    evaluations = np.geomspace(1, max(cell.task.settings.budget for cell in results.cells), 200)
    shares = []
    for outcome in map(results.outcome, results.cells):
        hits = outcome.records["hits"][:, (hardest <= outcome.targets) & (outcome.targets <= easiest)]
        shares.append(metrics.runtime_ecdf(np.where(hits > 0, hits, np.nan), evaluations))
    return evaluations, np.mean(shares, 0)


def _name_line_ends(axes: Axes, curves: Sequence[tuple[Floats, Floats]]) -> None:
    """Continue each line to its name in the margin. All the dimension's `curves` set the axes' limits."""
    lines = sorted(axes.lines, key=lambda line: np.asarray(line.get_ydata())[-1])
    top, end = max(1.04 * max(y[-1] for _, y in curves), 0.05), max(x[-1] for x, _ in curves)
    # While no curve has begun to rise, there is nothing to see.
    start = min(x[y - y[0] >= 0.1 * top].min(initial=end) for x, y in curves)
    axes.set(xlim=(min(start, end / 100), end), ylim=(-0.02 * top, top))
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
