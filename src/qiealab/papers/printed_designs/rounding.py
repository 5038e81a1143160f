"""The numbers that print as a given one, and a search among the points that print as a given design."""

from collections.abc import Callable
from decimal import Decimal
from typing import Literal

import numpy as np
from scipy.optimize import linprog

from qiealab.arrays import Floats

# Each reading allows what the one before it does, and more.
Reading = Literal["rounded", "padded", "cut"]
# Maps the values of points, a row each, to quantities that should all be at most 0.
Condition = Callable[[Floats], Floats]

_ARITHMETIC = 1e-9  # relative; the digits beyond depend on how a formula is written
_UNPADDED_DIGITS = 4
_SAMPLES, _STARTS, _MOST_STEPS = 100, 2, 30
# A search cannot hit a single point, so a miss by less than this share of a quantity's spread proves nothing.
SLACK = 1e-3
_PROBE = 1e-3  # for slopes, as a share of each variable's interval


def interval(printed: str, reading: Reading) -> tuple[float, float]:
    """Half a unit of the last digit each way.

    If `padded`, zeros that follow the fourth significant digit and end the number are no digits. If `cut`,
    further digits may also have been dropped without rounding.
    """
    number = Decimal(printed)
    place = int(number.as_tuple().exponent)
    if reading != "rounded" and number:
        last_nonzero = int(number.normalize().as_tuple().exponent)
        place = max(place, min(last_nonzero, number.adjusted() + 1 - _UNPADDED_DIGITS))
    value = float(number)
    inwards = max(10.0**place / 2, _ARITHMETIC * abs(value))
    outwards = 2 * inwards if reading == "cut" else inwards
    return (value - outwards, value + inwards) if number.is_signed() else (value - inwards, value + outwards)


class Surroundings:
    """A small box. A variable with a step takes only `low` plus a whole number of steps."""

    def __init__(
        self, evaluate: Callable[[Floats], Floats], low: Floats, high: Floats, steps: Floats
    ) -> None:
        self._evaluate, self._low, self._width, self._steps = evaluate, low, high - low, steps
        samples = np.random.default_rng(0).random((_SAMPLES, len(low)))
        self._places = np.vstack([np.full(len(low), 0.5), samples, samples.round()])  # in the unit cube
        self._values = self._at(self._places)

    def can_meet(self, condition: Condition, slack: float = SLACK) -> bool:
        """Whether some point meets it."""
        return bool(self._search(condition, slack)[0].max() <= slack)

    def least(self, condition: Condition) -> float:
        """The least that its largest quantity gets; infinite if it is nowhere defined."""
        shares, spread = self._search(condition, -np.inf)
        return float((shares * spread).max())

    def _search(self, condition: Condition, enough: float) -> tuple[Floats, Floats]:
        """The quantities at the best point found, as shares of their spreads over the box, and the spreads.

        The functions are nearly linear there, so a few linear programs find a point that samples would miss,
        such as one where six constraints meet.
        """
        sampled = condition(self._values)
        defined = np.flatnonzero(np.isfinite(sampled).all(1))
        if not defined.size:
            return np.full(1, np.inf), np.ones(1)
        spread = np.ptp(sampled[defined], axis=0)
        spread = np.where(spread > 0, spread, np.abs(sampled[defined[0]]) + np.finfo(float).tiny)

        def excess(places: Floats) -> Floats:
            return condition(self._at(places)) / spread

        ranked = defined[np.argsort((sampled[defined] / spread).max(1))]
        best = sampled[ranked[0]] / spread
        for start in ranked[:_STARTS]:
            if best.max() > enough:
                best = min(best, self._descend(excess, self._places[start], enough), key=np.max)
        return best, spread

    def _descend(self, excess: Condition, place: Floats, enough: float) -> Floats:
        (present,), radius = excess(place[None]), 1.0
        is_free = (self._steps == 0) & (self._width > 0)
        for _ in range(_MOST_STEPS):
            probes = np.where(place < 0.5, _PROBE, -_PROBE)
            slopes = (excess(place + np.diag(probes * is_free)) - present).T / probes
            if present.max() <= enough or not np.isfinite(slopes).all():
                break
            # In units of the radius, so that the solver's tolerance shrinks with it.
            room = np.column_stack([-place, 1 - place]).clip(-radius, radius) * is_free[:, None] / radius
            plan = linprog(
                np.append(np.zeros(len(place)), 1),
                np.column_stack([slopes, -np.ones(len(present))]),
                np.maximum((present.max() - present) / radius, 0).clip(max=1e9),
                bounds=[*room, (None, None)],
            )
            if not plan.success or -radius * plan.fun < SLACK**2:
                break
            moved = np.clip(place + radius * plan.x[:-1], 0, 1)
            (found,) = excess(moved[None])
            gain = present.max() - found.max()
            if gain > 0:
                place, present = moved, found
            if not gain > -0.5 * radius * plan.fun:
                radius /= 4
        return present

    def _at(self, places: Floats) -> Floats:
        offsets, has_step = places * self._width, self._steps > 0
        offsets[:, has_step] = np.rint(offsets[:, has_step] / self._steps[has_step]) * self._steps[has_step]
        values = self._evaluate(self._low + offsets)
        return np.where(np.isfinite(values).all(1, keepdims=True), values, np.nan)
