"""Modules under the paths that earlier releases gave them, so that programs which import those still run."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_FOLDERS = {
    "algorithms.real_coded": "amplitudes chains rcqiea rqea rqea_migration rqea_options",
    "algorithms.baselines": "bee_colony breeding cmaes crga differential evolutionary_programming ga pso "
    "random_search",
    "algorithms.shared": "box_frame population sparse_draws",
    "study.file": "layers schema validation yaml_file",
    "study.identity": "code_hash",
    "study.planning": "audit cells components costs expansion jobs",
    "study.runs": "iohprofiler results task worker",
}
MOVED = {
    f"qiealab.{folder.partition('.')[0]}.{name}": f"qiealab.{folder}.{name}"
    for folder, names in _FOLDERS.items()
    for name in names.split()
} | {
    "qiealab.problems.cec2013.fractals": "qiealab.problems.fractals",
    "qiealab.study.archive": "qiealab.study.runs.stored",
    "qiealab.study.default_outputs": "qiealab.study.outputs.defaults",
    "qiealab.study.output_checks": "qiealab.study.outputs.checks",
}


def present_name(module: str) -> str:
    """Also for a module inside a package that has moved."""
    if module in MOVED:
        return MOVED[module]
    parts = module.split(".")
    head = ".".join(parts[:3])
    return ".".join([MOVED.get(head, head), *parts[3:]])


class _FormerPaths:
    """An import hook. Both names give the same module object, so nothing is defined twice."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return None if present_name(name) == name else ModuleSpec(name, self)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(present_name(module.__name__))


def keep_former_paths() -> None:
    sys.meta_path.insert(0, _FormerPaths())
