"""What Table 2 says of RQEA by itself: its errors are those of points at one distance from the centre."""

from typing import Any

import numpy as np
from scipy import optimize

from qiealab.papers.published import published_values
from qiealab.problems.registry import get_family, get_problem
from qiealab.render.table import Table, frame_of
from qiealab.render.text import number
from qiealab.study.runs.results import Results

# The 30-D functions whose optimum is the centre, and whose published mean is neither 0 nor noise.
CENTRED = ("sphere", "ackley", "griewank", "rastrigin", "schwefel_2_22", "schwefel_1_2", "schwefel_2_21")


def implied_distance(function: str, error: float) -> float:
    """The share of the box by which every coordinate must miss the centre, on either side, for this error."""
    problem = get_problem(function, 30)
    sides = np.random.default_rng(0).choice([-1, 1], (2000, 30)) * (problem.upper - problem.lower)
    return 10 ** optimize.brentq(lambda power: np.log(problem(10**power * sides).mean() / error), -9, -3)


def implied_distances(results: Results) -> Table:
    """From the published means alone. It needs no runs."""
    cells: dict[tuple[Any, Any], Any] = {}
    for function in CENTRED:
        (mean,) = published_values("zhang_rong_2007").where(
            algorithm="rqea", function=function, statistic="mean"
        )
        shown = {"Published mean": mean.value, "Distance": implied_distance(function, mean.value)}
        cells |= {(get_family(function).title, name): value for name, value in shown.items()}
    notes = ["The distance is a share of the box's width. RQEA's smallest turn is 7.9e-5 radians."]
    return Table.from_frame(frame_of(cells, "Function"), text=lambda value, *_: number(value, 2), notes=notes)
