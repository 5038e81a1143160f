"""Demšar's diagram of mean ranks."""

import math

from matplotlib.figure import Figure

from qiealab.analysis.significance import Ranking
from qiealab.render import style
from qiealab.render.looks import looks_of, quantum_inspired
from qiealab.render.tables.significance import RankedBy, ranking_of
from qiealab.render.text import number, plot_text
from qiealab.render.values import Ranked
from qiealab.study.runs.results import Results

_MOST_WITH_BARS = 12  # with more, the bars overlap too much to follow


def critical_difference(
    results: Results, *, statistic: RankedBy = "median", value: Ranked = "error"
) -> Figure:
    """Mean ranks on one axis. A bar joins algorithms that Friedman's and Nemenyi's tests cannot separate."""
    ranking, looks = ranking_of(results, statistic, value), looks_of(results)
    if len(ranking.mean_ranks) > _MOST_WITH_BARS:
        return _intervals(ranking, quantum_inspired(results))
    ranks, groups = ranking.mean_ranks, ranking.groups()
    count, left = len(ranks), math.ceil(len(ranks) / 2)
    first_label = 0.45 * len(groups) + 0.9  # heights count lines of text, downwards from the axis
    figure = Figure((style.PAGE_WIDTH, 0.9 + 0.19 * (first_label + left)), layout="constrained")
    axes = figure.subplots()
    for place, (series, rank) in enumerate(ranks.items()):
        on_left = place < left
        y, edge = first_label + (place if on_left else count - 1 - place), 1 if on_left else count
        axes.plot([rank, rank, edge], [0, y, y], color=looks[series].color, linewidth=0.9, clip_on=False)
        axes.annotate(
            plot_text(f"{series} ({rank:.2f})"),
            (edge, y),
            (-4 if on_left else 4, 0),
            textcoords="offset points",
            ha="right" if on_left else "left",
            va="center",
        )
    for row, (first, last) in enumerate(groups, 1):
        ends = ranks.iloc[[first, last]]
        axes.plot(ends, [0.45 * row] * 2, color="black", linewidth=2.5, clip_on=False)
    axes.set(xlim=(1, count), ylim=(first_label + left - 0.5, 0), xticks=range(1, count + 1), yticks=[])
    axes.spines[["left", "bottom"]].set_visible(False)
    axes.spines["top"].set_visible(True)
    axes.xaxis.tick_top()
    axes.set_title(_title(ranking))
    return figure


def _intervals(ranking: Ranking, qieas: set[str]) -> Figure:
    """The same test with a row each: two intervals overlap just when a bar would join their algorithms."""
    ranks = ranking.mean_ranks
    figure = Figure((5.5, 1.2 + 0.15 * len(ranks)), layout="constrained")
    axes = figure.subplots()
    for is_qiea, colour, marker, label in ((True, style.RED, "o", "QIEA"), (False, style.BLUE, "s", "Other")):
        rows = [row for row, series in enumerate(ranks.index) if (series in qieas) == is_qiea]
        if rows:
            half = ranking.critical_difference / 2
            axes.errorbar(ranks.iloc[rows], rows, xerr=half, fmt=marker, color=colour, lw=0.9, label=label)
    axes.set_yticks(
        range(len(ranks)), [plot_text(f"{series} ({rank:.1f})") for series, rank in ranks.items()]
    )
    axes.set(ylim=(len(ranks) - 0.4, -0.6), title=_title(ranking))
    axes.set_xlabel("Mean rank. The test separates two algorithms whose lines do not overlap.")
    axes.grid(axis="x", color="0.92")
    if qieas and not qieas >= set(ranks.index):
        axes.legend(loc="upper right")
    return figure


def _title(ranking: Ranking) -> str:
    return (
        f"Mean rank on {ranking.cases} problems (1 is best)\n"
        f"Friedman p = {number(ranking.p, 2)}, critical difference {ranking.critical_difference:.2f}"
    )
