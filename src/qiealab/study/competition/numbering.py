"""CEC-2017's two numberings. Its program counts 1 to 30; its revised report drops f2 and counts 1 to 29."""

from collections.abc import Collection
from typing import Literal

Numbering = Literal["code", "report"]
QUESTION = "state the 'numbering': 'code' counts 1 to 30, and 'report' drops f2 and counts 1 to 29"


def code_number(number: int, numbering: Numbering | None) -> int:
    """The function's number in the program, which is ours."""
    return number + 1 if numbering == "report" and number > 1 else number


def report_number(number: int) -> int | None:
    """The number in the report for one of ours. f2 has none."""
    return {1: 1, 2: None}.get(number, number - 1)


def shows_code_numbering(numbers: Collection[int]) -> bool:
    """Whether there is a 30, or a gap at f2 which is no part of a mere selection."""
    unbroken = {1, *range(3, max(numbers, default=1) + 1)}
    return 30 in numbers or set(numbers) == unbroken or (len(numbers) > 20 and 2 not in numbers)


def doubt_about(numbering: Numbering | None, numbers: Collection[int]) -> str | None:
    """A warning, if the numbers look like the other numbering."""
    if numbering == "code" and set(numbers) == set(range(1, 30)):
        return "the functions are numbered 1 to 29, as in CEC-2017's report; is 'numbering: code' right?"
    if numbering == "report" and len(numbers) > 2 and shows_code_numbering(numbers):
        return "the functions' numbers skip 2, as CEC-2017's program does; is 'numbering: report' right?"
    return None
