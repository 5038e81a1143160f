"""Multidimensional knapsacks in OR-Library's two layouts, which hold equally many numbers in another order.

orlib:  items, constraints, optimum or 0; profits; weights; capacities
mknap2: constraints, items; profits; capacities; weights; optimum
"""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np

from qiealab.arrays import Floats
from qiealab.errors import counted
from qiealab.limits import MAX_DIMENSION
from qiealab.problems.combinatorial.files.stream import (
    Stream,
    chosen_place,
    counted_instances,
    line_at,
    stream_of,
    text_of,
    where_in_file,
)
from qiealab.problems.combinatorial.limits import MAX_CONSTRAINTS
from qiealab.tabular.grid import DecimalSign

Format = Literal["auto", "orlib", "mknap2"]
NAME_LINE = re.compile(r"^[ \t]*problem[ \t]+([\w.-]+?)(?:\.dat)?[ \t]*$", re.M | re.I)
_PLUS_SIGNS = re.compile(r"^[ \t]*\+{3,}[ \t]*$", re.M)
# By the count of numbers on the first line, and the sign of the first less the second.
_BY_HEADER = {(3, 1): "orlib", (2, -1): "mknap2"}


@dataclass(frozen=True)
class Knapsack:
    profits: Floats
    weights: Floats  # shaped (constraints, items)
    capacities: Floats
    optimum: float | None  # as the file states it
    reading: str  # what the file was taken to hold
    warning: str = ""

    @property
    def size(self) -> int:
        """The number of items."""
        return len(self.profits)


def read_knapsack(
    file: str | Path,
    *,
    entry: int | str | None = None,
    format: str = "auto",
    decimal: DecimalSign | None = None,
) -> Knapsack:
    """One instance from a file of named ones, of counted ones, or of one alone."""
    path = Path(file)
    text = text_of(path)
    headings = list(NAME_LINE.finditer(text))
    if headings:
        return _named(path, text, headings, entry, format, decimal)
    stream = stream_of(path, _PLUS_SIGNS.sub("", text) if "+++" in text else text, decimal)
    if stream.first_width > 1 or _is_one_instance(stream):
        chosen_place(path, [""], entry)
        return _knapsack(stream, _format_of(stream, format), stream.span)
    if format == "mknap2":
        raise stream.fault(0, "is a count of problems, which that layout lacks; give 'format: orlib'")
    parts = counted_instances(stream, _first_instance)
    # Chu and Beasley's lists name them so, from 00.
    names = [f"{part.values[1]:g}.{part.values[0]:g}-{index:02}" for index, part in enumerate(parts)]
    index = chosen_place(path, names, entry)
    return _knapsack(parts[index], "orlib", where_in_file(parts[index], index, len(parts)))


def _named(
    path: Path,
    text: str,
    headings: list[re.Match[str]],
    entry: int | str | None,
    stated: str,
    decimal: DecimalSign | None,
) -> Knapsack:
    """Each follows a line `problem NAME.DAT`. The prose before the first holds an example, which is none."""
    if isinstance(entry, str):
        entry = re.sub(r"\.dat$", "", entry, flags=re.I)
    index = chosen_place(path, [heading[1] for heading in headings], entry)
    start = headings[index].end()
    end = headings[index + 1].start() if index + 1 < len(headings) else len(text)
    stream = stream_of(path, _PLUS_SIGNS.sub("", text[start:end]), decimal, line_at(text, start))
    where = f"{headings[index][1]}, {where_in_file(stream, index, len(headings))}"
    return _knapsack(stream, _format_of(stream, stated), where)


def _length(items: float, constraints: float) -> int:
    return int(3 + items + constraints + items * constraints)


def _is_one_instance(stream: Stream) -> bool:
    """No file of counted instances has this length."""
    return len(stream) > 1 and len(stream) == _length(*stream.values[:2])


def _format_of(stream: Stream, stated: str) -> str:
    """The first line suggests a layout. It is believed if it gives more items than constraints."""
    width, order = stream.first_width, np.sign(stream.values[0] - stream.values[:2][-1])
    suggested = _BY_HEADER.get((width, order))
    if stated == "auto" and suggested is None:
        raise stream.fault(
            0,
            "does not tell the layout; give 'format: orlib' if it starts 'items constraints optimum', or "
            "'format: mknap2' if it starts 'constraints items'",
        )
    if suggested and stated not in ("auto", suggested):
        cause = f"has {width} numbers, and would give more constraints than items in the format {stated}"
        raise stream.fault(0, f"{cause}; give 'format: {suggested}', or break the line after the header")
    return suggested or stated


def _sizes(stream: Stream, form: str) -> tuple[int, int]:
    at_items, at_constraints = (0, 1) if form == "orlib" else (1, 0)
    items = stream.count(at_items, "items", MAX_DIMENSION)
    return items, stream.count(at_constraints, "constraints", MAX_CONSTRAINTS)


def _announced(items: int, constraints: int) -> str:
    return f"{counted(items, 'item')} and {counted(constraints, 'constraint')}"


def _first_instance(stream: Stream) -> Stream:
    sizes = _sizes(stream, "orlib")
    instance = stream[: _length(*sizes)]
    instance.require_length(_length(*sizes), _announced(*sizes))
    return instance


def _knapsack(stream: Stream, form: str, where: str) -> Knapsack:
    items, constraints = _sizes(stream, form)
    stream.require_length(_length(items, constraints), _announced(items, constraints))
    stream.refuse(stream.values < 0, "{} is negative; profits, weights and capacities must be at least 0")
    numbers = stream.values[2:] + 0.0  # adding 0 turns -0 into 0
    if form == "orlib":
        (optimum,), profits, weights, capacities = np.split(
            numbers, np.cumsum([1, items, items * constraints])
        )
    else:
        profits, capacities, weights, (optimum,) = np.split(
            numbers, np.cumsum([items, constraints, items * constraints])
        )
    stated = f"the optimum {optimum:.12g}" if optimum else "no optimum"
    held = f"a knapsack of {_announced(items, constraints)}, with {stated}"
    reading = f"{stream.path}: {held} (format {form}; {where})."
    return Knapsack(profits, weights.reshape(constraints, items), capacities, float(optimum) or None, reading)
