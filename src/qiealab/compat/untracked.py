"""Runs of users' code in raw format 1, which did not record what that code loaded and read.

They are kept. A probe of one evaluation finds their inputs, which are on record from then on. An input that
is newer than the runs may not be the one that they had, so it marks them as stale.

The probe is a process of its own, `python -m qiealab.compat.untracked`, since a module that is already
imported would go unseen.
"""

import contextlib
import json
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path

from qiealab.study.identity.code_hash import with_imports
from qiealab.study.planning.cells import Cell, grouped
from qiealab.study.runs.stored import StoredRuns
from qiealab.study.runs.task import Task
from qiealab.study.store import Holding, add_inputs
from qiealab.usercode.inputs import Input
from qiealab.usercode.tracking import tracking


def record_inputs(cells: Sequence[Cell], stored: StoredRuns) -> bool:
    """Returns whether any file lacked its record."""
    lacking = {
        cell: holdings
        for cell in cells
        if cell.task.has_user_code and (holdings := [each for each in stored.holdings(cell) if _lacks(each)])
    }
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


def _probed(tasks: list[Task]) -> list[Input]:
    with tempfile.TemporaryDirectory() as folder:
        answer = Path(folder, "inputs.json")
        question = json.dumps([task.as_dict() for task in tasks]).encode()
        command = [sys.executable, "-P", "-m", __name__, str(answer)]
        subprocess.run(command, input=question, capture_output=True, check=False)
        if not answer.exists():  # the code crashed Python, so its runs cannot be vouched for
            return [Input("code", str(file), "older") for file in tasks[0].user_files]
        return [Input(**each) for each in json.loads(answer.read_bytes())]


def _probe(answer: Path) -> None:
    tasks = list(map(Task.from_dict, json.load(sys.stdin)))
    with tracking() as tracker:
        for task in tasks:
            tracker.name_files_in([task.options, task.problem_options])
            with contextlib.suppress(Exception, SystemExit):  # so small a budget may upset an algorithm
                replace(task, settings=replace(task.settings, budget=1)).run([0])
        inputs = tracker.inputs()
    answer.write_text(json.dumps([asdict(each) for each in inputs]))


if __name__ == "__main__":
    _probe(Path(sys.argv[1]))
