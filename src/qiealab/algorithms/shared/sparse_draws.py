"""Random choices among many genes that cost far less than one random number per gene."""

import math

import numpy as np

from qiealab.arrays import Array, Bools, Floats
from qiealab.engine.streams import Streams


def coin_flips(random: Streams, *shape: int) -> Bools:
    """Fair coins shaped (runs, *shape), 32 from each uniform number."""
    size = math.prod(shape)
    words = (random.uniform(math.ceil(size / 32)) * 2.0**32).astype("<u4")
    return np.unpackbits(words.view(np.uint8), axis=1, count=size).view(bool).reshape(len(words), *shape)


def chosen_sites(random: Streams, size: int, probability: float) -> tuple[Array, Floats]:
    """Choose each of every run's `size` sites independently with this probability.

    Returns flat indices into an array shaped (runs, size), and a fresh uniform number for each.
    """
    if probability == 0:
        return np.empty(0, np.intp), np.empty(0)
    expected = size * probability
    draws = math.ceil(expected + 3 * math.sqrt(expected))
    if 4 * draws > size:
        return _below(random.uniform(size), probability)
    # The gaps between chosen sites are geometric, so it is enough to draw those.
    gaps = np.floor(np.log(1 - random.uniform(draws)) / math.log1p(-probability)) + 1
    places = gaps.cumsum(1) - 1
    inside = places < size
    starts = size * np.arange(len(places))
    sites = (places + starts[:, None])[inside].astype(np.intp)
    numbers = random.uniform(draws)[inside]
    # Now and then a run's gaps end before its sites do. It decides the rest one by one.
    for run in inside[:, -1].nonzero()[0]:
        decided = int(places[run, -1]) + 1
        more_sites, more_numbers = _below(random.generators[run].random(size - decided), probability)
        sites = np.concatenate([sites, starts[run] + decided + more_sites])
        numbers = np.concatenate([numbers, more_numbers])
    return sites, numbers


def _below(numbers: Floats, probability: float) -> tuple[Array, Floats]:
    sites = np.flatnonzero(numbers < probability)
    return sites, numbers.take(sites) / probability
