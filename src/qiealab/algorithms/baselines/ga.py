"""The genetic algorithm that Zhang, Wang and Zhang (2014, Table 5) compare FCQIEA with.

The paper calls it standard and gives its population of 50. Everything else is a conventional choice, not
tuned: parents by binary tournament, arithmetic crossover with a fresh weight for each coordinate, uniform
mutation, and one elite. On bit strings the crossover is uniform, and a redrawn bit changes half the time.

The literal loop is in tests/algorithms/baselines/test_breeding.py.
"""

from dataclasses import dataclass
from typing import Annotated

from qiealab.algorithms.baselines.breeding import couples, evolve, redraw_genes, tournament_winners
from qiealab.algorithms.shared.population import members
from qiealab.algorithms.shared.sparse_draws import chosen_sites
from qiealab.arrays import Bools, Floats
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
    """Tournaments, crossover and mutation, on real vectors or on bit strings."""

    def breed(parents: Floats, costs: Floats) -> Floats:
        children = members(parents, tournament_winners(runs.random, costs))
        blend(runs.random, children, options.crossover)
        redraw_genes(runs, children, options.mutation)
        return children

    def breed_strings(parents: Bools, costs: Floats) -> Bools:
        children = members(parents, tournament_winners(runs.random, costs))
        first, second = couples(children)
        crossing = runs.random.uniform(first.shape[1], 1) < options.crossover
        swapped = (first ^ second) & (runs.random.uniform(*first.shape[1:]) < 0.5) & crossing
        first ^= swapped
        second ^= swapped
        sites, fractions = chosen_sites(runs.random, children[0].size, options.mutation)
        children.put(sites, fractions < 0.5)
        return children

    evolve(runs, options.population, breed_strings if runs.binary else breed)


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
        summary="Genetic algorithm with tournaments and an elite, on real vectors or bit strings",
        search=ga,
        options=GaOptions,
        generation_size=one_population,
        start_size=one_population,
        spaces=("real", "bits"),
    )
}
