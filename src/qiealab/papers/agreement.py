"""The figure of our values against a paper's, from its verdicts."""

from collections import Counter
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from qiealab.analysis.verdicts import CLOSE, ORDER, Verdict
from qiealab.papers.counting import Group
from qiealab.render.style import BLACK, GREEN, GREY, ORANGE, PAGE_WIDTH, PINK, RED, SKY, panels

CAPTION = (
    "Our values against the published ones, as distances from the optimum. Each set of runs appears once, "
    "and the titles count them by their reading. "
    "The bands mark factors of 2 and 10, and a count such as ×3 marks points that meet at the edge. "
    "Success rates, and values at a limit such as 0 against 0, are left out."
)
_LOOKS: dict[str, tuple[str, str]] = {
    Verdict.INCONCLUSIVE: (GREY, "o"),
    Verdict.SAME_ORDER: (PINK, "s"),
    Verdict.BETTER: (ORANGE, "v"),
    Verdict.WORSE: (RED, "^"),
    Verdict.CLOSE: (SKY, "D"),
    Verdict.REPRODUCED: (GREEN, "o"),
}
_PANELS = {
    Group.HEADLINE: "Its own algorithms",
    Group.FITTED: "Used to fit our reading",
    Group.RIVAL: "Its rivals",
}
_FARTHEST = 1e4  # a few huge ratios would squeeze all others onto the line


def agreement(verdicts: pd.DataFrame) -> Figure:
    """A panel for each group of values that is counted."""
    points = verdicts[
        verdicts["ratio"].notna() & verdicts["reference"].notna() & verdicts["verdict"].isin(list(_LOOKS))
    ]
    groups = dict(iter(points.groupby("counts_as")))
    parts = {title: groups[group] for group, title in _PANELS.items() if group in groups}
    figure, axes = panels(max(len(parts), 1), height=2.6, sharex=True, sharey=True)
    if not parts:
        figure.set_size_inches(PAGE_WIDTH / 2, 0.6)
        axes[0].set_axis_off()
        axes[0].text(0.5, 0.5, "No value can be compared at this scale.", ha="center", va="center")
        return figure
    shown = pd.concat(parts.values())
    widest = float(np.exp(np.abs(np.log(shown["ratio"])).max()))
    reach = float(np.clip(widest, CLOSE, _FARTHEST))
    for each, (title, part) in zip(axes, parts.items(), strict=True):
        _draw(each, part, reach)
        readings = ", ".join(f"{name} {count}" for name, count in part["reading"].value_counts().items())
        each.set_title(f"{title}\n(reading: {readings})")
    beyond = f"\n(drawn at the edge beyond {_FARTHEST:,.0f} times)" if widest > reach else ""
    axes[0].set_ylabel(f"Ours ÷ published; above 1 is worse{beyond}")
    handles = [
        Line2D([], [], markersize=4, label=verdict, **_marks(verdict))
        for verdict in Verdict
        if verdict in set(shown["verdict"])
    ]
    figure.legend(handles=handles, loc="outside upper center", ncols=3)
    return figure


def _marks(verdict: str) -> dict[str, Any]:
    """Inconclusive values are hollow, so that they differ from reproduced ones in grey print too."""
    colour, marker = _LOOKS[verdict]
    face = "none" if verdict == Verdict.INCONCLUSIVE else colour
    return {
        "color": colour,
        "marker": marker,
        "markerfacecolor": face,
        "markeredgewidth": 0.5,
        "linestyle": "",
    }


def _draw(axes: Axes, points: pd.DataFrame, reach: float) -> None:
    for factor, shade in ((ORDER, "0.95"), (CLOSE, "0.88")):
        axes.axhspan(1 / factor, factor, color=shade, linewidth=0)
    axes.axhline(1, color=BLACK, linewidth=0.6)
    for verdict in _LOOKS:
        own = points[points["verdict"] == verdict]
        ratios = own["ratio"].clip(1 / reach, reach)
        axes.plot(own["reference"], ratios, markersize=3, alpha=0.8, zorder=3, **_marks(verdict))
    beyond = points[~points["ratio"].between(1 / reach, reach)]
    places = Counter(zip(beyond["reference"], beyond["ratio"].clip(1 / reach, reach), strict=True))
    for place, count in places.items():
        if count > 1:  # many a published 0 lands in one corner
            axes.annotate(f"×{count}", place, (3, 0), textcoords="offset points", va="center", size=6)
    axes.set(xscale="log", yscale="log", ylim=(reach**-1.12, reach**1.12), xlabel="Published value")
    if np.ptp(np.log10(axes.get_xlim())) > 1:  # with a labelled decade, the others would only collide
        axes.tick_params(axis="x", which="minor", labelbottom=False)
    if reach <= ORDER:
        ticks = [tick for tick in (0.1, 0.2, 0.5, 1, 2, 5, 10) if reach**-1.12 <= tick <= reach**1.12]
        axes.set_yticks(ticks, [f"{tick:g}" for tick in ticks])
        axes.set_yticks([], minor=True)
