"""Kudela's score for centre bias (arXiv:2301.01984). docs/audit.md states the method and its limits.

The functions take runs with the columns `series`, `case`, `shift` and `error`. Every series must have run
every case with the optimum in its usual place and under each shift.
"""

import numpy as np
import pandas as pd

from qiealab.analysis.intervals import TAIL
from qiealab.analysis.metrics import ERROR_FLOOR
from qiealab.arrays import Floats

USUAL = "usual"
FLAGGED_ABOVE = 10
_RESAMPLES = 2000


def mean_errors(runs: pd.DataFrame) -> pd.DataFrame:
    """A row per series and case, and a column per shift, the usual place first."""
    means = _floored(runs).groupby([runs["series"], runs["case"], runs["shift"]], sort=False).mean()
    rows = pd.MultiIndex.from_frame(runs[["series", "case"]].drop_duplicates())
    return means.unstack().reindex(index=rows, columns=list(dict.fromkeys([USUAL, *runs["shift"]])))


def bias_scores(runs: pd.DataFrame) -> pd.DataFrame:
    """A row per series and shift, the series with the highest score first.

    `error` is the geometric mean over the cases of the mean error, and `score` is that over the usual
    place's, which equals the geometric mean of the ratios. `low` and `high` bound it by resampling the runs.
    `median_score` takes each case's median in place of its mean, so a few trapped runs do not decide it.
    """
    rows = []
    for series, own in runs.groupby("series", sort=False):
        logs = {shift: _log_errors(part) for shift, part in own.groupby("shift", sort=False)}
        medians = (
            np.log10(_floored(own).groupby([own["shift"], own["case"]]).median()).groupby("shift").mean()
        )
        for shift in dict.fromkeys([USUAL, *logs]):
            with np.errstate(invalid="ignore"):  # infinite errors on both sides leave no score
                score, *resampled = 10 ** (logs[shift] - logs[USUAL])
                low, high = np.quantile(resampled, [TAIL, 1 - TAIL], method="nearest")
                by_median = 10 ** (medians[shift] - medians[USUAL])
            rows.append(
                (series, shift, 10 ** logs[shift][0], score, low, high, score > FLAGGED_ABOVE, by_median)
            )
    scores = pd.DataFrame(
        rows, columns=["series", "shift", "error", "score", "low", "high", "flagged", "median_score"]
    )
    highest = scores["score"].where(scores["shift"] != USUAL).groupby(scores["series"]).transform("max")
    return scores.loc[highest.sort_values(ascending=False, kind="stable").index].reset_index(drop=True)


def _floored(runs: pd.DataFrame) -> pd.Series:
    # Run by run, so that stopping a run at the floor changes nothing.
    return runs["error"].clip(lower=ERROR_FLOOR)


def _log_errors(runs: pd.DataFrame) -> Floats:
    """The logarithm of the geometric mean error: of the runs as they are, and then of each resample."""
    # A stream for each shift, so that an interval does not depend on what else is in the table.
    generator = np.random.default_rng(list(runs["shift"].iloc[0].encode()))
    logs = []
    for _, errors in _floored(runs).groupby(runs["case"], sort=False):
        picks = generator.integers(len(errors), size=(_RESAMPLES, len(errors)))
        logs.append(np.log10(np.vstack([errors, errors.to_numpy()[picks]]).mean(1)))
    return np.mean(logs, 0)
