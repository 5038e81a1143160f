"""The genetic algorithm that Zhang, Wang and Zhang (2014, Table 5) compare FCQIEA with.

The paper calls it standard and gives its population of 50. Everything else is a conventional choice, not
tuned: parents by binary tournament, arithmetic crossover with a fresh weight for each coordinate, uniform
mutation, and one elite.

The literal loop is in tests/algorithms/baselines/test_breeding.py.
"""

from dataclasses import dataclass
from typing import Annotated

from qiealab.algorithms.baselines.breeding import couples, evolve, redraw_genes, tournament_winners
from qiealab.algorithms.shared.population import members
from qiealab.arrays import Floats
from qiealab.engine.algorithm import Algorithm, one_population
from qiealab.engine.runs import Runs
from qiealab.engine.streams import Streams
from qiealab.options import Option, Population


@dataclass(frozen=True)
class GaOptions:
    population: Population = 50
    crossover: Annotated[float, Option("probability that a couple crosses", at_least=0, at_most=1)] = 0.8
    mutation: Annotated[float, Option("probability that a gene is redrawn", at_least=0, at_most=1)] = 0.01


def ga(runs: Runs, options: GaOptions) -> None:
    def breed(parents: Floats, costs: Floats) -> Floats:
        children = members(parents, tournament_winners(runs.random, costs))
        blend(runs.random, children, options.crossover)
        redraw_genes(runs, children, options.mutation)
        return children

    evolve(runs, options.population, breed)


def blend(random: Streams, population: Floats, probability: float) -> None:
    """Turn a couple p, q into (1 - r) p + r q and r p + (1 - r) q, in place."""
    first, second = couples(population)
    shift = random.uniform(*first.shape[1:])
    shift[random.uniform(first.shape[1]) >= probability] = 0
    shift *= second - first
    first += shift
    second -= shift


ALGORITHMS = {
    "ga": Algorithm(
        title="GA",
        summary="Real-coded genetic algorithm with tournaments, arithmetic crossover and an elite",
        search=ga,
        options=GaOptions,
        generation_size=one_population,
        start_size=one_population,
    )
}
