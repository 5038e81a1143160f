"""The package's top-level definitions, and which of them each one uses.

A built-in's hash covers the definitions that its entry reaches, so a new neighbour in its module leaves it
alone. Names are matched without regard to scope, which can only cover too much.
"""

import ast
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from qiealab.compat.moved import present_name
from qiealab.study.identity.code_hash import bare_tree, can_change_results, module_file, statements
from qiealab.study.identity.spelling import spelled

# A name, and the attribute or key that is taken from it, if any: `classic.sphere`, `PROBLEMS["sphere"]`.
Mention = tuple[str, str]

_TABLES = ("ALGORITHMS", "PROBLEMS")  # each of their entries is a definition
_PLAIN_DECORATORS = {"cache", "lru_cache", "dataclass"}  # any other might enter its function somewhere
_HIDDEN_LOOKUPS = {"globals", "eval", "exec", "import_module", "__import__"}


@dataclass(frozen=True, eq=False)
class Definition:
    """A top-level statement, an entry of a module's table, or a name that is imported from a library."""

    module: "Module"
    name: str  # empty for a statement that defines none
    node: ast.AST

    @cached_property
    def text(self) -> str:
        """The code, without its layout and wording."""
        return spelled(self.node)

    @cached_property
    def mentions(self) -> list[Mention]:
        """The names in it, sorted."""
        return mentions_in(self.node)

    @cached_property
    def uses(self) -> list[list["Definition"]]:
        """What each of its mentions stands for."""
        return [self.module.meaning_of(*mention) for mention in self.mentions]


class Module:
    """One source file of the package, today's or an earlier commit's."""

    def __init__(self, file: Path) -> None:
        self.file = file
        self.definitions: list[Definition] = []
        self._by_name: dict[str, list[Definition]] = {}
        self._imported: dict[str, tuple[str, str]] = {}  # from which of our modules, and under what name
        self._bound: list[str] = []
        tree = bare_tree(file.read_bytes(), True)
        for node in tree.body if tree else []:
            self._add(node)

    def meaning_of(self, name: str, member: str = "") -> list[Definition]:
        """The definitions behind a name in this module; none for a local or built-in name."""
        if name not in self._imported:
            found = self._by_name.get(name, [])
            return [each for each in found if each.name == f"{name}[{member}]"] or found
        source, original = self._imported[name]
        submodule = module_file(present_name(f"{source}.{original}"))
        file = submodule if submodule.is_file() else module_file(present_name(source))
        if not can_change_results(file):
            return []
        if file != submodule:
            return module_at(file).meaning_of(original, member)
        return module_at(file).meaning_of(member) if member else module_at(file).everything()

    def everything(self) -> list[Definition]:
        """What code can get at that holds the module itself."""
        return [*self.definitions, *(each for name in self._imported for each in self.meaning_of(name))]

    @cached_property
    def only_defines(self) -> bool:
        """False if importing it may do more than bind names, or if its use of names cannot be followed."""
        used = {name for each in self.definitions for name, _ in each.mentions}
        if len(set(self._bound)) < len(self._bound) or used & _HIDDEN_LOOKUPS:
            return False
        return all(_is_plain(each, each.name in used) for each in self.definitions)

    def _add(self, node: ast.stmt) -> None:
        if isinstance(node, ast.Import | ast.ImportFrom):
            self._add_import(node)
            return
        names = _names_bound_by(node)
        self._bound += names
        table = getattr(node, "value", None)
        if names and names[0] in _TABLES and isinstance(table, ast.Dict) and all(map(_text_of, table.keys)):
            entries = zip(map(_text_of, table.keys), table.values, strict=True)
            added = [Definition(self, f"{names[0]}[{key}]", value) for key, value in entries]
        else:
            added = [Definition(self, ", ".join(names), node)]
        self.definitions += added
        for name in names:
            self._by_name.setdefault(name, []).extend(added)

    def _add_import(self, node: ast.Import | ast.ImportFrom) -> None:
        for alias in node.names:
            name = alias.asname or alias.name.partition(".")[0]
            self._bound.append(name)
            if isinstance(node, ast.ImportFrom) and _is_ours(node) and not node.level and name != "*":
                self._imported[name] = node.module or "", alias.name
                continue
            single = type(node)(**dict(ast.iter_fields(node)) | {"names": [alias]})
            self.definitions.append(Definition(self, name, ast.copy_location(single, node)))
            self._by_name.setdefault(name, []).append(self.definitions[-1])


@cache  # the package does not change while it runs
def module_at(file: Path) -> Module:
    """The module in this file."""
    return Module(file)


def reached(roots: Iterable[Definition]) -> list[Definition]:
    """These and all that they use, in an order that does not depend on where each is written."""
    found = list(dict.fromkeys(roots))
    seen = set(found)
    for definition in found:
        for used in (each for meaning in definition.uses for each in meaning):
            if used not in seen:
                seen.add(used)
                found.append(used)
    return found


def described(roots: Iterable[Definition]) -> list[object]:
    """The text of each definition that these reach, and which of the others each of its names stands for."""
    numbers = {definition: number for number, definition in enumerate(reached(roots))}
    return [
        [each.name, each.text, [[numbers[used] for used in meaning] for meaning in each.uses]]
        for each in numbers
    ]


def mentions_in(code: ast.AST) -> list[Mention]:
    """Sorted, and each once."""
    members: dict[ast.AST, str] = {}
    found = set()
    for node in ast.walk(code):  # parents come first
        if isinstance(node, ast.Attribute):
            members[node.value] = node.attr
        elif isinstance(node, ast.Subscript):
            members[node.value] = _text_of(node.slice)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
            found.add((node.id, members.get(node, "")))
        elif isinstance(node, ast.Global):
            found.update((name, "") for name in node.names)
    return sorted(found)


def _names_bound_by(node: ast.stmt) -> list[str]:
    """Empty for a statement that does anything else as well."""
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        return [node.name]
    if not isinstance(node, ast.Assign | ast.AnnAssign):
        return []
    targets = node.targets if isinstance(node, ast.Assign) else [node.target]
    parts = [part for target in targets for part in getattr(target, "elts", [target])]
    names = [part.id for part in parts if isinstance(part, ast.Name)]
    return names if len(names) == len(parts) else []


def _is_plain(definition: Definition, is_used: bool) -> bool:
    node = definition.node
    if isinstance(node, ast.expr):
        return True
    if not definition.name or any(map(_is_ours, statements(node))):  # an import that `_add_import` left
        return False
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        decorators = [getattr(each, "func", each) for each in node.decorator_list]
        return all(getattr(each, "id", None) in _PLAIN_DECORATORS for each in decorators)
    # A call or an import whose outcome nothing wants is there for its effect. Capitals mark an export.
    acts = any(isinstance(each, ast.Call | ast.alias) for each in ast.walk(node))
    return is_used or not acts or definition.name[0].isupper()


def _is_ours(node: ast.AST) -> bool:
    if isinstance(node, ast.ImportFrom):
        return node.level > 0 or (node.module or "").partition(".")[0] == "qiealab"
    return isinstance(node, ast.Import) and any(
        each.name.partition(".")[0] == "qiealab" for each in node.names
    )


def _text_of(node: ast.AST | None) -> str:
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else ""
