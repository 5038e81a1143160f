"""Importing users' files, so that their own imports work as they do under plain Python."""

import ast
import hashlib
import importlib
import importlib.util
import os
import sys
from functools import cache
from pathlib import Path
from types import ModuleType

_USER_FOLDERS: list[str] = []  # those that we added to sys.path, the latest first


def import_roots(file: Path, source: bytes) -> list[Path]:
    """Where a file's imports are looked for, after the installed packages. `file` is absolute."""
    named = imported_names(source)
    above = [folder.parent for folder in file.parents if folder.name in named]
    return list(dict.fromkeys([file.parent, _package_root(file, source), *above[:1], Path.cwd().resolve()]))


def imported_names(source: bytes) -> set[str]:
    """The first part of each absolute import."""
    names = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names |= {alias.name.partition(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            names.add(node.module.partition(".")[0])
    return names


@cache
def execute_file(file: Path, source: bytes) -> ModuleType:
    """The module in this file, under the name that plain Python would give it if that name is free.

    Child processes, pickles and numba's cache all find a function again by the name of its module.
    """
    # Compiled from the bytes: a cached .pyc can miss an edit made within the same second.
    code = compile(source, file, "exec")
    for root in reversed(import_roots(file, source)):
        _import_from(root)
    made_up = "qiealab_user_" + hashlib.sha256(bytes(file)).hexdigest()[:12]
    name = _real_name(file, source) or made_up
    # Another file may have imported it already, and its classes must not exist twice.
    module = sys.modules.get(name)
    if module is None or vars(module).setdefault("__source__", source) != source:
        spec = importlib.util.spec_from_file_location(name, file)
        assert spec is not None
        module = sys.modules[name] = importlib.util.module_from_spec(spec)
        try:
            exec(code, vars(module))
        except BaseException:
            del sys.modules[name]
            raise
        vars(module)["__source__"] = source
        package, _, last = name.rpartition(".")
        if package:
            vars(sys.modules[package]).setdefault(last, module)
    sys.modules[made_up] = module  # caches and pickles from release 0.2 know it by this name
    return module


def _real_name(file: Path, source: bytes) -> str:
    """Empty if an import of that name would get another module."""
    is_relative = _relative_depth(source) > 0
    if is_relative or (file.parent / "__init__.py").is_file():
        try:
            package = _imported_package(file.parent, _package_root(file, source))
            return package.__name__ if file.stem == "__init__" else f"{package.__name__}.{file.stem}"
        except Exception:
            if is_relative:  # any other file can do without its package
                raise
    try:
        spec = None if "." in file.stem else importlib.util.find_spec(file.stem)
    except ValueError:  # a module of that name is loaded, and does not say from where
        return ""
    return file.stem if spec and spec.origin and Path(spec.origin).resolve() == file else ""


def _relative_depth(source: bytes) -> int:
    imports = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.ImportFrom))
    return max((node.level for node in imports), default=0)


def _package_root(file: Path, source: bytes) -> Path:
    """The folder above the file's package. A package need not have an __init__.py."""
    root = file.parents[min(_relative_depth(source), len(file.parents) - 1)]
    while (root / "__init__.py").is_file() and root != root.parent:
        root = root.parent
    return root


def _imported_package(folder: Path, root: Path) -> ModuleType:
    name = ".".join(folder.relative_to(root).parts)
    _import_from(root)
    package = importlib.import_module(name)
    if folder not in [Path(each).resolve() for each in getattr(package, "__path__", [])]:
        raise ImportError(f"another package is also called '{name}'; rename the folder {folder.name}")
    return package


def _import_from(folder: Path) -> None:
    """Let a user's file import its neighbours, even if another user's folder has files of the same names."""
    others = [other for other in _USER_FOLDERS if other != str(folder)]
    for name, module in list(sys.modules.items()) if others else []:
        top = name.partition(".")[0]
        spec = getattr(module, "__spec__", None)
        origin = getattr(spec, "origin", None) or ""
        theirs = any(
            origin.startswith((f"{other}{os.sep}{top}.", f"{other}{os.sep}{top}{os.sep}")) for other in others
        )
        if theirs and ((folder / f"{top}.py").is_file() or (folder / top).is_dir()):
            del sys.modules[name]
    installed = installed_path()
    _USER_FOLDERS[:] = others if str(folder) in installed else [str(folder), *others]
    sys.path[:] = installed + _USER_FOLDERS  # last, so that a file called random.py hides nothing
    importlib.invalidate_caches()


def installed_path() -> list[str]:
    """`sys.path` without users' folders."""
    return [entry for entry in sys.path if entry not in _USER_FOLDERS]
