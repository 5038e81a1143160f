"""QUBO matrices as OR-Library, Biq Mac and qbsolv publish them. They differ in sense, weight and index."""

import re
from pathlib import Path
from typing import Literal

import numpy as np

from qiealab.errors import InputError, counted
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
from qiealab.problems.combinatorial.files.terms import QBSOLV_HEADER, Terms, check_lines, pairs_of
from qiealab.problems.combinatorial.limits import MAX_INSTANCE_LINES
from qiealab.tabular.grid import DecimalSign

Format = Literal["auto", "orlib", "biqmac", "qbsolv"]
_SENSES = {True: "maximised", False: "minimised"}


def read_qubo(
    file: str | Path,
    *,
    entry: int | str | None = None,
    format: str = "auto",
    maximize: bool | None = None,
    decimal: DecimalSign | None = None,
    repeated: str = "refuse",
) -> Terms:
    """The coefficient of each product of two bits, with any factor of 2 of the format applied."""
    path = Path(file)
    text = text_of(path)
    program = QBSOLV_HEADER.search(text)
    if program:
        stream = _qbsolv_numbers(path, text, program, format, decimal)
        chosen_place(path, [""], entry)
        return _qbsolv(stream, maximize, repeated)
    if format == "qbsolv":
        raise InputError(
            f"{path}: lacks qbsolv's line 'p qubo ...'; give 'format: orlib' or 'format: biqmac'"
        )

    stream = stream_of(path, text, decimal)
    form = _format_of(stream, format, maximize)
    if stream.first_width == 1:
        matrices = counted_instances(stream, _first_matrix)
    else:
        matrices = [_first_matrix(stream)]
        stream.require_length(len(matrices[0]), counted(int(stream.values[1]), "term"))
    index = chosen_place(path, [""] * len(matrices), entry)
    matrix, size = matrices[index], int(matrices[index].values[0])
    rows, columns, values = pairs_of(matrix[2:], size, 1, repeated)
    reading = (
        f"{path}: a QUBO of {counted(size, 'variable')} and {counted(len(rows), 'term')} (format {form}: "
        f"{_SENSES[form == 'orlib']}, each pair counts twice; {where_in_file(matrix, index, len(matrices))})."
    )
    return Terms(size, rows, columns, np.where(rows == columns, values, 2 * values), reading, form == "orlib")


def _format_of(stream: Stream, stated: str, maximize: bool | None) -> str:
    """Of a file that is not qbsolv's. Only OR-Library's start with a count of problems."""
    has_count = stream.first_width == 1
    if has_count and stated == "biqmac":
        raise stream.fault(0, "is a count of problems, as only OR-Library's files have; give 'format: orlib'")
    if not has_count and stated == "auto":
        raise stream.fault(
            0,
            "may start one of OR-Library's problems, which are maximised, or of Biq Mac's, which are "
            "minimised; give 'format: orlib' or 'format: biqmac'",
        )
    form = "orlib" if has_count else stated
    if maximize not in (None, form == "orlib"):
        raise InputError(
            f"{stream.path}: the format {form} is {_SENSES[form == 'orlib']}; leave out 'maximize'"
        )
    return form


def _first_matrix(stream: Stream) -> Stream:
    """`variables terms`, and then those terms."""
    stream.count(0, "variables", MAX_DIMENSION)
    terms = stream.count(1, "terms", MAX_INSTANCE_LINES, least=0)
    matrix = stream[: 2 + 3 * terms]
    check_lines(matrix[2:])
    matrix.require_length(2 + 3 * terms, counted(terms, "term"))
    return matrix


def _qbsolv_numbers(
    path: Path, text: str, program: re.Match[str], stated: str, decimal: DecimalSign | None
) -> Stream:
    """Without the words that open the header."""
    line = line_at(text, program.start())
    if stated not in ("auto", "qbsolv"):
        raise InputError(f"{path}, line {line}: starts a qbsolv file; give 'format: qbsolv'")
    stream = stream_of(path, text[: program.start()] + text[program.end() :], decimal)
    if stream.lines[0] != line or stream.first_width != 3:
        raise stream.fault(0, "is not the header; 'p qubo 0 variables diagonals couplers' must come first")
    return stream


def _qbsolv(stream: Stream, maximize: bool | None, repeated: str) -> Terms:
    size = stream.count(0, "variables", MAX_DIMENSION)
    diagonals = stream.count(1, "diagonal terms", MAX_INSTANCE_LINES, least=0)
    couplers = stream.count(2, "couplers", MAX_INSTANCE_LINES, least=0)
    body = stream[3:]
    check_lines(body)
    stream.require_length(3 + 3 * (diagonals + couplers), counted(diagonals + couplers, "term"))
    found = int((body.values[::3] == body.values[1::3]).sum())
    if found != diagonals:
        raise stream.fault(
            0, f"announces {counted(diagonals, 'diagonal term')}, and the file has {found:,}; mend the header"
        )
    rows, columns, values = pairs_of(body, size, 0, repeated)
    if maximize is None:
        raise stream.fault(
            0,
            "a qbsolv file does not state its sense; give 'maximize: false', as qbsolv assumes, or "
            "'maximize: true', as its copies of OR-Library's bqp problems need",
        )
    reading = (
        f"{stream.path}: a QUBO of {counted(size, 'variable')} and {counted(len(rows), 'term')} "
        f"(format qbsolv: {_SENSES[maximize]}, each pair counts once; {stream.span})."
    )
    return Terms(size, rows, columns, values, reading, maximize)
