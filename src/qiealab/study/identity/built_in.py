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
from qiealab.study.identity.code_hash import code_hash, module_file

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
    code, entry = present_hash(kind, name), _table().get(f"{kind} {name}")
    return entry["identity"] if entry and entry["code"] == code else code


def present_hash(kind: str, name: str) -> str:
    return _module_hash(MODULES[kind][name])


@cache  # the package does not change while it runs
def _module_hash(module: str) -> str:
    return code_hash(map(module_file, [module, *_ALWAYS]), alone=map(module_file, _BUILDERS))


@cache
def _table() -> dict[str, dict[str, str]]:
    return json.loads(TABLE_FILE.read_text())
