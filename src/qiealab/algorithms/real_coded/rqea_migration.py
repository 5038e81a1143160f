"""Readings of RQEA's migration (Zhang and Rong 2007, step 7). See `rqea` for how they compare.

Q-bits are shaped (2, runs, individuals, D), and change in place.
"""

import numpy as np

from qiealab.algorithms.real_coded.rqea_options import RqeaOptions
from qiealab.arrays import Array, Floats
from qiealab.engine.streams import Streams

_EXCHANGE_CHANCE = 0.05


def migrate(random: Streams, qbits: Floats, options: RqeaOptions) -> None:
    """Rearrange the Q-bits in the way that the options name, in place."""
    if options.migration == "exchange":
        _exchange_stretch(random, qbits)
    elif options.migration == "exchanges":
        _exchange_now_and_then(random, qbits)
    elif options.migration != "none":
        migrants = qbits[:, :, : options.migrant_count]
        moved = _rearranged(random, migrants, options.migration)
        if options.migration_probability is not None:
            moving = random.uniform(options.migrant_count, 1) < options.migration_probability
            moved = np.where(moving, moved, migrants)
        migrants[:] = moved


def _rearranged(random: Streams, qbits: Floats, migration: str | None) -> Floats:
    if migration == "shift":
        return np.roll(qbits, 1, axis=-1)
    _, count, size, dimension = qbits.shape
    run, individual = np.arange(count)[:, None], np.arange(size)
    source = random.integers(dimension, size)
    if migration == "broadcast":
        return qbits[:, run, individual, source, None]
    target, moved = _another(random, source, dimension), qbits.copy()
    moved[:, run, individual, target] = qbits[:, run, individual, source]
    if migration == "swap":
        moved[:, run, individual, source] = qbits[:, run, individual, target]
    return moved


def _exchange_stretch(random: Streams, qbits: Floats) -> None:
    """Two individuals trade the Q-bits from one random place to another, both included."""
    size, dimension = qbits.shape[2:]
    one = random.integers(size, 1)
    other = _another(random, one, size)
    ends, places = np.sort(random.integers(dimension, 2)), np.arange(dimension)
    run, place = ((ends[:, :1] <= places) & (places <= ends[:, 1:])).nonzero()
    first, second = np.s_[:, run, one[run, 0], place], np.s_[:, run, other[run, 0], place]
    qbits[first], qbits[second] = qbits[second], qbits[first]


def _exchange_now_and_then(random: Streams, qbits: Floats) -> None:
    """As many chances as there are individuals, each of one in twenty, that two of them trade a stretch."""
    size, dimension = qbits.shape[2:]
    for run, _ in zip(*(random.uniform(size) < _EXCHANGE_CHANCE).nonzero(), strict=True):
        one, other, *ends = random.generators[run].integers([size, size, dimension, dimension]).tolist()
        stretch = slice(min(ends), max(ends) + 1)
        qbits[:, run, [one, other], stretch] = qbits[:, run, [other, one], stretch]


def _another(random: Streams, taken: Array, count: int) -> Array:
    """A uniform index other than the one taken, unless there is no other."""
    return (taken + 1 + random.integers(count - 1, *taken.shape[1:])) % count
