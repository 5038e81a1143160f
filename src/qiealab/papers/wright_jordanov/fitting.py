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


_SCREENED = ("sphere", "rastrigin", "ackley")
FORM_CHOSEN = ("cec2013_f3", "cec2013_f17", "cec2013_f19")
_HELD_OUT_CEC = [f"cec2013_f{number}" for number in (1, 2, 4, 5, 6, 10, 11, 14)]
_DOUBTFUL = ("quartic", "penalized_1", "penalized_2")


def fit_of(row: Published) -> Fit:
    if row.algorithm not in matching.QIEAS:
        return Fit.RIVAL
    if row.table in ("1", "4", "10", "11"):
        return Fit.UNFITTED
    if row.function in _DOUBTFUL:
        return Fit.DOUBTFUL
    if row.function in FORM_CHOSEN or _was_screened(row):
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
