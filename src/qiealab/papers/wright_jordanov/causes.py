"""The likeliest cause of a mismatch with a published value. docs/wright_jordanov.md has the evidence."""

from qiealab.papers.paper import UNEXPLAINED
from qiealab.papers.published import Published
from qiealab.papers.wright_jordanov.fitting import FORM_CHOSEN, Fit, fit_of
from qiealab.papers.wright_jordanov.matching import BINARY, DIFFERENTIAL, QIEAS, REAL_CODED


def cause(row: Published) -> str:
    if row.algorithm not in QIEAS:
        return _of_a_rival(row)
    return _of_the_problem(row) or _of_the_algorithm(row)


def _of_a_rival(row: Published) -> str:
    if row.algorithm in DIFFERENTIAL:
        return f"{UNEXPLAINED} For the quoted jDE and JADE, we varied only jDE's rule for ties."
    if (row.algorithm, row.function) == ("fep", "sphere"):
        return "FEP's row for the Sphere repeats that for Schwefel 2.22. Han and Kim quote 5.7e-4 for it."
    if row.algorithm == "fep":
        return "FEP needs a floor under its steps, which its authors do not give. Ours is fitted."
    if row.value == 0:
        return "SPSO-2011's quoted errors are all multiples of 0.1, so its 0 is probably rounded."
    return f"{UNEXPLAINED} Our SPSO-2011 follows its author's program, and no other form was tried."


def _of_the_problem(row: Published) -> str:
    """Empty if we have no reason to doubt our form of the problem."""
    if fit_of(row) is Fit.DOUBTFUL:
        return "The paper's Quartic and penalised functions seem to pass through 0; ours cannot."
    if row.function == "radar":
        return "All four algorithms end below the paper on the radar problem, so its formula may differ."
    if row.function == "schwefel_2_22" and row.algorithm in BINARY:
        return "The paper's Schwefel 2.22 seems to lack its product: without it, Classic's means match."
    if row.function in FORM_CHOSEN:
        return "The paper's forms of CEC f3, f17 and f19 are only partly identified."
    if row.function in ("cec2013_f14", "cec2013_f15"):
        return (
            f"{UNEXPLAINED} The paper's CEC f14 and f15 may differ from ours, "
            "but leaving out their scaling, stretching or penalty does not fit."
        )
    return ""


def _of_the_algorithm(row: Published) -> str:
    if row.algorithm == "hsb" and row.settings.get("evaluations") == "10000":
        return "HSB's short runs in Table 8 fit a quarter of the stated evaluations."
    if row.algorithm == "hsb":
        return "HSB's equation 5 is lost, and no form of it that we tried fits."
    if row.algorithm in REAL_CODED and row.function in ("cec2013_f12", "cec2013_f13", "cec2013_f18"):
        return (
            f"{UNEXPLAINED} RCQIEA and SRQEA end higher on the rotated Rastrigin and Lunacek functions. "
            "For RCQIEA on f13, the gap stays without line 14, with squared amplitudes, or with fewer trials."
        )
    if (row.algorithm, row.function, row.dimension) == ("srqea", "cec2013_f7", 100):
        return (
            f"{UNEXPLAINED} SRQEA ends far lower on the 100-D f7, "
            "also without line 14, with squared amplitudes, or with fewer trials."
        )
    if row.algorithm in REAL_CODED:
        return "The formula of line 14 of Algorithm 2 is lost, and our constants for it are fitted."
    return (
        f"{UNEXPLAINED} Classic's other rules for turning were compared over all cells, not on these alone."
    )
