"""Archived runs on data files that are not here, such as Han and Kim's knapsack items.

Without its file such a problem falls back on generated data. If an archive holds every run on the real
data, those are shown instead, so that the results are the ones of the archive's maker.
"""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from qiealab.study.archives.instalments import Archived, archived_in, instalments_in
from qiealab.study.planning.cells import Cell, grouped
from qiealab.study.planning.components import present_code
from qiealab.study.runs.stored import StoredRuns
from qiealab.study.runs.task import digest


def with_archived_data(cells: list[Cell], archives: Sequence[Path]) -> list[Cell]:
    lacking = [cell for cell in cells if cell.lacks_data]
    if not lacking or not archives:
        return cells
    on_data = [
        entry
        for archive in archives
        for file in instalments_in(archive)
        for entry in archived_in(file)
        if entry.fingerprint
    ]
    swaps: dict[Cell, Cell] = {}
    # All cells on one stand-in change together, or a table would compare runs on different data.
    for stand_in, members in grouped(lacking, lambda cell: cell.fingerprint).items():
        problems = {_problem_of(cell.task.as_dict()) for cell in members}
        found = [e for e in on_data if e.fingerprint != stand_in and _problem_of(e.task) in problems]
        if len({entry.fingerprint for entry in found}) != 1:
            continue
        by_problem = {_problem_of(entry.task): entry for entry in found}
        if problems <= by_problem.keys():
            swapped = [_on_data_of(by_problem[_problem_of(cell.task.as_dict())], cell) for cell in members]
            if not any(map(StoredRuns(swapped, archives, raw=False).missing, swapped)):
                swaps |= zip(members, swapped, strict=True)
    return [swaps.get(cell, cell) for cell in cells]


def _problem_of(task: dict) -> str:
    return digest([task["problem"], task["dimension"], task["problem_options"]])


def _on_data_of(entry: Archived, cell: Cell) -> Cell:
    task = replace(cell.task, code=present_code(cell.task, entry.fingerprint))
    return replace(cell, task=task, fingerprint=entry.fingerprint, optimum=entry.optimum, lacks_data=False)
