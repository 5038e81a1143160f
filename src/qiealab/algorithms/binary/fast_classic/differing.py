"""Classic and HSB under the differing rule, on real variables, at a cost that falls as the Q-bits settle.

A run starts by observing every Q-bit. Once few bits differ from their attractors it touches those alone. The
law of the observations is the same in both. A run moves from `PlaneQBits` to `ScheduledQBits` or, under
`half_index: string`, from `BusyStrings` to `CalmStrings`.
"""

import itertools
import math
from collections.abc import Callable

import numpy as np

from qiealab.algorithms.binary.classic_options import ClassicOptions
from qiealab.algorithms.binary.fast_classic.ladder import coarsest_gate
from qiealab.algorithms.binary.fast_classic.plane_qbits import PlaneQBits
from qiealab.algorithms.binary.fast_classic.scheduled_qbits import ScheduledQBits
from qiealab.algorithms.binary.fast_classic.string_qbits import BusyStrings, CalmStrings
from qiealab.algorithms.binary.parts.attractors import Attractors
from qiealab.algorithms.binary.parts.gate import Gate
from qiealab.algorithms.shared.coding import grid_placer, whole_numbers
from qiealab.arrays import Array, Bools, Floats
from qiealab.engine.runs import Runs

_CACHED_BITS = 1_000_000
# These three decide when a run moves. They are part of every result, since the two draw differently.
_CHECK_PERIOD = 16
_FEW_DIFFERING = 0.05
_FEW_DIFFERING_WHEN_LIMITED = 0.015  # the limit makes each of them dearer


def search(
    runs: Runs,
    options: ClassicOptions,
    half_index: str | None,
    watch: Callable[[Gate, Callable[[], Array]], None],
) -> None:
    """Classic, or HSB if it has a `half_index`."""
    place = grid_placer(runs.lower, runs.upper, options.bits)
    shape = options.population, runs.dimension * options.bits
    first = np.array([generator.integers(2, size=shape, dtype=bool) for generator in runs.random.generators])
    codes = whole_numbers(first, options.bits)
    attractors = Attractors(codes.shape, options.group_of(), codes.dtype)
    attractors.strings[:] = codes  # also of those whose evaluation fails
    attractors.accept(codes, runs.evaluate(place(codes)))
    qbits = _QBits(runs, options, half_index, attractors.strings)
    watch(qbits.gate, qbits.angles)

    unshared = np.ones(runs.count, bool)  # runs whose individuals may have different attractors
    for generation in itertools.count(1):
        new = qbits.observe(generation, codes)  # step 1
        # Any other string equals its attractor, and has its cost. Where that cost is unknown, it is sought.
        new[(new.mean(1) > 0.5) | (not runs.is_repeatable)] = True  # one batch costs less than many points
        new |= attractors.costs == np.inf
        new &= runs.live[:, None]
        individuals = new.ravel().nonzero()[0]
        seen = codes.reshape(new.size, -1)
        points = place(seen if len(individuals) == new.size else seen.take(individuals, axis=0))
        if not options.shortcut:
            _evaluate_in_vain(runs, place(attractors.strings), ~new & runs.live[:, None])
        costs = runs.evaluate_some(points, individuals, attractors.costs)
        qbits.turn(generation, worse=costs > attractors.costs)  # step 2

        changed = np.logical_or((costs < attractors.costs).any(1), generation == 1)
        if generation % _CHECK_PERIOD == 0:
            qbits.move_settled_runs(generation, codes, attractors.strings)
        attractors.accept(codes, costs)  # step 3
        unshared |= changed
        if options.migration_period and generation % options.migration_period == 0:  # step 4
            attractors.migrate_globally(unshared & runs.live)
            changed, unshared = unshared, np.zeros(runs.count, bool)
        else:
            attractors.migrate_locally(runs.live)
        if changed.any():
            qbits.follow(generation, attractors.strings, changed)
        runs.end_generation()


def _evaluate_in_vain(runs: Runs, points: Floats, which: Bools) -> None:
    """Spend the time that the shortcut saves. The values are known, and are not looked at."""
    affordable = np.arange(points.shape[1]) < (runs.budget - runs.evaluations)[:, None]
    places = (which & affordable).ravel().nonzero()[0]
    runs.objective.costs_of_some(points.reshape(-1, runs.dimension)[places], places, points.shape[1])


class _QBits:
    """All runs' Q-bits, each run in whichever form suits it."""

    def __init__(self, runs: Runs, options: ClassicOptions, half_index: str | None, codes: Array) -> None:
        self._runs, self._bits = runs, options.bits
        self.gate = gate = coarsest_gate(options.step, options.edge)
        count = min(math.ceil(codes.size * options.bits / _CACHED_BITS), runs.count)
        groups = np.array_split(np.arange(runs.count), count)
        generators, last = runs.random.generators, runs.budget // options.population + 1
        limited = half_index == "variable"
        self._few = _FEW_DIFFERING_WHEN_LIMITED if limited else _FEW_DIFFERING
        self._busy: list[PlaneQBits | BusyStrings]
        self._calm: ScheduledQBits | CalmStrings
        if half_index == "string":
            self._busy = [BusyStrings(members, codes, options.bits, gate) for members in groups]
            self._calm = CalmStrings(codes, options.bits, gate, generators, last)
        else:
            self._busy = [PlaneQBits(members, codes, options.bits, gate, limited) for members in groups]
            self._calm = ScheduledQBits(codes, options.bits, gate, generators, last, limited)
        self._is_calm = np.zeros(runs.count, bool)

    def observe(self, generation: int, codes: Array) -> Bools:
        """Write the observed strings into `codes`, and return who may differ from their attractor."""
        differs = np.ones(codes.shape[:2], bool)
        if self._is_calm.any():
            differs[self._is_calm] = False
            differs.ravel()[self._calm.observe(generation, self._runs.live, codes)] = True
        for group in self._busy:
            group.observe(self._runs.random.generators, codes)
        return differs

    def turn(self, generation: int, worse: Bools) -> None:
        for group in self._busy:
            group.turn(worse)
        if self._is_calm.any():
            self._calm.turn(worse, generation)

    def follow(self, generation: int, attractors: Array, changed: Bools) -> None:
        for group in self._busy:
            group.follow(attractors, changed)
        calm = changed & self._is_calm
        if calm.any():
            self._calm.follow(attractors, calm, generation)

    def move_settled_runs(self, generation: int, codes: Array, attractors: Array) -> None:
        for group in self._busy:
            differing = np.bitwise_count(codes[group.runs] ^ attractors[group.runs]).mean((1, 2))
            leaving = (differing < self._few * self._bits) | ~self._runs.live[group.runs]
            if leaving.any():
                for run, angles in zip(group.runs[leaving], group.angles()[leaving], strict=True):
                    self._calm.admit(run, attractors[run], angles, generation)
                self._is_calm[group.runs[leaving]] = True
                group.keep(~leaving)
        self._busy = [group for group in self._busy if len(group.runs)]

    def angles(self) -> Array:
        angles = self._calm.angles()
        for group in self._busy:
            angles[group.runs] = group.angles()
        return angles
