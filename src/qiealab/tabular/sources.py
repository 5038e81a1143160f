"""From a file to its grid, whatever program wrote it."""

import csv
import io
import re
import unicodedata
from dataclasses import replace
from pathlib import Path

from qiealab.errors import InputError, located
from qiealab.limits import MAX_MARKED_UP_CELLS
from qiealab.tabular.grid import Grid, Hints, Row, Size
from qiealab.tabular.headings import is_title, without_dimension
from qiealab.tabular.latex import is_latex, latex_rows
from qiealab.tabular.markup import plain_text
from qiealab.tabular.numbers import parts_of
from qiealab.tabular.spaced import is_bare_numbers, spaced_rows, words_of
from qiealab.textfiles import read_bytes, read_text

# In order of trust. A comma may be a decimal sign, and a space may lie within a cell.
_DELIMITERS = {"\t": "tabs", ";": "semicolons", "|": "bars", "&": "ampersands", ",": "commas", " ": "spaces"}
_OTHER_FILES = {
    b"\xd0\xcf\x11\xe0": "is in the format of Excel 97, or has a password; save it as .xlsx or as CSV",
    b"%PDF": "is a PDF; copy the table from it into a text file",
}
# The space tells a comment from a spreadsheet's #N/A, and from # as the heading of a column of numbers.
_COMMENT = re.compile(r""" *"?(?:#+(?: +(?![ ,;|&])|$)|%+ )""")
_CLOSING_COMMENT = re.compile(r"""(?<=\d) *#(?: [^"]*)?$""")
_RULE = re.compile(r"[-=_+:|\s─-╿]*|\s*```\w*\s*")
_NEEDS_NO_CLEANING = re.compile(r"[\w .,;+\-±()/]*(?<!_)")
_SAMPLE_LINES, _SAMPLE_CHARACTERS = 40, 300


def read_grid(path: Path, hints: Hints, size: Size) -> Grid:
    """Read delimited or aligned text, Markdown, LaTeX or an Excel workbook."""
    data = read_bytes(path)
    if is_workbook(data):
        from qiealab.tabular.workbook import sheet_rows  # openpyxl is slow to import

        with located(str(path)):
            rows, sheet, has_fractions = sheet_rows(data, hints.sheet, size)
        for row in rows:
            _mark_comment(row)
        decimal = "point" if has_fractions else hints.decimal
        return _trimmed(Grid(path, rows, f"sheet '{sheet}'", decimal=decimal, sheet=sheet))
    for start, refusal in _OTHER_FILES.items():
        if data.startswith(start):
            raise InputError(f"{path}: {refusal}")
    if hints.sheet is not None:
        raise InputError(f"{path}: is no workbook, so it has no sheet '{hints.sheet}'")
    return grid_of_text(path, table_text(path), hints, size)


def is_workbook(data: bytes) -> bool:
    """Whether a file that begins with these bytes is an archive, as .xlsx files are."""
    return data.startswith(b"PK\x03\x04")


def table_text(path: Path) -> str:
    """The file's text. Excel's plain CSV passes if its only unusual characters are those of numbers."""
    return unicodedata.normalize("NFC", read_text(path, also="±×–—†‡·\N{NO-BREAK SPACE}"))


def grid_of_text(path: Path, text: str, hints: Hints, size: Size, first_line: int = 1) -> Grid:
    """The grid of a file's text, or of the part of it that begins at `first_line`."""
    with located(str(path)):
        if is_latex(text):
            marked_up = replace(size, cells=min(size.cells, MAX_MARKED_UP_CELLS))
            marked_up.check(text.count("\\\\"), text.count("&") + text.count("\\\\"))
            return _trimmed(Grid(path, latex_rows(text), "LaTeX", "&", hints.decimal))
        size.check(sum(1 for _ in re.finditer(r"[^\s,;][^\n]*", text)), 0)
        lines, comments = _lines_and_comments(re.sub("[│┃║]", "|", text), first_line)
        delimiter = _delimiter_of(list(lines.values()))
        if delimiter == "\t" and _mixes_tabs_and_spaces(list(lines.values())):
            delimiter = " "
        if delimiter == " ":
            size.check(0, sum(len(line.split()) for line in lines.values()))
            rows, is_aligned = spaced_rows({number: line.expandtabs() for number, line in lines.items()})
        else:
            size.check(0, text.count(delimiter) + len(lines))
            rows, is_aligned = _delimited_rows(lines, delimiter), True
    for row in rows:
        if not _NEEDS_NO_CLEANING.fullmatch(" ".join(row.cells)) or "_ " in " ".join(row.cells):
            row.cells = [plain_text(cell) for cell in row.cells]
    rows = sorted(rows + comments, key=lambda row: row.line)
    form = f"parted by {_DELIMITERS[delimiter]}"
    return _trimmed(Grid(path, rows, form, delimiter, hints.decimal, is_ragged=not is_aligned))


def _lines_and_comments(text: str, first_line: int) -> tuple[dict[int, str], list[Row]]:
    lines, comments = {}, []
    for number, line in enumerate(text.split("\n"), first_line):
        if not line.strip(",;") or _RULE.fullmatch(line) or re.fullmatch(r'"?sep=."?[,;\t]*', line):
            continue
        mark = _COMMENT.match(line)
        if mark:
            comments.append(Row(number, [line[mark.end() :].strip('",;\t ')], is_comment=True))
        else:
            lines[number] = _CLOSING_COMMENT.sub("", line) if "#" in line else line
    if all(
        line.rstrip().find(";") == len(line.rstrip()) - 1 for line in lines.values()
    ):  # as MATLAB ends rows
        lines = {number: line.rstrip("; ") for number, line in lines.items()}
    return lines, comments


def _mark_comment(row: Row) -> None:
    mark = re.match("#+ ", row.text)
    if mark and row.filled[0] != "#":
        row.cells, row.is_comment = [row.text[mark.end() :]], True


def _delimiter_of(lines: list[str]) -> str:
    """The most trusted sign that parts over half as many rows of numbers as any other."""
    step = max(len(lines) // _SAMPLE_LINES, 1)
    sample = [_beginning(line) for line in lines[::step]]
    counts = dict.fromkeys(_DELIMITERS, 0)
    for line in sample:
        sign = next((sign for sign in "\t;|&," if sign in line and _parts_numbers(line, sign)), " ")
        if sign != " " or _ends_with_number(line):
            counts[sign] += 1
    if not any(counts.values()):
        counts = {sign: sum(sign in line.strip(",; \t") for line in sample) for sign in "\t;|&,"}
    most = max(counts.values())
    return next((sign for sign, count in counts.items() if 2 * count > most), " ")


def _beginning(line: str) -> str:
    if len(line) <= _SAMPLE_CHARACTERS:
        return line
    return re.sub(r"(?<=\d)\D[^\s;]{0,20}$", "", line[:_SAMPLE_CHARACTERS])  # without a number cut in two


def _mixes_tabs_and_spaces(lines: list[str]) -> bool:
    """In a file of bare numbers, a space between two of them parts them as a tab does."""
    lines = [line for line in lines if " " in line.strip()]
    if not all(map(is_bare_numbers, lines)):
        return False
    return any(not parts_of(cell) for line in lines for cell in re.findall(r"\S+(?: +\S+)+", line))


def _parts_numbers(line: str, sign: str) -> bool:
    cells = [cell.strip() for cell in next(csv.reader([line], delimiter=sign, skipinitialspace=True))]
    filled = [cell for cell in cells if cell]
    if len(filled) < 2 or any(cell.endswith((",", ";")) for cell in filled[:-1]):
        return False
    return not (sign == "," and _has_decimal_commas(line)) and any(
        parts_of(plain_text(cell)) for cell in filled
    )


def _has_decimal_commas(line: str) -> bool:
    """Whether spaces part the line, and each comma lies within a number."""
    if len(line.split()) < 2 or re.search(r"\D,|,\D", line):
        return False
    return all(parts_of(word) for word in words_of(line) if "," in word)


def _ends_with_number(line: str) -> bool:
    """Titles do so too, and spreadsheets pad them with delimiters."""
    if is_title(line) or line.rstrip().endswith((",", ";")):
        return False
    words = words_of(without_dimension(line).strip() or "-")
    return len(words) > 1 and any(map(parts_of, words[-2:]))


def _delimited_rows(lines: dict[int, str], delimiter: str) -> list[Row]:
    if delimiter == "|":  # Markdown's outer bars are no cells
        lines = {number: re.sub(r"^\s*\||\|\s*$", "", line) for number, line in lines.items()}
    numbers = list(lines)
    text = io.StringIO("\n".join(lines.values()))
    reader = csv.reader(text, delimiter=delimiter, skipinitialspace=delimiter != "\t")
    rows, done = [], 0
    try:
        for cells in reader:
            rows.append(Row(numbers[done], [cell.strip() for cell in cells]))
            if reader.line_num > done + 1 and any(
                cell.count(delimiter) > 1 and "\n" in cell for cell in cells
            ):
                raise InputError(f"line {numbers[done]}: a quotation mark is left open; close or remove it")
            done = reader.line_num
    except csv.Error as error:
        raise InputError(f"line {numbers[done]}: is not a row of a table: {error}") from None
    return rows


def _trimmed(grid: Grid) -> Grid:
    """Without blank rows, and without blank columns at the left."""
    rows = [row for row in grid.rows if any(row.cells)]
    table = [row for row in rows if not row.is_comment]
    margin = min((next(at for at, cell in enumerate(row.cells) if cell) for row in table), default=0)
    for row in table:
        del row.cells[:margin]
    return replace(grid, rows=rows, margin=margin)
