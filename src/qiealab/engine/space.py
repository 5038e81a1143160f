"""Stepped and log-scaled variables. Algorithms search a plain box, whose points map to the problem's."""

from decimal import Decimal

import numpy as np

from qiealab.arrays import Floats
from qiealab.problems.problem import Problem

_MOST_DECIMALS = 12


class Space:
    """`lower` and `upper` are the box to search, in which each value of a grid has an equal share."""

    def __init__(self, problem: Problem) -> None:
        steps = np.zeros(problem.dimension) if problem.steps is None else problem.steps
        self._is_stepped, self._is_log = steps > 0, problem.log_scale
        self._low, self._high, self._step = problem.lower, problem.upper, np.where(steps > 0, steps, 1.0)
        self._last = np.floor((self._high - self._low) / self._step * (1 + 1e-12))
        # Counted in units of its last decimal, the third value of a grid of tenths is 0.3 to the last bit.
        self._scale = np.array(list(map(_decimal_scale, self._low.tolist(), self._step.tolist())))
        self._origin, self._stride = (
            np.where(self._scale > 1, np.rint(each * self._scale), each) for each in (self._low, self._step)
        )
        lower = self._low - steps / 2
        if self._is_log is not None:
            lower = np.where(self._is_log, np.maximum(lower, self._low / 2), lower)
        upper = np.where(self._is_stepped, self._low + (self._last + 0.5) * steps, self._high)
        self.lower, self.upper = self.searched(lower), self.searched(upper)

    def searched(self, points: Floats) -> Floats:
        """Where the problem's points lie in the searched box."""
        if self._is_log is None:
            return points
        return np.where(self._is_log, np.log(np.where(self._is_log, points, 1)), points)

    def evaluated(self, points: Floats) -> Floats:
        """The problem's points that these searched ones stand for."""
        if self._is_log is not None:
            points = np.where(self._is_log, np.exp(points * self._is_log), points)
        places = np.rint((points - self._low) / self._step).clip(0, self._last)
        on_grid = (self._origin + places * self._stride) / self._scale
        return np.where(self._is_stepped, on_grid, points).clip(self._low, self._high) + 0.0


def space_of(problem: Problem) -> Space | None:
    """None if the problem's own box is searched."""
    return None if problem.steps is None and problem.log_scale is None else Space(problem)


def _decimal_scale(*numbers: float) -> float:
    """The power of ten that makes them all whole, or 1 if no small one does."""
    decimals = max(-int(Decimal(repr(number)).normalize().as_tuple().exponent) for number in numbers)
    return 10.0**decimals if 0 < decimals <= _MOST_DECIMALS else 1.0
