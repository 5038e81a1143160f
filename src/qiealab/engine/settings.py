"""What to spend on a run, and what to keep of it."""

from dataclasses import dataclass, replace

import numpy as np

from qiealab.arrays import Array, Floats
from qiealab.engine.handling import Handling
from qiealab.problems.problem import Problem

# Five errors to a decade, from 1e8 down to 1e-8. Parsed from text so that 1e-4 here equals a user's 1e-4.
_LADDER = [float(f"{10 ** (tick % 5 / 5):.3f}e{tick // 5}") for tick in range(40, -41, -1)]


@dataclass(frozen=True)
class RunSettings:
    budget: int
    thresholds: tuple[float, ...] = ()  # errors to time besides the standard ladder
    stop_at_error: float | None = None
    record: tuple[str, ...] = ()  # measures to sample
    samples: int = 200  # at most this many per measure, besides generation 0
    generations: int | None = None  # ends a run whose generations are not of a known size
    more_checkpoints: tuple[int, ...] = ()  # a competition's, where the usual ones lack them
    constraint_handling: str = Handling.constraint_handling
    constraint_penalty: float = Handling.constraint_penalty

    def handled(self, handling: Handling, problem: Problem) -> "RunSettings":
        """With as much of the handling as bears on this problem, so that equal runs have equal settings."""
        if not problem.is_constrained:
            return self
        if handling.constraint_handling == "penalty":
            return replace(self, **vars(handling))
        return replace(self, constraint_handling=handling.constraint_handling)

    def checkpoints(self) -> Array:
        """Evaluation counts at which the best so far is kept; dense enough for a linear or a log axis."""
        spread = np.concatenate([np.geomspace(1, self.budget, 50), np.linspace(0, self.budget, 101)[1:]])
        return np.unique(np.maximum([*spread.round(), *self.more_checkpoints], 1).astype(np.int64))

    def targets(self) -> Floats:
        """The errors whose first hit is timed, largest first."""
        return np.unique([*_LADDER, *self.thresholds])[::-1]


def off_ladder(thresholds: tuple[float, ...]) -> tuple[float, ...]:
    """The thresholds that are not timed anyway."""
    return tuple(sorted(set(thresholds) - set(_LADDER)))
