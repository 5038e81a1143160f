"""What each column of a published table stands for."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from qiealab.errors import InputError, same_name
from qiealab.papers.own_table.blocks import Block, holds_value
from qiealab.papers.own_table.merged import by_groups, from_before
from qiealab.tabular.account import Account
from qiealab.tabular.grid import Grid, Row
from qiealab.tabular.headings import (
    STATISTICS,
    Measure,
    aside_of,
    dimensions_in,
    is_dimension,
    is_filler,
    label_of,
    measure_of,
    without_dimension,
    words,
)
from qiealab.tabular.numbers import is_faulty_number, is_mark, parts_of, whole_number

NAMES = ("algorithm", "problem")


@dataclass
class Heading:
    """What the headings above a column of values say."""

    names: list[str] = field(default_factory=list)  # from the top down
    measure: Measure | None = None
    dimension: int | None = None

    def add(self, text: str) -> None:
        """Take in one more level."""
        name, measure = name_and_measure(text)
        dimensions = [] if name else dimensions_in(text)
        if measure and self.measure and measure != self.measure and measure.first in STATISTICS:
            if self.measure.first in STATISTICS:
                raise InputError(f"has two statistics above one column, {self.measure.first} and {text}")
            return
        if len(dimensions) > 1 or (dimensions and self.dimension not in (None, dimensions[0])):
            raise InputError(f"'{text}' gives a second dimension to its column; leave one")
        self.measure = measure or self.measure
        self.dimension = dimensions[0] if dimensions else self.dimension
        if name and name not in self.names:
            self.names.append(name)


@dataclass
class Columns:
    labels: dict[int, str]  # the kind of label in each
    values: dict[int, Heading]


def name_and_measure(text: str) -> tuple[str, Measure | None]:
    """For "DE", "Mean", "DE mean", "DE (std)" and "mean_DE". A dimension or "Error" alone is no name."""
    rest = without_dimension(text)
    if not rest or is_filler(rest) or label_of(rest) in (*NAMES, "statistic"):
        return "", None
    if measure_of(rest):
        return "", measure_of(rest)
    for gap in re.finditer(r"[ _:(.]+(- )?", text):
        before, after = text[: gap.start()], text[gap.end() :]
        measure = measure_of(after.removesuffix(")") if "(" in gap[0] else after)
        if measure and len(words(after)) > 1 and measure.first != "a fact about the problem":
            return before, measure
        if words(before) in ("mean", "avg", "std", "median"):
            return after.removesuffix(")") if "(" in gap[0] else after, measure_of(before)
    return text, None


def columns_of(block: Block, account: Account, ignore: Sequence[str]) -> Columns:
    """Enters the block's columns in the account."""
    width = max(row.width for row in block.headings)
    width = max(width, min(len(row.cells) for row in [block.headings[-1], *block.body]))
    above = [list(dict.fromkeys(row[at] for row in block.headings if row[at])) for at in range(width)]
    body = [row for row in block.body if not aside_of(row.filled[0])] or list(block.body)
    kinds: dict[int, str] = {}
    for at, texts in enumerate(above):
        cells = [row[at] for row in body if row[at]]
        with account.grid.at(block.headings[-1], at):
            is_ignored = any(same_name(text, name) for text in texts for name in ignore)
            kinds[at] = "ignored" if is_ignored else _kind_of(texts, cells, is_first=not any(above[:at]))
    _settle_names(kinds, body)
    values = _value_headings(block, [at for at in kinds if kinds[at] == "values"], account.grid)
    labels = {at: kind for at, kind in kinds.items() if label_of(kind) == kind or kind == "alias"}
    if set(NAMES) <= set(labels.values()) and any(not each.names for each in values.values()):
        for at in [at for at, each in values.items() if each.names]:  # the rows name everything
            kinds[at] = "a further column"
            del values[at]
    for at, kind in kinds.items():
        title = " ".join(above[at])
        measure = values[at].measure if at in values else None
        if measure and measure.first not in STATISTICS:
            account.pass_over_column(at, title, measure.first)
            del values[at]
        elif at in values:
            account.use_column(at, title, _described(values[at]))
        elif at in labels:
            if kind not in ("note", "alias") and list(labels.values()).count(kind) > 1:
                message = f"two columns give the {kind}; put tables below one another, or rename one"
                raise account.grid.fault(block.headings[-1], message, at)
            account.use_column(at, title, "the problem's other name" if kind == "alias" else f"the {kind}")
        elif kind != "blank":
            account.pass_over_column(at, title, kind)
    _check_headings(block, values, account.grid)
    for at in range(min(values, default=0)) if account.grid.is_ragged else ():
        for text in above[at]:
            if not (label_of(text) or aside_of(text) or is_filler(text) or kinds[at] == "ignored"):
                message = (
                    f"'{text}' may be a heading, or a word of a name; part the columns by tabs or two spaces"
                )
                raise account.grid.fault(block.headings[-1], message, at)
    least = 1 + max(
        at for at, kind in kinds.items() if kind not in ("note", "runs", "setting", "table", "blank")
    )
    for row in body:
        account.grid.check_width(row, least, width)
    return Columns(labels, values)


def _kind_of(headings: list[str], cells: list[str], is_first: bool) -> str:
    """A kind of label, "values", or in words what else the column holds."""
    names = [name for name in map(label_of, headings) if name]
    if len(names) > 1 and names[-1] == "dimension" and not all(map(whole_number, cells)):
        names.pop()  # it heads its row, which gives the dimensions of the columns
    named = names[-1] if names else None
    if not cells:
        return "values" if headings and not named else "blank"
    if named == "run":
        raise InputError("holds single runs; give it under 'algorithms' with 'results', not as 'published'")
    if headings in (["n"], ["N"]):
        raise InputError("'n' may be the dimension or the runs; rename it 'dimension', 'runs' or 'note'")
    measures = [measure_of(cell) for cell in cells]
    has_statistics = any(each and each.first in STATISTICS for each in measures)
    if all(measures) and has_statistics and named != "note" and not all(map(parts_of, cells)):
        return "statistic"
    if all(map(is_dimension, cells)) and named not in NAMES:
        return "dimension"
    numbers = [cell for cell in cells if parts_of(cell)]
    are_whole = all(whole_number(cell) is not None for cell in numbers)
    # "Algorithm" may also stand above the names of the columns of values.
    is_above_values = named and numbers and label_of(headings[-1]) != named
    if named and named != "value" and not is_above_values and (are_whole or named not in NAMES):
        return named
    if all(map(is_mark, cells)):
        return "a test's signs"
    if is_first and not headings and are_whole and numbers == cells:
        return "number"
    if numbers or named or all(map(holds_value, cells)) or any(map(measure_of, headings)):
        return "values"
    return "words"


def _settle_names(kinds: dict[int, str], body: Sequence[Row]) -> None:
    """Columns of words and of numbers give the names that no heading claims, and are remarks otherwise."""
    first_value = min((at for at, kind in kinds.items() if kind == "values"), default=len(kinds))
    for at in [at for at, kind in kinds.items() if kind == "words"]:
        before = [kinds[each] for each in range(at) if kinds[each] != "blank"]
        lacking = [name for name in reversed(NAMES) if name not in kinds.values()]
        if at < first_value and lacking and (not before or len(lacking) == len(NAMES)):
            kinds[at] = lacking[0]
        elif any(is_faulty_number(row[at]) for row in body):
            kinds[at] = "values"  # and refused as such
        elif at < first_value and before[-1:] == ["problem"]:
            kinds[at] = "alias"
        else:
            kinds[at] = "note"
    for at in [at for at, kind in kinds.items() if kind == "number"]:
        cells = [row[at] for row in body]
        are_bare = all(cell.isdecimal() for cell in cells if cell)
        counts_rows = are_bare and all(cells) and len(set(cells)) == len(cells)
        if "problem" in kinds.values():
            kinds[at] = "an index" if are_bare else "alias"
        elif cells[0] == "0" or ("algorithm" in kinds.values() and counts_rows):
            kinds[at] = "an index"
        else:
            kinds[at] = "problem"


def _value_headings(block: Block, columns: list[int], grid: Grid) -> dict[int, Heading]:
    """A blank below a heading adds nothing. A blank above one continues a merged cell."""
    levels: list[dict[int, str]] = []
    for row in reversed(block.headings):
        level = {at: row[at] for at in columns}
        shared = [at for at in columns if any(each[at] for each in levels)]
        if any(level[at] for at in shared):
            inner = [tuple(each[at] for each in levels) for at in shared]
            texts = [level[at] for at in shared]
            are_asides = [any(map(aside_of, each)) for each in inner]
            filled = by_groups(texts, inner, are_asides) or from_before(texts, [True] * len(texts))
            if not all(text or is_aside for text, is_aside in zip(filled, are_asides, strict=True)):
                message = "it is not clear which columns these headings cover; write one above each column"
                raise grid.fault(row, message)
            level |= dict(zip(shared, filled, strict=True))
        if row.filled and label_of(row.filled[0]) == "dimension":
            level = {at: f"D={text}" if text.isdecimal() else text for at, text in level.items()}
        _check_level(row, level, grid, is_only=len(block.headings) == 1)
        levels.append(level)
    headings = {at: Heading() for at in columns}
    for row, level in zip(block.headings, reversed(levels), strict=True):
        for at in columns:
            with grid.at(row, at):
                headings[at].add(level[at])
    for at in columns:
        if not any(level[at] for level in levels):
            if any(row[at] for row in block.body):
                raise grid.fault(block.headings[-1], "a column of numbers has no heading; give it one", at)
            del headings[at]
    _pair_deviations(headings)
    return headings


def _check_level(row: Row, level: dict[int, str], grid: Grid, is_only: bool) -> None:
    """In a row of statistics, any other word is a statistic that we do not know, and no name."""
    measures = {at: measure_of(without_dimension(text)) for at, text in level.items()}
    known = [at for at, each in measures.items() if each and each.first in STATISTICS]
    for at, text in level.items():
        if known and not is_only and text and not measures[at] and name_and_measure(text)[0]:
            raise grid.fault(row, unknown_statistic(text), at)
        if words(text) == "std error" and not any("mean error" in words(each) for each in level.values()):
            raise grid.fault(row, f"'{text}' may be a standard error; rename it 'Std' or 'SE'", at)


def unknown_statistic(text: str) -> str:
    """The message for a word that stands where a statistic should."""
    return f"unknown statistic '{text}'; choose from {', '.join(STATISTICS)}, or remove it"


def _pair_deviations(headings: dict[int, Heading]) -> None:
    """In "DE, Std, PSO, Std", each deviation is that of the name before it."""
    results = [each for each in headings.values() if not each.measure or each.measure.first in STATISTICS]
    named, bare = results[::2], results[1::2]
    is_paired = all(each.measure == Measure("std") and not each.names for each in bare)
    if is_paired and len(named) == len(bare) and all(each.names for each in named):
        for first, second in zip(named, bare, strict=True):
            second.names, second.dimension = first.names, first.dimension


def _check_headings(block: Block, values: dict[int, Heading], grid: Grid) -> None:
    if any(each.names for each in values.values()):
        for at, heading in values.items():
            if not heading.names:
                message = (
                    "the heading names no algorithm or problem, as its neighbours do; add one, or 'ignore' it"
                )
                raise grid.fault(block.headings[-1], message, at)


def _described(heading: Heading) -> str:
    statistic = heading.measure.first if heading.measure else "values"
    dimension = f" in {heading.dimension}-D" if heading.dimension else ""
    return statistic + "".join(f" of {name}" for name in heading.names[::-1]) + dimension
