"""Options of algorithms, problems, tables and figures.

An option is a dataclass field or a keyword-only parameter, annotated with `Option`. That one declaration
serves validation, `qiealab list` and the stored settings. Angles are multiples of π everywhere.
"""

import inspect
import math
import typing
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, is_dataclass
from functools import cache
from typing import Annotated, Any, Literal

from qiealab.errors import InputError, known_name, located
from qiealab.limits import MAX_POPULATION

NEVER: Any = object()


@dataclass(frozen=True)
class Option:
    """What an option means and which numbers it takes."""

    help: str
    at_least: float | None = None
    at_most: float | None = None
    above: float | None = None
    below: float | None = None
    is_path: bool = False  # a study file gives it relative to itself
    # For an option that a later release added: the value that gives the earlier behaviour. A task leaves
    # that value out of its key, so the runs stored before then remain its own.
    before: Any = NEVER
    # For an option whose default follows the option `reading`: its value under each. Declare it as None.
    by_reading: Mapping[str, Any] | None = field(default=None, hash=False)


Population = Annotated[int, Option("individuals", at_least=1, at_most=MAX_POPULATION)]


@dataclass(frozen=True)
class Declared:
    """One option as its owner declares it."""

    kind: Any
    default: Any
    about: Option

    @property
    def choices(self) -> tuple[Any, ...]:
        members = (self.kind, *typing.get_args(self.kind))
        literals = [member for member in members if typing.get_origin(member) is Literal]
        return tuple(choice for literal in literals for choice in typing.get_args(literal))


@cache
def declared_options(owner: Callable[..., Any]) -> dict[str, Declared]:
    """The fields of a dataclass, or the keyword-only parameters of a function."""
    hints = typing.get_type_hints(owner, include_extras=True)
    declared = {}
    for name, parameter in inspect.signature(owner).parameters.items():
        if is_dataclass(owner) or parameter.kind is parameter.KEYWORD_ONLY:
            kind, about = hints.get(name, Any), Option("")
            if typing.get_origin(kind) is Annotated:
                kind, *_, about = typing.get_args(kind)
            declared[name] = Declared(kind, parameter.default, about)
    return declared


def resolve_options(declared: Mapping[str, Declared], given: Mapping[str, Any]) -> dict[str, Any]:
    """Check the given options and fill in the defaults."""
    checked = {}
    for key, value in given.items():
        name = known_name(key, declared, "option")
        if name in checked:
            raise InputError(f"option '{name}' is given twice")
        with located(f"option '{name}'"):
            checked[name] = _checked(declared[name], value)
    resolved = {name: checked.get(name, option.default) for name, option in declared.items()}
    for name, value in resolved.items():
        if value is inspect.Parameter.empty:
            raise InputError(f"option '{name}' is required")
        by_reading = declared[name].about.by_reading
        if value is None and by_reading:
            resolved[name] = by_reading[resolved["reading"]]
    return resolved


def fill_by_reading(options: Any) -> None:
    """For the `__post_init__` of a frozen dataclass that is made directly, not by `resolve_options`."""
    for name, option in declared_options(options.__class__).items():
        if option.about.by_reading and getattr(options, name) is None:
            object.__setattr__(options, name, option.about.by_reading[options.reading])


def _checked(option: Declared, value: Any) -> Any:
    from pydantic import ValidationError  # jobs get checked options, so they never pay for this import

    if isinstance(value, str) and option.choices:
        value = known_name(value, map(str, option.choices), "value")
        value = next(choice for choice in option.choices if str(choice) == value)
    if hasattr(value, "tolist"):
        value = value.tolist()
    if typing.get_origin(option.kind) in (list, tuple) and not isinstance(value, list | tuple):
        value = [value]
    try:
        parsed = _adapter(option.kind).validate_python(value)
    except ValidationError as error:
        reasons = dict.fromkeys(e["msg"].removeprefix("Input should be ") for e in error.errors())
        raise InputError(f"should be {' or '.join(reasons)}, not {value!r}") from None
    if isinstance(parsed, int | float) and not isinstance(parsed, bool):
        if isinstance(value, bool):
            raise InputError(f"should be a number, not {value}")
        _check_range(option.about, parsed)
    return parsed


@cache
def _adapter(kind: Any) -> Any:
    from pydantic import TypeAdapter

    return TypeAdapter(kind)


def _check_range(about: Option, number: float) -> None:
    if not math.isfinite(number):
        raise InputError(f"must be finite, not {number}")
    if about.at_least is not None and number < about.at_least:
        raise InputError(f"must be at least {about.at_least:g}, not {number:g}")
    if about.at_most is not None and number > about.at_most:
        raise InputError(f"must be at most {about.at_most:g}, not {number:g}")
    if about.above is not None and number <= about.above:
        raise InputError(f"must be above {about.above:g}, not {number:g}")
    if about.below is not None and number >= about.below:
        raise InputError(f"must be below {about.below:g}, not {number:g}")
