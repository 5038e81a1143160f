"""What a check of a claim finds, and the one rule that gives its status. docs/statistics.md states it.

A check never chooses a status. It says which of the claim's cases are met, by counting them here or by
testing them in `contests`.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum

from qiealab.study.planning.cells import Cell

ALL, MOST = 1.0, 2 / 3  # shares of the cases; the second for a claim such as "A beats B", which names none
_FEW_LOSSES = 1 / 5  # of the wins
_ROUNDING = 1e-9


class Status(StrEnum):
    HOLDS = "holds"
    PARTLY = "holds in part"
    FAILS = "does not hold"
    INCONCLUSIVE = "inconclusive"
    NOT_JUDGED = "not judged"


@dataclass(frozen=True)
class Contest:
    """One case in which two samples were tested against each other."""

    ratio: float  # the first's figure over the second's
    cells: tuple[Cell, ...] = ()  # the two, unless the samples are pooled from many
    printed_as: str = ""  # the statistic under which a paper prints those figures


@dataclass(frozen=True)
class Finding:
    evidence: str  # with the figures that decided it
    cases: tuple[bool | None, ...] = ()  # met, contradicted, or left open
    needed: float = ALL  # the share of them that the claim names
    contests: tuple[Contest, ...] = ()  # behind the cases, if those were tested
    unwinnable: int = 0  # open cases whose runs are too few for any test to pass
    asides: tuple["Finding", ...] = ()  # further evidence, which decides nothing

    @property
    def status(self) -> Status:
        """From the cases alone. `claim_judging` may lower it, once the paper's own effect is known."""
        if not self.cases:
            return Status.NOT_JUDGED
        met, contradicted = self.cases.count(True), self.cases.count(False)
        if not met and not contradicted:
            return Status.INCONCLUSIVE
        if self._holds(met, contradicted):
            return Status.HOLDS
        if self._holds(met + self.unwinnable, contradicted):
            return Status.INCONCLUSIVE
        if self.contests:  # a lost test speaks for the opposite claim
            return Status.PARTLY if met > contradicted else Status.FAILS
        is_half_met = met + _ROUNDING >= self.needed / 2 * (met + contradicted)
        return Status.PARTLY if is_half_met else Status.FAILS

    def _holds(self, met: int, contradicted: int) -> bool:
        has_few_losses = not self.contests or contradicted <= met * _FEW_LOSSES
        return has_few_losses and met + _ROUNDING >= self.needed * len(self.cases)

    def adding(self, detail: str) -> "Finding":
        """With a further sentence of evidence."""
        return replace(self, evidence=f"{self.evidence} {detail}") if self.cases else self

    def beside(self, opening: str, other: "Finding") -> "Finding":
        """With the evidence from other runs, such as those of another reading."""
        if not other.cases:
            return self
        return replace(self.adding(f"{opening}: {other.evidence}"), asides=(*self.asides, other))


NOT_CHECKED = Finding("Not run at this scale.")


def counted(met: Iterable[bool | None], evidence: str, needed: float = ALL) -> Finding:
    """For conditions that need no test, such as a limit or a quoted figure. None leaves a case open."""
    cases = tuple(None if each is None else bool(each) for each in met)
    return Finding(evidence, cases, needed) if cases else NOT_CHECKED


def share(met: Iterable[bool], what: str, needed: float = ALL) -> Finding:
    """The same, where the evidence is the count itself."""
    cases = list(met)
    return counted(cases, f"{sum(cases)} of {len(cases)} {what}.", needed)
