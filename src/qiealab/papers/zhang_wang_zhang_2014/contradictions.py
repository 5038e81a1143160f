"""Published values that no set of runs can produce. Every test allows for the printed rounding."""

import math

from qiealab.papers.published import Published, published_values
from qiealab.papers.zhang_wang_zhang_2014.matching import CONVERGED_WITHIN, NAME, RUNS, TABLE_2_ROUNDING
from qiealab.problems.registry import get_problem

# Ackley is 20 + e less two exponentials: the first is positive, and the second is at least 1/e.
ACKLEY_CEILING = 20 + math.e - 1 / math.e


def contradiction(published: Published) -> str | None:
    """Why the value cannot be right as it stands, if arithmetic shows that."""
    place = {
        key: getattr(published, key) for key in ("function", "algorithm", "table", "dimension", "setting")
    }
    same_runs = {row.statistic: row for row in published_values(NAME).where(**place)}
    return contradictions(same_runs).get(published.statistic)


def contradictions(row: dict[str, Published]) -> dict[str, str]:
    """Reasons by statistic, for all the statistics printed of one set of runs."""
    mean, found = row["mean"], {}
    runs = RUNS[mean.table]
    if mean.function == "ackley" and mean.value - mean.rounding > ACKLEY_CEILING:
        found["mean"] = f"the Ackley function is nowhere above {ACKLEY_CEILING:.2f}"
    if "std" in row:
        # The widest spread puts the whole sum in one run.
        widest = (mean.value + mean.rounding) * math.sqrt(runs)
        if row["std"].value - row["std"].rounding > widest:
            found["mean"] = found["std"] = (
                f"{runs} non-negative values with mean {mean.printed} have a deviation of at most "
                f"{widest:.2g}, not {row['std'].printed}; one of the two is wrong"
            )
    return found | (_of_ten_runs(row, runs) if "best" in row else {})


def _of_ten_runs(row: dict[str, Published], runs: int) -> dict[str, str]:
    optimum, found = get_problem(row["mean"].function, 2).optimum or 0, {}
    error = {name: abs(row[name].value - optimum) for name in ("best", "worst", "mean")}
    # The mean is nearest to one extreme when all runs but one are at that extreme.
    margin = (error["worst"] - error["best"]) / runs - 2 * TABLE_2_ROUNDING
    for extreme, distance in {
        "best": error["mean"] - error["best"],
        "worst": error["worst"] - error["mean"],
    }.items():
        if distance < margin:
            found["mean"] = found[extreme] = (
                f"{runs} runs from {row['best'].printed} to {row['worst'].printed} "
                f"cannot average {row['mean'].printed}"
            )
    converged = row["converged_runs"].value
    for extreme, must_converge in {"worst": converged == runs, "best": converged > 0}.items():
        if must_converge and error[extreme] - TABLE_2_ROUNDING > CONVERGED_WITHIN:
            found["converged_runs"] = (
                f"the {extreme} run, {row[extreme].printed}, is not within the paper's "
                f"{CONVERGED_WITHIN} of the optimum"
            )
    return found
