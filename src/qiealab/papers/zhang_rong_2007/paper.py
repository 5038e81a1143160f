"""The verdict on each value of the paper's Table 2."""

from qiealab.analysis.verdicts import Judgement, Verdict
from qiealab.papers.checks import NOT_RUN
from qiealab.papers.paper import FITTED, Paper, Rerun
from qiealab.papers.published import Published, published_values
from qiealab.papers.values import judge_value
from qiealab.papers.zhang_rong_2007.causes import cause
from qiealab.papers.zhang_rong_2007.claims import CLAIMS
from qiealab.study.runs.results import Results

_RUNS = 50
_FOXHOLES = "The foxholes' means are out of reach within the printed limits of ±10; we use the usual ±65.536."


def rerun(published: Published, results: Results) -> Rerun:
    """Judge one published value by our runs."""
    on_function = results.where(experiment="table_2", problem=published.function)
    if published.statistic == "global_minimum":
        return _stated_minimum(published, on_function)
    ours = on_function.where(algorithm=published.algorithm)
    if not ours:
        return NOT_RUN
    (cell,) = ours.cells
    table = published_values("zhang_rong_2007")
    judgement = judge_value(published, table, _RUNS, ours.best_values(cell), cell.optimum or 0)
    out_of_reach = (published.function, published.statistic) == ("foxholes", "mean")
    return Rerun(judgement, ours, fit=FITTED, erratum=_FOXHOLES if out_of_reach else "")


def _stated_minimum(published: Published, on_function: Results) -> Rerun:
    if not on_function:
        return NOT_RUN
    minimum = on_function.cells[0].optimum or 0.0
    # A printed 0 has no digits that could be wrong.
    if published.value and published.value + published.rounding < minimum:
        reason = f"below the function's true minimum, {minimum:.6f}"
        erratum = f"The minimum of {on_function.cells[0].problem_title} has one wrong digit."
        return Rerun(Judgement(Verdict.IMPOSSIBLE, minimum, reason=reason), erratum=erratum)
    return Rerun(
        Judgement(Verdict.NOT_COMPARABLE, minimum, reason="a property of the function, not a result")
    )


PAPER = Paper(
    short_title="Zhang and Rong (2007)",
    citation=(
        "G. Zhang and H. Rong, Real-Observation Quantum-Inspired Evolutionary Algorithm for a Class of "
        "Numerical Optimization Problems. ICCS 2007, Part IV, LNCS 4490, 989-996."
    ),
    rerun=rerun,
    claims=CLAIMS,
    own_algorithms=("rqea",),
    cause=cause,
)
