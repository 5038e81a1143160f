"""A hash of the code that a result depends on: some files, and all that they import from beside them."""

import ast
import hashlib
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path

from qiealab.compat.moved import present_name
from qiealab.study.identity.spelling import spelled
from qiealab.study.locations import PACKAGE

Spelling = Callable[[ast.Module], str]

# These word errors and check input. They decide whether a run starts, never what it finds.
_CHECKING = ("__init__", "errors", "limits", "options", "textfiles")
# These read data files. What they read is in a task's key, as a fingerprint or as options.
_READING = ("tabular", "problems/knapsack/formats", "problems/knapsack/instance", "problems/knapsack/table")
# What the package's code tells people: the first argument of these calls, and these keywords.
_WORDED_CALLS = {"InputError", "Option", "located"}
_WORDED_KEYWORDS = {"title", "summary", "is_fitted"}
# A registry's table of names. A run's hash starts from the module that it names.
_NAME_TABLE = "_NAMES_BY_MODULE"
BLOCKS = ("body", "orelse", "finalbody", "handlers", "cases")  # the fields that hold statements


@cache
def module_file(module: str) -> Path:
    """The file that holds one of our modules or packages, if that exists."""
    stem = PACKAGE.parent.joinpath(*module.split("."))
    return stem / "__init__.py" if (stem / "__init__.py").is_file() else stem.with_suffix(".py")


def code_hash(files: Iterable[Path], alone: Iterable[Path] = (), spell: Spelling = spelled) -> str:
    """The files in `alone` count without their imports.

    Comments, docstrings and layout do not count. Nor do the package's error messages and help texts.
    """
    covered = with_imports(files) | {file.resolve() for file in alone}
    digests = sorted(_digest(file, file.read_bytes(), spell) for file in covered)
    return hashlib.sha256("".join(digests).encode()).hexdigest()[:16]


def with_imports(files: Iterable[Path]) -> set[Path]:
    """These files, and those of ours or the user's that they import, directly or not."""
    pending, found = [file.resolve() for file in files], set()
    while pending:
        file = pending.pop()
        if file not in found and can_change_results(file):
            found.add(file)
            pending += _imports(file, file.read_bytes())
    return found


@cache
def can_change_results(file: Path) -> bool:
    """False for the parts of the package that no hash covers."""
    return not any(file.with_suffix("").is_relative_to(PACKAGE / name) for name in (*_CHECKING, *_READING))


def folder_hash(*folders: Path) -> str:
    """A hash of every file below these folders, for steps that are cheap to repeat."""
    files = sorted(file for folder in folders for file in folder.rglob("*.*") if file.suffix != ".pyc")
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:16]


@cache
def bare_tree(source: bytes, is_ours: bool) -> ast.Module | None:
    """The code without what only people read, or None if it is not Python. Callers share the tree."""
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):  # a neighbour that is imported under some condition, or never
        return None
    for node in statements(tree):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef) and ast.get_docstring(node):
            del node.body[0]
    if is_ours:
        _remove_wording(tree)
    return tree


def statements(node: ast.AST) -> Iterator[ast.AST]:
    """Like `ast.walk`, but without the expressions, which are most of a tree and hold no import."""
    yield node
    for field in BLOCKS:
        for child in getattr(node, field, ()):
            yield from statements(child)


@cache
def _digest(file: Path, source: bytes, spell: Spelling) -> str:
    tree = bare_tree(source, PACKAGE in file.parents)
    return hashlib.sha256(spell(tree).encode() if tree else source).hexdigest()


@cache
def _imports(file: Path, source: bytes) -> list[Path]:
    tree = bare_tree(source, PACKAGE in file.parents)
    nodes = (
        [node for node in statements(tree) if isinstance(node, ast.Import | ast.ImportFrom)] if tree else []
    )
    return [imported for node in nodes for imported in _imported_files(node, file)]


def _remove_wording(tree: ast.Module) -> None:
    for node in ast.walk(tree):
        if isinstance(node, ast.Call):
            node.keywords = [keyword for keyword in node.keywords if keyword.arg not in _WORDED_KEYWORDS]
            if getattr(node.func, "id", None) in _WORDED_CALLS:
                node.args[:1] = [ast.Constant("")]
        elif isinstance(node, ast.Assign) and getattr(node.targets[0], "id", None) == _NAME_TABLE:
            node.value = ast.Constant("")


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
