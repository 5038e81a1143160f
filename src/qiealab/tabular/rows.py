"""From a table's file to its cells, whichever sign parts them."""

import csv
import io
import re
from pathlib import Path

from qiealab.errors import InputError
from qiealab.textfiles import read_text

Row = tuple[int, list[str]]  # its line, and its cells


def read_rows(path: Path) -> tuple[list[Row], str]:
    """The rows that hold anything but a comment, and the delimiter."""
    text = read_text(path, also="±×–— ")
    # What LaTeX puts between the rows of a table.
    text = re.sub(r"\\\\(?= *(\\hline)? *$)|\\(hline|toprule|midrule|bottomrule)", "", text, flags=re.M)

    def split(delimiter: str) -> list[Row]:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")
        rows = [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
        return [(line, cells) for line, cells in rows if any(cells) and not re.match("#( |$)|sep=", cells[0])]

    def split_rows(delimiter: str) -> int:
        return sum(len(cells) > 1 for _, cells in split(delimiter))

    try:
        # On a tie the comma comes last, since it may be a decimal sign.
        delimiter = max("\t;|&,", key=split_rows)
        return split(delimiter), delimiter
    except csv.Error as error:
        raise InputError(f"{path}: is not a table: {error}") from None
