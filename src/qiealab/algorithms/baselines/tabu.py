"""One-flip tabu search, after Glover, Lü and Hao (2010; model-recalled). The tenure's constants are ours.

A move tries all n flips, at an evaluation each, and takes the best that is allowed even if it is worse. A
repair may change more bits than the flipped one, or undo the flip. So the bars apply to the repaired string:
without that, a run would sit at a local optimum and keep choosing flips that the repair undoes.
"""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from qiealab.algorithms.shared.on_strings import string_algorithm
from qiealab.algorithms.shared.single_flips import FlipOptions, flip_costs
from qiealab.arrays import Array
from qiealab.engine.runs import Runs
from qiealab.options import Option
from qiealab.problems.problem import Problem

_BATCH_BITS = 2**16  # of one run's neighbours at a time; all of them together would take n² bytes
# The classes of neighbours, from the most to the least wanted.
_ALLOWED, _BARRED, _UNCHANGED, _NONE_YET = range(4)


@dataclass(frozen=True)
class TabuOptions(FlipOptions):
    tenure: Annotated[
        float,
        Option("moves for which a changed bit is barred, as a share of the bits", at_least=0, at_most=1),
    ] = 0.05
    extra_tenure: Annotated[
        int, Option("it is barred for 1 to this many moves more, at random", at_least=1, at_most=10**6)
    ] = 10


def tabu(runs: Runs, options: TabuOptions) -> None:
    """A barred bit may change only to beat the best so far, or if no other move is left."""
    length, costs_of = flip_costs(runs, options)
    current = runs.random.uniform(1, length) < 0.5
    costs_of(current)
    runs.watch()
    barred_until = np.zeros(current.shape, np.int64)
    tenure = int(options.tenure * length + 1e-9)  # 0.29 · 100 falls just short of 29
    each_run = np.arange(runs.count)
    for move in itertools.count(1):
        is_barred, record = barred_until >= move, runs.best_cost[:, None].copy()
        lots = runs.random.uniform(length)  # the lowest wins a tie
        chosen, chosen_keys = current, np.full((3, runs.count, 1), float(_NONE_YET))
        for bits in _batches(length, runs.dimension):
            neighbours = current.repeat(len(bits), axis=1)
            neighbours[:, np.arange(len(bits)), bits] ^= True
            costs = costs_of(neighbours)
            changed = neighbours ^ current
            classes = np.where((changed & is_barred).any(-1) & (costs >= record), _BARRED, _ALLOWED)
            classes[~changed.any(-1)] = _UNCHANGED
            # The choice from earlier batches stands last among the candidates.
            keys = np.concatenate([[lots[:, bits], costs, classes], chosen_keys], axis=-1)
            winners = np.lexsort(keys)[:, 0]
            chosen = np.concatenate([neighbours, chosen], axis=1)[each_run, winners, None]
            chosen_keys = keys[:, each_run, winners, None]
            if (bits[-1] + 1) % runs.dimension == 0:
                runs.end_generation()
        last_barred = move + tenure + 1 + runs.random.integers(options.extra_tenure, 1, 1)
        barred_until = np.where(chosen ^ current, last_barred, barred_until)
        current = chosen


def _batches(length: int, dimension: int) -> Iterator[Array]:
    """The bits in turn. No batch spans two generations, each of which is `dimension` flips."""
    size = _batch_size(length, dimension)
    for generation in range(0, length, dimension):
        for first in range(0, dimension, size):
            yield generation + np.arange(first, min(first + size, dimension))


def _batch_size(length: int, dimension: int) -> int:
    return min(max(_BATCH_BITS // length, 1), dimension)


def _footprint(options: TabuOptions, problem: Problem) -> int:
    length = problem.dimension * (1 if problem.binary else options.bits)
    return length * max(_batch_size(length, problem.dimension), 8)


ALGORITHMS = {
    "tabu": string_algorithm(
        title="Tabu search",
        summary="The best allowed of all single flips, each of which costs an evaluation",
        search=tabu,
        options=TabuOptions,
        generation_size=lambda options, dimension: dimension,
        start_size=lambda options, dimension: 1,
        footprint=_footprint,
    )
}
