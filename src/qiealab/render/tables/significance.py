"""Tables of rank tests."""

from typing import Annotated, Any, Literal

import pandas as pd

from qiealab.analysis.feasibility import feasible_rates, is_infeasible, standings
from qiealab.analysis.significance import ALPHA, Ranking, Record, can_separate, compare, friedman
from qiealab.errors import InputError, known_name
from qiealab.options import Option
from qiealab.render.feasibility import FEASIBLE, RATE_NOTE, rate_text, rates_by_series
from qiealab.render.table import Table, frame_of
from qiealab.render.text import number
from qiealab.render.values import Ranked, ranked_runs, ranking_notes, runs_note
from qiealab.study.runs.results import Results

RankedBy = Annotated[Literal["median", "mean"], Option("the statistic that is ranked on each problem")]


def significance(
    results: Results,
    *,
    reference: Annotated[str | None, Option("the algorithm tested against the rest; else the first")] = None,
    value: Ranked = "error",
) -> Table:
    """Rank-sum tests with Holm's correction, effect sizes, and a win/tie/loss count."""
    series_of = {cell.algorithm: results.series_of(cell) for cell in reversed(results.cells)}
    ours = series_of[known_name(reference or results.cells[0].algorithm, series_of, "algorithm")]
    runs = ranked_runs(results, value)
    tests, rates = compare(runs, ours), feasible_rates(runs)
    if tests.empty:
        return Table.from_frame(pd.DataFrame(), notes=[f"No other algorithm ran on a problem of {ours}."])
    cells: dict[tuple[Any, Any], Any] = {}
    for test in tests.itertuples():
        shown = {"p": test.p_holm, "A": test.effect, "Result": test.outcome}
        if results.has_constraints:
            cells |= {
                (test.case, (each, FEASIBLE)): rates.at[test.case, each] for each in (ours, test.series)
            }
        cells |= {(test.case, (test.series, name)): entry for name, entry in shown.items()}
    for series, outcomes in tests.groupby("series", sort=False)["outcome"]:
        total = {"p": "", "A": "", "Result": " / ".join(map(str, Record.of(outcomes)))}
        cells |= {("Win / tie / loss", (series, name)): entry for name, entry in total.items()}
    notes = [
        runs_note(results),
        f"Results are those of {ours}: a win or loss is significant at {ALPHA} in a two-sided rank-sum test.",
        "p is adjusted by Holm's method over the problems of each column.",
        f"A is the chance that a run of {ours} beats a run of the other, ties counting half.",
        *too_few_runs(tests),
        *ranking_notes(results, value),
        *([RATE_NOTE] if results.has_constraints else []),
    ]
    return Table.from_frame(frame_of(cells, "Problem"), text=_text, notes=notes)


def too_few_runs(tests: pd.DataFrame) -> list[str]:
    """A warning if the ties of some pair follow from the number of runs alone."""
    pairs = tests.groupby("series").agg({"runs": "max", "other_runs": "max", "case": "size"})
    if all(can_separate(*sizes) for sizes in pairs.itertuples(index=False)):
        return []
    return ["These runs are too few for a test to pass the correction, so a tie is no sign of equality."]


def _text(value: float, row: str, column: tuple[str, str]) -> str:
    if column[1] == FEASIBLE:
        return rate_text(value)
    return f"{value:.2f}" if column[1] == "A" else number(value, 2)


def ranking_of(results: Results, statistic: str, value: str = "error") -> Ranking:
    """Friedman's test over the problems on which every algorithm ran."""
    ranking = friedman(standings(ranked_runs(results, value), statistic))
    if not ranking.cases or len(ranking.mean_ranks) < 2:
        raise InputError("needs two or more algorithms, and a problem on which all of them ran")
    return ranking


def ranks(results: Results, *, statistic: RankedBy = "median", value: Ranked = "error") -> Table:
    """A leaderboard by mean rank over the problems, with Friedman's test."""
    ranking = ranking_of(results, statistic, value)
    runs = ranked_runs(results, value)
    table = standings(runs, statistic).dropna()
    feasible = table.mask(is_infeasible(runs, statistic))
    values = pd.DataFrame(
        {"Mean rank": ranking.mean_ranks, "Best or equal best": feasible.eq(table.min(axis=1), axis=0).sum()},
        index=ranking.mean_ranks.index.rename("Algorithm"),
    )
    leads = values["Mean rank"] == values["Mean rank"].min()
    bold = pd.DataFrame({"Mean rank": leads & feasible.notna().any()})
    notes = [
        runs_note(results),
        f"Ranks of the {statistic} result on {ranking.cases} problems; 1 is best.",
        f"Friedman's test: p = {number(ranking.p, 2)}.",
        f"Nemenyi's critical difference at {ALPHA}: {ranking.critical_difference:.2f}.",
        *ranking_notes(results, value),
    ]
    return ranking_table(results, values, bold, notes)


def ranking_table(
    results: Results, values: pd.DataFrame, bold: pd.DataFrame | None, notes: list[str]
) -> Table:
    """A row per series, to which constraints add the feasible rate."""
    if results.has_constraints:
        values = values.assign(**{FEASIBLE: pd.Series(rates_by_series(results))})
        notes = [*notes, RATE_NOTE]
    return Table.from_frame(values, bold, _rank_text, notes)


def _rank_text(value: float, row: str, column: str) -> str:
    if column == FEASIBLE:
        return rate_text(value)
    return f"{value:.2f}" if column == "Mean rank" else f"{value:.0f}"
