"""The steps that the two real-coded genetic algorithms have in common.

Populations are shaped (runs, individuals, D) and their costs (runs, individuals).
"""

from collections.abc import Callable

import numpy as np

from qiealab.algorithms.shared.box_frame import BoxFrame
from qiealab.algorithms.shared.sparse_draws import chosen_sites
from qiealab.arrays import Array, Floats
from qiealab.engine.runs import Runs
from qiealab.engine.streams import Streams


def evolve(runs: Runs, size: int, breed: Callable[[Array, Floats], Array]) -> None:
    """Replace the parents by `breed(parents, costs)` in every generation, without losing the best one."""
    inside = (lambda strings: strings) if runs.binary else BoxFrame(runs, size).clip
    parents = runs.uniform_points(size) >= 0.5 if runs.binary else inside(runs.uniform_points(size))
    costs = runs.evaluate(parents)
    runs.watch()
    while True:
        children = inside(breed(parents, costs))
        child_costs = runs.evaluate(children)
        keep_elite(parents, costs, children, child_costs)
        parents, costs = children, child_costs
        runs.end_generation()


def keep_elite(parents: Array, costs: Floats, children: Array, child_costs: Floats) -> None:
    """The best parent takes the place of the worst child, unless some child is as good."""
    lost = (costs.min(1) < child_costs.min(1)).nonzero()[0]
    best, worst = costs.argmin(1)[lost], child_costs.argmax(1)[lost]
    children[lost, worst] = parents[lost, best]
    child_costs[lost, worst] = costs[lost, best]


def tournament_winners(random: Streams, costs: Floats) -> Array:
    """For each place in the population, the better of two individuals drawn with replacement."""
    count, size = costs.shape
    rivals = random.integers(size, 2, size)
    rival_costs = costs.take(rivals + size * np.arange(count)[:, None, None])
    return np.where(rival_costs[:, 0] <= rival_costs[:, 1], rivals[:, 0], rivals[:, 1])


def couples(population: Array) -> tuple[Array, Array]:
    """Views of the two partners of each couple. An odd individual stays single."""
    half = population.shape[1] // 2
    return population[:, :half], population[:, half : 2 * half]


def redraw_genes(runs: Runs, population: Floats, probability: float) -> None:
    """Uniform mutation, in place: each gene is drawn anew over its range with this probability."""
    sites, fractions = chosen_sites(runs.random, population[0].size, probability)
    redraw_at(runs, population, sites, fractions)


def redraw_at(runs: Runs, population: Floats, sites: Array, fractions: Floats) -> None:
    """Put the genes at these flat `sites` at these `fractions` of their ranges, in place."""
    coordinates = sites % runs.dimension
    population.put(sites, runs.lower[coordinates] + fractions * (runs.upper - runs.lower)[coordinates])
