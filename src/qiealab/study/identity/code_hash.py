"""A hash of the code that a result depends on: some files, and all that they import from beside them."""

import ast
import hashlib
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from qiealab.compat.moved import present_name
from qiealab.study.locations import PACKAGE

# These word errors and check input. They decide whether a run starts, never what it finds.
_NO_EFFECT = {PACKAGE / f"{name}.py" for name in ("__init__", "errors", "limits", "options", "textfiles")}
# What the package's code tells people: the first argument of these calls, and these keywords.
_WORDED_CALLS = {"InputError", "Option", "located"}
_WORDED_KEYWORDS = {"title", "summary"}
# A registry's table of names. A run's hash starts from the module that it names.
_NAME_TABLE = "_NAMES_BY_MODULE"


def module_file(module: str) -> Path:
    return PACKAGE.parent.joinpath(*module.split(".")).with_suffix(".py")


def code_hash(files: Iterable[Path], alone: Iterable[Path] = ()) -> str:
    """The files in `alone` count without their imports.

    Comments, docstrings and layout do not count. Nor do the package's error messages and help texts.
    """
    covered = with_imports(files) | {file.resolve() for file in alone}
    digests = sorted(_read(file, file.read_bytes())[0] for file in covered)
    return hashlib.sha256("".join(digests).encode()).hexdigest()[:16]


def with_imports(files: Iterable[Path]) -> set[Path]:
    pending, found = [file.resolve() for file in files], set()
    while pending:
        if (file := pending.pop()) not in found and file not in _NO_EFFECT:
            found.add(file)
            pending += _read(file, file.read_bytes())[1]
    return found


def folder_hash(*folders: Path) -> str:
    """A hash of every file below these folders, for steps that are cheap to repeat."""
    files = sorted(file for folder in folders for file in folder.rglob("*.*") if file.suffix != ".pyc")
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:16]


@cache
def _read(file: Path, source: bytes) -> tuple[str, list[Path]]:
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):  # a neighbour that is imported under some condition, or never
        return hashlib.sha256(source).hexdigest(), []
    imported: list[Path] = []
    for node in _statements(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            imported += _imported_files(node, file)
        elif isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef) and ast.get_docstring(node):
            del node.body[0]
    if PACKAGE in file.parents:
        _remove_wording(tree)
    return hashlib.sha256(ast.unparse(tree).encode()).hexdigest(), imported


def _remove_wording(tree: ast.Module) -> None:
    blank = ast.Constant("")
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and getattr(node.func, "id", None) in _WORDED_CALLS:
            node.args[:1] = [blank]
        elif (isinstance(node, ast.keyword) and node.arg in _WORDED_KEYWORDS) or (
            isinstance(node, ast.Assign) and getattr(node.targets[0], "id", None) == _NAME_TABLE
        ):
            node.value = blank


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """Like `ast.walk`, but without the expressions, which are most of a tree and hold no import."""
    yield node
    for field in ("body", "orelse", "finalbody", "handlers", "cases"):
        for child in getattr(node, field, ()):
            yield from _statements(child)


def _imported_files(node: ast.Import | ast.ImportFrom, file: Path) -> Iterator[Path]:
    prefix = [node.module] if isinstance(node, ast.ImportFrom) and node.module else []
    level = node.level if isinstance(node, ast.ImportFrom) else 0
    for alias in node.names:
        parts = present_name(".".join([*prefix, alias.name])).split(".")
        if not level and parts[0] in sys.stdlib_module_names:
            continue
        if level:
            roots = [file.parents[level - 1]]
        elif PACKAGE in file.parents or parts[0] == "qiealab":
            roots = [PACKAGE.parent] if parts[0] == "qiealab" else []
        else:
            roots = _user_roots(file)
        for root in roots:
            for length in range(1, len(parts) + 1):
                stem = root.joinpath(*parts[:length])
                yield from filter(Path.is_file, (stem.with_suffix(".py"), stem / "__init__.py"))


def _user_roots(file: Path) -> list[Path]:
    """The file's folder and, inside a user's package, the folder above that package."""
    roots = [file.parent]
    while (roots[-1] / "__init__.py").is_file() and roots[-1] != roots[-1].parent:
        roots.append(roots[-1].parent)
    return roots
