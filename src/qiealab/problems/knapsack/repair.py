"""The random repair of Han and Kim (2002, p. 584), for many strings at once.

Drop: while the load exceeds the capacity, remove a random packed item. Add: pack random items, and stop at
the first that does not fit. Both walk through items in random order and seldom get far, so only the first few
places of that order are drawn, and nothing is sorted.
"""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from qiealab.arrays import Array, Bools
from qiealab.problems.knapsack.sums import Amounts

# Items drawn per string in the first round of a walk. Changing it changes the random streams.
_FIRST_DRAWS = 8


class RandomRepair:
    def __init__(self, weights: Amounts, capacity: int, add_after_drop: bool) -> None:
        self._weights = weights
        self._capacity = capacity
        self._add_after_drop = add_after_drop
        self._lightest = weights.ticks.min()

    def __call__(self, strings: Bools, generators: Sequence[Generator]) -> None:
        """Repair strings shaped (runs, points, items) in place."""
        packed = strings.reshape(-1, strings.shape[-1])
        run_of = np.arange(len(packed)) // strings.shape[1]
        room = self._capacity - self._weights.total(packed)
        overfull = room < 0

        rows = overfull.nonzero()[0]
        packed[rows], room[rows] = self._drop(packed[rows], -room[rows], run_of[rows], generators)

        rows = ((room >= self._lightest) & (self._add_after_drop | ~overfull)).nonzero()[0]
        unpacked = ~packed[rows]
        self._walk(unpacked, room[rows], np.zeros(len(rows), bool), run_of[rows], generators)
        packed[rows] = ~unpacked
        if not strings.flags.c_contiguous:  # then `packed` may be a copy
            strings[...] = packed.reshape(strings.shape)

    def _drop(
        self, packed: Bools, excess: Array, run_of: Array, generators: Sequence[Generator]
    ) -> tuple[Bools, Array]:
        """The strings after dropping, and the room left in them."""
        # Removing from one end of a random order leaves the longest stretch at the other end that fits.
        # So where most of the load has to go, it is quicker to walk through the items that stay.
        keeping = excess > self._capacity
        rest = packed.copy()
        allowance = np.where(keeping, self._capacity, excess - 1)
        taken = self._walk(rest, allowance, ~keeping, run_of, generators)
        rest[keeping] ^= packed[keeping]
        return rest, np.where(keeping, self._capacity - taken, taken - excess)

    def _walk(
        self, pools: Bools, allowance: Array, overshoot: Bools, run_of: Array, generators: Sequence[Generator]
    ) -> Array:
        """Take items out of each row of `pools` in random order, while their weight is within its allowance.

        A row with `overshoot` also takes the first item beyond that. Returns the weight taken from each row.
        """
        items = pools.shape[1]
        taken = np.zeros(len(pools), np.int64)
        rows, draws = np.arange(len(pools)), _FIRST_DRAWS
        while len(rows):
            members = pools[rows].ravel().nonzero()[0]
            starts = members.searchsorted(items * np.arange(len(rows) + 1))
            sizes = np.diff(starts)
            if not sizes.all():
                rows = rows[sizes > 0]
                continue
            # Drawing with replacement and passing over repeats gives a uniformly random order.
            uniform = _uniform_rows(generators, run_of[rows], draws)
            picks = starts[:-1, None] + (uniform * sizes[:, None]).astype(np.intp)
            fresh = _first_occurrences(picks, len(members))
            chosen = members.take(picks) - items * np.arange(len(rows))[:, None]
            weights = self._weights.ticks.take(chosen) * fresh
            running = weights.cumsum(1)
            left = (allowance - taken)[rows]
            accepted = fresh & (running - weights * overshoot[rows, None] <= left[:, None])
            pools.ravel()[(chosen + items * rows[:, None])[accepted]] = False
            taken[rows] += (weights * accepted).sum(1)
            rows, draws = rows[running[:, -1] <= left], 3 * draws
        return taken


def _uniform_rows(generators: Sequence[Generator], run_of: Array, width: int) -> Array:
    counts = np.bincount(run_of, minlength=len(generators)).tolist()
    parts = [each.random(count * width) for each, count in zip(generators, counts, strict=True) if count]
    return np.concatenate(parts).reshape(-1, width)


def _first_occurrences(picks: Array, limit: int) -> Bools:
    places = np.arange(picks.size, dtype=np.int32)
    first = np.full(limit, picks.size, np.int32)
    np.minimum.at(first, picks.ravel(), places)
    return first.take(picks) == places.reshape(picks.shape)
