"""One result file of a competition: a row per checkpoint and a column per run, holding errors."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from qiealab.arrays import Array, Floats
from qiealab.errors import InputError, located
from qiealab.study.competition.protocols import ROW_COUNTS, SOLVED, checkpoints_of
from qiealab.textfiles import read_text

SUFFIXES = (".txt", ".mat", ".csv", ".dat")


@dataclass(frozen=True, eq=False)
class Curves:
    checkpoints: Array
    values: Floats  # shaped (runs, checkpoints)
    evaluations: Array | None = None  # each run's, where the file has them
    are_errors: bool = True


def place_in_name(file: Path) -> tuple[int, int | None] | None:
    """The function's number and the dimension, from names such as jSO_5_30, RDE_F5_Min_EV and jSOa_D30_S5."""
    stem = file.name.partition(".txt")[0].removesuffix(file.suffix)
    tagged = r"(?<![a-z0-9])(?:%s)[#-]?(\d{1,3})(?![a-z0-9])"
    dimension = re.search(tagged % "d|dim", stem, re.I) or re.search(
        r"(?<![a-z0-9])(\d+)d(?![a-z0-9])", stem, re.I
    )
    stem = stem.replace(dimension[0], "_") if dimension else stem
    function = re.search(tagged % "f|fun|func|s", stem, re.I)
    stem = stem[function.end() :] if function else stem
    plain = [int(number) for number in re.findall(r"(?<![a-z0-9])\d{1,3}(?![a-z0-9])", stem, re.I)]
    size = int(dimension[1]) if dimension else plain.pop() if len(plain) > (not function) else None
    number = int(function[1]) if function else plain.pop() if plain else None
    return None if number is None else (number, size)


def read_curves(file: Path, budget: int, dimension: int) -> Curves:
    table = _read_matrix(file)
    with located(str(file)):
        if not np.isfinite(table).all():
            raise InputError(f"{_first(~np.isfinite(table))} is not a finite number")
        counts = None
        if len(table) - 1 in ROW_COUNTS and _ends_with_counts(table, budget):
            table, counts = table[:-1], table[-1].astype(np.int64)
        elif len(table) == 1001:  # the first row is from before the first checkpoint
            table = table[1:]
        if len(table) not in ROW_COUNTS:
            turned = "; is it transposed? Rows are checkpoints" * (table.shape[1] in (*ROW_COUNTS, 17, 1001))
            raise InputError(
                f"has {len(table)} rows of errors, but competitions have 11, 14, 16 or 1000{turned}"
            )
        if (table < -SOLVED).any():
            raise InputError(f"{_first(table < -SOLVED)} is negative, so the file does not hold errors")
        errors = np.where(table <= SOLVED, 0.0, table)
        if (rising := np.diff(errors, axis=0, prepend=np.inf) > 1e-9 * errors).any():
            raise InputError(
                f"the error rises at {_first(rising)}; a column must be one run's best error so far"
            )
    return Curves(checkpoints_of(len(errors), budget, dimension), np.minimum.accumulate(errors).T, counts)


def _ends_with_counts(table: Floats, budget: int) -> bool:
    last, is_solved = table[-1], table[-2] <= SOLVED
    if (last < 1).any() or (last != np.rint(last)).any():
        return False
    if (last <= budget).all() and (is_solved | (last == budget)).all():
        return True
    if (last > table[-2]).any() or len(table) != 1001:
        raise InputError(
            f"its last row seems to count evaluations, up to {last.max():,.0f}, "
            f"which does not fit the stated budget of {budget:,}"
        )
    return False


def _first(faults: Array) -> str:
    row, column = np.argwhere(faults)[0] + 1
    return f"row {row}, column {column}"


def _read_matrix(file: Path) -> Floats:
    with file.open("rb") as opened:
        if opened.read(6) == b"MATLAB":  # some files are plain text despite their ending
            return _read_matlab(file)
    rows: list[list[float]] = []
    for number, line in enumerate(read_text(file).split("\n"), 1):
        # A comma is a decimal sign only where something else parts the numbers.
        if "." not in line and re.search(r"\d[;\s]+[\d-]", line):
            line = line.replace(",", ".")
        with located(f"{file}, line {number}"):
            if row := [_number(word) for word in re.split(r'[,;\s"]+', line) if word]:
                rows.append(row)
            if rows and len(rows[-1]) != len(rows[0]):
                raise InputError(f"has {len(row)} numbers, but the first row has {len(rows[0])}")
    if not rows:
        raise InputError(f"{file}: is empty")
    return np.array(rows)


def _number(word: str) -> float:
    try:
        return float(word)
    except ValueError:
        raise InputError(f"{word[:40]!r} is not a number; a result file has no header") from None


def _read_matlab(file: Path) -> Floats:
    from scipy.io import loadmat  # slow to import

    try:
        variables = {name: value for name, value in loadmat(file).items() if not name.startswith("__")}
    except Exception:  # damaged files surface as many kinds of error, and version 7.3 as NotImplementedError
        raise InputError(f"{file}: cannot be read; save it in MATLAB with save(..., '-v7')") from None
    matrices = [
        value
        for value in variables.values()
        if value.dtype.kind in "fiu" and value.ndim == 2 and len(value) > 1
    ]
    if len(matrices) != 1:
        raise InputError(f"{file}: must hold one matrix, but has {', '.join(variables) or 'nothing'}")
    return np.array(matrices[0], float)
