"""The likeliest cause of a mismatch with a published value."""

from qiealab.papers.paper import UNEXPLAINED
from qiealab.papers.published import Published


def cause(row: Published) -> str:
    if row.algorithm in ("fep", "cep"):
        return "FEP and CEP need a floor under their steps, which is not published; ours fits the Sphere."
    if row.function == "knapsack":
        return "The knapsack's repair can be read in two ways; the tables show the other one too."
    if (row.table, row.statistic) == ("III", "generations"):
        return (
            f"{UNEXPLAINED} At ε = 0, neither clipped angles, plain bits, a later turn, dropping global "
            "migration nor a tenfold stricter stop rule makes the runs as long as the paper's."
        )
    if (row.table, row.algorithm, row.function) == ("VII", "qea_h_epsilon", "rastrigin"):
        return (
            "The paper's mean and deviation fit two runs of 50 stuck at an error of 1, which is a rare event."
        )
    return UNEXPLAINED
