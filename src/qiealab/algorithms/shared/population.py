"""Indexing and selection in populations, which are shaped (runs, individuals, D)."""

import numpy as np

from qiealab.arrays import Array, Bools, Floats


def members(points: Array, indices: Array) -> Array:
    """A copy of points[run, indices[run]] for every run."""
    count, size, dimension = points.shape
    return points.reshape(-1, dimension).take(indices + size * np.arange(count)[:, None], axis=0)


def ranks_of(order: Array) -> Array:
    """Each individual's place in its run's `order`, which is an argsort."""
    ranks = np.empty_like(order)
    ranks[np.arange(len(order))[:, None], order] = np.arange(order.shape[1])
    return ranks


def select(points: Floats, costs: Floats, trials: Floats, trial_costs: Floats, accepted: Bools) -> None:
    """Replace parents by their accepted trials, in place."""
    winners = accepted.nonzero()
    points[winners] = trials[winners]
    np.copyto(costs, trial_costs, where=accepted)
