"""Sines and cosines from array arithmetic.

Without AVX-512, NumPy calls the C library once per float64 cosine. Reducing the argument by a whole number
is exact, and a short polynomial then is faster from a few thousand numbers up. Small arrays take the same
route, because a value must not depend on how many runs share the batch.
"""

import numpy as np

from qiealab.arrays import Floats

# sin(πr)/r as a polynomial in r² for |r| ≤ ½, highest power first: its Taylor series, economised with
# Chebyshev polynomials. NumPy dispatches on 0-d arrays faster than on Python floats.
_SINE_COEFFICIENTS = [
    np.array(coefficient)
    for coefficient in (
        -2.1133714397960184e-05,
        0.0004659870919775173,
        -0.007370364352718201,
        0.08214587882077493,
        -0.5992645288256148,
        2.550164039861884,
        -5.167712780049786,
        3.1415926535897927,
    )
]


def sin_pi_squared(x: Floats) -> Floats:
    """sin²(πx) to about 10⁻¹⁵. Never negative, and exactly 0 at whole numbers."""
    square = np.rint(x)
    square -= x
    square *= square
    result = square * _SINE_COEFFICIENTS[0]
    for coefficient in _SINE_COEFFICIENTS[1:-1]:
        result += coefficient
        result *= square
    result += _SINE_COEFFICIENTS[-1]
    result *= result
    result *= square
    return result


def cos_2pi(x: Floats) -> Floats:
    """cos 2πx, to about 10⁻¹⁵."""
    result = sin_pi_squared(x)
    result *= -2.0
    result += 1.0
    return result


def sin_2pi(x: Floats) -> Floats:
    """sin 2πx, to about 10⁻¹⁵."""
    return cos_2pi(x - 0.25)
