"""Q-bits under the differing rule while many of them still move, so that it pays to observe them all.

Bit j of all a run's variables lies in one long row, a plane. Decoding and HSB's limit are then a few
operations on whole planes. Strings enter and leave as one whole number per variable, its code.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.random import Generator

from qiealab.algorithms.binary.qbits import DenseQBits
from qiealab.arrays import Array, Bools

_WORTHS = (1 << np.arange(8, dtype=np.uint8)[::-1])[:, None]  # of a byte's bits, the leading one first


class PlaneQBits:
    """For the runs numbered in `runs`: few enough for their Q-bits to stay in the processor's cache."""

    def __init__(self, runs: Array, codes: Array, bits: int, step: float, edge: str) -> None:
        """`codes` are all runs' attractors, shaped (runs, population, variables), here and below."""
        self.runs, self._bits, self._shape = runs, bits, codes.shape[1:]
        self._qbits = DenseQBits((len(runs), bits, math.prod(self._shape)), step, edge)
        self.gate = self._qbits.gate
        self._attractors = self._planes(codes[runs])
        self._strings = self._attractors

    def observe(self, generators: Sequence[Generator], codes: Array) -> None:
        """Write each individual's observed string into `codes`."""
        own = [generators[run] for run in self.runs.tolist()]
        self._strings = self._qbits.observe(own, np.ones(len(own), bool)).view(np.uint8)
        total = np.zeros((len(own), self._strings.shape[2]), codes.dtype)
        for planes in self._by_byte():
            size = planes.stop - planes.start
            total <<= size
            total |= np.add.reduce(self._strings[:, planes] * _WORTHS[-size:], axis=1, dtype=np.uint8)
        codes[self.runs] = total.reshape(-1, *self._shape)

    def turn(self, worse: Bools, limited: bool) -> None:
        """Turn the `worse` individuals' Q-bits towards their attractors, wherever the strings differed."""
        directions = np.subtract(self._attractors, self._strings, out=self._strings).view(np.int8)
        directions *= worse[self.runs].repeat(self._shape[1], axis=1).view(np.int8)[:, None]
        if self.gate.step == 1:  # a Q-bit at the attractor's pole cannot have differed, so none overshoots
            self._qbits.angles += directions
        else:
            self.gate.turn(self._qbits.angles, directions)
        if limited:
            limit_planes(self._qbits.angles, self.gate.top // 2)

    def follow(self, codes: Array, changed: Bools) -> None:
        """Take the new attractors of the runs that have `changed`."""
        own = changed[self.runs]
        if own.all():
            self._attractors = self._planes(codes[self.runs])
        elif own.any():
            self._attractors[own] = self._planes(codes[self.runs[own]])

    def angles(self) -> Array:
        """Shaped (runs, population, bits per string)."""
        return self._qbits.angles.swapaxes(1, 2).reshape(len(self.runs), self._shape[0], -1)

    def keep(self, which: Bools) -> None:
        """Drop the other runs."""
        self.runs, self._attractors = self.runs[which], self._attractors[which]
        self._qbits.angles = self._qbits.angles[which]

    def _planes(self, codes: Array) -> Array:
        flat = codes.reshape(len(codes), 1, -1)
        bits = np.empty((len(codes), self._bits, flat.shape[2]), np.uint8)
        for planes in self._by_byte():
            byte = (flat >> (self._bits - planes.stop)).astype(np.uint8)
            np.bitwise_and(byte, _WORTHS[planes.start - planes.stop :], out=bits[:, planes])
        return (bits != 0).view(np.uint8)

    def _by_byte(self) -> Iterator[slice]:
        return (slice(start, min(start + 8, self._bits)) for start in range(0, self._bits, 8))


def limit_planes(angles: Array, middle: int) -> None:
    """HSB's limit, in place: bit j comes no further from the middle than bit ⌊j/2⌋. Bits lie along axis 1."""
    angles -= middle
    reach, first = np.abs(angles), 1
    # The partners of the bits from 2ᵏ to 2ᵏ⁺¹ − 1 all come before 2ᵏ, so they are final by then.
    while first < angles.shape[1]:
        for bits in (slice(first, 2 * first, 2), slice(first + 1, 2 * first, 2)):
            own = reach[:, bits]
            np.minimum(own, reach[:, first // 2 : first // 2 + own.shape[1]], out=own)
        first *= 2
    np.minimum(angles, reach, out=angles)
    np.maximum(angles, np.negative(reach, out=reach), out=angles)
    angles += middle


def limit_by_partners(angles: Array, middle: int, bits: int) -> None:
    """The same for angles that lie variable by variable."""
    variables = angles.reshape(-1, bits)
    planes = variables.T.copy()[None]  # NumPy is slow along an axis as short as a variable
    limit_planes(planes, middle)
    variables[...] = planes[0].T
