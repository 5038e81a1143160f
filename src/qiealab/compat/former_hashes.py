"""The text that releases 0.1 and 0.2 hashed: that of `ast.unparse`, under whichever Python they ran on.

Versions of Python differ there in how they quote f-strings. This module writes each version's quoting under
any other, so that a project's runs are found wherever it is opened. Only the runs of a file with a character
that is newer than one of the two versions' Unicode are not.
"""

import ast
import copy
from functools import partial

from qiealab.study.identity.code_hash import Spelling

# An identity, and the one that release 0.2 gave the same code (the adapter of users' problems) from 3.12 on.
OTHER_IDENTITIES = {"acab3fb9b4a197ae": "aaad461e38f865cf"}

Version = tuple[int, ...]
_QUOTES = ("'", '"', '"""', "'''")


def unparsed(tree: ast.Module, version: Version | None) -> str:
    """What `ast.unparse` gives under that version of Python, or under this one."""
    try:
        return ast.unparse(_Quoting(version).visit(copy.deepcopy(tree)) if version else tree)
    except (ValueError, RecursionError):  # the releases failed on such a file, so no run of theirs has it
        return ""


# Python 3.12.9 and later patches quote as 3.13.2 does.
SPELLINGS: list[Spelling] = [
    partial(unparsed, version=version) for version in [None, (3, 11), (3, 12), (3, 13), (3, 13, 2)]
]


class _Quoting(ast.NodeTransformer):
    """Replaces each f-string by a name that is its text, which `ast.unparse` then writes as it stands."""

    def __init__(self, version: Version, in_field: bool = False) -> None:
        self._version = version
        # Python 3.11 allows no backslash in a field, so strings there take whichever quotes need none.
        self._avoids_backslashes = in_field and version < (3, 12)

    def visit_Constant(self, node: ast.Constant) -> ast.expr:
        if self._avoids_backslashes and isinstance(node.value, str):
            return ast.Name((node.kind or "") + _without_backslashes(node.value))
        return node

    def visit_JoinedStr(self, node: ast.JoinedStr) -> ast.expr:
        texts = [self._text_of(part) for part in node.values]
        if self._avoids_backslashes:
            return ast.Name("f" + _without_backslashes("".join(texts)))
        parts = [
            (text, isinstance(part, ast.Constant)) for text, part in zip(texts, node.values, strict=True)
        ]
        return ast.Name("f" + self._quoted(parts))

    def _quoted(self, parts: list[tuple[str, bool]]) -> str:
        """Each part, with whether it is plain text, narrows the choice of quotes."""
        quotes, written = list(_QUOTES), []
        for text, is_plain in parts:
            if is_plain or self._version < (3, 12):
                text, fitting = _escaped(text, quotes, keeps_whitespace=not is_plain)
                if not set(fitting) & set(quotes):
                    return f"'''{''.join(self._with_backslashes(*part) for part in parts)}'''"
                quotes = fitting
            else:
                quotes = [quote for quote in quotes if len(quote) == 3 or "\n" not in text] or quotes
                if self._version >= (3, 13, 2):
                    quotes = [quote for quote in quotes if quote not in text] or quotes
            written.append(text)
        return quotes[0] + "".join(written) + quotes[0]

    def _with_backslashes(self, text: str, is_plain: bool) -> str:
        # The added double quote makes `repr` enclose the text in single ones.
        return repr(f'"{text}')[2:-1] if is_plain or self._version < (3, 12) else text

    def _text_of(self, part: ast.expr, in_format: bool = False) -> str:
        if isinstance(part, ast.JoinedStr):
            return "".join(self._text_of(each, in_format) for each in part.values)
        if isinstance(part, ast.FormattedValue):
            return self._field(part)
        text = str(getattr(part, "value", "")).replace("{", "{{").replace("}", "}}")
        if in_format and self._version >= (3, 13):
            text = text.replace("\\", "\\\\").replace("'", "\\'").replace('"', '\\"')
        return text.replace("\n", "\\n") if in_format and self._version >= (3, 12) else text

    def _field(self, field: ast.FormattedValue) -> str:
        value = _Quoting(self._version, in_field=True).visit(field.value)
        text = ast.unparse(value)
        if isinstance(value, ast.IfExp | ast.Lambda):
            text = f"({text})"
        space = " " if text.startswith("{") else ""
        conversion = "" if field.conversion == -1 else f"!{chr(field.conversion)}"
        layout = f":{self._text_of(field.format_spec, in_format=True)}" if field.format_spec else ""
        return f"{{{space}{text}{conversion}{layout}}}"


def _without_backslashes(text: str) -> str:
    text, quotes = _escaped(text, list(_QUOTES), keeps_whitespace=True)
    return quotes[0] + text + quotes[0]


def _escaped(text: str, quotes: list[str], keeps_whitespace: bool) -> tuple[str, list[str]]:
    """The text as it stands between quotes, and the quotes that can enclose it, the preferred first."""
    kept = "\n\t" if keeps_whitespace else ""
    escaped = "".join(
        each
        if each in kept or (each.isprintable() and each != "\\")
        else each.encode("unicode_escape").decode()
        for each in text
    )
    fitting = [quote for quote in quotes if quote not in escaped and (len(quote) == 3 or "\n" not in escaped)]
    if not fitting:
        literal = repr(text)
        return literal[1:-1], [quote for quote in [*quotes, literal[0]] if quote[0] == literal[0]][:1]
    unlike_the_end = [quote for quote in fitting if not escaped.endswith(quote[0])]
    if not unlike_the_end:
        return f"{escaped[:-1]}\\{escaped[-1]}", fitting
    return escaped, list(dict.fromkeys(unlike_the_end + fitting))
