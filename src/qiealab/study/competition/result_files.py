"""One result file of a competition: a row per checkpoint and a column per run, holding errors."""

import re
from dataclasses import dataclass

import numpy as np

from qiealab.arrays import Array, Floats
from qiealab.errors import InputError, counted
from qiealab.study.competition.matrix import Matrix
from qiealab.study.competition.protocols import ROW_COUNTS, SOLVED, checkpoints_of

_OVERSHOOT = 1.05  # programs finish their last generation
_FEW_RISES = 0.1  # of all steps


@dataclass(frozen=True, eq=False)
class Curves:
    checkpoints: Array
    values: Floats  # shaped (runs, checkpoints)
    evaluations: Array | None = None  # each run's, where the file has them
    are_errors: bool = True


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
