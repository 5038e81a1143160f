"""A short trial of users' code before any job: how long it takes, and whether it repeats.

It is a process of its own, `python -m qiealab.usercode.trial`, so that code which hangs or crashes cannot
stop the start. A fault is left for the job to report.
"""

import contextlib
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from qiealab.arrays import Array, Floats
from qiealab.engine.execute import execute
from qiealab.engine.runs import Finished
from qiealab.engine.settings import RunSettings
from qiealab.problems.stand_in import stand_in_for
from qiealab.study.runs.task import Task, make_algorithm, make_problem

_SECONDS = 0.25  # for each of two tries
_MOST_EVALUATIONS = 2000
_PATIENCE = 10.0  # seconds for all of it, imports included


@dataclass(frozen=True)
class Trial:
    seconds: float | None = None  # per evaluation; None if the code failed
    repeats: bool = True
    is_cut_short: bool = False  # so it may take far longer


def trial_of(task: Task, part: str) -> Trial:
    """`part` is "algorithm" or "problem"."""
    return _trial(json.dumps([task.as_dict(), part, str(Path.cwd())]))


@cache
def _trial(question: str) -> Trial:
    with tempfile.TemporaryDirectory() as folder:
        answer = Path(folder, "answer.json")
        command = [sys.executable, "-P", "-m", __name__, str(answer)]
        quiet: dict[str, Any] = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        # A session of its own, so that the programs that it starts end with it.
        with subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=True, **quiet) as process:
            try:
                process.communicate(question.encode(), _PATIENCE)
            except subprocess.TimeoutExpired:
                if not answer.exists():
                    return Trial(
                        _PATIENCE if json.loads(question)[1] == "problem" else None, is_cut_short=True
                    )
            finally:
                if process.poll() is None:
                    os.killpg(process.pid, signal.SIGKILL)
        return Trial(**json.loads(answer.read_bytes())) if answer.exists() else Trial()


def _try_problem(task: Task, tell: Callable[[Trial], None]) -> None:
    problem = make_problem(task.problem, task.dimension, task.problem_options, "worst")
    generator = np.random.default_rng(0)

    def timed(points: Array) -> tuple[Floats, float]:
        started = time.perf_counter()
        return problem.function(points), (time.perf_counter() - started) / len(points)

    size, repeats = 1, True
    while True:
        drawn = generator.uniform(problem.lower, problem.upper, (size, problem.dimension))
        points = drawn < 0.5 if problem.binary else drawn
        first, seconds = timed(points)
        tell(Trial(seconds, repeats))
        again, seconds = timed(points)  # without what the first call had to load or compile
        repeats &= np.array_equal(first, again, equal_nan=True)
        tell(Trial(seconds, repeats))
        if size > 20 or 5 * size * seconds > _SECONDS:
            return
        size *= 5


def _try_algorithm(task: Task, tell: Callable[[Trial], None]) -> None:
    algorithm = make_algorithm(task.algorithm)
    stand_in = stand_in_for(make_problem(task.problem, task.dimension, task.problem_options))

    def asked(most: int, seconds: float) -> tuple[list[bytes], list[float]]:
        points: list[bytes] = []
        times: list[float] = []

        def function(x: Array) -> Floats:
            times.append(time.perf_counter())
            points.extend(point.tobytes() for point in x[0])
            if len(points) >= most or times[-1] - times[0] > seconds:
                raise Finished
            return stand_in.function(x)

        problem = replace(stand_in, function=function)
        execute(algorithm, task.options, problem, [0], RunSettings(task.settings.budget))
        return points, times

    first, _ = asked(_MOST_EVALUATIONS, _SECONDS)
    started = time.perf_counter()
    again, times = asked(len(first), np.inf)
    # An algorithm that evaluates on several threads may ask in another order.
    compared = max(len(first) // 2, 1)
    tell(Trial((times[-1] - started) / len(again), set(first[:compared]) <= set(again)))


def _main(answer: Path) -> None:
    def tell(trial: Trial) -> None:
        answer.with_suffix(".part").write_text(json.dumps(vars(trial)))
        answer.with_suffix(".part").replace(answer)

    fields, part, _ = json.load(sys.stdin)
    with contextlib.suppress(Exception, SystemExit):
        (_try_problem if part == "problem" else _try_algorithm)(Task.from_dict(fields), tell)


if __name__ == "__main__":
    _main(Path(sys.argv[1]))
