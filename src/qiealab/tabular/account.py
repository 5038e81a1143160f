"""What a reader made of each row and column of a file, in a line for every start and in full on request."""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from qiealab.errors import first_few
from qiealab.tabular.grid import Grid, Row


class _Use(NamedTuple):
    role: str
    is_used: bool


@dataclass
class Account:
    grid: Grid
    summary: str = ""  # what the file was taken to hold
    warnings: list[str] = field(default_factory=list)
    _rows: dict[Row, _Use] = field(default_factory=dict)
    _columns: dict[tuple[int, str], _Use] = field(default_factory=dict)

    def use(self, rows: Iterable[Row], role: str) -> None:
        """Enter rows that count."""
        self._rows |= dict.fromkeys(rows, _Use(role, True))

    def pass_over(self, rows: Iterable[Row], why: str) -> None:
        """Enter rows that are known to be harmless."""
        self._rows |= dict.fromkeys(rows, _Use(why, False))

    def use_column(self, column: int, heading: str, role: str) -> None:
        """Enter a column that counts."""
        self._columns[column, heading] = _Use(role, True)

    def pass_over_column(self, column: int, heading: str, why: str) -> None:
        """Enter a column that is known to be harmless."""
        self._columns[column, heading] = _Use(why, False)

    def warn(self, row: Row, message: str) -> None:
        """Note a doubt that does not stop the read."""
        self.warnings.append(str(self.grid.fault(row, message)))

    def close(self, summary: str, body: Sequence[Row]) -> None:
        """Refuse any row, and any filled column of the body, that the reader has not entered."""
        self.summary = summary
        for row in self.grid.rows:
            if row.is_comment:
                self._rows.setdefault(row, _Use("a comment", False))
            if row not in self._rows:
                raise self.grid.fault(
                    row, f"{row.text[:60]!r} is not understood; remove it, or put '# ' first"
                )
        entered = {column for column, _ in self._columns}
        unentered = set(range(max(len(row.cells) for row in body))) - entered
        for row, column in itertools.product(body, sorted(unentered)):
            if row[column]:
                raise self.grid.fault(row, f"{row[column][:40]!r} has no heading; give it one", column)

    def in_brief(self) -> str:
        """The summary, and what was passed over."""
        columns = [
            f"'{heading}'" if heading else self.grid.column_name(column)
            for (column, heading), use in sorted(self._columns.items())
            if not use.is_used
        ]
        lines = sorted({row.line for row, use in self._rows.items() if not use.is_used})
        passed = [first_few(columns, most=8)] if columns else []
        if lines:
            passed.append(f"{self.grid.row_word} {first_few(map(str, lines), most=8)}")
        rest = f" Passed over: {'; '.join(passed)}." if passed else ""
        return f"{self.grid.path}: {self.summary}.{rest}"

    def in_full(self) -> list[str]:
        """A line for each stretch of rows, and of columns, that are alike."""
        lines = [f"{self.grid.path} ({self.grid.form}): {self.summary}.", ""]
        for use, stretch in itertools.groupby(self.grid.rows, self._rows.__getitem__):
            rows = list(stretch)
            if not use.is_used:
                lines += [f"{self.grid.row_word} {row.line}: {_said(use)}: {row.text[:70]}" for row in rows]
            elif len(rows) == 1:
                lines.append(f"{self.grid.row_word} {rows[0].line}: {use.role}")
            else:
                lines.append(f"{self.grid.row_word}s {rows[0].line} to {rows[-1].line}: {use.role}")
        for use, alike in itertools.groupby(sorted(self._columns.items()), lambda item: item[1]):
            names = [self._column_title(*place) for place, _ in alike]
            span = " to ".join(dict.fromkeys([names[0], names[-1]]))
            lines.append(f"{span}: {_said(use)}")
        return lines

    def _column_title(self, column: int, heading: str) -> str:
        return self.grid.column_name(column) + (f" ({heading})" if heading else "")


def _said(use: _Use) -> str:
    return use.role if use.is_used else f"passed over as {use.role}"
