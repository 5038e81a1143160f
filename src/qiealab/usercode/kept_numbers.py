"""The counters and other numbers that a function keeps between its calls.

`qiealab.run` makes no call beyond the budget, so it cannot probe an objective for state as a job does.
"""

import inspect
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count
from numbers import Real
from typing import Any

from numpy.random import Generator, RandomState

_MOST_ITEMS = 10  # a longer list or dictionary is data or a cache
_DEPTH = 3  # such as the function, a helper that it calls, and that helper's dictionary


def numbers_kept_by(function: Callable[..., Any] | None) -> dict[str, str]:
    """The present value of each, by its quoted name."""
    return {} if function is None else dict(_numbers_in(function, "", _DEPTH))


def _numbers_in(value: Any, name: str, depth: int) -> Iterator[tuple[str, str]]:
    if isinstance(value, Real | count):
        yield f"'{name}'", repr(value)
    elif isinstance(value, Generator):
        yield f"'{name}'", repr(value.bit_generator.state)
    elif isinstance(value, RandomState):
        yield f"'{name}'", repr(value.get_state())
    elif depth:
        for inner, part in _parts(value, name).items():
            yield from _numbers_in(part, inner, depth - 1)


def _parts(value: Any, name: str) -> dict[str, Any]:
    if isinstance(value, list | dict):
        items = value.items() if isinstance(value, dict) else enumerate(value)
        return {f"{name}[{key}]": item for key, item in items} if len(value) <= _MOST_ITEMS else {}
    if isinstance(value, partial):
        return {name: value.func, **value.keywords}
    if inspect.ismodule(value):
        return {}
    owner = value.__self__ if inspect.ismethod(value) else value
    parts = {f"{name}.{key}".lstrip("."): part for key, part in getattr(owner, "__dict__", {}).items()}
    if inspect.isfunction(value):
        try:
            variables = inspect.getclosurevars(value)
        except ValueError:  # an enclosing function has yet to set one of them
            return parts
        defaults = {key: each.default for key, each in inspect.signature(value).parameters.items()}
        parts |= {**variables.globals, **variables.nonlocals, **defaults}
    return parts
