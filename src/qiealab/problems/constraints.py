"""How far points are from feasible, as CEC-2006 defines it (Liang et al. 2006).

The objective f is shaped (...), the inequalities g ≤ 0 and the equalities h = 0 are shaped (..., count).
A point at which any of them is not finite has an infinite violation.
"""

import numpy as np

from qiealab.arrays import Array, Floats

Evaluated = tuple[Floats, Floats, Floats]  # f, g and h

TOLERANCE = 1e-4
COUNTED_ABOVE = (0.0, 1.0, 0.01, 1e-4)  # the amounts for `violated_counts`
_LEAST = np.finfo(float).smallest_subnormal


def violations(g: Floats, h: Floats, tolerance: float) -> Floats:
    """For each constraint, inequalities first: 0 if it holds, else g or the whole of abs(h)."""
    each = np.concatenate([np.maximum(g, 0), np.where(np.abs(h) <= tolerance, 0, np.abs(h))], -1)
    return np.where(np.isfinite(np.concatenate([g, h], -1)), each, np.inf)


def mean_violation(f: Floats, g: Floats, h: Floats, tolerance: float) -> Floats:
    """v, which is reported, and orders infeasible results. It is 0 at feasible points and nowhere else."""
    each = violations(g, h, tolerance)
    total = each.sum(-1)
    mean = np.maximum(total / max(each.shape[-1], 1), np.minimum(total, _LEAST))
    return np.where(np.isfinite(f), mean, np.inf)[()]


def total_violation(f: Floats, g: Floats, h: Floats, tolerance: float) -> Floats:
    """φ, which guides the search. It leaves the tolerance out of each abs(h), and so has no jump."""
    excess = np.concatenate([g, np.abs(h) - tolerance], -1)
    return np.where(np.isfinite(f) & np.isfinite(excess).all(-1), np.maximum(excess, 0).sum(-1), np.inf)


def violated_counts(g: Floats, h: Floats, tolerance: float) -> Array:
    """Shaped (..., 4): how many constraints are violated at all, and by more than 1, 0.01 and 0.0001."""
    return (violations(g, h, tolerance)[..., None] > COUNTED_ABOVE).sum(-2)
