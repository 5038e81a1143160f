"""A gate that numbers only the angles that a Q-bit can reach, so that most steps need one byte per angle.

A Q-bit starts at π/4, moves by whole steps and stops at the edges. So it always lies a whole number of steps
from π/4, from 0 or from π/2. In rising order these angles are the rungs of a ladder, and a step is at most
three rungs. A step of 0.0101π has 149 rungs, where `Gate` counts 5,000 units.
"""

import numpy as np

from qiealab.algorithms.binary.parts.gate import Gate
from qiealab.arrays import Array, Floats


class Ladder(Gate):
    def __init__(self, step: float) -> None:
        super().__init__(step, "clip", from_middle=True)
        self._units = units = Gate(step, "clip", from_middle=True)
        self._within_step = np.unique(np.array([0, units.top // 2, units.top]) % units.step)
        steps, rest = divmod(units.top, units.step)
        rungs = len(self._within_step)
        self._count_in(top=steps * rungs + int(self._within_step.searchsorted(rest)), step=rungs, margin=0)

    def probabilities(self, angles: Array) -> Floats:
        steps, rung = np.divmod(angles.astype(np.intp), self.step)
        return self._units.probabilities(steps * self._units.step + self._within_step[rung])


def coarsest_gate(step: float, edge: str) -> Gate:
    """For Q-bits that start at π/4. A reflection can take them to any of the gate's units."""
    gate = Gate(step, edge, from_middle=True)
    return gate if gate.reflects or gate.step == 1 else Ladder(step)
