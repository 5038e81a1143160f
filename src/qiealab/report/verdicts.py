"""A paper's verdicts.csv and claims.csv, as the report words them."""

import re
from typing import Any

import pandas as pd

from qiealab.analysis.verdicts import CLOSE_RATE, ORDER, SMALL, SMALL_RATE, Verdict
from qiealab.papers.counting import COUNTED, Group
from qiealab.papers.findings import Status
from qiealab.papers.marks import TONES, is_weak
from qiealab.papers.paper import Paper, get_paper
from qiealab.papers.published import digits_of
from qiealab.render.table import Table, frame_of
from qiealab.render.text import MISSING, number
from qiealab.report import controls
from qiealab.report.conclusion import causes_of, conclusion_of, readings_of
from qiealab.report.model import Count, JudgedClaim, JudgedValue, Replication, Tone

_MEANINGS: dict[str, str] = {
    Verdict.REPRODUCED: "No test shows a difference, our estimate is tight, and we made no fewer runs.",
    Verdict.CLOSE: f"Shown to differ, but by a factor of {SMALL} at most (a success rate: by {SMALL_RATE}).",
    Verdict.SAME_ORDER: f"Shown to differ by more, up to a factor of {ORDER} (a success rate: {CLOSE_RATE}).",
    Verdict.BETTER: "Shown to differ by more than that, and ours is better.",
    Verdict.WORSE: "Shown to differ by as much, and ours is worse.",
    Verdict.INCONCLUSIVE: "Too little evidence either way, or agreement from fewer runs than the paper's.",
    Verdict.IMPOSSIBLE: "No run could give the number as it is printed. The errata say why.",
    Verdict.NOT_COMPARABLE: "Another budget, instance or machine; only quoted; or not run at this scale.",
}
_STATUSES: dict[str, Tone] = {
    Status.HOLDS: "good",
    Status.PARTLY: "near",
    Status.FAILS: "bad",
    Status.INCONCLUSIVE: "open",
    Status.NOT_JUDGED: "none",
}
_GROUPS = {
    Group.HEADLINE: "The paper's own algorithms",
    Group.FITTED: "Used to fit our reading",
    Group.RIVAL: "Rival algorithms",
    Group.TRIVIAL: "At a limit, such as 0 against 0",
    Group.SECONDARY: "Further statistics of the same runs",
    Group.REPEAT: "The same statistic of the same runs",
}
_HEADINGS: dict[str, str] = {
    Verdict.SAME_ORDER: "Same order",
    Verdict.BETTER: "Far better",
    Verdict.WORSE: "Far worse",
    Verdict.IMPOSSIBLE: "Impossible",
}
_KINDS = ("main", "other", "our test")


def replication_of(name: str | Paper, verdicts: pd.DataFrame, claims: pd.DataFrame) -> Replication:
    """The frames hold the files' cells as text. `name` is a built-in paper's, or the paper itself."""
    paper = get_paper(name) if isinstance(name, str) else name
    headline, theirs = verdicts[verdicts["counts_as"] == Group.HEADLINE], claims[claims["kind"] != "our test"]
    errata = verdicts["erratum"][verdicts["erratum"] != ""].value_counts(sort=False)
    judged = [
        JudgedClaim(
            row.claim,
            row.source,
            row.status,
            _STATUSES[row.status],
            row.evidence,
            row.kind,
            row.own_table,
            row.reading,
        )
        for row in claims.itertuples()
    ]
    # Values that were not compared come last.
    in_order = verdicts.iloc[(verdicts["verdict"] == Verdict.NOT_COMPARABLE).argsort(kind="stable")]
    places = {group: at for at, group in enumerate(_GROUPS)}
    by_group = verdicts.iloc[verdicts["counts_as"].map(places).fillna(len(places)).argsort(kind="stable")]
    return Replication(
        title=paper.short_title,
        citation=paper.citation,
        verdicts=[
            Count(verdict, TONES[verdict], int((headline["verdict"] == verdict).sum()), meaning)
            for verdict, meaning in _MEANINGS.items()
        ],
        statuses=[
            Count(status, tone, int((theirs["status"] == status).sum())) for status, tone in _STATUSES.items()
        ],
        claims=sorted(judged, key=lambda claim: _KINDS.index(claim.kind)),
        values=[_judged(row) for row in in_order.itertuples()],
        by_table=_counts(verdicts, {"In the paper": verdicts["table"].map(_table_name)}),
        by_group=_counts(by_group, {"Values": by_group["counts_as"].map(_GROUPS).fillna("Not judged")}),
        by_fit=_by_fit(headline),
        controls=_controls(by_group),
        readings={"verdicts": readings_of(headline), "statuses": readings_of(theirs)},
        conclusion=conclusion_of(verdicts, claims),
        causes=list(causes_of(verdicts).items()),
        errata=[*errata.items(), *((text, 0) for text in paper.other_errata)],
    )


def _judged(row: Any) -> JudgedValue:
    def gap(text: str) -> str:
        return f"{float(text):+.2f}" if row.difference else number(float(text))

    has_gap = row.difference or row.ratio
    weak = "weak evidence: another algorithm matches too" if is_weak(row._asdict()) else ""
    reading = f"{row.reading} reading" if row.reading else ""
    return JudgedValue(
        name=f"{row.algorithm} on {row.function}, {row.dimension}-D: {row.statistic}",
        place=", ".join(filter(None, [_table_name(row.table), *row.setting.split(";")])),
        published=row.printed,
        ours=number(float(row.ours or "nan"), min(digits_of(row.printed), 8)),
        gap=gap(has_gap) if has_gap else MISSING,
        interval=f"{gap(row.interval_low or 'nan')} to {gap(row.interval_high or 'nan')}"
        if has_gap
        else MISSING,
        runs=row.runs if int(row.runs) else MISSING,
        verdict=row.verdict,
        tone=TONES[row.verdict],
        remark="; ".join(filter(None, [row.reason, weak, reading, row.note])),
    )


def _table_name(table: str) -> str:
    """A bare number is a table's; other places, such as a figure, name themselves."""
    return f"Table {table}" if re.fullmatch(r"\d+|[IVX]+", table) else table


def _counts(verdicts: pd.DataFrame, labels: dict[str, pd.Series]) -> Table:
    """The verdicts counted by these labels, in order of first appearance, and always by their reading."""
    given = [verdict for verdict in _MEANINGS if verdict in set(verdicts["verdict"])]
    readings = verdicts["reading"].where(verdicts["counts_as"] != "", "")
    cells = {
        (place, _HEADINGS.get(verdict, verdict.capitalize())): int((part == verdict).sum())
        for place, part in verdicts["verdict"].groupby([*labels.values(), readings], sort=False)
        for verdict in given
    }
    return Table.from_frame(frame_of(cells, [*labels, "Reading"]))


def _by_fit(headline: pd.DataFrame) -> Table | None:
    """Only for a paper whose values played different parts in the fit."""
    if headline["fit"].nunique() < 2:
        return None
    ordered = headline.sort_values(["fit", "algorithm"], ascending=[False, True])
    return _counts(
        ordered, {"Part in the fit": ordered["fit"].str.capitalize(), "Algorithm": ordered["algorithm"]}
    )


def _controls(verdicts: pd.DataFrame) -> Table | None:
    counted = verdicts[verdicts["counts_as"].isin(COUNTED)]
    cells = {
        ((_GROUPS[group], reading), heading): count
        for (group, reading), part in counted.groupby(["counts_as", "reading"], sort=False)
        for heading, count in controls.control_counts(part).items()
    }
    return Table.from_frame(frame_of(cells, ["Control", "Reading"]), notes=[controls.NOTE]) if cells else None
