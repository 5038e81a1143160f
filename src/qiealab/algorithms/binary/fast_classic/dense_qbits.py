"""Q-bits that are all observed in every generation, shaped (runs, population, bits per string)."""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from qiealab.algorithms.binary.fast_classic.leans import by_lean, lean_type, limit_turned, limit_variables
from qiealab.algorithms.binary.parts.gate import Gate
from qiealab.algorithms.binary.parts.observation import observe
from qiealab.arrays import Array, Bools, Floats


class DenseQBits:
    """Starts at π/4."""

    def __init__(self, shape: tuple[int, int, int], gate: Gate) -> None:
        self.gate = gate
        self._leans = np.zeros(shape, lean_type(self.gate))
        self._pole = self._leans.dtype.type(self.gate.top // 2)
        self._probabilities, self._leading_bytes = by_lean(self.gate)

    def observe(self, generators: Sequence[Generator], drawing: Bools) -> Bools:
        """One string per individual."""
        return observe(self._leading_bytes(self._leans), self._probabilities_at, generators, drawing)

    def turn(self, directions: Array) -> None:
        """Turn each Q-bit by one step times its direction: 1 towards a bit of 1, −1 towards 0."""
        step = self._leans.dtype.type(self.gate.step)
        self._leans += directions if step == 1 else directions * step
        self.gate.bring_within(self._leans, (-self._pole, self._pole))

    def limit_over_string(self, directions: Array) -> None:
        """HSB's limit under `half_index: string`, on the Q-bits that have just turned."""
        length = directions.shape[2]
        limit_turned(self._leans.reshape(-1, length), (directions == 0).reshape(-1, length), self._pole)

    def limit_within_variables(self, bits: int) -> None:
        """HSB's limit under `half_index: variable`."""
        limit_variables(self._leans, bits)

    def are_certain_of(self, strings: Bools) -> Bools:
        """For each run, whether every observation is bound to give these strings."""
        return np.all(self._leans == (2 * strings.view(np.int8) - 1) * self._pole, axis=(1, 2))

    def angles(self) -> Array:
        """From the pole of 0, as the gate counts them."""
        return self._leans.astype(self.gate.dtype) + self.gate.top // 2

    def keep(self, which: Bools) -> None:
        """Drop the other runs."""
        self._leans = self._leans[which]

    def _probabilities_at(self, positions: Array) -> Floats:
        return self._probabilities(self._leans.take(positions))
