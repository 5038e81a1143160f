"""CRGA, the conventional real-coded genetic algorithm of Zhang and Rong (2007, section 3).

The paper names elitism, uniform crossover at 0.8, uniform mutation at 0.1 and a population of 20. Two gaps
are filled by fit to its Table 2, where this reading matches the sphere, Griewank and step functions:

- No parent selection is named, and by default there is none: couples form at random, and only the elite
  exerts pressure. `selection: tournament` is a much stronger, and so a fairer, baseline.
- The mutation probability applies to each gene. `mutation_per: individual` redraws one gene of an individual
  with that probability, and does far better than the published values.

No reading that was tried gives the whole published column.
"""

from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np

from qiealab.algorithms.baselines.breeding import (
    couples,
    evolve,
    redraw_at,
    redraw_genes,
    tournament_winners,
)
from qiealab.algorithms.shared.population import members
from qiealab.algorithms.shared.sparse_draws import chosen_sites, coin_flips
from qiealab.arrays import Floats
from qiealab.engine.algorithm import Algorithm, one_population
from qiealab.engine.runs import Runs
from qiealab.engine.streams import Streams
from qiealab.options import Option, Population


@dataclass(frozen=True)
class CrgaOptions:
    population: Population = 20
    crossover: Annotated[float, Option("probability that a couple crosses", at_least=0, at_most=1)] = 0.8
    mutation: Annotated[float, Option("probability of a uniform mutation", at_least=0, at_most=1)] = 0.1
    mutation_per: Annotated[
        Literal["gene", "individual"],
        Option("what that probability applies to; an individual changes one gene"),
    ] = "gene"
    selection: Annotated[
        Literal["none", "tournament"], Option("everyone breeds once, or the winners of binary tournaments do")
    ] = "none"


def crga(runs: Runs, options: CrgaOptions) -> None:
    def breed(parents: Floats, costs: Floats) -> Floats:
        if options.selection == "tournament":
            chosen = tournament_winners(runs.random, costs)
        else:
            chosen = runs.random.uniform(options.population).argsort(1)
        children = members(parents, chosen)
        exchange_genes(runs.random, children, options.crossover)
        mutate = redraw_genes if options.mutation_per == "gene" else redraw_one_gene
        mutate(runs, children, options.mutation)
        return children

    evolve(runs, options.population, breed)


def exchange_genes(random: Streams, population: Floats, probability: float) -> None:
    """Uniform crossover, in place: a couple that crosses exchanges each gene with probability 1/2."""
    first, second = couples(population)
    exchanged = coin_flips(random, *first.shape[1:]) & (random.uniform(first.shape[1], 1) < probability)
    first[:], second[:] = np.where(exchanged, second, first), np.where(exchanged, first, second)


def redraw_one_gene(runs: Runs, population: Floats, probability: float) -> None:
    size = population.shape[1]
    mutants, fractions = chosen_sites(runs.random, size, probability)
    genes = runs.random.integers(runs.dimension, size).take(mutants)
    redraw_at(runs, population, mutants * runs.dimension + genes, fractions)


ALGORITHMS = {
    "crga": Algorithm(
        title="CRGA",
        summary="Zhang and Rong's baseline: uniform crossover, uniform mutation and an elite",
        search=crga,
        options=CrgaOptions,
        generation_size=one_population,
        start_size=one_population,
    )
}
