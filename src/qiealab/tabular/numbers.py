"""One cell of a pasted table: a number, perhaps with its deviation, as journals and spreadsheets write it."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from qiealab.errors import InputError

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_NUMBER = r"[+-]?(?:\d[\d.,' ]*\d|\d[.,]?|[.,]\d+)(?:e[+-]?\d+)?%?"
# Tables add a sign for the outcome of a test, or a footnote's mark, which says nothing of the value.
_MARKS = r"(?:\s*(?:[-+=≈~*†‡]+|\([-+=≈~]\)))*"
_CELL = re.compile(rf"({_NUMBER}){_MARKS}(?:\s*±\s*({_NUMBER})|\s*\(\s*±?\s*({_NUMBER})\s*\))?{_MARKS}")
_EMPTY = {"", "-", "--", "---", "na", "n/a", "#n/a", "nan", "n.a.", "null", "none", "/"}
_GROUPED = r"[+-]?[1-9]\d{0,2}(?:[%s]\d{3})+"


def is_empty(text: str) -> bool:
    return _plain(text) in _EMPTY


def parts_of(text: str) -> list[str] | None:
    """The value, and its deviation if it has one, still in the file's notation. None for any other text."""
    match = _CELL.fullmatch(_plain(text))
    return [part for part in match.groups() if part] if match else None


@dataclass(frozen=True)
class Notation:
    """Which sign marks the decimals in one file; None if nothing in it tells."""

    decimal: str | None

    @classmethod
    def of(cls, texts: Iterable[str], delimiter: str) -> "Notation":
        found = set()
        for number in (re.split("[e%]", part)[0] for text in texts for part in parts_of(text) or []):
            signs = re.findall("[.,]", number)
            if len(set(signs)) == 2 or (len(signs) == 1 and not re.fullmatch(_GROUPED % ".,", number)):
                found.add(signs[-1])
        found |= {re.findall("[.,]", text)[0] for text in texts if re.match(r"-?\d[.,]\d{3}e", _plain(text))}
        if len(found) > 1:
            raise InputError("has both decimal points and decimal commas; use one of the two")
        return cls(found.pop() if found else "." if delimiter == "," else None)

    def read(self, number: str) -> str:
        """As Python writes it, with its printed digits."""
        digits, exponent, percent = re.fullmatch(r"([^e%]*)(e[^%]*)?(%?)", number).groups("")  # type: ignore[union-attr]
        if self.decimal is None and "," in digits and digits.count(",") == 1:
            raise InputError(
                f"'{number}' may have a decimal comma or a thousands separator; write it without"
            )
        decimal = self.decimal or ("," if digits.count(".") > 1 else ".")
        whole, _, fraction = digits.partition(decimal)
        is_whole = re.fullmatch(r"[+-]?\d*", whole) or re.fullmatch(_GROUPED % ".,' ", whole)
        if not is_whole or not re.fullmatch(r"\d*", fraction):
            raise InputError(f"'{number}' is not a number")
        text = re.sub("[.,' +]", "", whole) + (f".{fraction}" if fraction else "") + exponent
        if abs(Decimal(text).adjusted()) > 300:
            raise InputError(f"'{number}' is out of range")
        return str(Decimal(text).scaleb(-2)) if percent else text


def _plain(text: str) -> str:
    text = re.sub("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda raised: "^" + raised[0].translate(_RAISED), text)
    text = unicodedata.normalize("NFKC", text).casefold().strip().removeprefix("'")
    text = re.sub(r"[−–—‐]", "-", re.sub(r"\\pm|\+\s*/?\s*[-−](?=\s*[\d.])", "±", text))
    text = re.sub(r"\\(textbf|mathbf|bf)|[{}$\\]|^\*\*", "", text.replace(r"\times", "×")).replace("’", "'")
    text = re.sub(r"\s*[×x·*]\s*10\s*\^\s*(?=[+-]?\d)|\s*[×x·]\s*10(?=[+-]\d)", "e", text)
    return re.sub(r"(?<=\d)\s*e\s*([+-]?)\s*(?=\d)", r"e\1", text).replace(" %", "%").strip()
