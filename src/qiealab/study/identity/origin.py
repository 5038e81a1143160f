"""The processor and the versions that made a run. They can change its last bits, but never its key."""

import platform
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from qiealab import __version__
from qiealab.errors import counted

Origin = dict[str, str]

UNKNOWN = "not recorded"
# Libraries that only some runs use, with the field of a task that tells and how its value starts.
_USED_BY = {"cma": ("algorithm", "cmaes"), "ioh": ("problem", ("bbob_", "pbo_"))}
_FIELDS = ("qiealab", "python", "numpy", *_USED_BY, "cpu", "cpu_features", "system")
_TITLES = {"python": "Python", "numpy": "NumPy", "cpu": "processor", "cpu_features": "instruction set"}


@cache
def this_origin() -> Origin:
    """That of the runs which this process makes."""
    from numpy._core._multiarray_umath import __cpu_features__ as features

    return {
        "qiealab": __version__,
        "python": platform.python_version(),
        **{name: _installed(name) for name in ("numpy", *_USED_BY)},
        "cpu": _processor(),
        "cpu_features": " ".join(name for name, present in features.items() if present),
        "system": " ".join([platform.system(), platform.machine(), *platform.libc_ver()]).strip(),
    }


def as_it_bears_on(task: Mapping[str, Any], origin: Mapping[str, str]) -> Origin:
    """Every field, except the libraries that this task does not use."""
    unused = [name for name, (field, start) in _USED_BY.items() if not task[field].startswith(start)]
    return {name: origin.get(name, UNKNOWN) for name in _FIELDS if name not in unused}


def gives_same_bits(origin: Origin, other: Origin) -> bool:
    """qiealab's own version does not count, because a task's key vouches for its code."""
    return all(value == other.get(name) for name, value in origin.items() if name != "qiealab")


def described(origins: Iterable[Origin]) -> str:
    """One sentence on what made these runs, with a count for each side of a mix."""
    parts = []
    for name, counts in _tallies(origins).items():
        if len(counts) > 1:
            sides = [f"{_short(name, value)} ({counted(count, 'run')})" for value, count in counts]
            parts.append(f"{_TITLES.get(name, name)} {' and '.join(sides)}")
        elif name != "cpu_features":
            parts.append(f"{_TITLES.get(name, name)} {counts[0][0]}")
    return "; ".join(parts)


def mixed_fields(origins: Iterable[Origin]) -> list[str]:
    """The titles of whatever differs among these runs and can change their bits."""
    mixed = [name for name, counts in _tallies(origins).items() if len(counts) > 1 and name != "qiealab"]
    return [_TITLES.get(name, name) for name in mixed]


def _tallies(origins: Iterable[Origin]) -> dict[str, list[tuple[str, int]]]:
    counts: dict[str, Counter[str]] = {name: Counter() for name in _FIELDS}
    for items, runs in Counter(tuple(origin.items()) for origin in origins).items():
        for name, value in items:
            counts[name][value] += runs
    return {name: counter.most_common() for name, counter in counts.items() if counter}


def _short(name: str, value: str) -> str:
    return f"up to {value.split()[-1]}" if name == "cpu_features" and value not in ("", UNKNOWN) else value


def _installed(name: str) -> str:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return "not installed"


def _processor() -> str:
    """Virtual machines give many generations one name, so the family and model numbers are added."""
    info = Path("/proc/cpuinfo")
    lines = info.read_text().partition("\n\n")[0].splitlines() if info.exists() else []
    fields = {key.strip(): value.strip() for key, _, value in (line.partition(":") for line in lines)}
    if not {"model name", "cpu family", "model"} <= fields.keys():
        return platform.processor() or platform.machine()
    return f"{fields['model name']} (family {fields['cpu family']}, model {fields['model']})"
