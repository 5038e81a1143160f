"""Classical and fast evolutionary programming (CEP, FEP).

Yao, Liu and Lin, "Evolutionary Programming Made Faster", IEEE Trans. Evol. Comput. 3(2), 82-102, 1999.

An individual is a point x with a step η for each variable, and has one child per generation:

    x'_i = x_i + η_i·Z_i                            Z_i normal for CEP, Cauchy for FEP
    η'_i = η_i·exp(N/√(2D) + N_i/√(2√D))            N and N_i normal, N shared by the variables

Parents and children each meet 10 random opponents and win against those that are no better. The half with the
most wins survives. That x moves by the parent's η, and that N is shared, are recalled from the paper.

The floor of 1e-3 under η is a reading chosen by fit: without a floor the steps collapse and FEP stalls far
above its published result on the Sphere. `step_floor: 0` removes it. Further choices: children are clipped to
the box, opponents are drawn with replacement, and cost decides between equal numbers of wins.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Annotated

import numpy as np

from qiealab.arrays import Array, Floats
from qiealab.engine.algorithm import Algorithm, one_population
from qiealab.engine.runs import Runs
from qiealab.engine.streams import Streams
from qiealab.options import Option, Population


@dataclass(frozen=True)
class ProgrammingOptions:
    population: Population = 100
    opponents: Annotated[int, Option("met by each individual in selection", at_least=1, at_most=1000)] = 10
    first_step: Annotated[float, Option("η at the start, in the problem's own units", above=0)] = 3.0
    step_floor: Annotated[float, Option("the least η of a child, in the same units", at_least=0)] = 1e-3


def search(runs: Runs, options: ProgrammingOptions, jumps: Callable[[Streams, int, int], Floats]) -> None:
    """CEP or FEP, as `jumps` draws normal or Cauchy deviates."""
    size, dimension = options.population, runs.dimension
    shared_rate, own_rate = 1 / math.sqrt(2 * dimension), 1 / math.sqrt(2 * math.sqrt(dimension))
    lower, upper = np.tile(runs.lower, (size, 1)), np.tile(runs.upper, (size, 1))  # long rows clip faster
    each_run = np.arange(runs.count)[:, None]
    points = runs.uniform_points(size)
    steps = np.full(points.shape, options.first_step)
    costs = runs.evaluate(points)
    runs.watch()
    while True:
        children = jumps(runs.random, size, dimension)
        children *= steps
        children += points
        np.minimum(np.maximum(children, lower, out=children), upper, out=children)

        child_steps = runs.random.normal(size, dimension)
        child_steps *= own_rate
        child_steps += shared_rate * runs.random.normal(size, 1)
        np.exp(child_steps, out=child_steps)
        child_steps *= steps
        np.maximum(child_steps, options.step_floor, out=child_steps)

        costs = np.concatenate([costs, runs.evaluate(children)], axis=1)
        survivors = each_run, _tournament_order(runs.random, costs, options.opponents)[:, :size]
        points = np.concatenate([points, children], axis=1)[survivors]
        steps = np.concatenate([steps, child_steps], axis=1)[survivors]
        costs = costs[survivors]
        runs.end_generation()


def _tournament_order(random: Streams, costs: Floats, opponents: int) -> Array:
    count, entrants = costs.shape
    met = random.integers(entrants, opponents, entrants) + entrants * np.arange(count)[:, None, None]
    losses = (costs.take(met) < costs[:, None]).sum(1, dtype=np.int16)
    return np.lexsort((costs, losses))


ALGORITHMS = {
    name: Algorithm(
        title=name.upper(),
        summary=summary,
        search=partial(search, jumps=jumps),
        options=ProgrammingOptions,
        generation_size=one_population,
        start_size=one_population,
        is_fitted=lambda options: options.step_floor == ProgrammingOptions.step_floor,
    )
    for name, summary, jumps in [
        ("cep", "Classical evolutionary programming: self-adapting Gaussian steps", Streams.normal),
        ("fep", "Fast evolutionary programming: self-adapting Cauchy steps", Streams.cauchy),
    ]
}
