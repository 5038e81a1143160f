"""From figures on many cases to a claim's status. A case is a problem at one dimension."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

from qiealab.analysis.metrics import scores
from qiealab.analysis.significance import ALPHA
from qiealab.papers.checks import NOT_CHECKED, tally
from qiealab.papers.paper import Finding, Status
from qiealab.render.text import number
from qiealab.study.runs.results import Results


def errors_by_case(results: Results, statistic: str) -> pd.DataFrame:
    """A row per problem and dimension, and a column per algorithm."""
    runs = results.runs
    return (
        scores(runs)
        .groupby([runs[key] for key in ("problem", "dimension", "algorithm")])
        .agg(statistic)
        .unstack()
    )


def lower(first: ArrayLike, second: ArrayLike, what: str) -> Finding:
    """Whether `first` is the lower figure across the cases, by a sign test.

    A test on each case could never be significant with five runs and dozens of cases to correct for.
    """
    first, second = np.asarray(first, float), np.asarray(second, float)
    if not first.size:
        return NOT_CHECKED
    wins, losses = int((first < second).sum()), int((first > second).sum())
    p = stats.binomtest(wins, wins + losses).pvalue if wins + losses else 1.0
    status = tally(wins, first.size - wins - losses, losses) if p < ALPHA else Status.INCONCLUSIVE
    counts = f"lower in {wins} and higher in {losses} of {first.size} cases"
    return Finding(status, f"{what} is {counts} (sign test, p = {number(p, 2)}).")


def share(met: Iterable[bool], what: str, needed: float = 1.0) -> Finding:
    """Holds if the needed share of cases meets a condition, and in part from half of that share."""
    flags = list(met)
    if not flags:
        return NOT_CHECKED
    reached = sum(flags) / len(flags) / needed
    status = Status.HOLDS if reached >= 1 - 1e-9 else Status.PARTLY if reached >= 0.5 else Status.FAILS
    return Finding(status, f"{sum(flags)} of {len(flags)} {what}.")
