"""The one number that an algorithm gets for a point of a constrained problem. It is never reported.

Algorithms store these numbers and compare them long afterwards, so none may come to flatter its point.
docs/constraints.md describes the three handlings.
"""

import math
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np

from qiealab.arrays import Array, Floats
from qiealab.options import Option

# Feasible points cost less than this, and infeasible ones more. Their violation is multiplied by a power of
# two, which keeps its digits, and the result still fits into single precision.
CEILING = 2.0**70
_SCALE = 2.0**96
_LARGE_VIOLATION = 2.0**30

# The ε level of Takahama and Sakai (2006), which here falls in steps.
_STEPS = 20
_SHARE_OF_BUDGET = 0.2
_POWER = 5
_SHARE_WITHIN = 0.2  # of the first points
_FEWEST_POINTS = 20
_BEFORE_THE_LEVEL = 2.0**160  # above every later cost


@dataclass(frozen=True)
class Handling:
    """Options that every algorithm takes."""

    constraint_handling: Annotated[
        Literal["rules", "epsilon", "penalty"], Option("feasibility rules, the ε level, or a static penalty")
    ] = "rules"
    constraint_penalty: Annotated[float, Option("the static penalty per unit of violation", above=0)] = 1e6


def by_rules(costs: Floats, violations: Floats) -> Floats:
    """Deb's feasibility rules (2000): a feasible point keeps its cost, and the others follow by violation."""
    return np.where(violations == 0, _bounded(costs, CEILING / 2), _beyond_ceiling(violations))


class EpsilonLevels:
    """Orders points by the larger of their violation and the level, and then by their cost.

    A point within the level is thus ranked as if it lay on it. When the level falls, its stored number is too
    bad, never too good, and the next point within the new level replaces it. That costs a generation's
    selection, which is why the level falls in few steps. After the last, the feasibility rules hold.
    """

    def __init__(self, runs: int, budget: int) -> None:
        self._step_length = _SHARE_OF_BUDGET * budget / _STEPS
        self._first: list[list[float]] = [[] for _ in range(runs)]
        self._levels = np.full((runs, _STEPS + 1), np.nan)  # by the number of steps left

    def costs(self, runs: Array, spent: Array, costs: Floats, violations: Floats) -> Floats:
        """For a batch of these runs, which have `spent` so many evaluations before it."""
        ranked = by_rules(costs, violations)
        steps_left = np.maximum(_STEPS - (spent / self._step_length).astype(int), 0)
        for row in np.flatnonzero(np.isnan(self._levels[runs, 0]) & (steps_left > 0)):
            if not self._start(runs[row], violations[row]):
                ranked[row] = _BEFORE_THE_LEVEL * _between_1_and_2(ranked[row])
        rows = np.flatnonzero(self._levels[runs, -1] > 0)
        level = self._levels[runs[rows], steps_left[rows]][:, None]
        counted = np.maximum(violations[rows], level)
        # Each level below a violation doubles its number, which leaves room for the points on that level.
        below = (self._levels[runs[rows], None, 1:] < counted[..., None]).sum(-1)
        spaced = np.ldexp(_beyond_ceiling(counted), below)
        spaced = np.where(counted == level, spaced * _between_1_and_2(costs[rows]), spaced)
        ranked[rows] = np.where(counted == 0, ranked[rows], spaced)
        return np.where(np.isinf(violations), np.inf, ranked)

    def _start(self, run: int, violations: Floats) -> bool:
        """Set the run's levels, if enough points have now been seen."""
        first = self._first[run]
        first += violations[np.isfinite(violations)].tolist()
        if len(first) < _FEWEST_POINTS:
            return False
        highest = sorted(first)[math.ceil(_SHARE_WITHIN * len(first)) - 1]
        self._levels[run] = highest * (np.arange(_STEPS + 1) / _STEPS) ** _POWER
        return True


def _beyond_ceiling(violations: Floats) -> Floats:
    return CEILING + _SCALE * _bounded(violations, _LARGE_VIOLATION)


def _bounded(values: Floats, limit: float) -> Floats:
    """Values above the limit keep their order and about 13 digits, but stay below twice the limit."""
    if not (values > limit).any():
        return values
    return np.where(values > limit, limit * (1 + np.log2(np.maximum(values / limit, 1)) / 1024), values)


def _between_1_and_2(values: Floats) -> Floats:
    """In the same order, with 12 digits of a value of any size: a float's bits rise with its size."""
    return 1.5 + np.copysign(np.abs(values).view(np.int64) / 2.0**64, values)
