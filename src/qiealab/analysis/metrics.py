"""Measures of how well and how fast a set of runs did."""

from typing import TypeVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from qiealab.arrays import Floats

ERROR_FLOOR = 1e-8  # the CEC convention: a smaller error counts as 0
_DIGITS = range(4, 13)  # of a file. Fewer are taken for round numbers, and more change no tie.
Numbers = TypeVar("Numbers", pd.Series, pd.DataFrame, Floats)


def floored(errors: Numbers, floor: float = ERROR_FLOOR) -> Numbers:
    """Errors within the floor of zero become 0. An error further below zero stays, so that it is seen."""
    return errors * ~(abs(errors) < floor) + 0.0


def scores(runs: pd.DataFrame, floor: float = ERROR_FLOOR) -> pd.Series:
    """What runs are ranked by: lower is better, and all solved runs tie."""
    values = _as_coarse_as_imported(runs)
    return floored(values, floor).where(runs["error"].notna(), values)


def _as_coarse_as_imported(runs: pd.DataFrame) -> pd.Series:
    """Files round their values. In a shared local optimum, 1.989918 must not beat their 1.98992."""
    values = runs["score"]
    if "stop_reason" not in runs:
        return values
    for _, theirs in runs[runs["stop_reason"] == "imported"].groupby("series"):
        digits = _digits_of(theirs["score"])
        if digits:
            values = values.mask(runs["case"].isin(theirs["case"]), _rounded(values, digits))
    return values


def _digits_of(values: pd.Series) -> int | None:
    """The fewest significant digits that hold them all, but for the noise of subtracting an optimum."""
    return next(
        (n for n in _DIGITS if np.allclose(_rounded(values, n), values, rtol=1e-14, atol=1e-11)), None
    )


def _rounded(values: pd.Series, digits: int) -> pd.Series:
    return values.map(lambda value: float(f"{value:.{digits}g}"))


def tied(values: ArrayLike, resolution: float = ERROR_FLOOR) -> Floats:
    """Each value, or else the lowest of those that it reaches in steps smaller than `resolution`."""
    values = np.asarray(values, float)
    order = np.argsort(values)
    with np.errstate(invalid="ignore"):  # the gap between two infinities
        starts = ~(np.diff(values[order], prepend=-np.inf) < resolution)
    merged = np.empty_like(values)
    merged[order] = values[order][np.maximum.accumulate(np.where(starts, np.arange(len(values)), 0))]
    return merged


def resolution_of(runs: pd.DataFrame) -> float:
    """For the runs of one case. Without an optimum there is no error floor, and values may be of any size."""
    if runs["error"].notna().all():
        return ERROR_FLOOR
    return 1e-12 * float(np.nan_to_num(runs["score"].abs().min(), posinf=0))


def success_rate(hits: ArrayLike) -> float:
    """`hits` holds each run's first successful evaluation, or NaN."""
    return float(np.isfinite(hits).mean())


def success_performance(hits: ArrayLike) -> float:
    """Mean evaluations of the successful runs, divided by the success rate; NaN without a success."""
    rate = success_rate(hits)
    return float(np.nanmean(np.asarray(hits)) / rate) if rate else np.nan


def expected_running_time(hits: ArrayLike, evaluations: ArrayLike) -> float:
    """ERT: all evaluations spent before success, failed runs included, per success; NaN without one."""
    succeeded = np.isfinite(hits)
    return (
        float(np.where(succeeded, hits, evaluations).sum() / succeeded.sum()) if succeeded.any() else np.nan
    )


def runtime_ecdf(hits: ArrayLike, evaluations: ArrayLike) -> Floats:
    """The share of all (run, target) pairs in `hits` reached within each number of evaluations."""
    times = np.sort(np.ravel(hits))  # NaN sorts last
    return np.searchsorted(times, evaluations, side="right") / len(times)


def normalised(values: pd.DataFrame) -> pd.DataFrame:
    """Scale each row from its lowest value (0) to its highest (1). A row of ties is all 0."""
    finite = values.where(np.isfinite(values))
    lowest = finite.min(axis=1)
    span = (finite.max(axis=1) - lowest).replace(0, 1)
    return finite.sub(lowest, axis=0).div(span, axis=0).mask(values == np.inf, 1.0)


def over_the_best(values: pd.DataFrame) -> pd.DataFrame:
    """Divide each row by its lowest value, or by the error floor if that is 0.

    Negative values come out below 1, and the lower the worse they are.
    """
    values = values.mask(values.abs() < ERROR_FLOOR, ERROR_FLOOR)
    return values.div(values.min(axis=1), axis=0)


def by_case_and_series(runs: pd.DataFrame, statistic: str, floor: float = ERROR_FLOOR) -> pd.DataFrame:
    """A statistic of the scores, with a row per case and a column per series, both in the study's order."""
    grouped = scores(runs, floor).groupby([runs["case"], runs["series"]]).agg(statistic)
    table = grouped.unstack().reindex(index=runs["case"].unique(), columns=runs["series"].unique())
    for case, own in runs.groupby("case"):
        table.loc[case] = tied(table.loc[case], min(resolution_of(own), floor))
    return table
