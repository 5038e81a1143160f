"""Tables in which each published value stands directly beside ours."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from qiealab.papers.published import Published, PublishedValues
from qiealab.render.table import Table, best_in_row, frame_of
from qiealab.render.text import number
from qiealab.render.values import runs_note, warnings_of
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results

PUBLISHED, OURS = "Published", "Ours"
IMPOSSIBLE = "†"
IMPOSSIBLE_NOTE = f"{IMPOSSIBLE} marks a value that cannot be right as printed; the errata say why."
Labels = tuple[str, ...]


@dataclass(frozen=True)
class Column:
    statistic: str  # as published.csv names it
    heading: str
    measure: Callable[[Results, Cell], float]
    text: Callable[[float], str] = number


def printed_text(printed: str) -> str:
    """The paper's digits, with an exponent written like ours."""
    return re.sub(r"e\+?(-?)0*(?=\d)", r"e\1", printed)


def side_by_side(
    results: Results,
    columns: Callable[[Cell], Sequence[Column]],
    published: Callable[[Cell], PublishedValues],
    place: Callable[[Cell], tuple[Labels, Labels]],
    row_titles: Sequence[str],
    notes: Iterable[str] = (),
    contradiction: Callable[[Published], str | None] = lambda _: None,
) -> Table:
    """`place` gives a cell's row, and the headings above its columns. Lower means are taken to be better."""
    values: dict[tuple[Any, Any], Any] = {}
    texts, about = {}, {}
    for cell in results.cells:
        row, above = place(cell)
        for column in columns(cell):
            theirs, ours = ((row, (*above, column.heading, source)) for source in (PUBLISHED, OURS))
            values[theirs] = None  # keeps its column beside ours, even if only a later row fills it
            for printed in published(cell).where(statistic=column.statistic):
                values[theirs], texts[theirs] = printed.value, printed_text(printed.printed)
                about[ours] = printed.tag(cell)
                texts[theirs] += IMPOSSIBLE if contradiction(printed) else ""
            values[ours] = column.measure(results, cell)
            texts[ours] = column.text(values[ours])
    frame = frame_of(values, row_titles).dropna(axis="columns", how="all")
    bold = _lowest_means(frame_of({key: texts.get(key, "").rstrip(IMPOSSIBLE) for key in values}, row_titles))
    notes = [f"Ours: {runs_note(results)}", *notes]
    if not all(cell.full_budget for cell in results.cells):
        notes.append("Our budget is not the paper's, so the values do not compare.")
    if bold.any(axis=None):
        notes.append("Bold marks a row's lowest mean; ours and the published ones compete separately.")
    if any(text.endswith(IMPOSSIBLE) for text in texts.values()):
        notes.append(IMPOSSIBLE_NOTE)
    return Table.from_frame(frame, bold, lambda _, *key: texts[key], notes + warnings_of(results), about)


def _lowest_means(shown: pd.DataFrame) -> pd.DataFrame:
    """From the digits that are shown, so that means which look equal tie."""
    means = shown.loc[:, (shown.columns.get_level_values(-2) == "Mean") & (shown.fillna("") != "").any()]
    return best_in_row(means) if means.shape[1] else means
