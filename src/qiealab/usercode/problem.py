"""A user's own objective as a problem."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal

import numpy as np
from numpy.random import Generator

from qiealab.arrays import Array, Bools, Floats
from qiealab.engine.own_draws import RUNS_GENERATOR
from qiealab.errors import InputError
from qiealab.options import Option
from qiealab.problems.placement import Pair
from qiealab.problems.problem import Problem
from qiealab.problems.restrictions import restricted_box
from qiealab.usercode.references import name_of

OnError = Literal["fail", "worst"]
_BY_ROWS = "; a vectorized function gets one point per row, shaped (N, D)"


@dataclass(frozen=True)
class Traits:
    """What a study file says about a user's objective. Any other option goes to the function."""

    bounds: Annotated[Pair | list[Pair] | None, Option("[low, high], or one such pair per coordinate")] = None
    vectorized: Annotated[bool, Option("the function maps points shaped (N, D) to N values")] = False
    maximize: Annotated[bool, Option("higher values are better")] = False
    optimum: Annotated[float | None, Option("the best value, if known")] = None
    location: Annotated[float | list[float] | None, Option("a point with the best value, if known")] = None


@dataclass(frozen=True)
class BitTraits:
    """For a problem without bounds. Beside bounds, these names stay free for the function's own options."""

    binary: Annotated[bool, Option("the function takes strings of 0 and 1")] = False
    repair: Annotated[str | None, Option("a function that makes a string feasible")] = None


def custom_problem(
    cost: Callable[..., Any],
    dimension: int,
    traits: Traits,
    name: str = "",
    *,
    repair: Callable[..., Any] | None = None,
    integrality: Any = None,
    on_error: OnError = "fail",
) -> Problem:
    """Without bounds, it is a problem on bit strings."""
    name, binary = name or name_of(cost), traits.bounds is None
    lower, upper, snap = restricted_box((0, 1) if binary else traits.bounds, dimension, integrality)

    takes_rng, outside_runs = wants_rng(cost), np.random.default_rng(0)

    def call(points: Array) -> Any:
        try:
            # A copy, since the function may change what it gets.
            if takes_rng:
                return cost(points.copy(), rng=RUNS_GENERATOR.get() or outside_runs)
            return cost(points.copy())
        except Exception as error:
            if on_error == "fail":
                error.add_note(at_points(points))
                raise
            if points.ndim == 1 or len(points) == 1:
                return np.nan
            return np.concatenate([_numbers(call(one[None]), 1, name) for one in points])

    def of_one_run(points: Array) -> Floats:
        if not traits.vectorized:
            return np.array([one_number(call(point), name) for point in points])
        # On a square batch, a function that takes columns for points would go unnoticed.
        batches = np.split(points, [1]) if len(points) == dimension > 1 else [points]
        return np.concatenate([_numbers(call(batch), len(batch), name, _BY_ROWS) for batch in batches])

    def function(x: Array) -> Floats:
        seen = x.astype(int) if binary else x
        if snap:
            seen = snap(seen)
        # Run by run, so that a matrix product inside cannot make one run's bits depend on another's.
        by_run = seen if x.ndim == 3 else seen.reshape(1, -1, dimension)
        return np.array([of_one_run(points) for points in by_run]).reshape(x.shape[:-1])[()]

    location = None
    if traits.location is not None:
        if np.size(traits.location) not in (1, dimension):
            raise InputError(f"location must be one number or {dimension} of them")
        location = np.broadcast_to(traits.location, dimension).astype(float)
        if not np.all((lower <= location) & (location <= upper)):
            raise InputError("location must lie within the bounds")
    problem = Problem(
        function,
        lower,
        upper,
        traits.optimum,
        location,
        traits.maximize,
        binary,
        name,
        snap=snap,
        is_own=True,
    )
    return replace(problem, repair=_repairing(repair)) if repair else problem


def wants_rng(function: Callable[..., Any], arguments: int = 1) -> bool:
    """Whether it has a parameter `rng` that neither its first arguments nor a value of its own fill."""
    try:
        signature = inspect.signature(function)
        filled = [*signature.bind_partial(*range(arguments)).arguments, *getattr(function, "keywords", ())]
    except (TypeError, ValueError):  # compiled functions may not say what they take
        return False
    parameter = signature.parameters.get("rng")
    if parameter is None or "rng" in filled:
        return False
    return parameter.default is None or parameter.default is parameter.empty


def at_points(points: Array) -> str:
    """The note for an error that a user's function raised there."""
    text = str(points.tolist())
    where = "at the point" if points.ndim == 1 else f"in a batch of {len(points)} points,"
    return f"{where} {text if len(text) < 2000 else text[:2000] + ' ...'}"


def _repairing(repair: Callable[..., Any]) -> Callable[[Bools, Sequence[Generator]], None]:
    """`repair(x)` or `repair(x, rng)` returns the feasible string, or changes `x` into it."""
    takes_rng = "rng" in inspect.signature(repair).parameters

    def repair_all(strings: Bools, generators: Sequence[Generator]) -> None:
        for own, generator in zip(strings, generators, strict=True):
            for string in own:
                given = string.astype(int)
                try:
                    returned = repair(given, rng=generator) if takes_rng else repair(given)
                except Exception as error:
                    error.add_note(at_points(string.astype(int)))
                    raise
                repaired = given if returned is None else np.asarray(returned)
                if repaired.shape != string.shape or not ((repaired == 0) | (repaired == 1)).all():
                    wanted = f"{len(string)} values of 0 or 1"
                    raise InputError(f"{name_of(repair)} must return {wanted}, not {repaired!r:.60}")
                string[:] = repaired

    return repair_all


def one_number(returned: Any, name: str) -> float:
    """What the function of this name returned for one point, in whatever wrapping."""
    return returned if isinstance(returned, float) else _numbers(returned, 1, name)[0]


def _numbers(returned: Any, count: int, name: str, hint: str = "") -> Floats:
    try:
        values = np.asarray(returned)
    except ValueError:
        values = np.empty(0, object)
    if values.dtype.kind not in "fiub":
        raise InputError(f"{name} must return real numbers, but returned {returned!r:.60}")
    if values.size != count or (values.ndim > 1 and count not in values.shape):
        wanted = "one value for one point" if count == 1 else f"{count} values for {count} points"
        raise InputError(f"{name} must return {wanted}, not shape {values.shape}{hint}")
    return values.astype(float).reshape(count)
