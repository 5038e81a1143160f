"""Rows whose cells only spaces part: a program's printout, or text copied from a PDF."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from qiealab.tabular.grid import Row
from qiealab.tabular.headings import is_dimension, is_sentence, is_title, label_of, measure_of
from qiealab.tabular.numbers import is_empty, is_mark, parts_of

_ONLY_NUMBERS = re.compile(r"[\d\s.,eE+-]*")
_NUMBERED_NAME = r"\S+ \[\d+\]|(?:run|d =) \d+|schwefel\S*(?: problem)? (?:1\.2|2\.2[126])"
_MOST_WORDS = 13  # in one value, as in 1.2 × 10 − 3 ± 4.5 × 10 − 4 +


class _Piece(NamedTuple):
    text: str
    start: int
    end: int


def spaced_rows(lines: dict[int, str]) -> tuple[list[Row], bool]:
    """The rows, and whether they are aligned. If so, a short row's cells go where they stand."""
    if all(is_bare_numbers(line) for line in lines.values()):  # the common case, and the large one
        return [Row(number, line.rstrip(",; ").split()) for number, line in lines.items()], True
    wide = {number: _pieces(line, r"\S+(?: \S+)*") for number, line in lines.items()}
    is_aligned = _has_wide_gaps(list(wide.values()))
    split = wide if is_aligned else {number: _glued(line) for number, line in lines.items()}
    with_numbers = [pieces for pieces in split.values() if any(parts_of(piece.text) for piece in pieces)]
    width = max(map(len, with_numbers), default=0)
    full = [pieces for pieces in with_numbers if len(pieces) == width]
    columns = [
        (min(p.start for p in column), max(p.end for p in column)) for column in zip(*full, strict=True)
    ]
    rows = []
    for number, pieces in split.items():
        if is_aligned and len(pieces) < width:
            rows.append(Row(number, _short_row(lines[number], pieces, columns)))
        else:
            rows.append(Row(number, _texts(pieces)))
    return rows, is_aligned


def words_of(line: str) -> list[str]:
    """The cells of one line, if single spaces part them."""
    return line.split() if is_bare_numbers(line) else _texts(_glued(line))


def is_bare_numbers(line: str) -> bool:
    """Whether each of its words is a number, as in a program's output."""
    return bool(_ONLY_NUMBERS.fullmatch(line)) and not re.search(r"[eE+-](?:\s|$)|\s[eE]", line)


def _texts(pieces: Sequence[_Piece]) -> list[str]:
    return [piece.text for piece in pieces]


def _pieces(line: str, pattern: str) -> list[_Piece]:
    return [_Piece(match[0], *match.span()) for match in re.finditer(pattern, line)]


def _has_wide_gaps(lines: Sequence[Sequence[_Piece]]) -> bool:
    """Whether two spaces or more part all the columns, so that one space lies within a cell."""
    rows = [pieces for pieces in lines if len(pieces) > 1 and any(parts_of(piece.text) for piece in pieces)]
    hidden = (
        piece
        for pieces in lines
        for piece in pieces
        if " " in piece.text and sum(bool(parts_of(word)) for word in words_of(piece.text)[-2:]) > 1
    )
    return bool(rows) and not any(not is_sentence(piece.text) for piece in hidden)


def _glued(line: str) -> list[_Piece]:
    """Words, joined where they make one value or one heading. Prose stays whole."""
    words = _pieces(line, r"""\{?'[^']*' *\}?|"[^"]*"|\S+""")
    is_row = parts_of(words[-1].text) or is_mark(words[-1].text) or is_empty(words[-1].text)
    if is_title(line.strip()) or is_dimension(line.strip()) or (not is_row and is_sentence(line)):
        return [_Piece(line.strip(), 0, len(line))]
    cells = []
    while words:
        lengths = range(min(len(words), _MOST_WORDS), 1, -1)
        length = next((each for each in lengths if _is_one_cell(_texts(words[:each]))), 1)
        cells.append(
            _Piece(line[words[0].start : words[length - 1].end], words[0].start, words[length - 1].end)
        )
        words = words[length:]
    return cells


def _is_one_cell(words: list[str]) -> bool:
    text = " ".join(words)
    parts = parts_of(text)
    if parts:
        # Two numbers are never one with grouped digits, and a dash may stand for a missing value.
        has_loose_dash = is_empty(words[-1]) or is_empty(words[0])
        return not has_loose_dash and not re.search(r"[\d,.] [\d.]", text)
    if len(words) > 5 or any(map(parts_of, words[:-1])):
        return False
    if re.fullmatch(_NUMBERED_NAME, text, re.I):
        return True
    # "Mean Std" is two headings, and "Std Dev", "Mean ± Std" and "Test function" are one each.
    measure = measure_of(text)
    if measure and not label_of(words[0]):
        return not measure.second or bool(re.search("[±(]", text))
    return label_of(text) == "problem" and label_of(words[-1]) != "number"


def _placed(pieces: Sequence[_Piece], columns: Sequence[tuple[int, int]]) -> list[str] | None:
    """Each piece under its column, or None if that is in doubt. A heading may stand above several."""
    if len(pieces) == 1 and pieces[0].start <= columns[0][1]:
        return [pieces[0].text]
    cells = [""] * len(columns)
    for piece in pieces:
        # How far the piece is from each column; negative where they overlap.
        gaps = [max(start - piece.end, piece.start - end) for start, end in columns]
        column = gaps.index(min(gaps))
        if cells[column] or (parts_of(piece.text) and sum(gap < 0 for gap in gaps) != 1):
            return None
        cells[column] = piece.text
    starts, ends = zip(*columns, strict=True)
    return cells if all(end < start for end, start in zip(ends, starts[1:], strict=False)) else None


def _short_row(line: str, pieces: list[_Piece], columns: Sequence[tuple[int, int]]) -> list[str]:
    """Long headings may be only one space apart, and a line may be typed so among aligned ones."""
    words = _glued(line)
    starts, ends = zip(*columns, strict=True)
    if len(words) > len(pieces) and all(word.start in starts or word.end in ends for word in words):
        return _placed(words, columns) or _placed(pieces, columns) or _texts(pieces)
    return _placed(pieces, columns) or _texts(words if len(words) == len(columns) else pieces)
