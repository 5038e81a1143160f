"""The best profit of a knapsack instance where that is quick to find, and a tight upper bound elsewhere."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from qiealab.arrays import Array

# Limits on the exact search, which keep it to a fraction of a second.
_MAX_PACKINGS = 50_000
_MAX_WORK = 3_000_000
_MAX_CORE_WORK = 100_000_000  # a few seconds


def highest_profit(weights: Array, profits: Array, capacity: int) -> int:
    """No packing beats this. All amounts are whole numbers."""
    exact = proven_optimum(weights, profits, capacity, try_core=False)
    return _solved(upper_bound, *_fitting(weights, profits, capacity), capacity) if exact is None else exact


def proven_optimum(weights: Array, profits: Array, capacity: int, try_core: bool) -> int | None:
    """The best profit, or None if it would take too long to find."""
    items = _fitting(weights, profits, capacity)
    exact = _solved(exact_optimum, *items, capacity)
    return _solved(core_optimum, *items, capacity) if exact is None and try_core else exact


def _fitting(weights: Array, profits: Array, capacity: int) -> tuple[bytes, bytes]:
    fits = weights <= capacity
    return weights[fits].astype(np.int64).tobytes(), profits[fits].astype(np.int64).tobytes()


@lru_cache(maxsize=64)  # a study builds the same instance many times
def _solved(method: Callable[[Array, Array, int], Any], weights: bytes, profits: bytes, capacity: int) -> Any:
    return method(np.frombuffer(weights, np.int64), np.frombuffer(profits, np.int64), capacity)


def core_optimum(weights: Array, profits: Array, capacity: int) -> int | None:
    """Pisinger's (1997) expanding core; None if it takes too long.

    From the greedy packing, items on either side of its edge are added or removed in turn. A packing is
    dropped once it is dominated, or could not beat the best even at the next item's profit per weight.
    """
    unit, step = int(np.gcd.reduce(profits)) or 1, int(np.gcd.reduce(weights)) or 1
    weights, profits, capacity = weights // step, profits // unit, capacity // step
    ceiling = _split_optimum(weights, profits, capacity)
    rates = profits / np.maximum(weights, 1e-9)
    order = np.argsort(-rates, kind="stable")
    weights, profits, rates = weights[order], profits[order], np.append(rates[order], 0)
    first_out = last_in = int(weights.cumsum().searchsorted(capacity, side="right"))
    loads, gains = np.array([weights[:first_out].sum()]), np.array([profits[:first_out].sum()])
    best, work = int(gains[0]), 0
    while len(loads) and best + 1 <= ceiling * (1 + 1e-12) and (last_in or first_out < len(weights)):
        adds = first_out < len(weights) and (not last_in or (first_out - last_in) % 2 == 0)
        item, sign = (first_out, 1) if adds else (last_in - 1, -1)
        first_out, last_in = first_out + adds, last_in - (not adds)
        loads, gains = _undominated(loads, gains, loads + sign * weights[item], gains + sign * profits[item])
        best = max(best, int(gains[loads <= capacity].max(initial=0)))
        rate = np.where(loads <= capacity, rates[first_out], rates[last_in - 1] if last_in else 1e30)
        hopeful = (gains + (capacity - loads) * rate) * (1 + 1e-12) >= best + 1
        loads, gains = loads[hopeful], gains[hopeful]
        work += len(loads)
        if work > _MAX_CORE_WORK:
            return None
    return best * unit


def _undominated(loads: Array, gains: Array, more_loads: Array, more_gains: Array) -> tuple[Array, Array]:
    loads, gains = np.concatenate([loads, more_loads]), np.concatenate([gains, more_gains])
    order = loads.argsort(kind="stable")
    loads, gains = loads[order], gains[order]
    kept = np.concatenate([[True], gains[1:] > np.maximum.accumulate(gains)[:-1]])
    return loads[kept], gains[kept]


def exact_optimum(weights: Array, profits: Array, capacity: int) -> int | None:
    """Nemhauser and Ullmann's (1969) list of undominated packings; None if it grows too long."""
    loads, gains = np.zeros((2, 1), np.int64)
    work = 0
    for weight, profit in zip(weights, profits, strict=True):
        extended = loads.searchsorted(capacity - weight, side="right")
        loads, gains = _undominated(loads, gains, loads[:extended] + weight, gains[:extended] + profit)
        work += len(loads)
        if len(loads) > _MAX_PACKINGS or work > _MAX_WORK:
            return None
    return int(gains[-1])


def upper_bound(weights: Array, profits: Array, capacity: int) -> int:
    """A profit that no packing exceeds."""
    return round(_split_optimum(weights, profits, capacity))  # not down, in case the floats fell short


def _split_optimum(weights: Array, profits: Array, capacity: int) -> float:
    """The optimum if items could be split, but no more of them packed than can fit whole (Martello and Toth).

    Any toll per item gives a bound, and the bound is convex in the toll. Where every profit is the weight
    plus a constant, the best toll is that constant.
    """
    most_items = int(np.sort(weights).cumsum().searchsorted(capacity, side="right"))

    def bound(toll: float) -> float:
        gains = np.maximum(profits - toll, 0)
        order = np.argsort(-gains / np.maximum(weights, 1e-9))
        ordered = weights[order]
        shares = ((capacity - ordered.cumsum() + ordered) / np.maximum(ordered, 1e-9)).clip(0, 1)
        return toll * most_items + math.fsum(gains[order] * np.where(ordered > 0, shares, 1))

    low, high = 0.0, float(profits.max())
    for _ in range(80):
        left, right = low + 0.4 * (high - low), low + 0.6 * (high - low)
        low, high = (low, right) if bound(left) <= bound(right) else (left, high)
    return bound(low)
