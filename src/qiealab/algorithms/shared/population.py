"""Indexing of populations, which are shaped (runs, individuals, D)."""

import numpy as np

from qiealab.arrays import Array


def members(points: Array, indices: Array) -> Array:
    """A copy of points[run, indices[run]] for every run."""
    count, size, dimension = points.shape
    return points.reshape(-1, dimension).take(indices + size * np.arange(count)[:, None], axis=0)
