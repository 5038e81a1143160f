"""Building blocks for judging published values and claims the same way in every paper."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from qiealab.analysis.metrics import floored
from qiealab.analysis.significance import Record, compare
from qiealab.analysis.verdicts import Judgement, Verdict
from qiealab.arrays import Floats
from qiealab.papers.paper import Finding, Rerun, Status
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results

MOST = 2 / 3
_FEW_LOSSES = 1 / 5  # of the wins


def not_comparable(reason: str) -> Rerun:
    """For a value that has no runs of ours."""
    return Rerun(Judgement(Verdict.NOT_COMPARABLE, reason=reason))


NOT_RUN = not_comparable("not run at this scale")
NOT_CHECKED = Finding(Status.NOT_JUDGED, "Not run at this scale.")


def overruled(rerun: Rerun, verdict: Verdict, reason: str) -> Rerun:
    """Keep our figure beside a value that is impossible or not comparable, but no ratio."""
    return replace(rerun, judgement=Judgement(verdict, rerun.judgement.ours, reason=reason))


def errors_of(results: Results, cell: Cell) -> Floats:
    """Each run's error, with those below the floor as 0."""
    return floored(results.errors(cell))


def tally(wins: int, ties: int, losses: int) -> Status:
    """The status of "A beats B" from significant wins and losses over several cases."""
    if not wins and not losses:
        return Status.INCONCLUSIVE
    if wins >= MOST * (wins + ties + losses) and losses <= wins * _FEW_LOSSES:
        return Status.HOLDS
    return Status.PARTLY if wins > losses else Status.FAILS


def on_all(met: Iterable[bool | None], needed: float = 1.0) -> Status:
    """The status of a claim about all cases, or about this share of them. None is a case left open."""
    cases = list(met)
    reached = sum(map(bool, cases)) / len(cases) / needed + 1e-9
    if reached >= 1:
        return Status.HOLDS
    if reached >= 0.5:
        return Status.PARTLY
    return Status.FAILS if any(each is not None and not each for each in cases) else Status.INCONCLUSIVE


def share(met: Iterable[bool], what: str, needed: float = 1.0) -> Finding:
    cases = list(met)
    return Finding(on_all(cases, needed), f"{sum(cases)} of {len(cases)} {what}.") if cases else NOT_CHECKED


def beyond_runs(why: str) -> Callable[[Results], Finding]:
    """The check of a claim that no runs of ours can decide."""
    return lambda results: Finding(Status.NOT_JUDGED, why)


def beats(results: Results, winner: str, loser: str) -> Finding:
    """Check by rank-sum tests that one algorithm has lower errors than another.

    The two are named by their labels, and compared on every case that both ran.
    """
    pair = results.where(algorithm=[winner, loser])
    series = {cell.algorithm: pair.series_of(cell) for cell in pair.cells}
    if len(series) < 2:
        return NOT_CHECKED
    record = Record.of(compare(pair.runs, series[winner])["outcome"])
    evidence = f"{series[winner]} {record} of {sum(record)} rank-sum tests against {series[loser]}."
    return Finding(tally(*record), evidence)


def all_of(*findings: Finding) -> Finding:
    """For a claim made of several. One that holds in part counts as half met."""
    findings = tuple(finding for finding in findings if finding is not NOT_CHECKED)
    if not findings:
        return NOT_CHECKED
    halves: dict[Status, list[bool | None]] = {
        Status.HOLDS: [True, True],
        Status.PARTLY: [True, False],
        Status.FAILS: [False, False],
    }
    status = on_all(half for finding in findings for half in halves.get(finding.status, [None, None]))
    return Finding(status, " ".join(finding.evidence for finding in findings))


def introduced(opening: str, finding: Finding) -> Finding:
    """Say under which reading the evidence was found."""
    return finding if finding is NOT_CHECKED else replace(finding, evidence=f"{opening}: {finding.evidence}")
