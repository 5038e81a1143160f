"""The effects between pairs of algorithms, with their intervals."""

from itertools import groupby
from typing import Any

from matplotlib.figure import Figure

from qiealab.analysis.twins import SMALL_EFFECT
from qiealab.render import style
from qiealab.render.tables.twins import Pairs, contrasts_of
from qiealab.render.text import plot_text
from qiealab.study.runs.results import Results

_LOOKS = {"better": (style.GREEN, ">"), "worse": (style.RED, "<"), "no difference": (style.BLUE, "o")}
_AT_EQUAL_SETTINGS: dict[str, Any] = {
    "marker": "o",
    "color": style.BLACK,
    "markerfacecolor": "none",
    "markersize": 4,
    "linestyle": "",
}


def twins(results: Results, *, pairs: Pairs) -> Figure:
    """A row per pair, and a panel per experiment."""
    found = contrasts_of(results, pairs)
    groups = {name: list(rows) for name, rows in groupby(found, lambda row: row[0])}
    figure = Figure((style.PAGE_WIDTH, 0.6 + 0.35 * len(groups) + 0.2 * len(found)), layout="constrained")
    heights = [len(rows) for rows in groups.values()]
    panels = figure.subplots(len(groups), sharex=True, squeeze=False, height_ratios=heights)[:, 0]
    for axes, (name, rows) in zip(panels, groups.items(), strict=True):
        axes.axvspan(0.5 - SMALL_EFFECT, 0.5 + SMALL_EFFECT, color="0.9", linewidth=0)
        axes.axvline(0.5, color=style.GREY, linewidth=0.6)
        for at, each in enumerate(map(found.__getitem__, rows)):
            colour, marker = _LOOKS.get(each.finding, (style.GREY, "s"))
            axes.plot([each.low, each.high], [at, at], color=colour)
            axes.plot(each.effect, at, marker, color=colour, markersize=4, clip_on=False)
            equal = each.at_equal_settings
            if equal:
                axes.plot(equal.effect, at, label="Both sides at equal settings", **_AT_EQUAL_SETTINGS)
            axes.text(1.02, at, each.finding, va="center", size=7)
        axes.set_yticks(
            range(len(rows)), [plot_text(f"{first} against {second}") for _, first, second in rows]
        )
        axes.set(xlim=(0, 1), ylim=(len(rows) - 0.4, -0.6), title=plot_text(name))
    panels[-1].set_xlabel("Chance that a run of the first beats a run of the second")
    handles = [handle for axes in panels for handle in axes.get_legend_handles_labels()[0]]
    if handles:
        figure.legend(handles=handles[:1], loc="outside upper right")
    return figure
