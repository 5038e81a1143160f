"""A table of designs as papers print it: one design in each row, or one in each column."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from qiealab.errors import InputError, counted, same_name
from qiealab.papers.printed_designs.judging import Design
from qiealab.papers.printed_designs.target import Target
from qiealab.tabular.account import Account
from qiealab.tabular.grid import Grid, Row, Size
from qiealab.tabular.headings import is_title, label_of, measure_of, words
from qiealab.tabular.numbers import Notation, is_empty, parts_of

SIZE = Size(rows=1000, cells=30_000)
_VALUE = re.compile(
    r"(?:(?:optim(?:um|al|i[sz]ed)|best|min(?:imum)?|total|objective|function|fabrication|cost|weight|volume"
    r"|fitness|score|value|result|obj|f|of) ?)+|f ?(?:x|opt|val)|fun"
)
_CONSTRAINT = re.compile(r"[gh] ?\d+(?: ?\(.*\))?|constraints?(?: \d+)?|violation|feasible")
_FRACTION = re.compile(r"(?<![\w.])\d+[.,]\d")
_LABEL, _RESULT = "names", "the value"


class _Cell(NamedTuple):
    row: Row
    column: int

    @property
    def text(self) -> str:
        return self.row[self.column]


@dataclass(eq=False)
class _Field:
    """What the table gives of every design: a column, or a row if the designs stand side by side."""

    headings: list[str]  # the nearest first
    cells: list[_Cell]
    role: int | str | None = None  # a variable's index, or in words

    @property
    def heading(self) -> str:
        return self.headings[0] if self.headings else ""

    @property
    def has_numbers(self) -> bool:
        """A mistyped one counts, so that it is refused, and not taken for a name."""
        return any(_number(cell.text) or _FRACTION.match(cell.text) for cell in self.cells)


def read_designs(grid: Grid, target: Target, ignore: Sequence[str] = ()) -> tuple[list[Design], Account]:
    """Variables are found by their headings. If those are not known, they are taken in order."""
    account = Account(grid)
    rows = [row for row in grid.rows if not row.is_comment]
    prose = [row for row in rows if _is_prose(row)]
    account.pass_over(prose, "a title or a note")
    rows = [row for row in rows if row not in prose]
    first = next((at for at, row in enumerate(rows) if _has_results(row)), None)
    if first is None:
        raise InputError(f"{grid.path}: holds no design; a row or a column must give the variables' values")
    head, body = rows[:first], rows[first:]
    if grid.is_ragged:
        for row in body:
            _join_name(row)
    width = max(row.width for row in body)
    for row in body:
        grid.check_width(row, width, width)
    is_sideways = _is_sideways(head, body, target)
    if not is_sideways:
        totals = [row for row in body[1:] if words(row[0]) in ("total", "sum", "mean", "average", "median")]
        account.pass_over(totals, "a statistic")
        body = [row for row in body if row not in totals]
    fields = _rows(grid, head, body, width) if is_sideways else _columns(grid, head, body, width, target)
    _assign_roles(grid, fields, target, ignore)
    designs = _designs(grid, fields, target, is_sideways)

    account.use(head, "headings")
    account.use(body, "designs")
    for column in range(width):
        account.use_column(column, "", "designs")
    for field in fields:
        if field.role not in (_LABEL, _RESULT, *range(target.problem.dimension)):
            if is_sideways:
                account.pass_over([field.cells[0].row], str(field.role))
            else:
                account.pass_over_column(field.cells[0].column, field.heading, str(field.role))
    account.close(_summary(grid, fields, len(designs), is_sideways), body)
    return designs, account


def _number(text: str) -> str:
    """In the file's notation; blank if the cell holds none. A year in brackets is part of a name."""
    parts = parts_of(text)
    return parts.first if parts else ""


def _is_prose(row: Row) -> bool:
    """A design that is parted otherwise than the rest also comes as one cell, and must not be dropped."""
    if len(set(row.filled)) > 1 or _number(row.text):
        return False
    return is_title(row.text) or (" " in row.text and len(_FRACTION.findall(row.text)) < 2)


def _has_results(row: Row) -> bool:
    """A name followed by nothing but N/A is a design too."""
    return any(map(_number, row.cells)) or (len(row.filled) > 2 and all(map(is_empty, row.cells[1:])))


def _join_name(row: Row) -> None:
    """Where single spaces part the cells, the words before the numbers are one name."""
    before = itertools.takewhile(lambda cell: not _FRACTION.search(cell), row.cells)
    in_name = [at for at, cell in enumerate(before) if not _number(cell) and not is_empty(cell)]
    if in_name:
        row.cells = [" ".join(row.cells[: in_name[-1] + 1]), *row.cells[in_name[-1] + 1 :]]


def _is_sideways(head: Sequence[Row], body: Sequence[Row], target: Target) -> bool:
    """Whether the rows are named as variables are, or one as the value is while no column is."""
    variables = {target.variable_named(row[0]) for row in body} - {None}
    headings = [cell for row in head for cell in row.filled]
    if any(target.variable_named(cell) is not None or _is_value(cell) for cell in headings[1:]):
        return len(variables) == target.problem.dimension
    return len(variables) >= min(2, target.problem.dimension) or any(_is_value(row[0]) for row in body)


def _is_value(heading: str) -> bool:
    return bool(_VALUE.fullmatch(_without_unit(heading)))


def _without_unit(heading: str) -> str:
    return re.sub(r" ?[(\[][^()\[\]]*[)\]]$", "", words(heading))


def _rows(grid: Grid, head: Sequence[Row], body: Sequence[Row], width: int) -> list[_Field]:
    fields = [_Field([row[0]], [_Cell(row, at) for at in range(1, width)]) for row in body]
    for row in head:
        start = row.width - (width - 1)
        # Names of several words cannot be told apart among single spaces; the designs then go by column.
        if start == 1 or (start == 0 and row[0]):
            fields.append(_Field([], [_Cell(row, at) for at in range(start, row.width)], _LABEL))
    return fields


def _columns(
    grid: Grid, head: Sequence[Row], body: Sequence[Row], width: int, target: Target
) -> list[_Field]:
    fields = [_Field([], [_Cell(row, at) for row in body]) for at in range(width)]
    for row in reversed(head):
        if grid.delimiter != " " and row.width > width:
            raise grid.fault(
                row, f"has {row.width} headings above {width} columns; remove those without numbers"
            )
        is_shifted = target.variable_named(row[0]) is not None and not fields[0].has_numbers
        if len(row.cells) >= width and (
            grid.delimiter != " " or (len(row.cells) == width and not is_shifted)
        ):
            for field, heading in zip(fields, row.cells, strict=False):
                field.headings += filter(None, [heading])
        else:
            _place_loose_headings(row, fields, target)
    return fields


def _place_loose_headings(row: Row, fields: list[_Field], target: Target) -> None:
    """Headings that do not stand above their columns still give the order of the variables."""
    places = [at for at, cell in enumerate(row.cells) if target.variable_named(cell) is not None]
    numeric = [field for field in fields if field.has_numbers]
    if not places:
        return
    headings = row.cells[places[0] :]
    if any(_is_value(cell) and label_of(cell) != "value" for cell in row.cells[: places[0]]):
        headings = ["f", *headings]
    if len(headings) > len(numeric) or len(places) != target.problem.dimension:
        headings = [*headings[: headings.index(row.cells[places[-1]]) + 1]]
    for field, heading in zip(numeric, headings, strict=False):
        field.headings.append(heading)


def _assign_roles(grid: Grid, fields: list[_Field], target: Target, ignore: Sequence[str]) -> None:
    for field in fields:
        if field.role is None:
            is_first = field is fields[0] and any(other.headings for other in fields)
            field.role = _role(grid, field, target, ignore, is_first)
    for heading in ignore:
        if not any(same_name(heading, each) for field in fields for each in field.headings):
            raise InputError(f"{grid.path}: has no heading '{heading}' to ignore")
    size = target.problem.dimension
    numeric = [field for field in fields if field.role is None or isinstance(field.role, int)]
    if sum(field.role is not None for field in numeric) < size:
        start = fields.index(numeric[0]) if numeric else 0
        in_order = [
            field for at, field in enumerate(fields[start : start + size]) if field.role in (None, at)
        ]
        if len(in_order) < size:
            found = ", ".join(field.heading or "?" for field in numeric) or "none"
            cause = f"{target.name} has {size} variables, and the table gives {found}"
            raise InputError(f"{grid.path}: {cause}; head them x1 to x{size}")
        for at, field in enumerate(in_order):
            field.role = at
    last = numeric[-1]
    if last.role is None and not _is_variable(last.heading) and all(each.role != _RESULT for each in fields):
        last.role = _RESULT
    _refuse_left_over(grid, fields, size)


def _refuse_left_over(grid: Grid, fields: Sequence[_Field], size: int) -> None:
    wanted: set[int | str | None] = {_RESULT, *range(size)}
    taken: set[int | str | None] = {None}
    for field in fields:
        if field.role in taken:
            name = f"'{field.heading}'" if field.heading else "a number"
            cause = f"{name} is left over after {size} variables and their value"
            row, column = field.cells[0]
            raise grid.fault(row, f"{cause}; head those x1, x2, ... and f, and --ignore the rest", column)
        taken |= {field.role} & wanted


def _is_variable(heading: str) -> bool:
    return bool(re.fullmatch(r"x ?\d+.*", words(heading)))


def _role(
    grid: Grid, field: _Field, target: Target, ignore: Sequence[str], is_first: bool
) -> int | str | None:
    if any(same_name(heading, each) for heading in ignore for each in field.headings):
        return "asked"
    for heading in field.headings:
        variable = target.variable_named(heading)
        if variable is not None:
            return variable
    texts = [cell.text for cell in field.cells]
    if any(map(_is_value, field.headings[1:])) and re.fullmatch(r"\W+|[(\[].*", field.heading):  # a unit
        return _RESULT
    heading = _without_unit(field.heading)
    if label_of(heading) == "problem" and heading != "f" and not field.has_numbers:
        if len(set(filter(None, texts))) > 1:
            raise InputError(f"{grid.path}: '{field.heading}' names several problems; give a table for each")
        return "the problem's name"
    if label_of(heading) in ("algorithm", "number", "run", "note") or heading in ("year", "ref", "reference"):
        return _LABEL
    if _is_value(heading):
        return _RESULT
    if _CONSTRAINT.fullmatch(words(field.heading)):
        return "a printed constraint"
    if len(heading) > 1 and measure_of(field.heading):  # h, p and t may be variables as well as tests
        return "a statistic"
    is_count = texts in [list(map(str, range(start, start + len(texts)))) for start in (0, 1)]
    if is_count and is_first and not field.heading:  # as pandas and R print it
        return _LABEL
    if field.has_numbers:
        return None
    return "an empty column" if all(map(is_empty, texts)) else _LABEL


def _designs(grid: Grid, fields: Sequence[_Field], target: Target, is_sideways: bool) -> list[Design]:
    used = {
        field.role: field for field in fields if field.role in (_RESULT, *range(target.problem.dimension))
    }
    notation = Notation.of(grid, [cell for field in used.values() for cell in field.cells])
    designs = []
    for at, place in enumerate(used[0].cells):
        numbers = {role: _read(grid, field.cells[at], notation) for role, field in used.items()}
        name = " ".join(filter(None, (field.cells[at].text for field in fields if field.role == _LABEL)))
        where = grid.column_name(place.column) if is_sideways else f"{grid.row_word} {place.row.line}"
        if not name and not any(numbers.values()):
            continue  # an empty column
        x = tuple(numbers[variable] for variable in range(target.problem.dimension))
        designs.append(Design(x, numbers.get(_RESULT, ""), f"{name} ({where})" if name else where))
    return designs


def _read(grid: Grid, cell: _Cell, notation: Notation) -> str:
    if is_empty(cell.text):
        return ""
    with grid.at(cell.row, cell.column):
        notation.single(cell.text)  # refuses text, and a mean with its deviation
        return notation.read(_number(cell.text))


def _summary(grid: Grid, fields: Sequence[_Field], count: int, is_sideways: bool) -> str:
    sources = []
    for field in fields:
        if field.role == _RESULT or isinstance(field.role, int):
            cell = field.cells[0]
            place = f"{grid.row_word} {cell.row.line}" if is_sideways else grid.column_name(cell.column)
            name = field.role if field.role == _RESULT else f"x{int(field.role) + 1}"
            sources.append(f"{name} from " + (f"'{field.heading}'" if field.heading else place))
    if not any(field.role == _RESULT for field in fields):
        sources.append("and no value")
    return f"{counted(count, 'design')}, with {', '.join(sources)}"
