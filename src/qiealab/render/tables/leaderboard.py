"""A ranking that says where the QIEAs stand."""

from collections.abc import Mapping

import pandas as pd

from qiealab.analysis.significance import ALPHA, Record, compare
from qiealab.render.looks import quantum_inspired
from qiealab.render.table import Table
from qiealab.render.tables.significance import RankedBy, ranking_of, ranking_table, too_few_runs
from qiealab.render.values import Ranked, ranked_runs, ranking_notes, runs_note
from qiealab.study.runs.results import Results


def leaderboard(results: Results, *, statistic: RankedBy = "median", value: Ranked = "error") -> Table:
    """Places by mean rank, each algorithm's record against the leader, and where the best QIEA stands."""
    ranking, runs = ranking_of(results, statistic, value), ranked_runs(results, value)
    ranks, qieas = ranking.mean_ranks.rename_axis("Algorithm"), quantum_inspired(results)
    places = ranks.rank(method="min").astype(int)
    leader = ranks.index[0]
    tests = compare(runs, leader)
    records = {
        series: " / ".join(map(str, reversed(Record.of(outcomes))))  # the tests are the leader's
        for series, outcomes in tests.groupby("series")["outcome"]
    }
    values = pd.DataFrame(
        {
            "Place": places,
            "Built-in QIEA": ["yes" if series in qieas else "no" for series in ranks.index],
            "Mean rank": ranks,
            "Win / tie / loss": pd.Series(records),
        },
        index=ranks.index,
    )
    notes = [
        *_standing(runs, places.to_dict(), qieas),
        runs_note(results),
        f"Ranks of the {statistic} result on {ranking.cases} problems; 1 is best. Mean ranks must differ by "
        f"{ranking.critical_difference:.2f} to pass Nemenyi's test at {ALPHA}.",
        f"Wins, ties and losses are against {leader}, in rank-sum tests at {ALPHA} with Holm's correction.",
        *too_few_runs(tests),
        *ranking_notes(results, value),
    ]
    return ranking_table(results, values, None, notes)


def _standing(runs: pd.DataFrame, places: Mapping[str, int], qieas: set[str]) -> list[str]:
    """A sentence on the best QIEA and the best of the others, if there are both. `places` is in order."""
    qiea = next((series for series in places if series in qieas), None)
    other = next((series for series in places if series not in qieas), None)
    if qiea is None or other is None:
        return []
    record = Record.of(compare(runs[runs["series"].isin([qiea, other])], qiea)["outcome"])
    return [
        f"The best QIEA is {qiea}, in place {places[qiea]} of {len(places)}. "
        f"Against {other}, the best of the others, it {record}."
    ]
