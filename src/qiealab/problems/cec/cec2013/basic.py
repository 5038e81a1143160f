"""Functions 1 to 20 without their bias.

Each takes a frame and returns a function of d = x - optimum. Linear steps that follow each other are
multiplied into one matrix beforehand.
"""

from collections.abc import Callable

import numpy as np

from qiealab.arrays import Floats
from qiealab.problems import classic
from qiealab.problems.cec import bases as cec_bases
from qiealab.problems.cec.cec2013.transforms import TINY, Frame, Map, asymmetric, oscillate_ends, warp
from qiealab.problems.cec.fractals import weierstrass_series

Basic = Callable[[Frame], Map]


def sphere(frame: Frame) -> Map:
    """f1."""
    return classic.sphere


def elliptic(frame: Frame) -> Map:
    """f2."""
    weights = 1e6**frame.ramp
    return lambda d: np.vecdot(oscillate_ends(d @ frame.first) ** 2, weights)


def bent_cigar(frame: Frame) -> Map:
    """f3."""
    weights, warped = np.where(frame.ramp == 0, 1, 1e6), warp(frame, 1)
    return lambda d: np.vecdot(warped(d) ** 2, weights)


def discus(frame: Frame) -> Map:
    """f4."""
    weights = np.where(frame.ramp == 0, 1e6, 1)
    return lambda d: np.vecdot(oscillate_ends(d @ frame.first) ** 2, weights)


def different_powers(frame: Frame) -> Map:
    """f5."""
    if frame.as_reported:
        real = 2 + 4 * frame.ramp
        return lambda d: np.sqrt(np.exp(real * np.log(np.maximum(np.abs(d), TINY))).sum(-1))
    # The program divides integers, so the exponents are whole numbers and products can replace pow.
    exponents = 2 + 4 * np.arange(frame.dimension) // (frame.dimension - 1)
    starts = np.searchsorted(exponents, [3, 4, 5, 6]).tolist()

    def function(d: Floats) -> Floats:
        size = np.abs(d)
        rest = size.copy()
        for start in starts:
            rest[..., start:] *= size[..., start:]
        return np.sqrt(np.vecdot(size, rest))

    return function


def rotated_different_powers(frame: Frame) -> Map:
    """f5 as a part of a composition."""
    unrotated = different_powers(frame)
    return lambda d: unrotated(d @ frame.first)


def rosenbrock(frame: Frame) -> Map:
    """f6."""
    matrix = 0.02048 * frame.first
    return lambda d: classic.rosenbrock(d @ matrix + 1)


def schaffer_f7(frame: Frame) -> Map:
    """f7."""
    warped = warp(frame, 10)
    return lambda d: cec_bases.schaffer_f7(warped(d))


def ackley(frame: Frame) -> Map:
    """f8."""
    warped = warp(frame, 10)

    def function(d: Floats) -> Floats:
        z = warped(d)
        # Far from the optimum z exceeds 2⁵², where every float is a whole number. The exact reduction in
        # `waves` would give a plateau without ripple there. The program rounds πz instead, and so do we.
        ripple = -2 * (np.sin(np.pi * z) ** 2).mean(-1)
        return -20 * np.expm1(-0.2 * np.sqrt(classic.sphere(z) / frame.dimension)) - np.e * np.expm1(ripple)

    return function


def weierstrass(frame: Frame) -> Map:
    """f9."""
    warped = warp(frame, 10)
    return lambda d: weierstrass_series(warped(0.005 * d))


def griewank(frame: Frame) -> Map:
    """f10."""
    matrix = 6 * frame.first * frame.stretch(100)
    return lambda d: classic.griewank(d @ matrix)


def _rastrigin_warp(frame: Frame) -> Map:
    strength = 0.2 * frame.ramp
    return lambda u: asymmetric(oscillate_ends(u.copy()), strength, None if frame.as_reported else u)


def rastrigin(frame: Frame) -> Map:
    """f11."""
    warped, stretch = _rastrigin_warp(frame), frame.stretch(10)
    return lambda d: classic.rastrigin(warped(0.0512 * d) * stretch)


def rotated_rastrigin(frame: Frame, stepped: bool = False) -> Map:
    """f12."""
    warped = _rastrigin_warp(frame)
    before, after = 0.0512 * frame.first, (frame.second * frame.stretch(10)) @ frame.first

    def function(d: Floats) -> Floats:
        u = d @ before
        if stepped:
            u = np.where(np.abs(u) > 0.5, np.floor(2 * u + 0.5) * 0.5, u)
        return classic.rastrigin(warped(u) @ after)

    return function


def stepped_rastrigin(frame: Frame) -> Map:
    """f13."""
    return rotated_rastrigin(frame, stepped=True)


def schwefel(frame: Frame, tails_alike: bool = False) -> Map:
    """f14."""
    stretch = 10 * frame.stretch(10)
    return lambda d: cec_bases.schwefel(d * stretch, tails_alike)


def rotated_schwefel(frame: Frame, tails_alike: bool = False) -> Map:
    """f15."""
    matrix = 10 * frame.first * frame.stretch(10)
    return lambda d: cec_bases.schwefel(d @ matrix, tails_alike)


def katsuura(frame: Frame) -> Map:
    """f16."""
    matrix = (0.05 * frame.first * frame.stretch(100)) @ frame.second
    return lambda d: cec_bases.katsuura(d @ matrix)


def lunacek(frame: Frame, rotated: bool = False, funnels: int = 2) -> Map:
    """f17."""
    scale, stretch = np.where(frame.optimum < 0, -0.2, 0.2), frame.stretch(100)
    matrix = (frame.first * stretch) @ frame.second

    def function(d: Floats) -> Floats:
        u = d * scale
        return cec_bases.lunacek(u, u @ matrix if rotated else u * stretch, funnels)

    return function


def rotated_lunacek(frame: Frame) -> Map:
    """f18."""
    return lunacek(frame, rotated=True)


def griewank_rosenbrock(frame: Frame) -> Map:
    """f19."""
    # The program rotates too, but then drops the result.
    return lambda d: cec_bases.griewank_rosenbrock(
        (0.05 * d) @ frame.first if frame.as_reported else 0.05 * d
    )


def schaffer_f6(frame: Frame) -> Map:
    """f20."""
    warped = warp(frame, 1)
    return lambda d: cec_bases.schaffer_f6(warped(d))
