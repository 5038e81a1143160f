"""The strings that individuals are drawn towards, and their migration.

"Better" is always strict, so an attractor survives a tie. Among equals, the first individual's spreads.
"""

import numpy as np
from numpy.typing import DTypeLike

from qiealab.arrays import Array, Bools, Floats


class Attractors:
    """One string per individual, and each run's best. `group_of` numbers consecutive individuals' groups."""

    def __init__(self, shape: tuple[int, int, int], group_of: Array, kind: DTypeLike = bool) -> None:
        """With an integer `kind`, a string is one code per variable."""
        runs, population, length = shape
        self.strings = np.zeros(shape, kind)
        self.costs = np.full((runs, population), np.inf)
        self.best_string = np.zeros((runs, length), kind)
        self.best_cost = np.full(runs, np.inf)
        self._group_of = group_of
        sizes = np.bincount(group_of)
        self._firsts = sizes.cumsum() - sizes
        # A smaller group repeats its last member, which makes the table rectangular.
        self._members = self._firsts[:, None] + np.minimum(np.arange(sizes.max()), sizes[:, None] - 1)
        self._unshared = np.zeros(runs, bool)  # runs whose groups may disagree within themselves

    def accept(self, strings: Bools, costs: Floats) -> None:
        """Take every string that is better than its individual's attractor."""
        better = (costs < self.costs).nonzero()
        if not len(better[0]):
            return
        self.strings[better] = strings[better]
        self.costs[better] = costs[better]
        self._unshared[better[0]] = True
        improved = (costs.min(1) < self.best_cost).nonzero()[0]
        winners = improved, costs.argmin(1)[improved]
        self.best_string[improved] = strings[winners]
        self.best_cost[improved] = costs[winners]

    def migrate_locally(self, which: Bools) -> None:
        """In these runs, copy each group's best attractor to the whole group."""
        runs = (which & self._unshared).nonzero()[0]
        if not len(runs):
            return
        leaders = self._firsts + self.costs[runs].take(self._members, axis=1).argmin(2)
        sources = runs[:, None], leaders.take(self._group_of, axis=1)
        self.strings[runs] = self.strings[sources]
        self.costs[runs] = self.costs[sources]
        self._unshared[runs] = False

    def migrate_globally(self, which: Bools) -> None:
        """In these runs, copy the best string to every individual."""
        self.strings[which] = self.best_string[which, None]
        self.costs[which] = self.best_cost[which, None]
        self._unshared[which] = False

    def forget(self, which: Bools) -> None:
        self.costs[which] = np.inf
        self.best_cost[which] = np.inf
