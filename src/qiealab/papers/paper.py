"""What each paper's package supplies, as `PAPER` in its `paper` module."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from enum import StrEnum
from importlib import import_module
from pathlib import Path
from typing import Literal

from qiealab.analysis.verdicts import Judgement
from qiealab.errors import InputError, known_name
from qiealab.papers.published import Published
from qiealab.study.runs.results import Results

FITTED, UNEXPLAINED = "fitted", "Unexplained."


@dataclass(frozen=True)
class Rerun:
    """A published value's judgement, and the runs behind it; None for a value that is only quoted."""

    judgement: Judgement
    results: Results | None = None
    is_rate: bool = False
    fit: str = ""  # "fitted" if our reading was chosen by this value; a paper may name other parts
    erratum: str = ""  # the slip in the paper that touches this value
    first_printed: float | None = None  # if an earlier table has this very value, perhaps with other digits


class Status(StrEnum):
    HOLDS = "holds"
    PARTLY = "holds in part"
    FAILS = "does not hold"
    INCONCLUSIVE = "inconclusive"
    NOT_JUDGED = "not judged"


@dataclass(frozen=True)
class Finding:
    status: Status
    evidence: str  # one sentence, with the figures that decided it


@dataclass(frozen=True)
class Claim:
    statement: str  # in our words
    source: str  # where the paper makes it
    experiments: Sequence[str]
    check: Callable[[Results], Finding]  # gets those experiments' results, at any scale
    kind: Literal["main", "other", "our test"] = "other"  # the last goes beyond what the paper says
    own_table: Callable[[], str] = str  # says so, if the paper's own numbers contradict it
    guess: str = ""  # what we had to guess to check it; such a claim cannot be refuted


@dataclass(frozen=True)
class Paper:
    short_title: str
    citation: str
    rerun: Callable[[Published, Results], Rerun]
    claims: Sequence[Claim]
    own_algorithms: Collection[str] | None = None  # the rest are rivals; None for all
    cause: Callable[[Published], str] = lambda row: UNEXPLAINED  # of a mismatch in this value
    other_errata: Sequence[str] = ()  # slips that touch no value of a table


def paper_name(given: str) -> str:
    """The name of a built-in paper, however it was spelt."""
    if given.lower().endswith((".csv", ".tsv", ".txt")):
        raise InputError(f"names a built-in paper; for a table of your own, write 'published: {given}'")
    return known_name(
        given, [file.parent.name for file in Path(__file__).parent.glob("*/published.csv")], "paper"
    )


def get_paper(name: str) -> Paper:
    """A built-in paper."""
    return import_module(f"qiealab.papers.{paper_name(name)}.paper").PAPER
