"""What the small algorithms on bit strings share. A real variable is Gray-coded, as in `qea`."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from qiealab.algorithms.shared.coding import Bits, as_they_are, grid_decoder
from qiealab.arrays import Bools, Floats
from qiealab.engine.algorithm import Algorithm, no_start, one_population
from qiealab.engine.runs import Runs
from qiealab.problems.problem import Problem


@dataclass(frozen=True)
class StringOptions:
    bits: Bits = 18


def string_costs(runs: Runs, options: StringOptions) -> tuple[int, Callable[[Bools], Floats]]:
    """The length of a string, and the function that evaluates a batch and repairs it in place."""
    decode = as_they_are if runs.binary else grid_decoder(runs.lower, runs.upper, options.bits, gray=True)
    return runs.dimension * (1 if runs.binary else options.bits), lambda strings: runs.evaluate(
        decode(strings)
    )


def _footprint(options: Any, problem: Problem) -> int:
    return 4 * problem.dimension * (1 if problem.binary else options.bits) * getattr(options, "population", 2)


string_algorithm: Callable[..., Algorithm[Any]] = partial(
    Algorithm,
    generation_size=one_population,
    start_size=no_start,
    footprint=_footprint,
    spaces=("real", "bits"),
)
