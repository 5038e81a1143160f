"""What annealing and tabu search share."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated

from qiealab.algorithms.shared.on_strings import StringOptions, string_costs
from qiealab.arrays import Bools, Floats
from qiealab.engine.runs import Runs
from qiealab.options import Option


@dataclass(frozen=True)
class FlipOptions(StringOptions):
    keep_repair: Annotated[
        bool, Option("go on from the repaired string; if false, the repair only decides its value")
    ] = True


def flip_costs(runs: Runs, options: FlipOptions) -> tuple[int, Callable[[Bools], Floats]]:
    """Like `string_costs`, but the repair reaches the search's own strings only if the options say so."""
    length, costs_of = string_costs(runs, options)
    if options.keep_repair:
        return length, costs_of
    return length, lambda strings: costs_of(strings.copy())
