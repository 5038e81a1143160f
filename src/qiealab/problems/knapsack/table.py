"""Knapsack items as a table: one per line. Without a header, the weight comes first and then the profit.

Spaces, tabs, commas or semicolons part the columns. Blank lines, `# ` comments and a title are passed over.
Decimal commas are read only between tabs or semicolons, and only if they cannot be thousands separators.
Anything that could be read in two ways is refused.
"""

import csv
import re
from pathlib import Path

import numpy as np

from qiealab.arrays import Floats
from qiealab.errors import InputError, located
from qiealab.textfiles import read_text

_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
# The space tells it from a spreadsheet's #N/A, which is an item gone wrong.
_COMMENT = re.compile(r"#( .*)?$")
_MAYBE_THOUSANDS = re.compile(r"\+?[1-9]\d{0,2},\d{3}")
_NAMES = {
    "capacity": re.compile(r".*capacity", re.IGNORECASE),
    "weight": re.compile(r"w_?[ij]?$|.*weight|size|mass", re.IGNORECASE),
    "profit": re.compile(r"[pv]_?[ij]?$|.*(profit|value)", re.IGNORECASE),
}
_SMALLEST, _LARGEST = 1e-100, 1e100
_LONGEST_LINE = 1000


def read_items(path: str | Path) -> tuple[Floats, Floats]:
    """The weights and the profits."""
    return read_table(path)[:2]


def read_table(path: str | Path) -> tuple[Floats, Floats, float | None]:
    """The weights, the profits, and the capacity if a column gives it."""
    numbered = enumerate(read_text(path).split("\n"), 1)
    lines = {
        f"{path}, line {at}": text for at, text in numbered if text.strip(',;" \t') and text[:4] != "sep="
    }
    bare = {where: line for where, text in lines.items() if (line := _COMMENT.sub("", text)).strip(',;" \t')}
    first = next((where for where, line in bare.items() if _holds_numbers(line)), next(reversed(bare), None))
    if first is None or not re.search(r"\d", bare[first]):
        raise InputError(f"{path}: lists no items; write one 'weight profit' line for each")
    above = [*lines][: [*lines].index(first)]
    bare = {where: line for where, line in bare.items() if where not in above}
    headings = next(((w, lines[w]) for w in reversed(above) if not lines[w].lstrip().startswith("# ")), None)
    # The first line decides, so that "2,5" among lines parted by spaces is never taken for two numbers.
    separator = next((mark for mark in ";\t," if mark in bare[first].strip()), " ")
    width = len(_fields(bare[first], separator))
    with located(str(path)):
        columns = _named_columns([lines[where] for where in above], separator, width)
    if columns is None and headings:
        with located(headings[0]):
            columns = _guessed_columns(headings[1], separator)

    rows: dict[str, dict[str, str]] = {}
    for where, line in bare.items():
        with located(where):
            rows[where] = _item(line, separator, columns)
    everything = [field for fields in rows.values() for field in fields.values()]
    decimal_commas = (
        separator in ";\t"
        and not any("." in field for field in everything)
        and any("," in field and not _MAYBE_THOUSANDS.fullmatch(field) for field in everything)
    )
    amounts: dict[str, list[float]] = {name: [] for name in _NAMES}
    for where, fields in rows.items():
        with located(where):
            for name, field in fields.items():
                amounts[name] += (
                    [amount_of(field, name, decimal_commas)] if field or name != "capacity" else []
                )
    if len(set(amounts["capacity"])) > 1:
        raise InputError(f"{path}: the column of the capacity holds several values")
    return np.array(amounts["weight"]), np.array(amounts["profit"]), next(iter(amounts["capacity"]), None)


def _holds_numbers(line: str) -> bool:
    """Whether it is an item, and not a title or a header."""
    words = [word for word in re.split(r'[;,\s"]+', line) if word]
    numbers = sum(bool(_NUMBER.fullmatch(word)) for word in words)
    is_parted = bool(re.search("[;\t,]", line.strip(",; \t")))
    return 2 * numbers >= len(words) or (is_parted and numbers >= 2 and not _NAMES["weight"].match(line))


def _fields(line: str, separator: str) -> list[str]:
    if len(line) > _LONGEST_LINE:
        raise InputError("is too long for a weight and a profit; write one item per line")
    if separator in ",;":
        fields = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        fields = line.split(separator if separator == "\t" and "\t" in line else None)
    return [field.strip().strip('"') for field in fields]


def _named_columns(above: list[str], separator: str, width: int) -> tuple[dict[str, int], int] | None:
    """By the last line, comment or not, that names both a weight and a profit. Also its count of columns."""
    for line in reversed(above):
        is_comment = line.lstrip().startswith("# ")
        for parted_by in dict.fromkeys([separator, ",", " "]):
            fields = _fields(line.lstrip()[1:] if is_comment else line, parted_by)
            fields = [
                field for field in fields if parted_by != " " or not re.fullmatch(r"[(\[].*[)\]]", field)
            ]
            kinds = [next((name for name in _NAMES if _NAMES[name].match(field)), "") for field in fields]
            # A comment with more words than there are columns is a sentence.
            if kinds.count("weight") == kinds.count("profit") == 1 and not (
                is_comment and len(fields) > width
            ):
                return {kind: at for at, kind in enumerate(kinds) if kind}, len(fields)
        if is_comment and re.search(r"(profit|value)s?[\s,;]+(and |then )?weight", line, re.I):
            raise InputError(
                f"the comment {line.strip()[:60]!r} may mean that the profit comes first; add a header"
            )
    return None


def _guessed_columns(line: str, separator: str) -> tuple[dict[str, int], int]:
    """Of two columns, one name tells both."""
    fields = [field for field in _fields(line, separator) if field]
    for order in (("weight", "profit"), ("profit", "weight")) if len(fields) == 2 else ():
        if any(_NAMES[name].match(field) for name, field in zip(order, fields, strict=True)):
            return {name: at for at, name in enumerate(order)}, 2
    raise InputError(
        f"cannot tell the weight from the profit in {line.strip()[:60]!r}; "
        "name one column 'weight' and one 'profit', or start a title with '# '"
    )


def _item(line: str, separator: str, header: tuple[dict[str, int], int] | None) -> dict[str, str]:
    fields = _fields(line if header else line.strip(separator + " "), separator)
    columns, width = header or ({"weight": 0, "profit": 1}, 2)
    if any(fields[width:]) or len(fields) < (
        width if separator == " " else 1 + max(columns["weight"], columns["profit"])
    ):
        hint = "; if the commas are decimal marks, write points" if "," in line else ""
        raise InputError(
            f"expected {width} columns, with weight and profit, parted alike on every line, "
            f"but found {len(fields)} in {line.strip()[:60]!r}{hint}"
        )
    return {name: "".join(fields[at : at + 1]) for name, at in columns.items()}


def amount_of(field: str, what: str, decimal_commas: bool = False) -> float:
    if not _NUMBER.fullmatch(field):
        raise InputError(f"the {what} {field!r} is not a number")
    if "," in field and not decimal_commas:
        raise InputError(f"the comma in the {what} '{field}' is ambiguous; write a decimal point, or no mark")
    amount = float(field.replace(",", "."))
    if amount < 0:
        raise InputError(f"the {what} {field} is negative")
    if amount and not _SMALLEST <= amount <= _LARGEST:
        raise InputError(f"the {what} {field} must be 0 or from {_SMALLEST:g} to {_LARGEST:g}")
    return amount + 0.0  # adding 0 turns -0 into 0
