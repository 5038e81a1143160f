"""A CSV of final values: a row per run, with a column `problem` or with a column for each problem."""

import re
from collections import defaultdict
from pathlib import Path

from qiealab.errors import InputError, located
from qiealab.tabular.numbers import Notation, parts_of
from qiealab.tabular.rows import read_rows

_COLUMNS = {
    "problem": "problem|function|func|f",
    "dimension": "dimension|dim|d",
    "error": "(final )?errors?",
    "best": "best|value|objective|fitness|best value",
    "algorithm": "algorithm|method",
    "run": "run|seed|trial|",
}


def read_final_values(
    file: Path, algorithm: str | None
) -> tuple[dict[tuple[str, int | None], list[float]], str]:
    """Values by problem and dimension; and "errors" or "objective", if a heading says which they are."""
    rows, delimiter = read_rows(file)
    start = next((at for at, (_, cells) in enumerate(rows) if at and any(map(parts_of, cells))), None)
    if start is None:
        raise InputError(f"{file}: needs a row of headings, and below it a row for each run")
    headings, rows = rows[start - 1][1], rows[start:]
    kinds = [next((k for k, names in _COLUMNS.items() if re.fullmatch(names, h, re.I)), "") for h in headings]
    value = next((kind for kind in ("error", "best") if kind in kinds), None)
    if ("problem" in kinds) != bool(value):
        raise InputError(
            f"{file}: needs the column 'problem' with 'error' or 'best', or else a column per problem"
        )
    numeric = [at for at, kind in enumerate(kinds) if kind == (value or "")]
    with located(str(file)):
        notation = Notation.of([cells[at] for _, cells in rows for at in numeric if cells[at:]], delimiter)
    found, names = defaultdict(list), set()
    for line, cells in rows:
        with located(f"{file}, line {line}"):
            if any(cells[len(headings) :]):
                raise InputError(f"has {len(cells)} cells under {len(headings)} headings")
            cells = [*cells, *[""] * len(headings)]
            fields = dict(zip(kinds, cells, strict=False))
            names.add(fields.get("algorithm", ""))
            if algorithm not in (None, fields.get("algorithm")):
                continue
            if not re.fullmatch(r"\d*", fields.get("dimension", "") + fields.get("run", "")):
                raise InputError("the dimension and the run must be whole numbers; remove rows of means")
            dimension = int(fields["dimension"]) if fields.get("dimension") else None
            for at in (at for at in numeric if cells[at] or value):
                if len(parts := parts_of(cells[at]) or []) != 1:
                    raise InputError(f"'{cells[at]}' is not the number of one run")
                found[fields["problem"] if value else headings[at], dimension].append(
                    float(notation.read(parts[0]))
                )
    if (algorithm is None and len(names) > 1) or not found:
        raise InputError(f"{file}: choose among its algorithms with 'algorithm': {', '.join(sorted(names))}")
    return found, {"error": "errors", "best": "objective", None: ""}[value]
