"""The keys under which releases 0.1 and 0.2 stored the runs of users' code."""

from dataclasses import replace

from qiealab.compat.former_hashes import OTHER_IDENTITIES, SPELLINGS
from qiealab.study.identity.built_in import OWN, identity
from qiealab.study.identity.code_hash import Spelling, code_hash
from qiealab.study.identity.spelling import spelled
from qiealab.study.planning.cells import Cell
from qiealab.study.planning.components import files_in_key
from qiealab.study.runs.task import Task, digest
from qiealab.usercode.references import is_user_code


class FormerKeys:
    """Works them out once for each pair of algorithm and problem."""

    def __init__(self) -> None:
        self._codes: dict[tuple[str, str, str], list[str]] = {}

    def of(self, cell: Cell) -> list[str]:
        """The keys that the cell's task had, under any Python, when its files held the same code."""
        task = cell.task
        place = task.algorithm, task.problem, task.code
        if place not in self._codes:
            self._codes[place] = [] if cell.imported else _former_codes(task, cell.fingerprint)
        return [replace(task, code=code).key for code in self._codes[place]]


def _former_codes(task: Task, fingerprint: str) -> list[str]:
    def code(spell: Spelling, renamed: dict[str, str]) -> str:
        parts = []
        for kind, name in (("algorithm", task.algorithm), ("problem", task.problem)):
            if is_user_code(name):
                adapter = identity(kind, OWN)
                parts.append(renamed.get(adapter, adapter) + code_hash(files_in_key(name), spell=spell))
            else:
                parts.append(identity(kind, name))
        return digest([*parts, fingerprint])

    if not all(file.is_file() for file in task.user_files) or code(spelled, {}) != task.code:
        return []  # the files were edited after the task was planned
    return sorted(
        {code(spell, renamed) for spell in SPELLINGS for renamed in ({}, OTHER_IDENTITIES)} - {task.code}
    )
