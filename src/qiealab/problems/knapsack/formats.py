"""The formats in which knapsack instances are published. All put the profit first, and hold the capacity."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal

from qiealab.errors import InputError, known_name, located
from qiealab.problems.knapsack.instance import SIZE, AmountReader, Instance
from qiealab.problems.knapsack.table import header_of, read_table
from qiealab.tabular.account import Account
from qiealab.tabular.grid import DecimalSign, Grid, Hints, Row, close_gaps
from qiealab.tabular.sources import grid_of_text, is_workbook, read_grid, table_text
from qiealab.textfiles import read_bytes

Format = Literal["auto", "table", "pisinger", "pisinger_csv", "kplib", "jooken"]
_CHOICE = "give 'format: pisinger' or 'format: table'"


def read_instance(
    path: str | Path,
    form: Format = "auto",
    entry: int | str | None = None,
    decimal: DecimalSign | None = None,
) -> Instance:
    """`entry` chooses among a file's instances, or a workbook's sheets."""
    path = Path(path)
    if not is_workbook(read_bytes(path)):
        text = table_text(path)
        if form == "pisinger_csv" or (form == "auto" and has_named_instances(text)):
            return _pisinger_csv(path, text, entry)
        if entry is not None:
            raise InputError(f"{path}: holds one instance, so 'entry' does not apply")
    grid = read_grid(path, Hints(entry, decimal), SIZE)
    if form == "table":
        return read_table(grid, is_stated=True)
    header = header_of(grid) if form == "auto" else None
    rows = [row for row in grid.rows if not row.is_comment]
    for name, read in _READERS.items():
        is_candidate = form == name or (form == "auto" and not (header and name == "pisinger"))
        instance = read(grid, rows) if rows and is_candidate else None
        if instance:
            return instance
    if form != "auto":
        raise InputError(
            f"{path}: is not in the format '{form}'; its count of items or of columns does not fit"
        )
    if _is_multidimensional(rows):
        raise InputError(
            f"{path}: is a multidimensional knapsack, as in OR-Library's mknap files. It has several "
            "constraints, and 'knapsack' has one; use the problem 'multi_knapsack'"
        )
    instance = read_table(grid, is_stated=False)
    if len(instance.weights) > 2 and all(len(row.filled) == 2 for row in rows):
        is_profit_first = header is not None and header.columns["profit"] < header.columns["weight"]
        _doubt_first_item(instance, rows[-len(instance.weights)], header is not None, is_profit_first)
    return instance


def has_named_instances(text: str) -> bool:
    """Whether the text is in Pisinger's own format, with several instances to a file."""
    return bool(re.search(r"^n \d+,*\s*\nc \d", text, re.M))


def _doubt_first_item(instance: Instance, first: Row, has_header: bool, is_profit_first: bool) -> None:
    """A table's first item may be Pisinger's count and capacity, under a header or with lines missing."""
    assert instance.account is not None
    left, right = (
        (instance.profits, instance.weights) if is_profit_first else (instance.weights, instance.profits)
    )
    count, items, capacity, weights = left[0], len(left) - 1, right[0], right[1:]
    if instance.capacity is not None or not count.is_integer() or (has_header and count != items):
        return
    is_near = abs(count - items) <= 2
    is_binding = weights.max() <= capacity < weights.sum()
    doubt = f"may be an item, or Pisinger's count of {count:g} items and their capacity, with {items} below"
    remedy = _CHOICE if count == items else "mend the count, or give 'format: table'"
    if is_profit_first or (not has_header and is_near and is_binding):
        raise instance.account.grid.fault(first, f"{doubt}; {remedy}")
    is_unlike_items = (is_near and items > 20) or (capacity > 2 * weights.max() and count > items / 2)
    if is_unlike_items or (has_header and is_binding):
        instance.account.warn(first, f"{doubt}, and is read as an item; {remedy}")


def _has(rows: Sequence[Row], count: str, width: int) -> bool:
    return (
        count.isdecimal()
        and 0 < int(count[:9]) == len(rows)
        and all(len(row.filled) == width for row in rows)
    )


def _instance(name: str, account: Account, items: Sequence[Row], capacity: Row, profit: int) -> Instance:
    """The weight follows the column `profit`, and the capacity is the last cell of its row."""
    close_gaps(items)
    cells = [(row, at) for row in items for at in (profit, profit + 1)]
    amounts = AmountReader(account.grid, [*cells, (capacity, capacity.width - 1)])
    instance = Instance(
        profits=amounts.column(items, profit, "profit"),
        weights=amounts.column(items, profit + 1, "weight"),
        capacity=amounts.one(capacity, capacity.width - 1, "capacity"),
        account=account,
    )
    account.use(items, "items")
    account.use_column(profit, "", "the profit")
    account.use_column(profit + 1, "", "the weight")
    if profit:
        account.pass_over_column(0, "", "an index")
    account.close(instance.described(f"format {name}: profit, then weight"), items)
    return instance


def _pisinger(grid: Grid, rows: list[Row]) -> Instance | None:
    """`n capacity`, then `profit weight`; the large instances end with a line of bits."""
    account = Account(grid)
    if re.match("profit|value", rows[0].text, re.I):
        account.use(rows[:1], "headings")
        rows = rows[1:]
    if not rows or len(rows[0].filled) != 2:
        return None
    first, *items = rows
    account.use([first], "the count of items, and the capacity")
    count, bits = first.filled[0], rows[-1].filled
    if _has(items, count, 2):
        return replace(_instance("pisinger", account, items, first, 0), may_be_table=True)
    if _has(items[:-1], count, 2) and len(bits) == int(count) > 2 and set(bits) <= {"0", "1"}:
        account.use(items[-1:], "the best packing")
        instance = _instance("pisinger", account, items[:-1], first, 0)
        return replace(instance, optimum=float(instance.profits @ [float(bit) for bit in bits]))
    return None


def _kplib(grid: Grid, rows: list[Row]) -> Instance | None:
    """n, the capacity, then `profit weight`."""
    if [len(row.filled) for row in rows[:2]] != [1, 1] or not _has(rows[2:], rows[0].text, 2):
        return None
    account = Account(grid)
    account.use(rows[:2], "the count of items, and the capacity")
    return _instance("kplib", account, rows[2:], rows[1], 0)


def _jooken(grid: Grid, rows: list[Row]) -> Instance | None:
    """n, then `index profit weight`, then the capacity."""
    if not len(rows[0].filled) == len(rows[-1].filled) == 1 or not _has(rows[1:-1], rows[0].text, 3):
        return None
    account = Account(grid)
    account.use(rows[:1], "the count of items")
    account.use(rows[-1:], "the capacity")
    return _instance("jooken", account, rows[1:-1], rows[-1], 1)


_READERS: dict[str, Callable[[Grid, list[Row]], Instance | None]] = {
    "pisinger": _pisinger,
    "kplib": _kplib,
    "jooken": _jooken,
}


def _pisinger_csv(path: Path, text: str, entry: int | str | None) -> Instance:
    """Parted by dashes, each has a name, lines `n`, `c`, `z` and `time`, then `index,profit,weight,bit`."""
    blocks, line = {}, 1
    for part in re.split("-{3,}", text):
        name = part.strip(" \t,\n").partition("\n")[0].strip(" \t,")
        if name:
            blocks[name] = line, part
        line += part.count("\n")
    with located(str(path)):
        name = _chosen(list(blocks), entry)
    grid = grid_of_text(path, blocks[name][1], Hints(), SIZE, first_line=blocks[name][0])
    account = Account(grid)
    items = [row for row in grid.rows[1:] if row[0].isdecimal()]
    facts = {}
    for row in grid.rows:
        key, _, value = row.text.partition(" ")
        if key in ("n", "c", "z"):
            facts[key] = Row(row.line, [value.strip()])
            account.use([row], "the count of items, the capacity and the optimum")
        elif row is grid.rows[0] or key == "time":
            account.pass_over([row], "the instance's name, or the time to solve it")
    if not {"n", "c"} <= facts.keys() or facts["n"].text != str(len(items)) or not items:
        raise InputError(
            f"{path}: {name}: needs the lines 'n' and 'c', and n lines 'index,profit,weight,bit'"
        )
    for row in items:
        grid.check_width(row, len(items[0].filled), 4)
    account.pass_over_column(3, "", "the best packing")
    optimum = AmountReader(grid, [(facts["z"], 0)]).one(facts["z"], 0, "optimum") if "z" in facts else None
    return replace(_instance("pisinger_csv", account, items, facts["c"], 1), optimum=optimum)


def _chosen(names: list[str], entry: int | str | None) -> str:
    if isinstance(entry, str):
        return known_name(entry, names, "entry")
    if entry is None and len(names) > 1:
        raise InputError(
            f"holds {len(names)} instances; choose one with 'entry': its name, or its place from 1"
        )
    place = 1 if entry is None else entry
    if not 1 <= place <= len(names):
        raise InputError(f"holds {len(names)} instances, so there is no entry {place}")
    return names[place - 1]


def _is_multidimensional(rows: Sequence[Row]) -> bool:
    """`n m optimum`, n profits, m rows of weights and m capacities, wrapped freely; perhaps after a count."""
    has_count = bool(rows) and len(rows[0].filled) == 1
    head, *rest = [row.filled for row in (rows[1:] if has_count else rows)] or [[]]
    if len(head) != 3 or not (head[0].isdecimal() and head[1].isdecimal()):
        return False
    items, constraints, numbers = int(head[0][:9]), int(head[1][:9]), sum(map(len, rest))
    needed = items + items * constraints + constraints
    return numbers >= needed if has_count else numbers == needed
