"""Functions 1 to 20 without their bias.

Each takes a frame and returns a function of d = x - optimum. Linear steps that follow each other are
multiplied into one matrix beforehand.
"""

from collections.abc import Callable

import numpy as np

from qiealab.arrays import Floats
from qiealab.problems import classic
from qiealab.problems.cec2013.fractals import katsuura_series, weierstrass_series
from qiealab.problems.cec2013.transforms import TINY, Frame, Map, asymmetric, oscillate_ends, warp
from qiealab.problems.waves import sin_2pi, sin_pi_squared

Basic = Callable[[Frame], Map]

_SCHWEFEL_BEST_AT = 420.9687462275036
_SCHWEFEL_DEPTH = 418.9828872724338


def sphere(frame: Frame) -> Map:
    return classic.sphere


def elliptic(frame: Frame) -> Map:
    weights = 1e6**frame.ramp
    return lambda d: np.vecdot(oscillate_ends(d @ frame.first) ** 2, weights)


def bent_cigar(frame: Frame) -> Map:
    weights, warped = np.where(frame.ramp == 0, 1, 1e6), warp(frame, 1)
    return lambda d: np.vecdot(warped(d) ** 2, weights)


def discus(frame: Frame) -> Map:
    weights = np.where(frame.ramp == 0, 1e6, 1)
    return lambda d: np.vecdot(oscillate_ends(d @ frame.first) ** 2, weights)


def different_powers(frame: Frame) -> Map:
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
    unrotated = different_powers(frame)
    return lambda d: unrotated(d @ frame.first)


def rosenbrock(frame: Frame) -> Map:
    matrix = 0.02048 * frame.first
    return lambda d: classic.rosenbrock(d @ matrix + 1)


def schaffer_f7(frame: Frame) -> Map:
    warped = warp(frame, 10)

    def function(d: Floats) -> Floats:
        squares = warped(d) ** 2
        root = np.sqrt(np.sqrt(squares[..., :-1] + squares[..., 1:]))
        ripple = sin_pi_squared(50 / np.pi * np.exp(0.4 * np.log(root + TINY)))
        return (np.vecdot(root, 1 + ripple) / (frame.dimension - 1)) ** 2

    return function


def ackley(frame: Frame) -> Map:
    warped = warp(frame, 10)

    def function(d: Floats) -> Floats:
        z = warped(d)
        # Far from the optimum z exceeds 2⁵², where every float is a whole number. The exact reduction in
        # `waves` would give a plateau without ripple there. The program rounds πz instead, and so do we.
        ripple = -2 * (np.sin(np.pi * z) ** 2).mean(-1)
        return -20 * np.expm1(-0.2 * np.sqrt(classic.sphere(z) / frame.dimension)) - np.e * np.expm1(ripple)

    return function


def weierstrass(frame: Frame) -> Map:
    warped = warp(frame, 10)
    return lambda d: weierstrass_series(warped(0.005 * d))


def griewank(frame: Frame) -> Map:
    matrix = 6 * frame.first * frame.stretch(100)
    return lambda d: classic.griewank(d @ matrix)


def _rastrigin_warp(frame: Frame) -> Map:
    strength = 0.2 * frame.ramp
    return lambda u: asymmetric(oscillate_ends(u.copy()), strength, None if frame.as_reported else u)


def rastrigin(frame: Frame) -> Map:
    warped, stretch = _rastrigin_warp(frame), frame.stretch(10)
    return lambda d: classic.rastrigin(warped(0.0512 * d) * stretch)


def rotated_rastrigin(frame: Frame, stepped: bool = False) -> Map:
    warped = _rastrigin_warp(frame)
    before, after = 0.0512 * frame.first, (frame.second * frame.stretch(10)) @ frame.first

    def function(d: Floats) -> Floats:
        u = d @ before
        if stepped:
            u = np.where(np.abs(u) > 0.5, np.floor(2 * u + 0.5) * 0.5, u)
        return classic.rastrigin(warped(u) @ after)

    return function


def stepped_rastrigin(frame: Frame) -> Map:
    return rotated_rastrigin(frame, stepped=True)


def _folded_schwefel(z: Floats) -> Floats:
    """Beyond ±500 the landscape runs backwards, once in every 500, under a quadratic penalty."""
    size = np.abs(z)
    laps = np.floor(size / 500)
    folded = np.abs(500 * (laps + np.minimum(laps, 1)) - size)
    height = np.vecdot(np.copysign(folded, z), sin_2pi(np.sqrt(folded) * (0.5 / np.pi)))
    dimension = z.shape[-1]
    return (
        _SCHWEFEL_DEPTH * dimension - height + classic.sphere(np.maximum(size - 500, 0)) / (1e4 * dimension)
    )


def schwefel(frame: Frame) -> Map:
    stretch = 10 * frame.stretch(10)
    return lambda d: _folded_schwefel(d * stretch + _SCHWEFEL_BEST_AT)


def rotated_schwefel(frame: Frame) -> Map:
    matrix = 10 * frame.first * frame.stretch(10)
    return lambda d: _folded_schwefel(d @ matrix + _SCHWEFEL_BEST_AT)


def katsuura(frame: Frame) -> Map:
    matrix = (0.05 * frame.first * frame.stretch(100)) @ frame.second
    index, exponent = np.arange(1.0, frame.dimension + 1), 10 / frame.dimension**1.2

    def function(d: Floats) -> Floats:
        # The product stays below 10¹²⁰ at D = 100, so one power can serve all its factors.
        product = (1 + index * katsuura_series(d @ matrix)).prod(-1)
        return 10 / frame.dimension**2 * (product**exponent - 1)

    return function


def lunacek(frame: Frame, rotated: bool = False, funnels: int = 2) -> Map:
    scale, stretch = np.where(frame.optimum < 0, -0.2, 0.2), frame.stretch(100)
    matrix = (frame.first * stretch) @ frame.second
    steepness = 1 - 1 / (2 * np.sqrt(frame.dimension + 20) - 8.2)
    gap = 2.5 + np.sqrt(5.25 / steepness)  # between the two funnels, in each coordinate

    def function(d: Floats) -> Floats:
        u = d * scale
        funnel = classic.sphere(u)
        if funnels == 2:
            funnel = np.minimum(funnel, frame.dimension + steepness * classic.sphere(u + gap))
        return funnel + 20 * sin_pi_squared(u @ matrix if rotated else u * stretch).sum(-1)

    return function


def rotated_lunacek(frame: Frame) -> Map:
    return lunacek(frame, rotated=True)


def _next_in_ring(z: Floats) -> Floats:
    return np.concatenate((z[..., 1:], z[..., :1]), -1)


def griewank_rosenbrock(frame: Frame) -> Map:
    def function(d: Floats) -> Floats:
        u = 0.05 * d
        if frame.as_reported:  # the program rotates too, but then drops the result
            u = u @ frame.first
        z = u + 1
        valley = 100 * (z * z - _next_in_ring(z)) ** 2 + u * u
        return classic.sphere(valley) / 4000 + 2 * sin_pi_squared(valley * (0.5 / np.pi)).sum(-1)

    return function


def schaffer_f6(frame: Frame) -> Map:
    warped = warp(frame, 1)

    def function(d: Floats) -> Floats:
        squares = warped(d) ** 2
        pairs = squares + _next_in_ring(squares)
        ripple = sin_pi_squared(np.sqrt(pairs) * (1 / np.pi)) - 0.5
        return 0.5 * frame.dimension + (ripple / (1 + 0.001 * pairs) ** 2).sum(-1)

    return function
