"""A sample of the evaluations that runs made, to be made again afterwards."""

import math
import pickle
import random
from dataclasses import replace
from typing import Any

import numpy as np

from qiealab.arrays import Array, Floats
from qiealab.engine.own_draws import RUNS_GENERATOR
from qiealab.problems.problem import Problem

_GROWTH = 1.5  # from one sampled call to the next, so a million calls give about 35


class Witness:
    """Fixed points before and after the runs would miss state that has come full circle, or is local."""

    def __init__(self) -> None:
        self.points: list[tuple[float, ...]] = []
        self.costs: list[float] = []
        self.saw_draws = False  # whether a sampled call used `rng` or a global generator
        self._calls, self._next = 0, 1

    def watching(self, problem: Problem) -> Problem:
        """The same problem, some of whose evaluations are noted."""

        def function(x: Array) -> Floats:
            self._calls += 1
            if self._calls < self._next:
                return problem.function(x)
            self._next = math.ceil(_GROWTH * self._calls)
            before, values = _generator_states(), problem.function(x)
            self.saw_draws |= before != _generator_states()
            value = float(values[0, -1])
            cost = -value if problem.maximize else value
            self.points.append(tuple(x[0, -1].tolist()))
            self.costs.append(cost if math.isfinite(cost) else math.inf)
            return values

        return replace(problem, function=function)


def _generator_states() -> tuple[Any, ...]:
    rng = RUNS_GENERATOR.get()
    of_numpy = np.random.get_state(legacy=False), rng and rng.bit_generator.state  # noqa: NPY002
    return random.getstate(), pickle.dumps(of_numpy)
