"""Verdicts as signs beside our figures, in any table whose entries name their published values."""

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
    found = {tag_of(row): row["verdict"] for row in verdicts.to_dict("records") if row["verdict"] in SIGNS}

    def marked(entry: Entry) -> Entry:
        verdict = found.get(entry.about)
        return (
            replace(entry, text=f"{entry.text} {SIGNS[verdict]}", tone=TONES[verdict]) if verdict else entry
        )

    given = {found.get(entry.about) for line in table.entries for entry in line}
    legend = "; ".join(f"{sign} {verdict}" for verdict, sign in SIGNS.items() if verdict in given)
    return replace(
        table,
        entries=[[marked(entry) for entry in line] for line in table.entries],
        notes=[*table.notes, f"Verdicts: {legend}."] if legend else table.notes,
    )
