"""CRGA, the conventional real-coded genetic algorithm of Zhang and Rong (2007, section 3).

The paper names elitism, uniform crossover at 0.8, uniform mutation at 0.1 and a population of 20. Two gaps
are filled by fit to its Table 2, where this reading matches the sphere, Griewank and step functions:

- No parent selection is named, and by default there is none: couples form at random, and only the elite
  exerts pressure. `selection: tournament` is a much stronger, and so a fairer, baseline.
- The mutation probability applies to each gene. `mutation_per: individual` redraws one gene of an individual
  with that probability, and does far better than the published values.

That reading is far stronger than the published CRGA on the other functions, by seven orders of magnitude on
Schwefel 2.22. `reading: fitted` was **chosen by its fit** to the whole column, and is no baseline to compare
with: its roulette wheel favours worse parents, as one written for maximising would, and a couple is blended.

The literal loops are in tests/algorithms/baselines/test_breeding.py.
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
from qiealab.arrays import Array, Floats
from qiealab.engine.algorithm import Algorithm, one_population
from qiealab.engine.runs import Runs
from qiealab.engine.streams import Streams
from qiealab.options import Option, Population, fill_by_reading


@dataclass(frozen=True)
class CrgaOptions:
    population: Population = 20
    crossover: Annotated[float, Option("probability that a couple crosses", at_least=0, at_most=1)] = 0.8
    mutation: Annotated[float, Option("probability of a uniform mutation", at_least=0, at_most=1)] = 0.1
    mutation_per: Annotated[
        Literal["gene", "individual"],
        Option("what that probability applies to; an individual changes one gene"),
    ] = "gene"
    reading: Annotated[
        Literal["literal", "fitted"],
        Option("the operators that the paper names, or those that fit its table", before="literal"),
    ] = "literal"
    selection: Annotated[
        Literal["none", "tournament", "worse_wheel"] | None,
        Option(
            "everyone breeds once (literal), tournaments' winners do, or worse parents more often (fitted)",
            by_reading={"literal": "none", "fitted": "worse_wheel"},
        ),
    ] = None
    crossing: Annotated[
        Literal["uniform", "blend"] | None,
        Option(
            "a couple exchanges genes (literal), or moves along the line between them (fitted)",
            before="uniform",
            by_reading={"literal": "uniform", "fitted": "blend"},
        ),
    ] = None

    def __post_init__(self) -> None:
        fill_by_reading(self)


def crga(runs: Runs, options: CrgaOptions) -> None:
    """Select, cross and mutate, each in the way that the options name."""

    def breed(parents: Floats, costs: Floats) -> Floats:
        if options.selection == "tournament":
            chosen = tournament_winners(runs.random, costs)
        elif options.selection == "worse_wheel":
            chosen = drawn_by_cost(runs.random, costs)
        else:
            chosen = runs.random.uniform(options.population).argsort(1)
        children = members(parents, chosen)
        cross = blend if options.crossing == "blend" else exchange_genes
        cross(runs.random, children, options.crossover)
        mutate = redraw_genes if options.mutation_per == "gene" else redraw_one_gene
        mutate(runs, children, options.mutation)
        return children

    evolve(runs, options.population, breed)


def drawn_by_cost(random: Streams, costs: Floats) -> Array:
    """Chances are proportional to the cost less the lowest. Failed evaluations get none; equals are alike."""
    excess = np.nan_to_num(costs - costs.min(1, keepdims=True), nan=0, posinf=0)
    edges = np.where(excess.any(1, keepdims=True), excess, 1).cumsum(1)
    spins = random.uniform(costs.shape[1]) * edges[:, -1:]
    return np.array(
        [wheel.searchsorted(spin, "right") for wheel, spin in zip(edges[:, :-1], spins, strict=True)]
    )


def blend(random: Streams, population: Floats, probability: float) -> None:
    """In place: a couple x, y that crosses becomes x + λ(y − x) and y − λ(y − x), for one uniform λ."""
    first, second = couples(population)
    share, spin = random.uniform(2, first.shape[1], 1).swapaxes(0, 1)
    move = share * (spin < probability) * (second - first)
    first += move
    second -= move


def exchange_genes(random: Streams, population: Floats, probability: float) -> None:
    """Uniform crossover, in place: a couple that crosses exchanges each gene with probability 1/2."""
    first, second = couples(population)
    exchanged = coin_flips(random, *first.shape[1:]) & (random.uniform(first.shape[1], 1) < probability)
    first[:], second[:] = np.where(exchanged, second, first), np.where(exchanged, first, second)


def redraw_one_gene(runs: Runs, population: Floats, probability: float) -> None:
    """With this probability, an individual gets a uniform value for one random gene, in place."""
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
        is_fitted=lambda options: options.selection != "tournament",
    )
}
