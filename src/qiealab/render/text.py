"""Numbers and users' text, made safe for each format."""

import math
import re
from collections.abc import Iterable
from pathlib import Path

import pandas as pd
from pylatexenc import latexencode

from qiealab.errors import counted as counted  # its callers word tables and figures
from qiealab.textfiles import replacing

MISSING = "–"
# Latin, Greek, punctuation and common symbols. pylatexenc knows more, but their commands need further
# packages and would stop pdflatex, so they appear as their code, such as <U+0416>.
_TYPESET = re.compile(r"[ -ňŊ-žΑ-ωϑϕϵ‒-‰€ℓ™←-↙⇒∂∇∈∏∑−∗√∞∩∪∼≈≠≡≤≥≪≫⊂⊃⊕⊗⋅]")
_COMMANDS = {
    code: command
    for code, command in latexencode.get_builtin_uni2latex_dict().items()
    if _TYPESET.match(chr(code))
} | {ord('"'): r"\texttt{\char34}", ord("`"): r"\textasciigrave"}
_LATEX = latexencode.UnicodeToLatexEncoder(
    conversion_rules=[latexencode.UnicodeToLatexConversionRule(latexencode.RULE_DICT, _COMMANDS)],
    replacement_latex_protection="braces-all",
    unknown_char_policy="unihex",
    unknown_char_warning=False,
)


def number(value: float | None, digits: int = 3) -> str:
    """Plain between 0.01 and 10,000 (or as far as the digits reach), and with an exponent beyond."""
    if value is None or math.isnan(value):
        return MISSING
    if math.isinf(value) or value == 0:
        return f"{value + 0.0:g}"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    if -2 <= int(exponent) < max(digits, 4):
        return f"{value:.{max(digits - 1 - int(exponent), 0)}f}"
    return f"{mantissa}e{int(exponent)}"


def short_number(value: float) -> str:
    """For a setting such as a threshold: 1e-8, not 1.00e-8."""
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{value:g}")


def count_range(counts: Iterable[int]) -> str:
    low, *_, high = sorted(counts) * 2
    return f"{low:,}" if low == high else f"{low:,} to {high:,}"


def latex(text: str) -> str:
    # A leading [ or * would be read as part of the line break before it, and -- as a dash.
    encoded = _LATEX.unicode_to_latex(" ".join(text.split()))
    return re.sub(r"^[\[*]|\||-(?=-)", lambda m: r"{\textbar}" if m[0] == "|" else f"{{{m[0]}}}", encoded)


def markdown(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|$&~#])", r"\\\1", " ".join(text.split()))


def spreadsheet_text(value: object) -> object:
    """A spreadsheet runs a cell that starts like a formula, unless an apostrophe marks it as text."""
    return f"'{value}" if isinstance(value, str) and value.lstrip()[:1] in ("=", "+", "-", "@") else value


def write_csv(frame: pd.DataFrame, path: Path) -> None:
    safe = frame.rename(columns=spreadsheet_text)
    for position, dtype in enumerate(safe.dtypes):
        if not pd.api.types.is_numeric_dtype(dtype):
            safe.isetitem(position, safe.iloc[:, position].map(spreadsheet_text))
    with replacing(path) as scratch:
        safe.to_csv(scratch, index=False, lineterminator="\n")


def read_csv(path: Path) -> pd.DataFrame:
    """Every cell as text, without the apostrophes that `write_csv` added."""
    frame = pd.read_csv(path, dtype=str, keep_default_na=False)
    return frame.replace(r"^'(?=\s*[=+\-@])", "", regex=True)


def plot_text(text: str) -> str:
    """Matplotlib reads what stands between two dollar signs as a formula."""
    return text.replace("$", r"\$")
