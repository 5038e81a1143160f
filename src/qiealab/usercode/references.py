"""Functions in users' own files, named as `file.py:function` or `module:function`."""

import inspect
import os
import traceback
from collections.abc import Callable, Mapping
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from qiealab.engine.own_draws import globals_seeded
from qiealab.errors import InputError, known_name, located
from qiealab.textfiles import similar_file
from qiealab.usercode.importing import execute_file

IMPORT_SEED = 0
_SWITCH_WORDS = {"true": True, "false": False, "yes": True, "no": False, "on": True, "off": False}
_MOST_CALLS = 10


def is_user_code(name: str) -> bool:
    """Whether it names a function in a file or module, and not something built in."""
    return ":" in name or name.endswith(".py")


def split_reference(reference: str) -> tuple[Path, str]:
    """The first part is a file if it ends in .py, and otherwise the name of a module."""
    file, _, function = (part.strip() for part in reference.rpartition(":"))
    if not (file.endswith(".py") or _is_dotted(file)) or not _is_dotted(function):
        raise InputError(f"write your own code as 'file.py:function' or 'module:function', not '{reference}'")
    return Path(file), function


def _is_dotted(name: str) -> bool:
    return all(part.isidentifier() for part in name.split("."))


def load_function(reference: str) -> Callable[..., Any]:
    """Its file is executed once for each content that it has."""
    file, name = split_reference(reference)
    owner: Any = _load_module(file)
    *path, last = name.split(".")
    with located(str(file)):
        for part in path:
            owner = getattr(owner, part if hasattr(owner, part) else known_name(part, dir(owner), "name"))
        if callable(getattr(owner, last, None)):
            return getattr(owner, last)
        functions = [key for key in dir(owner) if key[:2] != "__" and callable(getattr(owner, key, None))]
        return getattr(owner, known_name(last, functions, "function"))


def keyword_names(function: Callable[..., Any], positional: int) -> list[str] | None:
    """The parameters after the first few, or None if the function takes any keyword."""
    parameters = list(_signature(function).parameters.values())
    if any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters):
        return None
    return [parameter.name for parameter in parameters[positional:]]


def named_keywords(function: Callable[..., Any], options: Mapping[str, Any]) -> dict[str, Any]:
    """Those of the options for which it has a parameter of that name, after the one for the point."""
    parameters = list(_signature(function).parameters.values())[1:]
    names = [each.name for each in parameters if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY)]
    return {key: value for key, value in options.items() if key in names}


def checked_keywords(function: Callable[..., Any], arguments: list[str], given: Mapping[str, Any]) -> dict:
    """Make sure that `function(*arguments, **given)` is a valid call, and return the keywords."""
    names = keyword_names(function, len(arguments))
    if names is not None:
        given = {key if key in names else known_name(key, names, "option"): given[key] for key in given}
    signature = _signature(function)
    try:
        signature.bind(*arguments, **given)
    except TypeError as error:
        call = ", ".join([*arguments, *(f"{key}=..." for key in given)])
        raise InputError(f"{name_of(function)} cannot be called with ({call}): {error}") from None
    defaults = {name: parameter.default for name, parameter in signature.parameters.items()}
    return {key: _like(defaults.get(key), value, key) for key, value in given.items()}


def _like(default: Any, value: Any, option: str) -> Any:
    """A default shows what is meant: `1e2` for a count is 100, and `no` for a switch is False."""
    if isinstance(default, bool) and isinstance(value, str):
        with located(f"option '{option}'"):
            return _SWITCH_WORDS[known_name(value, _SWITCH_WORDS, "value")]
    if type(default) is int and isinstance(value, float) and value.is_integer():
        return int(value)
    return value


def _signature(function: Callable[..., Any]) -> inspect.Signature:
    try:
        return inspect.signature(function)
    except ValueError:  # compiled functions may not say what they take
        return inspect.signature(lambda *arguments, **keywords: None)


def name_of(function: Callable[..., Any]) -> str:
    """For messages. A callable object goes by its class."""
    return getattr(function, "__name__", type(function).__name__)


def describe_failure(error: BaseException, *files: Path) -> str:
    """What went wrong and where; below that, the calls in users' code that led there, and any notes."""
    frames = getattr(error, "frames", None) or traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if _is_users(Path(frame.filename))]
    places = [f"{_shown(frame.filename)}, line {frame.lineno}" for frame in own]
    where = places[-1] if own else " or ".join(map(str, files))
    calls = [f"{place}, in {frame.name}: {frame.line}" for place, frame in zip(places, own, strict=True)]
    first = ": ".join(filter(None, [where, f"{type(error).__name__}: {error}"]))
    return "\n  ".join([first, *calls[-_MOST_CALLS:], *getattr(error, "__notes__", [])])


def _is_users(file: Path) -> bool:
    libraries = (Path(__file__).parents[1], Path(os.__file__).parent)
    is_installed = {"site-packages", "dist-packages"}.intersection(file.parts)
    return file.is_absolute() and not is_installed and not any(map(file.is_relative_to, libraries))


def _shown(file: str) -> str:
    return min(os.path.relpath(file), file, key=len)


def _load_module(file: Path) -> ModuleType:
    is_file = file.name.endswith(".py")
    if is_file and not file.is_file():
        raise InputError(f"{file}: no such file{similar_file(file)}")
    try:
        # Or an unseeded split of the data would give each job another problem.
        with globals_seeded(IMPORT_SEED, IMPORT_SEED):
            return execute_file(file.resolve(), file.read_bytes()) if is_file else import_module(file.name)
    except (Exception, SystemExit) as error:
        raise InputError(describe_failure(error, file)) from error
