"""The verdict on each value that Han and Kim print."""

from dataclasses import replace

from qiealab.analysis.verdicts import Verdict
from qiealab.papers.checks import NOT_RUN, overruled
from qiealab.papers.han_kim_2004 import matching
from qiealab.papers.han_kim_2004.causes import cause
from qiealab.papers.han_kim_2004.claims import CLAIMS
from qiealab.papers.paper import FITTED, Paper, Rerun
from qiealab.papers.published import Published
from qiealab.study.runs.results import Results


def rerun(row: Published, results: Results) -> Rerun:
    """Judge one published value by our runs."""
    cells = (c for c in results.cells if matching.is_about(row, c) and matching.has_printed_repair(c))
    cell = next(cells, None)
    if cell is None:
        return NOT_RUN
    results = results.only([cell])
    judgement = matching.judged(row, results, cell)
    found = Rerun(judgement, results, fit=FITTED if _chose_a_reading(row) else "")
    capped = matching.capped_runs(results)
    if row.statistic == "generations" and capped:
        reason = f"the safety cap ended {capped} of our runs before the stop rule did"
        return overruled(found, Verdict.INCONCLUSIVE, reason)
    if not matching.has_other_items(cell):
        return found
    # Unlike profits, generation counts barely depend on which items the recipe happened to draw.
    if row.statistic == "generations":
        return replace(found, judgement=judgement.noting("on other items than the authors'"))
    return overruled(found, Verdict.NOT_COMPARABLE, "profit on other items than the authors'")


def _chose_a_reading(row: Published) -> bool:
    """Table III chose how observations turn, Table V its settings, and the rest the code or FEP's floor."""
    if row.table == "VII":
        return (row.algorithm, row.function) in [("qea", "sphere"), ("qea", "ackley"), ("fep", "sphere")]
    return row.table in ("III", "V")


PAPER = Paper(
    short_title="Han and Kim (2004)",
    citation=(
        "K.-H. Han and J.-H. Kim, “Quantum-Inspired Evolutionary Algorithms With a New Termination "
        "Criterion, Hε Gate, and Two-Phase Scheme”, IEEE Transactions on Evolutionary Computation 8(2), "
        "156–169, 2004. doi:10.1109/TEVC.2004.823467"
    ),
    rerun=rerun,
    claims=CLAIMS,
    own_algorithms=("qea", "qea_h_epsilon", "tpqea"),
    cause=cause,
)
