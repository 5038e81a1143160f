"""A sample of the evaluations that runs made, to be made again afterwards."""

import math
import pickle
import random
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from qiealab.arrays import Array, Floats
from qiealab.engine.own_draws import RUNS_GENERATOR
from qiealab.problems.problem import Problem
from qiealab.usercode.probes import signature

Values = TypeVar("Values")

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
        if problem.with_constraints is not None:
            return replace(problem, with_constraints=self._watched(problem.with_constraints, signature))
        sign = -1 if problem.maximize else 1
        return replace(problem, function=self._watched(problem.function, lambda values: sign * values))

    def _watched(
        self, function: Callable[[Array], Values], as_costs: Callable[[Values], Floats]
    ) -> Callable[[Array], Values]:
        def watched(x: Array) -> Values:
            self._calls += 1
            if self._calls < self._next:
                return function(x)
            self._next = math.ceil(_GROWTH * self._calls)
            before, values = _generator_states(), function(x)
            self.saw_draws |= before != _generator_states()
            cost = float(as_costs(values)[0, -1])
            self.points.append(tuple(x[0, -1].tolist()))
            self.costs.append(cost if math.isfinite(cost) else math.inf)
            return values

        return watched


def _generator_states() -> tuple[Any, ...]:
    rng = RUNS_GENERATOR.get()
    of_numpy = np.random.get_state(legacy=False), rng and rng.bit_generator.state  # noqa: NPY002
    return random.getstate(), pickle.dumps(of_numpy)
