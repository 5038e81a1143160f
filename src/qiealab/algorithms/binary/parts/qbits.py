"""The Q-bits of a block of runs, shaped (runs, population, bits per string), of which few turn at a time."""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from qiealab.algorithms.binary.parts.gate import Gate
from qiealab.algorithms.binary.parts.observation import leading_bytes, observe
from qiealab.arrays import Array, Bools, Floats


class SparseQBits:
    """Starts anywhere. Keeps each Q-bit's probability, and computes it again only when the Q-bit moves."""

    def __init__(self, shape: tuple[int, int, int], gate: Gate, start: Floats) -> None:
        self._gate = gate
        self._angles = np.empty(shape, gate.dtype)
        self._leading = np.empty(shape, np.uint8)
        self.probabilities = np.empty(shape)
        self.restart(np.ones(shape[0], bool), start)

    def restart(self, which: Bools, start: Floats) -> None:
        """Set the runs in `which` to probabilities that broadcast against their Q-bits."""
        angles = self._gate.angles(start)
        probabilities = self._gate.probabilities(angles)
        self._angles[which] = angles
        self.probabilities[which] = probabilities
        self._leading[which] = leading_bytes(probabilities)

    def observe(self, generators: Sequence[Generator], drawing: Bools, times: int = 1) -> Bools:
        return observe(self._leading, self.probabilities.take, generators, drawing, times)

    def turn_towards(self, targets: Bools, strings: Bools, individuals: Bools) -> None:
        """Turn these individuals' Q-bits one step towards `targets`, wherever `strings` differ from them."""
        differing = strings != targets
        differing[~individuals] = False
        positions = differing.ravel().nonzero()[0]
        angles = self._angles.take(positions)
        self._gate.turn(angles, 1 - 2 * strings.take(positions).view(np.int8))
        self._set(positions, angles)

    def negate(self, which: Bools) -> None:
        """The NOT gate, which swaps the probabilities of 0 and 1."""
        positions = which.ravel().nonzero()[0]
        self._set(positions, self._gate.top - self._angles.take(positions))

    def _set(self, positions: Array, angles: Array) -> None:
        probabilities = self._gate.probabilities(angles)
        self._angles.ravel()[positions] = angles
        self.probabilities.ravel()[positions] = probabilities
        self._leading.ravel()[positions] = leading_bytes(probabilities)
