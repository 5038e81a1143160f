"""The order of runs under constraints: feasible ones by their value, and then the rest by their violation.

`Results` gives an infeasible run an infinite score, so it never leads. This module orders the infeasible
among themselves. Its numbers are only for ranking: never show or average them. Runs without a column
`violation` have no constraints, and pass through unchanged.
"""

import numpy as np
import pandas as pd

from qiealab.analysis.metrics import ERROR_FLOOR, by_case_and_series, scores
from qiealab.arrays import Floats

_BEHIND = 1e200  # times a whole number from 1, so no digit is lost to it


def feasible_first(costs: Floats, violations: Floats) -> Floats:
    """Lower for better runs."""
    if not violations.any():
        return costs
    with np.errstate(over="ignore"):
        return np.where(violations > 0, _BEHIND * _in_steps(violations), costs)


def ordered_scores(runs: pd.DataFrame) -> pd.Series:
    """What rank tests compare."""
    if "violation" not in runs:
        return scores(runs)
    return pd.Series(feasible_first(scores(runs).to_numpy(), runs["violation"].to_numpy()), runs.index)


def feasible_rates(runs: pd.DataFrame) -> pd.DataFrame:
    """The share of feasible runs, with a row per case and a column per series."""
    return _tabled(runs, runs.get("feasible", pd.Series(True, runs.index)), "mean")


def is_infeasible(runs: pd.DataFrame, statistic: str) -> pd.DataFrame:
    """Where this statistic of the scores rests on an infeasible run."""
    some = feasible_rates(runs) < 1
    return some & np.isinf(by_case_and_series(runs, statistic)) if some.any(axis=None) else some


def standings(runs: pd.DataFrame, statistic: str) -> pd.DataFrame:
    """A statistic of the scores to rank the series by, case by case.

    Where it is infeasible, the series come last: by their feasible rate, and then by that statistic of their
    violations. So a series that is never feasible cannot pass one that sometimes is.
    """
    table = by_case_and_series(runs, statistic)
    if "violation" not in runs:
        return table
    by_rate = feasible_rates(runs).rank(axis=1, method="dense", ascending=False)
    by_violation = _tabled(runs, runs["violation"], statistic).apply(_in_steps).rank(axis=1, method="dense")
    return table.mask(is_infeasible(runs, statistic), _BEHIND * (by_rate * table.shape[1] + by_violation))


def _in_steps(violations: Floats) -> Floats:
    """So that runs which are stuck at one point are not ranked by their last digits."""
    return np.ceil(violations / ERROR_FLOOR)


def _tabled(runs: pd.DataFrame, values: pd.Series, statistic: str) -> pd.DataFrame:
    table = values.groupby([runs["case"], runs["series"]]).agg(statistic).unstack()
    return table.reindex(index=runs["case"].unique(), columns=runs["series"].unique())
