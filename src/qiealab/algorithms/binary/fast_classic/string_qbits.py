"""HSB's Q-bits under `half_index: string`, where a Q-bit's partner lies in another variable.

The two classes have the methods of `PlaneQBits` and of `ScheduledQBits`, and draw as those do.
"""

import itertools
from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from qiealab.algorithms.binary.fast_classic.dense_qbits import DenseQBits
from qiealab.algorithms.binary.fast_classic.leans import lean_type
from qiealab.algorithms.binary.parts.gate import Gate
from qiealab.algorithms.binary.parts.observation import drawn_by_run, few_true, tabulated
from qiealab.algorithms.shared.coding import bits_of, whole_numbers
from qiealab.arrays import Array, Bools, Floats


class BusyStrings:
    """Observes every Q-bit of the runs numbered in `runs`."""

    def __init__(self, runs: Array, codes: Array, bits: int, gate: Gate) -> None:
        self.runs, self._bits = runs, bits
        self._shape = codes.shape[1], codes.shape[2] * bits
        self._qbits = DenseQBits((len(runs), *self._shape), gate)
        self._attractors = self._strings = self._strings_of(codes[runs])

    def observe(self, generators: Sequence[Generator], codes: Array) -> None:
        """Write each individual's observed string into `codes`."""
        own = [generators[run] for run in self.runs.tolist()]
        self._strings = self._qbits.observe(own, np.ones(len(own), bool))
        codes[self.runs] = whole_numbers(self._strings, self._bits)

    def turn(self, worse: Bools) -> None:
        """Turn and limit the differing Q-bits of the individuals that were `worse`."""
        directions = self._attractors.view(np.int8) - self._strings.view(np.int8)
        directions[~worse[self.runs]] = 0
        self._qbits.turn(directions)
        self._qbits.limit_over_string(directions)

    def follow(self, codes: Array, changed: Bools) -> None:
        """Take the new attractors of the runs that have `changed`."""
        own = changed[self.runs]
        self._attractors[own] = self._strings_of(codes[self.runs[own]])

    def angles(self) -> Array:
        """From the pole of 0, shaped (runs, population, bits per string)."""
        return self._qbits.angles()

    def keep(self, which: Bools) -> None:
        """Drop the other runs."""
        self.runs, self._attractors = self.runs[which], self._attractors[which]
        self._qbits.keep(which)

    def _strings_of(self, codes: Array) -> Bools:
        return bits_of(codes.ravel(), self._bits).reshape(len(codes), *self._shape)


class CalmStrings:
    """Touches a Q-bit only when it differs. Positions count through all runs, individuals and bits."""

    def __init__(
        self, codes: Array, bits: int, gate: Gate, generators: Sequence[Generator], last_generation: int
    ) -> None:
        """Has room for attractors like `codes`, shaped (runs, population, variables), but no run yet."""
        self.gate, self._bits, self._generators = gate, bits, generators
        self._codes, self._length = codes.copy(), codes.shape[2] * bits
        self._run_starts = codes[0].size * bits * np.arange(len(codes) + 1)
        # Leans are towards the attractor's bit here. The limit is the same either way.
        self._leans = np.zeros(codes.size * bits, lean_type(gate))
        self._pole = self._leans.dtype.type(gate.top // 2)
        self._waits_at = tabulated(self._waits_per_log, self._leans.dtype)
        self._never = last_generation + 1
        self._due = np.full(self._leans.shape, self._never, np.min_scalar_type(self._never))

        indices = np.arange(self._length)
        self._worths = (1 << (self._bits - 1 - indices % self._bits)).astype(codes.dtype)
        self._blocks = np.frexp(indices)[1].astype(np.uint8)  # 0, 1, 2-3, 4-7, ... are blocks 0, 1, 2, 3, ...

    def admit(self, run: int, codes: Array, angles: Array, generation: int) -> None:
        """Take over a run with these attractors, and these angles from the pole of 0."""
        self._codes[run] = codes
        positions = np.arange(*self._run_starts[run : run + 2])
        self._leans[positions] = self._mirrored(angles.ravel() - self.gate.top // 2, codes)
        self._draw_waits(positions, generation)

    def observe(self, generation: int, live: Bools, codes: Array) -> Array:
        """Write the strings into `codes`, and return who differs from their attractor. `turn` must follow."""
        is_due = self._due == generation
        is_due.reshape(len(live), -1)[~live] = False
        self._positions = few_true(is_due)
        self._individuals = self._positions // self._length
        self._indices = self._positions - self._individuals * self._length
        codes[...] = 0
        np.add.at(codes.ravel(), self._positions // self._bits, self._worths.take(self._indices))
        codes ^= self._codes
        return self._individuals

    def turn(self, worse: Bools, generation: int) -> None:
        """Turn and limit the differing Q-bits of the individuals that were `worse`."""
        # A partner lies in the block before, so in this order it is final when it is read.
        blocks = self._blocks.take(self._indices)
        blocks[~worse.take(self._individuals)] = self._blocks[-1] + 1  # after the last, so never turned
        order = blocks.argsort(kind="stable")
        ends = blocks.take(order).searchsorted(np.arange(self._blocks[-1] + 1, dtype=np.uint8), "right")
        positions = self._positions.take(order)
        partners = positions - ((self._indices.take(order) + 1) >> 1)
        turned = self._leans.take(positions) + self._leans.dtype.type(self.gate.step)
        self.gate.bring_within(turned, (-self._pole, self._pole))
        self._leans[positions[: ends[0]]] = turned[: ends[0]]
        for start, end in itertools.pairwise(ends.tolist()):
            if start < end:
                reach = np.abs(self._leans.take(partners[start:end]))
                self._leans[positions[start:end]] = np.maximum(np.minimum(turned[start:end], reach), -reach)
        self._draw_waits(self._positions, generation)

    def follow(self, codes: Array, runs: Bools, generation: int) -> None:
        """Take these runs' new attractors. Where a bit has changed, the Q-bit now leans the other way."""
        flips = codes ^ self._codes
        flips[~runs] = 0
        self._codes ^= flips
        variables = (flips.ravel() != 0).nonzero()[0]
        flipped = few_true(bits_of(flips.take(variables), self._bits))
        rows = flipped // self._bits
        positions = (variables.take(rows) - rows) * self._bits + flipped
        self._leans[positions] = -self._leans.take(positions)
        self._draw_waits(positions, generation)

    def angles(self) -> Array:
        """From the pole of 0, shaped (runs, population, bits per string)."""
        leans = self._mirrored(self._leans, self._codes).astype(self.gate.dtype)
        return (leans + self.gate.top // 2).reshape(*self._codes.shape[:2], -1)

    def _mirrored(self, leans: Array, codes: Array) -> Array:
        """Turns leans towards 1 into leans towards the attractor's bit, and back."""
        return np.where(bits_of(codes.ravel(), self._bits).ravel(), leans, -leans)

    def _draw_waits(self, positions: Array, generation: int) -> None:
        starts = positions.searchsorted(self._run_starts)
        waits = drawn_by_run(Generator.random, self._generators, starts)
        np.log(waits, out=waits)  # faster than drawing exponentials
        waits *= self._waits_at(self._leans.take(positions))
        waits += generation + 1
        self._due[positions] = np.fmin(waits, self._never, out=waits).astype(self._due.dtype)

    def _waits_per_log(self, leans: Array) -> Floats:
        differing = self.gate.probabilities(self.gate.top // 2 - leans.astype(np.intp))
        return -1 / np.abs(np.log1p(-differing))
