"""Steps that all variants of differential evolution share. The first axis of every array is the run."""

from collections.abc import Sequence
from typing import Annotated, Literal

import numpy as np

from qiealab.arrays import Array, Bools, Floats
from qiealab.engine.runs import Runs
from qiealab.engine.streams import Streams
from qiealab.limits import MAX_POPULATION
from qiealab.options import Option

SMALLEST_POPULATION = 4  # a parent and three others
Population = Annotated[int, Option("individuals", at_least=SMALLEST_POPULATION, at_most=MAX_POPULATION)]

# Crossover draws have 15 bits, so that the threshold for a rate of exactly 1 still fits in 16.
_LEVELS = 2**15


def distinct_others(random: Streams, pool_sizes: Sequence[int | Array], *shape: int) -> list[Array]:
    """One index per pool for each individual, uniform but for differing from its own and from each other.

    Individuals lie along the last axis of `shape`. Pools must not shrink along the sequence; a size that
    varies by run must broadcast against (runs, *shape).
    """
    picks = []
    taken: list[Array] = [np.arange(shape[-1])]  # in rising order
    for pool_size in pool_sizes:
        # Counting past the taken indices needs no redraws, which would differ from run to run.
        pick = random.integers(pool_size - len(taken), *shape)
        for index in taken:
            pick += pick >= index
        picks.append(pick)
        if len(picks) == len(pool_sizes):
            break
        for position, index in enumerate(taken):
            taken[position], pick = np.minimum(index, pick), np.maximum(index, pick)
        taken.append(pick)
    return picks


def index_other_than(random: Streams, pool_size: int | Array, excluded: Array) -> Array:
    """A uniform index into the pool for each of `excluded`, which it avoids if that is in the pool."""
    pick = random.integers(pool_size - (excluded < pool_size), excluded.shape[1])
    return pick + (pick >= excluded)


def crossover_mask(random: Streams, size: int, dimension: int, rate: float | Floats) -> Bools:
    """Binomial crossover: a variable is the mutant's with probability `rate`, and a random one always is."""
    words = -(-size * dimension // 4)
    raw = np.array([generator.bit_generator.random_raw(words) for generator in random.generators])
    draws = (raw.view(np.uint16)[:, : size * dimension] >> 1).reshape(-1, size, dimension)
    mask = draws < np.rint(np.multiply(rate, _LEVELS)).astype(np.uint16)[..., None]
    forced = random.integers(dimension, size).ravel()
    mask.reshape(-1, dimension)[np.arange(len(forced)), forced] = True
    return mask


def cross(random: Streams, parents: Floats, mutants: Floats, rate: float | Floats) -> None:
    """Turn the mutants into trial points, in place."""
    _, size, dimension = parents.shape
    mix(parents, mutants, crossover_mask(random, size, dimension, rate))


def mix(parents: Floats, mutants: Floats, mask: Bools) -> None:
    """Give the mutants their parents' variables wherever the mask is false."""
    # A choice made on the bit patterns is exact, and has no unpredictable branch as np.where has.
    bits, parent_bits = mutants.view(np.int64), parents.view(np.int64)
    bits ^= parent_bits
    bits *= mask
    bits ^= parent_bits


def confine(runs: Runs, parents: Floats, trials: Floats, rule: Literal["redraw", "clip", "midpoint"]) -> None:
    """Bring stray variables back, in place: anywhere in the box, to the bound, or halfway to the parent."""
    # Comparing with two numbers is much faster than with two rows, and in a cube it is the whole test.
    suspects = np.flatnonzero((trials < runs.lower.max()) | (trials > runs.upper.min()))
    if not len(suspects):
        return
    variable = suspects % runs.dimension
    values, lower, upper = trials.take(suspects), runs.lower[variable], runs.upper[variable]
    outside = (values < lower) | (values > upper)
    stray, values, lower, upper = suspects[outside], values[outside], lower[outside], upper[outside]
    if rule == "redraw":
        counts = np.bincount(stray // trials[0].size, minlength=runs.count).tolist()
        draws = [each.random(count) for each, count in zip(runs.random.generators, counts, strict=True)]
        values = lower + (upper - lower) * np.concatenate(draws)
    else:
        values = np.clip(values, lower, upper)
        if rule == "midpoint":
            values = (values + parents.take(stray)) / 2
    trials.put(stray, values)
