"""From figures on many cases to a claim's status. A case is a problem at one dimension."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

from qiealab.analysis.metrics import ERROR_FLOOR, scores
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
    wins, losses = int((second - first >= ERROR_FLOOR).sum()), int((first - second >= ERROR_FLOOR).sum())
    p = stats.binomtest(wins, wins + losses).pvalue if wins + losses else 1.0
    status = tally(wins, first.size - wins - losses, losses) if p < ALPHA else Status.INCONCLUSIVE
    counts = f"lower in {wins} and higher in {losses} of {first.size} cases"
    return Finding(status, f"{what} is {counts} (sign test, p = {number(p, 2)}).")
