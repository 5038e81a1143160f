"""A cell's text without the LaTeX, Markdown or HTML that only dresses it.

A command that is not listed here stays in the text, and so makes the cell no number. Dropping it, as
converters do, would turn `\\sci{1.2}{3}` into 1.23.
"""

import re
from functools import cache

GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*\}"  # braces, up to four deep
OPTION = r"(?:\[[^\]]*\])?"
_END = r"(?![a-zA-Z])"
# Commands that go with their first argument, such as a colour, a length or a reference.
_WITH_ARGUMENT = re.compile(
    r"\\(?:(?:cell|row|text)?color|colorbox|[hv]?phantom|[hv]space|cite[a-z]*|label|ref|footnote|tnote"
    rf"|rotatebox|raisebox|parbox|scalebox)\*?{OPTION}{GROUP}|\\rule{OPTION}{GROUP}{GROUP}"
    rf"|\\begin\{{tabular\}}{OPTION}{GROUP}|\\end\{{tabular\}}"
)
# Commands that leave their argument as it is.
_STYLES = re.compile(
    r"\\(?:(?:text|math)(?:bf|it|rm|sf|tt|sc|normal)|bf|it|rm|em|bfseries|itshape|boldmath|bm|boldsymbol|pmb"
    r"|text|emph|underline|uline|ul|hl|mbox|num|tablenum|ensuremath|small|footnotesize|scriptsize|tiny|left"
    rf"|right|centering|(?:big)?strut|(?:makecell|thead|shortstack){OPTION}){_END}{OPTION} ?|\\[!()]"
)
_SYMBOLS = {
    r"\\textsuperscript": "^",
    r"\\textsubscript": "_",
    r"\\[,;:]": "\N{THIN SPACE}",
    r"\\ |\\q?quad|\\newline|(?<=\S)~(?=\S)": " ",
    r"\\(?=[%&_#])|\$": "",
}


def plain_text(cell: str, is_latex: bool = False) -> str:
    """The text that a reader of the printed table would see."""
    if is_latex or re.search(r"\\[a-zA-Z]{2}|\$.+\$|[\^_]\{", cell):
        cell = _without_latex(cell)
    cell = re.sub("[\u200b\u200e\u200f\u2060\ufeff]|</?(?:b|i|u|em|strong|su[b])>|</sup>", "", cell)
    cell = re.sub(r"<br ?/?>|&nbsp;|\s*\n\s*", " ", cell).replace("<sup>", "^").replace("&plusmn;", "±")
    cell = re.sub(r"(?<![\w*])(\*\*?|__?|`)(?=[^\s*_])(.+?)(?<=[^\s*_])\1(?![\w])", r"\2", cell).strip()
    # MATLAB prints text as {'text'}. Spreadsheets keep a number as text by ="1" or '1.
    quoted = re.fullmatch(r"""\{?'(.*)'\s*\}?|=?"(.*)"|'([-+\d.].*)""", cell)
    return "".join(quoted.groups("")).strip() if quoted else cell


def _without_latex(cell: str) -> str:
    cell = _STYLES.sub("", _WITH_ARGUMENT.sub("", cell.replace("\\\\", " ")))
    for pattern, symbol in _SYMBOLS.items():
        cell = re.sub(pattern, symbol, cell)
    cell = re.sub(r"""\\[a-zA-Z]+(?:\{\})?|\\["'`^]\{?[a-zA-Z]\}?""", lambda match: _symbol(match[0]), cell)
    if "\\" in cell:
        return cell
    cell = re.sub(r"(?<=[a-zA-Z])\}?_\{?(?=\d)", "", cell)  # f_{1} is printed as f1
    # Digits in neighbouring groups must not grow together, as 10^{2}{3} would.
    return re.sub(r"[{}]", "", re.sub(r"(?<=\d)[{}]+(?=\d)", " ", cell))


@cache
def _symbol(command: str) -> str:
    """The character that a command such as \\pm stands for, or else the command."""
    from pylatexenc.latex2text import LatexNodes2Text

    try:
        character = LatexNodes2Text().latex_to_text(command)
    except Exception:  # it expects the arguments of commands such as \frac
        return command
    return character if len(character) == 1 and not character.isspace() else command
