"""What a number of generations costs a user's algorithm, for which each call of the objective is one."""

import contextlib
import io
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from qiealab.arrays import Array, Floats
from qiealab.engine.algorithm import Algorithm
from qiealab.engine.execute import execute
from qiealab.engine.settings import RunSettings
from qiealab.problems.problem import Problem
from qiealab.problems.stand_in import stand_in_for
from qiealab.usercode.time_limit import OutOfTime, is_unix, time_limit

_CALLS = 4
_TRIAL_BUDGET = 1_000_000


def evaluations_for_calls(
    algorithm: Algorithm[Any],
    options: Mapping[str, Any],
    problem: Problem,
    calls: int,
    seconds: float | None = None,
) -> int:
    """From its first calls on a cheap function. The widest of them stands for all later ones.

    The calls may take so many `seconds`.
    """
    sizes: list[int] = []

    stand_in = stand_in_for(problem)

    def function(x: Array) -> Floats:
        sizes.append(x.shape[1])
        return stand_in.function(x)

    cheap = replace(stand_in, function=function)
    seconds = seconds if is_unix() else None  # results can be loaded on Windows too
    # A fault will show again in the run itself, where it is reported in full.
    with (
        contextlib.suppress(Exception, SystemExit, OutOfTime),
        contextlib.redirect_stdout(io.StringIO()),
        time_limit(seconds),
    ):
        execute(algorithm, dict(options), cheap, [0], RunSettings(_TRIAL_BUDGET, generations=_CALLS))
    sizes = sizes or [1]
    return sum(sizes[:calls]) + max(calls - len(sizes), 0) * max(sizes[1:] or sizes)
