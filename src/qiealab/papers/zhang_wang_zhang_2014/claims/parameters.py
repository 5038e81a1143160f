"""Section 5.1's statements on FCQIEA's parameters, checked on our sweeps.

All points of a sweep share their seeds, so points are pooled within a seed and the seeds are the sample.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from qiealab.analysis.significance import rank_sum_outcomes
from qiealab.arrays import Floats
from qiealab.papers.contests import (
    Pair,
    lower_samples,
)
from qiealab.papers.findings import MOST, Finding, counted
from qiealab.papers.paper import Claim
from qiealab.study.planning.cells import swept_column
from qiealab.study.runs.results import Results

# What the paper reads from its Figures 6 to 11. Steps are in multiples of π.
BEST_STEPS = (0.005, 0.05)
BEST_RATIOS = {0.005: 1.8, 0.01: 1.22, 0.02: 0.86, 0.03: 0.71, 0.04: 0.61, 0.05: 0.55}  # K = L, by β's step
HELPFUL_MUTATION = (0.05, 0.7)
BEST_MUTATION = 0.05

_SAME_RATIO = 0.15  # the nearest point of the paper's grid, or one beside it


def off_grid_ratios() -> list[float]:
    """The published K that its sweep in steps of 0.1 cannot have given. Each is √(0.015π / β's step)."""
    return [ratio for ratio in BEST_RATIOS.values() if round(ratio, 1) != ratio]


def errors_by_seed(runs: pd.DataFrame, option: str) -> pd.DataFrame:
    """A row per seed and a column per value of the option; the mean over any other swept option."""
    return runs.pivot_table("error", "seed", swept_column(option))


def by_function(results: Results, option: str) -> Iterator[tuple[str, pd.DataFrame]]:
    """Each function's title, with its `errors_by_seed`."""
    for title, part in results.split(lambda cell: cell.problem_title).items():
        yield title, errors_by_seed(part.runs, option)


def best_steps(results: Results) -> Finding:
    """The paper has two rules for a tie, and the best step depends on which is taken."""
    (low, high), pairs = BEST_STEPS, []
    rules = {"steps": "a random turn on a tie", "steps_without_ties": "no turn on a tie"}
    for experiment, part in results.split(lambda cell: cell.experiment).items():
        for title, errors in by_function(part, "step"):
            steps, case = errors.columns, f"{title} with {rules[experiment]}"
            inside = errors.loc[:, (steps >= low) & (steps <= high)].median(axis=1).to_numpy()
            for side, chosen in {"below": steps < low, "above": steps > high}.items():
                outside = errors.loc[:, chosen].median(axis=1).to_numpy()
                pairs.append(Pair(case, ("within", side), (inside, outside)))
    return lower_samples(pairs, "of each seed's median error over a range of steps")


def best_ratios(results: Results) -> Finding:
    """A case is met if our best K is near the paper's, and contradicted if one further off beats that."""
    pairs, near = [], []
    for step, part in results.split(lambda cell: cell.swept["step"]).items():
        for _, errors in by_function(part, "step_ratio"):
            gaps = (errors.columns.to_series() - BEST_RATIOS[step]).abs().round(9)
            near.append(gaps[errors.median().idxmin()] <= _SAME_RATIO)
            rivals = errors.loc[:, (gaps > _SAME_RATIO) | (gaps.index == gaps.idxmin())]
            pairs.append(_against_best_rival(rivals, gaps.idxmin()))
    beaten = np.array(rank_sum_outcomes(pairs)) == "loss"
    agreed = int((np.array(near) & ~beaten).sum())
    evidence = (
        f"Of {len(pairs)} pairs of step and function, our lowest median error is within {_SAME_RATIO} of the "
        f"published K in {agreed}, and a K further off is significantly better than the published one in "
        f"{beaten.sum()}. {len(off_grid_ratios())} of the {len(BEST_RATIOS)} published K are not "
        "on the paper's own grid, and restate eq. 34."
    )
    met = [False if is_beaten else is_near or None for is_near, is_beaten in zip(near, beaten, strict=True)]
    return counted(met, evidence, MOST)


def mutation_helps(results: Results) -> Finding:
    """Each probability of the range against none."""
    low, high = HELPFUL_MUTATION
    pairs = [
        Pair(f"{title} at {rate:g}", ("mutation", "none"), (errors[rate].to_numpy(), errors[0].to_numpy()))
        for title, errors in by_function(results, "mutation")
        for rate in errors
        if low <= rate <= high
    ]
    return lower_samples(pairs, "error over the steps")


def best_mutation(results: Results) -> Finding:
    """The published probability against the best of the others."""
    tables, names = dict(by_function(results, "mutation")), (str(BEST_MUTATION), "the best other")
    pairs = [
        Pair(title, names, _against_best_rival(errors, BEST_MUTATION)) for title, errors in tables.items()
    ]
    lowest = " and ".join(f"{errors.median().idxmin():g} on {title}" for title, errors in tables.items())
    finding = lower_samples(pairs, "error over the steps")
    return finding.adding(f"The median is lowest at {lowest}. That is with a random turn on a tie.")


def _against_best_rival(errors: pd.DataFrame, value: float) -> tuple[Floats, Floats]:
    """Half the seeds pick the rival and the rest test it, since the best of many wins by luck as well."""
    picking, testing = errors.iloc[::2], errors.iloc[1::2]
    return testing[value].to_numpy(), testing[picking.drop(columns=value).median().idxmin()].to_numpy()


CLAIMS = [
    Claim(
        "Steps from 0.005π to 0.05π work best.",
        "Figures 6 and 7",
        ["steps", "steps_without_ties"],
        best_steps,
    ),
    Claim(
        "The best K = L is the one that makes the step of θ about 0.015π.",
        "Figures 8 and 9",
        ["step_ratios"],
        best_ratios,
    ),
    Claim(
        "Mutation helps at probabilities from 0.05 to 0.7.",
        "Figures 10 and 11",
        ["mutation"],
        mutation_helps,
    ),
    Claim("The best mutation probability is 0.05.", "Figures 10 and 11", ["mutation"], best_mutation),
]
