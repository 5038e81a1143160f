"""The verdict on each value of the paper's Table 2."""

from qiealab.analysis.verdicts import Judgement, Printed, Verdict, judge
from qiealab.papers.checks import NOT_RUN
from qiealab.papers.paper import Paper, Rerun
from qiealab.papers.published import Published, published_values
from qiealab.papers.zhang_rong_2007.claims import CLAIMS
from qiealab.study.runs.results import Results

_RUNS = 50
_FITTED = "under a reading that was chosen by fit to this table"


def rerun(published: Published, results: Results) -> Rerun:
    on_function = results.where(experiment="table_2", problem=published.function)
    if published.statistic == "global_minimum":
        return _stated_minimum(published, on_function)
    ours = on_function.where(algorithm=published.algorithm)
    if not ours:
        return NOT_RUN
    (cell,) = ours.cells
    is_mean = published.statistic == "mean"
    std = published_values("zhang_rong_2007").beside(published, "std") if is_mean else None
    printed = Printed(published.value, _RUNS, published.rounding, std)
    values = ours.best_values(cell)
    judgement = judge(printed, "mean" if is_mean else "std", values, cell.optimum or 0)
    return Rerun(judgement.noting(_FITTED), ours)


def _stated_minimum(published: Published, on_function: Results) -> Rerun:
    if not on_function:
        return NOT_RUN
    minimum = on_function.cells[0].optimum or 0.0
    # A printed 0 has no digits that could be wrong.
    if published.value and published.value + published.rounding < minimum:
        reason = f"below the function's true minimum, {minimum:.6f}"
        return Rerun(Judgement(Verdict.IMPOSSIBLE, minimum, reason=reason))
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
)
