"""From a claim's finding to its row of claims.csv.

Every claim passes through here, which adds what its check cannot leave out: the size of the effect beside
the paper's, and whether the readings are literal or fitted.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from qiealab.analysis.verdicts import SMALL
from qiealab.papers.findings import NOT_CHECKED, Contest, Finding, Status
from qiealab.papers.paper import FITTED, LITERAL, MIXED, Claim, Rerun
from qiealab.render.fitted import has_another_form, has_fitted_algorithm
from qiealab.render.text import counted, number
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results

COMPARED = ("mean", "generations", "std")  # the published statistics from which an effect can come
_LEAST_SHARE = 0.5  # of the paper's effect, on the log scale

Reruns = Mapping[tuple[Cell, str], Rerun]  # by the statistic that the paper prints for the cell


@dataclass(frozen=True)
class _Effect:
    """Ratios of the first's figure to the second's, as geometric means over the cases."""

    ours: float = np.nan
    published: float = np.nan
    sentence: str = ""
    shortfall: str = ""  # why a claim with this effect holds in part at most


def claim_row(claim: Claim, results: Results, reruns: Reruns) -> dict[str, Any]:
    """The columns of claims.csv, but for the paper's name."""
    used = results.where(experiment=list(claim.experiments), **claim.where)
    finding = claim.check(used) if used else NOT_CHECKED
    effect = _effect(finding.contests, reruns, claim.states_size)
    reading, mixture = _reading(_cells_of(finding, used), reruns) if finding.cases else ("", "")
    status, sentences = finding.status, [finding.evidence, effect.sentence]
    if status is Status.HOLDS and effect.shortfall:
        status = Status.PARTLY
        sentences.append(effect.shortfall)
    if status in (Status.PARTLY, Status.FAILS) and not finding.contests and _has_fewer_runs(used):
        # No test allows for chance here, and the best of a few runs is worse than the best of many.
        status = Status.INCONCLUSIVE
        sentences.append("This scale makes fewer runs than the paper, and so cannot refute the claim.")
    if claim.guess:
        sentences.append(
            f"Our copy of the text lacks {claim.guess}, so this rests on a guess and cannot refute the claim."
        )
        status = Status.INCONCLUSIVE if status is Status.FAILS else status
    # Too few problems or sweep points can mislead as much as too small a budget.
    if results.study.is_preview or not all(cell.full_budget for cell in used.cells):
        status = Status.NOT_JUDGED
    return {
        "claim": claim.statement,
        "source": claim.source,
        "status": status.value,
        "evidence": " ".join(filter(None, [*sentences, mixture])),
        "kind": claim.kind,
        "own_table": claim.own_table(),
        "reading": reading,
        "effect": effect.ours,
        "published_effect": effect.published,
    }


def _has_fewer_runs(results: Results) -> bool:
    if results.study.scale == "paper":
        return False
    runs = {cell.task.key: len(cell.seeds) for cell in results.cells}
    experiments = {cell.experiment for cell in results.cells}
    return any(
        cell.experiment in experiments and len(cell.seeds) > runs.get(cell.task.key, len(cell.seeds))
        for cell in results.study.cells_at_any_scale
    )


def _effect(contests: Sequence[Contest], reruns: Reruns, states_size: bool) -> _Effect:
    if not contests:
        return _Effect()
    printed = list(filter(None, (_both_ratios(contest, reruns) for contest in contests)))
    if not printed:
        ours = _geometric_mean([contest.ratio for contest in contests])
        sentence = f"First ÷ second is {number(ours, 2)}; the paper has no figures to compare."
        return _Effect(ours, np.nan, sentence, "Its size could not be checked." if states_size else "")
    our_ratios, their_ratios = np.array(printed).T
    ours, theirs = _geometric_mean(our_ratios), _geometric_mean(their_ratios)
    sentence = (
        f"On the {counted(len(printed), 'case')} that the paper prints, first ÷ second is {number(ours, 2)} "
        f"for us and {number(theirs, 2)} for it."
    )
    shortfall = ""
    if theirs < 1 and ours > theirs**_LEAST_SHARE:
        shortfall = "That is less than half of the paper's effect."
    if states_size and np.abs(np.log(our_ratios / their_ratios)).max() > np.log(SMALL):
        shortfall = f"Not every case is within a factor of {SMALL} of the stated size."
    return _Effect(ours, theirs, sentence, shortfall)


def _both_ratios(contest: Contest, reruns: Reruns) -> tuple[float, float] | None:
    """Ours and the paper's, in the units of the verdicts. None unless both cells have a judged value."""
    figures = []
    for cell in contest.cells:
        rerun = reruns.get((cell, contest.printed_as))
        if rerun and rerun.judgement.evidence and rerun.judgement.gap:
            theirs = rerun.judgement.evidence.reference
            figures.append((theirs * rerun.judgement.gap.value, theirs))
    if len(figures) < 2:
        return None
    (our_first, their_first), (our_second, their_second) = figures
    return our_first / our_second, their_first / their_second


def _geometric_mean(ratios: Sequence[float]) -> float:
    return float(np.exp(np.log(ratios).mean()))


def _cells_of(finding: Finding, given: Results) -> list[Cell]:
    """Those that were tested against each other; or else, to be safe, all that the check was given."""
    parts = [finding, *finding.asides]
    if all(part.contests and all(contest.cells for contest in part.contests) for part in parts):
        return [cell for part in parts for contest in part.contests for cell in contest.cells]
    return list(given.cells)


def _reading(cells: Sequence[Cell], reruns: Reruns) -> tuple[str, str]:
    """The reading, and a sentence that names both sides if it is mixed."""
    titles: dict[bool, dict[str, None]] = {False: {}, True: {}}
    for cell in cells:
        titles[has_fitted_algorithm(cell)][cell.algorithm_title] = None
    literal, fitted = ("; ".join(names) for names in titles.values())
    if literal and fitted:
        return MIXED, f"Literal and fitted readings meet here. Literal: {literal}. Fitted: {fitted}."
    chose_a_reading = {cell for (cell, _), rerun in reruns.items() if rerun.fit == FITTED}
    if fitted or any(has_another_form(cell) or cell in chose_a_reading for cell in cells):
        return FITTED, ""
    return LITERAL, ""
