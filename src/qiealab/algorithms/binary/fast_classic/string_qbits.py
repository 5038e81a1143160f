"""HSB's Q-bits under `half_index: string`, touched only when they differ from their attractors.

The waits are drawn as in `scheduled_qbits.py`. But a Q-bit's partner lies in another variable, so here each
Q-bit is handled alone. Positions count through all runs, individuals and bits.
"""

import itertools

import numpy as np
from numpy.random import Generator

from qiealab.algorithms.binary.fast_classic.leans import lean_type
from qiealab.algorithms.binary.parts.gate import Gate
from qiealab.algorithms.binary.parts.observation import drawn_by_run, few_true, tabulated
from qiealab.algorithms.shared.coding import bits_of
from qiealab.arrays import Array, Bools, Floats
from qiealab.engine.runs import Runs


class StringQBits:
    def __init__(self, runs: Runs, gate: Gate, angles: Array, codes: Array) -> None:
        """Take over Q-bits with these angles, whose attractors are `codes`: one whole number per variable."""
        self.gate, self._runs, self._codes = gate, runs, codes.copy()
        self._length = angles.shape[2]
        self._bits = self._length // runs.dimension
        self._run_starts = angles[0].size * np.arange(runs.count + 1)

        # Leans are towards the attractor's bit here. The limit is the same either way.
        leans = (angles - gate.top // 2).astype(lean_type(gate)).ravel()
        self._leans = np.where(bits_of(codes.ravel(), self._bits).ravel(), leans, -leans)
        self._pole = leans.dtype.type(gate.top // 2)
        self._waits_at = tabulated(self._waits_per_log, leans.dtype)
        self._never = runs.budget // codes.shape[1] + 1
        self._due = np.empty(angles.size, np.min_scalar_type(self._never))
        self._draw_waits(np.arange(angles.size), self._leans, runs.generation)

        indices = np.arange(self._length)
        self._worths = (1 << (self._bits - 1 - indices % self._bits)).astype(codes.dtype)
        self._blocks = np.frexp(indices)[1].astype(np.uint8)  # 0, 1, 2-3, 4-7, ... are blocks 0, 1, 2, 3, ...

    def observe(self, generation: int, codes: Array) -> Bools:
        """Write the observed strings into `codes`, and return who differs from their attractor."""
        self._positions = few_true(self._due == generation)
        self._individuals = self._positions // self._length
        self._indices = self._positions - self._individuals * self._length
        codes[...] = 0
        np.add.at(codes.ravel(), self._positions // self._bits, self._worths.take(self._indices))
        codes ^= self._codes
        differs = np.zeros(codes.shape[:2], bool)
        differs.ravel()[self._individuals] = True
        return differs

    def turn(self, generation: int, worse: Bools) -> None:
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
        self._draw_waits(self._positions, self._leans.take(self._positions), generation)

    def follow(self, generation: int, attractors: Array, changed: Bools) -> None:
        """Take new attractors. Where a bit has changed, the Q-bit now leans the other way."""
        flips = (attractors ^ self._codes).ravel()
        variables = (flips != 0).nonzero()[0]
        flipped = few_true(bits_of(flips.take(variables), self._bits))
        rows = flipped // self._bits
        positions = (variables.take(rows) - rows) * self._bits + flipped
        self._codes[...] = attractors
        self._leans[positions] = leans = -self._leans.take(positions)
        self._draw_waits(positions, leans, generation)

    def angles(self) -> Array:
        """From the pole of 0, shaped (runs, population, bits per string)."""
        leans = np.where(bits_of(self._codes.ravel(), self._bits).ravel(), self._leans, -self._leans)
        return (leans.astype(self.gate.dtype) + self.gate.top // 2).reshape(*self._codes.shape[:2], -1)

    def _draw_waits(self, positions: Array, leans: Array, generation: int) -> None:
        starts = positions.searchsorted(self._run_starts)
        waits = drawn_by_run(Generator.random, self._runs.random.generators, starts)
        np.log(waits, out=waits)  # twice as fast as drawing exponentials
        waits *= self._waits_at(leans)
        waits += generation + 1
        self._due[positions] = np.fmin(waits, self._never, out=waits).astype(self._due.dtype)

    def _waits_per_log(self, leans: Array) -> Floats:
        differing = self.gate.probabilities(self.gate.top // 2 - leans.astype(np.intp))
        return -1 / np.abs(np.log1p(-differing))
