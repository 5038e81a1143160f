"""Coefficients as whole numbers. Their sums are exact in any order, so no value depends on its batch."""

import hashlib
import math

import numpy as np

from qiealab.arrays import Array, Floats

_DIGITS = 15  # of the grand total; a float holds nine times that exactly


def in_ticks(amounts: Floats) -> tuple[Array, float]:
    """The amounts in ticks of a power of ten, and the ticks per unit. Whole amounts stay as they are."""
    decimals = _DIGITS - math.ceil(math.log10(np.abs(amounts).sum() or 1))
    ticks = np.rint(amounts * 10.0**decimals).astype(np.int64)
    divisor, spare = int(np.gcd.reduce(ticks)), 0
    while spare < decimals and divisor % 10 ** (spare + 1) == 0:
        spare += 1
    return ticks // 10**spare, 10.0 ** (decimals - spare)


def float_for(largest: float) -> type:
    """The narrowest type of float that holds every whole number up to this."""
    return np.float32 if largest <= 2**24 else np.float64


def integer_for(largest: float) -> type:
    """The narrowest type of integer that holds this number and its negative."""
    return next(kind for kind in (np.int16, np.int32, np.int64) if largest <= np.iinfo(kind).max)


def fingerprint_of(*parts: Array | float | None) -> str:
    """Stands for an instance's data in the keys of its runs."""
    digest = hashlib.sha256()
    for part in parts:
        numbers = np.asarray([] if part is None else part, "<f8") + 0.0  # adding 0 turns -0 into 0
        digest.update(repr(numbers.shape).encode() + numbers.tobytes())
    return digest.hexdigest()[:16]
