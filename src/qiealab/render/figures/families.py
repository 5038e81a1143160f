"""The effects between pairs of algorithms on each family of problems, with a panel for each question."""

from itertools import cycle
from textwrap import fill

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from qiealab.analysis.families import Estimate, answer, over_families
from qiealab.render import style
from qiealab.render.tables.families import ALL_FAMILIES, COSTS, Questions, effects_of
from qiealab.render.text import plot_text
from qiealab.study.runs.results import Results

_MARKERS = "osD^v"
_KEY = "Lines are 95% intervals; where one excludes 0.5, its mark is filled. “Open” means undecided."


def families(results: Results, *, questions: Questions) -> Figure:
    """A row per family and one for all. Each panel's legend gives the answers."""
    found = [
        {name: effects_of(results, pair, COSTS[question.by]) for name, pair in question.pairs.items()}
        for question in questions
    ]
    names = [name for panel in found for name in panel]
    looks = dict(zip(dict.fromkeys(names), zip(cycle(style.COLOURS), cycle(_MARKERS)), strict=False))
    rows = [*dict.fromkeys(row for panel in found for each in panel.values() for row in each), ALL_FAMILIES]
    most = max(map(len, found))
    height = 1.35 + 0.15 * most + len(rows) * (0.08 + 0.08 * most)
    figure = Figure((style.PAGE_WIDTH, height), layout="constrained")
    grid = figure.subplots(
        2, len(found), sharey="row", squeeze=False, height_ratios=[len(rows), 0.4 * (most + 1)]
    )
    width = 96 // len(found)
    for axes, below, question, panel in zip(*grid, questions, found, strict=True):
        for number, (name, by_family) in enumerate(panel.items()):
            estimates = [*by_family.values()]
            offset = 0.8 * ((number + 0.5) / len(panel) - 0.5)
            for row, each in (by_family | {ALL_FAMILIES: over_families(estimates)}).items():
                _draw(axes, each, rows.index(row) + offset, *looks[name])
            label = plot_text(fill(f"{name}: {answer(estimates)}", width + 4))
            below.plot([], [], looks[name][1], color=looks[name][0], markersize=4, label=label)
        _frame(axes, rows)
        axes.set_title(plot_text(fill(question.title, width - 6)), weight="bold")
        axes.set_xlabel(plot_text(fill(question.axis, width)))
        below.set_axis_off()
        legend = below.legend(loc="upper center", handlelength=0.8, fontsize=7, borderaxespad=0)
        legend.set_title("Answer over all families", {"size": 7, "weight": "bold"})
        legend.set_in_layout(False)
    figure.supxlabel(_KEY)
    return figure


def _draw(axes: Axes, estimate: Estimate, at: float, colour: str, marker: str) -> None:
    face = "white" if estimate.finding == "open" else colour
    axes.plot([estimate.low, estimate.high], [at, at], color=colour, linewidth=0.9)
    axes.plot(estimate.effect, at, marker, color=colour, markerfacecolor=face, markersize=4, clip_on=False)


def _frame(axes: Axes, rows: list[str]) -> None:
    for at in range(0, len(rows), 2):
        axes.axhspan(at - 0.5, at + 0.5, color="0.95", linewidth=0)
    axes.axhline(len(rows) - 1.5, color=style.BLACK, linewidth=0.6)
    axes.axvline(0.5, color=style.GREY, linewidth=0.6, zorder=1)
    axes.set_yticks(range(len(rows)), [plot_text(fill(row, 18)) for row in rows])
    axes.set_xticks([0, 0.25, 0.5, 0.75, 1], ["0", "0.25\n← worse", "0.5\neven", "0.75\nbetter →", "1"])
    axes.set(xlim=(0, 1), ylim=(len(rows) - 0.5, -0.5))
    axes.tick_params(axis="y", length=0)
