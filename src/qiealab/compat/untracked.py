"""Runs of users' code in raw format 1, which did not record what that code loaded and read.

They are kept. A probe of one evaluation finds their inputs, which are on record from then on. An input that
is newer than the runs may not be the one that they had, so it marks them as stale.

The probe is a process of its own, since a module that is already imported would go unseen.
"""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from qiealab.study.identity.code_hash import with_imports
from qiealab.study.planning.cells import Cell, grouped
from qiealab.study.runs.stored import StoredRuns
from qiealab.study.runs.task import Task
from qiealab.study.store import Holding, add_inputs
from qiealab.usercode.apart import tried_apart
from qiealab.usercode.inputs import Input
from qiealab.usercode.tracking import tracking


def record_inputs(cells: Sequence[Cell], stored: StoredRuns) -> bool:
    """Returns whether any file lacked its record."""
    own = {cell: list(filter(_lacks, stored.holdings(cell))) for cell in cells if cell.task.has_user_code}
    lacking = {cell: holdings for cell, holdings in own.items() if holdings}
    by_file: dict[Path, set[Input]] = {}
    for members in grouped(lacking, lambda cell: (cell.task.algorithm, cell.task.problem)).values():
        found = _probed([cell.task for cell in members])
        in_key = with_imports(members[0].task.user_files)
        for cell in members:
            # Format 1 copied old runs into newer files, so the oldest file dates them all.
            made = min(holding.path.stat().st_mtime for holding in lacking[cell])
            dated = {
                replace(each, state="older") if _is_newer(each, made, in_key) else each for each in found
            }
            for holding in lacking[cell]:
                by_file.setdefault(holding.path, set()).update(dated)
    for path, inputs in by_file.items():
        add_inputs(path, sorted(inputs, key=repr))
    return bool(by_file)


def _lacks(holding: Holding) -> bool:
    return holding.provenance.inputs is None and holding.path.suffix == ".npz"


def _is_newer(each: Input, made: float, in_key: set[Path]) -> bool:
    path = Path(each.name).resolve()
    is_file = each.kind in ("code", "file") and path.exists()
    return is_file and path not in in_key and path.stat().st_mtime > made


def _probed(tasks: list[Task]) -> tuple[Input, ...]:
    found = tried_apart(_inputs_of, tasks, patience=None).given
    # Without an answer the code has crashed Python, so its runs cannot be vouched for.
    return found[0] if found else tuple(Input("code", str(file), "older") for file in tasks[0].user_files)


def _inputs_of(tasks: list[Task]) -> Iterator[tuple[Input, ...]]:
    with tracking() as tracker:
        for task in tasks:
            tracker.name_files_in([task.options, task.problem_options])
            with contextlib.suppress(Exception, SystemExit):  # so small a budget may upset an algorithm
                replace(task, settings=replace(task.settings, budget=1)).run([0])
        inputs = tracker.inputs()
    yield inputs
