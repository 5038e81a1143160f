"""The changes of coordinates that the suite's functions are built from."""

from dataclasses import dataclass

import numpy as np

from qiealab.arrays import Floats
from qiealab.problems.cec.bases import TINY, Map
from qiealab.problems.cec.cec2013 import data


@dataclass(frozen=True)
class Frame:
    """Where one function, or one component of a composition, sits.

    The matrices are transposed, so `x @ first` rotates points held as rows. Multiplying a matrix by a row
    of factors then scales after the rotation, and by a column before it.
    """

    optimum: Floats
    first: Floats
    second: Floats
    as_reported: bool = False  # follow the organisers' report where their program departs from it

    @property
    def dimension(self) -> int:
        return len(self.optimum)

    @property
    def ramp(self) -> Floats:
        """From 0 at the first coordinate to 1 at the last."""
        return np.arange(self.dimension) / (self.dimension - 1)

    def stretch(self, alpha: float) -> Floats:
        """The diagonal of the report's Λ^α."""
        return alpha ** (self.ramp / 2)


def frame_of(component: int, dimension: int, as_reported: bool = False) -> Frame:
    """The organisers' shift and matrices for this component, counted from 0."""
    first, second = (matrix.T.copy() for matrix in data.rotations(dimension)[component : component + 2])
    return Frame(data.shifts(dimension)[component], first, second, as_reported)


def oscillate_ends(v: Floats) -> Floats:
    """The report's T_osz, in place. Unlike BBOB's, it touches only the first and the last coordinate."""
    view = v[..., :: v.shape[-1] - 1]
    ends = view.copy()
    log, positive = np.log(np.maximum(np.abs(ends), TINY)), ends > 0
    wobble = np.sin(np.where(positive, 10, 5.5) * log) + np.sin(np.where(positive, 7.9, 3.1) * log)
    view[...] = ends * np.exp(0.049 * wobble)
    return v


def asymmetric(v: Floats, strength: Floats, fallback: Floats | None = None) -> Floats:
    """The report's T_asy with `strength` = β·ramp.

    The report leaves the other coordinates alone. The program does not write them, so they keep what its
    buffer held from an earlier stage: `fallback`.
    """
    positive = np.flatnonzero(v > 0)
    base = v.take(positive)
    # Exp and log together cost less than pow, and half of the coordinates need neither.
    power = np.log(base)
    power *= np.sqrt(base)
    strengths = np.empty(v.shape)
    strengths[...] = strength
    power *= strengths.take(positive)
    base *= np.exp(power, out=power)
    result = (v if fallback is None else fallback).copy()
    result.reshape(-1)[positive] = base
    return result


def warp(frame: Frame, alpha: float) -> Map:
    """Rotate, make asymmetric, stretch by Λ^α and rotate again."""
    strength = 0.5 * frame.ramp
    if frame.as_reported:  # which stretches last
        reported = frame.second * frame.stretch(alpha)
        return lambda d: asymmetric(d @ frame.first, strength) @ reported
    last = frame.stretch(alpha)[:, None] * frame.second
    return lambda d: asymmetric(d @ frame.first, strength, d) @ last
