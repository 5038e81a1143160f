"""One result file of a competition: a row per checkpoint and a column per run, holding errors."""

import io
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from qiealab.arrays import Array, Floats
from qiealab.errors import InputError, counted, located
from qiealab.limits import MAX_RUNS
from qiealab.study.competition.protocols import ROW_COUNTS, SOLVED, checkpoints_of
from qiealab.tabular.account import Account
from qiealab.tabular.grid import Grid, Hints, Row, Size, close_gaps
from qiealab.tabular.headings import measure_of
from qiealab.tabular.numbers import Notation, parts_of
from qiealab.tabular.sources import read_grid
from qiealab.textfiles import read_bytes

_SIZE = Size(rows=10_000)
_NOT_FINITE = re.compile(r"[+-]?(nan|inf(inity)?)", re.I)
_OVERSHOOT = 1.05  # programs finish their last generation
_FEW_RISES = 0.1  # of all steps


@dataclass(frozen=True, eq=False)
class Curves:
    checkpoints: Array
    values: Floats  # shaped (runs, checkpoints)
    evaluations: Array | None = None  # each run's, where the file has them
    are_errors: bool = True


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


def curves_of(matrix: Matrix, budget: int, dimension: int) -> Curves:
    """The runs' errors. Doubtful rows are dropped, with a warning in the matrix's account."""
    account = matrix.account
    _take_column_of_checkpoints(matrix)
    counts = _take_counts(matrix, budget, dimension)
    if len(matrix.rows) == 1001:
        matrix.drop(0, "the start, before the first checkpoint")
    if len(matrix.rows) not in ROW_COUNTS:
        is_turned = len(matrix.columns) in (*ROW_COUNTS, 17, 1001)
        raise InputError(
            f"{account.grid.path}: has {len(matrix.rows)} rows of errors, but competitions have 11, 14, 16 "
            "or 1000" + ("; is it transposed? Rows are checkpoints" if is_turned else "")
        )
    checkpoints = checkpoints_of(len(matrix.rows), budget, dimension)
    _check_labels(matrix, checkpoints)
    if _has_doubtful_start(matrix.numbers):
        account.warn(matrix.rows[0], "the first errors are infinite, or below the next; that row is dropped")
        matrix.drop(0, "doubtful")
        checkpoints = checkpoints[1:]
    errors = _errors(matrix)
    account.use(matrix.rows, "errors at the checkpoints")
    for column in matrix.columns:
        account.use_column(column, "", "runs")
    runs = counted(errors.shape[1], "run")
    summary = f"errors of {runs} at {len(errors)} checkpoints up to {budget:,} evaluations"
    account.close(summary if counts is None else f"{summary}, and each run's evaluations", matrix.rows)
    return Curves(checkpoints, errors.T, counts)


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


def _take_column_of_checkpoints(matrix: Matrix) -> None:
    """No run rises all the way, so a first column that does numbers the rows or counts evaluations."""
    first = matrix.numbers[:, 0]
    if len(matrix.columns) > 1 and len(first) > 2 and (first[1:-1] > first[:-2]).all():
        if len(matrix.columns) > 2 and (matrix.numbers[1:-1, 1] > matrix.numbers[:-2, 1]).all():
            return
        matrix.account.pass_over_column(matrix.columns.pop(0), "", "the checkpoints' labels")
        matrix.labels, matrix.numbers = [f"{label:.12g}" for label in first], matrix.numbers[:, 1:]


def _check_labels(matrix: Matrix, checkpoints: Array) -> None:
    """Labels that count evaluations, or give shares of the budget, must agree with the stated budget."""
    numbers = [re.findall(r"(?<![\w.])\d+\.?\d*(?:e[+-]?\d+)?", label, re.I) for label in matrix.labels]
    if not numbers or any(len(each) != 1 for each in numbers):
        return
    labels = np.array(numbers, float)[:, 0]
    if (np.diff(labels) == 1).all():
        return
    for whole in (checkpoints[-1], 1, 100):
        share = whole / checkpoints[-1]
        if np.allclose(labels, checkpoints * share, rtol=0.01, atol=share):
            return
    raise matrix.account.grid.fault(
        matrix.rows[-1],
        f"the rows are labelled {labels[0]:g} to {labels[-1]:g}, but the checkpoints are at "
        f"{checkpoints[0]:,} to {checkpoints[-1]:,} evaluations; is the stated budget right?",
    )


def _take_counts(matrix: Matrix, budget: int, dimension: int) -> Array | None:
    """Remove a last row of evaluations. They are believed only if they agree with the errors above them."""
    table, row = matrix.numbers, matrix.rows[-1]
    if len(table) - 1 not in ROW_COUNTS:
        return None
    last, is_unsolved = table[-1], table[:-1] > SOLVED
    is_whole = bool(np.isfinite(last).all() and (last >= 1).all() and (last == np.rint(last)).all())
    # A run has spent at least the evaluations of each checkpoint at which it was unsolved.
    checkpoints = checkpoints_of(len(table) - 1, budget, dimension)
    least = np.where(is_unsolved, checkpoints[:, None], 0).max(axis=0)
    if is_whole and (least <= last).all() and (last <= budget).all():
        counts = matrix.drop(-1, "")
        matrix.account.use([row], "each run's evaluations")
        return counts.astype(np.int64)
    may_be_errors = (last <= table[-2]).all()
    if (may_be_errors and len(table) == 1001) or not (is_whole or (len(table) == 17 and not may_be_errors)):
        return None
    unsolved = set(last[is_unsolved[-1]])
    ended_elsewhere = len(unsolved) == 1 and budget not in unsolved and unsolved.pop() % 1000 == 0
    if is_whole and (last.max() > _OVERSHOOT * budget or ended_elsewhere):
        raise InputError(
            f"{matrix.account.grid.path}: its last row seems to count evaluations, up to {last.max():,.0f}, "
            f"which does not fit the stated budget of {budget:,}"
        )
    run = np.argmax(~((least <= last) & (last <= budget)))
    fact = f"is unsolved after {least[run]:,}" if last[run] < least[run] else f"has a budget of {budget:,}"
    matrix.account.warn(
        row,
        f"cannot count evaluations, since it gives {last[run]:,.10g} to run {run + 1}, which {fact}; "
        "that row is dropped, and the errors are kept",
    )
    matrix.drop(-1, "doubtful")
    return None


def _rises(errors: Floats) -> Array:
    return np.diff(errors, axis=0, prepend=np.inf) > 1e-9 * errors


def _has_doubtful_start(table: Floats) -> bool:
    """Whether only the first row is wrong: programs write it before they have a value, or cap it."""
    if not np.isfinite(table[1:]).all():
        return False
    if not np.isfinite(table[0]).all():
        return True
    rises = _rises(np.where(table <= SOLVED, 0.0, table))
    return bool(rises[1].any() and not rises[2:].any())


def _errors(matrix: Matrix) -> Floats:
    table = matrix.numbers
    if not np.isfinite(table).all():
        raise matrix.fault(~np.isfinite(table), "{} is not a finite number")
    if (table < -SOLVED).any():
        raise matrix.fault(table < -SOLVED, "{} is negative, so the file does not hold errors")
    errors = np.where(table <= SOLVED, 0.0, table)
    lowest, rises = np.minimum.accumulate(errors), _rises(errors)
    if rises.any():
        if rises.mean() > _FEW_RISES or not np.allclose(errors[-1], lowest[-1], rtol=1e-9, atol=0):
            raise matrix.fault(rises, "the error rises at {}; a column must be one run's best error so far")
        doubt = matrix.fault(rises, "the error rises at {}; each run's lowest error so far is taken")
        matrix.account.warnings.append(str(doubt))
    return lowest
