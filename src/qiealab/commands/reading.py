"""What `qiealab read` prints for each kind of file."""

import re
import sys
import typing
from argparse import Namespace
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path

import numpy as np

from qiealab.errors import InputError, counted, first_few, known_name, located
from qiealab.options import resolve_options
from qiealab.papers.own_table.reading import read_published
from qiealab.problems.combinatorial.files.knapsacks import Knapsack
from qiealab.problems.combinatorial.files.readers import READERS, problems_for
from qiealab.problems.combinatorial.instances import read_as_in
from qiealab.problems.combinatorial.limits import MAX_INSTANCE_BYTES
from qiealab.problems.knapsack.formats import Format, has_named_instances, read_instance
from qiealab.problems.knapsack.table import header_of
from qiealab.problems.registry import get_family, problem_options
from qiealab.study.competition.final_values import read_final_values
from qiealab.study.competition.folders import Named, list_folder, place_in_name
from qiealab.study.competition.matrix import read_matrix
from qiealab.study.competition.numbering import code_number, doubt_about
from qiealab.study.competition.protocols import PROTOCOLS_WITH_FILES, ROW_COUNTS
from qiealab.study.competition.result_files import Curves, curves_of
from qiealab.tabular.account import Account
from qiealab.tabular.grid import Grid, Hints, Size, usual_width
from qiealab.tabular.headings import label_of, measure_of, words
from qiealab.tabular.numbers import parts_of
from qiealab.tabular.sources import read_grid
from qiealab.textfiles import read_bytes

_SAMPLE_ROWS = 1100  # a result file's, with some to spare
_SAMPLE_BYTES = 20_000  # beyond the prose that opens mknap2.txt


def show(arguments: Namespace) -> None:
    """Print the reading of the file that the command's arguments name."""
    hints = Hints(arguments.sheet, arguments.decimal, arguments.ignore)
    kind = arguments.kind or _kind_of(arguments.file, hints)
    if not arguments.kind:
        print(f"Kind: {kind} (--as chooses another)")
    _SHOW[kind](arguments, hints)


def _kind_of(file: Path, hints: Hints) -> str:
    if file.is_dir():
        return "competition"
    data = read_bytes(file, MAX_INSTANCE_BYTES)
    if data.startswith(b"MATLAB"):
        return "competition"
    if has_named_instances(data.decode(errors="replace")):
        return "knapsack"
    start = "\n".join(data[:_SAMPLE_BYTES].decode("utf-8-sig", errors="replace").splitlines())
    problems = problems_for(file, start)
    if len(problems) > 1:
        raise InputError(f"{file}: may be a graph or a matrix; give '--as max-cut' or '--as qubo'")
    if problems:
        return problems[0].replace("_", "-")
    return _kind_of_grid(read_grid(file, hints, Size()))


def _kind_of_grid(grid: Grid) -> str:
    rows = [row for row in grid.rows[:_SAMPLE_ROWS] if not row.is_comment]
    numeric = [row for row in rows if any(map(parts_of, row.cells))]
    headings = [cell for row in rows if row not in numeric for cell in row.filled]
    if not numeric:
        return "published"
    labels = {label_of(cell) for cell in headings}
    has_checkpoints = len(numeric) in ROW_COUNTS or len(numeric) - 1 in ROW_COUNTS
    is_named = place_in_name(grid.path) is not None and bool(grid.path.suffix)
    is_even = len({len(row.filled) for row in numeric}) == 1
    has_names = any(not parts_of(row.filled[0]) for row in numeric)
    if not labels & {"problem", "algorithm"} and header_of(grid):
        return "knapsack"
    if not headings and not has_names:
        is_wide = is_even and usual_width(numeric) > 3
        return "competition" if is_wide or (is_named and is_even and has_checkpoints) else "knapsack"
    if is_named and has_checkpoints and not labels & {"problem", "run"}:
        return "competition"
    has_statistics = "statistic" in labels or any(
        words(cell) != "best" and measure_of(cell) for cell in headings
    )
    has_runs = "run" in labels or any(
        re.fullmatch(r"(run|seed|trial) ?#?\d+", words(cell)) for cell in headings
    )
    has_result = any(
        re.fullmatch("(final )?(errors?|best|fitness|objective)", words(cell)) for cell in headings
    )
    is_unlabelled = not has_names and not labels & {"problem", "number"} and all(rows[0].cells)
    return (
        "final-values" if has_runs or (not has_statistics and (has_result or is_unlabelled)) else "published"
    )


def _published(arguments: Namespace, hints: Hints) -> None:
    entries, account = read_published(arguments.file, hints)
    _print_account(account)
    keys = ["algorithm", "problem", "dimension", "setting", "table", "runs", "statistic", "value"]
    keys = [key for key in keys if any(getattr(entry, key) for entry in entries)]
    _print_table(
        ["line", *keys], [[entry.row.line, *(getattr(entry, key) for key in keys)] for entry in entries]
    )
    _print_numbering(arguments, [entry.problem for entry in entries])


def _final_values(arguments: Namespace, hints: Hints) -> None:
    table = read_final_values(arguments.file, arguments.algorithm, hints)
    _print_account(table.account)
    rows = [
        [name, dimension or arguments.dimension, len(values), " ".join(f"{value:.12g}" for value in values)]
        for (name, dimension), values in table.runs.items()
    ]
    _print_table(["problem", "dimension", "runs", "values"], rows)
    _print_numbering(arguments, [place.problem for place in table.runs])


def _knapsack(arguments: Namespace, hints: Hints) -> None:
    form = typing.cast(Format, known_name(arguments.format, typing.get_args(Format), "format"))
    entry = arguments.entry or arguments.sheet
    instance = read_instance(
        arguments.file, form, int(entry) if str(entry).isdecimal() else entry, hints.decimal
    )
    assert instance.account is not None
    _print_account(instance.account)
    if instance.optimum is not None:
        print(f"The file gives the optimum {instance.optimum:.12g}.")
    items = zip(instance.weights, instance.profits, strict=True)
    _print_table(["item", "weight", "profit"], [[number, *item] for number, item in enumerate(items, 1)])


def _combinatorial(problem: str, arguments: Namespace, hints: Hints) -> None:
    stated = {key: getattr(arguments, key) for key in ("entry", "format", "decimal", "maximize", "repeated")}
    given = {key: value for key, value in stated.items() if value not in (None, "auto")}
    options = resolve_options(problem_options(get_family(problem)), given | {"instance": str(arguments.file)})
    instance = read_as_in(options, READERS[problem])
    print(instance.reading)
    _warn(filter(None, [instance.warning]))
    if isinstance(instance, Knapsack):
        headings = [f"weight {number}" for number in range(1, len(instance.weights) + 1)]
        items = np.column_stack([np.arange(instance.size) + 1, instance.profits, instance.weights.T])
        _print_table(["item", "profit", *headings], [*items.tolist(), ["capacity", "", *instance.capacities]])
    else:
        terms = np.column_stack([instance.rows + 1, instance.columns + 1, instance.values])
        _print_table(["bit", "bit", "weight" if problem == "max_cut" else "coefficient"], terms.tolist())


def _competition(arguments: Namespace, hints: Hints) -> None:
    path = arguments.file
    if path.is_dir():
        _folder(arguments, hints)
        return
    named = Named(0, None)
    if place_in_name(path) and path.suffix:
        folder = list_folder(path, "*", arguments.order, True, _stated_suite(arguments))
        named = folder.files[path]
        _warn(folder.warnings)
    curves, account, assumed = _read_result_file(path, named, arguments, hints)
    _print_account(account)
    function = f"function {named.function}" if named.function else "no function"
    dimension = f"{named.dimension}-D" if named.dimension else "no dimension"
    print(f"\nThe name gives {function} and {dimension}.{assumed}")
    print(f"Checkpoints: {first_few((f'{each:,}' for each in curves.checkpoints), '; ', most=16)}")
    spent = [None] * len(curves.values) if curves.evaluations is None else curves.evaluations
    runs = zip(range(1, len(spent) + 1), curves.values[:, 0], curves.values[:, -1], spent, strict=True)
    _print_table(["run", "first error", "final error", "evaluations"], list(runs))
    _print_numbering(arguments, [str(named.function)])


def _folder(arguments: Namespace, hints: Hints) -> None:
    path, has_dimension = arguments.file, bool(arguments.dimension)
    folder = list_folder(path, arguments.files, arguments.order, has_dimension, _stated_suite(arguments))
    print(f"{path}: {counted(len(folder.files), 'result file')}.")
    for file in folder.passed_over:
        print(f"{file}: passed over, as its name is not that of a result file")
    rows, warnings, assumptions = [], list(folder.warnings), []
    taken: dict[tuple[int, int | None], Path] = {}
    for file, named in sorted(
        folder.files.items(), key=lambda item: (item[1].dimension or 0, item[1].function)
    ):
        other = taken.setdefault(named[:2], file)
        if other != file:
            raise InputError(f"{other} and {file} have one function and dimension; choose with --files")
        curves, account, assumed = _read_result_file(file, named, arguments, hints)
        warnings += account.warnings
        assumptions.append(assumed.strip())
        place = [file.relative_to(path), named.function, named.dimension or arguments.dimension]
        rows.append([*place, *curves.values.shape, curves.checkpoints[-1], curves.values[:, -1].mean()])
    for assumed in filter(None, dict.fromkeys(assumptions)):
        print(assumed)
    _print_table(["file", "function", "dimension", "runs", "checkpoints", "budget", "mean final error"], rows)
    _print_numbering(arguments, [str(named.function) for named in folder.files.values()])
    _warn(warnings)


def _stated_suite(arguments: Namespace) -> str | None:
    return (
        PROTOCOLS_WITH_FILES[known_name(arguments.protocol, PROTOCOLS_WITH_FILES, "protocol")].suite
        if arguments.protocol
        else None
    )


def _read_result_file(
    file: Path, named: Named, arguments: Namespace, hints: Hints
) -> tuple[Curves, Account, str]:
    """Also a sentence on what was assumed, where the arguments state no budget."""
    matrix = read_matrix(file, hints)
    rows = len(matrix.rows)
    nearest = min(PROTOCOLS_WITH_FILES, key=lambda name: abs(PROTOCOLS_WITH_FILES[name].rows + 0.4 - rows))
    name = known_name(arguments.protocol or nearest, PROTOCOLS_WITH_FILES, "protocol")
    dimension = named.dimension or arguments.dimension or PROTOCOLS_WITH_FILES[name].dimensions[0]
    budget = arguments.evaluations or PROTOCOLS_WITH_FILES[name].budget(dimension)
    with located(str(file)):
        if not budget or min(budget, dimension) < 1:
            raise InputError(f"{name} has no budget for dimension {dimension}; give a positive --evaluations")
    assumed = ""
    if not arguments.protocol and not arguments.evaluations:
        assumed = f" The budget of {name} is assumed, from the count of rows; a study must state it."
    if not named.dimension and not arguments.dimension:
        assumed += f" The dimension {dimension} is assumed."
    return curves_of(matrix, budget, dimension), matrix.account, assumed


def _print_numbering(arguments: Namespace, names: Iterable[str]) -> None:
    matches = (re.fullmatch(r"f?_?(\d{1,3})", name, re.I) for name in names)
    numbers = sorted({int(match[1]) for match in matches if match} - {0})
    if numbers and arguments.numbering:
        ours = (f"{number} is cec2017_f{code_number(number, arguments.numbering)}" for number in numbers)
        print(f"\nIn this numbering, {first_few(ours)}.")
        _warn(filter(None, [doubt_about(arguments.numbering, numbers)]))
    elif numbers == list(range(1, 30)):
        _warn(["the functions are numbered 1 to 29; for CEC-2017, a study needs 'numbering: report'"])


def _print_account(account: Account) -> None:
    print(*account.in_full(), sep="\n")
    _warn(account.warnings)


def _warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


def _print_table(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Without the columns that are empty."""
    columns = [[heading, *(_text(row[at]) for row in rows)] for at, heading in enumerate(headings)]
    columns = [column for column in columns if any(column[1:])]
    widths = [max(map(len, column)) for column in columns]
    print()
    for line in zip(*columns, strict=True):
        print("  ".join(text.ljust(width) for text, width in zip(line, widths, strict=True)).rstrip())


def _text(value: object) -> str:
    if isinstance(value, float | np.floating):
        return f"{value:.12g}"
    return "" if value is None else str(value)


_SHOW: dict[str, Callable[[Namespace, Hints], None]] = {
    "published": _published,
    "final-values": _final_values,
    "competition": _competition,
    "knapsack": _knapsack,
    **{problem.replace("_", "-"): partial(_combinatorial, problem) for problem in READERS},
}
