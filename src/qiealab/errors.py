"""The error that users see, and the wording shared by its messages."""

import difflib
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache


class InputError(ValueError):
    """Something that the user supplied is wrong. Commands print the message without a traceback."""


@contextmanager
def located(where: str) -> Iterator[None]:
    """Put a file or key in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{where}: {error}" if where else str(error)) from error.__cause__


@contextmanager
def exit_on_bad_input() -> Iterator[None]:
    """End a command with one message for faults that the user can mend. Our own bugs keep their traceback."""
    try:
        yield
    except (InputError, OSError) as error:
        raise SystemExit(f"error: {error}") from None
    except KeyboardInterrupt:
        raise SystemExit(130) from None


def known_name(given: object, names: Iterable[str], what: str) -> str:
    """Return the name that `given` spells, ignoring case and hyphens, or refuse with the nearest one."""
    by_spelling = {_spelling(name): name for name in names}
    spelling = _spelling(str(given))
    if spelling in by_spelling:
        return by_spelling[spelling]
    if not by_spelling:
        raise InputError(f"unknown {what} '{given}'; there are none to choose from")
    if all(_spelling(part) in by_spelling for part in str(given).split(",")):
        raise InputError(f"unknown {what} '{given}'; a list needs brackets: [{given}]")
    nearest = nearest_name(str(given), by_spelling.values(), likeness=0.5)
    if nearest:
        raise InputError(f"unknown {what} '{given}'; did you mean '{nearest}'?")
    choices = list(by_spelling.values())
    listed = ", ".join(choices[:30]) + (", ..." if len(choices) > 30 else "")
    raise InputError(f"unknown {what} '{given}'; choose from {listed}")


def nearest_name(given: str, names: Iterable[str], likeness: float) -> str | None:
    """The name most like `given`, if their likeness, from 0 to 1, is at least this."""
    by_spelling = {_spelling(name): name for name in names}
    nearest = difflib.get_close_matches(_spelling(given), by_spelling, n=1, cutoff=likeness)
    return by_spelling[nearest[0]] if nearest else None


@lru_cache(maxsize=1024)
def _spelling(name: str) -> str:
    return unicodedata.normalize("NFKC", name).strip().casefold().replace("-", "_").replace(" ", "_")


def same_name(one: str, other: str) -> bool:
    """Whether two names differ only in how they are spelt, such as in their case."""
    return _spelling(one) == _spelling(other)


def counted(count: int, noun: str) -> str:
    """Such as "1 run" and "1,200 runs"."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def first_few(names: Iterable[str], separator: str = ", ", most: int = 3) -> str:
    """The first different names, and how many more there are."""
    distinct = list(dict.fromkeys(names))
    shown = separator.join(distinct[:most])
    return f"{shown} and {len(distinct) - most} more" if len(distinct) > most else shown
