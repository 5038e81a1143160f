"""Which updates of installed packages need not repeat any run."""

import contextlib
import re
from collections.abc import Iterable
from functools import cache
from importlib import metadata
from pathlib import Path

from qiealab.study.identity.code_hash import with_imports
from qiealab.study.locations import PACKAGE
from qiealab.study.runs.task import Task
from qiealab.usercode.importing import imported_names
from qiealab.usercode.inputs import ABSENT, Input
from qiealab.usercode.references import is_user_code, split_reference


def is_harmless(changed: Input, task: Task, inputs: Iterable[Input], has_probes: bool) -> bool:
    """Probes vouch for a problem, but nothing does for an algorithm. `inputs` are all that the runs had."""
    if changed.kind != "package":
        return False
    before, now = changed.state.partition(" ")[0], _version(changed.name)
    if now in (before, ABSENT):  # it was patched in place, or removed
        return False
    is_patch = re.findall(r"\d+", before)[:2] == re.findall(r"\d+", now)[:2]
    loaded = {Path(each.name).resolve() for each in inputs if each.kind == "code"}
    is_imported = _imports(changed.name, loaded, [task.algorithm, task.problem])
    if not has_probes:
        return is_patch and not is_imported
    if is_user_code(task.algorithm):
        of_algorithm = _files_of(task.algorithm) | (loaded - _files_of(task.problem))
        return is_patch and not _imports(changed.name, of_algorithm, [task.algorithm])
    return is_patch or not is_imported


def _version(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return ABSENT


def _files_of(reference: str) -> set[Path]:
    file = split_reference(reference)[0]
    return with_imports([file]) if file.is_file() else set()


def _imports(package: str, files: set[Path], references: list[str]) -> bool:
    """Whether these files import it by name, or one of the references is to a function in it."""
    names = {reference.partition(":")[0].partition(".")[0] for reference in references}
    for file in files:
        with contextlib.suppress(OSError, SyntaxError, ValueError):
            names |= set() if PACKAGE in file.parents else imported_names(file.read_bytes())
    return not names.isdisjoint(_modules_of(package, _version(package)))


@cache
def _modules_of(package: str, version: str) -> set[str]:
    return {file.parts[0].partition(".")[0] for file in metadata.files(package) or []}
