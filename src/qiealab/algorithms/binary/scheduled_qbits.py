"""Q-bits that are touched only in the generations in which they differ from their attractor.

Under Han and Kim's rule a Q-bit turns only when it is observed to differ from its attractor's bit. Until then
its chance p of differing stays the same, so the wait for that generation is geometric and can be drawn in one
go: ⌊E / −ln(1 − p)⌋ + 1 generations for an exponential E. This is the same law as observing every Q-bit in
every generation, at a cost that falls to nothing as the Q-bits settle.

Strings are held as one whole number per variable, its code. Individuals are numbered through all runs.
"""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from qiealab.algorithms.binary.coding import whole_numbers
from qiealab.algorithms.binary.gate import Gate
from qiealab.algorithms.binary.observation import few_true
from qiealab.algorithms.binary.plane_qbits import limit_by_partners
from qiealab.arrays import Array, Bools, Floats

_LARGEST_TABLE = 2**16


class ScheduledQBits:
    def __init__(
        self, codes: Array, bits: int, gate: Gate, generators: Sequence[Generator], last_generation: int
    ) -> None:
        """Has room for attractors like `codes`, shaped (runs, population, variables), but no run yet."""
        self.gate, self._bits, self._generators = gate, bits, generators
        self.codes = codes.reshape(-1, codes.shape[-1]).copy()
        self._population, self._length = codes.shape[1], codes.shape[2] * bits
        # The angle from the pole of the attractor's bit, so that p is its sin².
        self.distances = np.full((len(self.codes), self._length), gate.top // 2, gate.dtype)
        self._never = last_generation + 1
        self._due = np.full(self.distances.shape, self._never, np.min_scalar_type(-self._never - 1))
        self._first_due = self._due[:, 0].copy()
        self._waits = self._mean_waits(np.arange(gate.top + 1)) if gate.top < _LARGEST_TABLE else None
        self._observed: tuple[Array, Array, Bools, Array] | None = None

    def admit(self, run: int, codes: Array, angles: Array, generation: int) -> None:
        """Take over a run with these attractors, and these angles from the pole of 0."""
        individuals = run * self._population + np.arange(self._population)
        self.codes[individuals] = codes
        self.distances[individuals] = self._from_other_pole(angles, codes)
        self._schedule(individuals, np.arange(angles.size), generation)

    def differing(self, generation: int) -> Bools:
        """For each individual, whether its string will differ from its attractor in this generation."""
        return self._first_due == generation

    def observe(self, individuals: Array, generation: int) -> Array:
        """The codes of these individuals' strings. `turn` must follow."""
        due = self._rows(self._due, individuals)
        flipped = due == generation
        flips = whole_numbers(flipped, self._bits)
        self._observed = individuals, due, flipped, flips
        return self._rows(self.codes, individuals) ^ flips

    def turn(self, worse: Bools, generation: int, limited: bool) -> None:
        """Turn the differing Q-bits of the observed individuals that were `worse`, and draw all new waits."""
        assert self._observed is not None
        individuals, due, flipped, flips = self._observed
        distances = self._rows(self.distances, individuals)
        places = few_true(flipped)
        moving = distances.take(places)
        counts = np.diff(places.searchsorted(self._length * np.arange(len(individuals) + 1)))
        self.gate.turn(moving, np.repeat(-worse.view(np.int8), counts))
        distances.ravel()[places] = moving
        if limited:
            held_back = self._limit(distances, (flips != 0).ravel().nonzero()[0])
            places = np.sort(np.concatenate([places, held_back[~flipped.take(held_back)]]))
            moving = distances.take(places)
        self._draw(individuals, due, places, moving, generation)
        if distances is not self.distances:
            self.distances[individuals] = distances

    def follow(self, codes: Array, runs: Array, generation: int) -> None:
        """Take these runs' new attractors. Where a bit has changed, the distance is now to the other pole."""
        members = (runs[:, None] * self._population + np.arange(self._population)).ravel()
        wanted = codes[runs].reshape(len(members), -1)
        changes = wanted ^ self.codes[members]
        changed = changes.any(1).nonzero()[0]
        if not len(changed):
            return
        individuals, changes = members[changed], changes[changed].ravel()
        self.codes[individuals] = wanted[changed]
        variables = changes.nonzero()[0]
        self._reverse(individuals, variables, changes[variables], generation)

    def angles(self) -> Array:
        """Each Q-bit's angle from the pole of 0, shaped (runs, population, bits per string)."""
        return self._from_other_pole(self.distances, self.codes).reshape(-1, self._population, self._length)

    def _from_other_pole(self, angles: Array, codes: Array) -> Array:
        """Turns angles into distances, and back: the two differ where the attractor's bit is 1."""
        ones = (codes[..., None] >> np.arange(self._bits, dtype=codes.dtype)[::-1]) & 1
        return np.where(ones.reshape(angles.shape), self.gate.top - angles, angles)

    def _reverse(self, individuals: Array, variables: Array, changes: Array, generation: int) -> None:
        width = 8 * changes.itemsize
        leading_first = (changes << (width - self._bits)).astype(changes.dtype.newbyteorder(">"))
        which, bit = np.divmod(np.unpackbits(leading_first.view(np.uint8)).view(bool).nonzero()[0], width)
        places = variables[which] * self._bits + bit
        distances = self.distances[individuals]
        distances.ravel()[places] = self.gate.top - distances.take(places)
        self.distances[individuals] = distances
        self._schedule(individuals, places, generation)

    def _limit(self, distances: Array, touched: Array) -> Array:
        """HSB's limit, in the `touched` variables. Returns the places that it has changed."""
        before = distances.reshape(-1, self._bits).take(touched, axis=0)
        after = before.copy()
        limit_by_partners(after, self.gate.top // 2, self._bits)
        moved = few_true(after != before)
        variable, bit = np.divmod(moved, self._bits)
        places = touched.take(variable) * self._bits + bit
        distances.ravel()[places] = after.take(moved)
        return places

    def _schedule(self, individuals: Array, places: Array, generation: int) -> None:
        distances = self.distances[individuals].take(places)
        self._draw(individuals, self._due[individuals], places, distances, generation)

    def _draw(self, individuals: Array, due: Array, places: Array, distances: Array, generation: int) -> None:
        """`due` holds these individuals' rows, and `places` index it in rising order."""
        first_rows = individuals.searchsorted(self._population * np.arange(len(self._generators) + 1))
        ends = places.searchsorted(first_rows * self._length).tolist()
        waits = np.empty(len(places))
        for generator, start, stop in zip(self._generators, ends, ends[1:], strict=False):
            if start < stop:
                generator.standard_exponential(out=waits[start:stop])
        waits *= self._mean_waits(distances) if self._waits is None else self._waits.take(distances)
        waits += generation + 1
        due.ravel()[places] = np.fmin(waits, self._never, out=waits)
        self._first_due[individuals] = due.min(1)
        if due is not self._due:
            self._due[individuals] = due

    def _mean_waits(self, distances: Array) -> Floats:
        """Infinite where p is 0, and 0 where it is 1."""
        return 1 / np.abs(np.log1p(-self.gate.probabilities(distances)))

    def _rows(self, array: Array, individuals: Array) -> Array:
        return array if len(individuals) == len(array) else array.take(individuals, axis=0)
