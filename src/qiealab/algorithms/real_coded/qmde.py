"""QMDE, differential evolution whose moves are observed from Q-bits. It is this project's own design.

In classical terms it is current-to-pbest/1 with an archive, a shrinking population and restarts. A register
of Q-bits takes the place of L-SHADE's memory: a root decides between a fine and a coarse trial, and each of
the two branches has a Q-bit for the range of F and one for each variable, which says whether it moves.
docs/algorithms.md has the equations and the sources of the parts. No novelty is claimed.

The literal loop is in tests/algorithms/real_coded/test_qmde.py.
"""

from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np

from qiealab.algorithms.baselines.differential.operators import SMALLEST_POPULATION, confine
from qiealab.algorithms.baselines.differential.pbest import Archive, EliteShare, nearest_count
from qiealab.algorithms.shared.population import members, select
from qiealab.arrays import Array, Bools, Floats
from qiealab.engine.algorithm import Algorithm
from qiealab.engine.runs import Runs
from qiealab.engine.streams import Streams
from qiealab.limits import MAX_POPULATION
from qiealab.options import Option
from qiealab.problems.problem import Problem

_SCALE_EDGES = np.array([0, 0.15, 0.3, 0.6, 0.9])  # of F: fine low and high, then coarse low and high
_PULL = 1.3  # towards the elite, in multiples of F
_FADING = 0.6
_COLLAPSED = 1e-13  # the median's distance from the best, as a share of the best
_LARGEST_GAIN = 1e300
_Rate = Annotated[float, Option("the gate's factor, in radians", at_least=0, at_most=1)]


@dataclass(frozen=True)
class QmdeOptions:
    population: Annotated[
        int | None,
        Option(
            "individuals at the start; 20 per dimension unless given",
            at_least=SMALLEST_POPULATION,
            at_most=MAX_POPULATION,
        ),
    ] = None
    elite_share: EliteShare = 0.15
    archive_ratio: Annotated[float, Option("archive places per individual", at_least=0, at_most=10)] = 1.4
    step: _Rate = 0.15
    mask_step: _Rate = 0.04
    epsilon: Annotated[float, Option("probabilities stay from ε to 1 − ε", above=0, below=0.5)] = 0.05
    # A trial that leaves a variable at rest cannot follow a narrow, rotated valley.
    resting: Annotated[
        float, Option("a mask may learn to leave as few variables at rest, on average", at_least=0)
    ] = 0.2
    start: Annotated[float, Option("first probability of the root and the masks", above=0, below=1)] = 0.9
    gate: Annotated[
        Literal["rotation", "linear", "none"],
        Option("turn the angles, add to the probabilities, or learn nothing"),
    ] = "rotation"
    restart: Annotated[bool, Option("start again when the population has collapsed")] = True


class Register:
    """Probabilities of a 1: `root` is shaped (runs, 1), and `branches` (runs, 2, 1 + D), with F's first."""

    def __init__(self, runs: int, dimension: int, options: QmdeOptions) -> None:
        self._options, epsilon = options, options.epsilon
        rest = min(epsilon, options.resting / dimension)
        self._floors = np.array([epsilon, *[min(epsilon, 0.5 / dimension)] * dimension])
        self._ceilings = 1 - np.array([epsilon, *[rest] * dimension])
        self.root, self.branches = np.empty((runs, 1)), np.empty((runs, 2, 1 + dimension))
        self._totals = np.empty((runs, 2, 1))  # fading credit of each branch; the root's is their sum
        self.prepare(np.ones(runs, bool))

    def prepare(self, which: Bools) -> None:
        """Put these runs' Q-bits in their first state."""
        self.root[which] = self.branches[which] = self._options.start
        self.branches[which, :, 0], self._totals[which] = 0.5, 0

    def observe(self, random: Streams, size: int) -> tuple[Bools, Bools]:
        """Whether each trial is coarse, and the outcomes of its branch's Q-bits."""
        coarse = random.uniform(size) < self.root
        bits = random.uniform(size, self.branches.shape[2]) < members(self.branches, coarse.astype(np.intp))
        forced, idle = 1 + random.integers(bits.shape[2] - 1, size), np.nonzero(~bits[..., 1:].any(2))
        bits[(*idle, forced[idle])] = True
        return coarse, bits

    def learn(self, coarse: Bools, bits: Floats, credit: Floats) -> None:
        """Turn each Q-bit towards the outcome whose trials earned more than their share."""
        options = self._options
        if options.gate == "none":
            return
        in_branch = np.stack([~coarse, coarse], 1)
        earned = in_branch * credit[:, None]
        sums, counts = earned.sum(2, keepdims=True), in_branch.sum(2, keepdims=True)
        self._totals = _FADING * self._totals + sums
        # Σ c (b − mean b) equals Σ (c − mean c) b, which takes one product.
        signals = _share((earned - in_branch * _share(sums, counts)) @ bits, self._totals)
        root_signal = _share(sums[:, 1] - sums.sum(1) * counts[:, 1] / coarse.shape[1], self._totals.sum(1))
        turns = options.mask_step * (signals + signals[..., 1:].sum(2, keepdims=True))
        turns[..., 0] = options.step * signals[..., 0]
        self.branches = self._turned(self.branches, turns).clip(self._floors, self._ceilings)
        self.root = self._turned(self.root, options.step * root_signal).clip(
            options.epsilon, 1 - options.epsilon
        )

    def _turned(self, probabilities: Floats, turns: Floats) -> Floats:
        if self._options.gate == "linear":
            return probabilities + turns
        return np.sin((np.arcsin(np.sqrt(probabilities)) + turns).clip(0, np.pi / 2)) ** 2


def _share(part: Floats, whole: Array) -> Floats:
    return part / np.where(whole > 0, whole, np.inf)


def first_population(options: QmdeOptions, dimension: int) -> int:
    """The size of the start."""
    return 20 * dimension if options.population is None else options.population


def qmde(runs: Runs, options: QmdeOptions) -> None:
    """Observe each trial's move from the register, and turn the register towards the moves that gained."""
    first_size = spent = first_population(options, runs.dimension)
    points = runs.uniform_points(first_size)
    costs = runs.evaluate(points)
    archive, register = Archive(runs.count, runs.dimension), Register(runs.count, runs.dimension, options)
    runs.watch(coarse_probability=lambda: register.root[:, 0])

    def size_now() -> int:
        left = max(1 - spent / runs.budget, 0)
        return nearest_count(SMALLEST_POPULATION + (first_size - SMALLEST_POPULATION) * left**1.5)

    while True:
        size = size_now()
        order = costs.argsort(1, kind="stable")[:, :size]
        points, costs = members(points, order), np.take_along_axis(costs, order, 1)
        collapsed = (costs[:, size // 2] <= costs[:, 0] + _COLLAPSED * np.abs(costs[:, 0])) & options.restart

        coarse, observed = register.observe(runs.random, size)
        bits, band = observed.astype(float), 2 * coarse + observed[..., 0]
        scales = _SCALE_EDGES[band] + np.diff(_SCALE_EDGES)[band] * runs.random.uniform(size)
        trials = _moves(runs.random, points, archive, max(2, nearest_count(options.elite_share * size)))
        trials *= bits[..., 1:]
        trials *= scales[..., None]
        trials += points
        confine(runs, points, trials, "midpoint")
        for run in collapsed.nonzero()[0]:
            trials[run] = runs.random.generators[run].uniform(runs.lower, runs.upper, trials.shape[1:])
        trial_costs = runs.evaluate(trials)
        spent += size

        gains = costs - trial_costs
        better = (gains > 0) & ~collapsed[:, None]
        stride = scales * np.sqrt(observed[..., 1:].mean(2))
        register.learn(coarse, bits, np.where(better & (gains < _LARGEST_GAIN), gains, 0) * stride**1.5)
        register.prepare(collapsed)
        archive.sizes[collapsed] = 0
        archive.add(runs.random, points, better, nearest_count(options.archive_ratio * size_now()))
        select(points, costs, trials, trial_costs, (trial_costs <= costs) | collapsed[:, None])
        runs.end_generation()


def _moves(random: Streams, points: Floats, archive: Archive, elite: int) -> Floats:
    """1.3 (x_p − x) + x_a − x_b, for a population that is sorted with the best first."""
    size = points.shape[1]
    own = np.arange(size)
    plus = random.integers(size - 1, 2, size).min(1)  # the better of two
    plus += plus >= own
    minus = random.integers(size + archive.sizes - 2, size)
    minus += minus >= np.minimum(own, plus)
    minus += minus >= np.maximum(own, plus)
    moves = members(points, random.integers(elite, size))
    moves -= points
    moves *= _PULL
    moves += members(points, plus)
    moves -= members(np.concatenate([points, archive.points], axis=1), minus)
    return moves


def _footprint(options: QmdeOptions, problem: Problem) -> int:
    """Most generations are far smaller than the first."""
    return 2 * problem.dimension * first_population(options, problem.dimension)


ALGORITHMS = {
    "qmde": Algorithm(
        title="QMDE",
        summary="Differential evolution whose step lengths and masks are observed from Q-bits",
        search=qmde,
        options=QmdeOptions,
        generation_size=first_population,
        start_size=first_population,
        footprint=_footprint,
        measures={"coarse_probability": "the chance that a trial is coarse"},
    )
}
