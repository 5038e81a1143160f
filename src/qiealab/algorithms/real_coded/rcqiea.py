"""RCQIEA and SRQEA, the real-coded algorithms of Wright and Jordanov.

"Convergence Properties of Quantum Evolutionary Algorithms on High Dimension Problems", Neurocomputing,
doi:10.1016/j.neucom.2017.08.065, Algorithm 2.

An individual is a point with one angle θ per variable; α = cos θ and β = sin θ. A trial adds
(box width)·σ·N(0, 1) to one variable, with σ = |α| if the trial is fine and |β|/5 if it is coarse. After a
failure that variable's angle turns by sgn(αβ)·m, and m is all that separates the two algorithms:

    RCQIEA    m = 0.4π·exp(|β| / (|α| + 0.05))
    SRQEA     m = π/250

The plus sign in the exponent is derived from the paper's example, in which α = 0.01 gives 2.17e7. The RCQEA
of Zhang and Gao (2007) has a minus sign there (model-recalled, not verified): `gate: original`.

Line 14 of Algorithm 2 shifts towards finer search, but its formula is missing from our copy of the text. The
readings differ most in that:

- `reading: fitted` was **chosen by its fit** to the paper's tables; its constants are not identified. Each
  variable in turn gets three fine and three coarse trials, and a tie is kept. Line 14 then divides that
  variable's α by ⌊g/5⌋ + 1 in generation g, for good. Near α = 0 two of SRQEA's turns cancel, so a block of
  failures leaves only the division: α sweeps down through all scales, until a success throws it back.
- `reading: literal` omits line 14. Six fine and two coarse trials (model-recalled from RCQEA) each pick a
  variable at random, and only a strict improvement is kept.

Choices under both:

- σ is a standard deviation. `power: 2` puts α² and β² in the place of |α| and |β|.
- A trial that leaves the box is reflected back into it.
- After each quarter of the budget, every individual makes a child with a random other one, by uniform
  crossover of (variable, angle) pairs, and keeps it if it is better. The child takes the place of one trial,
  so that all generations cost the same. The paper's fourth crossover is the last whole batch of the run.

The literal loops are in tests/algorithms/real_coded/test_rcqiea.py.
"""

import itertools
import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Annotated, Literal

import numpy as np

from qiealab.arrays import Array, Floats
from qiealab.engine.algorithm import Algorithm, one_population
from qiealab.engine.runs import Runs
from qiealab.errors import InputError
from qiealab.limits import MAX_POPULATION
from qiealab.options import Option, fill_by_reading

_COARSE_SCALE = 1 / 5
_GENERATIONS_PER_DIVISOR = 5
# Each run draws for about this many evaluations at once. Changing it changes the random streams.
_DRAWN_AHEAD = 400


@dataclass(frozen=True)
class TrialOptions(ABC):
    population: Annotated[int, Option("individuals", at_least=2, at_most=MAX_POPULATION)] = 5
    reading: Annotated[
        Literal["fitted", "literal"],
        Option("fitted to the paper's tables, or without line 14", before="literal"),
    ] = "fitted"
    fine_trials: Annotated[
        int | None,
        Option(
            "in a row: 3 on each variable (fitted), or 6 on random ones (literal)",
            at_least=0,
            at_most=10_000,
            by_reading={"fitted": 3, "literal": 6},
        ),
    ] = None
    coarse_trials: Annotated[
        int | None,
        Option(
            "these follow the fine trials: 3 (fitted) or 2 (literal)",
            at_least=0,
            at_most=10_000,
            by_reading={"fitted": 3, "literal": 2},
        ),
    ] = None
    final_scale: Annotated[
        float, Option("fine trials shrink geometrically to this factor over the budget", above=0, at_most=1)
    ] = 1.0
    power: Annotated[float, Option("the exponent of |α| and |β| in a trial's deviation", above=0)] = 1.0

    def __post_init__(self) -> None:
        fill_by_reading(self)
        if self.trials == 0:
            raise InputError("'fine_trials' and 'coarse_trials' are both 0, which leaves nothing to evaluate")

    @property
    def trials(self) -> int:
        """Fine and coarse ones together."""
        return (self.fine_trials or 0) + (self.coarse_trials or 0)

    def trials_per_generation(self, dimension: int) -> int:
        """For each individual."""
        return self.trials * (dimension if self.reading == "fitted" else 1)

    def rotation(self, angles: Floats) -> Floats:
        """The gate's Δθ for angles in [-π/2, π/2], where αβ has the sign of θ."""
        return np.copysign(self.magnitude(np.cos(angles)), angles)

    @abstractmethod
    def magnitude(self, alpha: Floats) -> Floats | float:
        """The gate's m, from |α|."""


@dataclass(frozen=True)
class RcqieaOptions(TrialOptions):
    gate: Annotated[
        Literal["printed", "original"],
        Option("the gate's exponent: positive as in the paper's example, or negative as in RCQEA"),
    ] = "printed"

    def magnitude(self, alpha: Floats) -> Floats:
        """It grows or falls exponentially as α nears 0."""
        exponent = np.sqrt(1 - alpha * alpha) / (alpha + 0.05)  # a root costs less than a sine
        return 0.4 * np.pi * np.exp(exponent if self.gate == "printed" else -exponent)


@dataclass(frozen=True)
class SrqeaOptions(TrialOptions):
    step: Annotated[float, Option("rotation angle, in multiples of π", above=0, at_most=0.5)] = 0.004

    def magnitude(self, alpha: Floats) -> float:
        """The same for every α."""
        return self.step * np.pi


def search(runs: Runs, options: TrialOptions) -> None:
    """RCQIEA or SRQEA, whose options hold the gate."""
    (_variable_by_variable if options.reading == "fitted" else _on_random_variables)(runs, options)


def _variable_by_variable(runs: Runs, options: TrialOptions) -> None:
    size, power, fine_trials = options.population, options.power, options.fine_trials or 0
    points = runs.uniform_points(size)
    # π/2 − θ, within [-π/2, π/2], so that α is its sine. θ itself could not tell an α of 1e-17 from 0.
    angles = np.pi / 2 * runs.random.uniform(size, runs.dimension)
    costs = runs.evaluate(points)
    rotation = np.zeros(costs.shape)
    runs.watch(diversity=lambda: diversity(np.pi / 2 - angles), rotation=lambda: rotation[:, 0])

    crossovers, trial = _crossover_trials(runs, size), 0
    may_pass_a_pole = not isinstance(options, SrqeaOptions)
    for generation in itertools.count(1):
        for at, (lower, upper) in enumerate(zip(runs.lower, runs.upper, strict=True)):
            column, width = points[..., at], upper - lower
            value, angle = column.copy(), angles[..., at].copy()
            scales = np.full((options.trials, 1, 1), width * _COARSE_SCALE)
            scales[:fine_trials] = width * options.final_scale ** (trial * size / runs.budget)
            strides = runs.random.normal(options.trials, size).swapaxes(0, 1) * scales
            for number, stride in enumerate(strides):
                trial += 1
                if trial in crossovers:
                    column[:], angles[..., at] = value, angle
                    _cross_over(runs, points, angles, costs)
                    value, angle = column.copy(), angles[..., at].copy()
                    continue
                alpha = np.abs(np.sin(angle))
                amplitude = alpha if number < fine_trials else np.cos(angle)  # σ = |α|, or |β|/5
                moved = value + stride * (amplitude if power == 1 else amplitude**power)
                column[:] = moved = reflected(moved, lower, upper, 2 * width)
                trial_costs = runs.evaluate(points)

                failed = trial_costs > costs
                np.minimum(costs, trial_costs, out=costs)
                value = np.where(failed, value, moved)
                rotation = np.copysign(options.magnitude(alpha), angle)  # the gate: Δθ = sgn(αβ)·m
                angle -= rotation * failed
                if may_pass_a_pole:
                    angle -= np.pi * np.rint(angle / np.pi)
            column[:] = value
            angles[..., at] = np.arcsin(
                np.sin(angle) / (generation // _GENERATIONS_PER_DIVISOR + 1)
            )  # line 14
        runs.end_generation()


def _on_random_variables(runs: Runs, options: TrialOptions) -> None:
    size, trials, power = options.population, options.trials, options.power
    points = runs.uniform_points(size)
    # Nothing changes when an angle moves by π, so angles stay in [-π/2, π/2], where α is not negative.
    angles = np.pi / 2 * runs.random.uniform(size, runs.dimension)
    costs = runs.evaluate(points)
    rotation = np.zeros(costs.shape)
    runs.watch(diversity=lambda: diversity(angles), rotation=lambda: rotation[:, 0])

    all_values, all_angles = points.reshape(-1), angles.reshape(-1)
    crossovers = _crossover_trials(runs, size)
    for trial, fine, place, stride, lower, upper, period in _planned_trials(runs, options):
        if trial in crossovers:
            _cross_over(runs, points, angles, costs)
        else:
            value, angle = all_values[place], all_angles[place]
            amplitude = np.cos(angle) if fine else np.abs(np.sin(angle))  # `stride` has the rest of σ
            if power != 1:
                amplitude **= power
            moved = reflected(value + stride * amplitude, lower, upper, period)
            all_values[place] = moved
            trial_costs = runs.evaluate(points)

            failed = trial_costs >= costs
            np.minimum(costs, trial_costs, out=costs)
            all_values[place] = np.where(failed, value, moved)
            rotation = options.rotation(angle)  # the gate: Δθ = sgn(αβ)·m
            angle += rotation * failed
            all_angles[place] = angle - np.pi * np.rint(angle / np.pi)
        if trial % trials == 0:
            runs.end_generation()


def _crossover_trials(runs: Runs, size: int) -> set[int]:
    """Trial t starts when t batches are spent, the first population included."""
    quarters = {math.ceil(Fraction(quarter * runs.budget, 4 * size)) for quarter in (1, 2, 3)}
    return quarters | {runs.budget // size - 1}


def reflected(values: Floats, lower: Floats, upper: Floats, period: Floats) -> Floats:
    """Bounce values between the bounds, whose distance is half of `period`. Those inside keep every bit."""
    values = values - period * np.rint((values - lower) / period)
    return np.minimum(np.maximum(values, lower + (lower - values)), upper)


def diversity(angles: Floats) -> Floats:
    """The variance of β² across the population, averaged over the variables. A choice for Equation 13."""
    return (np.sin(angles) ** 2).var(1).mean(1)


def _planned_trials(
    runs: Runs, options: TrialOptions
) -> Iterator[tuple[int, bool, Array, Floats, Floats, Floats, Floats]]:
    """All that is known of each trial beforehand, worked out in bulk to keep the loop short.

    Yields its number from 1, whether it is fine, and arrays shaped (runs, population): the chosen variable's
    flat index, its move at amplitude 1, its bounds and twice their distance.
    """
    size, dimension = options.population, runs.dimension
    ahead = max(_DRAWN_AHEAD // size, 1)
    first_variable = dimension * np.arange(runs.count * size).reshape(runs.count, size)
    for start in itertools.count(1, ahead):
        trial = np.arange(start, start + ahead)
        fine = (trial - 1) % options.trials < (options.fine_trials or 0)
        scale = np.where(fine, options.final_scale ** (trial * size / runs.budget), _COARSE_SCALE)
        variable = runs.random.integers(dimension, ahead, size).swapaxes(0, 1).copy()
        stride = runs.random.normal(ahead, size).swapaxes(0, 1).copy()
        lower, upper = runs.lower[variable], runs.upper[variable]
        width = upper - lower
        stride *= width
        stride *= scale[:, None, None]
        variable += first_variable
        width *= 2
        yield from zip(trial.tolist(), fine.tolist(), variable, stride, lower, upper, width, strict=True)


def _cross_over(runs: Runs, points: Floats, angles: Floats, costs: Floats) -> None:
    size = points.shape[1]
    mates = (
        np.arange(runs.count)[:, None],
        (np.arange(size) + 1 + runs.random.integers(size - 1, size)) % size,
    )
    from_mate = runs.random.uniform(size, runs.dimension) < 0.5
    child_costs = runs.evaluate(np.where(from_mate, points[mates], points))
    inherited = from_mate & (child_costs < costs)[..., None]
    np.copyto(points, points[mates], where=inherited)
    np.copyto(angles, angles[mates], where=inherited)
    np.minimum(costs, child_costs, out=costs)


def _algorithm(title: str, summary: str, options: type[TrialOptions]) -> Algorithm[TrialOptions]:
    return Algorithm(
        title=title,
        summary=summary,
        search=search,
        options=options,
        generation_size=lambda options, dimension: (
            options.population * options.trials_per_generation(dimension)
        ),
        start_size=one_population,
        footprint=lambda options, problem: 8 * options.population * problem.dimension,
        measures={
            "diversity": "variance of β² across the population, averaged over the variables",
            "rotation": "the gate's Δθ, in radians, for the variable that the first individual tried last",
        },
    )


ALGORITHMS = {
    "rcqiea": _algorithm("RCQIEA", "Real-coded QIEA whose rotation depends on the amplitudes", RcqieaOptions),
    "srqea": _algorithm("SRQEA", "Real-coded QIEA that rotates by a fixed step", SrqeaOptions),
}
