"""Knapsack items as a table: one per row. Without headings, the weight comes first and then the profit."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from qiealab.arrays import Floats
from qiealab.errors import InputError
from qiealab.problems.knapsack.instance import AmountReader, Instance
from qiealab.tabular.account import Account
from qiealab.tabular.grid import Grid, Row, close_gaps
from qiealab.tabular.headings import is_title, words
from qiealab.tabular.numbers import parts_of
from qiealab.tabular.spaced import is_bare_numbers

_NAMES = {
    "capacity": r".*capacity.*|max(imum)? weight.*|weight limit.*",
    "weight": r"w ?[ij]?|.*weight.*|(size|mass).*",
    "profit": r"[pv] ?[ij]?|.*(profit|value).*",
}
_CAPACITY_LINE = re.compile(
    r"(?:\D{0,60}capacity|max(?:imum)?[ _]weight|weight[ _]limit|[wc](?= ?[=:]))"
    r"(?: ?[(\[]\w+[)\]]| [wc]| of| is)?[ =:,;\t]*(?P<amount>\d[\d.,']*(?:e[+-]?\d+)?)(?: ?[a-z]+)?",
    re.I,
)
_SUMMARY = r"((grand|sub) ?)?totals?|sum|σ|mean|average|avg"


class Header(NamedTuple):
    row: Row
    titles: list[str]
    columns: dict[str, int]  # of the weight, the profit and perhaps the capacity


def read_table(grid: Grid, is_stated: bool) -> Instance:
    """`is_stated` says that the user has called it a table, so that its last row is an item in any case."""
    account = Account(grid)
    capacities = _capacity_lines(grid, account)
    rows = [row for row in grid.rows if not row.is_comment and row.line not in capacities]
    header = header_of(grid)
    if header and not header.row.is_comment:
        start = rows.index(header.row) + 1
    else:
        start = next((at for at, row in enumerate(rows) if _is_item(row)), len(rows))
    items = [row for row in rows[start:] if not _is_beside_items(row, header, account)]
    if not items:
        raise InputError(f"{grid.path}: lists no items; write one 'weight profit' line for each")
    account.pass_over(rows[:start], "a title")
    account.use(items, "items")
    if start and not header:
        header = _guessed_header(grid, rows[start - 1])
    if not header or header.row.is_comment:
        close_gaps(items)
    columns = _checked_columns(header, items, account)

    stated = [(row, 0) for row in capacities.values()]
    if "capacity" in columns:
        stated += [(row, columns["capacity"]) for row in items if row[columns["capacity"]]]
    amounts = AmountReader(grid, [(row, at) for row in items for at in columns.values()] + stated)
    weights, profits = (amounts.column(items, columns[what], what) for what in ("weight", "profit"))
    found = {amounts.one(row, at, "capacity") for row, at in stated}
    if len(found) > 1:
        raise grid.fault(stated[-1][0], "the file gives several values for the capacity; leave one")
    if not is_stated and _ends_with_totals(weights, profits):
        message = "holds the totals of the rows above; remove it, or give 'format: table' if it is an item"
        raise grid.fault(items[-1], message)
    instance = Instance(weights, profits, found.pop() if found else None, account=account)
    order = "weight, then profit" if columns["weight"] < columns["profit"] else "profit, then weight"
    account.close(instance.described(order), items)
    return instance


def header_of(grid: Grid) -> Header | None:
    """The last row above the numbers, comment or not, that names both a weight and a profit."""
    first = next((row for row in grid.rows if _count_numbers(row) > 1), None)
    above = grid.rows[: grid.rows.index(first)] if first else grid.rows
    for row in sorted(above, key=lambda row: (row.is_comment, -row.line)):
        for titles in _ways_to_part(row):
            kinds = [_kind_of(title) for title in titles]
            is_sentence = row.is_comment and first is not None and len(titles) > len(first.filled)
            if kinds.count("weight") == kinds.count("profit") == 1 and not is_sentence:
                return Header(row, titles, {kind: at for at, kind in enumerate(kinds) if kind})
        if row.is_comment and re.search(r"(profit|value)s?[\s,;]+(and |then )?weight", row.text, re.I):
            raise grid.fault(
                row, f"the comment {row.text[:60]!r} may mean that the profit comes first; add a header"
            )
    return None


def _ways_to_part(row: Row) -> list[list[str]]:
    """A comment is one cell, and so is a header that is parted otherwise than the items."""
    ways = [row.cells]
    if len(row.filled) == 1:
        ways += [[title.strip() for title in re.split("[,;\t]", row.text)], row.text.split()]
    return [[title for title in way if not re.fullmatch(r"[(\[]\w{1,4}[)\]]|\(\W\)", title)] for way in ways]


def _kind_of(title: str) -> str:
    if re.search(r"\bper\b|ratio|density|(profit|value) ?/ ?weight", words(title)):
        return ""
    return next((kind for kind, pattern in _NAMES.items() if re.fullmatch(pattern, words(title))), "")


def _guessed_header(grid: Grid, row: Row) -> Header:
    """Of two columns, one name tells both."""
    kinds = [_kind_of(title) for title in row.filled]
    for order in (["weight", "profit"], ["profit", "weight"]):
        if kinds in ([order[0], ""], ["", order[1]]) and row.width == 2:
            return Header(row, row.filled, {kind: at for at, kind in enumerate(order)})
    raise grid.fault(
        row,
        f"cannot tell the weight from the profit in {row.text[:60]!r}; "
        "name one column 'weight' and one 'profit', or start a title with '# '",
    )


def _count_numbers(row: Row) -> int:
    return 0 if row.is_comment else sum(bool(parts_of(cell)) for cell in row.cells)


def _is_item(row: Row) -> bool:
    numbers = _count_numbers(row)
    return numbers > 1 or 2 * numbers >= len(row.filled) or is_bare_numbers(row.text)


def _is_beside_items(row: Row, header: Header | None, account: Account) -> bool:
    """Enters a row of totals, a footnote or the header again."""
    label = next((cell for cell in row.filled[:2] if not parts_of(cell)), "")  # perhaps after an index
    if not label:
        return False
    if re.fullmatch(_SUMMARY, words(label)):
        account.pass_over([row], "a total")
    elif (is_title(row.filled[0]) and not _count_numbers(row)) or (header and row.cells == header.row.cells):
        account.pass_over([row], "a note, or the headings again")
    else:
        return False
    return True


def _capacity_lines(grid: Grid, account: Account) -> dict[int, Row]:
    """By their line, each as a row that holds only the amount."""
    found = {}
    for row in (row for row in grid.rows if not parts_of(row.filled[0])):
        stated = _CAPACITY_LINE.fullmatch(row.text)
        if stated:
            account.use([row], "the capacity")
            found[row.line] = Row(row.line, [stated["amount"]])
        elif re.search(r"capacity\D{0,20}\d", row.text, re.I):
            message = "seems to give a capacity, which is not used; write it alone, as in 'capacity = 15'"
            if not row.is_comment:
                raise grid.fault(row, message)
            account.warn(row, message)
    return found


def _checked_columns(header: Header | None, items: Sequence[Row], account: Account) -> dict[str, int]:
    """Enters the columns, and refuses a row that does not fit them."""
    grid = account.grid
    titles, columns = (header.titles, header.columns) if header else (["", ""], {"weight": 0, "profit": 1})
    if header:
        account.use([header.row], "headings")
    # A row may end early only where no number could have slipped to the left.
    numeric = {at for row in items for at in range(len(titles)) if parts_of(row[at])} - {
        columns.get("capacity")
    }
    least = len(titles) if grid.is_ragged else 1 + max(columns["weight"], columns["profit"], *numeric)
    for row in items:
        if row.width > len(titles) or len(row.cells) < least:
            hint = "; if the commas are decimal marks, write points" if grid.delimiter == "," else ""
            raise grid.fault(
                row,
                f"expected {len(titles)} columns, with weight and profit, parted alike on every line, "
                f"but found {row.width} in {' '.join(row.filled)[:60]!r}{hint}",
            )
    kinds = {at: kind for kind, at in columns.items()}
    for at, title in enumerate(titles):
        if at in kinds:
            account.use_column(at, title, f"the {kinds[at]}")
        elif any(row[at] for row in items):
            account.pass_over_column(at, title, "a further fact about each item")
        several = [row for row in items if row[at] not in ("", "1")]
        if header and several and re.fullmatch("quantity|qty|copies|pieces|count", words(title)):
            account.warn(
                several[0], f"'{title}' is passed over, and each row is one item; repeat rows for more"
            )
    return columns


def _ends_with_totals(weights: Floats, profits: Floats) -> bool:
    are_sums = all(math.isclose(each[-1], each[:-1].sum(), rel_tol=1e-6) for each in (weights, profits))
    return len(weights) > 3 and are_sums
