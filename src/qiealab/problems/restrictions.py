"""Fixed, whole-numbered, stepped and log-scaled variables, as users declare them."""

from collections.abc import Callable
from typing import Any

import numpy as np

from qiealab.arrays import Bools, Floats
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


def with_grid(
    bounds: Any, dimension: int, integrality: Any, steps: Any, log_scale: Any
) -> tuple[Any, Floats | None, Bools | None]:
    """Bounds that start on the grid, and a problem's `steps` and `log_scale`. Whole numbers step by 1."""
    whole = _for_each(integrality, dimension, "integrality") != 0
    step, is_log = _for_each(steps, dimension, "steps"), _for_each(log_scale, dimension, "log_scale") != 0
    if not (whole.any() or step.any() or is_log.any()):
        return bounds, None, None
    if bounds is None:
        raise InputError("integrality, steps and log_scale need bounds; a bit string has none")
    lower, upper = checked_box(bounds, dimension, may_be_equal=True)
    low, high = np.where(whole, np.ceil(lower), lower), np.where(whole, np.floor(upper), upper)
    step = np.where(whole & (step == 0), 1, step)
    faults = {
        "its step must be 0 or a positive number": ~(np.isfinite(step) & (step >= 0)),
        "no whole number lies within its bounds": low > high,
        "it is a whole number, so its step must be one too": whole & (step != np.rint(step)),
        "its step is wider than its bounds": (low < high) & (step > (high - low) * (1 + 1e-12)),
        "a log scale needs a lower bound above 0": is_log & (low <= 0),
    }
    for fault, places in faults.items():
        for at in np.flatnonzero(places):
            raise InputError(f"x{at + 1} in [{lower[at]:g}, {upper[at]:g}]: {fault}")
    step, is_log = np.where(low < high, step, 0), is_log & (low < high)  # `restricted_box` holds the others
    return np.column_stack([low, high]), step if step.any() else None, is_log if is_log.any() else None


def _for_each(given: Any, dimension: int, name: str) -> Floats:
    try:
        if np.ndim(given) == 1 and len(given) != dimension:
            raise ValueError
        return np.broadcast_to(np.asarray(0 if given is None else given, float), dimension)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be one value for all variables, or a list of {dimension}") from None
