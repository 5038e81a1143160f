"""A user's own `optimizer(objective, bounds, max_evaluations, rng, **options)` as an algorithm."""

import os
import threading
from collections.abc import Callable
from contextlib import AbstractContextManager
from copy import deepcopy
from queue import SimpleQueue
from typing import Any, NoReturn

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from qiealab.arrays import Array, Floats
from qiealab.engine.algorithm import Algorithm, no_start
from qiealab.engine.own_draws import globals_seeded
from qiealab.engine.runs import Finished, Runs
from qiealab.errors import InputError
from qiealab.usercode.references import name_of

ARGUMENTS = ["objective", "bounds", "max_evaluations", "rng"]
# After being told to stop, an optimiser gets this many more calls, and this long to tidy up.
MOST_REFUSALS = 100
GRACE_SECONDS = 10.0
# Scaling a unit cube to the box can overshoot by a rounding error. That is clipped, not refused.
_ROUNDING = 8 * np.finfo(float).eps


def custom_algorithm(optimizer: Callable[..., Any], name: str = "") -> Algorithm[dict[str, Any]]:
    """It makes one run at a time. Its options are a dictionary of the optimiser's keywords."""
    name = name or name_of(optimizer)

    def search(runs: Runs, options: dict[str, Any]) -> None:
        objective, rng = GuardedObjective(runs, name), runs.random.generators[0]
        bounds = np.column_stack([runs.lower, runs.upper])

        def optimize() -> None:
            try:
                optimizer(objective, bounds, runs.budget, rng, **copied_options(options))
            except Finished:
                pass
            except BaseException as error:
                # After the end, a library may wrap our Finished in an error of its own.
                if not objective.closed.is_set():
                    objective.failure = error
            finally:
                objective.close()
                objective.over.set()

        runs.watch()
        with _global_generators_seeded(rng):
            # On its own thread, an optimiser that swallows every exception can still be left behind.
            threading.Thread(target=optimize, daemon=True).start()
            try:
                objective.serve()
            finally:
                objective.closed.set()  # Ctrl-C ends the optimiser too
            objective.over.wait(GRACE_SECONDS)
        if objective.failure is not None:
            raise objective.failure
        if not runs.evaluations[0]:
            raise InputError(f"{name} returned without calling the objective")

    return Algorithm(
        title=name,
        summary="",
        search=search,
        options=dict,
        generation_size=lambda options, dimension: 1,
        start_size=no_start,
        side_by_side=False,
        spaces=("real", "bits"),
    )


def copied_options(options: dict[str, Any]) -> dict[str, Any]:
    """So that a run that changes an option cannot affect another."""
    return {key: deepcopy(v) if isinstance(v, list | dict) else v for key, v in options.items()}


def _global_generators_seeded(rng: Generator) -> AbstractContextManager[None]:
    """Much existing code draws from `random` or `np.random`. Seed them by the run, and put them back."""
    (child,) = deepcopy(rng).spawn(1)
    return globals_seeded(int(child.integers(2**63)), child.integers(2**32, size=4))


class GuardedObjective:
    """What the optimiser calls, on one point or a batch. Each call counts as a generation."""

    def __init__(self, runs: Runs, name: str) -> None:
        self.__name__ = "objective"
        self._runs = runs
        self._name = name
        self._slack = _ROUNDING * np.maximum(abs(runs.lower), abs(runs.upper))
        self._lock = threading.Lock()  # the optimiser may call from several threads
        self._process = os.getpid()
        self._refusals = 0
        self._latest = threading.local()
        # Points for the calling thread to evaluate, and its answers. None ends its service.
        self._questions: SimpleQueue[Array | None] = SimpleQueue()
        self._answers: SimpleQueue[Floats | BaseException] = SimpleQueue()
        self.binary = runs.binary
        self.closed = threading.Event()  # nothing more is evaluated
        self.over = threading.Event()  # nothing more is waited for
        self.failure: BaseException | None = None

    def __call__(self, x: ArrayLike) -> float | Floats:
        if os.getpid() != self._process:
            self.__reduce__()
        with self._lock:
            if not self.closed.is_set():
                try:
                    return self._evaluate(x)
                except Finished:
                    pass
                except BaseException as error:  # kept here, so that the optimiser cannot hide it
                    self.failure = error
                self.closed.set()
                self._questions.put(None)
            self._refusals += 1
        if self._refusals > MOST_REFUSALS:
            self.over.set()
            threading.Event().wait()
        raise Finished

    def close(self) -> None:
        with self._lock:
            self.closed.set()
            self._questions.put(None)

    @property
    def repaired(self) -> Array:
        """The strings of the latest call, as they were scored."""
        if not hasattr(self._latest, "strings"):
            raise AttributeError("objective.repaired exists only after a call on a bit-string problem")
        return self._latest.strings

    @property
    def values(self) -> float | Floats:
        """The true values of the latest call, also at infeasible points. Like costs, lower is better."""
        return self._of_latest_call("values")[0]

    @property
    def constraints(self) -> tuple[Floats, Floats]:
        """The pair (g, h) of the latest call. Both are empty if the problem has no constraints."""
        return self._of_latest_call("constraints")[1:]

    def _of_latest_call(self, name: str) -> Any:
        if not hasattr(self._latest, "evaluated"):
            raise AttributeError(f"objective.{name} exists only after a call")
        answer, evaluated, is_batch = self._latest.evaluated
        if evaluated is None:
            parts = [answer, np.empty((len(answer), 0)), np.empty((len(answer), 0))]
        else:
            parts = [self._runs.sign * evaluated[0], *evaluated[1:]]
        # The budget may have ended within the batch.
        unpaid = len(answer) - len(parts[0])
        parts = [np.concatenate([part, np.full((unpaid, *part.shape[1:]), np.inf)]) for part in parts]
        return tuple(part if is_batch else part[0] for part in parts)

    def serve(self) -> None:
        """Evaluate for the optimiser until the run ends. Only the main thread may set an alarm."""
        while True:
            points = self._questions.get()
            if points is None:
                return
            try:
                self._answers.put(self._runs.evaluate(points))
            except BaseException as error:
                self._answers.put(error)
                if not isinstance(error, Exception | Finished):
                    raise

    def __deepcopy__(self, memo: dict[int, Any]) -> "GuardedObjective":
        return self  # libraries copy their settings, and every copy must spend the same budget

    def __reduce__(self) -> NoReturn:
        raise InputError(
            f"{self._name} sent the objective to another process, where its calls cannot be counted; "
            "use one worker, since the pipeline fills the cores with runs"
        )

    def _evaluate(self, x: ArrayLike) -> float | Floats:
        runs, points = self._runs, self.checked(x)
        batch = points.reshape(1, -1, runs.dimension)
        if runs.is_repeatable:  # a built-in problem, which is spared the change of thread
            with np.errstate(all="ignore"):
                answer: Floats | BaseException = runs.evaluate(batch)
        else:
            self._questions.put(batch)
            answer = self._answers.get()
        if isinstance(answer, BaseException):
            raise answer
        if runs.binary:
            self._latest.strings = batch.reshape(points.shape).astype(int)
        self._latest.evaluated = answer[0].copy(), runs.latest(0), points.ndim == 2
        runs.end_generation()
        return answer[0] if points.ndim == 2 else float(answer[0, 0])

    def checked(self, x: ArrayLike) -> Array:
        """A copy of the points, ready for the engine. Refuses any that the problem cannot take."""
        runs = self._runs
        try:
            points = np.asarray(x).astype(float, casting="same_kind")
        except (TypeError, ValueError):
            raise InputError(f"{self._name} must ask for arrays of real numbers, not {x!r:.60}") from None
        if points.ndim not in (1, 2) or points.shape[-1] != runs.dimension or not points.size:
            shapes = f"({runs.dimension},) or (N, {runs.dimension})"
            raise InputError(f"{self._name} must ask for points shaped {shapes}, not {points.shape}")
        if runs.binary:
            wrong = (points != 0) & (points != 1)
            if wrong.any():
                at = tuple(np.argwhere(wrong)[0])
                raise InputError(
                    f"{self._name} must ask for strings of 0 and 1, but x[{at[-1]}] = {points[at]}"
                )
            return points.astype(bool)
        clipped = np.minimum(np.maximum(points, runs.lower), runs.upper)
        inside = abs(points - clipped) <= self._slack
        if not inside.all():
            at = tuple(np.argwhere(~inside)[0])
            if np.isnan(points[at]):
                raise InputError(f"{self._name} asked for a point with NaN in x[{at[-1]}]")
            raise InputError(
                f"{self._name} asked for a point outside the bounds: x[{at[-1]}] = {points[at]} is not in "
                f"[{runs.lower[at[-1]]:g}, {runs.upper[at[-1]]:g}]; clip or reflect it first"
            )
        return clipped
