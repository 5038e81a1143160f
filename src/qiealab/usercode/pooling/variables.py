"""The variables that outlive a call of an algorithm, and that its runs would therefore share."""

import contextlib
import gc
import pickle
import sys
import zlib
from array import array
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from importlib import metadata
from io import IOBase
from itertools import chain, count, islice
from logging import Logger
from random import Random
from threading import Lock, RLock
from types import CodeType, FrameType, FunctionType, ModuleType
from typing import Any

import numpy as np
from numpy.random import BitGenerator, Generator, RandomState

# Data may be huge, so the nearest values are watched, and a sample of each long list or array.
_MOST_VALUES = 10_000
_MOST_ITEMS = 1_000
_MOST_NUMBERS = 100_000
_PLAIN = (type(None), int, float, complex, str, bytes, np.generic)
_SHOWN_BY_PICKLE = (Generator, BitGenerator, RandomState, Random, bytearray, array)
_LOCKS = (type(Lock()), type(RLock()))
_SHOWN_BY_REPR = (count, *_LOCKS)
_ABSENT = object()

# By the ending that leads from a value's name to the part's, or by a number where the part has no name.
Parts = dict[str | int, Any]


class Variables:
    """Module variables, closures, defaults, attributes and caches that the function and its options lead to.

    The code of other installed packages is not followed.
    """

    def __init__(self, function: Callable[..., Any], name: str, options: Mapping[str, Any]) -> None:
        self._home = str(getattr(getattr(function, "func", function), "__module__", "")).partition(".")[0]
        self._watched: list[tuple[str, Any, Parts]] = []
        waiting, met, size = deque([(name, function), *options.items()]), set(), 0
        while waiting and size < _MOST_VALUES:
            name, value = waiting.popleft()
            if id(value) not in met and not isinstance(value, _PLAIN):
                met.add(id(value))
                parts = self._parts(value)
                self._watched.append((name, value, parts))
                waiting += ((_part_name(name, key), part) for key, part in parts.items())
                size += len(parts)

    def changed(self) -> str:
        """The name of one that has changed since, if any has."""
        for name, value, before in self._watched:
            now = self._parts(value)
            for key in chain(before, now):
                if not _is_same(before.get(key, _ABSENT), now.get(key, _ABSENT)):
                    return _part_name(name, key)
        return ""

    def _parts(self, value: Any) -> Parts:
        with contextlib.suppress(Exception):  # an odd object must not fail the run
            if isinstance(value, ModuleType):
                return _attributes(value) if self._is_own(vars(value)) else {}
            if isinstance(value, type):
                module = sys.modules.get(value.__module__)
                is_own = module is None or self._is_own(vars(module))
                return _attributes(value) | dict(enumerate(value.__bases__)) if is_own else {}
            if isinstance(value, FunctionType):
                return self._of_function(value)
            if not isinstance(value, Logger):
                # The attributes come first: asking for them changes what the collector reports.
                return _attributes(value) | dict(enumerate(_contents(value)))
        return {}

    def _of_function(self, function: FunctionType) -> Parts:
        code, space, parts = function.__code__, function.__globals__, _attributes(function)
        for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
            with contextlib.suppress(ValueError):  # not yet set
                parts[name] = cell.cell_contents
        if self._is_own(space):
            arguments = reversed(code.co_varnames[: code.co_argcount])
            parts.update(zip(arguments, reversed(function.__defaults__ or ()), strict=False))
            parts.update(function.__kwdefaults__ or {})
            for name in _names_in(code):
                # An import within the function leaves no module variable.
                module = sys.modules.get(name) or sys.modules.get(f"{space.get('__package__')}.{name}")
                if name in space:
                    parts.setdefault(name, space[name])
                elif module and self._is_own(vars(module)):
                    parts.setdefault(name, module)
        return parts

    def _is_own(self, space: Mapping[str, Any]) -> bool:
        """Whether the module with these variables is the user's, or of the algorithm's own package."""
        top, file = str(space.get("__name__")).partition(".")[0], str(space.get("__file__"))
        if top in sys.stdlib_module_names:
            return False
        return top == self._home or not (top == "qiealab" or _is_installed(top, file))


@cache
def _is_installed(package: str, file: str) -> bool:
    """Also with `pip install --target`, but not with `pip install -e`."""
    if "-packages" in file:
        return True
    installed = (each for each in metadata.distributions(name=package) if each.read_text("INSTALLER"))
    return any(file.startswith(str(each.locate_file(package))) for each in installed)


def lock_held_in(frame: FrameType) -> str:
    """The name of one that this code, even a library's, mentions. Runs on one thread cannot wait for it."""
    names = frame.f_code.co_names
    near = {name: frame.f_globals.get(name) for name in names} | dict(frame.f_locals)
    owners = [*near.values(), *map(type, near.values())]
    attributes = [(name, each[name]) for each in map(_variables, owners) for name in names if name in each]
    for name, value in [*near.items(), *attributes]:
        if isinstance(value, _LOCKS) and repr(value).startswith("<locked"):
            return name
    return ""


def _variables(value: Any) -> Mapping[str, Any]:
    try:
        return vars(value)
    except TypeError:
        return {}


def _attributes(value: Any) -> Parts:
    items = list(_variables(value).items())
    return {f".{key}": part for key, part in items if key[:2] != "__" or isinstance(part, FunctionType)}


def _contents(value: Any) -> list[Any]:
    if isinstance(value, _SHOWN_BY_PICKLE):
        return [pickle.dumps(value)]
    if isinstance(value, _SHOWN_BY_REPR):
        return [repr(value)]
    if isinstance(value, IOBase):
        return [value.tell()]
    if isinstance(value, np.ndarray):
        sample = np.asarray(value).flat[:: value.size // _MOST_NUMBERS + 1]
        return list(sample[:_MOST_ITEMS]) if value.dtype == object else [zlib.crc32(sample.tobytes())]
    if isinstance(value, dict):
        is_module = "__name__" in value and "__spec__" in value  # a compiled function leads to its own
        return [] if is_module else [len(value), *chain(*islice(value.items(), _MOST_ITEMS))]
    if isinstance(value, list | tuple | deque | set):
        return [len(value), *islice(value, _MOST_ITEMS)]
    # Such as slots, partial functions and caches. A cache changes its order whenever it is read.
    own = _variables(value)
    return sorted((part for part in gc.get_referents(value) if part is not own), key=id)[:_MOST_ITEMS]


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)


def _is_same(before: Any, now: Any) -> bool:
    return before is now or (isinstance(now, _PLAIN) and type(before) is type(now) and bool(before == now))


def _part_name(name: str, key: str | int) -> str:
    if isinstance(key, int):
        return name
    return name + key if key[0] == "." else key
