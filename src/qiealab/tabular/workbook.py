"""The rows of one sheet of an Excel workbook."""

import io
import re
import unicodedata
import warnings
import zipfile
from typing import Any

import openpyxl
from openpyxl.utils import range_boundaries

from qiealab.errors import InputError, known_name
from qiealab.limits import MAX_FILE_BYTES, MAX_MARKED_UP_CELLS
from qiealab.tabular.grid import Row, Size
from qiealab.tabular.markup import plain_text
from qiealab.tabular.numbers import parts_of, text_to_repeat

_WHOLE_BOOK = Size(cells=MAX_MARKED_UP_CELLS)


def sheet_rows(data: bytes, wanted: int | str | None, size: Size) -> tuple[list[Row], str, bool]:
    """The rows, the sheet's name, and whether any cell is a fraction that the workbook holds as a number."""
    try:
        has_formulas = _inspect(data)
        book = _load(data, results=True)
        formulas = _load(data, results=False) if has_formulas else book
    except InputError:
        raise
    except Exception:  # other archives and damaged files surface as many kinds of error
        raise InputError("is not an Excel workbook that can be read; save it as .xlsx or as CSV") from None
    sheet = _chosen(book, wanted)
    for limit in (size, _WHOLE_BOOK):
        limit.check(sheet.max_row, sheet.max_row * sheet.max_column)
    rows, has_fractions = [], False
    for line, cells in enumerate(sheet.iter_rows(), 1):
        # A formula that no program has worked out shows as itself, and not as a blank.
        shown = [formulas[sheet.title][cell.coordinate] if cell.value is None else cell for cell in cells]
        rows.append(Row(line, [_text(cell) for cell in shown]))
        has_fractions |= any(
            isinstance(cell.value, int | float) and "." in text
            for cell, text in zip(shown, rows[-1].cells, strict=True)
        )
    for merged in sheet.merged_cells.ranges:
        text = rows[merged.min_row - 1][merged.min_col - 1]
        for row in rows[merged.min_row - 1 : merged.max_row]:
            if row.filled:
                repeats = [text_to_repeat(text)] * (merged.max_col - merged.min_col)
                row.cells[merged.min_col - 1 : merged.max_col] = [text, *repeats]
    return rows, sheet.title, has_fractions


def _inspect(data: bytes) -> bool:
    """Refuse what would unpack to too much. Returns whether the workbook has formulas."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = [part for part in archive.infolist() if part.filename.endswith(".xml")]
        if sum(part.file_size for part in parts) > MAX_FILE_BYTES:
            raise InputError(f"unpacks to more than {MAX_FILE_BYTES // 2**20} MB; save the one sheet as CSV")
        sheets = b"".join(archive.read(part) for part in parts if "worksheets/" in part.filename)
    cells = len(re.findall(rb"<(?:\w+:)?c[ >]", sheets))
    for merged in re.findall(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"', sheets):
        left, top, right, bottom = range_boundaries(merged.decode())
        cells += (right - left + 1) * (bottom - top + 1)
    _WHOLE_BOOK.check(0, cells)
    return bool(re.search(rb"<(?:\w+:)?f[ >]", sheets))


def _load(data: bytes, results: bool) -> Any:
    with warnings.catch_warnings(action="ignore"):  # about styles and drawings that it does not keep
        return openpyxl.load_workbook(io.BytesIO(data), data_only=results)


def _chosen(book: Any, wanted: int | str | None) -> Any:
    names = [sheet.title for sheet in book.worksheets]
    if wanted is not None:
        if str(wanted) not in names and str(wanted).isdecimal() and 1 <= int(wanted) <= len(names):
            return book.worksheets[int(wanted) - 1]
        return book[known_name(wanted, names, "sheet")]
    filled = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible" and _has_values(sheet)]
    if len(filled) > 1:
        raise InputError(
            f"has the sheets {', '.join(sheet.title for sheet in filled)}; "
            "choose one with 'sheet' (for a knapsack, with 'entry')"
        )
    return (filled or book.worksheets)[0]


def _has_values(sheet: Any) -> bool:
    """A sheet without a number holds only notes."""
    if sheet.max_row * sheet.max_column > _WHOLE_BOOK.cells:
        return True
    rows = sheet.iter_rows(values_only=True)
    return any(parts_of(str(value)) for row in rows for value in row if value is not None)


def _text(cell: Any) -> str:
    """A number keeps the zeros that its format shows, since they tell its rounding. It loses no digit."""
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return plain_text(unicodedata.normalize("NFC", str(value)))
    style = re.search(r"0(?:\.(0+))?(E[+-]0|%)?", cell.number_format)
    if style:
        decimals, ending = len(style[1] or ""), (style[2] or "f")[0]
        shown = format(value, f".{decimals}{ending}")
        if float(shown.replace("%", "e-2")) == value:
            return shown
    return repr(value)
