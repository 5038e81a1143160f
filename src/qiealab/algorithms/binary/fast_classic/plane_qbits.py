"""Q-bits under the differing rule while many of them still move, so that it pays to observe them all.

Bit j of all a run's variables lies in one long row, a plane. Decoding and HSB's limit are then a few
operations on whole planes. Strings enter and leave as one whole number per variable, its code.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.random import Generator

from qiealab.algorithms.binary.fast_classic.leans import by_lean, lean_type, limit_planes
from qiealab.algorithms.binary.parts.gate import Gate
from qiealab.algorithms.binary.parts.observation import observe
from qiealab.arrays import Array, Bools, Floats

_WORTHS = 1 << np.arange(8, dtype=np.uint8)[::-1]  # of a byte's bits, the leading one first


class PlaneQBits:
    """For the runs numbered in `runs`: few enough for their Q-bits to stay in the processor's cache."""

    def __init__(self, runs: Array, codes: Array, bits: int, gate: Gate, limited: bool) -> None:
        """`codes` are all runs' attractors, shaped (runs, population, variables), here and below."""
        self.runs, self._bits, self._shape, self._gate = runs, bits, codes.shape[1:], gate
        self._limited = limited
        kind, middle, length = lean_type(gate), gate.top // 2, math.prod(self._shape)
        self._leans = np.zeros((len(runs), bits, length), kind)  # angles less π/4
        self._poles = kind.type(-middle), kind.type(middle)
        self._probabilities, self._leading_bytes = by_lean(gate)
        # A sum of worths stays within its byte, so several neighbouring bytes can be summed as one word.
        self._worths = _WORTHS.astype(f"u{math.gcd(length, 4)}")
        self._attractors = self._planes(codes[runs])
        self._strings = self._attractors

    def observe(self, generators: Sequence[Generator], codes: Array) -> None:
        """Write each individual's observed string into `codes`."""
        own = [generators[run] for run in self.runs.tolist()]
        leading, all_draw = self._leading_bytes(self._leans), np.ones(len(own), bool)
        self._strings = observe(leading, self._probabilities_at, own, all_draw).view(np.uint8)
        words = self._strings.view(self._worths.dtype)
        total = np.zeros((len(own), self._strings.shape[2]), codes.dtype)
        for planes in self._by_byte():
            size = planes.stop - planes.start
            total <<= size
            total |= np.einsum("b,rbw->rw", self._worths[-size:], words[:, planes]).view(np.uint8)
        codes[self.runs] = total.reshape(-1, *self._shape)

    def turn(self, worse: Bools) -> None:
        """Turn the `worse` individuals' Q-bits towards their attractors, wherever the strings differed."""
        leans, step = self._leans, self._gate.step
        directions = np.subtract(self._attractors, self._strings, out=self._strings).view(np.int8)
        moves = directions.astype(leans.dtype, copy=False)
        moves *= (worse[self.runs] * leans.dtype.type(step)).repeat(self._shape[1], axis=1)[:, None]
        leans += moves
        # With a step of 1 none overshoots, since a Q-bit at the attractor's pole cannot have differed.
        if step > 1:
            self._gate.bring_within(leans, self._poles)
        if self._limited:
            limit_planes(leans)

    def follow(self, codes: Array, changed: Bools) -> None:
        """Take the new attractors of the runs that have `changed`."""
        own = changed[self.runs]
        if own.all():
            self._attractors = self._planes(codes[self.runs])
        elif own.any():
            self._attractors[own] = self._planes(codes[self.runs[own]])

    def angles(self) -> Array:
        """Shaped (runs, population, bits per string)."""
        angles = self._leans.astype(self._gate.dtype) + self._gate.top // 2
        return angles.swapaxes(1, 2).reshape(len(self.runs), self._shape[0], -1)

    def keep(self, which: Bools) -> None:
        """Drop the other runs."""
        self.runs, self._attractors, self._leans = (
            self.runs[which],
            self._attractors[which],
            self._leans[which],
        )

    def _probabilities_at(self, positions: Array) -> Floats:
        return self._probabilities(self._leans.take(positions))

    def _planes(self, codes: Array) -> Array:
        flat = codes.reshape(len(codes), 1, -1)
        bits = np.empty((len(codes), self._bits, flat.shape[2]), np.uint8)
        for planes in self._by_byte():
            byte = (flat >> (self._bits - planes.stop)).astype(np.uint8)
            np.bitwise_and(byte, _WORTHS[planes.start - planes.stop :, None], out=bits[:, planes])
        return (bits != 0).view(np.uint8)

    def _by_byte(self) -> Iterator[slice]:
        return (slice(start, min(start + 8, self._bits)) for start in range(0, self._bits, 8))
