"""What the CEC suites have in common: base functions of a point z that is already moved, and their blend."""

from collections.abc import Callable, Sequence

import numpy as np

from qiealab.arrays import Floats
from qiealab.problems import classic
from qiealab.problems.cec.fractals import katsuura_series
from qiealab.problems.waves import sin_2pi, sin_pi_squared

Map = Callable[[Floats], Floats]

TINY = np.finfo(float).tiny  # stands in for 0 under a logarithm
_SCHWEFEL_BEST_AT = 420.9687462275036
_SCHWEFEL_DEPTH = 418.9828872724338


def schwefel(z: Floats, tails_alike: bool = False) -> Floats:
    """Beyond ±500 the landscape runs backwards, once in every 500, under a quadratic penalty.

    The organisers' lower tail is the upper one upside down. With `tails_alike` it is the same.
    """
    z = z + _SCHWEFEL_BEST_AT
    size = np.abs(z)
    laps = np.floor(size / 500)
    folded = np.abs(500 * (laps + np.minimum(laps, 1)) - size)
    signs = np.where(size > 500, size, z) if tails_alike else z
    height = np.vecdot(np.copysign(folded, signs), sin_2pi(np.sqrt(folded) * (0.5 / np.pi)))
    dimension = z.shape[-1]
    return (
        _SCHWEFEL_DEPTH * dimension - height + classic.sphere(np.maximum(size - 500, 0)) / (1e4 * dimension)
    )


def schaffer_f6(z: Floats) -> Floats:
    """Schaffer's F6, summed over neighbouring variables in a ring."""
    squares = z**2
    pairs = squares + _next_in_ring(squares)
    ripple = sin_pi_squared(np.sqrt(pairs) * (1 / np.pi)) - 0.5
    return 0.5 * z.shape[-1] + (ripple / (1 + 0.001 * pairs) ** 2).sum(-1)


def schaffer_f7(z: Floats) -> Floats:
    """Schaffer's F7 over neighbouring variables."""
    squares = z**2
    root = np.sqrt(np.sqrt(squares[..., :-1] + squares[..., 1:]))
    ripple = sin_pi_squared(50 / np.pi * np.exp(0.4 * np.log(root + TINY)))
    return (np.vecdot(root, 1 + ripple) / (z.shape[-1] - 1)) ** 2


def griewank_rosenbrock(u: Floats) -> Floats:
    """Griewank's function of each Rosenbrock term, with the variables in a ring."""
    z = u + 1
    valley = 100 * (z * z - _next_in_ring(z)) ** 2 + u * u
    return classic.sphere(valley) / 4000 + 2 * sin_pi_squared(valley * (0.5 / np.pi)).sum(-1)


def katsuura(z: Floats) -> Floats:
    """A product of one fractal series per variable."""
    dimension = z.shape[-1]
    # The product stays below 10¹²⁰ at D = 100, so one power can serve all its factors.
    product = (1 + np.arange(1.0, dimension + 1) * katsuura_series(z)).prod(-1)
    return 10 / dimension**2 * (product ** (10 / dimension**1.2) - 1)


def lunacek(u: Floats, rippled: Floats, funnels: int = 2) -> Floats:
    """The funnels are in `u`, and the ripple is in `rippled`."""
    funnel, dimension = classic.sphere(u), u.shape[-1]
    if funnels == 2:
        steepness = 1 - 1 / (2 * np.sqrt(dimension + 20) - 8.2)
        gap = 2.5 + np.sqrt(5.25 / steepness)  # between the two funnels, in each coordinate
        funnel = np.minimum(funnel, dimension + steepness * classic.sphere(u + gap))
    return funnel + 20 * sin_pi_squared(rippled).sum(-1)


def blend(
    functions: Sequence[Map], optima: Sequence[Floats], heights: Floats, reaches: Floats, floors: Floats
) -> Map:
    """A composition. Each function takes x less its optimum; the reports call the rest λ, σ and the bias."""
    decay = -1 / (2 * len(optima[0]) * reaches**2)

    def blended(x: Floats) -> Floats:
        values, squared_distances = np.empty((2, *x.shape[:-1], len(functions)))
        for index, (optimum, function) in enumerate(zip(optima, functions, strict=True)):
            d = x - optimum
            values[..., index], squared_distances[..., index] = function(d), np.vecdot(d, d)
        # The floor gives a component the program's weight of 10⁹⁹ at its own optimum.
        weights = np.exp(decay * squared_distances) / np.sqrt(np.maximum(squared_distances, 1e-198))
        weights += ~weights.any(-1, keepdims=True)  # far outside the box they all underflow, and count alike
        weights /= weights.sum(-1, keepdims=True)
        return np.vecdot(weights, heights * values + floors)

    return blended


def _next_in_ring(z: Floats) -> Floats:
    return np.concatenate((z[..., 1:], z[..., :1]), -1)
