"""The likeliest cause of a mismatch with a published value. docs/wright_jordanov.md has the evidence.

What is only in doubt, and was not tried on the value, follows the word "Unexplained".
"""

from qiealab.analysis.verdicts import Judgement
from qiealab.papers.paper import UNEXPLAINED
from qiealab.papers.published import Published
from qiealab.papers.values import judge_value
from qiealab.papers.wright_jordanov import matching
from qiealab.papers.wright_jordanov.fitting import PARTLY_IDENTIFIED
from qiealab.study.runs.results import Results


def cause(row: Published, judgement: Judgement, results: Results) -> str:
    """Of the problem if our runs point to that, and else of the algorithm."""
    if row.algorithm not in matching.QIEAS:
        return _of_a_rival(row)
    if row.function == "radar" and judgement.is_better and _all_end_below_the_paper(row, results):
        return "All four algorithms end below the paper on the radar problem, so its formula may differ."
    if _is_met_through_zero(row, results):
        return "A Quartic or penalised function that passes through 0 comes near this value; ours cannot."
    if row.function in PARTLY_IDENTIFIED:
        return f"{UNEXPLAINED} The paper's forms of CEC f3, f17 and f19 are only partly identified."
    if row.algorithm == "hsb":
        return f"{UNEXPLAINED} HSB's equation 5 is missing from our copy of the text, and ours is inferred."
    if row.algorithm in matching.REAL_CODED:
        return (
            f"{UNEXPLAINED} Line 14 of Algorithm 2 is missing from our copy of the text, and ours is fitted."
        )
    return UNEXPLAINED


def _of_a_rival(row: Published) -> str:
    if (row.algorithm, row.function) == ("fep", "sphere"):
        return "FEP's row for the Sphere repeats that for Schwefel 2.22. Han and Kim quote 5.7e-4 for it."
    if row.algorithm == "fep":
        return f"{UNEXPLAINED} FEP needs a floor under its steps, which its authors do not give."
    if row.algorithm == "spso_2011" and row.value == 0:
        return "SPSO-2011's quoted errors are all multiples of 0.1, so its 0 is probably rounded."
    return f"{UNEXPLAINED} The quoted jDE, JADE and SPSO-2011 may have had other settings than ours."


def _all_end_below_the_paper(row: Published, results: Results) -> bool:
    means = matching.published().where(table="4", function=row.function, statistic="mean")
    below = [
        matching.our_figure(mean, results, cell) < mean.value
        for mean in means
        for cell in matching.cells_for(mean, results)
    ]
    return sum(below) == len(matching.QIEAS)


def _is_met_through_zero(row: Published, results: Results) -> bool:
    """On such a form a run meets every threshold, and has an error of 0, from the moment that it passes."""
    tried = results.where(experiment="readings_formulas", algorithm=row.algorithm, dimension=row.dimension)
    for cell in tried.cells:
        if matching.function_of(cell) == row.function:
            passing = cell.task.settings.stop_at_error or 0
            if row.statistic in ("sr", "sp"):
                values = results.hits(cell, passing)
            else:
                values = (results.errors(cell) - passing).clip(min=0)
            counted, runs = matching.as_counted(row), matching.runs_behind(row)
            return judge_value(counted, matching.published(), runs, values).is_near
    return False
