"""The numbers that a paper prints, from the published.csv in its package."""

import csv
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from importlib.resources import files
from typing import Any

from qiealab.study.planning.cells import Cell

COORDINATES = ("table", "algorithm", "function", "dimension", "setting", "statistic")


@dataclass(frozen=True)
class Published:
    table: str
    algorithm: str
    function: str
    dimension: int
    setting: str  # such as "evaluations=300000;threshold=1e-02"
    statistic: str
    printed: str
    note: str
    runs: int | None = None  # where the table itself says

    @property
    def value(self) -> float:
        """The printed text as a number."""
        return float(self.printed)

    @property
    def rounding(self) -> float:
        """Half a unit of the last printed digit. A printed 0 stands for anything below the error floor."""
        return 0.5 * 10.0 ** int(Decimal(self.printed).as_tuple().exponent) if self.value else 0.0

    @property
    def digits(self) -> int:
        """How many significant digits to give our figure beside this one."""
        return digits_of(self.printed)

    def tag(self, cell: Cell) -> str:
        """Ties an entry of a table to its verdict, which is about the runs of one experiment."""
        return tag_of(vars(self) | {"experiment": cell.experiment})

    @property
    def settings(self) -> dict[str, str]:
        """The parts of `setting`, by name."""
        return dict(pair.split("=", 1) for pair in self.setting.split(";") if "=" in pair)


def digits_of(printed: str) -> int:
    """How many significant digits to give our figure beside this one."""
    return max(len(Decimal(printed).as_tuple().digits), 3)


def tag_of(fields: Mapping[str, Any]) -> str:
    """The tag of a row of verdicts.csv."""
    return "|".join(str(fields[key]) for key in (*COORDINATES, "experiment"))


class PublishedValues(list[Published]):
    def where(self, **conditions: object) -> "PublishedValues":
        """The values whose fields equal these."""
        wanted = conditions.items()
        return PublishedValues(
            row for row in self if all(getattr(row, key) == value for key, value in wanted)
        )

    def value(self, **conditions: object) -> float | None:
        """The one value that meets the conditions, or None if the paper prints none."""
        rows = self.where(**conditions)
        if len(rows) > 1:
            raise LookupError(f"{len(rows)} published values match {conditions}")
        return rows[0].value if rows else None

    def beside(self, row: Published, statistic: str) -> float | None:
        """Another statistic of the same runs, such as the deviation beside a mean.

        A table that reprints a value may leave that out, and then it comes from the other table.
        """
        same = self.where(**{key: getattr(row, key) for key in COORDINATES[1:-1]})
        reprints = [other.table for other in same.where(statistic=row.statistic, value=row.value)]
        found = (same.value(table=table, statistic=statistic) for table in [row.table, *reprints])
        return next((value for value in found if value is not None), None)


@cache
def published_values(paper: str) -> PublishedValues:
    """Lines that start with # hold the citation. Cells that the paper leaves empty are skipped."""
    lines = files(f"qiealab.papers.{paper}").joinpath("published.csv").read_text("utf-8").splitlines()
    values = PublishedValues()
    for row in csv.DictReader(line for line in lines if not line.startswith("#")):
        printed = row.pop("value")
        if printed:
            values.append(Published(dimension=int(row.pop("dimension")), printed=printed, runs=None, **row))
    return values
