"""A paper's verdicts.csv and claims.csv, as the report words them."""

import re
from typing import Any

import pandas as pd

from qiealab.analysis.verdicts import CLOSE, CLOSE_RATE, ORDER, Verdict
from qiealab.papers.paper import Status, get_paper, paper_name
from qiealab.papers.published import Published, published_values
from qiealab.render.report import Count, JudgedClaim, JudgedValue, Replication, Tone
from qiealab.render.table import Table
from qiealab.render.text import MISSING, number

_VERDICTS: dict[str, tuple[Tone, str]] = {
    Verdict.REPRODUCED: (
        "good",
        f"The whole interval is within a factor of {CLOSE} of the paper's value (for a success rate, within "
        f"{CLOSE_RATE}), and we made at least as many runs.",
    ),
    Verdict.SAME_ORDER: (
        "near",
        f"Within a factor of {ORDER}, but not shown to be within {CLOSE}, or not with as many runs.",
    ),
    Verdict.BETTER: (
        "better",
        f"Ours is better by more than a factor of {ORDER} (for a rate, by {CLOSE_RATE}), and beyond chance.",
    ),
    Verdict.WORSE: ("bad", "Ours is worse by as much."),
    Verdict.IMPOSSIBLE: ("impossible", "No run could give the number as it is printed."),
    Verdict.INCONCLUSIVE: ("open", "Our runs cannot tell."),
    Verdict.NOT_COMPARABLE: (
        "none",
        "Another budget, instance or machine; only quoted; or not run at this scale.",
    ),
}
_STATUSES: dict[str, Tone] = {
    Status.HOLDS: "good",
    Status.PARTLY: "near",
    Status.FAILS: "bad",
    Status.INCONCLUSIVE: "open",
    Status.NOT_JUDGED: "none",
}


def replication_of(name: str, verdicts: pd.DataFrame, claims: pd.DataFrame) -> Replication:
    """The frames hold the files' cells as text."""
    paper = get_paper(name)
    # verdicts.csv has a row for each published value, in order, but not its printed digits.
    pairs = zip(published_values(paper_name(name)), verdicts.itertuples(), strict=True)
    return Replication(
        title=paper.short_title,
        citation=paper.citation,
        verdicts=[
            Count(verdict, tone, int((verdicts["verdict"] == verdict).sum()), meaning)
            for verdict, (tone, meaning) in _VERDICTS.items()
        ],
        statuses=[
            Count(status, tone, int((claims["status"] == status).sum())) for status, tone in _STATUSES.items()
        ],
        claims=[
            JudgedClaim(row.claim, row.source, row.status, _STATUSES[row.status], row.evidence)
            for row in claims.itertuples()
        ],
        values=[_judged(published, row) for published, row in pairs],
        by_table=_by_table(verdicts),
    )


def _judged(published: Published, row: Any) -> JudgedValue:
    def gap(text: str) -> str:
        return f"{float(text):+.2f}" if row.difference else number(float(text))

    has_gap = row.difference or row.ratio
    return JudgedValue(
        name=f"{row.algorithm} on {row.function}, {row.dimension}-D: {row.statistic}",
        place=", ".join(filter(None, [_table_name(row.table), *row.setting.split(";")])),
        published=published.printed,
        ours=number(float(row.ours or "nan"), min(published.digits, 8)),
        gap=gap(has_gap) if has_gap else MISSING,
        interval=f"{gap(row.interval_low or 'nan')} to {gap(row.interval_high or 'nan')}"
        if has_gap
        else MISSING,
        runs=row.runs if int(row.runs) else MISSING,
        verdict=row.verdict,
        tone=_VERDICTS[row.verdict][0],
        remark="; ".join(filter(None, [row.reason, row.note])),
    )


def _table_name(table: str) -> str:
    """A bare number is a table's; other places, such as a figure, name themselves."""
    return f"Table {table}" if re.fullmatch(r"\d+|[IVX]+", table) else table


def _by_table(verdicts: pd.DataFrame) -> Table:
    counts = pd.crosstab(verdicts["table"], verdicts["verdict"])
    given = [str(verdict) for verdict in _VERDICTS if verdict in counts]
    counts = counts.reindex(index=verdicts["table"].unique(), columns=given)
    return Table.from_frame(
        counts.rename_axis("In the paper").rename(index=_table_name, columns=str.capitalize)
    )
