"""Functions f1-f13 of Yao, Liu and Lin (IEEE Trans. Evol. Comput. 3(2), 1999), and variants of them."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Annotated, Literal

import numpy as np

from qiealab.arrays import Floats
from qiealab.errors import InputError
from qiealab.options import Option
from qiealab.problems.placement import Bounds
from qiealab.problems.problem import Family, Problem, box, checked_box
from qiealab.problems.shifted import shifted
from qiealab.problems.waves import cos_2pi, sin_2pi, sin_pi_squared


def _index(x: Floats) -> Floats:
    return np.arange(1.0, x.shape[-1] + 1)


def sphere(x: Floats) -> Floats:
    """Σ xᵢ²."""
    return np.vecdot(x, x)


def weighted_sphere(x: Floats) -> Floats:
    """Σ (i·xᵢ)²."""
    return sphere(x * _index(x))


def schwefel_2_22(x: Floats) -> Floats:
    """Σ |xᵢ| + Π |xᵢ|."""
    size = np.abs(x)
    return size.sum(-1) + size.prod(-1)


def schwefel_1_2(x: Floats) -> Floats:
    """Σ (x₁ + … + xᵢ)²."""
    return sphere(np.cumsum(x, -1))


def schwefel_2_21(x: Floats) -> Floats:
    """The largest |xᵢ|."""
    return np.abs(x).max(-1)


def rosenbrock(x: Floats) -> Floats:
    """Σ 100 (xᵢ₊₁ − xᵢ²)² + (xᵢ − 1)²."""
    return 100 * sphere(x[..., 1:] - x[..., :-1] ** 2) + sphere(x[..., :-1] - 1)


def step(x: Floats) -> Floats:
    """Σ ⌊xᵢ + ½⌋²."""
    return sphere(np.floor(x + 0.5))


def quartic(x: Floats) -> Floats:
    """Σ i·xᵢ⁴."""
    squares = x * x
    return (_index(x) * squares * squares).sum(-1)


def schwefel_2_26(x: Floats) -> Floats:
    """−Σ xᵢ sin √|xᵢ|."""
    return -np.vecdot(x, sin_2pi(np.sqrt(np.abs(x)) * (0.5 / np.pi)))


def rastrigin(x: Floats) -> Floats:
    """Σ xᵢ² + 10 − 10 cos 2πxᵢ."""
    return sphere(x) + 20 * sin_pi_squared(x).sum(-1)  # 1 - cos 2πx = 2 sin² πx


def ackley(x: Floats) -> Floats:
    """20 + e − 20 exp(−0.2 √mean xᵢ²) − exp(mean cos 2πxᵢ)."""
    radius = np.sqrt(sphere(x) / x.shape[-1])
    mean_cosine = 1 - 2 * sin_pi_squared(x).sum(-1) / x.shape[-1]
    return 20 * (1 - np.exp(-0.2 * radius)) + (np.e - np.exp(mean_cosine))


def griewank(x: Floats) -> Floats:
    """1 + Σ xᵢ²/4000 − Π cos(xᵢ/√i)."""
    return sphere(x) / 4000 + (1 - cos_2pi(x * (0.5 / np.pi / np.sqrt(_index(x)))).prod(-1))


def _penalty(x: Floats, edge: float) -> Floats:
    return 100 * sphere(np.maximum(np.abs(x) - edge, 0) ** 2)


def penalized_1(x: Floats, last_power: int = 2) -> Floats:
    """f12, whose penalty begins at ±10."""
    y = (x + 1) / 4  # the paper's y, less 1
    ripple = 10 * sin_pi_squared(y)
    inner = ripple[..., 0] + (y[..., :-1] ** 2 * (1 + ripple[..., 1:])).sum(-1) + y[..., -1] ** last_power
    return np.pi / x.shape[-1] * inner + _penalty(x, 10)


def penalized_2(x: Floats, last_power: int = 2) -> Floats:
    """f13, whose penalty begins at ±5."""
    y = x - 1
    ripple = sin_pi_squared(3 * y)
    last = y[..., -1] ** last_power * (1 + np.sin(2 * np.pi * y[..., -1]) ** 2)
    return 0.1 * (ripple[..., 0] + (y[..., :-1] ** 2 * (1 + ripple[..., 1:])).sum(-1) + last) + _penalty(x, 5)


Form = Annotated[
    Literal["standard", "shifted"],
    Option("as usual, or moved within ±100 as fits Wright and Jordanov's results", before="standard"),
]
ProductForm = Annotated[
    Literal["standard", "shifted", "without_product"],
    Option("as usual; moved within ±100; or moved, with the sum alone", before="standard"),
]
PenalisedForm = Annotated[
    Literal["standard", "shifted", "unsquared"],
    Option("as usual; moved within ±100; or moved, with the last term not squared", before="standard"),
]


def _family(
    title: str, function: Callable[[Floats], Floats], radius: float, best_at: float = 0, scale: float = 1
) -> Family:
    """`scale` belongs to the shifted form."""

    def build(dimension: int, *, form: Form = "standard") -> Problem:
        usual = Problem(function, *box(-radius, radius, dimension), 0.0, np.full(dimension, float(best_at)))
        return usual if form == "standard" else shifted(usual, scale)

    return Family(title, build)


def _penalised(title: str, function: Callable[..., Floats], best_at: float) -> Family:
    def unsquared(x: Floats) -> Floats:
        # This passes through 0, which the paper would then show as 0.
        return np.maximum(function(x, last_power=1), 0)

    def build(dimension: int, *, form: PenalisedForm = "standard") -> Problem:
        family = _family(title, unsquared if form == "unsquared" else function, 50, best_at)
        return family.build(dimension, form=form)

    return Family(title, build)


def _schwefel_2_22(dimension: int, *, form: ProductForm = "standard") -> Problem:
    def sum_alone(x: Floats) -> Floats:
        return np.abs(x).sum(-1)

    function = sum_alone if form == "without_product" else schwefel_2_22
    return _family("", function, 10).build(dimension, form=form)


def _rosenbrock(dimension: int, *, form: Form = "standard") -> Problem:
    if dimension < 2:
        raise InputError("the dimension must be at least 2, because each term couples two variables")
    return _family("", rosenbrock, 30, best_at=1).build(dimension, form=form)


def _noisy_quartic(dimension: int, *, form: Form = "standard") -> Problem:
    quiet = PROBLEMS["quartic"].build(dimension, form=form)
    return replace(quiet, noise=lambda generator, n: generator.random(n))


def _schwefel(
    dimension: int,
    *,
    bounds: Bounds = None,
    constant: Annotated[float, Option("added once per variable; many papers use 418.9829")] = 0.0,
    form: Form = "standard",
) -> Problem:
    """The minimum depends on the box, so this family reads `bounds` itself."""
    if form == "shifted" and bounds is not None:
        raise InputError("the shifted form has a box of its own; leave out 'bounds'")
    lower, upper = checked_box((-500, 500) if bounds is None else bounds, dimension)
    location = np.array([_schwefel_minimiser(low, high) for low, high in zip(lower, upper, strict=True)])

    def function(x: Floats) -> Floats:
        return schwefel_2_26(x) + constant * dimension

    usual = Problem(function, lower, upper, float(function(location)), location, wraps=True)
    return usual if form == "standard" else shifted(usual, centre=location[0])


@cache
def _schwefel_minimiser(low: float, high: float) -> float:
    # With r = √|x| the stationary points solve tan r = -r/2. Their depth grows with |x|,
    # so only the outermost few on each side can be the lowest.
    ends = np.sqrt(np.abs([low, high])) // np.pi
    turns = np.maximum(ends[:, None] + np.arange(-3, 4), 1).ravel() * np.pi
    root = turns.copy()
    for _ in range(40):
        root = turns - np.arctan(root / 2)
    candidates = np.clip([*root**2, *-(root**2), low, high], low, high)
    return float(candidates[np.argmin(schwefel_2_26(candidates[:, None]))])


PROBLEMS = {
    "sphere": _family("Sphere", sphere, 100),
    "schwefel_2_22": Family("Schwefel 2.22", _schwefel_2_22),
    "schwefel_1_2": _family("Schwefel 1.2", schwefel_1_2, 100),
    "schwefel_2_21": _family("Schwefel 2.21", schwefel_2_21, 100),
    "rosenbrock": Family("Rosenbrock", _rosenbrock),
    "step": _family("Step", step, 100),
    "quartic_noise": Family("Noisy quartic", _noisy_quartic),
    "schwefel_2_26": Family("Schwefel 2.26", _schwefel),
    "rastrigin": _family("Rastrigin", rastrigin, 5.12, scale=0.0512),
    "ackley": _family("Ackley", ackley, 32),
    "griewank": _family("Griewank", griewank, 600, scale=6),
    "penalized_1": _penalised("Penalised 1", penalized_1, best_at=-1),
    "penalized_2": _penalised("Penalised 2", penalized_2, best_at=1),
    "weighted_sphere": _family("Weighted sphere", weighted_sphere, 100),
    "quartic": _family("Quartic", quartic, 1.28),
    "schwefel_7": Family("Schwefel 7", _schwefel),  # Wright and Jordanov's name for 2.26 on its usual box
}
