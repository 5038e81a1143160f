"""A knapsack's items and capacity, and the checks on each amount that a file gives."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from qiealab.arrays import Floats
from qiealab.errors import InputError, counted
from qiealab.limits import MAX_DIMENSION
from qiealab.tabular.account import Account
from qiealab.tabular.grid import Grid, Row, Size
from qiealab.tabular.numbers import Notation

# Titles and comments take a few rows, and Pisinger's files end with a bit for each item.
SIZE = Size(rows=MAX_DIMENSION + 1000, cells=50 * MAX_DIMENSION)
_SMALLEST, _LARGEST = 1e-100, 1e100


@dataclass(frozen=True)
class Instance:
    weights: Floats
    profits: Floats
    capacity: float | None = None
    optimum: float | None = None  # as the file states it
    may_be_table: bool = False  # its first line could be one more item
    account: Account | None = None  # of its file

    def described(self, order: str) -> str:
        """For the account of its file."""
        capacity = "no capacity" if self.capacity is None else f"the capacity {self.capacity:.12g}"
        return f"{counted(len(self.weights), 'knapsack item')} ({order}) and {capacity}"


class AmountReader:
    """Reads weights, profits and capacities in the notation that these cells of a grid share."""

    def __init__(self, grid: Grid, cells: Sequence[tuple[Row, int]]) -> None:
        self._grid, self._notation = grid, Notation.of(grid, cells)

    def one(self, row: Row, column: int, what: str) -> float:
        """The amount in one cell. `what` names it in an error."""
        with self._grid.at(row, column):
            text = row[column]
            if text.endswith("%"):
                raise InputError(f"the {what} {text!r} is a share; write the amount itself")
            amount = self._notation.single(text, f"the {what}")
            if amount < 0:
                raise InputError(f"the {what} {text} is negative")
            if amount and not _SMALLEST <= amount <= _LARGEST:
                raise InputError(f"the {what} {text} must be 0 or from {_SMALLEST:g} to {_LARGEST:g}")
        return amount + 0.0  # adding 0 turns -0 into 0

    def column(self, rows: Sequence[Row], column: int, what: str) -> Floats:
        """The amounts in one column of the items' rows."""
        if len(rows) > MAX_DIMENSION:
            raise InputError(
                f"{self._grid.path}: has {len(rows):,} items, and the limit is {MAX_DIMENSION:,}"
            )
        return np.array([self.one(row, column, what) for row in rows])
