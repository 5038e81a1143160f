"""The cheap draws have the distributions of the plain ones."""

import numpy as np
import pytest
from scipy import stats

from qiealab.algorithms.shared.sparse_draws import chosen_sites, coin_flips
from qiealab.engine.streams import Streams


def test_coins_are_fair_and_uncorrelated_at_every_place():
    random = Streams(range(50))
    coins = np.concatenate([coin_flips(random, 7, 10).reshape(50, 70) for _ in range(200)])
    assert np.abs(coins.mean(0) - 0.5).max() < 0.02
    assert np.abs(np.corrcoef(coins.T) - np.eye(70)).max() < 0.05


@pytest.mark.parametrize(("size", "probability"), [(40, 0.01), (200, 0.05), (20, 0.6)])
def test_sites_are_independent_trials(size, probability):
    random, chosen, numbers = Streams(range(100)), np.zeros((500, 100 * size), int), []
    for row in chosen:
        sites, fresh = chosen_sites(random, size, probability)
        np.add.at(row, sites, 1)
        numbers.append(fresh)
    chosen = chosen.reshape(-1, size)
    assert chosen.max() == 1
    assert np.abs(chosen.mean(0) - probability).max() < 4.5 * np.sqrt(probability / len(chosen))
    # Compare the upper tail too, where a run needs more gaps than were drawn.
    counts, law = chosen.sum(1), stats.binom(size, probability)
    for count in range(counts.max() + 1):
        assert stats.binomtest((counts > count).sum(), len(counts), law.sf(count)).pvalue > 1e-4
    assert stats.kstest(np.concatenate(numbers), "uniform").pvalue > 1e-3


@pytest.mark.parametrize(("probability", "expected"), [(0, []), (1, list(range(12)))])
def test_never_and_always_are_exact(probability, expected):
    assert chosen_sites(Streams([1, 2]), 6, probability)[0].tolist() == expected
