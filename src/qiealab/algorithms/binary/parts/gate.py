"""The rotation gate and the Hε gate, on angles held as whole numbers.

A Q-bit is an angle θ from 0 to π/2, and reads 1 with probability sin²θ. Whole numbers do not drift: however
long a run is, a Q-bit that steps onto an edge has a probability of exactly 0 or 1.
"""

import math
from typing import Annotated, Literal

import numpy as np

from qiealab.arrays import Array, Floats
from qiealab.options import Option

Step = Annotated[float, Option("rotation step, as a multiple of π", at_least=1e-6, at_most=0.5)]
Edge = Annotated[Literal["clip", "reflect"], Option("whether an angle stops or bounces at 0 and π/2")]
Epsilon = Annotated[
    float, Option("Hε gate: probabilities stay from ε to 1 − ε; 0 is the plain gate", at_least=0, below=0.5)
]
Kind = Annotated[
    Literal["rotation", "linear"],
    Option("linear moves the probability itself, in as many steps from 0 to 1", before="rotation"),
]

# A power of ten, so that any step written with up to nine decimals is exact.
_TICKS_PER_PI = 10**9


class Gate:
    """Angles count units from 0 to `top`, which stands for π/2.

    With `from_middle`, every angle starts at π/4. The unit is then the largest that divides every angle
    within reach, which for the usual steps lets an angle fit in one byte. With `is_linear`, the
    probability is the angle's share of π/2: the classical control for the rotation.
    """

    def __init__(
        self, step: float, edge: str, epsilon: float = 0.0, from_middle: bool = False, is_linear: bool = False
    ) -> None:
        self._is_linear = is_linear
        step_ticks = round(step * _TICKS_PER_PI)
        margin_ticks = round(
            (epsilon / 2 if is_linear else math.asin(math.sqrt(epsilon)) / math.pi) * _TICKS_PER_PI
        )
        unit = math.gcd(step_ticks, margin_ticks, _TICKS_PER_PI // 4) if from_middle else 1
        self.reflects = edge == "reflect"
        self._count_in(_TICKS_PER_PI // 2 // unit, step_ticks // unit, margin_ticks // unit)

    def _count_in(self, top: int, step: int, margin: int) -> None:
        self.top, self.step, self._margin = top, step, margin
        self.dtype = np.min_scalar_type(-2 * self.top - 1)  # signed, with room for a reflection
        # Bounds of the angles' own type keep `clip` on its fast path.
        self._edges = self.dtype.type(0), self.dtype.type(self.top)
        self._limits = self.dtype.type(self._margin), self.dtype.type(self.top - self._margin)

    def turn(self, angles: Array, directions: Array) -> None:
        """Move each angle in place by one step times its direction, which is −1, 0 or 1."""
        angles += directions if self.step == 1 else directions * self.dtype.type(self.step)
        self.bring_within(angles, self._edges)
        if self._margin:
            angles.clip(*self._limits, out=angles)

    def bring_within(self, angles: Array, edges: tuple[np.integer, np.integer]) -> None:
        """Bounce or stop, in place, the angles that have crossed one of these edges."""
        if self.reflects:
            inside = angles.clip(*edges)
            inside += inside
            np.subtract(inside, angles, out=angles)
        else:
            angles.clip(*edges, out=angles)

    def probabilities(self, angles: Array) -> Floats:
        if self._is_linear:
            return angles / self.top
        sines = np.sin(angles * (np.pi / 2 / self.top))
        return np.square(sines, out=sines)

    def angles(self, probabilities: Floats) -> Array:
        """The nearest angles that the gate allows."""
        radians = probabilities * (np.pi / 2) if self._is_linear else np.arcsin(np.sqrt(probabilities))
        nearest = np.rint(radians * (self.top / (np.pi / 2)))
        return nearest.astype(self.dtype).clip(*self._limits)
