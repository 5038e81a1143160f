"""What each paper's package supplies, as `PAPER` in its `paper` module."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from importlib import import_module
from pathlib import Path

from qiealab.analysis.verdicts import Judgement
from qiealab.errors import known_name
from qiealab.papers.published import Published
from qiealab.study.runs.results import Results


@dataclass(frozen=True)
class Rerun:
    """A published value's judgement, and the runs behind it; None for a value that is only quoted."""

    judgement: Judgement
    results: Results | None = None
    is_rate: bool = False
    fit: str = ""  # the part that the value played in fitting the reading, where a paper tells them apart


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


@dataclass(frozen=True)
class Paper:
    short_title: str
    citation: str
    rerun: Callable[[Published, Results], Rerun]
    claims: Sequence[Claim]


def paper_name(given: str) -> str:
    return known_name(
        given, [file.parent.name for file in Path(__file__).parent.glob("*/published.csv")], "paper"
    )


def get_paper(name: str) -> Paper:
    return import_module(f"qiealab.papers.{paper_name(name)}.paper").PAPER
