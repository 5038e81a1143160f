"""Runs of a user's algorithm that take turns on one thread, and have their points evaluated together.

Each run is a greenlet, which a call of the objective parks. In each round every run makes one call, so a
round is a generation. Nothing here explains a fault: the seeds are then run alone, where it shows again.
"""

import contextlib
import os
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any, NoReturn

import numpy as np
from greenlet import getcurrent, greenlet
from numpy.typing import ArrayLike

from qiealab.arrays import Array
from qiealab.engine.runs import Finished, Runs
from qiealab.usercode.algorithm import MOST_REFUSALS, GuardedObjective, copied_options
from qiealab.usercode.pooling.scout import FROM_THREADS

_TINY = np.finfo(float).tiny
Asked = dict[int, Array]  # the points that each parked run waits to have evaluated


class CannotPool(Exception):
    """Its text is the reason."""


class Turns:
    """`search` is that of an `Algorithm`. `on_round` gets the round's number, from 1, and what is asked."""

    def __init__(
        self, optimizer: Callable[..., Any], name: str, on_round: Callable[[int, Asked], None]
    ) -> None:
        self._optimizer, self._name, self._on_round = optimizer, name, on_round
        self._objectives: list[_ParkingObjective] = []

    def search(self, runs: Runs, options: dict[str, Any]) -> None:
        """Advance all runs to their ends. Those that have not returned by then stay parked."""
        guard = GuardedObjective(runs, self._name)
        self._objectives = [_ParkingObjective(guard) for _ in range(runs.count)]
        # A bound of 0 is left out, since clipping to it may change the sign of a zero.
        self._inner = runs.lower.max() or _TINY, runs.upper.min() or -_TINY
        runs.watch()
        asked: Asked = {}
        for run, objective in enumerate(self._objectives):
            arguments = np.column_stack([runs.lower, runs.upper]), runs.budget, runs.random.generators[run]
            x = objective.turn.switch(self._optimizer, arguments, copied_options(options))
            if x is None:
                raise CannotPool("it returned without calling the objective")
            asked[run] = x
        generation = 0
        while asked:
            self._on_round(generation + 1, asked)
            by_shape = defaultdict(list)
            for run, x in asked.items():
                by_shape[x.shape].append(run)
            following: Asked = {}
            for members in by_shape.values():
                runs.generation = generation
                for run, answer in self._answers(runs, guard, members, [asked[run] for run in members]):
                    x = self._objectives[run].turn.switch(answer)
                    if x is not None:
                        following[run] = x
            asked, generation = following, generation + 1
        for objective in self._objectives:
            if objective.obstacle:
                raise CannotPool(objective.obstacle)

    def end(self) -> Iterator[None]:
        """Tell each parked run that it is over, so that it tidies up. Yields after each."""
        for objective in reversed(self._objectives):
            objective.is_closed = True
            for _ in range(MOST_REFUSALS):
                if objective.turn:  # it has started, and has not ended
                    objective.turn.switch(None)
            yield

    def _answers(
        self, runs: Runs, guard: GuardedObjective, members: list[int], asked: list[Array]
    ) -> list[tuple[int, Any]]:
        """For those of these runs that have not ended. All ask for the same shape."""
        shape = asked[0].shape
        if len(shape) not in (1, 2):
            guard.checked(asked[0])
        points = np.array(asked).reshape(-1, shape[-1])
        if not self._is_plainly_inside(points, runs):
            points = guard.checked(points)
        batch = points.reshape(len(members), -1, runs.dimension)
        if members != list(range(runs.count)):
            own, batch = batch, np.zeros((runs.count, *batch.shape[1:]), batch.dtype)
            batch[members] = own
        before = runs.evaluations.copy()
        try:
            with _only(runs, members):
                costs = runs.evaluate(batch)
                runs.end_generation()
        except Finished:
            return []
        has_paid = (runs.evaluations > before).tolist()
        paying = [run for run in members if has_paid[run]]
        if runs.binary:
            for run in paying:
                self._objectives[run].repaired = batch[run].reshape(shape).astype(int)
        if len(shape) == 2:
            return [(run, costs[run].copy()) for run in paying]
        numbers = costs[:, 0].tolist()
        return [(run, numbers[run]) for run in paying]

    def _is_plainly_inside(self, points: Array, runs: Runs) -> bool:
        """Many times as quick as the guard's check, which takes each variable's own bounds."""
        is_real = not runs.binary and points.dtype == float and points.shape[1] == runs.dimension
        return is_real and self._inner[0] <= points.min() and points.max() <= self._inner[1]


@contextlib.contextmanager
def _only(runs: Runs, members: list[int]) -> Iterator[None]:
    """Hide the other runs from the engine, which would count this generation for them, or end them early."""
    others = runs.live.copy()
    others[members] = False
    runs.stop(others, "")
    try:
        yield
    finally:
        runs.live = runs.live | others


class _ParkingObjective:
    """What one run calls."""

    def __init__(self, guard: GuardedObjective) -> None:
        self.__name__, self.binary = guard.__name__, guard.binary
        self._guard, self._process = guard, os.getpid()
        self._park = getcurrent().switch
        self.turn = greenlet(self._optimize)
        self.is_closed, self.obstacle = False, ""
        self.repaired: Array

    def __call__(self, x: ArrayLike) -> Any:
        if os.getpid() != self._process:
            self.__reduce__()
        if getcurrent() is not self.turn:
            self.obstacle = FROM_THREADS
            raise Finished
        answer = self._park(None if self.is_closed else _as_array(x))
        if answer is None:
            raise Finished
        return answer

    def __getattr__(self, name: str) -> NoReturn:
        if name != "repaired" and name in dir(self._guard):  # the algorithm might quietly do without it
            self.obstacle = f"it uses objective.{name}"
            raise Finished
        raise AttributeError(name)

    def __deepcopy__(self, memo: dict[int, Any]) -> "_ParkingObjective":
        return self

    def __reduce__(self) -> NoReturn:
        self._guard.__reduce__()

    def _optimize(self, optimizer: Callable[..., Any], arguments: tuple, options: dict[str, Any]) -> None:
        try:
            optimizer(self, *arguments, **options)
        except Finished:
            pass
        except BaseException:
            if not self.is_closed:  # after the end, a library may wrap our Finished in an error of its own
                raise


def _as_array(x: ArrayLike) -> Array:
    """No copy, since the run is parked until its points are evaluated. It cannot hide a refusal then."""
    try:
        return np.asarray(x)
    except (TypeError, ValueError):
        return np.empty(0)
