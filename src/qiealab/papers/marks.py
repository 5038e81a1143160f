"""Verdicts as signs beside our figures, in any table whose entries name their published values."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from qiealab.analysis.verdicts import Verdict
from qiealab.papers.published import tag_of
from qiealab.render.table import Entry, Table, Tone

TONES: dict[str, Tone] = {
    Verdict.REPRODUCED: "good",
    Verdict.CLOSE: "near",
    Verdict.SAME_ORDER: "differs",
    Verdict.BETTER: "better",
    Verdict.WORSE: "bad",
    Verdict.INCONCLUSIVE: "open",
    Verdict.IMPOSSIBLE: "impossible",
    Verdict.NOT_COMPARABLE: "none",
}
SIGNS: dict[str, str] = {
    Verdict.REPRODUCED: "=",
    Verdict.CLOSE: "≈",
    Verdict.SAME_ORDER: "≠",
    Verdict.BETTER: "↑",
    Verdict.WORSE: "↓",
    Verdict.INCONCLUSIVE: "?",
}


def with_verdicts(table: Table, verdicts: pd.DataFrame) -> Table:
    """`verdicts` holds the cells of verdicts.csv as text."""
    found = {tag_of(row): row for row in verdicts.to_dict("records") if row["verdict"] in SIGNS}

    def marked(entry: Entry) -> Entry:
        row = found.get(entry.about)
        if row is None:
            return entry
        sign = f"({SIGNS[row['verdict']]})" if is_weak(row) else SIGNS[row["verdict"]]
        return replace(entry, text=f"{entry.text} {sign}", tone=TONES[row["verdict"]])

    shown = [found[entry.about] for line in table.entries for entry in line if entry.about in found]
    given, notes = {row["verdict"] for row in shown}, list(table.notes)
    if given:
        legend = "; ".join(f"{sign} {verdict}" for verdict, sign in SIGNS.items() if verdict in given)
        notes.append(f"Verdicts: {legend}.")
    if any(map(is_weak, shown)):
        notes.append("A sign in brackets is weak evidence: another algorithm's runs match that value too.")
    return replace(table, entries=[[marked(entry) for entry in line] for line in table.entries], notes=notes)


def is_weak(row: Mapping[str, str]) -> bool:
    """For a row of verdicts.csv, as text."""
    return row["weak_evidence"] == "True"
