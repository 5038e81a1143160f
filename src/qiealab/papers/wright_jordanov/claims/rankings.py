"""Claims about which of the four algorithms ends with the best results."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from qiealab.analysis.metrics import normalised, over_the_best, scores, success_performance, success_rate
from qiealab.papers.checks import errors_of
from qiealab.papers.contests import (
    beats,
    lower,
    pairs_of,
)
from qiealab.papers.findings import ALL, MOST, Finding, counted, share
from qiealab.papers.paper import Claim
from qiealab.papers.wright_jordanov import matching
from qiealab.papers.wright_jordanov.matching import BINARY, REAL_CODED
from qiealab.render.text import number
from qiealab.study.runs.results import Results

_BINARY_STRONGHOLDS = [f"cec2013_f{number}" for number in (4, 7, 9, 12, 13, 15, 16, 19, 20)]
_ERRATIC = ("rosenbrock", "quartic", "penalized_1", "penalized_2")


def errors_by_case(results: Results, statistic: str) -> pd.DataFrame:
    """A row per problem and dimension, and a column per algorithm."""
    runs = results.runs
    return (
        scores(runs)
        .groupby([runs[key] for key in ("problem", "dimension", "algorithm")])
        .agg(statistic)
        .unstack()
    )


def families(results: Results, winners: tuple[str, ...], losers: tuple[str, ...]) -> Finding:
    """Each algorithm of one family against each of the other."""
    pairs = [pair for winner in winners for loser in losers for pair in pairs_of(results, winner, loser)]
    return lower(results, pairs, needed=MOST)


def binary_compete(results: Results) -> Finding:
    """On each function that the paper names."""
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
    """In at least half of the cases."""
    minima = errors_by_case(results, "min")[[*REAL_CODED]].stack()
    problem, dimension, algorithm = minima.idxmax()
    finding = share(minima < 0.1, "minima are below 0.1", needed=0.5)
    worst = f"{_titles(results)[algorithm]} on {problem} in {dimension}-D"
    return finding.adding(f"The highest is {number(minima.max())}: {worst}.")


def srqea_has_most_best_minima(results: Results) -> Finding:
    """Algorithms that tie for a minimum all count."""
    minima, titles = errors_by_case(results, "min"), _titles(results)
    counts = minima.eq(minima.min(axis=1), axis=0).sum()
    lead = counts["srqea"] - counts.drop("srqea").max()
    listed = ", ".join(f"{title} {counts[name]}" for name, title in titles.items())
    return counted(
        [lead > 0 if lead else None], f"Best or equal best minima in {len(minima)} cases: {listed}."
    )


def rcqiea_looks_best(results: Results) -> Finding:
    """By the average shade of Figure 5."""
    scaled = normalised(errors_by_case(results.where(dimension=50), "min")).mean()
    evidence = f"Scaled from best (0) to worst (1), the minima average {scaled['rcqiea']:.2f} for RCQIEA"
    return counted([scaled["rcqiea"] <= scaled["srqea"]], f"{evidence} and {scaled['srqea']:.2f} for SRQEA.")


def srqea_succeeds_sooner(results: Results) -> Finding:
    """On the rows of Table 5."""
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
    """By the best of all runs."""
    minima = errors_by_case(results, "min")
    ahead = minima[[*REAL_CODED]].min(axis=1) < minima[[*BINARY]].min(axis=1)
    return share(ahead, "problems have their best run from a real-coded algorithm", needed=0.75)


def binary_lead_figure_6(results: Results) -> Finding:
    """The mean of an algorithm's scaled results is the area above its curve in the figure."""
    titles, runs = _titles(results), results.runs
    values = runs.pivot_table("best", "problem", "algorithm")
    ratios, spans = over_the_best(values).mean(), normalised(values).mean()

    def listed(areas: pd.Series) -> str:
        return ", ".join(f"{title} {areas[name]:.2f}" for name, title in titles.items())

    evidence = (
        f"Each mean value divided by the best one averages: {listed(ratios)}. Lower comes first, but on "
        "the negative Lennard-Jones energies a lower ratio is a worse result, so a lead is an artefact. "
        f"Scaled from best (0) to worst (1), the averages are {listed(spans)}."
    )
    return counted((name in BINARY for name in ratios.nsmallest(2).index), evidence)


def _titles(results: Results) -> dict[str, str]:
    return {cell.algorithm: cell.algorithm_title for cell in results.cells}


_TABLES = "Section 5.1, Tables 2 and 3"
CLAIMS = [
    Claim(
        "HSB beats Classic on all the traditional functions.",
        _TABLES,
        ["traditional"],
        partial(beats, winner="hsb", loser="classic", needed=ALL),
        "main",
    ),
    Claim(
        "HSB beats Classic on CEC-2013.", _TABLES, ["cec2013"], partial(beats, winner="hsb", loser="classic")
    ),
    Claim(
        "SRQEA beats RCQIEA on the traditional functions.",
        _TABLES,
        ["traditional"],
        partial(beats, winner="srqea", loser="rcqiea"),
        "main",
    ),
    Claim(
        "SRQEA beats RCQIEA on CEC-2013.",
        _TABLES,
        ["cec2013"],
        partial(beats, winner="srqea", loser="rcqiea"),
    ),
    Claim(
        "Both real-coded algorithms beat both binary ones on the traditional functions.",
        _TABLES,
        ["traditional"],
        partial(families, winners=REAL_CODED, losers=BINARY),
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
        guess="the formulas of Quartic and the penalised functions",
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
        "On the scale of Figure 6, the two binary algorithms lead on the real-world problems.",
        "Section 5.1, Figure 6",
        ["real_world"],
        binary_lead_figure_6,
        guess="equation 14, which scales the errors",
    ),
    Claim(
        "On the real-world problems, the binary algorithms end with lower errors than the real-coded ones.",
        "Extends Figure 6",
        ["real_world"],
        partial(families, winners=BINARY, losers=REAL_CODED),
        "our test",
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
