"""Final results: their spread over the runs, and their course over a sweep."""

import math
from numbers import Real
from textwrap import shorten
from typing import Annotated, Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cbook import boxplot_stats
from matplotlib.figure import Figure

from qiealab.analysis.feasibility import feasible_rates
from qiealab.analysis.metrics import ERROR_FLOOR
from qiealab.arrays import Floats
from qiealab.errors import InputError, known_name
from qiealab.options import Option
from qiealab.render import style
from qiealab.render.axis import (
    above_floor,
    draw_band,
    error_axis,
    note_infeasible,
    note_lacking,
    quartiles,
    value_axis,
)
from qiealab.render.feasibility import rate_text
from qiealab.render.looks import add_legend, looks_of
from qiealab.render.text import plot_text
from qiealab.render.values import Centre, DrawnFloor, Value, shown_values, value_label
from qiealab.study.planning.cells import PROBLEM_PREFIX
from qiealab.study.runs.results import Results


def boxes(results: Results, *, value: Value = "error") -> Figure:
    """Box plots in a panel per problem: median, quartiles, whiskers to 1.5 times their distance, outliers."""
    runs, looks = shown_values(results.runs, value, ERROR_FLOOR), looks_of(results)
    cases = runs.groupby("case", sort=False)
    columns = min(len(cases), max(3 - (len(looks) - 1) // 8, 1))  # a column fewer for each eight boxes
    names = [
        plot_text(shorten(name, 28, placeholder="…") if " " in name[:27] else name[:28]) for name in looks
    ]
    figure, panels = style.panels(len(cases), columns, 1.7 + 0.04 * max(map(len, names)))
    for axes, (case, part) in zip(panels, cases, strict=True):
        for series, group in part.groupby("series", sort=False):
            colour, values = looks[series].color, _drawable(group)
            axes.bxp(
                [_box(values)],
                positions=[list(looks).index(series)],
                widths=0.6,
                patch_artist=True,
                boxprops={"facecolor": (colour, 0.35), "edgecolor": colour, "linestyle": "solid"},
                medianprops={"color": colour, "linewidth": 1.6},
                whiskerprops={"color": colour},
                capprops={"color": colour},
                flierprops={"markersize": 2.5, "markeredgecolor": colour},
            )
        rates = feasible_rates(part).iloc[0]
        labels = [
            f"{name} ({rate_text(rates[series])})" if rates.get(series, 1) < 1 else name
            for series, name in zip(looks, names, strict=True)
        ]
        axes.set_xticks(range(len(looks)), labels, rotation=40, ha="right", rotation_mode="anchor")
        _finish_panel(axes, case, part, value)
    if "feasible" in runs and not runs["feasible"].all():
        figure.supxlabel("In brackets: the feasible rate, where it is below 1")
        figure.set_figheight(figure.get_figheight() + 0.25 * (1 + math.ceil(len(cases) / columns)))
    return figure


def _box(values: Floats) -> dict[str, Any]:
    """Infinite values count as worst. Where they reach a quartile, the finite runs are drawn as points."""
    values = values[~np.isnan(values)]
    finite = values[np.isfinite(values)]
    if len(finite) == len(values):
        return boxplot_stats(values)[0]
    low, median, high = quartiles(values)
    if not np.isfinite([low, high]).all():
        absent = dict.fromkeys(("q1", "q3", "whislo", "whishi"), np.nan)
        return absent | {"med": median if np.isfinite(median) else np.nan, "fliers": finite}
    is_near = abs(finite - (low + high) / 2) <= 2 * (high - low)  # 1.5 times their distance from either
    whiskers = {"whislo": finite[is_near].min(initial=low), "whishi": finite[is_near].max(initial=high)}
    return whiskers | {"q1": low, "med": median, "q3": high, "fliers": finite[~is_near]}


def sweep(
    results: Results,
    *,
    over: Annotated[
        str | None, Option("the swept option on the x axis; else the one with most values")
    ] = None,
    label: Annotated[str, Option("the x axis label")] = "",
    value: Value = "error",
    centre: Centre = "median",
    log: Annotated[bool, Option("use a log x axis")] = False,
    floor: DrawnFloor = ERROR_FLOOR,
) -> Figure:
    """The final result against a swept option, in a panel per problem, with a band between the quartiles."""
    key = _swept_key(results, over)
    swept = results.only([cell for cell in results.cells if key in cell.swept])
    # Lines and panels are named as if this option were not swept.
    unswept = [cell.unswept(key) for cell in swept.cells]
    naming = results.only(unswept)
    looks = looks_of(naming)
    runs = shown_values(swept.runs, value, floor)
    points = list(dict.fromkeys(_position(cell.swept[key]) for cell in swept.cells))
    numeric = all(isinstance(point, float) for point in points)
    places = [_position(cell.swept[key]) for cell in swept.cells]
    for column, labels in {
        "x": places if numeric else [points.index(place) for place in places],
        "series": [naming.series_of(cell) for cell in unswept],
        "case": [naming.case_of(cell) for cell in unswept],
    }.items():
        runs[column] = runs["cell"].map(dict(enumerate(labels)))
    cases = runs.groupby("case", sort=False)
    figure, panels = style.panels(len(cases))
    for axes, (case, part) in zip(panels, cases, strict=True):
        for series, group in part.groupby("series", sort=False):
            samples = group.assign(y=_drawable(group, floor)).pivot_table("y", "seed", "x")
            marker = "o" if samples.shape[1] <= 30 else ""
            draw_band(axes, samples.columns, samples.to_numpy(), looks[series], centre, marker=marker)
        if not numeric:
            axes.set_xticks(range(len(points)), [plot_text(str(point)) for point in points], rotation=30)
        elif log:
            axes.set_xscale("log")
        elif len(panels) > 9:  # such narrow panels have room for two labels
            ends = part["x"].agg(["min", "max"])
            axes.set_xticks(ends, [f"{end:g}" for end in ends])
        else:
            axes.locator_params(axis="x", nbins=4)
        _finish_panel(axes, case, part, value, floor)
    figure.supxlabel(plot_text(label or key.removeprefix(PROBLEM_PREFIX)))
    add_legend(figure, looks)
    return figure


def _swept_key(results: Results, over: str | None) -> str:
    values: dict[str, set[str]] = {}
    for cell in results.cells:
        for key, value in cell.swept.items():
            values.setdefault(key, set()).add(repr(value))
    if not values:
        raise InputError("needs an experiment with a sweep")
    return known_name(over, values, "swept option") if over else max(values, key=lambda key: len(values[key]))


def _position(value: object) -> float | str:
    return float(value) if isinstance(value, Real) and not isinstance(value, bool) else str(value)


def _drawable(runs: pd.DataFrame, floor: float = ERROR_FLOOR) -> Floats:
    shown = runs["shown"].to_numpy(float)
    return above_floor(shown, floor) if runs["is_error"].all() else shown


def _finish_panel(axes: Axes, case: str, runs: pd.DataFrame, value: str, floor: float = ERROR_FLOOR) -> None:
    if runs["is_error"].all():
        error_axis(axes, floor)
    elif value in ("error", "best"):
        value_axis(axes)
    axes.set_ylabel(value_label(runs, value))
    style.set_title(axes, case)
    if "feasible" in runs and not runs["feasible"].all():
        note_infeasible(axes, runs["feasible"].to_numpy())
    else:
        shown = runs.groupby("series", sort=False)["shown"]
        note_lacking(axes, {series: own.to_numpy(float) for series, own in shown})
