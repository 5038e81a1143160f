"""The rows of LaTeX tables: whole environments with their captions, or just the lines between."""

import re
from collections.abc import Iterator

from qiealab.tabular.grid import Row
from qiealab.tabular.markup import GROUP, OPTION, plain_text
from qiealab.tabular.numbers import text_to_repeat

_TABULAR = r"(?:tabular[x*y]?|longtable|array|tblr|tabu|NiceTabular)"
_BEGIN = rf"\\begin\{{{_TABULAR}\}}(?:\s*(?:{GROUP}|\[[^\]]*\]))*"
_TOKEN = re.compile(
    rf"(?P<begin>{_BEGIN})|(?P<end>\\end\{{{_TABULAR}\}})|(?P<row>\\\\\*?{OPTION}|\\tabularnewline)"
    r"|\\.|[{}&]",
    re.S,
)
_RULES = re.compile(
    r"\\(?:hline|hdashline|(?:top|mid|bottom)rule|addlinespace|end(?:first)?head|end(?:last)?foot)"
    rf"{OPTION}|\\(?:c(?:mid)?(?:rule|line)|hhline|noalign|Xhline|specialrule|rowcolor|label)"
    rf"{OPTION}(?:\([lr]*\))?(?:{GROUP})+"
)
_CAPTION = re.compile(rf"\\caption\*?{OPTION}({GROUP})")
_SPAN = re.compile(rf"\\multi(column|row)\s*{OPTION}\{{(-?\d{{1,3}})\}}\s*{OPTION}(?:{GROUP}|\*){OPTION}")


def is_latex(text: str) -> bool:
    """Whether it holds a table's environment, or rows that end as LaTeX's do."""
    return bool(re.search(rf"\\begin\{{{_TABULAR}\}}|&[^&\n]*\\\\", text))


def latex_rows(text: str) -> list[Row]:
    """A caption comes before its table, wherever it stands. Other text around the tables is left out."""
    # After a digit, % is more likely a percentage that lost its backslash.
    text = _RULES.sub(_blanked, re.sub(r"(?<![\\\d])%.*", "", text))
    rows: list[Row] = []
    first_line = 1
    has_environment = re.search(_BEGIN, text) is not None
    if not has_environment:  # lines above the first row are titles
        start = text.rfind("\n", 0, text.index("&")) + 1 if "&" in text else 0
        titles = text[:start].split("\n")
        rows = [Row(line, [plain_text(title, is_latex=True)]) for line, title in enumerate(titles, 1)]
        first_line, text = len(titles), text[start:]
    for part in re.split(r"(?=\\begin\{(?:sideways)?table\*?\})", text):
        for caption in _CAPTION.finditer(part):
            line = first_line + part.count("\n", 0, caption.start())
            rows.append(Row(line, [plain_text(caption[1], is_latex=True)], is_comment=True))
        rows += _merged(list(_split(_CAPTION.sub(_blanked, part), first_line, not has_environment)))
        first_line += part.count("\n")
    return rows


def _blanked(match: re.Match[str]) -> str:
    return " " + re.sub(r"[^\n]", "", match[0])


def _split(text: str, line: int, is_bare: bool) -> Iterator[Row]:
    """Rows of raw cells. Inside braces or a nested table, & and \\\\ belong to the cell."""
    tables, braces = int(is_bare), 0
    cells: list[str] = []
    start = row_start = counted = 0
    for token in _TOKEN.finditer(text + "\\\\"):
        if token["begin"] and not tables:
            braces, start, row_start = 0, token.end(), token.end()
        is_outermost = tables == 1 and braces <= 0
        is_last = tables > 0 and token.start() >= len(text)
        tables += bool(token["begin"]) - bool(token["end"] and tables)
        braces += (token[0] == "{") - (token[0] == "}")
        ends_row = is_last or (is_outermost and (token["row"] or token["end"]))
        if ends_row or (is_outermost and token[0] == "&"):
            cells.append(text[start : token.start()].strip())
            start = token.end()
        if ends_row:
            row_start = token.start() - len(text[row_start : token.start()].lstrip())
            line += text.count("\n", counted, row_start)
            yield Row(line, cells)
            cells, counted, row_start = [], row_start, start


def _merged(rows: list[Row]) -> list[Row]:
    """Write a cell that spans columns or rows into each of them. A value stays in its first column."""
    spanning_rows = []
    for number, row in enumerate(rows):
        cells: list[str] = []
        for raw in row.cells:
            spans = {kind: int(count) for kind, count in _SPAN.findall(raw)}
            text = plain_text(_SPAN.sub("", raw), is_latex=True)
            if "row" in spans:
                spanning_rows.append((number, len(cells), spans["row"]))
            cells += [text] + [text_to_repeat(text)] * (spans.get("column", 1) - 1)
        row.cells = cells
    for number, column, count in spanning_rows:
        covered = (
            rows[number + 1 : number + count] if count > 0 else rows[max(number + count + 1, 0) : number]
        )
        for row in covered:
            if column < len(row.cells) and not row[column] and row.filled:
                row.cells[column] = rows[number][column]
    return rows
