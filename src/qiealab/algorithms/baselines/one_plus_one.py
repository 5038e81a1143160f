"""The (1+1) EA: flip each of n bits with probability 1/n, and keep the child unless it is worse."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from qiealab.algorithms.shared.on_strings import StringOptions, string_algorithm, string_costs
from qiealab.engine.runs import Runs
from qiealab.options import Option


@dataclass(frozen=True)
class OnePlusOneOptions(StringOptions):
    flips: Annotated[float, Option("bits flipped in a child, on average", above=0)] = 1.0


def one_plus_one(runs: Runs, options: OnePlusOneOptions) -> None:
    """Mutate one string, and keep the child unless it is worse."""
    length, costs_of = string_costs(runs, options)
    parent = runs.random.uniform(1, length) < 0.5
    parent_cost = costs_of(parent)
    runs.watch()
    while True:
        child = parent ^ (runs.random.uniform(1, length) < options.flips / length)
        cost = costs_of(child)
        parent, parent_cost = (
            np.where((cost <= parent_cost)[..., None], child, parent),
            np.minimum(cost, parent_cost),
        )
        runs.end_generation()


ALGORITHMS = {
    "one_plus_one": string_algorithm(
        title="(1+1) EA",
        summary="One parent, one child and bitwise mutation",
        search=one_plus_one,
        options=OnePlusOneOptions,
        generation_size=lambda options, dimension: 1,
        start_size=lambda options, dimension: 1,
    )
}
