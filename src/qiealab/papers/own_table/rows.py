"""What each row of a published table stands for."""

from qiealab.papers.own_table.blocks import Block
from qiealab.papers.own_table.columns import NAMES, Columns, name_and_measure
from qiealab.papers.own_table.merged import by_groups, from_before
from qiealab.tabular.account import Account
from qiealab.tabular.grid import Row
from qiealab.tabular.headings import (
    aside_of,
    measure_of,
)
from qiealab.tabular.numbers import is_deviation, is_empty, is_mark, parts_of

_NEEDED = (*NAMES, "dimension", "statistic")  # a blank there is a merged cell or a fault


def row_labels(block: Block, columns: Columns, account: Account) -> dict[Row, dict[str, str]]:
    """Each row's labels by their kind, with merged cells filled in. Rows without results are left out."""
    rows = list(block.body)
    table = {kind: [""] * len(rows) for kind in columns.labels.values()}
    for at, kind in columns.labels.items():
        table[kind] = [f"{so_far} {row[at]}".strip() for so_far, row in zip(table[kind], rows, strict=True)]
    _part_statistics(table, [_holds_only_deviations(row, columns) for row in rows])
    given = {kind: list(texts) for kind, texts in table.items()}
    merged = [kind for kind in table if kind in (*NAMES, "dimension", "table", "alias")]
    are_asides = [any(aside_of(given[kind][number]) for kind in merged) for number in range(len(rows))]
    for place, kind in reversed(list(enumerate(merged))):
        inner = [each for each in [*merged[place + 1 :], "statistic"] if each in table and each != "alias"]
        keys = [tuple(table[each][number] for each in inner) for number in range(len(rows))]
        outer = [_changes(given[each]) for each in merged[:place]]
        continues = [not any(changes[number] for changes in outer) for number in range(len(rows))]
        table[kind] = by_groups(table[kind], keys, are_asides) or from_before(table[kind], continues)
    # A blank `runs` or `setting` asks for the default, unless the whole row is the rest of the one above.
    is_rest = [not any(given[kind][number] for kind in merged) for number in range(len(rows))]
    for kind in table.keys() & {"runs", "setting"}:
        table[kind] = from_before(table[kind], is_rest)
    found = {}
    for number, row in enumerate(rows):
        labels = {kind: texts[number] for kind, texts in table.items()}
        words_in_labels = [labels.get(kind, "") for kind in _NEEDED if not is_empty(labels.get(kind, ""))]
        aside = next(filter(None, map(aside_of, words_in_labels)), None)
        values = [row[at] for at in columns.values if not is_empty(row[at])]
        if aside or (values and all(map(is_mark, values))):
            account.pass_over([row], aside or "a test's signs")
            continue
        for at, kind in columns.labels.items():
            if values and kind in _NEEDED and not labels[kind]:
                raise account.grid.fault(row, f"the {kind} is blank; write it in each row", at)
        found[row] = labels
    return found


def _holds_only_deviations(row: Row, columns: Columns) -> bool:
    numbers = [row[at] for at in columns.values if parts_of(row[at])]
    return bool(numbers) and all(map(is_deviation, numbers))


def _part_statistics(table: dict[str, list[str]], only_deviations: list[bool]) -> None:
    """Give the statistics a column of their own, where they stand among the names or are only bracketed."""
    kind = next((kind for kind in reversed(table) if kind in NAMES), None)
    if kind and "statistic" not in table:
        texts = table[kind]
        bare = [number for number, text in enumerate(texts) if measure_of(text)]
        named = [number for number, text in enumerate(texts) if text and number not in bare]
        if len(named) > 1 and bare and bare[0] > named[-1]:  # rows such as "Average" below all the problems
            texts = [text if number not in bare else "total" for number, text in enumerate(texts)]
        pairs = [(text, None) if aside_of(text) else name_and_measure(text) for text in texts]
        statistics = [measure.first if measure else "" for _, measure in pairs]
        table[kind] = texts
        if len(set(statistics)) > 1 and {"std", "mean"} & set(statistics):
            table[kind], table["statistic"] = [name for name, _ in pairs], statistics
    if any(only_deviations):
        statistics = table.get("statistic", [""] * len(only_deviations))
        table["statistic"] = [
            text or ("std" if is_deviation else "")
            for text, is_deviation in zip(statistics, only_deviations, strict=True)
        ]


def _changes(texts: list[str]) -> list[bool]:
    """Where a new label begins."""
    filled = from_before(texts, [True] * len(texts))
    return [text != before for text, before in zip(filled, ["", *filled], strict=False)]
