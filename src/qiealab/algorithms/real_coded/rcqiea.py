"""RCQIEA and SRQEA, the real-coded algorithms of Wright and Jordanov.

"Convergence Properties of Quantum Evolutionary Algorithms on High Dimension Problems", Neurocomputing,
doi:10.1016/j.neucom.2017.08.065, Algorithm 2.

An individual is a point with one angle θ per variable; α = cos θ and β = sin θ. A trial adds
(box width)·σ·N(0, 1) to one variable, with σ = |α| if the trial is fine and |β|/5 if it is coarse. Only a
strict improvement is kept. After a failure that variable's angle turns by sgn(αβ)·m, and m is all that
separates the two algorithms:

    RCQIEA    m = 0.4π·exp(|β| / (|α| + 0.05))
    SRQEA     m = π/250

The plus sign in the exponent is derived from the paper's example, in which α = 0.01 gives 2.17e7. Zhang and
Gao's RCQEA (2007), as we recall it, has a minus sign there: `gate: original`. Six fine trials followed by two
coarse ones are recalled from the same source.

These readings are choices:

- σ is a standard deviation. `power: 2` puts α² and β² in the place of |α| and |β|.
- A trial that leaves the box is reflected back into it.
- The shift towards finer search in line 14 comes without a formula and is off. `final_scale` supplies one.
- After each quarter of the budget, every individual makes a child with a random other one, by uniform
  crossover of (variable, angle) pairs, and keeps it if it is better. The child takes the place of one trial,
  so that all generations cost the same. The paper's fourth crossover is the last whole batch of the run.
"""

import itertools
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np

from qiealab.arrays import Array, Floats
from qiealab.engine.algorithm import Algorithm, one_population
from qiealab.engine.runs import Runs
from qiealab.errors import InputError
from qiealab.limits import MAX_POPULATION
from qiealab.options import Option

_COARSE_SCALE = 1 / 5
# Each run draws for about this many evaluations at once. Changing it changes the random streams.
_DRAWN_AHEAD = 400


@dataclass(frozen=True)
class TrialOptions(ABC):
    population: Annotated[int, Option("individuals", at_least=2, at_most=MAX_POPULATION)] = 5
    fine_trials: Annotated[int, Option("per individual and generation", at_least=0, at_most=10_000)] = 6
    coarse_trials: Annotated[int, Option("these follow the fine trials", at_least=0, at_most=10_000)] = 2
    final_scale: Annotated[
        float, Option("fine trials shrink geometrically to this factor over the budget", above=0, at_most=1)
    ] = 1.0
    power: Annotated[float, Option("the exponent of |α| and |β| in a trial's deviation", above=0)] = 1.0

    def __post_init__(self) -> None:
        if self.trials == 0:
            raise InputError("'fine_trials' and 'coarse_trials' are both 0, which leaves nothing to evaluate")

    @property
    def trials(self) -> int:
        return self.fine_trials + self.coarse_trials

    @abstractmethod
    def rotation(self, angles: Floats) -> Floats:
        """The gate's Δθ for angles in [-π/2, π/2], where αβ has the sign of θ."""


@dataclass(frozen=True)
class RcqieaOptions(TrialOptions):
    gate: Annotated[
        Literal["printed", "original"],
        Option("the gate's exponent: positive as in the paper's example, or negative as in RCQEA"),
    ] = "printed"

    def rotation(self, angles: Floats) -> Floats:
        alpha = np.cos(angles)
        exponent = np.sqrt(1 - alpha * alpha) / (alpha + 0.05)  # a root costs less than a sine
        return np.copysign(0.4 * np.pi * np.exp(exponent if self.gate == "printed" else -exponent), angles)


@dataclass(frozen=True)
class SrqeaOptions(TrialOptions):
    step: Annotated[float, Option("rotation angle, in multiples of π", above=0, at_most=0.5)] = 0.004

    def rotation(self, angles: Floats) -> Floats:
        return np.copysign(self.step * np.pi, angles)


def search(runs: Runs, options: TrialOptions) -> None:
    size, trials, power = options.population, options.trials, options.power
    points = runs.uniform_points(size)
    # Nothing changes when an angle moves by π, so angles stay in [-π/2, π/2], where α is not negative.
    angles = np.pi / 2 * runs.random.uniform(size, runs.dimension)
    costs = runs.evaluate(points)
    rotation = np.zeros(costs.shape)
    runs.watch(diversity=lambda: diversity(angles), rotation=lambda: rotation[:, 0])

    all_values, all_angles = points.reshape(-1), angles.reshape(-1)
    # Trial t starts when t batches are spent, the first population included.
    crossovers = {-(-quarter * runs.budget // (4 * size)) for quarter in (1, 2, 3)}
    crossovers.add(runs.budget // size - 1)
    for trial, fine, place, stride, lower, upper, period in _planned_trials(runs, options):
        if trial in crossovers:
            _cross_over(runs, points, angles, costs)
        else:
            value, angle = all_values[place], all_angles[place]
            amplitude = np.cos(angle) if fine else np.abs(np.sin(angle))
            if power != 1:
                amplitude **= power
            moved = reflected(value + stride * amplitude, lower, upper, period)
            all_values[place] = moved
            trial_costs = runs.evaluate(points)

            failed = trial_costs >= costs
            np.minimum(costs, trial_costs, out=costs)
            all_values[place] = np.where(failed, value, moved)
            rotation = options.rotation(angle)
            angle += rotation * failed
            all_angles[place] = angle - np.pi * np.rint(angle / np.pi)
        if trial % trials == 0:
            runs.end_generation()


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
        fine = (trial - 1) % options.trials < options.fine_trials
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
        generation_size=lambda options, dimension: options.population * options.trials,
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
