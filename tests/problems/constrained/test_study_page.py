"""The manual's tables of the study `designs` are what the archived runs give."""

import re
from pathlib import Path

import numpy as np

from qiealab.pipeline.plan import Plan
from qiealab.render.tables.significance import ranking_of
from qiealab.study.runs.results import Results

ROOT = Path(__file__).parents[3]


def rows_under(heading):
    table = re.search(
        rf"^\| {heading} .*\n.*\n((?:\|.*\n)+)", (ROOT / "docs/designs.md").read_text("utf-8"), re.M
    )
    return {name: cells for name, *cells in (row.strip("| ").split(" | ") for row in table[1].splitlines())}


def test_ranks_and_counts():
    plan = Plan({"studies": ["designs"], "scale": "paper", "archives": [str(ROOT / "results/reference")]})
    results = Results(plan.studies["designs"])
    results.stored.require(results.cells)
    experiments = list(results.split(lambda cell: cell.experiment).values())
    ranks = [ranking_of(each, "median").mean_ranks for each in experiments]
    assert rows_under("Mean rank") == {
        name: [f"{each[name]:.2f}" for each in ranks] for name in ranks[0].index
    }

    def solved(cells):
        return sum(np.isfinite(results.hits(cell, 1e-4)).sum() for cell in cells)

    counts = {}
    for title in ranks[0].index:
        suite, relaxed = (
            [cell for cell in each.cells if cell.algorithm_title == title] for each in experiments[2:]
        )
        strict = [cell for cell in suite if cell.problem in {other.problem for other in relaxed}]
        feasible = sum(results.feasible(cell).sum() for cell in suite)
        counts[title] = [str(count) for count in (feasible, solved(suite), solved(strict), solved(relaxed))]
    assert rows_under("Runs") == counts
