"""Exact sums of weights or profits over the packed items."""

import math

import numpy as np

from qiealab.arrays import Array, Bools, Floats

_DIGITS = 15  # of the grand total; a float holds any whole number of that length exactly


class Amounts:
    """One amount per item, counted in whole ticks of a power of ten.

    Sums then do not depend on their order: equal strings get equal profits, and 0.1 and 0.2 fit into 0.3.
    """

    def __init__(self, amounts: Floats) -> None:
        self.ticks_per_unit = 10.0 ** (_DIGITS - math.ceil(math.log10(amounts.sum() or 1)))
        self.ticks = np.rint(amounts * self.ticks_per_unit).astype(np.int64)
        # The sum for every pattern of every eight items, so that a string costs one look-up per byte.
        eights = np.pad(self.ticks, (0, -len(amounts) % 8)).reshape(-1, 8)
        patterns = np.unpackbits(np.arange(256, dtype=np.uint8)[None], axis=0)
        self._sums = (eights @ patterns).ravel()
        self._starts = 256 * np.arange(len(eights))

    def total(self, strings: Bools) -> Array:
        """Ticks packed by strings shaped (..., items)."""
        return self._sums.take(np.packbits(strings, axis=-1) + self._starts).sum(-1)
