"""Q-bits that are touched only in the generations in which they differ from their attractor.

Under Han and Kim's rule a Q-bit turns only when it is observed to differ from its attractor's bit. Until then
its chance p of differing stays the same, so the wait for that generation is geometric and can be drawn in one
go: ⌊E / −ln(1 − p)⌋ + 1 generations for an exponential E. This is the same law as observing every Q-bit in
every generation, at a cost that falls to nothing as the Q-bits settle.

Strings are held as one whole number per variable, its code. Individuals and variables are numbered through
all runs, and a variable's Q-bits are one row.
"""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from qiealab.algorithms.binary.fast_classic.leans import limit_variables
from qiealab.algorithms.binary.parts.gate import Gate
from qiealab.algorithms.binary.parts.observation import drawn_by_run, few_true, tabulated
from qiealab.algorithms.shared.coding import bits_of, whole_numbers
from qiealab.arrays import Array, Bools, Floats


class ScheduledQBits:
    def __init__(
        self,
        codes: Array,
        bits: int,
        gate: Gate,
        generators: Sequence[Generator],
        last_generation: int,
        limited: bool,
    ) -> None:
        """Has room for attractors like `codes`, shaped (runs, population, variables), but no run yet."""
        self.gate, self._bits, self._generators = gate, bits, generators
        self._limited = limited
        self._codes, self._dimension = codes.copy(), codes.shape[2]
        self._run_starts = codes[0].size * np.arange(len(codes) + 1)
        # The angle from the pole of the attractor's bit, so that p is its sin².
        self._distances = np.full((codes.size, bits), gate.top // 2, gate.dtype)
        self._never = last_generation + 1
        self._due = np.full(self._distances.shape, self._never, np.min_scalar_type(-self._never - 1))
        self._first_due = self._due[:, 0].copy()  # of each variable
        self._waits_at = tabulated(self._mean_waits, gate.dtype)
        self._observed: tuple[Array, Array, Array, Bools] | None = None

    def admit(self, run: int, codes: Array, angles: Array, generation: int) -> None:
        """Take over a run with these attractors, and these angles from the pole of 0."""
        self._codes[run] = codes
        variables = np.arange(*self._run_starts[run : run + 2])
        distances = self._from_other_pole(angles, codes).reshape(-1, self._bits)
        self._store(variables, distances, self._due[variables], np.ones(distances.shape, bool), generation)

    def observe(self, generation: int, live: Bools, codes: Array) -> Array:
        """Write the strings into `codes`, and return who differs from their attractor. `turn` must follow."""
        codes[...] = self._codes
        is_due = self._first_due == generation
        is_due.reshape(len(live), -1)[~live] = False
        variables = is_due.nonzero()[0]
        if not len(variables):
            self._observed = None
            return variables
        due = self._due.take(variables, axis=0)
        flipped, individuals = due == generation, variables // self._dimension
        self._observed = variables, individuals, due, flipped
        codes.ravel()[variables] ^= whole_numbers(flipped, self._bits)[:, 0]
        return individuals

    def turn(self, worse: Bools, generation: int) -> None:
        """Turn the differing Q-bits of the individuals that were `worse`, and draw all new waits."""
        if self._observed is None:
            return
        variables, individuals, due, flipped = self._observed
        distances, directions = self._distances.take(variables, axis=0), -flipped.view(np.int8)
        directions[(~worse).take(individuals).nonzero()[0]] = 0
        self.gate.turn(distances, directions)
        if self._limited:
            unlimited, distances = distances, distances - self.gate.top // 2
            limit_variables(distances, self._bits)
            distances += self.gate.top // 2
            flipped |= distances != unlimited
        self._store(variables, distances, due, flipped, generation)

    def follow(self, codes: Array, runs: Bools, generation: int) -> None:
        """Take these runs' new attractors. Where a bit has changed, the distance is now to the other pole."""
        differs = codes != self._codes
        differs[~runs] = False
        variables = differs.ravel().nonzero()[0]
        if not len(variables):
            return
        wanted = codes.take(variables)
        changed = bits_of(wanted ^ self._codes.take(variables), self._bits)
        self._codes.ravel()[variables] = wanted
        distances = self._distances.take(variables, axis=0)
        distances += changed * (self.gate.top - 2 * distances)
        self._store(variables, distances, self._due.take(variables, axis=0), changed, generation)

    def angles(self) -> Array:
        """Each Q-bit's angle from the pole of 0, shaped (runs, population, bits per string)."""
        return self._from_other_pole(self._distances, self._codes).reshape(*self._codes.shape[:2], -1)

    def _from_other_pole(self, angles: Array, codes: Array) -> Array:
        """Turns angles into distances, and back: the two differ where the attractor's bit is 1."""
        return np.where(
            bits_of(codes.ravel(), self._bits).reshape(angles.shape), self.gate.top - angles, angles
        )

    def _store(self, variables: Array, distances: Array, due: Array, renewed: Bools, generation: int) -> None:
        """Keep the rows of these rising `variables`, with a new wait for each `renewed` Q-bit."""
        places = few_true(renewed)
        starts = places.searchsorted(variables.searchsorted(self._run_starts) * self._bits)
        waits = drawn_by_run(Generator.standard_exponential, self._generators, starts)
        waits *= self._waits_at(distances.take(places))
        waits += generation + 1
        due.ravel()[places] = np.fmin(waits, self._never, out=waits).astype(due.dtype)
        self._first_due[variables] = row_minima(due)
        _whole_rows(self._due).put(variables, _whole_rows(due))
        _whole_rows(self._distances).put(variables, _whole_rows(distances))

    def _mean_waits(self, distances: Array) -> Floats:
        """Infinite where p is 0, and 0 where it is 1."""
        return 1 / np.abs(np.log1p(-self.gate.probabilities(distances)))


def row_minima(table: Array) -> Array:
    """`table.min(1)`, on which NumPy is slow for short rows: minima over a window that keeps doubling."""
    width, minima, window = table.shape[1], table.ravel(), 1
    while 2 * window < width:
        minima, window = np.minimum(minima[:-window], minima[window:]), 2 * window
    return np.minimum(minima[::width], minima[width - window :: width])


def _whole_rows(table: Array) -> Array:
    """Each row as one item, which is copied several times as fast."""
    return table.view(f"V{table.strides[0]}")[:, 0]
