"""What each paper's package supplies, as `PAPER` in its `paper` module."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any, Literal

from qiealab.analysis.verdicts import Judgement
from qiealab.errors import InputError, known_name
from qiealab.papers.findings import Finding
from qiealab.papers.published import Published
from qiealab.study.runs.results import Results

LITERAL, FITTED, MIXED = "literal", "fitted", "mixed"  # readings
UNEXPLAINED = "Unexplained."  # opens every cause that was not tested on the value


@dataclass(frozen=True)
class Rerun:
    """A published value's judgement, and the runs behind it; None for a value that is only quoted."""

    judgement: Judgement
    results: Results | None = None
    is_rate: bool = False
    fit: str = ""  # "fitted" if our reading was chosen by this value; a paper may name other parts
    erratum: str = ""  # the slip in the paper that touches this value
    first_printed: float | None = None  # if an earlier table has this very value, perhaps with other digits


@dataclass(frozen=True)
class Claim:
    statement: str  # in our words
    source: str  # where the paper makes it
    experiments: Sequence[str]
    check: Callable[[Results], Finding]  # gets those experiments' results, at any scale
    kind: Literal["main", "other", "our test"] = "other"  # the last goes beyond what the paper says
    own_table: Callable[[], str] = str  # says so, if the paper's own numbers contradict it
    guess: str = ""  # what we had to guess to check it; such a claim cannot be refuted
    where: Mapping[str, Any] = field(default_factory=dict)  # narrows those, as `Results.where` does
    states_size: bool = False  # whether it names each effect, such as a speed-up, and not just its direction


@dataclass(frozen=True)
class Paper:
    short_title: str
    citation: str
    rerun: Callable[[Published, Results], Rerun]
    claims: Sequence[Claim]
    own_algorithms: Collection[str] | None = None  # the rest are rivals; None for all
    # Of a mismatch in this value. Whatever it says of our runs, it computes from the results.
    cause: Callable[[Published, Judgement, Results], str] = lambda row, judgement, results: UNEXPLAINED
    other_errata: Sequence[str] = ()  # slips that touch no value of a table


def beyond_runs(why: str) -> Callable[[Results], Finding]:
    """The check of a claim that no runs of ours can decide."""
    return lambda results: Finding(why)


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
