"""Simulated annealing by single flips (Kirkpatrick, Gelatt and Vecchi, 1983; model-recalled).

The bits are tried in turn, and the temperature falls geometrically over the budget. Its ends follow the rule
of dwave-samplers 1.8, which takes the largest and the smallest change of one flip from a problem's matrix.
Here the problem is a black box, so a short random walk measures them, and is paid for like any other flip.
"""

import itertools
import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from qiealab.algorithms.shared.on_strings import string_algorithm
from qiealab.algorithms.shared.single_flips import FlipOptions, flip_costs
from qiealab.arrays import Floats
from qiealab.engine.runs import Runs
from qiealab.errors import InputError
from qiealab.options import Option

_SHORTEST_WALK = 100  # flips, unless that is over a tenth of the budget
_DRAWS = 256  # chances drawn at a time. Changing it changes the random streams.


@dataclass(frozen=True)
class AnnealingOptions(FlipOptions):
    start_temperature: Annotated[
        float | None, Option("in the problem's units; by default it is measured", above=0)
    ] = None
    end_temperature: Annotated[
        float | None, Option("in the problem's units; by default it is measured", above=0)
    ] = None
    heat: Annotated[float, Option("a factor on the measured start temperature", above=0)] = 1.0

    def __post_init__(self) -> None:
        if self.start_temperature is None:
            return
        if self.heat != 1:
            raise InputError("heat scales a measured temperature, so it cannot go with start_temperature")
        if self.end_temperature is not None and self.end_temperature > self.start_temperature:
            raise InputError("end_temperature must not be above start_temperature")


class _Walker:
    """One string per run, whose bits are tried in turn."""

    def __init__(self, runs: Runs, options: FlipOptions) -> None:
        self._runs = runs
        self.length, self._costs_of = flip_costs(runs, options)
        self._bits = itertools.cycle(range(self.length))
        self._strings = runs.random.uniform(1, self.length) < 0.5
        self.costs = self._costs_of(self._strings)[:, 0]

    def try_flip(self, allowed_rise: Floats | float) -> None:
        """Flip the next bit, and keep the result, as repaired, unless its cost rises by more than this."""
        trials, bit = self._strings.copy(), next(self._bits)
        trials[:, 0, bit] ^= True
        costs = self._costs_of(trials)[:, 0]
        kept = costs <= self.costs + allowed_rise
        self._strings[kept] = trials[kept]
        self.costs = np.where(kept, costs, self.costs)
        self._runs.end_generation()


def annealing(runs: Runs, options: AnnealingOptions) -> None:
    """Keep a flip that raises the cost by Δ with probability exp(−Δ / temperature)."""
    walker = _Walker(runs, options)
    runs.watch()
    walk = 0
    if options.start_temperature is None or options.end_temperature is None:
        walk = min(max(walker.length, _SHORTEST_WALK), runs.budget // 10)
    start, end = _temperatures(walker, walk, runs.ceiling, options)
    runs.note("start_temperature", start)
    runs.note("end_temperature", end)
    last_flip = max(runs.budget - walk - 2, 1)
    fall = np.log(np.where(start > 0, end / start, 1))[:, None]
    for first in itertools.count(0, _DRAWS):
        temperatures = start[:, None] * np.exp(fall * (np.arange(first, first + _DRAWS) / last_flip))
        for allowed_rise in (-temperatures * np.log1p(-runs.random.uniform(_DRAWS))).T:
            walker.try_flip(allowed_rise)


def _temperatures(
    walker: _Walker, walk: int, ceiling: float, options: AnnealingOptions
) -> tuple[Floats, Floats]:
    """At the start the largest change is kept half the time, and at the end the smallest once in 100 sweeps.

    A run whose walk meets no change has nothing to scale by. It gets the temperature 0, and only descends.
    Costs above the ceiling are those of infeasible points, and would set a scale that ignores the objective.
    """
    costs = [walker.costs]
    for _ in range(walk):
        walker.try_flip(np.inf)
        costs.append(walker.costs)
    changes = np.abs(np.diff(np.where(np.less(costs, ceiling), costs, np.inf), axis=0))
    # Changes at the level of rounding would put most of the schedule far below any real one.
    is_real = np.isfinite(changes) & (changes > 1e-12 * np.abs(costs[1:]).reshape(changes.shape))
    start = options.heat * changes.max(0, where=is_real, initial=0) / math.log(2)
    end = changes.min(0, where=is_real, initial=np.inf) / math.log(100 * walker.length)
    if options.start_temperature is not None:
        start[:] = options.start_temperature
    if options.end_temperature is not None:
        end[:] = options.end_temperature
        start = np.maximum(start, end)
    return start, np.minimum(start, end)


ALGORITHMS = {
    "annealing": string_algorithm(
        title="Annealing",
        summary="Simulated annealing by single flips, each of which costs an evaluation",
        search=annealing,
        options=AnnealingOptions,
        generation_size=lambda options, dimension: 1,
        start_size=lambda options, dimension: 1,
        notes={
            "start_temperature": "the temperature after the measuring walk",
            "end_temperature": "the temperature at the end of the budget",
        },
    )
}
