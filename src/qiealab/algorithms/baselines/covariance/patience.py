"""When a search of CMA-ES gives up. The limits are pycma's, applied to every fifth generation."""

import math

import numpy as np

from qiealab.algorithms.baselines.cmaes import RELATIVE_TOLERANCE
from qiealab.algorithms.baselines.covariance.strategy import Searches
from qiealab.arrays import Array, Bools, Floats

REVIEW_PERIOD = 5  # generations
_SMALLEST_DEVIATION = 1e-11  # in box widths
_REMEMBERED = 2000  # reviews
_EARLIEST_STAGNATION = 100  # reviews


class Patience:
    """What the reviews have seen of each run's present search."""

    def __init__(self, runs: int) -> None:
        self._reviews = np.zeros(runs, np.intp)
        self._best, self._median = np.zeros((2, runs, _REMEMBERED))  # rings, indexed by the review
        self._lowest = np.full(runs, np.inf)
        self._improved_at = np.zeros(runs, np.intp)

    def review(self, searches: Searches, costs: Floats) -> Bools:
        """Which searches give up after a generation with these costs. They are then forgotten."""
        runs, (_, dimension), population = searches.runs, searches.mean.shape, costs.shape[1]
        ranked = np.sort(costs, axis=1)
        best, place = ranked[:, 0], self._reviews[runs] % _REMEMBERED
        self._best[runs, place], self._median[runs, place] = best, ranked[:, population // 2]
        self._reviews[runs] += 1
        improving = runs[best < self._lowest[runs]]
        self._improved_at[improving] = self._reviews[improving]
        self._lowest[runs] = np.minimum(self._lowest[runs], best)

        most_generations = 100 + 150 * (dimension + 3) ** 2 / math.sqrt(population)
        giving_up = (
            (best == ranked[:, 3 * population // 4])  # a plateau, or nothing but failures
            | self._has_levelled(runs, ranked, dimension)
            | self._stagnates(runs, population, dimension)
            | (searches.widest_deviation() < _SMALLEST_DEVIATION)
            | searches.is_ill_conditioned()
            | (REVIEW_PERIOD * self._reviews[runs] >= most_generations)
        )
        ended = runs[giving_up]
        self._reviews[ended], self._improved_at[ended], self._lowest[ended] = 0, 0, np.inf
        return giving_up

    def _has_levelled(self, runs: Array, ranked: Floats, dimension: int) -> Bools:
        """This generation's costs and the recent best ones agree to 13 digits."""
        window = min(math.ceil((10 + 30 * dimension / ranked.shape[1]) / REVIEW_PERIOD), _REMEMBERED)
        reviews = np.maximum(self._reviews[runs, None] - 1 - np.arange(window), 0)
        recent = self._best[runs[:, None], reviews % _REMEMBERED]
        spread = np.maximum(recent.max(1), ranked[:, -1]) - recent.min(1)
        return spread <= RELATIVE_TOLERANCE * np.abs(ranked[:, 0])

    def _stagnates(self, runs: Array, population: int, dimension: int) -> Bools:
        """No new best for long, and neither the best nor the median cost tends to fall."""
        limit = (100 + 100 * dimension**1.5 / population) / REVIEW_PERIOD
        reviews = self._reviews[runs]
        stagnant = (reviews > max(limit, _EARLIEST_STAGNATION)) & (
            reviews - self._improved_at[runs] > limit / 2
        )
        for index in stagnant.nonzero()[0]:
            run = runs[index]
            length = min(int(max(limit / 2, self._reviews[run] / 10)), _REMEMBERED // 2)
            places = (self._reviews[run] - np.arange(2 * length, 0, -1)) % _REMEMBERED
            halves = np.sort(
                [self._best[run, places].reshape(2, -1), self._median[run, places].reshape(2, -1)]
            )
            earlier, later = halves[..., length // 2].T
            stagnant[index] = (later >= earlier).all()
        return stagnant
