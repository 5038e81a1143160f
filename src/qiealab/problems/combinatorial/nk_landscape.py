"""Kauffman's NK landscapes (model-recalled): the mean of N random tables, each read by a bit and K others."""

from typing import Annotated, Literal

import numpy as np

from qiealab.arrays import Array, Bools, Floats
from qiealab.errors import InputError
from qiealab.options import Option
from qiealab.problems.combinatorial import instances
from qiealab.problems.combinatorial.exact import fingerprint_of
from qiealab.problems.combinatorial.limits import MAX_NK_ENTRIES
from qiealab.problems.problem import Family, Problem, box

TICKS = 2**30  # a table's entries are whole multiples of 1 / TICKS, so their sums are exact
_CHUNK_BITS = 2**15  # at a time, so that the temporaries stay in the cache


class Landscape:
    """Bit i adds tables[i, c], where the bits at links[i] spell c with the most significant first."""

    def __init__(self, links: Array, tables: Array) -> None:
        self.links, self.tables = links, tables
        self._code_type = np.min_scalar_type(tables.shape[1] - 1)
        self._starts = tables.shape[1] * np.arange(len(tables))[:, None]

    def __call__(self, strings: Bools) -> Floats:
        """The values of strings shaped (..., N)."""
        size = len(self.links)
        flat = strings.reshape(-1, size)
        ticks, step = np.empty(len(flat)), max(_CHUNK_BITS // size, 32)
        for start in range(0, len(flat), step):
            bits = flat[start : start + step].T.astype(self._code_type, order="C")
            codes, *others = bits.take(self.links.T, axis=0)
            for other in others:
                codes += codes
                codes += other
            ticks[start : start + step] = self.tables.take(codes + self._starts).sum(0, dtype=np.int64)
        return ticks.reshape(strings.shape[:-1]) / (TICKS * size)


def nk_landscape(
    dimension: int,
    *,
    k: Annotated[int, Option("other bits on which each bit's share depends", at_least=0, at_most=20)] = 4,
    neighbours: Annotated[
        Literal["random", "adjacent"], Option("those bits: drawn at random, or the next k on a ring")
    ] = "random",
    instance_seed: instances.InstanceSeed = 1,
    optimum: instances.Optimum = None,
) -> Problem:
    """A generated landscape. Its values lie from 0 to 1, and are maximised."""
    if k >= dimension:
        raise InputError(f"k must be below the dimension {dimension}, not {k}")
    entries = dimension * 2 ** (k + 1)
    if entries > MAX_NK_ENTRIES:
        raise InputError(
            f"the tables would have {entries:,} entries, and the limit is {MAX_NK_ENTRIES:,}; lower k"
        )
    generator = instances.instance_generator("nk_landscape", dimension, instance_seed)
    tables = generator.integers(TICKS, size=(dimension, 2 ** (k + 1)), dtype=np.int32)
    distances = np.tile(np.arange(k + 1), (dimension, 1))
    if neighbours == "random":
        for row in distances:
            row[1:] = 1 + generator.choice(dimension - 1, k, replace=False)
    links = (np.arange(dimension)[:, None] + distances) % dimension
    return Problem(
        Landscape(links, tables),
        *box(0, 1, dimension),
        optimum=optimum,
        maximize=True,
        binary=True,
        fingerprint=fingerprint_of(links, tables),
    )


PROBLEMS = {"nk_landscape": Family("NK landscape", nk_landscape)}
