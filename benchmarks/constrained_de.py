"""DE on CEC-2006 against reference runs: `python benchmarks/constrained_de.py [rules|epsilon] [g05 ...]`.

The reference is a separate DE/rand/1/bin on the organisers' program: 50 members, F = 0.7, CR = 0.9, and 25
runs of 100,000 evaluations. It puts a stray coordinate midway between parent and bound, where the built-in
DE draws it afresh, so that one rule is exchanged here. Its ε level falls in every generation, and ours in
steps. All problems take about a minute under each handling.
"""

import sys
from unittest.mock import patch

import numpy as np
from scipy.stats import fisher_exact

import qiealab
from qiealab.algorithms.baselines.differential import de

RUNS, SUCCESS = 25, 1e-4
HANDLINGS = ("rules", "epsilon")
# Under each handling: feasible runs, successful runs, and the median evaluations of those.
REFERENCE = {
    "g01": [(25, 25, 36371), (25, 25, 46732)],
    "g02": [(25, 0, 0), (25, 0, 0)],
    "g03": [(25, 0, 0), (25, 0, 0)],
    "g04": [(25, 25, 17877), (25, 25, 17877)],
    "g05": [(25, 12, 51125), (25, 25, 30913)],
    "g06": [(25, 25, 8289), (25, 25, 46774)],
    "g07": [(25, 18, 93847), (25, 6, 98270)],
    "g08": [(25, 25, 1264), (25, 22, 14240)],
    "g09": [(25, 25, 27288), (25, 25, 35294)],
    "g10": [(25, 0, 0), (24, 0, 0)],
    "g11": [(25, 25, 17498), (25, 25, 13524)],
    "g12": [(25, 25, 5808), (25, 25, 3015)],
    "g13": [(25, 0, 0), (25, 9, 24015)],
    "g14": [(25, 25, 69153), (25, 25, 78507)],
    "g15": [(25, 17, 55370), (25, 25, 18509)],
    "g16": [(25, 25, 12641), (25, 25, 34565)],
    "g17": [(25, 0, 0), (25, 0, 0)],
    "g18": [(25, 22, 81408), (25, 18, 91941)],
    "g19": [(25, 0, 0), (25, 0, 0)],
    "g20": [(0, 0, 0), (0, 0, 0)],
    "g21": [(25, 17, 49529), (25, 21, 90981)],
    "g22": [(0, 0, 0), (0, 0, 0)],
    "g23": [(25, 0, 0), (25, 0, 0)],
    "g24": [(25, 25, 3528), (25, 25, 3528)],
}


def our_runs(name: str, handling: str) -> tuple[int, np.ndarray]:
    """The number of feasible runs, and the evaluations of each successful one."""
    problem, confine = qiealab.get_problem(f"cec2006_{name}"), de.confine
    options = {"population": 50, "scale_factor": 0.7, "constraint_handling": handling}
    target = None if problem.optimum is None else SUCCESS
    with patch.object(
        de, "confine", lambda runs, parents, trials, _: confine(runs, parents, trials, "midpoint")
    ):
        results = qiealab.run(
            "de",
            problem,
            range(RUNS),
            100_000,
            options,
            thresholds=[target] if target else [],
            stop_at_error=target,
        )
    hits = [result.hits.get(SUCCESS) for result in results]
    return sum(result.feasible for result in results), np.array(
        [hit for hit in hits if hit and np.isfinite(hit)]
    )


def main(handling: str = "rules", *names: str) -> None:
    print("problem  feasible (reference)  successes (reference)  p      median (reference)  ratio")
    for name in names or REFERENCE:
        feasible, hits = our_runs(name, handling)
        their_feasible, their_successes, their_median = REFERENCE[name][HANDLINGS.index(handling)]
        counts = [[count, RUNS - count] for count in (len(hits), their_successes)]
        line = f"{name:<8} {feasible:>8} ({their_feasible:>2}) {len(hits):>17} ({their_successes:>2})"
        line += f" {fisher_exact(counts).pvalue:>12.3f}"
        if len(hits) and their_median:
            line += f" {np.median(hits):>7.0f} ({their_median:>5}) {np.median(hits) / their_median:>9.2f}"
        print(line, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
