"""The parts of a published table: its rows of headings, its rows of values, and the prose around them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from qiealab.errors import InputError
from qiealab.papers.own_table.prose import Context, is_category
from qiealab.tabular.account import Account
from qiealab.tabular.grid import Grid, Row
from qiealab.tabular.headings import (
    aside_of,
    dimensions_in,
    is_dimension,
    is_sentence,
    is_title,
    label_of,
    measure_of,
)
from qiealab.tabular.numbers import is_deviation, is_empty, is_faulty_number, is_mark, parts_of, whole_number
from qiealab.tabular.spaced import words_of

_MOST_ROWS_WITHOUT_VALUES = 100


@dataclass
class Block:
    """Rows under one set of headings. A file has several if the headings come again further down."""

    headings: list[Row]
    body: dict[Row, Context] = field(default_factory=dict)


def blocks_of(grid: Grid, account: Account) -> list[Block]:
    """Enters all rows in the account. The body's count as values until their labels say otherwise."""
    blocks: list[Block] = []
    pending: list[Row] = []
    context = Context()
    for row in grid.rows:
        if row.is_comment:
            pending.append(row)
            continue
        above = [each for each in pending if not each.is_comment]
        if len(above) > _MOST_ROWS_WITHOUT_VALUES:
            raise grid.fault(above[0], "needs a row of headings, and below it rows with numbers")
        if not (blocks or any(map(_may_be_heading, above))) or not _is_body(row, blocks, above):
            pending.append(row)
            continue
        headings = _headings_among(pending, blocks)
        prose = [each for each in pending if each not in headings]
        if headings:
            titles = [each for each in prose if pending.index(each) < pending.index(headings[0])]
            if any("contin" not in each.text.casefold() for each in titles):
                context = Context()
            blocks.append(Block(headings))
            account.use(headings, "headings")
        for each in prose:
            is_inside = not headings or pending.index(each) > pending.index(headings[0])
            if is_inside or not _is_lone(each):
                _check_holds_no_values(grid, each, row if is_inside else None)
            if is_inside and _holds_labels_for(row, each):
                blocks[-1].body[each] = context
                account.use([each], "labels")
            else:
                context = context.after(each, account, is_section=is_inside)
        blocks[-1].body[row] = context
        account.use([row], "values")
        pending = []
    if not blocks:
        raise InputError(f"{grid.path}: needs a row of headings, and below it rows with numbers")
    _add_footnotes(blocks, pending, account)
    for block in blocks:
        if grid.is_ragged:
            _join_names(block)
        _square(block)
    return blocks


def holds_value(cell: str) -> bool:
    """Whether the cell can stand in a column of values."""
    return bool(parts_of(cell)) or is_empty(cell) or is_mark(cell)


def _is_body(row: Row, blocks: Sequence[Block], pending: Sequence[Row]) -> bool:
    if len(row.filled) == len(row.cells) == 1 or _gives_one_dimension(row):
        return False
    has_table_column = bool(blocks) and any(
        "table" in map(label_of, each.cells) for each in blocks[-1].headings
    )
    has_table_column |= any("table" in map(label_of, each.cells) for each in pending)
    if is_title(row.filled[0]) and not has_table_column:
        return False
    if any(cell and holds_value(cell) for cell in row.cells[1:]):
        return not _is_heading_of_numbers(row, blocks)
    if not blocks:
        return _is_first_of_values(row, pending[-1])
    if _is_lone(row) or _repeats_headings(row, blocks[-1]):
        return False
    if any(_repeats_headings(each, blocks[-1]) for each in pending):
        return False
    is_prose = any(map(is_sentence, row.filled)) or is_category(row.text)
    return not is_prose or any(map(is_faulty_number, row.filled[1:]))


def _is_first_of_values(row: Row, above: Row) -> bool:
    """A row without a readable number is still no heading if it has a name under "Function" or the like."""
    is_named = bool(row[0]) and not (label_of(row[0]) or measure_of(row[0]) or _is_lone(row))
    return is_named and bool(label_of(above[0])) and len(above.filled) == len(row.filled) == len(row.cells)


def _is_heading_of_numbers(row: Row, blocks: Sequence[Block]) -> bool:
    """The numbers of functions after "Algorithm", dimensions after "D", or the quartiles of pandas."""
    if {"mean", "25%", "75%"} <= set(row.cells):
        return True
    kind = label_of(row.filled[0])
    is_word = len(row.filled[0]) > 1 or not blocks  # further down, D and F may be names
    numbers = [whole_number(cell) for cell in row.filled if not label_of(cell)]
    return kind in ("algorithm", "problem", "dimension") and is_word and None not in numbers


def _gives_one_dimension(row: Row) -> bool:
    return is_dimension(row.text) and len(dimensions_in(row.text)) == 1


def _is_lone(row: Row) -> bool:
    return len(set(row.filled)) == 1


def _may_be_heading(row: Row) -> bool:
    if row.is_comment or _gives_one_dimension(row) or is_title(row.filled[0]):
        return False
    if _is_lone(row):  # a name above several columns, or pandas's name for the first
        is_name = not row[0] and not is_sentence(row.text) and not is_category(row.text)
        return is_name or len(row.filled) == 2 or bool(label_of(row.text))
    return not any(map(parts_of, row.filled)) or _is_heading_of_numbers(row, [])


def _repeats_headings(row: Row, block: Block) -> bool:
    """Whether a row of words starts headings like the block's, and is no row of faulty values."""
    if row.is_comment:
        return False
    if any(row.filled == each.filled for each in block.headings):
        return True
    if not _may_be_heading(row):
        return False
    is_names = all(cell[0].isalpha() and not measure_of(cell) for cell in row.filled)
    return bool(label_of(row.filled[0])) or (row[0] == block.headings[0][0] and is_names)


def _headings_among(rows: Sequence[Row], blocks: Sequence[Block]) -> list[Row]:
    """The last row that can be headings, and those above it that are no titles."""
    if blocks and not any(_repeats_headings(row, blocks[-1]) for row in rows):
        return []
    *uppers, last = [row for row in rows if _may_be_heading(row)] or [rows[-1]]
    while uppers and _is_below_headings(last, uppers[-1]):
        *uppers, last = uppers
    headings = [last]
    for row in reversed(uppers):
        lacks_names = all(label_of(cell) or measure_of(cell) for each in headings for cell in each.filled)
        is_level = not row[0] or label_of(row[0]) or lacks_names or all(map(is_dimension, row.filled))
        if not is_level or any(map(is_sentence, row.filled)):
            break
        headings.insert(0, row)
    return headings


def _is_below_headings(row: Row, above: Row) -> bool:
    """Whether a row of words is prose, or a first name whose values are missing."""
    if len(row.filled) == 1 and not label_of(row.text):
        # In the last column, "Algorithm" stands above the name of the only one.
        return label_of(above[row.width - 1]) in ("algorithm", "problem") and above.width > row.width
    return is_category(row.text) or any(map(is_sentence, row.filled[1:]))


def _holds_labels_for(row: Row, above: Row) -> bool:
    """Whether a row without values shares a merged cell with the next, so that its labels count."""
    if above.is_comment or is_title(above.text) or is_category(above.text) or _gives_one_dimension(above):
        return False
    column = above.cells.index(above.filled[0])
    return not row[column] or (column > 0 and not holds_value(row[column]))


def _check_holds_no_values(grid: Grid, prose: Row, neighbour: Row | None) -> None:
    """A row of values must not pass for a title because it is parted otherwise, or has no headings."""
    if prose.is_comment or is_title(prose.text) or dimensions_in(prose.text):
        return
    words = words_of(re.sub(r"[;|&]|,(?!\d+(?: |$))", " ", " ".join(prose.filled)).strip() or "-")
    has_one_value = neighbour is not None and sum(bool(parts_of(cell)) for cell in neighbour.cells) == 1
    needed = 1 if has_one_value and not is_sentence(prose.text) else 2
    if len(words) >= needed and all(map(parts_of, words[-needed:])):
        raise grid.fault(
            prose,
            f"{prose.text[:60]!r} holds numbers outside the table; "
            "put it under the headings and part it like the other rows, or put '# ' before it",
        )


def _add_footnotes(blocks: Sequence[Block], rows: Sequence[Row], account: Account) -> None:
    """What stands below the table, such as its caption, speaks of all of it."""
    context = Context()
    for row in rows:
        if any(row.filled == each.filled for each in blocks[-1].headings):
            account.pass_over([row], "headings without rows")
        elif _may_be_heading(row) and not any(map(is_sentence, row.filled)) and not _is_lone(row):
            raise account.grid.fault(row, f"{row.text[:60]!r} holds no numbers; remove it, or put '# ' first")
        else:
            _check_holds_no_values(account.grid, row, next(reversed(blocks[-1].body)))
            context = context.after(row, account, is_section=False)
    for block in blocks:
        for row, own in block.body.items():
            with account.grid.at(row):
                block.body[row] = own.with_footnotes(context)


def _join_names(block: Block) -> None:
    """Under one heading such as "Function", the words before a row's statistic or values are one name."""
    if sum(bool(label_of(cell)) for row in block.headings for cell in row.cells) != 1:
        return
    for row in block.body:
        ends = (
            at for at, cell in enumerate(row.cells) if parts_of(cell) or is_empty(cell) or measure_of(cell)
        )
        count = next(ends, 0)
        if count > 1:
            row.cells[:count] = [" ".join(row.cells[:count])]


def _square(block: Block) -> None:
    """Text from a PDF or a web page leaves out the cells that merged ones cover. Put them back where sure."""
    results = [row for row in block.body if not aside_of(row.filled[0])] or list(block.body)
    width = max(len(row.cells) for row in results)
    full = [row for row in results if len(row.cells) == width]
    statistics = [at for at in range(width) if all(measure_of(row[at]) for row in full)]
    labels = max((at + 1 for row in full for at in range(width) if not holds_value(row[at])), default=1)
    for row in block.body:
        lacking = width - len(row.cells)
        if lacking <= 0:
            continue
        has_statistic = any(at >= lacking and measure_of(row[at - lacking]) for at in statistics)
        is_deviations = all(map(is_deviation, row.cells))
        if has_statistic or (is_deviations and lacking == labels):
            row.cells[:0] = [""] * lacking
    # Headings leave out only the columns that explain themselves.
    unheaded = [at for at in range(labels) if at in statistics or all(row[at].isdecimal() for row in full)]
    below: list[str] = []
    for row in reversed(block.headings):
        if len(row.cells) < width and len(row.filled) == len(row.cells):
            row.cells = _squared_headings(row.cells, width, labels, unheaded, below) or row.cells
        below = row.cells[labels:]


def _squared_headings(
    cells: list[str], width: int, labels: int, unheaded: list[int], below: list[str]
) -> list[str] | None:
    """None unless there is one name for each column of values, or for each like group of columns below."""
    count = next((at for at, cell in enumerate(cells) if not label_of(cell)), len(cells))
    front, names = cells[:count], cells[count:]
    for at in unheaded:
        if 0 < len(front) < labels:
            front.insert(at, "")
    span, rest = divmod(width - labels, len(names) or 1)
    is_even = span == 1 or (bool(below) and below == below[:span] * len(names))
    if not names or rest or len(front) not in (0, labels) or not is_even:
        return None
    return [""] * (labels - len(front)) + front + [name for name in names for _ in range(span)]
