"""The identity of each built-in algorithm and problem: a name for what its runs find.

A task's key holds identities, so they must outlive changes that leave results alone. identities.json ties
each to the hash of today's code, and `make identities` moves it on to a new hash only after sample runs have
matched bit for bit. Code that the table does not know, such as a local edit, is its own identity.
"""

import json
from functools import cache
from pathlib import Path

from qiealab.algorithms import registry as algorithm_registry
from qiealab.problems import registry as problem_registry
from qiealab.study.identity.code_hash import code_hash, module_file, with_imports
from qiealab.study.identity.definitions import Definition, described, module_at, reached
from qiealab.study.runs.task import digest

TABLE_FILE = Path(__file__).with_name("identities.json")
OWN = "own code"  # stands for the adapters that run users' functions
MODULES = {
    "algorithm": algorithm_registry.MODULES | {OWN: "qiealab.usercode.algorithm"},
    "problem": problem_registry.MODULES | {OWN: "qiealab.usercode.problem"},
}
_ALWAYS = ("qiealab.engine.execute", "qiealab.problems.placement")
# These turn a task's names and options into an algorithm and a problem.
_BUILDERS = ("qiealab.study.runs.task", "qiealab.algorithms.registry", "qiealab.problems.registry")


def identity(kind: str, name: str) -> str:
    """What a task's key holds for this algorithm or problem."""
    code, entry = present_hash(kind, name), _table().get(f"{kind} {name}")
    return entry["identity"] if entry and entry["code"] == code else code


@cache  # the package does not change while it runs
def present_hash(kind: str, name: str) -> str:
    """A hash of the code that its runs may execute."""
    return digest([_hash_of_whole_files(MODULES[kind][name], name == OWN), described(_entry(kind, name))])


def hashed_definitions(kind: str, name: str) -> set[Definition]:
    """All that `present_hash` covers."""
    files = [*_whole_files(MODULES[kind][name], name == OWN), *map(module_file, _BUILDERS)]
    return {*reached(_entry(kind, name)), *(each for file in files for each in module_at(file).definitions)}


def _entry(kind: str, name: str) -> list[Definition]:
    table = {"algorithm": "ALGORITHMS", "problem": "PROBLEMS"}[kind]
    return module_at(module_file(MODULES[kind][name])).meaning_of(table, name)


@cache
def _whole_files(module: str, is_adapter: bool) -> set[Path]:
    """Those of which every line counts, whether or not the subject's own definitions lead to it."""
    own, always = module_file(module), _engine_files()
    if is_adapter:
        return always | with_imports([own])
    return always | with_imports(
        file for file in with_imports([own]) - always if not module_at(file).only_defines
    )


@cache
def _engine_files() -> set[Path]:
    return with_imports(map(module_file, _ALWAYS))


@cache
def _hash_of_whole_files(module: str, is_adapter: bool) -> str:
    return code_hash([], alone=[*_whole_files(module, is_adapter), *map(module_file, _BUILDERS)])


@cache
def _table() -> dict[str, dict[str, str]]:
    return json.loads(TABLE_FILE.read_text())
