"""A table's cells as text, with their places in the file."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from qiealab.errors import InputError
from qiealab.limits import MAX_TABLE_CELLS, MAX_TABLE_ROWS

DecimalSign = Literal["point", "comma"]


@dataclass(frozen=True)
class Hints:
    """What a user states because the file leaves it open."""

    sheet: int | str | None = None  # of a workbook: its name, or its place from 1
    decimal: DecimalSign | None = None
    ignore: Sequence[str] = ()  # the headings of columns to pass over


@dataclass(frozen=True)
class Size:
    """The most that a kind of table may hold."""

    rows: int = MAX_TABLE_ROWS
    cells: int = MAX_TABLE_CELLS

    def check(self, rows: int, cells: int) -> None:
        """Refuse a table that is larger."""
        for count, most, what in ((rows, self.rows, "rows"), (cells, self.cells, "cells")):
            if count > most:
                raise InputError(f"has {count:,} {what}, and the limit is {most:,}; is it the right file?")


@dataclass(eq=False)
class Row:
    line: int
    cells: list[str]
    is_comment: bool = False

    def __getitem__(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        """The cells that are not blank."""
        return [cell for cell in self.cells if cell]

    @property
    def width(self) -> int:
        """The number of cells up to the last that is not blank."""
        return next((at + 1 for at in reversed(range(len(self.cells))) if self.cells[at]), 0)

    @property
    def text(self) -> str:
        """The row as one line of prose. A merged cell, which fills several, counts once."""
        return " ".join(dict.fromkeys(self.filled))


@dataclass(frozen=True)
class Grid:
    path: Path
    rows: list[Row]  # without blank ones, and without lines that only draw a rule
    form: str  # in words, such as "parted by tabs"
    delimiter: str = ""
    decimal: DecimalSign | None = None  # where the user or the kind of file settles it
    sheet: str | None = None
    is_ragged: bool = False  # single spaces part the cells, so a name of two words looks like two cells
    margin: int = 0  # blank columns at the left, which the rows leave out

    @property
    def row_word(self) -> str:
        """What the user's editor or spreadsheet calls a row."""
        return "line" if self.sheet is None else "row"

    def place(self, line: int) -> str:
        """The file and the line, as the user's editor or spreadsheet shows them."""
        if self.sheet is None:
            return f"{self.path}, line {line}"
        return f"{self.path}, sheet '{self.sheet}', row {line}"

    def column_name(self, column: int) -> str:
        """Letters in a workbook, and a number from 1 elsewhere."""
        number = column + self.margin + 1
        if self.sheet is None:
            return f"column {number}"
        letters = ""
        while number:
            number, letter = divmod(number - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"column {letters}"

    def fault(self, row: Row, message: str, column: int | None = None) -> InputError:
        """The error for a message of the form "cause; remedy", with its place."""
        if column is not None:
            cause, sign, remedy = message.partition("; ")
            message = f"{cause} ({self.column_name(column)}){sign}{remedy}"
        return InputError(f"{self.place(row.line)}: {message}")

    @contextmanager
    def at(self, row: Row, column: int | None = None) -> Iterator[None]:
        """Give this place to any InputError raised inside."""
        try:
            yield
        except InputError as error:
            raise self.fault(row, str(error), column) from None

    def check_width(self, row: Row, least: int, most: int) -> None:
        """Refuse a row whose cells may have slipped under other headings."""
        if len(row.cells) >= least and row.width <= most:
            return
        if self.delimiter == " ":
            remedy = "part the columns by tabs or by two spaces, and write '-' where a value is missing"
        elif row.width < most:
            remedy = "leave a blank cell where a value is missing"
        elif self.delimiter == ",":
            remedy = "give each column a heading, and if the commas are decimal marks, write points"
        else:
            remedy = "give each column a heading"
        count = row.width if row.width > most else len(row.cells)
        raise self.fault(row, f"has {count} cells under {most} headings; {remedy}")


def usual_width(rows: Sequence[Row]) -> int:
    """The commonest number of filled cells."""
    return Counter(len(row.filled) for row in rows).most_common(1)[0][0]


def close_gaps(rows: Sequence[Row]) -> None:
    """Remove blank cells that only align or end the rows, as is shown by every row having equally many."""
    if len({len(row.filled) for row in rows}) == 1:
        for row in rows:
            row.cells = row.filled
