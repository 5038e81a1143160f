"""The search box, laid out so that whole batches can be placed in it and clipped to it quickly."""

import numpy as np

from qiealab.arrays import Floats
from qiealab.engine.runs import Runs


class BoxFrame:
    """For batches shaped (runs, size, D).

    The bounds are repeated for each point. Broadcasting one row instead would restart NumPy's inner loop
    every D numbers, which costs more than the arithmetic.
    """

    def __init__(self, runs: Runs, size: int) -> None:
        self.lower = np.tile(runs.lower, (size, 1))
        self.upper = np.tile(runs.upper, (size, 1))
        self._radius = (self.upper - self.lower) / 2
        self._centre = self.lower + self._radius

    def clip(self, points: Floats) -> Floats:
        """Works in place."""
        np.maximum(points, self.lower, out=points)
        return np.minimum(points, self.upper, out=points)

    def place(self, offsets: Floats) -> Floats:
        """Map [-1, 1] onto the box, in place. 0 becomes exactly the centre, and rounding stays inside."""
        offsets *= self._radius
        offsets += self._centre
        return self.clip(offsets)
