"""The part that each published value played in fitting our reading."""

from enum import StrEnum

from qiealab.papers.paper import FITTED
from qiealab.papers.published import Published
from qiealab.papers.wright_jordanov import matching


class Fit(StrEnum):
    FITTED = FITTED
    HELD_OUT = "held out"  # seen, but not scored while readings were screened
    UNFITTED = "unfitted"  # never run before the reading was fixed
    DOUBTFUL = "formula in doubt"
    RIVAL = "rival"


PARTLY_IDENTIFIED = ("cec2013_f3", "cec2013_f17", "cec2013_f19")
_FORM_CHOSEN = (*PARTLY_IDENTIFIED, "cec2013_f14", "schwefel_2_22")
_SCREENED = ("sphere", "rastrigin", "ackley")
_HELD_OUT_CEC = [f"cec2013_f{number}" for number in (1, 2, 4, 5, 6, 10, 11, 15)]
_DOUBTFUL = ("quartic", "penalized_1", "penalized_2")
# The functions with an odd number in Table 2, which chose how HSB's half index runs. It was never run on f8.
_HSB_FIT_HALF = (
    *("sphere", "schwefel_1_2", "rosenbrock", "quartic", "rastrigin", "griewank", "penalized_2"),
    *(f"cec2013_f{number}" for number in (2, 4, 6, 10, 12, 14, 16, 18, 20)),
)


def fit_of(row: Published) -> Fit:
    """A value is marked by the most that any choice of ours saw of it."""
    if row.algorithm not in matching.QIEAS:
        return Fit.RIVAL
    if row.table in ("4", "10", "11") or row.function == "cec2013_f8":
        return Fit.UNFITTED
    if row.algorithm == "hsb":
        is_fitted = row.function in (*_HSB_FIT_HALF, *_FORM_CHOSEN) or _was_screened(row)
        return Fit.FITTED if is_fitted else Fit.HELD_OUT
    if row.table == "1":
        return Fit.UNFITTED
    if row.function in _DOUBTFUL and row.algorithm in matching.REAL_CODED:
        return Fit.DOUBTFUL
    if row.function in _FORM_CHOSEN or _was_screened(row):
        return Fit.FITTED
    is_new = row.function.startswith("cec2013") and row.function not in _HELD_OUT_CEC
    return Fit.UNFITTED if is_new else Fit.HELD_OUT


def _was_screened(row: Published) -> bool:
    if row.table == "8":
        return False
    if row.algorithm in matching.BINARY:
        return row.dimension == 50 and row.function in _SCREENED
    if row.dimension == 30:
        return row.function in (*_SCREENED, "schwefel_2_21")
    return (row.algorithm, row.dimension) == ("rcqiea", 50) and row.function in ("sphere", "schwefel_2_21")
