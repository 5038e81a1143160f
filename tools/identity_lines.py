"""The lines that sample runs must execute before they can vouch for a change, for tools/identities.py.

Those are the new and changed statements of today's code, and the removed and changed ones of the earlier
code. What runs at import proves nothing, so a changed constant counts wherever a function uses it.
"""

import ast
import difflib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from qiealab.compat.moved import present_name
from qiealab.study.identity.code_hash import BLOCKS, module_file
from qiealab.study.identity.definitions import Definition, Module, mentions_in
from qiealab.study.identity.spelling import spelled


@dataclass(frozen=True, order=True)
class Place:
    """Counts as executed once any of its lines is."""

    file: str
    first: int
    last: int
    is_lambda: bool = False  # whose body runs later than the statement on the same line, or never


@dataclass(frozen=True)
class _Step:
    """One statement without the statements inside it, or one lambda."""

    text: str
    node: ast.AST
    place: Place | None  # None for what only runs at import, or refuses input


def changed_places(today: set[Definition], earlier_source: Path) -> tuple[set[Place], set[Place]]:
    """The places in today's code, and those in the earlier code, which lies in that `src` folder."""
    earlier = _earlier_definitions(earlier_source)
    pairs = {each: _counterpart(each, earlier) for each in today}
    changed = {each for each, before in pairs.items() if before is None or before.text != each.text}
    constants = _with_derived({each for each in changed if _is_constant(each)}, today)
    new, old = [], []
    for definition, before in pairs.items():
        mentions = zip(definition.mentions, definition.uses, strict=True)
        affected = {mention for mention, meaning in mentions if constants.intersection(meaning)}
        if not affected and definition not in changed:
            continue
        steps = _steps_of(definition)
        added, removed = _differing(steps, _steps_of(before) if before else [])
        affected |= {("self", name) for step in added for name in _class_constants(step)}
        new += added + [step for step in steps if affected.intersection(mentions_in(step.node))]
        old += removed
    return {step.place for step in new if step.place}, {step.place for step in old if step.place}


def _earlier_definitions(source: Path) -> dict[str, list[tuple[Path, Definition]]]:
    """By name, each with the file that its module has today."""
    by_name = defaultdict(list)
    for file in sorted(source.rglob("*.py")):
        parts = file.relative_to(source).with_suffix("").parts
        if parts[1] not in ("papers", "render", "report", "analysis", "commands"):  # no run uses those
            moved_to = module_file(present_name(".".join(parts).removesuffix(".__init__")))
            for definition in Module(file).definitions:
                by_name[definition.name].append((moved_to, definition))
    return by_name


def _counterpart(
    definition: Definition, earlier: dict[str, list[tuple[Path, Definition]]]
) -> Definition | None:
    """The one of that name in the same module or, if it has moved, the same text in any other."""
    namesakes = earlier.get(definition.name, [])
    at_home = [each for file, each in namesakes if file == definition.module.file]
    same = [each for each in at_home or [each for _, each in namesakes] if each.text == definition.text]
    return next(iter(same + at_home), None)


def _is_constant(definition: Definition) -> bool:
    return not isinstance(definition.node, ast.FunctionDef | ast.ClassDef)


def _with_derived(constants: set[Definition], today: set[Definition]) -> set[Definition]:
    derived = {each for each in today if _is_constant(each) and any(map(constants.intersection, each.uses))}
    return constants if derived <= constants else _with_derived(constants | derived, today)


def _class_constants(step: _Step) -> list[str]:
    if step.place or not isinstance(step.node, ast.Assign | ast.AnnAssign):
        return []
    targets = step.node.targets if isinstance(step.node, ast.Assign) else [step.node.target]
    return [target.id for target in targets if isinstance(target, ast.Name)]


def _differing(today: list[_Step], earlier: list[_Step]) -> tuple[list[_Step], list[_Step]]:
    texts = [[step.text for step in steps] for steps in (today, earlier)]
    added, removed = [], []
    for verb, start, end, old_start, old_end in difflib.SequenceMatcher(None, *texts, False).get_opcodes():
        if verb != "equal":
            added += today[start:end]
            removed += earlier[old_start:old_end]
    return added, removed


def _steps_of(definition: Definition) -> list[_Step]:
    return list(_steps(definition.node, str(definition.module.file), "", in_function=False))


def _steps(node: ast.AST, file: str, path: str, in_function: bool) -> Iterator[_Step]:
    """`path` names the enclosing blocks, so that a statement which is indented otherwise has changed."""
    head = type(node)(**dict(ast.iter_fields(node)))
    blocks = {name: getattr(node, name) for name in BLOCKS if isinstance(getattr(node, name, None), list)}
    for name in blocks:
        setattr(head, name, [])
    is_function = isinstance(node, ast.FunctionDef)
    place = None
    if is_function or (in_function and not _only_refuses(node)):
        # A function's defaults take effect, and a handler or a case is chosen, when its body starts.
        is_entered = isinstance(node, ast.FunctionDef | ast.ExceptHandler | ast.match_case | ast.Try)
        place = _place_of(node.body[0] if is_entered and node.body else node, file)
    yield _Step(path + spelled(head), head, place)
    for each in ast.walk(head):
        if isinstance(each, ast.Lambda):
            yield _Step(path + spelled(each), each, replace(_place_of(each.body, file), is_lambda=True))
    for name, block in blocks.items():
        for child in block:
            yield from _steps(child, file, f"{path}{name} ", in_function or is_function)


def _place_of(node: ast.AST, file: str) -> Place:
    return Place(file, node.lineno, node.end_lineno)


def _only_refuses(node: ast.AST) -> bool:
    """Or does nothing at all: Python reports no line for a declaration."""
    if isinstance(node, ast.ExceptHandler):
        return all(map(_only_refuses, node.body))
    if isinstance(node, ast.Raise):
        return getattr(getattr(node.exc, "func", None), "id", None) == "InputError"
    return isinstance(node, ast.Global | ast.Nonlocal) or (isinstance(node, ast.AnnAssign) and not node.value)
