"""A table, apart from the format that it is written in."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from numbers import Integral
from typing import Any, Literal

import numpy as np
import pandas as pd

from qiealab.render.text import MISSING, number

Tone = Literal["good", "near", "differs", "better", "bad", "impossible", "open", "none"]


@dataclass(frozen=True)
class Entry:
    value: Any  # for CSV, at full precision
    text: str
    bold: bool = False
    about: str = ""  # names the published value that this figure of ours is judged against
    tone: str = ""  # of that verdict, once it is known


@dataclass
class Table:
    row_titles: list[str]  # one for each level of row labels
    rows: list[list[str]]
    columns: list[list[str]]  # each column's headings, from the top
    entries: list[list[Entry]]
    notes: list[str] = field(default_factory=list)
    caption: str = ""
    label: str = ""  # for references to it in LaTeX

    @classmethod
    def from_frame(
        cls,
        values: pd.DataFrame,
        bold: pd.DataFrame | None = None,
        text: Callable[[Any, Any, Any], str] | None = None,
        notes: Iterable[str] = (),
        about: Mapping[tuple[Any, Any], str] | None = None,
    ) -> "Table":
        """Rows and columns may have several levels. `text(value, row, column)` words the numbers."""
        marks = (
            np.zeros(values.shape, bool) if bold is None else bold.reindex_like(values).eq(True).to_numpy()
        )
        entries = [
            [
                replace(_entry(value, row, column, mark, text), about=(about or {}).get((row, column), ""))
                for value, column, mark in zip(line, values, ms, strict=True)
            ]
            for row, line, ms in zip(values.index, values.astype(object).to_numpy(), marks, strict=True)
        ]
        titles = [str(name or "") for name in values.index.names]
        return cls(titles, _labels(values.index), _labels(values.columns), entries, list(notes))

    @classmethod
    def from_dict(cls, fields: dict[str, Any]) -> "Table":
        """The reverse of `dataclasses.asdict`."""
        return cls(**fields | {"entries": [[Entry(**entry) for entry in row] for row in fields["entries"]]})

    def heading_rows(self) -> list[list[tuple[str, int]]]:
        """Each level of column headings as (text, columns spanned)."""
        levels = range(1, len(self.columns[0]) + 1) if self.columns else ()
        return [
            [(key[-1], len(list(group))) for key, group in groupby(self.columns, lambda c: c[:level])]  # noqa: B023
            for level in levels
        ]

    def flat_headings(self) -> list[str]:
        return [*self.row_titles, *(" ".join(filter(None, column)) for column in self.columns)]

    def sparse_rows(self, start: int = 0, stop: int | None = None) -> list[list[str]]:
        """Row labels, with an outer label left blank where it repeats the row above."""
        rows = self.rows[start:stop]
        return [
            [
                "" if i + 1 < len(row) and row[: i + 1] == above[: i + 1] else label
                for i, label in enumerate(row)
            ]
            for row, above in zip(rows, [[], *rows], strict=False)
        ]


def frame_of(cells: dict[tuple[Any, Any], Any], row_titles: str | Sequence[str]) -> pd.DataFrame:
    """A frame from {(row, column): value}, in order of first appearance. Tuples make several levels."""
    rows, columns = (list(dict.fromkeys(key[axis] for key in cells)) for axis in (0, 1))
    data = [[cells.get((row, column), np.nan) for column in columns] for row in rows]
    frame = pd.DataFrame(data, pd.Index(rows), pd.Index(columns), dtype=object)
    return frame.rename_axis(row_titles if isinstance(row_titles, str) else list(row_titles))


def best_in_row(values: pd.DataFrame, highest: bool | Sequence[bool] = False) -> pd.DataFrame:
    """Mark the best of each row, ties included; `highest` may differ by row.

    With several levels of columns, only columns that share their last heading compete.
    """
    numbers = values.apply(pd.to_numeric, errors="coerce").astype(float)
    costs = numbers.mul(np.where(highest, -1, 1) * np.ones(len(values)), axis=0).replace(np.inf, np.nan)
    contest = values.columns.get_level_values(-1) if values.columns.nlevels > 1 else [0] * values.shape[1]
    rivals = pd.Series(contest).groupby(list(contest)).transform("size").to_numpy() > 1
    return costs.eq(costs.T.groupby(np.asarray(contest)).transform("min").T) & rivals


def _labels(index: pd.Index) -> list[list[str]]:
    return [[str(part) for part in (label if isinstance(label, tuple) else [label])] for label in index]


def _entry(value: Any, row: Any, column: Any, bold: bool, text: Callable[..., str] | None) -> Entry:
    value = value.item() if isinstance(value, np.generic) else value
    if pd.isna(value):
        return Entry(None, MISSING)
    if isinstance(value, str):
        return Entry(value, value, bool(bold))
    if text is not None:
        return Entry(value, text(value, row, column), bool(bold))
    return Entry(value, str(value) if isinstance(value, Integral) else number(value), bool(bold))
