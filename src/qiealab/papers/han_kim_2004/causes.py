"""The likeliest cause of a mismatch with a published value."""

from qiealab.analysis.verdicts import MATCHES, Judgement
from qiealab.papers.han_kim_2004 import matching
from qiealab.papers.paper import UNEXPLAINED
from qiealab.papers.published import Published
from qiealab.study.runs.results import Results


def cause(row: Published, judgement: Judgement, results: Results) -> str:
    """The other repair is named only for a value that it matches."""
    if row.algorithm in ("fep", "cep"):
        return f"{UNEXPLAINED} FEP and CEP need a floor under their steps, which is not published."
    for cell in results.cells:
        is_other_repair = matching.is_about(row, cell) and not matching.has_printed_repair(cell)
        if is_other_repair and matching.judged(row, results, cell).verdict in MATCHES:
            return "The knapsack's repair can be read in two ways, and the other one matches this value."
    is_rare_trap = (row.table, row.algorithm, row.function) == ("VII", "qea_h_epsilon", "rastrigin")
    if is_rare_trap and judgement.ours < row.value:
        return (
            "The paper's mean and deviation fit two runs of 50 stuck at an error of 1, which is a rare event."
        )
    return UNEXPLAINED
