"""The likeliest cause of a mismatch with a published value."""

from qiealab.analysis.verdicts import Judgement
from qiealab.papers.paper import UNEXPLAINED
from qiealab.papers.published import Published
from qiealab.papers.zhang_wang_zhang_2014.matching import OUR_SETTINGS, generations_of, judged
from qiealab.study.runs.results import Results


def cause(row: Published, judgement: Judgement, results: Results) -> str:
    """Another population or reading is named only for a value that its runs come near."""
    if row.algorithm in OUR_SETTINGS:
        if row.table == "5":
            return f"{UNEXPLAINED} The settings of GA, PSO and ABC are in its reference 77, which we lack."
        return f"{UNEXPLAINED} The paper gives no settings for bQIEA and rQIEA."
    here = results.where(problem=row.function, dimension=row.dimension)
    if row.table == "2":
        larger = here.where(experiment="table_2_populations", algorithm=row.algorithm, population=[50, 100])
        if _comes_near(row, larger):
            return "A population of 50 or 100 comes near this value of Table 2; the paper states 20."
        return UNEXPLAINED
    exploiting = here.where(
        experiment=f"table_{row.table}_readings", algorithm=["FCQIEA, collapsing", "FCQIEA, diagonal"]
    )
    same_row = [c for c in exploiting.cells if generations_of(c) == row.settings.get("generations", "")]
    if _comes_near(row, results.only(same_row), or_better=True):
        return "A fitted reading that exploits where the optimum lies does about as well as this, or better."
    return UNEXPLAINED


def _comes_near(row: Published, others: Results, or_better: bool = False) -> bool:
    for cell in others.cells:
        judgement = judged(row, others, cell)
        if judgement.is_near or (or_better and judgement.is_better):
            return True
    return False
