"""The numbers in a competition's result file, before their rows are given a meaning."""

import io
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from qiealab.arrays import Array, Floats
from qiealab.errors import InputError, located
from qiealab.limits import MAX_RUNS
from qiealab.study.competition.protocols import ROW_COUNTS
from qiealab.tabular.account import Account
from qiealab.tabular.grid import Grid, Hints, Row, Size, close_gaps
from qiealab.tabular.headings import measure_of
from qiealab.tabular.numbers import Notation, parts_of
from qiealab.tabular.sources import read_grid
from qiealab.textfiles import read_bytes

_SIZE = Size(rows=10_000)
_NOT_FINITE = re.compile(r"[+-]?(nan|inf(inity)?)", re.I)


@dataclass
class Matrix:
    """A file's numbers, with the place of each."""

    numbers: Floats
    rows: list[Row]
    columns: list[int]
    account: Account
    labels: list[str]  # of the rows, if the first column has any

    def drop(self, row: int, why: str) -> Floats:
        """Take out a row, and enter it in the account."""
        self.account.pass_over([self.rows.pop(row)], why)
        if self.labels:
            del self.labels[row]
        dropped, self.numbers = self.numbers[row], np.delete(self.numbers, row, axis=0)
        return dropped

    def fault(self, faults: Array, message: str) -> InputError:
        """The error for the first of these cells. {} in the message stands for its place."""
        row, column = np.argwhere(faults)[0]
        place = f"row {self.rows[row].line}, column {self.columns[column] + self.account.grid.margin + 1}"
        return InputError(f"{self.account.grid.path}: {message.format(place)}")


def read_matrix(file: Path, hints: Hints) -> Matrix:
    """The numbers of a text file, workbook or MATLAB file, without its headings and labels."""
    data = read_bytes(file)
    if data.startswith(b"MATLAB"):  # some files are plain text despite their ending
        with located(str(file)):
            numbers = _read_matlab(data)
        rows = [Row(line, []) for line in range(1, len(numbers) + 1)]
        matrix = Matrix(
            numbers, rows, list(range(numbers.shape[1])), Account(Grid(file, list(rows), "MATLAB")), []
        )
    else:
        matrix = _matrix_of(read_grid(file, hints, _SIZE))
    runs = matrix.numbers.shape[1]
    is_counting = any(np.array_equal(matrix.numbers[0], np.arange(runs) + first) for first in (0, 1))
    if is_counting and runs > 2 and len(matrix.rows) not in ROW_COUNTS:
        matrix.drop(0, "the runs' numbers")
    return matrix


def _matrix_of(grid: Grid) -> Matrix:
    account = Account(grid)
    rows = [row for row in grid.rows if not row.is_comment]
    start = next(
        (at for at, row in enumerate(rows) if _is_number(row.filled[-1]) and not _is_title(row, rows)), None
    )
    if start is None:
        raise InputError(f"{grid.path}: holds no rows of numbers")
    above, rows = rows[:start], rows[start:]
    account.pass_over(above, "a title or headings")
    has_headings = bool(above) and len(above[-1].filled) >= len(rows[0].filled) - 1 > 0
    if not has_headings:
        close_gaps(rows)
    width = rows[0].width
    if width > MAX_RUNS:
        raise InputError(f"{grid.path}: has {width:,} runs, and the limit is {MAX_RUNS:,}")
    for row in rows:
        if row.width != width:
            raise grid.fault(
                row, f"has {row.width} numbers, but the first row has {width}; is a run missing?"
            )
    columns, labels = list(range(width)), []
    if width > 1 and not any(_is_number(row[0]) for row in rows):
        account.pass_over_column(columns.pop(0), "", "the checkpoints' labels")
        labels = [row[0] for row in rows]
    if has_headings:
        headings = [""] * (width - above[-1].width) + above[-1].cells
        for column in [at for at in columns[1:] if measure_of(headings[at])]:
            account.pass_over_column(column, headings[column], "a statistic of the runs")
            columns.remove(column)
    return Matrix(_numbers(grid, rows, columns), rows, columns, account, labels)


def _is_number(cell: str) -> bool:
    return bool(parts_of(cell) or _NOT_FINITE.fullmatch(cell))


def _is_title(row: Row, rows: list[Row]) -> bool:
    """A line such as "Function 5" ends with a number too, and so do the headings that pandas writes."""
    is_counting = row.cells == ["", *map(str, range(len(row.cells) - 1))]
    return (is_counting or not _is_number(row.filled[0])) and len(row.filled) != len(rows[-1].filled)


def _numbers(grid: Grid, rows: list[Row], columns: list[int]) -> Floats:
    cells = [[row[at] for at in columns] for row in rows]
    text = " ".join(map(" ".join, cells))
    has_points = grid.decimal != "comma" and re.search(r"\.(?!\d{3}( |$))", text)
    if has_points and re.fullmatch(r"[\d.eE+ -]*", text, re.ASCII):
        try:  # what programs write, at many times the speed
            return np.array(cells, float)
        except ValueError:
            pass
    notation = Notation.of(grid, ((row, at) for row in rows for at in columns))
    numbers = np.empty((len(rows), len(columns)))
    for row, values in zip(rows, numbers, strict=True):
        for place, at in enumerate(columns):
            with grid.at(row, at):
                values[place] = float(row[at]) if _NOT_FINITE.fullmatch(row[at]) else notation.single(row[at])
    return numbers


def _read_matlab(data: bytes) -> Floats:
    from scipy.io import loadmat, whosmat  # slow to import

    # Damaged files surface as many kinds of error, and version 7.3 as NotImplementedError.
    damaged = InputError("cannot be read; save it in MATLAB with save(..., '-v7')")
    try:
        variables = whosmat(io.BytesIO(data))
    except Exception:
        raise damaged from None
    matrices = [
        (name, shape)
        for name, shape, kind in variables
        if re.fullmatch(r"double|single|u?int\d+", kind) and len(shape) == 2 and shape[0] > 1
    ]
    if len(matrices) != 1:
        raise InputError(
            f"must hold one matrix, but has {', '.join(each[0] for each in variables) or 'nothing'}"
        )
    name, (rows, runs) = matrices[0]
    _SIZE.check(rows, rows * runs)
    if not 0 < runs <= MAX_RUNS:
        raise InputError(f"has {runs:,} runs, and must have from 1 to {MAX_RUNS:,}")
    try:
        return loadmat(io.BytesIO(data), variable_names=[name])[name].astype(float, casting="same_kind")
    except Exception:
        raise damaged from None
