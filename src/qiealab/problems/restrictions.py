"""Fixed and whole-numbered variables. Algorithms search a plain box, whose points snap to allowed values."""

from collections.abc import Callable
from typing import Any

import numpy as np

from qiealab.arrays import Floats
from qiealab.errors import InputError
from qiealab.problems.problem import checked_box


def restricted_box(
    bounds: Any, dimension: int, integrality: Any = None
) -> tuple[Floats, Floats, Callable[[Floats], Floats] | None]:
    """The box to search, and the map from its points to the user's; None if they are the same."""
    lower, upper = checked_box(bounds, dimension, may_be_equal=True)
    try:
        whole = np.broadcast_to(np.asarray(0 if integrality is None else integrality, float), dimension) != 0
    except (TypeError, ValueError):
        raise InputError(f"integrality must be one True or False, or {dimension} of them") from None
    low, high = np.where(whole, np.ceil(lower), lower), np.where(whole, np.floor(upper), upper)
    empty = np.flatnonzero(low > high)
    if empty.size:
        raise InputError(f"no whole number lies within the bounds [{lower[empty[0]]:g}, {upper[empty[0]]:g}]")
    if not whole.any() and (low < high).all():
        return lower, upper, None
    # Each whole number gets an equal share of the box, and no side of the box is of zero length.
    margin = np.where(low == high, np.maximum(0.5, 1e-6 * np.abs(low)), 0.5 * whole)
    return low - margin, high + margin, lambda x: np.where(whole, np.rint(x), x).clip(low, high) + 0.0
