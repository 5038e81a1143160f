"""A user's objective at a few fixed points. Their values tell whether two runs saw the same problem."""

import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from qiealab.arrays import Array, Floats
from qiealab.engine.objective import Objective
from qiealab.problems.constraints import Evaluated
from qiealab.problems.problem import Problem

# "seeded": noise from `rng` or the global generators, which a seed repeats. "stateful": the values depend on
# earlier calls, but every fresh process gives the same. "noisy": nothing repeats them.
Manner = Literal["steady", "seeded", "stateful", "noisy"]

Costs = tuple[float, ...]
Points = Sequence[Sequence[float]]

MOST_POINTS = 16
_FEWEST_POINTS = 2
_SECONDS = 0.25  # for one pass over the points
_ROUNDING = 1e-9
_COARSE_ROUNDING = 1e-5  # another processor or batch may sum single-precision numbers in another order


@dataclass(frozen=True)
class Probes:
    """What one job found. Values are costs: lower is better, and NaN stands for an exception."""

    manner: Manner
    costs: Costs  # at the first of `fixed_points`
    # Random points may all miss the part of the box that matters, so the runs' best point is kept too.
    best_point: tuple[float, ...] = ()
    best_cost: float = np.nan

    def as_dict(self) -> dict[str, Any]:
        """Costs are stored as text, since JSON has no infinity."""
        return vars(self) | {"costs": list(map(repr, self.costs)), "best_cost": repr(self.best_cost)}

    @classmethod
    def from_dict(cls, fields: Mapping[str, Any]) -> "Probes":
        """The reverse of `as_dict`."""
        costs = tuple(map(float, fields["costs"]))
        return cls(fields["manner"], costs, tuple(fields["best_point"]), float(fields["best_cost"]))


def fixed_points(problem: Problem) -> Array:
    """Part of the stored format, so they come from the one generator whose stream NumPy has frozen."""
    shares = np.random.RandomState(0).random_sample((MOST_POINTS, problem.dimension))
    if problem.binary:
        return shares < np.resize([0.5, 0.25, 0.75, 0.1], (MOST_POINTS, 1))
    return problem.lower + shares * (problem.upper - problem.lower)


def signature(evaluated: Evaluated) -> Floats:
    """One number for each point, which changes with the objective and with every constraint, met or not."""
    f, g, h = evaluated
    values = np.concatenate([np.expand_dims(f, -1), g, h], -1)
    with np.errstate(invalid="ignore"):
        return (np.arcsinh(values) * np.sqrt(np.arange(values.shape[-1]) + 1)).sum(-1)


def as_probed(problem: Problem) -> Problem:
    """Unshifted, and in the user's own units. Under constraints its costs are the signatures."""
    with_constraints, plain = problem.with_constraints, replace(problem, offset=None, log_scale=None)
    if with_constraints is None:
        return plain
    return replace(
        plain, function=lambda x: signature(with_constraints(x)), with_constraints=None, maximize=False
    )


def _cost_at(problem: Problem, point: Array, seed: int = 0) -> float:
    """The cost at one point, unshifted, as the first evaluation of the run with this seed."""
    try:
        return float(Objective(as_probed(problem), [seed]).costs(point.reshape(1, 1, -1).copy())[0, 0])
    except (Exception, SystemExit):  # if a run meets the fault, it is reported there
        return np.nan


def costs_at(problem: Problem, points: Points, seed: int = 0, seconds: float = _SECONDS) -> Costs:
    """At as many of these points as fit into the time. Runs have met them, so they need no repair."""
    problem, kind = replace(problem, repair=None), bool if problem.binary else float
    return tuple(_in_time((_cost_at(problem, np.array(point, kind), seed) for point in points), seconds))


def best_of(problem: Problem, records: Array) -> tuple[tuple[float, ...], float]:
    """The best point of these runs as the function got it, and its cost. No point if nothing was finite."""
    costs = -records["best"] if problem.maximize else records["best"]
    if problem.is_constrained:  # records hold no signature
        record = records[np.lexsort((costs, records["violation"]))[0]]
        return tuple(record["x"].tolist()) if np.isfinite(record["best"]) else (), np.nan
    record = records[costs.argmin()]
    point = record["x"] - problem.offset_of(int(record["seed"]))
    return tuple(point.tolist()) if np.isfinite(costs.min()) else (), float(costs.min())


def fixed_costs(problem: Problem, count: int | None = None, seed: int = 0) -> Costs:
    """At so many of the fixed points, or at as many as fit into the time for a pass."""
    points = fixed_points(problem)[:count]
    return tuple(
        _in_time((_cost_at(problem, point, seed) for point in points), np.inf if count else _SECONDS)
    )


def _in_time(costs: Iterable[float], seconds: float) -> Iterator[float]:
    """Two in any case. The clock starts after the first, which may have had to load or compile something."""
    deadline = np.inf
    for count, cost in enumerate(costs, 1):
        yield cost
        if count == 1:
            deadline = time.perf_counter() + seconds
        if count >= _FEWEST_POINTS and time.perf_counter() > deadline:
            return


def differences(one: Sequence[float], other: Sequence[float], exactly: bool = True) -> Array:
    """For the points that both have, whether their costs differ by more than rounding. NaN tells nothing."""
    size = min(len(one), len(other))
    first, second = np.array(one[:size], float), np.array(other[:size], float)
    rounding = _ROUNDING if exactly else _COARSE_ROUNDING
    # Near an optimum of 0 the rounding errors are those of larger terms, which have cancelled.
    close = np.isclose(first, second, rtol=rounding, atol=1e-6 * rounding * _usual_size(first))
    return ~(close | np.isnan(first) | np.isnan(second))


def agree(one: Sequence[float], other: Sequence[float], exactly: bool = True) -> bool:
    """Whether no cost differs."""
    return not differences(one, other, exactly).any()


def _usual_size(costs: Floats) -> float:
    """At most 1, or a huge penalty at most points would hide every change at the others."""
    sizes = np.abs(costs[np.isfinite(costs)])
    return min(float(np.median(sizes)), 1.0) if len(sizes) else 0.0
