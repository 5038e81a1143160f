"""Graphs as Gset and Biq Mac publish them, `n m` and then `i j weight`, and Gset's Matrix Market copies."""

import re
from pathlib import Path

import numpy as np

from qiealab.errors import InputError, counted
from qiealab.limits import MAX_DIMENSION
from qiealab.problems.combinatorial.files.stream import Stream, chosen_place, line_at, stream_of, text_of
from qiealab.problems.combinatorial.files.terms import QBSOLV_HEADER, Terms, check_lines, pairs_of
from qiealab.problems.combinatorial.limits import MAX_INSTANCE_LINES
from qiealab.tabular.grid import DecimalSign

_MATRIX_MARKET = re.compile(
    r"\s*%%MatrixMarket\s+matrix\s+coordinate\s+(?:integer|real|pattern)\s+(?:symmetric|general)", re.I
)
_USE_QUBO = "use the problem 'qubo'"


def read_graph(
    file: str | Path,
    *,
    entry: int | str | None = None,
    decimal: DecimalSign | None = None,
    repeated: str = "refuse",
) -> Terms:
    """The edges of a graph. A file whose lines have no third number gives each the weight 1."""
    path = Path(file)
    text = text_of(path)
    program = QBSOLV_HEADER.search(text)
    if program:
        raise InputError(f"{path}, line {line_at(text, program.start())}: starts a qbsolv file; {_USE_QUBO}")
    stream = stream_of(path, text, decimal)
    header = _header_length(stream, is_matrix=bool(_MATRIX_MARKET.match(text)))
    chosen_place(path, [""], entry)
    size = stream.count(0, "vertices", MAX_DIMENSION)
    edges = stream.count(header - 1, "edges", MAX_INSTANCE_LINES, least=0)
    body = stream[header:]
    width = 2 if _has_no_weights(body, edges) else 3
    check_lines(body)
    stream.require_length(header + width * edges, counted(edges, "edge"))
    ones, others, weights = pairs_of(body, size, 1, repeated, width)

    is_loop, warning = ones == others, ""
    if is_loop.any():
        first = width * int((body.values[::width] == body.values[1::width]).argmax())
        if path.suffix == ".sparse":
            raise body.fault(first, f"is a diagonal entry, so this is one of Biq Mac's matrices; {_USE_QUBO}")
        message = f"joins a vertex to itself, which no cut counts; if the file is a matrix, {_USE_QUBO}"
        warning = str(body.fault(first, message))
    reading = (
        f"{path}: a graph of {size:,} vertices and {counted(int((~is_loop).sum()), 'edge')} "
        f"of total weight {weights[~is_loop].sum():.12g} ({stream.span})."
    )
    return Terms(size, ones[~is_loop], others[~is_loop], weights[~is_loop], reading, warning=warning)


def _header_length(stream: Stream, is_matrix: bool) -> int:
    if is_matrix:
        if stream.first_width != 3 or stream.values[0] != stream.values[1]:
            raise stream.fault(0, "is not the size of a square matrix; it must be 'n n entries'")
        return 3
    if stream.first_width == 1:
        raise stream.fault(
            0,
            f"has one number, not 'vertices edges'; for OR-Library's bqp files, {_USE_QUBO}",
        )
    # Wrapped lines may carry on after the header, but three numbers are more likely an edge.
    if stream.first_width == 3 and len(stream) != 2 + 3 * stream.values[1]:
        raise stream.fault(0, "has three numbers; a graph must start with a line 'vertices edges'")
    return 2


def _has_no_weights(body: Stream, edges: int) -> bool:
    widths = np.unique(body.lines, return_counts=True)[1]
    return len(body) != 3 * edges and bool((widths == 2).all())
