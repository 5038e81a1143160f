"""The repair of Chu and Beasley (1998, model-recalled), for many strings at once.

Given an order of the items, drop packed ones from the last until every capacity holds. Then, from the first,
add each that fits. Both steps take whole stretches of that order at a time, so they need few rounds.
"""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from qiealab.arrays import Array, Bools, Floats
from qiealab.problems.combinatorial.exact import float_for, in_ticks, integer_for

_CHUNK_WEIGHTS = 2**19  # strings times items times constraints at a time, which bounds the temporaries


class Repair:
    """Follows one `order` of the items or, without it, a new random order for each string."""

    def __init__(self, weights: Floats, capacities: Floats, order: Array | None) -> None:
        # A capacity far beyond all the weights would leave them too few digits.
        table = np.column_stack([weights, np.minimum(capacities, 2 * weights.sum(1))])
        ticks = np.array([in_ticks(row)[0] for row in table])
        largest = ticks.sum(1).max()
        ticks = ticks.astype(integer_for(largest))
        self._weights, self._capacities = ticks[:, :-1].copy(), ticks[:, -1:].copy()
        self._as_floats: Array = self._weights.astype(float_for(largest))
        # Comparing every item with every string's room is quickest in the narrowest type.
        self._heaviest = self._weights.max()
        self._narrow_weights: Array = self._weights.astype(integer_for(self._heaviest))
        self._order = order

    def __call__(self, strings: Bools, generators: Sequence[Generator]) -> None:
        """Repair strings shaped (runs, points, items) in place."""
        packed = np.ascontiguousarray(strings).reshape(-1, strings.shape[-1])
        orders = self._order
        if orders is None:
            keys = np.concatenate([generator.random(strings.shape[1:]) for generator in generators])
            orders = keys.argsort(1)
        step = max(_CHUNK_WEIGHTS // self._weights.size, 1)
        for start in range(0, len(packed), step):
            part = slice(start, start + step)
            order = orders if orders.ndim == 1 else orders[part]
            room = self._room(packed[part])
            is_overfull = room.min(0) < 0
            if is_overfull.any():
                self._drop(packed[part], order, is_overfull)
                room = self._room(packed[part])
            self._add(packed[part], order, room)
        if not strings.flags.c_contiguous:
            strings[...] = packed.reshape(strings.shape)

    def _room(self, packed: Bools) -> Array:
        """Shaped (constraints, strings)."""
        loads = self._as_floats @ packed.astype(self._as_floats.dtype).T
        return self._capacities - loads.astype(self._capacities.dtype)

    def _drop(self, packed: Bools, order: Array, is_overfull: Bools) -> None:
        """Dropping from the last item leaves the longest stretch from the first that fits."""
        rows, items = _listed(packed & is_overfull[:, None], order)
        capacities = self._capacities.repeat(len(packed), axis=1)
        dropped = ~_fit_in_turn(self._weights.take(items, axis=1), rows, capacities)
        packed[rows[dropped], items[dropped]] = False

    def _add(self, packed: Bools, order: Array, room: Array) -> None:
        narrow_room = np.minimum(room, self._heaviest).astype(self._narrow_weights.dtype)
        fits = (self._narrow_weights[:, None] <= narrow_room[..., None]).all(0)
        rows, items = _listed(fits & ~packed, order)
        while len(rows):
            weights = self._weights.take(items, axis=1)
            added = _fit_in_turn(weights, rows, room)
            packed[rows[added], items[added]] = True
            room = self._room(packed)
            waiting = ~added & (weights <= room.take(rows, axis=1)).all(0)
            rows, items = rows[waiting], items[waiting]


def _listed(chosen: Bools, order: Array) -> tuple[Array, Array]:
    """The string and the item of each chosen bit, string by string and in that string's order."""
    count, size = chosen.shape
    if order.ndim == 1:
        places = chosen.take(order, axis=1).ravel().nonzero()[0]
        rows = places // size
        return rows, order.take(places - rows * size)
    places = chosen.take(order + size * np.arange(count)[:, None]).ravel().nonzero()[0]
    return places // size, order.take(places)


def _fit_in_turn(weights: Array, rows: Array, room: Array) -> Bools:
    """Whether each listed item fits into its string's room together with those listed before it."""
    # One running sum serves all strings. It may wrap round, which leaves its differences right.
    running = np.zeros((len(weights), len(rows) + 1), weights.dtype)
    weights.cumsum(1, dtype=weights.dtype, out=running[:, 1:])
    starts = rows.searchsorted(np.arange(room.shape[1] + 1))
    limits = running.take(starts[:-1], axis=1) + room
    return (limits.repeat(starts[1:] - starts[:-1], axis=1) - running[:, 1:]).min(0) >= 0
