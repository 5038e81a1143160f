"""What each competition prescribes, and the rows of its result files."""

from dataclasses import dataclass

import numpy as np

from qiealab.arrays import Array

SOLVED = 1e-8  # a smaller error counts as none
_PER_CENT = {11: [1, *range(10, 101, 10)], 14: [1, 2, 3, 5, *range(10, 101, 10)]}
ROW_COUNTS = (11, 14, 16, 1000)


@dataclass(frozen=True)
class Protocol:
    suite: str
    dimensions: tuple[int, ...]
    runs: int
    rows: int  # of errors in a result file; 0 if there are no such files
    stop_at_error: float | None = SOLVED

    def budget(self, dimension: int) -> int | None:
        """Each run's evaluations, or None if the competition has no such dimension."""
        if self.suite == "cec2006":
            return 500_000
        return {10: 200_000, 20: 1_000_000}.get(dimension) if self.suite == "cec2022" else 10_000 * dimension


PROTOCOLS_WITH_FILES = {
    "cec2013": Protocol("cec2013", (10, 30, 50), 51, 11),
    "cec2017": Protocol("cec2017", (10, 30, 50, 100), 51, 14),
    "cec2022": Protocol("cec2022", (10, 20), 30, 16),
    "cec2024": Protocol("cec2017", (30,), 25, 1000, stop_at_error=None),
    "cec2025": Protocol("cec2017", (30,), 25, 1000, stop_at_error=None),
}
# Each of CEC-2006's problems has its own size, and every constrained run notes its checkpoints.
PROTOCOLS = {"cec2006": Protocol("cec2006", (), 25, 0, stop_at_error=None), **PROTOCOLS_WITH_FILES}


def checkpoints_of(rows: int, budget: int, dimension: int) -> Array:
    """The evaluations at which a file with so many rows of errors has them."""
    if not rows:
        return np.empty(0, np.int64)
    if rows == 16:
        # The margin keeps a power of ten from being rounded down by a float's error.
        counts = np.floor(budget * float(dimension) ** (np.arange(16) / 5 - 3) + 1e-6)
    else:
        counts = (
            np.linspace(0, budget, 1001)[1:] if rows == 1000 else np.linspace(0, budget, 101)[_PER_CENT[rows]]
        )
    return np.maximum(counts.round(), 1).astype(np.int64)
