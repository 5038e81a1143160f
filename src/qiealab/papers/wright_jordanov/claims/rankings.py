"""Claims about which of the four algorithms ends with the best results."""

from dataclasses import replace
from functools import partial

import numpy as np

from qiealab.analysis.metrics import normalised, success_performance, success_rate
from qiealab.papers.checks import errors_of, on_all, share
from qiealab.papers.paper import Claim, Finding, Status
from qiealab.papers.wright_jordanov import matching
from qiealab.papers.wright_jordanov.claims.evidence import errors_by_case, lower
from qiealab.papers.wright_jordanov.matching import BINARY, REAL_CODED
from qiealab.render.text import number
from qiealab.study.runs.results import Results

_BINARY_STRONGHOLDS = [f"cec2013_f{number}" for number in (4, 7, 9, 12, 13, 15, 16, 19, 20)]
_ERRATIC = ("rosenbrock", "quartic", "penalized_1", "penalized_2")


def has_lower_means(results: Results, winner: str, loser: str) -> Finding:
    means, titles = errors_by_case(results, "mean"), _titles(results)
    return lower(means[winner], means[loser], f"Against {titles[loser]}, the mean error of {titles[winner]}")


def real_coded_lead(results: Results) -> Finding:
    means = errors_by_case(results, "mean")
    worse_real, better_binary = means[[*REAL_CODED]].max(axis=1), means[[*BINARY]].min(axis=1)
    return lower(worse_real, better_binary, "Against the better binary mean, the worse real-coded one")


def binary_compete(results: Results) -> Finding:
    named = results.where(problem=_BINARY_STRONGHOLDS)
    leads = []
    for part in named.split(lambda cell: cell.problem).values():
        tables = [errors_by_case(part, statistic) for statistic in ("min", "mean")]
        leads.append(any((t[[*BINARY]].min(axis=1) < t[[*REAL_CODED]].min(axis=1)).any() for t in tables))
    return share(leads, "named functions have a binary algorithm ahead in minimum or mean at some dimension")


def reaches_zero(results: Results, algorithm: str, functions: tuple[str, ...], named: bool) -> Finding:
    """Whether the best run solves every case of the functions named, or else of all the others."""
    cells = results.where(algorithm=algorithm).cells
    chosen = [cell for cell in cells if (matching.function_of(cell) in functions) == named]
    solved = [errors_of(results, cell).min() == 0 for cell in chosen]
    return share(solved, "cases have a run with an error below 1e-8")


def classic_is_erratic(results: Results) -> Finding:
    """The text gives means of 2e5 to 2e6 on these functions, against minima of 0 to 115."""
    cells = results.where(algorithm="classic", dimension=10).cells
    samples = [errors_of(results, cell) for cell in cells if matching.function_of(cell) in _ERRATIC]
    apart = [errors.mean() > 1000 * max(errors.min(), 1) for errors in samples]
    return share(apart, "functions have a mean error above 1,000, and above 1,000 times the minimum")


def real_coded_minima_are_small(results: Results) -> Finding:
    minima = errors_by_case(results, "min")[[*REAL_CODED]].stack()
    problem, dimension, algorithm = minima.idxmax()
    finding = share(minima < 0.1, "minima are below 0.1", needed=0.5)
    worst = f"{_titles(results)[algorithm]} on {problem} in {dimension}-D"
    return replace(finding, evidence=f"{finding.evidence} The highest is {number(minima.max())}: {worst}.")


def srqea_has_most_best_minima(results: Results) -> Finding:
    minima, titles = errors_by_case(results, "min"), _titles(results)
    counts = minima.eq(minima.min(axis=1), axis=0).sum()
    lead = counts["srqea"] - counts.drop("srqea").max()
    listed = ", ".join(f"{title} {counts[name]}" for name, title in titles.items())
    status = Status.HOLDS if lead > 0 else Status.FAILS if lead < 0 else Status.INCONCLUSIVE
    return Finding(status, f"Best or equal best minima in {len(minima)} cases: {listed}.")


def rcqiea_looks_best(results: Results) -> Finding:
    scaled = normalised(errors_by_case(results.where(dimension=50), "min")).mean()
    evidence = f"Scaled from best (0) to worst (1), the minima average {scaled['rcqiea']:.2f} for RCQIEA"
    return Finding(
        on_all([scaled["rcqiea"] <= scaled["srqea"]]), f"{evidence} and {scaled['srqea']:.2f} for SRQEA."
    )


def srqea_succeeds_sooner(results: Results) -> Finding:
    ahead = []
    for row in matching.published().where(table="5", algorithm="srqea", statistic="sr"):
        cells = [matching.cells_for(replace(row, algorithm=name), results) for name in REAL_CODED]
        if all(cells):
            old, new = (matching.run_values(row, results, cell) for (cell,) in cells)
            if np.isfinite([*old, *new]).any():
                quicker = np.isnan(old).all() or success_performance(new) < success_performance(old)
                ahead.append(success_rate(new) >= success_rate(old) and bool(quicker))
    what = "pairs of function and threshold that either reaches give SRQEA the lower SP and no lower SR"
    return share(ahead, what, needed=0.9)


def real_coded_find_real_world_minima(results: Results) -> Finding:
    minima = errors_by_case(results, "min")
    ahead = minima[[*REAL_CODED]].min(axis=1) < minima[[*BINARY]].min(axis=1)
    return share(ahead, "problems have their best run from a real-coded algorithm", needed=0.75)


def binary_have_real_world_means(results: Results) -> Finding:
    # The mean of the scaled errors is the area above an algorithm's curve in Figure 6.
    areas, titles = normalised(errors_by_case(results, "mean")).mean(), _titles(results)
    leaders = sum(name in BINARY for name in areas.nsmallest(2).index)
    listed = ", ".join(f"{title} {areas[name]:.2f}" for name, title in titles.items())
    status = (Status.FAILS, Status.PARTLY, Status.HOLDS)[leaders]
    return Finding(status, f"Mean errors scaled from best (0) to worst (1) average: {listed}.")


def _titles(results: Results) -> dict[str, str]:
    return {cell.algorithm: cell.algorithm_title for cell in results.cells}


_TABLES = "Section 5.1, Tables 2 and 3"
CLAIMS = [
    *(
        Claim(
            f"{statement} on {functions}.",
            _TABLES,
            [experiment],
            partial(has_lower_means, winner=winner, loser=loser),
            "main" if experiment == "traditional" else "other",
        )
        for statement, winner, loser in [
            ("HSB beats Classic", "hsb", "classic"),
            ("SRQEA beats RCQIEA", "srqea", "rcqiea"),
        ]
        for functions, experiment in [("the traditional functions", "traditional"), ("CEC-2013", "cec2013")]
    ),
    Claim(
        "Both real-coded algorithms beat both binary ones on the traditional functions.",
        _TABLES,
        ["traditional"],
        real_coded_lead,
        "main",
    ),
    Claim(
        "A binary algorithm is the best of the four, at some dimension, on nine functions of CEC-2013.",
        _TABLES,
        ["cec2013"],
        binary_compete,
    ),
    Claim(
        "SRQEA solves every traditional function but Schwefel 2.21 and Rosenbrock, in every dimension.",
        _TABLES,
        ["traditional"],
        partial(reaches_zero, algorithm="srqea", functions=("schwefel_2_21", "rosenbrock"), named=False),
        "main",
    ),
    Claim(
        "RCQIEA solves Step, Quartic and both penalised functions, in every dimension.",
        _TABLES,
        ["traditional"],
        partial(
            reaches_zero,
            algorithm="rcqiea",
            functions=("step", "quartic", "penalized_1", "penalized_2"),
            named=True,
        ),
        guess="formulas of Quartic and the penalised functions",
    ),
    Claim(
        "SRQEA finds the lowest minimum on CEC-2013 more often than any of the other three.",
        "Section 5.1, Figure 5",
        ["cec2013"],
        srqea_has_most_best_minima,
    ),
    Claim(
        "On CEC-2013 in 50-D, RCQIEA's scaled minima are on average at least as good as SRQEA's.",
        "Section 5.1, Figure 5",
        ["cec2013"],
        rcqiea_looks_best,
    ),
    Claim(
        "SRQEA reaches an error threshold sooner than RCQIEA and at least as often, almost everywhere.",
        "Section 5.2, Table 5",
        ["traditional", "cec2013"],
        srqea_succeeds_sooner,
    ),
    Claim(
        "A real-coded algorithm finds the lowest minimum on three of the four real-world problems.",
        "Section 5.1, Table 4",
        ["real_world"],
        real_coded_find_real_world_minima,
    ),
    Claim(
        "By mean error, the two binary algorithms lead on the real-world problems.",
        "Section 5.1, Figure 6",
        ["real_world"],
        binary_have_real_world_means,
        guess="equation 14, which scales the errors",
    ),
    Claim(
        "In 10-D, Classic's mean errors on Rosenbrock, Quartic and the penalised functions dwarf its minima.",
        "Section 5.1",
        ["traditional"],
        classic_is_erratic,
    ),
    Claim(
        "Most minima of the real-coded algorithms on the traditional functions are below 0.1.",
        "Section 5.1",
        ["traditional"],
        real_coded_minima_are_small,
    ),
]
