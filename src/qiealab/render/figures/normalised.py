"""Results scaled on each problem: from the best algorithm (0) to the worst (1), or divided by the best."""

from typing import Annotated, Literal

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from qiealab.analysis.feasibility import feasible_rates, is_infeasible
from qiealab.analysis.metrics import ERROR_FLOOR, by_case_and_series, normalised, over_the_best
from qiealab.arrays import Bools, Floats
from qiealab.errors import InputError
from qiealab.options import Option
from qiealab.render import style
from qiealab.render.feasibility import rate_text
from qiealab.render.looks import add_legend, looks_of
from qiealab.render.text import plot_text
from qiealab.study.runs.results import Results

Statistic = Annotated[Literal["best", "median", "mean"], Option("the statistic of the runs that is scaled")]
Log = Annotated[bool, Option("scale the logarithms of the errors, which separates the better algorithms")]
Scale = Annotated[
    Literal["range", "error_ratio", "value_ratio"],
    Option("from the best to the worst, or each error or objective value divided by the best one"),
]
_WIDEST_LINEAR = 10  # ratio
_MOST_ANNOTATED = 12  # columns


def _aggregate(statistic: str) -> str:
    return "min" if statistic == "best" else statistic


def _scaled(results: Results, statistic: str, log: bool = False) -> pd.DataFrame:
    values = by_case_and_series(results.runs, _aggregate(statistic))
    if log and any(cell.optimum is None for cell in results.cells):
        raise InputError("'log' needs problems with a known optimum")
    return normalised(np.log(values.clip(lower=ERROR_FLOOR)) if log else values)


def _label(statistic: str, log: bool) -> str:
    return f"Scaled {f'log of the {statistic} error' if log else f'{statistic} result'} (0 best, 1 worst)"


def heat_map(results: Results, *, statistic: Statistic = "mean", log: Log = False) -> Figure:
    """A cell per problem and algorithm."""
    scaled = _scaled(results, statistic, log).rename(index=plot_text, columns=plot_text)
    infeasible = is_infeasible(results.runs, _aggregate(statistic)).to_numpy()
    rows, columns = scaled.shape
    width = min(3.0 + 0.55 * columns, style.PAGE_WIDTH)
    figure = Figure((width, max(1.1 + 0.21 * rows, 2.8)), layout="constrained")
    axes = figure.subplots()
    sns.heatmap(
        scaled,
        ax=axes,
        mask=infeasible,
        vmin=0,
        vmax=1,
        cmap=style.COLOUR_MAP,
        annot=columns <= _MOST_ANNOTATED,
        annot_kws={"size": 6.5},
        fmt=".2f",
        linewidths=0.4,
        xticklabels=True,
        yticklabels=True,
        cbar_kws={"label": _label(statistic, log)},
    )
    axes.set(xlabel="", ylabel="")
    if infeasible.any():
        _mark_infeasible(axes, feasible_rates(results.runs).to_numpy(), infeasible)
        figure.set_figheight(figure.get_figheight() + 0.5)  # for its label, and the rates below the figure
    axes.tick_params(length=0)
    axes.tick_params(axis="y", rotation=0)
    if max(map(len, scaled.columns)) > 7 or columns > 8:
        axes.set_xticks(axes.get_xticks(), scaled.columns, rotation=45, ha="right", rotation_mode="anchor")
    return figure


def _mark_infeasible(axes: Axes, rates: Floats, infeasible: Bools) -> None:
    for row, column in np.argwhere(infeasible):
        axes.add_patch(Rectangle((column, row), 1, 1, facecolor="0.88", edgecolor="white", linewidth=0.4))
        if rates.shape[1] <= _MOST_ANNOTATED:
            text = f"({rate_text(rates[row, column])})"
            axes.text(column + 0.5, row + 0.5, text, ha="center", va="center", size=6.5)
    axes.set_xlabel("Grey: infeasible (with the feasible rate)")


def error_ecdf(
    results: Results, *, statistic: Statistic = "mean", log: Log = False, scale: Scale = "range"
) -> Figure:
    """For each algorithm, the share of problems on which its scaled result is at most x."""
    figure, (axes,) = style.panels()
    if scale == "range":
        scaled, low, high = _scaled(results, statistic, log), 0.0, 1.0
        axes.set_xlabel(_label(statistic, log))
    else:
        scaled = _ratios(results, statistic, scale, log)
        finite = scaled.where(np.isfinite(scaled))
        low, high = finite.min(axis=None), finite.max(axis=None)
        axes.set_xlabel(f"{statistic.capitalize()} {scale.removesuffix('_ratio')} ÷ the best algorithm's")
        axes.set_xscale("log" if low > 0 and high > _WIDEST_LINEAR * low else "linear")
    looks, infeasible = looks_of(results), is_infeasible(results.runs, _aggregate(statistic))
    for series, look in looks.items():
        # An infeasible or infinite result counts among the problems, but is never reached.
        counted = scaled[series].mask(infeasible[series], np.inf).dropna()
        values = np.sort(counted[np.isfinite(counted)])
        shares = np.arange(len(values) + 1) / max(len(counted), 1)
        axes.step([low, *values, high], [*shares, shares[-1]], where="post", **look.keywords)
    axes.set_ylabel(f"Share of the {len(scaled)} problems")
    if infeasible.any(axis=None):
        axes.set(ylim=(-0.02, 1.02), ylabel=f"{axes.get_ylabel()}\n(an infeasible result is never counted)")
    add_legend(figure, looks)
    return figure


def _ratios(results: Results, statistic: str, scale: str, log: bool) -> pd.DataFrame:
    if log:
        raise InputError("'log' goes with 'scale: range' only")
    runs = results.runs
    if scale == "error_ratio" and runs["error"].isna().any():
        raise InputError("'scale: error_ratio' needs problems with a known optimum")
    if scale == "value_ratio":
        if runs["maximize"].any():
            raise InputError("'scale: value_ratio' needs problems that are minimised")
        runs = runs.assign(score=runs["best"])
    return over_the_best(by_case_and_series(runs, _aggregate(statistic)))
