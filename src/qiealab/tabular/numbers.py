"""One cell of a table: a number, perhaps with a second one, as journals and spreadsheets write them."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from qiealab.errors import InputError
from qiealab.tabular.grid import Grid, Row

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_LONGEST = 200  # characters; anything longer is text
_DIGITS = r"(?:[1-9]\d{0,2}(?:[.,' ]\d{3})+(?:[.,]\d*)?|\d+(?:[.,]\d+|\.)?|[.,]\d+)"
_NUMBER = rf"[+-]?{_DIGITS}(?:e[+-]?\d+)?%?"
# The outcome of a test, or a footnote's mark, says nothing of the value.
_SIGN = "[-+=≈~∼≃*∗†‡§↑↓▲▼•∘○●]"
_MARK = rf"(?:\^?{_SIGN}|\^?[(\[]{_SIGN}[)\]]|\^[a-z](?![a-z]))"
_MARKS = rf"(?: ?{_MARK}){{0,4}}"
_SECOND = rf"(?: ?± ?(?P<after>{_NUMBER})| ?\( ?±? ?(?P<within>{_NUMBER}) ?\))"
_RANK = r"(?: ?[(\[]\d\d?[)\]])?"
_CELL = re.compile(rf"(?:(?P<first>{_NUMBER}){_MARKS})?(?:{_SECOND}{_MARKS}{_RANK}{_MARKS})?", re.ASCII)
_PLAIN = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d\d?)?", re.ASCII)
_EMPTY = {"", "-", "--", "---", "na", "n/a", "#n/a", "nan", "<na>", "n.a.", "null", "none", "/"}
_GROUPED = r"[+-]?[1-9]\d{0,2}(?:[%s]\d{3})+"
_TWO_WAYS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}%?")


class Parts(NamedTuple):
    """A cell's numbers, still in the file's notation. Either may be blank."""

    first: str
    second: str = ""  # after ±, or in brackets
    is_bracketed: bool = False


def parts_of(text: str) -> Parts | None:
    """None for a cell that holds no number, or anything besides numbers and marks."""
    if len(text) > _LONGEST or not text:
        return None
    if _PLAIN.fullmatch(text):
        return Parts(text.lower())
    match = _CELL.fullmatch(_plain(text))
    if not match or not match[0]:
        return None
    return Parts(match["first"] or "", match["after"] or match["within"] or "", bool(match["within"]))


def is_empty(text: str) -> bool:
    """Whether the cell is blank, or says that it has no value."""
    return len(text) < _LONGEST and _plain(text) in _EMPTY


def is_deviation(text: str) -> bool:
    """Whether the cell holds only a second number, such as (45) or ±45 below a mean."""
    parts = parts_of(text)
    return parts is not None and not parts.first


def is_faulty_number(text: str) -> bool:
    """Whether a cell that is no number was meant as one, like <1e-8, 1.2×102, Inf and #DIV/0!."""
    return bool(re.match(r"[^\w\[]*\d|[#\\]|\W*(inf\b|∞)", text, re.I))


def is_mark(text: str) -> bool:
    """Whether the cell holds only a test's outcome, or a count of outcomes such as 12/3/5."""
    count = r"\d+ ?/ ?\d+ ?/ ?\d+"
    return 0 < len(text) < _LONGEST and bool(re.fullmatch(f"{_MARKS}|{count}", _plain(text)))


def text_to_repeat(merged: str) -> str:
    """What a cell that spans columns puts in those after its first: a name, but never a value."""
    return "" if parts_of(merged) else merged


def whole_number(text: str) -> int | None:
    """A count or an index. Programs that hold it as a float write it as 10.0 or 1.0e+01."""
    match = re.fullmatch(r"(\d{1,20})(?:[.,]0+|\.)?|\d\.\d+e\+?\d\d?", text, re.I)
    if not match or not (match[1] or float(text).is_integer()):
        return None
    return int(match[1] or float(text))


@dataclass(frozen=True)
class Notation:
    """Which sign marks the decimals in one file; None if nothing in it tells."""

    decimal: str | None

    @classmethod
    def of(cls, grid: Grid, cells: Iterable[tuple[Row, int]]) -> "Notation":
        """Learn it from these cells, each given by its row and column."""
        if grid.decimal:
            return cls("." if grid.decimal == "point" else ",")
        shown: dict[str, str] = {}  # the first number that shows each sign
        numbers = set()
        for row, column in cells:
            for number in filter(None, (parts_of(row[column]) or Parts(""))[:2]):
                numbers.add(str(number))
                shown.setdefault(_decimal_shown_by(str(number)), f"'{number}' on line {row.line}")
            if "." in shown and "," in shown:
                cause = f"has both decimal points and decimal commas, as in {shown['.']} and {shown[',']}"
                raise grid.fault(row, f"{cause}; use one of the two")
        for sign in ".,":
            if sign in shown:
                return cls(sign)
        return cls("." if _has_points_by_custom(numbers, grid) else None)

    def read(self, number: str) -> str:
        """As Python writes it, with its printed digits."""
        if self.decimal is None and _TWO_WAYS.fullmatch(number):
            sign = "comma" if "," in number else "point"
            raise InputError(
                f"'{number}' may have a decimal {sign} or a thousands separator; "
                "state 'decimal: point' or 'decimal: comma'"
            )
        if self.decimal != "," and _PLAIN.fullmatch(number):
            return number.removeprefix("+").removesuffix(".")
        digits, letter, exponent = number.removesuffix("%").partition("e")
        whole, _, fraction = digits.partition(self.decimal or ".")
        is_whole = re.fullmatch(r"[+-]?\d*", whole) or re.fullmatch(_GROUPED % ".,' ", whole)
        if not is_whole or not re.fullmatch(r"\d*", fraction):
            raise InputError(f"'{number}' is not a number with the decimal sign '{self.decimal or '.'}'")
        text = re.sub("[.,' +]", "", whole) + (f".{fraction}" if fraction else "") + letter + exponent
        if len(exponent) > 6 or Decimal(text).adjusted() > 308:
            raise InputError(f"'{number}' is out of range")
        return str(Decimal(text).scaleb(-2)) if number.endswith("%") else text

    def single(self, cell: str, what: str = "") -> float:
        """The value of a cell that must hold one number. `what` names it in an error, as in "the weight"."""
        parts = parts_of(cell)
        if parts is None or parts.second or cell.endswith("-"):  # a ledger's minus, or a test's sign
            cause = f"{what} {cell[:40]!r} is not {'one' if parts else 'a'} number".strip()
            raise InputError(f"{cause}; write the number alone")
        return float(self.read(parts.first))


def _decimal_shown_by(number: str) -> str:
    """The decimal sign that the number proves, or "" if it could have either."""
    signs = [sign for sign in number if sign in ".,"]
    if not signs or _TWO_WAYS.fullmatch(number):
        return ""
    if len(signs) > 1 and signs[-1] == signs[-2]:  # only a thousands separator comes twice
        return "." if signs[-1] == "," else ","
    return signs[-1]


def _has_points_by_custom(numbers: set[str], grid: Grid) -> bool:
    """Whether 1.234 is a fraction, in a file whose numbers prove nothing.

    Spreadsheets that group thousands by points save with semicolons. In pasted text, whole numbers below 1000
    beside it suggest that it is one of them.
    """
    if grid.delimiter == ";" or any("," in number for number in numbers):
        return False
    is_pasted = grid.delimiter == "\t" or grid.is_ragged
    return not is_pasted or not any(re.fullmatch(r"[+-]?[1-9]\d{0,2}", number) for number in numbers)


@lru_cache(maxsize=4096)
def _plain(text: str) -> str:
    text = re.sub("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda raised: "^" + raised[0].translate(_RAISED), text)
    text = re.sub("[ᵃᵇᶜᵈ]", r"^\g<0>", text)
    text = " ".join(unicodedata.normalize("NFKC", text).casefold().split()).replace("’", "'")
    text = re.sub(r"\+ ?/? ?-(?= ?[\d.])", "±", re.sub("[−–—‐‑]", "-", text))
    text = re.sub(r"^- (?=\d)", "-", text)
    text = re.sub(r" ?[×x·⋅*] ?10 ?\^ ?(?=[+-]? ?\d)| ?[×x·⋅] ?10 ?(?=[+-] ?\d)", "e", text)
    text = re.sub(r"^10\^(?=[+-]?\d)", "1e", text)
    text = re.sub(r"(?<=\d)d(?=[+-]\d)", "e", text)  # Fortran's double precision
    return re.sub(r"(?<=\d) ?e ?([+-]?) ?(?=\d)", r"e\1", text).replace(" %", "%")
