"""Lines `i j value`, which graphs and QUBO matrices share."""

import re
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np

from qiealab.arrays import Array, Floats
from qiealab.options import Option
from qiealab.problems.combinatorial.files.stream import Stream

Repeated = Annotated[
    Literal["refuse", "add", "once"],
    Option("a pair that a file lists twice, in either order: refuse it, add its values, or count it once"),
]
QBSOLV_HEADER = re.compile(r'^[ \t]*"?p[ \t,;"]+qubo[ \t,;"]+\w+"?[ \t,;]*', re.M | re.I)


@dataclass(frozen=True)
class Terms:
    """Sorted pairs, each once, with indices from 0 and no row after its column."""

    size: int
    rows: Array
    columns: Array
    values: Floats
    reading: str  # what the file was taken to hold
    maximize: bool = True
    warning: str = ""


def check_lines(body: Stream) -> None:
    """Where most lines hold one term each, name a line that shifts the numbers of those after it."""
    lines, starts, widths = np.unique(body.lines, return_index=True, return_counts=True)
    is_term = widths == 3
    is_shifted = is_term & (starts % 3 != 0)
    if 2 * is_term.sum() > len(lines) and is_shifted.any():
        culprit = np.flatnonzero(starts[: is_shifted.argmax()] % 3 == 0)[-1]
        message = f"has {widths[culprit]} of the three numbers 'i j value'; mend the line"
        raise body.fault(starts[culprit], message)


def pairs_of(
    body: Stream, size: int, first_index: int, repeated: str, width: int = 3
) -> tuple[Array, Array, Floats]:
    """The rows, columns and values as `Terms` holds them. Terms of `width` 2 have the value 1."""
    table, last_index = body.values.reshape(-1, width), first_index + size - 1
    is_wrong = (table % 1 != 0) | (table < first_index) | (table > last_index)
    is_wrong[:, 2:] = False
    body.refuse(
        is_wrong.ravel(),
        f"the index {{}} is not a whole number from {first_index} to {last_index}; "
        f"in this format indices count from {first_index}, and the header gives their number",
    )
    ends = table[:, :2].astype(np.int64) - first_index
    values = table[:, 2] if width == 3 else np.ones(len(table))
    pairs, firsts, pair_of = np.unique(
        ends.min(1) * size + ends.max(1), return_index=True, return_inverse=True
    )
    if repeated == "add":
        return *np.divmod(pairs, size), np.bincount(pair_of, values, len(pairs)).astype(float)
    earlier = firsts[pair_of]
    is_refused = values != values[earlier] if repeated == "once" else earlier != np.arange(len(table))
    if is_refused.any():
        term = int(is_refused.argmax())
        pair, line = f"{table[term, 0]:g} {table[term, 1]:g}", body.lines[width * earlier[term]]
        remedy = "'repeated: add' to add their values"
        if values[term] == values[earlier[term]]:
            remedy = f"'repeated: once' if the file lists both directions, or {remedy}"
        raise body.fault(width * term, f"repeats the pair {pair} of line {line}; give {remedy}")
    return *np.divmod(pairs, size), values[firsts]
