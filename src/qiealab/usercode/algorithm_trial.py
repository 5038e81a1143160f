"""A short trial of a user's algorithm before any job: its pace, whether it repeats, and whether it pools.

It runs in a process of its own, on a function that costs nothing. A fault is left for the job to report.
"""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qiealab.arrays import Array, Floats
from qiealab.engine.execute import execute
from qiealab.engine.runs import Runs
from qiealab.engine.settings import RunSettings
from qiealab.problems.problem import Problem
from qiealab.problems.stand_in import stand_in_for
from qiealab.study.runs.task import Task
from qiealab.usercode import trial
from qiealab.usercode.algorithm import GuardedObjective, custom_algorithm
from qiealab.usercode.apart import tried_apart
from qiealab.usercode.pooling.relay import Relay
from qiealab.usercode.pooling.seeds import PooledRuns
from qiealab.usercode.references import load_function

_SECONDS = 0.25  # for each of its two tries
_MOST_EVALUATIONS = 2000
_FEWEST_CALLS = 10  # the first call is often of another size than the rest
_MOST_POOLED_CALLS = 300
_SLOW_CALL = 0.01  # seconds; an algorithm that takes this long between calls gains nothing from a pool


@dataclass(frozen=True)
class AlgorithmTrial(trial.Trial):
    """Its `seconds` leave out the calls of the objective."""

    points_per_call: float = 1.0
    may_pool: bool = False
    reason: str = ""  # why not, if users can do something about it


def try_algorithm(task: Task, tries_pooling: bool = True) -> AlgorithmTrial:
    """Its manner is "steady" if a repeated seed repeats its points, and otherwise "noisy"."""
    answers = tried_apart(_trials, task, tries_pooling, patience=trial.PATIENCE)
    return answers.given[-1] if answers.given else AlgorithmTrial(is_cut_short=answers.is_cut_short)


def _trials(task: Task, tries_pooling: bool) -> Iterator[AlgorithmTrial]:
    """Each stands if the process gets no further."""
    optimizer, stand_in = load_function(task.algorithm), stand_in_for(trial.problem_of(task))
    first, again = _Try(optimizer, task, stand_in), _Try(optimizer, task, stand_in)
    first.run(None)
    again.run(len(first.sizes))
    # An algorithm that evaluates on several threads may ask in another order.
    repeats = set(first.points[: max(len(first.points) // 2, 1)]) <= set(again.points)
    seconds, points_per_call = again.seconds_per_evaluation(), float(np.mean(again.sizes))
    found = AlgorithmTrial(seconds, "steady" if repeats else "noisy", points_per_call=points_per_call)
    if not tries_pooling or seconds * points_per_call > _SLOW_CALL:
        yield found
        return
    yield replace(found, reason="it hung or crashed in a trial of its seeds together")
    settings = RunSettings(task.settings.budget, generations=min(len(first.sizes), _MOST_POOLED_CALLS))
    pooled = PooledRuns(optimizer, task.algorithm, task.options, stand_in, settings)
    try:
        list(pooled.outcomes(range(4)))
    except Exception:
        yield found
    else:
        yield replace(found, may_pool=not pooled.reason, reason=pooled.reason)


class _Try:
    """The start of one run."""

    def __init__(self, optimizer: Callable[..., Any], task: Task, stand_in: Problem) -> None:
        self._optimizer, self._task, self._stand_in = optimizer, task, stand_in
        self.points: list[bytes] = []
        self.sizes: list[int] = []
        self._gaps: list[Floats] = []  # the wall and CPU time that the algorithm took before each call

    def run(self, calls: int | None) -> None:
        """For so many calls, or until there is enough to judge by."""
        times: list[float] = []

        def function(x: Array) -> Floats:
            times.append(time.perf_counter())
            self.sizes.append(x.shape[1])
            self.points.extend(point.tobytes() for point in x[0, :_MOST_EVALUATIONS])
            return self._stand_in.function(x)

        def stop_when_done(runs: Runs) -> None:
            is_enough = len(self.points) >= _MOST_EVALUATIONS and len(times) >= _FEWEST_CALLS
            if calls is None and (is_enough or times[-1] - times[0] > _SECONDS):
                runs.stop(runs.live)

        problem = replace(self._stand_in, function=function, repeatable=function)
        algorithm = custom_algorithm(self._timed, self._task.algorithm)
        settings = RunSettings(self._task.settings.budget, generations=calls)
        execute(algorithm, self._task.options, problem, [0], settings, stop_when_done)

    def seconds_per_evaluation(self) -> float:
        """CPU time is not stretched by a busy machine. The usual wall time shows an algorithm that waits."""
        wall, cpu = np.transpose(self._gaps)
        return float(max(np.median(wall), cpu.mean()) / np.mean(self.sizes))

    def _timed(self, objective: GuardedObjective, /, *arguments: Any, **options: Any) -> None:
        wall, cpu = time.perf_counter(), time.process_time()

        def call(x: ArrayLike) -> Any:
            nonlocal wall, cpu
            gap = time.perf_counter() - wall, time.process_time() - cpu
            answer = objective(x)
            self._gaps.append(np.array(gap))
            cpu, wall = time.process_time(), time.perf_counter()
            return answer

        self._optimizer(Relay(objective, call), *arguments, **options)
