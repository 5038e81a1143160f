"""Claims that set SRQEA against other authors' algorithms, whose figures are mostly only quoted."""

from collections.abc import Iterator

import numpy as np

from qiealab.analysis.metrics import ERROR_FLOOR, success_performance
from qiealab.papers.checks import errors_of
from qiealab.papers.findings import MOST, Finding, share
from qiealab.papers.paper import Claim, beyond_runs
from qiealab.papers.published import Published
from qiealab.papers.wright_jordanov import matching
from qiealab.render.text import number
from qiealab.study.runs.results import Results


def beats_fep(results: Results) -> Finding:
    """By the quoted means of Table 6."""
    met = _at_least_as_good(results, "6", "mean", ("fep",))
    return share(met, "functions give us a mean no higher than the one quoted for FEP", needed=10 / 13)


def matches_made(results: Results) -> Finding:
    """By the quoted means of Table 6."""
    met = _at_least_as_good(results, "6", "mean", ("made",))
    return share(met, "functions give us a mean no higher than the one quoted for MADE", needed=9 / 13)


def matches_other_qieas(results: Results) -> Finding:
    """By the quoted minima of Table 8."""
    met = _at_least_as_good(results, "8", "min", ("hrcqea", "rqea", "nqpso"))
    return share(met, "cases give us a minimum no higher than the one quoted")


def leads_on_cec2013(results: Results) -> Finding:
    """By the quoted minima of Table 9."""
    met = _at_least_as_good(results, "9", "min", ("spso_2011", "ga"))
    return share(met, "functions give us a minimum no higher than both quoted ones", needed=11 / 20)


def beats_on_fm_sound(results: Results) -> Finding:
    """By the quoted means of Table 10."""
    ours = float(results.where(algorithm="srqea", problem="fm_sound").runs["best"].mean())
    means = matching.published().where(table="10", function="fm_sound", statistic="mean")
    quoted = [row for row in means if row.algorithm in ("ea_de_memetic", "adaptive_de")]
    what = f"quoted means ({' and '.join(row.printed for row in quoted)}) lie above ours, {number(ours)}"
    return share([ours < row.value for row in quoted], what)


def table_10_says() -> str:
    """Empty unless the paper's own means speak against its claim."""
    means = matching.published().where(table="10", function="fm_sound", statistic="mean")
    own, *quoted = (means.value(algorithm=name) or 0 for name in ("srqea", "ea_de_memetic", "adaptive_de"))
    said = f"In the paper's own Table 10, SRQEA's mean is {own:g}, against {quoted[0]:g} and {quoted[1]:g}."
    return said if own > max(quoted) else ""


def leads_on_lennard_jones(results: Results) -> Finding:
    """With the stated number of atoms, which the rivals had."""
    met = []
    for function, statistic in (("lennard_jones_5", "mean"), ("lennard_jones_10", "min")):
        rows = matching.published().where(table="10", function=function, statistic=statistic)
        rival = min((row for row in rows if row.algorithm != "srqea"), key=lambda row: row.value)
        cells = results.where(algorithm="srqea", problem=function).cells
        met += [matching.our_figure(rival, results, cell) <= rival.value + rival.rounding for cell in cells]
    return share(met, "of these figures are as low as the best quoted one, with the stated number of atoms")


def splits_with_qgaxm(results: Results) -> Finding:
    """QGAXM's rows for Rastrigin and Rosenbrock seem to be exchanged, like SRQEA's."""
    quoted, met = matching.published().where(table="8", algorithm="qgaxm", statistic="min"), []
    for cell in results.where(algorithm="srqea", setting="QGAXM").cells:
        name = cell.task.problem
        theirs = quoted.value(function={"rastrigin": "rosenbrock", "rosenbrock": "rastrigin"}.get(name, name))
        met.append((errors_of(results, cell).min() < theirs) == (name in ("rastrigin", "griewank")))
    return share(met, "functions have our minimum on that side of the quoted one")


def differential_is_quicker(results: Results) -> Finding:
    """Only where both sides have the same formula and box. SRQEA's optimum is shifted, and theirs is not."""
    quicker = []
    for part in results.where(dimension=30).split(lambda cell: cell.problem).values():
        hits = {cell.algorithm: results.hits(cell, ERROR_FLOOR) for cell in part.cells}
        speeds = {name: np.nan_to_num(success_performance(hits[name]), nan=np.inf) for name in hits}
        if "srqea" in speeds:
            pairs = [(speeds[name], speeds["srqea"]) for name in matching.DIFFERENTIAL if name in speeds]
            quicker += [theirs < ours for theirs, ours in pairs if theirs != ours]
    return share(quicker, "comparisons on the same formula and box give our jDE or JADE the lower SP", MOST)


def _at_least_as_good(
    results: Results, table: str, statistic: str, rivals: tuple[str, ...]
) -> Iterator[bool]:
    """For each of SRQEA's values in a table, whether our own figure is as low as all that its rivals have."""
    rows = matching.published().where(table=table, statistic=statistic)
    for row in rows.where(algorithm="srqea"):
        quoted = [other for other in rows if other.algorithm in rivals and _place(other) == _place(row)]
        for cell in matching.cells_for(row, results) if quoted else []:
            yield matching.our_figure(row, results, cell) <= min(q.value + q.rounding for q in quoted)


def _place(row: Published) -> tuple[str, str]:
    return row.function, matching.rival_of(row)


CLAIMS = [
    Claim(
        "SRQEA's mean error is as low as FEP's on 10 of the 13 traditional functions.",
        "Section 5.3, Table 6",
        ["traditional"],
        beats_fep,
    ),
    Claim(
        "SRQEA's mean error is as low as MADE's on 9 of the 13 traditional functions.",
        "Section 5.3, Table 6",
        ["traditional"],
        matches_made,
    ),
    Claim(
        "Differential evolution generally reaches an error of 1e-8 sooner than SRQEA.",
        "Section 5.3, Table 7",
        ["traditional", "differential"],
        differential_is_quicker,
        where={"algorithm": ["srqea", *matching.DIFFERENTIAL]},
    ),
    Claim(
        "SRQEA's minima are as low as those of HRCQEA, the region-based RQEA and NQPSO.",
        "Section 5.3, Table 8",
        ["other_qieas"],
        matches_other_qieas,
    ),
    Claim(
        "SRQEA's minimum is as low as SPSO-2011's and a GA's on 11 of 20 CEC-2013 functions in 50-D.",
        "Section 5.3, Table 9",
        ["cec2013_sphere", "cec2013"],
        leads_on_cec2013,
        "main",
    ),
    Claim(
        "SRQEA gains on the GA as the dimension grows from 10 to 50.",
        "Section 5.3, Table 9",
        ["cec2013"],
        beyond_runs("The paper prints the GA's results for 50 dimensions only, and we cannot run that GA."),
    ),
    Claim(
        "Against QGAXM, SRQEA's minimum is lower on Rastrigin and Griewank, not on Sphere and Rosenbrock.",
        "Section 5.3, Table 8",
        ["other_qieas"],
        splits_with_qgaxm,
    ),
    Claim(
        "SRQEA has the best mean for five Lennard-Jones atoms, and the best minimum for ten.",
        "Section 5.3, Table 10",
        ["stated_atoms"],
        leads_on_lennard_jones,
    ),
    Claim(
        "SRQEA beats both rivals on the radar problem.",
        "Section 5.3, Table 10",
        ["real_world"],
        beyond_runs("Their quoted 220 is beyond the function's range, as the paper suspects too."),
    ),
    Claim(
        "On FM sound, SRQEA has a lower mean than EA-DE-Memetic and an adaptive DE.",
        "Section 5.3, Table 10",
        ["real_world"],
        beats_on_fm_sound,
        own_table=table_10_says,
    ),
]
