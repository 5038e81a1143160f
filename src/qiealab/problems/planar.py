"""Functions of two variables from Zhang and Rong (2007) and Zhang, Wang and Zhang (2014)."""

from collections.abc import Callable
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike

from qiealab.arrays import Floats
from qiealab.options import Option
from qiealab.problems.problem import Family, Problem, box, checked_box

_HOLE_LINES = np.arange(-32.0, 33, 16)
_HOLE_LEVELS = np.arange(1.0, 26).reshape(5, 5)  # the first variable runs along a row


def foxholes(x: Floats) -> Floats:
    """Shekel's 25 narrow holes in a plateau."""
    squares = (x[..., None] - _HOLE_LINES) ** 2
    walls = squares * squares * squares
    holes = 1 / (_HOLE_LEVELS + walls[..., 0, None, :] + walls[..., 1, :, None])
    return 1 / (1 / 500 + holes.reshape(*x.shape[:-1], 25).sum(-1))


def six_hump_camel(x: Floats) -> Floats:
    """Six minima, of which two are global."""
    a, b = x[..., 0], x[..., 1]
    aa, bb = a * a, b * b
    return aa * (4 + aa * (aa / 3 - 2.1)) + a * b + 4 * bb * (bb - 1)


def branin(x: Floats) -> Floats:
    """Three global minima."""
    a, b = x[..., 0], x[..., 1]
    valley = b - 5.1 / (4 * np.pi**2) * a * a + 5 / np.pi * a - 6
    return valley * valley + 10 * (1 - 1 / (8 * np.pi)) * np.cos(a) + 10


def goldstein_price(x: Floats) -> Floats:
    """Expanded about the minimum. The usual form cancels there, and rounds to values under 3."""
    u, v = x[..., 0] + x[..., 1] + 1, 2 * x[..., 0] - 3 * x[..., 1] - 3
    return (1 + u * u * (36 - 20 * u + 3 * u * u)) * (3 + v * v * (36 + 20 * v + 3 * v * v))


def _shubert(
    dimension: int,
    *,
    printed: Annotated[
        bool, Option("a sine in the second variable, as printed; the peak is then 9.938")
    ] = False,
) -> Problem:
    """What the 2014 paper calls Shubert: 10 minus Rastrigin, maximised."""
    second_wave = np.sin if printed else np.cos

    def function(x: Floats) -> Floats:
        a, b = x[..., 0], x[..., 1]
        return 10 * (np.cos(2 * np.pi * a) + second_wave(2 * np.pi * b) - 1) - a * a - b * b

    location = np.array([0.0, _sine_peak() if printed else 0.0])
    return Problem(function, *box(-5.12, 5.12, dimension), float(function(location)), location, maximize=True)


def _sine_peak() -> float:
    """Where 10 sin 2πy - y² is highest: the first root of cos 2πy = y / 10π."""
    y = 0.25
    for _ in range(10):
        y = np.arccos(y / (10 * np.pi)) / (2 * np.pi)
    return float(y)


def _family(
    title: str,
    function: Callable[[Floats], Floats],
    bounds: ArrayLike,
    optimum: float,
    at: tuple[float, float],
) -> Family:
    def build(dimension: int) -> Problem:
        return Problem(function, *checked_box(bounds, dimension), optimum, np.array(at))

    return Family(title, build, dimension=2)


PROBLEMS = {
    "foxholes": _family(
        "Foxholes", foxholes, (-65.536, 65.536), 0.9980038377944503, at=(-31.9783348357, -31.9783348373)
    ),
    "six_hump_camel": _family(
        "Six-hump camel", six_hump_camel, (-5, 5), -1.0316284534898774, at=(0.0898420131003, -0.7126564030207)
    ),
    "branin": _family("Branin", branin, [(-5, 10), (0, 15)], 5 / (4 * np.pi), at=(np.pi, 2.275)),
    "goldstein_price": _family("Goldstein-Price", goldstein_price, (-2, 2), 3.0, at=(0.0, -1.0)),
    "shubert": Family("Shubert", _shubert, dimension=2),
}
