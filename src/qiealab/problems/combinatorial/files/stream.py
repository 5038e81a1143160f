"""A file as a stream of numbers, each with its line. These formats wrap their lines freely.

Published files hold up to millions of plain numbers between blanks, which are converted in bulk. A file
that a spreadsheet has saved goes through the general reader of tables.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain
from pathlib import Path

import numpy as np

from qiealab.arrays import Array, Bools, Floats
from qiealab.errors import InputError, counted, known_name, located
from qiealab.limits import MAX_DIMENSION
from qiealab.problems.combinatorial.limits import (
    MAX_INSTANCE_BYTES,
    MAX_INSTANCE_LINES,
    MAX_INSTANCES_PER_FILE,
    MAX_SPREADSHEET_INSTANCE_CELLS,
)
from qiealab.tabular.grid import DecimalSign, Grid, Hints, Size
from qiealab.tabular.numbers import Notation
from qiealab.tabular.sources import grid_of_text, is_workbook, read_grid
from qiealab.textfiles import read_bytes, read_text

_COMMENT = re.compile(r'^[ \t]*"?(?:[cC](?![^\s,;"])|[#%]).*|(?:#|//).*', re.M)
_COMMENT_SIGNS = "cC#%/"
_FROM_SPREADSHEET = re.compile('[,;|"−]')
_NOT_PLAIN = re.compile(r"[^0-9eE+\-.\s]")
_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_SPREADSHEET_SIZE = Size(MAX_SPREADSHEET_INSTANCE_CELLS, MAX_SPREADSHEET_INSTANCE_CELLS)
_SMALLEST, _LARGEST = 1e-100, 1e100
_REMOVE = "remove it, or put '#' before a comment"
# Numbers are the same in every code page, so one need not be known to skip the comments.
_BEYOND_ASCII = bytes(range(128, 256)).decode("cp1252", errors="replace")
_PACKED = (b"\x1f\x8b", b"BZh", b"\xfd7zXZ")


@dataclass(frozen=True)
class Stream:
    path: Path
    values: Floats
    lines: Array  # of each value

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, part: slice) -> "Stream":
        return Stream(self.path, self.values[part], self.lines[part])

    @property
    def first_width(self) -> int:
        """How many numbers the first line holds."""
        return int(self.lines.searchsorted(self.lines[0], side="right"))

    @property
    def span(self) -> str:
        """Its lines, in words."""
        return f"lines {self.lines[0]} to {self.lines[-1]}"

    def fault(self, place: int, message: str) -> InputError:
        """The error for a message of the form "cause; remedy", at the line of this number."""
        return InputError(f"{self.path}, line {self.lines[min(place, len(self) - 1)]}: {message}")

    def refuse(self, is_wrong: Bools, message: str) -> None:
        """Stop at the first number that is wrong. It takes the place of {} in the message."""
        if is_wrong.any():
            place = int(is_wrong.argmax())
            raise self.fault(place, message.format(f"{self.values[place]:.12g}"))

    def count(self, place: int, what: str, most: int, least: int = 1) -> int:
        """The number at this place, which counts `what`."""
        if place >= len(self):
            raise self.fault(place, f"ends before the count of {what}; is the file cut short?")
        value = self.values[place]
        if not value.is_integer() or not least <= value <= most:
            cause = f"the count of {what} must be a whole number from {least} to {most:,}, not {value:.12g}"
            raise self.fault(place, f"{cause}; is it the right file, and the right format?")
        return int(value)

    def require_length(self, needed: int, announced: str) -> None:
        """Refuse more or fewer numbers than the header announces."""
        header = f"the header on line {self.lines[0]} announces {announced}"
        if len(self) < needed:
            lacking = counted(needed - len(self), "number")
            raise self.fault(needed, f"ends {lacking} short, as {header}; restore them, or mend the header")
        if len(self) > needed:
            spare = counted(len(self) - needed, "number")
            raise self.fault(needed, f"has {spare} too many, as {header}; remove them, or mend the header")


def text_of(path: Path) -> str:
    """The file's text. A workbook's first sheet is given as lines, under the numbers of its rows."""
    data = read_bytes(path, MAX_INSTANCE_BYTES)
    if data.startswith(_PACKED):
        raise InputError(f"{path}: is compressed; unpack it first")
    if is_workbook(data):
        rows = read_grid(path, Hints(), _SPREADSHEET_SIZE).rows
        lines = {row.line: " ".join(row.filled) for row in rows if not row.is_comment}
        return "\n".join(lines.get(line, "") for line in range(1, max(lines, default=0) + 1))
    text = read_text(path, also=_BEYOND_ASCII, most_bytes=MAX_INSTANCE_BYTES)
    if text.count("\n") > MAX_INSTANCE_LINES:
        raise InputError(f"{path}: has more than {MAX_INSTANCE_LINES:,} lines; is it the right file?")
    return text


def line_at(text: str, position: int) -> int:
    """The number of the line that holds this character."""
    return text.count("\n", 0, position) + 1


@lru_cache(maxsize=4)  # a study builds the same instance many times
def stream_of(path: Path, text: str, decimal: DecimalSign | None, first_line: int = 1) -> Stream:
    """The numbers of a file's text, or of the part that begins at `first_line`. Only comments are skipped."""
    if any(sign in text for sign in _COMMENT_SIGNS):
        text = _COMMENT.sub("", text)
    text = text.rstrip().removesuffix("\x1a")  # DOS ended its files so
    _refuse_large_start(path, text, first_line)
    unusual = _NOT_PLAIN.search(text)
    if decimal == "comma" or (unusual and _FROM_SPREADSHEET.search(text)):
        stream = _of_grid(grid_of_text(path, text, Hints(decimal=decimal), _SPREADSHEET_SIZE, first_line))
    elif unusual:
        skipped = line_at(text, unusual.start()) - 1
        raise _stray_word(path, text.split("\n")[skipped:], first_line + skipped)
    else:
        stream = _of_plain_lines(path, text.split("\n"), first_line)
    if not len(stream):
        raise InputError(f"{path}, line {first_line}: no numbers follow; is it the right file?")
    sizes = np.abs(stream.values)
    is_extreme = (sizes > _LARGEST) | ((sizes < _SMALLEST) & (sizes > 0))
    stream.refuse(is_extreme, f"{{}} is out of range; sizes must be 0 or from {_SMALLEST:g} to {_LARGEST:g}")
    return stream


def _refuse_large_start(path: Path, text: str, first_line: int) -> None:
    """Every format starts with a count, so the largest instances are refused before they are converted."""
    count = re.match(r"\s*([0-9]{1,20})\s", text)
    if count and int(count[1]) > MAX_DIMENSION:
        line = first_line + line_at(text, count.start(1)) - 1
        cause = f"starts with the count {int(count[1]):,}, and a problem has at most {MAX_DIMENSION:,} bits"
        raise InputError(f"{path}, line {line}: {cause}; choose a smaller instance")


def _of_plain_lines(path: Path, lines: list[str], first_line: int) -> Stream:
    try:
        values = np.fromiter(map(float, chain.from_iterable(map(str.split, lines))), float)
    except ValueError:
        raise _stray_word(path, lines, first_line) from None
    widths = np.fromiter(map(len, map(str.split, lines)), np.int32)
    return Stream(path, values, np.arange(first_line, first_line + len(lines), dtype=np.int32).repeat(widths))


def _stray_word(path: Path, lines: list[str], first_line: int) -> InputError:
    words = ((number, word) for number, line in enumerate(lines, first_line) for word in line.split())
    number, word = next((number, word) for number, word in words if not _NUMBER.fullmatch(word))
    return InputError(f"{path}, line {number}: {word[:40]!r} is not a number; {_REMOVE}")


def _of_grid(grid: Grid) -> Stream:
    cells = [(row, at) for row in grid.rows for at, cell in enumerate(row.cells) if cell]
    notation, values = Notation.of(grid, cells), []
    for row, column in cells:
        with grid.at(row, column):
            if not re.fullmatch(r"[+\-−]?[\d.,' \N{NO-BREAK SPACE}]+(?:[eE][+\-−]?\d+)?", row[column]):
                raise InputError(f"{row[column][:40]!r} is not a number; {_REMOVE}")
            values.append(notation.single(row[column]))
    return Stream(grid.path, np.array(values), np.array([row.line for row, _ in cells]))


def counted_instances(stream: Stream, first_of: Callable[[Stream], Stream]) -> list[Stream]:
    """Those after a count. A slip in one would shift the later ones, so each must end with a line."""
    instances: list[Stream] = []
    announced, start = stream.count(0, "problems", MAX_INSTANCES_PER_FILE), 1
    for _ in range(announced):
        if start == len(stream):
            cause = f"ends after {len(instances)} of the {announced} problems that the file announces"
            raise stream.fault(start, f"{cause}; restore the rest, or mend line {stream.lines[0]}")
        instances.append(first_of(stream[start:]))
        start += len(instances[-1])
        if start < len(stream) and stream.lines[start] == stream.lines[start - 1]:
            cause = f"problem {len(instances)}, from line {instances[-1].lines[0]}, ends within this line"
            raise stream.fault(start, f"{cause}; it has lost or gained a number, or its header is wrong")
    stream.require_length(start, counted(announced, "problem"))
    return instances


def chosen_place(path: Path, names: Sequence[str], entry: int | str | None) -> int:
    """The index of the instance that `entry` means. An instance without a name has a blank one."""
    with located(str(path)):
        if isinstance(entry, str) and not entry.isdecimal():
            if not any(names):
                raise InputError(f"its instances have no names, so 'entry' is a place from 1, not {entry!r}")
            name = known_name(entry, names, "entry")
            if names.count(name) > 1:
                raise InputError(f"has several instances named {name}; give 'entry' as a place from 1")
            return names.index(name)
        holds = f"holds {counted(len(names), 'instance')}"
        if entry is None and len(names) > 1:
            by_name = f", or a name such as {names[0]}" if names[0] else ""
            raise InputError(f"{holds}; choose one with 'entry': its place from 1{by_name}")
        place = 1 if entry is None else int(entry)
        if not 1 <= place <= len(names):
            raise InputError(f"{holds}, so there is no entry {place}; entries count from 1")
    return place - 1


def where_in_file(stream: Stream, index: int, count: int) -> str:
    """For the account of a file: the lines of the instance that was read."""
    return stream.span if count == 1 else f"entry {index + 1} of {count}, {stream.span}"
