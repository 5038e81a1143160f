"""What one panel is made of: bands over the runs, and axes for errors, values and counts."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import (
    EngFormatter,
    Formatter,
    LogFormatterSciNotation,
    LogLocator,
    MaxNLocator,
    NullLocator,
    SymmetricalLogLocator,
)

from qiealab.analysis.metrics import ERROR_FLOOR
from qiealab.arrays import Array, Bools, Floats
from qiealab.errors import first_few
from qiealab.render.looks import Look
from qiealab.render.style import GREY, wrapped_title

_LEAST_RATIO = 100  # over fewer than two decades, a linear axis shows enough
_PLAIN_LOW, _PLAIN_HIGH = 1e-3, 1e5  # between these, a label needs no power of ten
_TINY = 1e-200  # smaller values are drawn as 0, or the axis limits would overflow


def draw_band(axes: Axes, x: Array, samples: Floats, look: Look, centre: str = "median", **line: Any) -> None:
    """The centre of `samples`, shaped (runs, len(x)), with a band between the quartiles.

    NaN is left out. An infinite value is a run's result, and counts: what it makes infinite is not drawn.
    """
    samples = np.asarray(samples, float)
    seen = ~np.isnan(samples).all(0)
    x, samples = np.asarray(x)[seen], samples[:, seen]
    if not seen.any():
        return
    low, middle, high = quartiles(samples)
    if centre == "mean":
        with np.errstate(invalid="ignore"):
            middle = np.nanmean(samples, 0)
    middle = np.where(np.isfinite(middle), middle, np.nan)
    line.setdefault("marker", "o" if np.isfinite(middle).sum() == 1 else "")  # such as imported final values
    has_band = np.isfinite(low) & np.isfinite(high)
    axes.fill_between(x, *np.where(has_band, [low, high], np.nan), color=look.color, alpha=0.18, linewidth=0)
    axes.update_datalim(np.column_stack([x, x]), updatey=False)  # so that a late start shows as one
    axes.plot(x, middle, **look.keywords, **line)


def quartiles(samples: Floats) -> Floats:
    """The three of them along the first axis, without NaN. One that touches an infinite value is infinite."""
    shares = [0.25, 0.5, 0.75]
    if not np.isinf(samples).any():
        return np.nanquantile(samples, shares, axis=0)
    below, above = (np.nanquantile(samples, shares, axis=0, method=side) for side in ("lower", "higher"))
    finite = samples[np.isfinite(samples)]
    between = np.nanquantile(samples.clip(finite.min(initial=0), finite.max(initial=0)), shares, axis=0)
    return np.select([np.isinf(below), np.isinf(above)], [below, above], between)


def note_lacking(axes: Axes, samples: Mapping[str, Floats]) -> None:
    """Say below a panel's title how many runs of each series have no finite value to draw."""
    counts = {series: (~np.isfinite(values)).sum() for series, values in samples.items()}
    lacking = [f"{series} {count} of {samples[series].size}" for series, count in counts.items() if count]
    if lacking:
        _below_title(axes, f"Runs without a finite value: {first_few(lacking)}")


def note_infeasible(axes: Axes, feasible: Bools) -> None:
    """Say below a panel's title how many of all its runs are infeasible."""
    _below_title(axes, f"{(~feasible).sum():,} of {feasible.size:,} infeasible")


def _below_title(axes: Axes, note: str) -> None:
    axes.set_title(f"{axes.get_title()}\n{wrapped_title(axes, note)}")
    if not np.isfinite(axes.dataLim.intervaly).all():  # nothing is drawn
        axes.set_yticks([])


def above_floor(errors: Floats, floor: float = ERROR_FLOOR) -> Floats:
    """For a log axis, which has no place for 0."""
    return np.maximum(errors, floor)


def error_axis(axes: Axes, floor: float = ERROR_FLOOR) -> None:
    """A log axis for errors already raised to the floor, which a thin line marks once they reach it."""
    low, high = axes.dataLim.intervaly
    if not np.isfinite([low, high]).all():
        return
    is_narrow = high < 5 * low  # a log axis might have no two labels
    if is_narrow and low > floor:
        axes.yaxis.set_major_locator(MaxNLocator(4))
        _avoid_common_factor(axes)
        return
    margin = 10 if is_narrow else max((high / low) ** 0.04, 1.1)
    bottom, top = low / margin, high * margin
    axes.set_ylim(bottom, top)
    axes.set_yscale("log")
    if math.floor(math.log10(top)) > math.ceil(math.log10(bottom)):
        axes.yaxis.set_major_locator(LogLocator(numticks=6))
    else:  # fewer than two decades have a label
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5), numticks=6))
        is_plain = bottom > _PLAIN_LOW and top < _PLAIN_HIGH
        axes.yaxis.set_major_formatter("{x:g}" if is_plain else _with_own_power())
    axes.yaxis.set_minor_locator(NullLocator())
    _mark_floor(axes, floor, drawn_at=floor)


def _avoid_common_factor(axes: Axes) -> None:
    """On a linear axis, where it would run into the title. Nearly equal ticks need one, though."""
    low, high = axes.dataLim.intervaly
    size = max(abs(low), abs(high))
    if (size >= _PLAIN_HIGH or size < _PLAIN_LOW) and high - low > size / 1000:
        axes.yaxis.set_major_formatter(_with_own_power())


def _with_own_power() -> Formatter:
    return LogFormatterSciNotation(minor_thresholds=(np.inf, np.inf))  # labels every tick


def root_axis(axes: Axes, root: int, floor: float = ERROR_FLOOR) -> None:
    """Take the root of what is drawn. It must follow the averaging, so it cannot be done to the samples."""
    for line in axes.lines:
        line.set_ydata(np.asarray(line.get_ydata()) ** (1 / root))
    for band in axes.collections:
        for path in band.get_paths():
            np.asarray(path.vertices)[:, 1] **= 1 / root
    axes.set_ylim(0, 1.05 * axes.dataLim.ymax ** (1 / root))
    _mark_floor(axes, floor, drawn_at=floor ** (1 / root))


def _mark_floor(axes: Axes, floor: float, drawn_at: float) -> None:
    if axes.dataLim.ymin <= floor * 1.001:
        axes.axhline(drawn_at, color=GREY, linewidth=0.5, zorder=0)


def count_axis(axes: Axes) -> None:
    """Short labels, such as 250k, on an x axis of evaluations or generations."""
    axes.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 2.5, 5, 10], integer=True))
    axes.xaxis.set_major_formatter(EngFormatter(sep=""))


def value_axis(axes: Axes) -> None:
    """For objective values: logarithmic if what is drawn is never negative and spans several decades."""
    (low, high), least_positive = axes.dataLim.intervaly, axes.dataLim.minposy
    if low < 0 or not high > _LEAST_RATIO * max(least_positive, _TINY):
        _avoid_common_factor(axes)
        return
    if low > _TINY:
        error_axis(axes, floor=0)
        return
    # An exact 0 gets a place of its own below the lowest decade.
    decade = math.floor(math.log10(max(least_positive, _TINY)))
    gap = max((math.log10(high) - decade) / 8, 1)
    axes.set_yscale("symlog", linthresh=10.0**decade, linscale=gap)
    locator = SymmetricalLogLocator(base=10, linthresh=10.0**decade)
    locator.set_params(numticks=6)
    axes.yaxis.set_major_locator(locator)
    axes.set_ylim(-0.3 * 10.0**decade, high * 2**gap)
