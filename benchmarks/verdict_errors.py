"""How often the verdict rule errs, by simulation: `python benchmarks/verdict_errors.py`.

A paper's 51 runs and ours come from one distribution, or ours are some factor larger.
"""

from collections import Counter
from collections.abc import Callable
from itertools import permutations
from typing import Any

import numpy as np
from scipy import stats

from qiealab.analysis.verdicts import MISMATCHES, Printed, Verdict, judge
from qiealab.papers.published import published_values

Sampler = Callable[[np.random.Generator, int], np.ndarray]
PAPER_RUNS = 51
DISTRIBUTIONS: dict[str, Sampler] = {
    "narrow": lambda rng, runs: rng.lognormal(0, 0.3, runs),
    "skewed": lambda rng, runs: rng.lognormal(0, 1, runs),
    "heavy-tailed": lambda rng, runs: rng.lognormal(0, 2.5, runs),
    "1 run in 10 trapped": lambda rng, runs: np.where(rng.random(runs) < 0.1, 118.0, 4e-4),
}
STATISTICS: dict[Any, Callable[[np.ndarray], Any]] = {
    "mean": np.mean,
    "median": np.median,
    "best": np.min,
    "worst": np.max,
    "std": lambda values: np.std(values, ddof=1),
}


def shares(distribution: str, statistic: Any, factor: float, runs: int, trials: int) -> dict[Verdict, float]:
    rng, draw = np.random.default_rng(0), DISTRIBUTIONS[distribution]
    verdicts: Counter[Verdict] = Counter()
    for _ in range(trials):
        theirs = draw(rng, PAPER_RUNS)
        printed = Printed(float(STATISTICS[statistic](theirs)), PAPER_RUNS, std=float(theirs.std(ddof=1)))
        verdicts[judge(printed, statistic, factor * draw(rng, runs)).verdict] += 1
    return {verdict: verdicts[verdict] / trials for verdict in Verdict}


def knapsack_controls(trials: int, level: float = 0.001) -> tuple[float, float, int]:
    """The shares of true and of wrong cells that are reproduced, and the number of wrong pairs.

    Runs are drawn with the mean and deviation of one of Han and Kim's knapsack cells. A wrong cell is another
    one on the same instance, which the paper's own figures separate from it at this level.
    """
    rng, table = np.random.default_rng(0), published_values("han_kim_2004")
    cells = [
        (row, table.beside(row, "std") or 0.0) for row in table.where(function="knapsack", statistic="mean")
    ]

    def reproduced(printed: float, printed_std: float, mean: float, std: float) -> bool:
        ours, optimum = rng.normal(mean, std, 30), 1.1 * max(printed, mean)
        verdict = judge(Printed(printed, 30, 5e-4, printed_std), "mean", ours, optimum, maximize=True).verdict
        return verdict is Verdict.REPRODUCED

    true, wrong = [], []
    for row, std in cells * trials:
        theirs = rng.normal(row.value, std, 30)
        true.append(reproduced(theirs.mean(), theirs.std(ddof=1), row.value, std))
    for (one, std), (other, other_std) in permutations(cells, 2):
        is_same_instance = one.dimension == other.dimension and 0.5 < one.value / other.value < 2
        p = stats.ttest_ind_from_stats(one.value, std, 30, other.value, other_std, 30, equal_var=False).pvalue
        if is_same_instance and p < level:
            wrong += [reproduced(one.value, std, other.value, other_std) for _ in range(trials)]
    return float(np.mean(true)), float(np.mean(wrong)), len(wrong) // trials


def main() -> None:
    for level in (0.001, 0.05):
        true, wrong, pairs = knapsack_controls(100, level)
        print(f"Knapsack cells reproduced: true {true:.1%}; {pairs} wrong pairs (p < {level}) {wrong:.1%}")
    print("\nPer cent: reproduced / close / differs by more / inconclusive\n")
    cases = [(1, 51), (1, 10), (1.5, 51), (3, 51), (10, 51)]
    print("| Statistic | Distribution |", " | ".join(f"× {times}, {runs} runs" for times, runs in cases), "|")
    for statistic in STATISTICS:
        for distribution in DISTRIBUTIONS:
            cells = []
            for factor, runs in cases:
                got = shares(distribution, statistic, factor, runs, trials=300)
                differs = sum(got[verdict] for verdict in MISMATCHES)
                parts = got[Verdict.REPRODUCED], got[Verdict.CLOSE], differs, got[Verdict.INCONCLUSIVE]
                cells.append(" / ".join(f"{100 * part:.0f}" for part in parts))
            print(f"| {statistic} | {distribution} |", " | ".join(cells), "|")


if __name__ == "__main__":
    main()
