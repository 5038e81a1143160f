"""A user's own constraints, as functions or in SciPy's forms."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from qiealab.arrays import Array, Floats
from qiealab.engine.own_draws import RUNS_GENERATOR
from qiealab.errors import InputError, known_name
from qiealab.problems.constraints import Evaluated
from qiealab.problems.problem import Problem
from qiealab.usercode.problem import OnError, at_points, wants_rng
from qiealab.usercode.references import name_of


@dataclass(frozen=True)
class Limits:
    """Asks for lower ≤ function(x) ≤ upper. Equal limits make an equality, and an infinite one is none."""

    function: Callable[..., Any]
    name: str
    lower: Any = -np.inf
    upper: Any = 0.0


def limits_of(given: Any, are_equalities: bool = False) -> list[Limits]:
    """From one or several of: a function for g ≤ 0 or h = 0, SciPy's classes, and SciPy's dictionaries."""
    if given is None:
        return []
    if isinstance(given, list | tuple):
        return [limits for each in given for limits in limits_of(each, are_equalities)]
    if callable(given):
        return [Limits(given, name_of(given), 0.0 if are_equalities else -np.inf)]
    if isinstance(given, Mapping):
        return [_from_dictionary(given)]
    if not (hasattr(given, "lb") and hasattr(given, "ub")):
        raise InputError(
            "a constraint must be a function, a dictionary with 'type' and 'fun', or SciPy's "
            f"NonlinearConstraint, LinearConstraint or Bounds, not {given!r:.60}"
        )
    if hasattr(given, "fun"):
        return [Limits(given.fun, name_of(given.fun), given.lb, given.ub)]
    if hasattr(given, "A"):
        return [Limits(lambda x: _product(given.A, x), "LinearConstraint", given.lb, given.ub)]
    return [Limits(lambda x: x, "Bounds", given.lb, given.ub)]


def constrained(
    problem: Problem, limits: Sequence[Limits], tolerance: float, vectorized: bool, on_error: OnError
) -> Problem:
    """The user's problem with these constraints, if there are any."""
    if not limits:
        return problem
    callers = [_Caller(each, vectorized, on_error) for each in limits]

    def of_one_run(points: Array) -> list[Floats]:
        seen = points.astype(int) if problem.binary else points
        seen = problem.snap(seen) if problem.snap else seen
        if vectorized:
            return [problem.function(points), *(caller.at_batch(seen) for caller in callers)]
        # Point by point, so that the functions may share one simulation.
        rows = [
            [problem.function(point), *(caller.at_point(own) for caller in callers)]
            for point, own in zip(points, seen, strict=True)
        ]
        f, *others = zip(*rows, strict=True)
        return [np.array(f), *(caller.stacked(own) for caller, own in zip(callers, others, strict=True))]

    def with_constraints(x: Array) -> Evaluated:
        f, *values = of_one_run(x.reshape(-1, problem.dimension))
        sides = [caller.as_g_and_h(own) for caller, own in zip(callers, values, strict=True)]
        g, h = (np.concatenate(parts, 1) for parts in zip(*sides, strict=True))
        shape = x.shape[:-1]
        return f.reshape(shape)[()], g.reshape(*shape, g.shape[1]), h.reshape(*shape, h.shape[1])

    return replace(problem, with_constraints=with_constraints, tolerance=tolerance)


class _Caller:
    """Calls one function, and checks what it returns."""

    def __init__(self, limits: Limits, vectorized: bool, on_error: OnError) -> None:
        self._function, self._name, self._on_error = limits.function, limits.name, on_error
        self._vectorized = vectorized
        self._takes_rng, self._outside_runs = wants_rng(limits.function), np.random.default_rng(0)
        self._lower, self._upper = _checked_limits(limits)
        self._count: int | None = None  # of its values for a point, once it has returned any

    def at_point(self, point: Array) -> Floats | None:
        """None if it raised an error that is forgiven."""
        values = self._called(point[None] if self._vectorized else point)
        return None if values is None else self._counted(values.reshape(1, -1))[0]

    def at_batch(self, points: Array) -> Floats:
        """Shaped (points, values), whichever way round the function has them."""
        size = len(points)
        # On a square array, nothing would tell rows from columns.
        if size > 1 and size not in (points.shape[1], self._count):
            values = self._called(points)
            if values is not None and values.shape != (size, size):
                if values.ndim not in (1, 2) or size not in values.shape:
                    raise InputError(
                        f"{self._name} must return {size} values or rows for {size} points, not shape "
                        f"{values.shape}; a vectorized function gets one point per row, shaped (N, D)"
                    )
                return self._counted(values.reshape(size, -1) if len(values) == size else values.T)
        elif size > 1:
            parts = self.at_batch(points[:1]), self.at_batch(points[1:])
            return self.stacked([None if np.isnan(row).all() else row for part in parts for row in part])
        return self.stacked([self.at_point(point) for point in points])

    def stacked(self, rows: Sequence[Floats | None]) -> Floats:
        failed = np.full(max(self._lower.size, 1) if self._count is None else self._count, np.nan)
        return np.array([failed if row is None else row for row in rows])

    def as_g_and_h(self, values: Floats) -> tuple[Floats, Floats]:
        lower, upper = (np.broadcast_to(each, values.shape[1]) for each in (self._lower, self._upper))
        equal = lower == upper
        below, above = np.isfinite(upper) & ~equal, np.isfinite(lower) & ~equal
        g = np.concatenate([values[:, below] - upper[below], lower[above] - values[:, above]], 1)
        return g, values[:, equal] - lower[equal]

    def _called(self, points: Array) -> Floats | None:
        keywords = {"rng": RUNS_GENERATOR.get() or self._outside_runs} if self._takes_rng else {}
        try:
            returned = self._function(points.copy(), **keywords)
        except Exception as error:
            if self._on_error == "fail" or isinstance(error, InputError):
                error.add_note(at_points(points))
                raise
            return None
        parts = returned if isinstance(returned, list | tuple) else [returned]
        if any(
            np.asarray(part).dtype == bool for part in parts if not isinstance(part, float | list | tuple)
        ):
            raise InputError(
                f"{self._name} must return numbers, not True or False: for a ≤ b, return the difference"
            )
        try:
            values = np.asarray(returned)
        except ValueError:
            values = np.empty(0, object)
        if values.dtype.kind not in "fiu":
            raise InputError(f"{self._name} must return real numbers, but returned {returned!r:.60}")
        return values.astype(float)

    def _counted(self, rows: Floats) -> Floats:
        count = rows.shape[1]
        if count != self._count:
            if self._count is not None:
                raise InputError(f"{self._name} returned {self._count} values for one point, then {count}")
            if self._lower.size not in (1, count):
                raise InputError(f"{self._name} returned {count} values, but has {self._lower.size} limits")
            self._count = count
        return rows


def _from_dictionary(given: Mapping[str, Any]) -> Limits:
    for key in given:
        known_name(key, ("type", "fun", "jac", "args"), "key of a constraint")
    if "type" not in given or not callable(given.get("fun")):
        raise InputError("a constraint's dictionary needs a 'type', 'eq' or 'ineq', and a function 'fun'")
    kind, function = known_name(given["type"], ("eq", "ineq"), "type of constraint"), given["fun"]
    extra = given.get("args", ())
    extra = extra if isinstance(extra, tuple | list) else (extra,)
    called = (lambda x: function(x, *extra)) if extra else function
    return Limits(called, name_of(function), 0.0, 0.0 if kind == "eq" else np.inf)


def _product(matrix: Any, x: Array) -> Floats:
    if matrix.shape[1] != x.shape[-1]:
        raise InputError(f"a LinearConstraint has {matrix.shape[1]} columns for {x.shape[-1]} variables")
    return np.asarray(matrix @ x.T).T


def _checked_limits(limits: Limits) -> tuple[Floats, Floats]:
    try:
        lower, upper = np.broadcast_arrays(np.ravel(limits.lower), np.ravel(limits.upper))
        lower, upper = lower.astype(float), upper.astype(float)
    except (TypeError, ValueError):
        raise InputError(f"{limits.name}: the limits must be numbers, as many lower as upper ones") from None
    if not np.all((lower <= upper) & (lower < np.inf) & (upper > -np.inf)):
        raise InputError(f"{limits.name}: no number lies within its limits")
    return lower, upper
