"""A verdict for every value in Tables 1 to 11."""

from dataclasses import replace

from qiealab.analysis.verdicts import Judgement, Verdict
from qiealab.papers.checks import NOT_RUN, not_comparable, overruled
from qiealab.papers.paper import Paper, Rerun
from qiealab.papers.published import COORDINATES, Published
from qiealab.papers.values import judge_value
from qiealab.papers.wright_jordanov import matching
from qiealab.papers.wright_jordanov.causes import cause
from qiealab.papers.wright_jordanov.claims import CLAIMS
from qiealab.papers.wright_jordanov.contradictions import (
    contradiction,
    erratum,
    is_swapped,
    needs_a_larger_budget,
)
from qiealab.papers.wright_jordanov.fitting import fit_of
from qiealab.papers.wright_jordanov.sweeps import judge_step
from qiealab.papers.wright_jordanov.tables.overhead import overheads
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results

_REPRINTS = {"7": "5", "10": "4"}  # tables that set an earlier one's runs beside rivals


def rerun(row: Published, results: Results) -> Rerun:
    """Judge one published value by our runs."""
    outcome = _rerun(matching.as_counted(row), results)
    if is_swapped(row):
        outcome = overruled(outcome, Verdict.NOT_COMPARABLE, "seems to belong to the other function")
    elif needs_a_larger_budget(row):
        outcome = overruled(
            outcome, Verdict.NOT_COMPARABLE, "its source had a larger budget than the stated one"
        )
    elif outcome.results and matching.as_counted(row) is not row:
        as_printed = Verdict.IMPOSSIBLE if contradiction(row) else _rerun(row, results).judgement.verdict
        caveat = (
            f"counted against the printed SP divided by {matching.SP_FACTOR}, which is fitted; "
            f"against the SP as printed: {as_printed}"
        )
        outcome = replace(outcome, judgement=outcome.judgement.noting(caveat))
    return replace(outcome, fit=fit_of(row).value, erratum=erratum(row), first_printed=_first_printed(row))


def _first_printed(row: Published) -> float | None:
    if row.table not in _REPRINTS:
        return None
    same = {key: getattr(row, key) for key in COORDINATES if key != "table"}
    return matching.published().value(table=_REPRINTS[row.table], **same)


def _rerun(row: Published, results: Results) -> Rerun:
    if row.algorithm not in (*matching.QIEAS, *matching.RERUN_RIVALS):
        return not_comparable("quoted from other authors, and not run here")
    if row.function == "complex_binary":
        return not_comparable("the paper does not define this problem")
    cells = matching.cells_for(row, results)
    if not cells:
        return NOT_RUN
    if row.table == "1":
        judgement = judge_step(row, results, cells)
    elif row.table == "11":
        ours = overheads(results.where(experiment="overhead").runs).at[row.algorithm, row.statistic]
        judgement = Judgement(Verdict.NOT_COMPARABLE, ours, reason="depends on the machine and the program")
    else:
        judgement = _judge(row, results, cells[0])
    if matching.is_inferred(cells[0]):
        judgement = judgement.noting("inferred problem")
    return Rerun(judgement, results.only(cells), is_rate=row.statistic == "sr")


def _judge(row: Published, results: Results, cell: Cell) -> Judgement:
    optimum = cell.optimum if cell.experiment == "real_world" else None  # elsewhere the values are errors
    values = matching.run_values(row, results, cell)
    return judge_value(row, matching.published(), matching.runs_behind(row), values, optimum or 0.0)


PAPER = Paper(
    short_title="Wright and Jordanov (2017)",
    citation=(
        'J. Wright and I. Jordanov, "Convergence Properties of Quantum Evolutionary Algorithms on High '
        'Dimension Problems", Neurocomputing, accepted 2017, doi:10.1016/j.neucom.2017.08.065.'
    ),
    rerun=rerun,
    claims=CLAIMS,
    own_algorithms=matching.QIEAS,
    cause=cause,
)
