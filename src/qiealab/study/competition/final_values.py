"""A table of final values: one value to a row, a column per problem, or a column per run."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from qiealab.errors import InputError, counted, first_few, same_name
from qiealab.limits import MAX_RUNS
from qiealab.tabular.account import Account
from qiealab.tabular.grid import Grid, Hints, Row, Size
from qiealab.tabular.headings import (
    STATISTICS,
    aside_of,
    dimensions_in,
    is_dimension,
    is_title,
    label_of,
    measure_of,
    words,
)
from qiealab.tabular.numbers import Notation, parts_of, whole_number
from qiealab.tabular.sources import read_grid

_RESULTS = {
    "errors": r"((final|best) ?)?errors?( value)?",
    "objective": r"((final|best) ?)?(value|objective|fitness|cost)( value)?|best|best f|f ?best",
}
_LABELS = ("algorithm", "problem", "dimension")


class Place(NamedTuple):
    problem: str
    dimension: int | None


@dataclass(frozen=True)
class FinalValues:
    runs: dict[Place, list[float]]
    kind: str  # "errors" or "objective" if a heading says which, and otherwise blank
    account: Account


@dataclass(frozen=True)
class _Columns:
    labels: dict[str, int]
    values: list[int]
    kind: str
    runs: list[int]  # those that number the runs
    others: list[int]


def read_final_values(file: Path, algorithm: str | None, hints: Hints) -> FinalValues:
    """The runs of one algorithm. Rows are pooled only where nothing in the table tells them apart."""
    grid = read_grid(file, hints, Size())
    account = Account(grid)
    headings, body, titled = _parts_of_table(grid, account)
    with grid.at(headings):
        columns = _columns_of(headings, body, hints.ignore, account)
    groups = _groups(_rows_of_runs(body, headings, columns, algorithm, account), columns, titled, grid)
    notation = Notation.of(
        grid, ((row, at) for rows in groups.values() for row in rows for at in columns.values)
    )
    runs: dict[Place, list[float]] = defaultdict(list)
    for place, rows in groups.items():
        _check_one_sample(rows, headings, columns, grid)
        for row in rows:
            for at in columns.values:
                if row[at] or columns.kind:
                    with grid.at(row, at):
                        runs[Place(place.problem or headings[at], place.dimension)].append(
                            notation.single(row[at])
                        )
    if not runs:
        raise InputError(f"{file}: holds no values")
    if not columns.runs and "problem" not in columns.labels:
        _refuse_row_of_means(list(runs.values()), body[-1], grid)
    counts = sorted({len(values) for values in runs.values()})
    amount = counted(counts[0], "run") if len(counts) == 1 else f"{counts[0]:,} to {counts[-1]:,} runs"
    problems = first_few(place.problem for place in runs)
    dimensions = first_few(f"{place.dimension}-D" for place in runs if place.dimension)
    what = {"errors": "errors", "objective": "objective values"}.get(columns.kind, "values")
    summary = f"final {what} of {amount} on {problems}" + (f" in {dimensions}" if dimensions else "")
    account.close(summary, body)
    return FinalValues(dict(runs), columns.kind, account)


def _result_in(heading: str) -> str | None:
    return next((kind for kind, pattern in _RESULTS.items() if re.fullmatch(pattern, words(heading))), None)


def _is_run(heading: str) -> bool:
    return bool(re.fullmatch(r"(run|seed|trial|r) ?#?\d+", words(heading)))


def _parts_of_table(grid: Grid, account: Account) -> tuple[Row, list[Row], int | None]:
    """The headings, the rows below them, and the dimension if a title gives it."""
    rows = [row for row in grid.rows if not row.is_comment]
    start = next((at for at, row in enumerate(rows) if at and _may_be_run(row, rows[at - 1])), None)
    if start is None:
        raise InputError(f"{grid.path}: needs a row of headings, and below it a row for each run")
    # The first runs may have no number to show, as when they failed.
    named = [at for at in range(start) if len(rows[at].filled) > 1 and any(map(label_of, rows[at].cells))]
    start = named[-1] + 1 if named else start
    headings = rows[start - 1]
    account.use([headings], "headings")
    notes = [row for row in rows[start:] if is_title(row.filled[0]) or row.cells == headings.cells]
    account.pass_over(notes, "a note, or the headings again")
    dimensions = []
    for row in grid.rows[: grid.rows.index(headings)]:
        is_as_wide = len(set(row.filled)) > 1 and len(row.cells) == len(headings.cells)
        is_prose = is_title(row.filled[0]) or is_dimension(row.text)
        if is_as_wide and not is_prose and (not row[0] or len(row.filled) > 2 or label_of(row[0])):
            raise grid.fault(row, "is a second row of headings; leave one, or put '# ' before a title")
        dimensions += dimensions_in(row.text)
        if dimensions_in(row.text):
            account.use([row], "the dimension")
        else:
            account.pass_over([row], "a title")
    skipped = set(notes)
    body = [row for row in rows[start:] if row not in skipped]
    return headings, body, dimensions[0] if len(set(dimensions)) == 1 else None


def _may_be_run(row: Row, above: Row) -> bool:
    """A row with numbers, unless they are the numbers of the functions that head the columns."""
    is_heading = label_of(row.filled[0]) in ("run", "problem") and len(row.filled[0]) > 1
    is_below_title = len(above.filled) == 1 < len(row.filled) - 1
    if is_heading or is_title(row.filled[0]) or is_dimension(row.text) or is_below_title:
        return False
    return any(map(parts_of, row.cells))


def _columns_of(headings: Row, body: Sequence[Row], ignore: Sequence[str], account: Account) -> _Columns:
    kinds: dict[str, list[int]] = defaultdict(list)
    for at, heading in enumerate(headings.cells):
        if any(same_name(heading, name) for name in ignore) or label_of(heading) == "note":
            account.pass_over_column(at, heading, "a note")
        elif any(row[at] for row in body) or heading:
            kind = _result_in(heading) or label_of(heading) or ("other" if heading or at else "number")
            kinds[kind if kind in (*_RESULTS, *_LABELS, "run", "number") else "other"].append(at)
    for kind in (*_LABELS, "errors" if kinds["errors"] else "objective"):
        if len(kinds[kind]) > 1:
            both = " and ".join(f"'{headings[at]}'" for at in kinds[kind][:2])
            raise InputError(f"{both} both give the {kind}; remove one, or name it under 'ignore'")
    statistics = [at for at in kinds["other"] if (measure_of(headings[at]) or [""])[0] in STATISTICS]
    labels = {kind: at for kind in _LABELS for at in kinds[kind] if any(row[at] for row in body)}
    result = next((kind for kind in _RESULTS if kinds[kind]), "")
    numbered = [at for at in kinds["other"] if _is_run(headings[at]) or headings[at].isdecimal()]
    if statistics and not kinds["run"] and not numbered:
        raise InputError(
            f"'{headings[statistics[0]]}' is a statistic of many runs; "
            "give a row for each run, or name a table of statistics under 'published'"
        )
    if "problem" in labels and numbered:
        result, values = "", numbered
    elif "problem" in labels and result:
        values = kinds[result]
    elif "problem" in labels or result:
        raise InputError("needs the column 'problem' with 'error' or 'best', or else a column per problem")
    else:
        values = [at for at in kinds["other"] if headings[at] and not measure_of(headings[at])]
    for heading, count in Counter(headings[at] for at in values).items():
        if count > 1:
            raise InputError(f"two columns are headed '{heading}'; keep one algorithm's runs to a file")
    rest = [at for kind in ("other", *_RESULTS) for at in kinds[kind] if at not in values and headings[at]]
    runs = kinds["run"] or kinds["number"]
    for kind, at in labels.items():
        account.use_column(at, headings[at], f"the {kind}")
    for at in values:
        account.use_column(at, headings[at], "final values")
    for at in kinds["number"]:
        account.pass_over_column(at, headings[at], "an index")
    for at in kinds["run"]:
        account.use_column(at, headings[at], "the run")
    for at in rest:
        account.pass_over_column(at, headings[at], aside_of(headings[at]) or "a further fact about each run")
    others = [at for at in rest if not _result_in(headings[at]) and at not in statistics]
    return _Columns(labels, values, result, runs, others)


def _rows_of_runs(
    body: Sequence[Row], headings: Row, columns: _Columns, algorithm: str | None, account: Account
) -> list[Row]:
    """Those of the chosen algorithm, without rows that say that they are statistics."""
    grid, rows = account.grid, []
    labelling = [*columns.runs, *columns.labels.values()]
    least = 1 + max([*labelling, *columns.others, *columns.values])
    for row in body:
        if (
            any(measure_of(row[at]) for at in columns.runs if not row[at].isdecimal())
            or words(row[0]) == "total"
        ):
            account.pass_over([row], "a statistic of the runs")
            continue
        grid.check_width(row, least, len(headings.cells))
        for at in labelling:
            if not row[at]:
                raise grid.fault(row, f"'{headings[at]}' is blank; fill it in, or remove a row of means", at)
        for at in columns.runs:
            if not re.search(r"\d", row[at]):
                raise grid.fault(row, f"'{row[at]}' is not the number of a run; remove rows of means", at)
        rows.append(row)
    return _of_one_algorithm(rows, columns.labels.get("algorithm"), algorithm, account)


def _of_one_algorithm(rows: list[Row], at: int | None, algorithm: str | None, account: Account) -> list[Row]:
    grid = account.grid
    if at is None and algorithm is not None:
        raise InputError(f"{grid.path}: has no column 'algorithm' to choose '{algorithm}' from")
    if at is not None:
        names = sorted({row[at] for row in rows})
        chosen = [name for name in names if algorithm in (None, name)]
        chosen = chosen or [name for name in names if same_name(name, str(algorithm))]
        if len(chosen) != 1:
            raise InputError(f"{grid.path}: choose among its algorithms with 'algorithm': {', '.join(names)}")
        account.use(rows, "runs of another algorithm")
        rows = [row for row in rows if row[at] == chosen[0]]
    account.use(rows, "runs")
    return rows


def _groups(rows: Sequence[Row], columns: _Columns, titled: int | None, grid: Grid) -> dict[Place, list[Row]]:
    """The rows of each problem and dimension. The problem is blank where the columns give it."""
    groups: dict[Place, list[Row]] = defaultdict(list)
    problem, dimension = columns.labels.get("problem"), columns.labels.get("dimension")
    for row in rows:
        size = titled
        if dimension is not None:
            text = row[dimension]
            size = whole_number(text) or (dimensions_in(text)[0] if is_dimension(text) else None)
            if size is None:
                raise grid.fault(row, f"the dimension should be a whole number, not '{text}'", dimension)
        groups[Place("" if problem is None else row[problem], size)].append(row)
    return groups


def _check_one_sample(rows: Sequence[Row], headings: Row, columns: _Columns, grid: Grid) -> None:
    """Refuse rows that are not simply further runs of one algorithm with one setting."""
    if len(rows) > MAX_RUNS:
        raise grid.fault(rows[-1], f"ends {len(rows):,} runs on one problem, and the limit is {MAX_RUNS:,}")
    if "problem" in columns.labels and not columns.kind and len(rows) > 1:
        raise grid.fault(rows[1], f"repeats the problem of line {rows[0].line}; give each one row of runs")
    has_run_numbers = any(label_of(headings[at]) == "run" for at in columns.runs)
    # An index that is the same in all these rows numbers something else, such as the problems.
    is_numbered = has_run_numbers or any(row[at] != rows[0][at] for row in rows for at in columns.runs)
    first: dict[tuple[str, ...], Row] = {}
    for row in rows if is_numbered else ():
        other = first.setdefault(tuple(row[at] for at in columns.runs), row)
        if other is not row:
            differing = [f"'{headings[at]}'" for at in columns.others if row[at] != other[at]]
            hint = f", though they differ in {first_few(differing)}" if differing else ""
            raise grid.fault(
                row,
                f"repeats the run of line {other.line}{hint}; keep each run's final value only, "
                "and name what tells the runs apart 'algorithm' or 'dimension'",
            )
    for at in columns.others:
        if _may_part_runs(headings[at], [row[at] for row in rows], has_run_numbers):
            other = next(row for row in rows if row[at] != rows[0][at])
            raise grid.fault(
                other,
                f"'{headings[at]}' is '{other[at]}' here and '{rows[0][at]}' on line {rows[0].line}, "
                "so these may not be runs of one kind; "
                "rename it 'algorithm' or 'dimension', or name it under 'ignore'",
                at,
            )


def _may_part_runs(heading: str, cells: list[str], has_run_numbers: bool) -> bool:
    """A column is harmless if it is constant, or a measurement of each run. A setting comes in groups."""
    counts = Counter(cells)
    if len(counts) == 1 or re.fullmatch(
        r"success|solved|converged|status|message|stop reason", words(heading)
    ):
        return False
    if aside_of(heading) and words(heading) != "budget":
        # Without run numbers, rising counts may be moments of one run.
        return not has_run_numbers and not re.search("time|sec|cpu|elapsed|duration", words(heading))
    if min(counts.values()) > 1:
        return True
    return not has_run_numbers and not all(re.search(r"\d\.\d", cell) for cell in cells)


def _refuse_row_of_means(columns: Sequence[list[float]], last: Row, grid: Grid) -> None:
    """A spreadsheet's row of means has no label if the runs have none."""
    varying = [np.array(values) for values in columns if len(values) > 3 and len(set(values)) > 1]
    if varying and all(abs(each[-1] - each[:-1].mean()) <= 0.002 * each.std() for each in varying):
        raise grid.fault(last, "holds the means of the rows above; remove it, or add a column 'run'")
