"""The likeliest cause of a mismatch with a published value."""

from qiealab.analysis.verdicts import Judgement
from qiealab.papers.paper import UNEXPLAINED
from qiealab.papers.published import Published
from qiealab.study.runs.results import Results


def cause(row: Published, judgement: Judgement, results: Results) -> str:
    """Both readings were fitted to the one table, so a mismatch is what that fit left over."""
    if row.algorithm == "crga":
        return f"{UNEXPLAINED} CRGA's selection and crossover are inferred from this table."
    return f"{UNEXPLAINED} The paper only sketches RQEA's migration, which is inferred from this table."
