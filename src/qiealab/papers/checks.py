"""Building blocks for judging published values the same way in every paper."""

from dataclasses import replace

from qiealab.analysis.metrics import floored
from qiealab.analysis.verdicts import Judgement, Verdict
from qiealab.arrays import Floats
from qiealab.papers.paper import Rerun
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results


def not_comparable(reason: str) -> Rerun:
    """For a value that has no runs of ours."""
    return Rerun(Judgement(Verdict.NOT_COMPARABLE, reason=reason))


NOT_RUN = not_comparable("not run at this scale")


def overruled(rerun: Rerun, verdict: Verdict, reason: str) -> Rerun:
    """Keep our figure beside a value that is impossible or not comparable, but no ratio."""
    return replace(rerun, judgement=Judgement(verdict, rerun.judgement.ours, reason=reason))


def errors_of(results: Results, cell: Cell) -> Floats:
    """Each run's error, with those below the floor as 0."""
    return floored(results.errors(cell))
