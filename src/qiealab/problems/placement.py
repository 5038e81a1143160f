"""Options that every real-valued problem takes: another box, and another place for the optimum."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Annotated, Literal

import numpy as np
from numpy.random import Generator

from qiealab.arrays import Floats
from qiealab.errors import InputError
from qiealab.options import Option
from qiealab.problems.problem import Problem, checked_box

Pair = tuple[float, float]
Bounds = Annotated[Pair | list[Pair] | None, Option("[low, high], or one such pair per coordinate")]


@dataclass(frozen=True)
class Placement:
    bounds: Bounds = None
    shift: Annotated[
        Literal["usual", "diagonal", "scattered"],
        Option("each run draws a place for the optimum, 10-40% of the box away from the centre"),
    ] = "usual"
    optimum_at: Annotated[
        float | None, Option("put the optimum at this fraction of the box's diagonal", at_least=0, at_most=1)
    ] = None


def place(problem: Problem, placement: Placement) -> Problem:
    """The problem in another box, or with its optimum elsewhere."""
    if placement == Placement():
        return problem
    if problem.binary:
        raise InputError("a bit-string problem has no box to change or to shift in")
    if problem.is_constrained or problem.steps is not None or problem.log_scale is not None:
        return _in_other_box(problem, placement)
    home = problem
    if placement.bounds is not None:
        lower, upper = checked_box(placement.bounds, problem.dimension)
        problem = replace(problem, lower=lower, upper=upper)
    if placement.shift != "usual" or placement.optimum_at is not None:
        return _shifted(problem, home, placement)
    return problem if _keeps_optimum(problem, home) else replace(problem, optimum=None, location=None)


def _in_other_box(home: Problem, placement: Placement) -> Problem:
    """For a problem whose box is part of what decides its optimum. A grid stays where it was."""
    if placement.shift != "usual" or placement.optimum_at is not None:
        raise InputError("a problem with constraints, steps or a log scale cannot have its optimum moved")
    assert placement.bounds is not None
    lower, upper = checked_box(placement.bounds, home.dimension)
    if home.steps is not None:
        step = np.where(home.steps > 0, home.steps, 1)
        first = home.lower + step * np.ceil((lower - home.lower) / step - 1e-9)
        lower = np.where((home.steps > 0) & (first > lower + 1e-9 * step), first, lower)
        if np.any(lower > upper):
            raise InputError(f"no step of x{np.argmax(lower > upper) + 1} lies within its bounds")
    problem = replace(home, lower=lower, upper=upper)
    is_inside = np.all(home.lower <= lower) and np.all(upper <= home.upper)
    if is_inside and _keeps_optimum(problem, home):
        return problem
    return replace(problem, optimum=None, location=None)


def _keeps_optimum(problem: Problem, home: Problem) -> bool:
    """Whether the best value on the usual box is known to be the best on the new one."""
    if problem.location is None:
        return bool(np.all(problem.lower <= home.lower) and np.all(problem.upper >= home.upper))
    if problem.wraps and (np.any(problem.lower < home.lower) or np.any(problem.upper > home.upper)):
        return False
    return bool(np.all(problem.lower <= problem.location) and np.all(problem.location <= problem.upper))


def _shifted(problem: Problem, home: Problem, placement: Placement) -> Problem:
    if placement.shift != "usual" and placement.optimum_at is not None:
        raise InputError("give 'shift' or 'optimum_at', not both")
    if home.location is None:
        raise InputError("the optimum cannot be moved, because its location is not known")
    location, lower, width = home.location, problem.lower, problem.upper - problem.lower
    draws = problem.dimension if placement.shift == "scattered" else 1

    def offset(generator: Generator) -> Floats:
        if placement.optimum_at is not None:
            return lower + placement.optimum_at * width - location
        fraction = 0.5 + generator.uniform(0.1, 0.4, draws) * generator.choice([-1, 1], draws)
        return lower + fraction * width - location

    function = _periodic(home) if home.wraps else home.function
    return replace(problem, offset=offset, location=None, function=function)


def _periodic(home: Problem) -> Callable[[Floats], Floats]:
    """The function on its box, repeated in every direction."""
    centre, period = (home.lower + home.upper) / 2, home.upper - home.lower
    # An optimum can lie on an edge. The margin keeps rounding from sending it to the opposite one.
    frequency = (1 - 1e-13) / period

    def function(x: Floats) -> Floats:
        inside = x - period * np.rint((x - centre) * frequency)
        return home.function(np.minimum(np.maximum(inside, home.lower), home.upper))

    return function
