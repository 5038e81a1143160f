"""Which values of a paper are counted, so that each set of our runs counts once."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from enum import StrEnum

from qiealab.analysis.verdicts import Verdict
from qiealab.papers.paper import FITTED, LITERAL, Paper, Rerun
from qiealab.papers.published import Published
from qiealab.render.fitted import has_another_form, has_fitted_algorithm

_PREFERRED = ("mean", "median", "generations", "sp")  # to stand for a set of runs; then any other
_EXTREMES = ("std", "min", "best", "worst")


class Group(StrEnum):
    """Where a verdict is counted. A value that was not judged is in no group."""

    HEADLINE = "headline"
    FITTED = "fitted"
    TRIVIAL = "trivial"
    RIVAL = "rival"
    SECONDARY = "secondary"
    REPEAT = "repeat"


COUNTED = (Group.HEADLINE, Group.FITTED, Group.RIVAL)


def is_judged(rerun: Rerun) -> bool:
    """Whether the value could be set against our runs."""
    return rerun.judgement.verdict not in (Verdict.NOT_COMPARABLE, Verdict.IMPOSSIBLE)


def runs_of(rerun: Rerun) -> Hashable:
    """The same for all values that are judged by one set of our runs."""
    return tuple(cell.task.key for cell in rerun.results.cells) if rerun.results else id(rerun)


def reading_of(rerun: Rerun) -> str:
    """Fitted, if the algorithm or the problem is, or if this value chose something. Empty without runs."""
    if not rerun.results:
        return ""
    has_fitted_part = any(has_fitted_algorithm(c) or has_another_form(c) for c in rerun.results.cells)
    return FITTED if has_fitted_part or rerun.fit == FITTED else LITERAL


def with_shared_fit(reruns: Sequence[Rerun]) -> list[Rerun]:
    """Runs that chose a reading by one of their values cannot test it by another."""
    used = {runs_of(rerun) for rerun in reruns if rerun.fit == FITTED}
    return [replace(rerun, fit=FITTED) if runs_of(rerun) in used else rerun for rerun in reruns]


def groups_of(rows: Sequence[Published], reruns: Sequence[Rerun], paper: Paper) -> list[str]:
    """Each value's group. Of one set of runs, exactly one is neither secondary nor a repeat."""
    sets: dict[Hashable, list[int]] = {}
    for at, rerun in enumerate(reruns):
        if is_judged(rerun):
            sets.setdefault(runs_of(rerun), []).append(at)
    groups = [""] * len(rows)
    for members in sets.values():
        first, *others = sorted(members, key=lambda at: _precedence(rows[at], reruns[at]))
        groups[first] = _group(rows[first], reruns[first], paper).value
        seen = {_quantity(rows[first])}
        for at in others:
            groups[at] = (Group.REPEAT if _quantity(rows[at]) in seen else Group.SECONDARY).value
            seen.add(_quantity(rows[at]))
    return groups


def _precedence(row: Published, rerun: Rerun) -> tuple[bool, bool, int]:
    """It never looks at the verdict. Among equals, the paper's own order decides."""
    place = _PREFERRED.index(row.statistic) if row.statistic in _PREFERRED else len(_PREFERRED)
    return row.statistic in _EXTREMES, _is_trivial(rerun), place


def _quantity(row: Published) -> tuple[str, str | None]:
    return row.statistic, row.settings.get("threshold")


def _is_trivial(rerun: Rerun) -> bool:
    evidence = rerun.judgement.evidence
    return evidence is not None and evidence.is_trivial


def _group(row: Published, rerun: Rerun, paper: Paper) -> Group:
    if _is_trivial(rerun):
        return Group.TRIVIAL
    if paper.own_algorithms is not None and row.algorithm not in paper.own_algorithms:
        return Group.RIVAL
    return Group.FITTED if rerun.fit == FITTED else Group.HEADLINE
