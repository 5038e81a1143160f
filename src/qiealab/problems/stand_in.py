"""A problem that costs nothing, in the box of one that may be slow."""

import numpy as np

from qiealab.problems.problem import Problem


def stand_in_for(problem: Problem) -> Problem:
    """A bowl whose bottom lies away from the centre."""
    target, width = 0.3 * problem.lower + 0.7 * problem.upper, problem.upper - problem.lower
    return Problem(
        lambda x: np.square((x - target) / width).sum(-1), problem.lower, problem.upper, binary=problem.binary
    )
