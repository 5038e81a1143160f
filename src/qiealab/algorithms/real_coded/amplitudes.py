"""Angles held as their cosines and sines, so that turning them needs no trigonometry.

`pairs[0]` holds the cosines and `pairs[1]` the sines, in any shape.
"""

import numpy as np

from qiealab.arrays import Array, Bools, Floats

# Amplitudes, and differences between them, that are smaller than this are zeros blurred by rounding.
NEGLIGIBLE = 1e-12
# Each rotation can move the norm by 1e-16. Restoring it this often keeps the drift far below NEGLIGIBLE.
NORMALISE_EVERY = 32


def from_angles(radians: Floats) -> Floats:
    """The cosines and the sines, along a new first axis."""
    return np.array([np.cos(radians), np.sin(radians)])


def as_signs(positive: Bools) -> Array:
    """+1 for True and -1 for False. Multiplying by these is several times faster than `np.where`."""
    ones = positive.view(np.int8)
    return ones + ones - 1


def rotate(pairs: Floats, cosine: float | Floats, sine: Floats) -> None:
    """Apply the gate [[cosine, -sine], [sine, cosine]] in place."""
    crossed = pairs * sine
    pairs *= cosine
    pairs[0] -= crossed[1]
    pairs[1] += crossed[0]


def normalise(pairs: Floats) -> None:
    """Bring each pair back to length 1, in place."""
    pairs /= np.sqrt(pairs[0] ** 2 + pairs[1] ** 2)
