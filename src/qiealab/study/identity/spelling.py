"""A syntax tree as text that is the same under every Python.

`ast.unparse` and `ast.dump` are not: they quote f-strings differently, and list fields that later versions
added. Stored keys hold hashes of this text, so it must never change.
"""

import ast
from typing import Any

# Whether a name is read or written follows from its place, and the others mean nothing to a program.
_IGNORED_FIELDS = {"ctx", "kind", "type_comment", "type_ignores"}


def spelled(node: Any) -> str:
    """Such as `Return(value=Name(id='x'))`. Empty fields are left out, so a new one changes nothing."""
    if isinstance(node, list):
        return f"[{','.join(map(spelled, node))}]"
    if isinstance(node, ast.Constant):
        # What `repr` escapes depends on the version of Unicode, and it refuses very long numbers.
        return f"Constant({hex(node.value) if type(node.value) is int else ascii(node.value)})"
    if isinstance(node, ast.JoinedStr):
        return f"JoinedStr({spelled(_pieces(node))})"
    if not isinstance(node, ast.AST):
        return ascii(node)
    fields = []
    for name in sorted(node._fields):
        value = getattr(node, name, None)
        if name == "format_spec" and value is not None:
            value = _pieces(value)
        if value and name not in _IGNORED_FIELDS:
            fields.append(f"{name}={spelled(value)}")
    return f"{type(node).__name__}({','.join(fields)})"


def _pieces(text: ast.expr) -> list[str | ast.expr]:
    """An f-string's texts and fields. Parsers differ in where they cut its text, and some add empty texts."""
    pieces: list[str | ast.expr] = []
    for part in text.values if isinstance(text, ast.JoinedStr) else [text]:
        if not isinstance(part, ast.Constant):
            pieces.append(part)
        elif pieces and isinstance(pieces[-1], str):
            pieces[-1] += str(part.value)
        elif part.value:
            pieces.append(str(part.value))
    return pieces
