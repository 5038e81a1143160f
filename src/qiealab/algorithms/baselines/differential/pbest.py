"""What L-SHADE inherits from JADE: current-to-pbest/1/bin, the archive, and the draws of F and CR."""

from typing import Annotated

import numpy as np

from qiealab.algorithms.baselines.differential.operators import confine, cross, distinct_others
from qiealab.algorithms.shared.population import members
from qiealab.arrays import Bools, Floats
from qiealab.engine.runs import Runs
from qiealab.engine.streams import Streams
from qiealab.options import Option

EliteShare = Annotated[
    float, Option("p, the best share of the population, towards which mutants move", above=0, at_most=1)
]
_SPREAD = 0.1  # of both F and CR


class Archive:
    """Parents that were beaten. Run r has filled the first `sizes[r]` of its places."""

    def __init__(self, runs: int, dimension: int) -> None:
        self.points = np.empty((runs, 0, dimension))
        self.sizes = np.zeros((runs, 1), np.intp)

    def add(self, random: Streams, parents: Floats, beaten: Bools, capacity: int) -> None:
        """Take in the beaten parents, then drop random members until the rest fit."""
        if capacity == 0 == self.points.shape[1]:
            return
        present = np.concatenate([beaten, np.arange(self.points.shape[1]) < self.sizes], axis=1)
        shuffled = (random.uniform(present.shape[1]) - present).argsort(1)  # those present come first
        self.points = members(np.concatenate([parents, self.points], axis=1), shuffled[:, :capacity])
        self.sizes = np.minimum(present.sum(1, keepdims=True), capacity)


def draw_scales(random: Streams, centres: Floats, size: int) -> Floats:
    """F: Cauchy about `centres`, given that it is positive, and cut off at 1."""
    # Inverting the positive part of the distribution equals redrawing until the value is positive.
    widest = np.pi / 2 + np.arctan(centres / _SPREAD)
    return np.minimum(centres + _SPREAD * np.tan(np.pi / 2 - widest * random.uniform(size)), 1)


def draw_rates(random: Streams, centres: Floats, size: int) -> Floats:
    """CR: normal about `centres`, clipped to [0, 1]."""
    return np.clip(centres + _SPREAD * random.normal(size), 0, 1)


def pbest_trials(
    runs: Runs, points: Floats, costs: Floats, archive: Archive, elite: int, scales: Floats, rates: Floats
) -> Floats:
    """Cross each x with x + F·(x_best − x + x_a − x_b); x_best is one of the elite, x_b may be archived."""
    size = points.shape[1]
    leaders = np.take_along_axis(costs.argsort(1, kind="stable"), runs.random.integers(elite, size), 1)
    plus, minus = distinct_others(runs.random, [size, size + archive.sizes], size)
    trials = members(points, leaders)
    trials -= points
    trials += members(points, plus)
    trials -= members(np.concatenate([points, archive.points], axis=1), minus)
    trials *= scales[..., None]
    trials += points
    cross(runs.random, points, trials, rates)
    confine(runs, points, trials, "midpoint")
    return trials


def weighted_mean(values: Floats, weights: Floats | Bools) -> Floats:
    """Shaped (runs, 1); NaN for a run whose weights are all 0."""
    return (weights * values).sum(1, keepdims=True) / weights.sum(1, keepdims=True)


def lehmer_mean(values: Floats, weights: Floats | Bools) -> Floats:
    """Σwv² / Σwv, which leans towards large values."""
    return weighted_mean(values, weights * values)


def gain_weights(gains: Floats) -> Floats:
    """Each run's gains over its largest. Infinite gains share all the weight equally."""
    largest = gains.max(1, keepdims=True)
    return np.where(gains == largest, 1, gains / largest)


def nearest_count(value: float) -> int:
    """Halves go up, not to the even neighbour as with `round`."""
    return int(value + 0.5)
