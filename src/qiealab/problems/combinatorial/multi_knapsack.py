"""The multidimensional knapsack: the most profit whose weights stay within several capacities at once.

Generated instances follow the recipe of Chu and Beasley (1998, model-recalled). The engine repairs every
string before it is scored; calling the problem directly gives the profit of the string as it stands.
"""

import math
from typing import Annotated, Literal

import numpy as np
from numpy.random import Generator

from qiealab.arrays import Array, Floats
from qiealab.errors import InputError
from qiealab.options import Option
from qiealab.problems.combinatorial import instances
from qiealab.problems.combinatorial.exact import fingerprint_of
from qiealab.problems.combinatorial.files.knapsacks import Format, read_knapsack
from qiealab.problems.combinatorial.limits import MAX_CONSTRAINTS
from qiealab.problems.combinatorial.repair import Repair
from qiealab.problems.knapsack.sums import Amounts
from qiealab.problems.problem import Problem, box


def multi_knapsack(
    dimension: int,
    *,
    repair: Annotated[
        Literal["chu_beasley", "random"],
        Option("the order in which items are dropped and added: by profit per priced weight, or at random"),
    ] = "chu_beasley",
    instance: instances.InstanceFile = None,
    entry: instances.Entry = None,
    format: Annotated[
        Format, Option("of the instance file; auto asks where the file does not tell")
    ] = "auto",
    decimal: instances.Decimal = None,
    instance_seed: instances.InstanceSeed = 1,
    constraints: Annotated[int, Option("of a generated instance", at_least=1, at_most=MAX_CONSTRAINTS)] = 5,
    tightness: Annotated[
        float, Option("a generated capacity, as a share of its weights' total", above=0, below=1)
    ] = 0.25,
    optimum: instances.Optimum = None,
) -> Problem:
    """The problem. Its optimum is the stated one, or else the bound from the linear relaxation."""
    if instance is None:
        generator = instances.instance_generator("multi_knapsack", dimension, instance_seed)
        profits, weights, capacities = random_knapsack(generator, dimension, constraints, tightness)
    else:
        read = read_knapsack(instance, entry=entry, format=format, decimal=decimal)
        instances.check_size(instance, read.size, dimension)
        profits, weights, capacities = read.profits, read.weights, read.capacities
        optimum = read.optimum if optimum is None else optimum
    prices = shadow_prices(profits, weights, capacities)
    bound = relaxed_profit(profits, weights, capacities, prices)
    if optimum is None:
        optimum = bound
    elif not 0 <= optimum <= bound * (1 + 1e-6):
        source = f"{instance}: " if instance else ""
        raise InputError(
            f"{source}the stated optimum is {optimum:.10g}, but profits lie from 0 to at most {bound:.10g}; "
            "give the right one as 'optimum'"
        )
    order = by_utility(profits, weights, prices) if repair == "chu_beasley" else None
    amounts = Amounts(profits)
    return Problem(
        lambda strings: amounts.total(strings) / amounts.ticks_per_unit,
        *box(0, 1, dimension),
        optimum=optimum,
        maximize=True,
        binary=True,
        repair=Repair(weights, capacities, order),
        # Where several sets of prices are optimal, another release of SciPy may give another order.
        fingerprint=fingerprint_of(profits, weights, capacities, optimum, order),
    )


def random_knapsack(
    generator: Generator, items: int, constraints: int, tightness: float
) -> tuple[Floats, Floats, Floats]:
    """Whole profits, weights shaped (constraints, items), and capacities. Heavier items are worth more."""
    weights = generator.integers(1, 1001, (constraints, items)).astype(float)
    profits = np.rint(weights.mean(0) + 500 * generator.random(items))
    return profits, weights, np.rint(tightness * weights.sum(1))


def shadow_prices(profits: Floats, weights: Floats, capacities: Floats) -> Floats:
    """What a unit of each capacity is worth if items can be split: the duals of the linear relaxation."""
    from scipy.optimize import linprog  # slow to import, so only this problem's jobs do

    # The solver's tolerances are absolute, so it gets numbers near 1.
    profit_unit = profits.max() or 1.0
    units = np.where(weights.any(1), weights.max(1), 1.0)
    limits = np.minimum(capacities / units, len(profits) + 1)
    solution = linprog(-profits / profit_unit, weights / units[:, None], limits, bounds=(0, 1))
    if not solution.success:
        raise InputError(f"the linear relaxation cannot be solved: {solution.message}")
    return np.maximum(-solution.ineqlin.marginals, 0) * profit_unit / units


def relaxed_profit(profits: Floats, weights: Floats, capacities: Floats, prices: Floats) -> float:
    """No packing beats this, whatever the prices. It is cut to ten digits, on which machines agree."""
    surplus = np.maximum(profits - prices @ weights, 0)
    return float(f"{math.fsum([*(prices * capacities), *surplus]):.10g}")


def by_utility(profits: Floats, weights: Floats, prices: Floats) -> Array:
    """The items by falling profit per priced weight."""
    costs = prices @ weights
    utilities = np.divide(profits, costs, out=np.full(len(costs), np.inf), where=costs > 0)
    # Every item that the relaxation splits has the utility 1. Rounding lets the lower index go first.
    return np.argsort(-utilities.round(9), kind="stable")


PROBLEMS = {
    "multi_knapsack": instances.family_with_files(
        "Multidimensional knapsack",
        multi_knapsack,
        read_knapsack,
        for_files=("entry", "format", "decimal"),
        for_generated=("instance_seed", "constraints", "tightness"),
    )
}
