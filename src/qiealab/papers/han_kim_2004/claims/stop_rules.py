"""Claims about the stop rules."""

import numpy as np

from qiealab.arrays import Floats
from qiealab.papers.contests import (
    Pair,
    lower,
    lower_samples,
)
from qiealab.papers.findings import Finding, counted
from qiealab.papers.han_kim_2004 import matching
from qiealab.papers.han_kim_2004.claims.samples import GENERATIONS, cell_with, claim
from qiealab.render.text import number
from qiealab.study.runs.results import Results


@claim(
    "Profit hardly improves once the threshold on Prob(b) is 0.1 or more.",
    "Table I",
    "stop_by_probability",
    kind="main",
)
def _profit_levels_off(results: Results) -> Finding:
    early, late = (matching.final_values(results, cell_with(results, gamma=gamma)) for gamma in (0.1, 0.9))
    gain, spread = late.mean() - early.mean(), early.std()
    return counted(
        [gain <= spread / 2],
        f"From 0.1 to 0.9 the mean profit gains {number(gain)}, against a bar of {number(spread / 2)}, "
        "half the deviation between runs.",
    )


@claim(
    "Stopping at Prob(b) = 0.9 takes about 2.5 times as long as at 0.1.",
    "Table I",
    "stop_by_probability",
    states_size=True,
)
def _high_threshold_is_dear(results: Results) -> Finding:
    return lower(results, [(cell_with(results, gamma=0.1), cell_with(results, gamma=0.9))], GENERATIONS)


@claim("Mean convergence shows a run's progress more steadily than Prob(b).", "Figure 4", "stop_measures")
def _convergence_is_steadier(results: Results) -> Finding:
    def share_lost(curves: Floats) -> Floats:
        changes = np.diff(curves)
        return 100 * np.maximum(-changes, 0).sum(1) / np.maximum(changes, 0).sum(1)

    cell = cell_with(results)
    convergence = results.measure(cell, "mean_convergence")[1]
    probability = np.log(np.maximum(results.measure(cell, "best_probability")[1], np.finfo(float).tiny))
    pair = Pair(
        cell.problem_title, ("convergence", "log Prob(b)"), (share_lost(convergence), share_lost(probability))
    )
    return lower_samples([pair], "percentage of its rises that the curve loses again")
