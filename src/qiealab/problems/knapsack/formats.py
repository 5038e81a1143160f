"""The formats in which knapsack instances are published. All put the profit first, and hold the capacity."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import numpy as np

from qiealab.arrays import Floats
from qiealab.errors import InputError, known_name, located
from qiealab.problems.knapsack.table import amount_of, read_table
from qiealab.textfiles import read_text

Format = Literal["auto", "table", "pisinger", "pisinger_csv", "kplib", "jooken"]
_Lines = list[list[str]]


@dataclass(frozen=True)
class Instance:
    weights: Floats
    profits: Floats
    capacity: float | None = None
    optimum: float | None = None  # as the file states it
    may_be_table: bool = False  # its first line could be one more item


def read_instance(path: str | Path, form: Format = "auto", entry: int | str | None = None) -> Instance:
    text = read_text(path)
    if form == "pisinger_csv" or (form == "auto" and re.search(r"^n \d+,*\s*\nc \d", text, re.M)):
        with located(str(path)):
            return _pisinger_csv(text, entry)
    if entry is not None:
        raise InputError(f"{path}: holds one instance, so 'entry' does not apply")
    # Commas are left alone unless no space parts the line, since they may be decimal signs.
    parted = (
        re.split(r"[;\s]+" if re.search(r"\d[;\s]+\d", line) else r"[,;\s]+", line)
        for line in text.split("\n")
    )
    lines = [words for each in parted if (words := [*filter(None, each)]) and not words[0].startswith("#")]
    with located(str(path)):
        for name, read in _READERS.items() if lines and not _names_columns(text) else ():
            if form in ("auto", name) and (instance := read(lines)):
                return instance
        if form not in ("auto", "table"):
            raise InputError(f"is not in the format '{form}'; its count of items or of columns does not fit")
        if form == "auto" and _is_multidimensional(lines):
            raise InputError(
                "is a multidimensional knapsack, as in OR-Library's mknap files. It has several "
                "constraints, and 'knapsack' has one; write it as a problem of your own with 'binary: true'"
            )
    return Instance(*read_table(path))


def _names_columns(text: str) -> bool:
    return bool(re.search(r"^\W*(weight|profit)\W+(weight|profit)\W*$", text, re.I | re.M))


def _has(lines: _Lines, count: str, width: int) -> bool:
    return count.isdecimal() and 0 < int(count) == len(lines) and all(len(words) == width for words in lines)


def _instance(items: _Lines, capacity: str) -> Instance:
    profits = np.array([amount_of(words[-2], "profit") for words in items])
    return Instance(
        np.array([amount_of(words[-1], "weight") for words in items]),
        profits,
        amount_of(capacity, "capacity"),
    )


def _pisinger(lines: _Lines) -> Instance | None:
    """`n capacity`, then `profit weight`; the large instances end with a line of bits."""
    if len(lines[0]) != 2:
        return None
    (count, capacity), *items = lines
    if _has(items, count, 2):
        return replace(_instance(items, capacity), may_be_table=True)
    if _has(items[:-1], count, 2) and len(items[-1]) == int(count) > 2 and set(items[-1]) <= {"0", "1"}:
        instance = _instance(items[:-1], capacity)
        return replace(instance, optimum=float(instance.profits @ np.array(items[-1], float)))
    return None


def _kplib(lines: _Lines) -> Instance | None:
    """n, the capacity, then `profit weight`."""
    fits = [len(words) for words in lines[:2]] == [1, 1] and _has(lines[2:], lines[0][0], 2)
    return _instance(lines[2:], lines[1][0]) if fits else None


def _jooken(lines: _Lines) -> Instance | None:
    """n, then `index profit weight`, then the capacity."""
    fits = len(lines[0]) == len(lines[-1]) == 1 and _has(lines[1:-1], lines[0][0], 3)
    return _instance(lines[1:-1], lines[-1][0]) if fits else None


_READERS: dict[str, Callable[[_Lines], Instance | None]] = {
    "pisinger": _pisinger,
    "kplib": _kplib,
    "jooken": _jooken,
}


def _pisinger_csv(text: str, entry: int | str | None) -> Instance:
    """Parted by dashes, each has a name, lines `n`, `c`, `z` and `time`, then `index,profit,weight,bit`."""
    blocks = [
        [line.strip(" \t,") for line in part.split("\n") if line.strip(" \t,")]
        for part in re.split("-{3,}", text)
    ]
    named = {block[0]: block for block in blocks if block}
    if entry is None and len(named) > 1:
        raise InputError(
            f"holds {len(named)} instances; choose one with 'entry': its name, or its place from 1"
        )
    if not isinstance(entry, str) and not 1 <= (1 if entry is None else entry) <= len(named):
        raise InputError(f"holds {len(named)} instances, so there is no entry {entry}")
    name = known_name(entry, named, "entry") if isinstance(entry, str) else [*named][(entry or 1) - 1]
    facts = dict(line.split(None, 1) for line in named[name] if re.match(r"[ncz] +\S", line))
    items = [line.split(",")[1:3] for line in named[name] if re.match(r"\d+,", line)]
    if "c" not in facts or not _has(items, facts.get("n", ""), 2):
        raise InputError(f"{name}: needs the lines 'n' and 'c', and n lines 'index,profit,weight,bit'")
    optimum = amount_of(facts["z"], "optimum") if "z" in facts else None
    return replace(_instance(items, facts["c"]), optimum=optimum)


def _is_multidimensional(lines: _Lines) -> bool:
    """`n m optimum`, n profits, m rows of weights and m capacities, wrapped freely; perhaps after a count."""
    start = len(lines[:1]) and len(lines[0]) == 1
    head = lines[start] if lines[start:] else []
    if len(head) != 3 or not (head[0].isdecimal() and head[1].isdecimal()):
        return False
    items, constraints, rest = int(head[0]), int(head[1]), sum(map(len, lines[start + 1 :]))
    needed = items + items * constraints + constraints
    return rest >= needed if start else rest == needed
