"""Write a table as CSV, Markdown and booktabs LaTeX."""

import math
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

import pandas as pd

from qiealab.render.table import Entry, Table
from qiealab.render.text import latex, markdown, write_csv
from qiealab.textfiles import write_text

_ROWS_PER_FLOAT = 42
_CHARACTERS_PER_LINE = 160  # a wider table would be shrunk to less than about 6 points


def write_table(table: Table, path: Path) -> None:
    """In the format that the suffix names."""
    if path.suffix == ".csv":
        rows = [[*row, *(e.value for e in line)] for row, line in zip(table.rows, table.entries, strict=True)]
        write_csv(pd.DataFrame(rows, columns=table.flat_headings(), dtype=object), path)
    else:
        write_text(path, as_markdown(table) if path.suffix == ".md" else as_latex(table))


def as_markdown(table: Table) -> str:
    """With its caption above and its notes below."""

    def line(cells: list[str]) -> str:
        return f"| {' | '.join(cells)} |"

    lines = [markdown(table.caption), ""] if table.caption else []
    lines.append(line([*map(markdown, table.flat_headings())]))
    lines.append(line([":--"] * len(table.row_titles) + ["--:"] * len(table.columns)))
    for labels, entries in zip(table.sparse_rows(), table.entries, strict=True):
        values = [f"**{markdown(entry.text)}**" if entry.bold else markdown(entry.text) for entry in entries]
        lines.append(line([*map(markdown, labels), *values]))
    return "\n".join([*lines, "", markdown(" ".join(table.notes))]).rstrip() + "\n"


def as_latex(table: Table) -> str:
    """Floats that need only booktabs and graphicx. A long or wide table continues in further floats."""
    floats = [
        _latex_float(table, rows, columns)
        for columns in _column_parts(table)
        for rows in _even_parts(len(table.rows), _ROWS_PER_FLOAT)
    ]
    lines = [r"% Needs \usepackage{booktabs,graphicx}, and \usepackage[T1]{fontenc} for rarer accents."]
    for number, tabular in enumerate(floats):
        lines += [r"\begin{table}[htbp]", r"\centering"]
        if number:
            lines += [r"\addtocounter{table}{-1}", r"\caption[]{(continued)}"]
        else:
            lines.append(rf"\caption{{{latex(table.caption)}}}")
            lines += [rf"\label{{tab:{_label_text(table.label)}}}"] if table.label else []
        lines += [r"\smallskip\small", r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%"]
        lines += [*tabular, "}"]
        if table.notes and number == len(floats) - 1:
            lines.append(
                rf"\par\smallskip\parbox{{\linewidth}}{{\footnotesize {latex(' '.join(table.notes))}}}"
            )
        lines += [r"\end{table}", *([r"\clearpage"] if number % 8 == 7 else [])]
    return "\n".join(lines) + "\n"


def _label_text(label: str) -> str:
    """Other characters may break a label, and appear as their code, so that labels stay distinct."""
    return re.sub(r"[^A-Za-z0-9_:.\-]", lambda match: f"+{ord(match[0]):x}", label)


def _even_parts(count: int, most: int) -> list[slice]:
    size = math.ceil(count / math.ceil(count / most)) if count else 1
    return [slice(start, start + size) for start in range(0, count, size)]


def _column_parts(table: Table) -> Iterator[slice]:
    """Parts of similar width. They are cut between groups of columns, never inside one."""
    labels = sum(map(_width, zip(table.row_titles, *table.rows, strict=True)))
    room = max(_CHARACTERS_PER_LINE - labels, _CHARACTERS_PER_LINE / 2)
    widths = [
        _width([column[-1], *(row[index].text for row in table.entries)])
        for index, column in enumerate(table.columns)
    ]
    share = sum(widths) / max(math.ceil(sum(widths) / room), 1)
    start = stop = 0
    for _, span in table.heading_rows()[0] if table.columns else []:
        taken, added = sum(widths[start:stop]), sum(widths[stop : stop + span])
        if taken and (taken + added > room or taken >= share):
            yield slice(start, stop)
            start = stop
        stop += span
    yield slice(start, stop)


def _width(texts: Iterable[str]) -> int:
    return max(map(len, texts)) + 2


def _latex_float(whole: Table, rows: slice, columns: slice) -> list[str]:
    table = Table(
        whole.row_titles, whole.rows, whole.columns[columns], [row[columns] for row in whole.entries]
    )
    labels, headings = len(table.row_titles), table.heading_rows()
    lines = [rf"\begin{{tabular}}{{{'l' * labels}{'r' * len(table.columns)}}}", r"\toprule"]
    for level in headings[:-1]:
        cells = [rf"\multicolumn{{{span}}}{{c}}{{{latex(text)}}}" for text, span in level]
        rules, first = [], labels + 1
        for text, span in level:
            rules += [rf"\cmidrule(lr){{{first}-{first + span - 1}}}"] if text else []
            first += span
        lines += [" & ".join([""] * labels + cells) + r" \\", " ".join(rules)]
    last = [*table.row_titles, *(column[-1] for column in table.columns)]
    lines += [" & ".join(map(latex, last)) + r" \\", r"\midrule"]
    for names, entries in zip(table.sparse_rows(rows.start, rows.stop), table.entries[rows], strict=True):
        lines.append(" & ".join([*map(latex, names), *map(_latex_entry, entries)]) + r" \\")
    return [*lines, r"\bottomrule", r"\end{tabular}%"]


def _latex_entry(entry: Entry) -> str:
    text = latex(entry.text)
    if not isinstance(entry.value, str):
        text = re.sub(r"-", "$-$", text)
    return rf"{{\bfseries\boldmath {text}}}" if entry.bold else text
