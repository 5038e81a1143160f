"""YAML as people type it: `1e-8` and `10_000` are numbers, `no` is a word, and a key appears once."""

import re
from pathlib import Path
from typing import Any

import yaml

from qiealab.errors import InputError
from qiealab.textfiles import read_text

_INTEGER = re.compile(r"[-+]?\d+(_\d+)*")
_FLOAT = re.compile(r"[-+]?(\d+(_\d+)*\.?\d*|\.\d+)(e[-+]?\d+)?")
_WORDS: dict[str, Any] = {"true": True, "false": False, "null": None, "~": None, "": None}
_WORDS |= {".inf": float("inf"), "-.inf": float("-inf"), ".nan": float("nan")}
_TEXT_KEYS = {"name", "label", "title", "caption", "description"}  # `label: 1e3` keeps its spelling
_COUNT_KEYS = {"evaluations", "evaluations_per_dimension", "generations", "runs"}
_HINTS = {
    "'\\t'": "use spaces, not tabs",
    "cannot start any token": "put such text in quotes",
    "undefined alias": "put text that starts with * in quotes",
    "mapping values are not allowed": "check the indentation, and put text that holds ': ' in quotes",
    "expected <block end>": "check the indentation",
    "expected ',' or": "is a bracket left open?",
}
_MAX_NODES = 1_000_000  # aliases can make a tiny file enormous


def read_yaml(path: Path) -> Any:
    """The file's content as dictionaries, lists and scalars."""
    return yaml_of_text(read_text(path), path)


def yaml_of_text(text: str, path: Path) -> Any:
    """As `read_yaml`, for text that has been read. Errors name `path`."""
    try:
        root = yaml.compose(text.replace("\N{NO-BREAK SPACE}", " "), yaml.BaseLoader)
        return None if root is None else _Builder(path).build(root)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        hint = next((f"; {hint}" for sign, hint in _HINTS.items() if sign in str(error.problem)), "")
        raise InputError(f"{path}, line {mark.line + 1 if mark else 1}: {error.problem}{hint}") from None
    except yaml.YAMLError as error:
        raise InputError(f"{path}: {str(error).splitlines()[0]}") from None
    except RecursionError:
        raise InputError(f"{path}: is nested too deeply, or an alias contains itself") from None


class _Builder:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._nodes = 0

    def build(self, node: yaml.Node, as_text: bool = False) -> Any:
        self._nodes += 1
        if self._nodes > _MAX_NODES:
            raise InputError(f"{self._path}: expands to more than {_MAX_NODES:,} values")
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node)
        if isinstance(node, yaml.SequenceNode):
            return [self.build(item) for item in node.value]
        return node.value if as_text or getattr(node, "style", None) else read_scalar(node.value)

    def _mapping(self, node: yaml.MappingNode) -> dict[str, Any]:
        inherited: dict[str, Any] = {}
        own: dict[str, Any] = {}
        for key_node, value_node in node.value:
            key, where = key_node.value, f"{self._path}, line {key_node.start_mark.line + 1}"
            if not isinstance(key, str):
                raise InputError(f"{where}: a key must be plain text")
            if key in own:
                raise InputError(f"{where}: the key '{key}' appears twice")
            if key.casefold() in _COUNT_KEYS and re.fullmatch(r"\d{1,3}\.000", _text_of(value_node)):
                raise InputError(
                    f"{where}: {key}: '{value_node.value}' is ambiguous; write it without the dot"
                )
            value = self.build(value_node, as_text=key.casefold() in _TEXT_KEYS)
            if key != "<<":
                own[key] = value
            elif isinstance(value, dict):
                inherited |= value
            else:
                raise InputError(f"{where}: '<<' takes one mapping")
        return inherited | own


def _text_of(node: yaml.Node) -> str:
    return node.value if isinstance(node, yaml.ScalarNode) else ""


def read_scalar(text: str) -> Any:
    """The number, truth value or None that unquoted text stands for, or else the text."""
    word = text.casefold().replace("\N{MINUS SIGN}", "-")
    if _INTEGER.fullmatch(word) and len(word) < 100:
        return int(word)
    if _FLOAT.fullmatch(word):
        return float(word)
    return _WORDS.get(word, text)
