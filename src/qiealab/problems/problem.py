"""What the engine needs to know about an objective."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from qiealab.arrays import Array, Bools, Floats
from qiealab.errors import InputError
from qiealab.problems.constraints import TOLERANCE, Evaluated, mean_violation


@dataclass(frozen=True, eq=False)
class Problem:
    """An objective on a box, or on bit strings if `binary`.

    `function` maps (..., D) to (...) and leaves its input alone. Given (runs, points, D), each run's
    values must come out with the same bits whatever the other runs are: stack products, never flatten.
    """

    function: Callable[[Array], Floats]
    lower: Floats
    upper: Floats
    optimum: float | None = None  # the best value, or a bound on it
    location: Floats | None = None  # a point with that value; needed to move the optimum
    maximize: bool = False
    binary: bool = False
    name: str = "problem"
    # Draws that many terms to add to one run's values.
    noise: Callable[[Generator, int], Floats] | None = None
    # Makes strings shaped (runs, points, D) feasible in place, with one generator per run.
    repair: Callable[[Bools, Sequence[Generator]], None] | None = None
    # Draws one run's offset; that run sees function(x - offset).
    offset: Callable[[Generator], Floats] | None = None
    # The formula beats `optimum` outside the box, so shifted arguments must wrap round.
    wraps: bool = False
    # Identifies data that the options do not spell out, such as a file's content.
    fingerprint: str = ""
    lacks_data: bool = False  # generated data stand in for a file that was asked for and is absent
    # `function` itself, if that is known to give a point the same value every time. Wrapping the function
    # therefore withdraws the promise.
    repeatable: Callable[[Array], Floats] | None = field(default=None, repr=False)
    # Maps searched points to those that were evaluated, where some variables are fixed or whole numbers.
    snap: Callable[[Floats], Floats] | None = None
    start: Floats | None = None  # a guess, which is evaluated first
    is_own: bool = False  # a user's code, which may draw from the global generators or seed them
    source: Callable[..., Any] | None = field(default=None, repr=False)  # as given to `problem_from`
    # Maps (..., D) to f, g and h, shaped (...), (..., inequalities) and (..., equalities), where g ≤ 0 and
    # h = 0 are asked for. Runs call it in place of `function`, which must give the same f.
    with_constraints: Callable[[Array], Evaluated] | None = None
    tolerance: float = TOLERANCE  # an equality holds where abs(h) is at most this
    # Runs evaluate only lower + k·step for each variable whose step is not 0. A direct call rounds nothing.
    steps: Floats | None = None
    log_scale: Bools | None = None  # the variables whose logarithm is searched
    _direct_noise: Generator = field(default_factory=lambda: np.random.default_rng(0), init=False, repr=False)

    @property
    def dimension(self) -> int:
        return len(self.lower)

    @property
    def is_repeatable(self) -> bool:
        return self.repeatable is self.function and self.noise is None and self.repair is None

    @property
    def is_constrained(self) -> bool:
        return self.with_constraints is not None

    def __call__(self, x: ArrayLike) -> Floats:
        """Evaluate points shaped (..., D), without repair. A per-run shift is that of seed 0."""
        points = self._checked(x)
        if self.offset is not None:
            points = points - self.offset_of(0)
        values = self.function(points)
        if self.noise is not None:
            values = values + self.noise(self._direct_noise, np.size(values)).reshape(np.shape(values))
        return values

    def constraints(self, x: ArrayLike) -> tuple[Floats, Floats]:
        """The pair (g, h) at points shaped (..., D), with one constraint in each place of the last axis."""
        return self._evaluated(x)[1:]

    def violation(self, x: ArrayLike) -> Floats:
        """The mean violation at points shaped (..., D): 0 if feasible, infinite if a value is not finite."""
        return mean_violation(*self._evaluated(x), self.tolerance)

    def _evaluated(self, x: ArrayLike) -> Evaluated:
        points = self._checked(x)
        if self.with_constraints is None:
            nothing = np.empty((*points.shape[:-1], 0))
            return np.zeros(points.shape[:-1]), nothing, nothing
        return self.with_constraints(points)

    def _checked(self, x: ArrayLike) -> Array:
        points = np.asarray(x, dtype=bool if self.binary else float)
        if points.shape[-1:] != (self.dimension,):
            raise InputError(f"{self.name} takes points shaped (..., {self.dimension}), not {points.shape}")
        return points

    def offset_of(self, seed: int) -> Floats:
        """How far the run with this seed finds the function moved. Every algorithm meets the same shift."""
        if self.offset is None:
            return np.zeros(self.dimension)
        return self.offset(np.random.default_rng([seed, 2]))


@dataclass(frozen=True)
class Family:
    """A named problem before its dimension and options are chosen."""

    title: str
    # build(dimension, **options); its keyword-only parameters are the problem's own options.
    build: Callable[..., Problem]
    # Set where the problem has a size of its own. Studies' `dimensions` then do not apply.
    dimension: int | None = None
    # settle(options, dimensions asked for) completes the options from a data file, and gives its size.
    settle: Callable[[dict[str, Any], list[int]], tuple[dict[str, Any], int | None]] | None = None


def box(low: float, high: float, dimension: int) -> tuple[Floats, Floats]:
    """The same lower and upper bound for every variable."""
    return np.full(dimension, float(low)), np.full(dimension, float(high))


def checked_box(bounds: ArrayLike, dimension: int, may_be_equal: bool = False) -> tuple[Floats, Floats]:
    """Read one (low, high) pair for all coordinates, or a pair for each."""
    try:
        pairs = np.broadcast_to(np.asarray(bounds, dtype=float), (dimension, 2))
        if np.shape(bounds)[-1:] != (2,):
            raise ValueError
    except (TypeError, ValueError):
        raise InputError(f"bounds must be one [low, high] pair or {dimension} of them") from None
    for low, high in pairs.tolist():
        if not np.isfinite(high - low):
            raise InputError(f"bounds must be finite, not [{low:g}, {high:g}]")
        if low > high or (low == high and not may_be_equal):
            raise InputError(f"bounds [{low:g}, {high:g}] are reversed or empty; give [low, high]")
    return pairs[:, 0].copy(), pairs[:, 1].copy()
