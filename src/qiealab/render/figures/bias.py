"""What an algorithm loses when the optimum is moved."""

from textwrap import fill
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator

from qiealab.analysis.bias import FLAGGED_ABOVE, USUAL, bias_scores, mean_errors
from qiealab.render import style
from qiealab.render.tables.bias import By, shifted_runs
from qiealab.render.text import plot_text
from qiealab.study.runs.results import Results

_MARKS: dict[str, dict[str, Any]] = {
    USUAL: {"marker": "o", "color": style.BLACK, "markerfacecolor": "white", "markersize": 5},
    "diagonal": {"marker": "s", "color": style.BLUE, "markersize": 3},
    "scattered": {"marker": "D", "color": style.RED, "markersize": 3},
}
_NUDGES = {USUAL: 0, "diagonal": -0.17, "scattered": 0.17}  # in rows, so that equal values stay visible
_STRONGEST = 8  # powers of ten at which the colours end


def centre_bias(results: Results, *, by: By = "algorithm") -> Figure:
    """A row per algorithm, highest score first: its errors and scores, or its ratio on each problem."""
    runs = shifted_runs(results)
    scores = bias_scores(runs)
    return _scores(scores) if by == "algorithm" else _ratios(mean_errors(runs), scores)


def _rows(scores: pd.DataFrame, panel_count: int, margin: float) -> tuple[Figure, list[Axes]]:
    """Panels side by side that share a row for each series. Flagged names are bold."""
    flagged = scores.groupby("series", sort=False)["flagged"].any()
    names = [plot_text(fill(name, 28)) for name in flagged.index]
    row_height = 0.08 + 0.12 * max(name.count("\n") + 1 for name in names)
    figure = Figure((style.PAGE_WIDTH, margin + row_height * max(len(names), 3)), layout="constrained")
    panels = list(figure.subplots(1, panel_count, sharey=True, squeeze=False).flat)
    panels[0].set_yticks(range(len(names)), names)
    panels[0].set_ylim(len(names) - 0.5, -0.5)
    for label, is_flagged in zip(panels[0].get_yticklabels(), flagged, strict=True):
        label.set_fontweight("bold" if is_flagged else "normal")
    for axes in panels:
        axes.tick_params(axis="y", length=0)
    return figure, panels


def _scores(scores: pd.DataFrame) -> Figure:
    figure, (left, right) = _rows(scores, 2, margin=0.9)
    places = pd.Series(pd.factorize(scores["series"])[0])
    for shift, part in scores.replace(np.inf, np.nan).groupby("shift", sort=False):
        y, mark = places[part.index] + _NUDGES[shift], _MARKS[shift]
        left.plot(part["error"], y, linestyle="", label=shift.capitalize(), **mark)
        if shift != USUAL:
            right.hlines(y, part["low"], part["high"], color=mark["color"], linewidth=0.8)
            right.plot(part["score"], y, linestyle="", **mark)
    _decades(left, scores["error"])
    _decades(right, pd.Series([*scores["low"], *scores["high"], 0.5, 3 * FLAGGED_ABOVE]))
    right.axvline(1, color=style.GREY, linewidth=0.6, zorder=1)
    right.axvspan(FLAGGED_ABOVE, right.get_xlim()[1], color=style.ORANGE, alpha=0.15, linewidth=0)
    left.set_xlabel("Error (geometric mean over the problems)")
    right.set_xlabel(f"Centre-bias score (flagged above {FLAGGED_ABOVE})")
    figure.legend(loc="outside upper center", ncols=3, handletextpad=0)
    return figure


def _decades(axes: Axes, values: pd.Series) -> None:
    """A log x axis over whole decades that holds these values."""
    logs = np.log10(values[np.isfinite(values)]).tolist() or [0]
    axes.set_xlim(10 ** np.floor(min(logs) - 0.1), 10 ** np.ceil(max(logs) + 0.1))
    axes.set_xscale("log")
    axes.xaxis.set_major_locator(LogLocator(numticks=9))
    axes.xaxis.set_minor_locator(NullLocator())
    axes.grid(axis="y", color="0.9", linewidth=0.5)
    axes.set_axisbelow(True)


def _ratios(errors: pd.DataFrame, scores: pd.DataFrame) -> Figure:
    shifts, cases = errors.columns.drop(USUAL), errors.index.unique("case")
    figure, panels = _rows(scores, len(shifts), margin=1.5)
    for axes, shift in zip(panels, shifts, strict=True):
        ratios = (errors[shift] / errors[USUAL]).unstack().reindex(scores["series"].unique(), columns=cases)
        powers = np.log10(ratios.where(ratios > 0)).to_numpy()
        edges = (np.arange(count + 1) - 0.5 for count in reversed(powers.shape))
        mesh = axes.pcolormesh(
            *edges, powers, cmap="RdBu_r", vmin=-_STRONGEST, vmax=_STRONGEST, ec="w", lw=0.4
        )
        for row, column in np.argwhere(np.isfinite(powers) & (abs(powers) > 0.5)):
            power = powers[row, column]
            colour = "white" if abs(power) > 0.55 * _STRONGEST else "black"
            text = f"{power:.0f}".replace("-", "−")
            axes.text(column, row, text, ha="center", va="center", size=6, color=colour, in_layout=False)
        names = [plot_text(case) for case in cases]
        axes.set_xticks(range(len(cases)), names, rotation=50, ha="right", rotation_mode="anchor")
        axes.tick_params(length=0)
        axes.spines[:].set_visible(False)
        axes.set_title(shift.capitalize())
    label = r"$\log_{10}$ (moved / usual)"
    figure.colorbar(mesh, ax=panels, label=label, extend="both", fraction=0.03, pad=0.02, aspect=35)
    return figure
