"""What a user's code loaded or read, and whether that is still as it was."""

import glob
import hashlib
import os
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Literal

from qiealab.compat.former_hashes import SPELLINGS
from qiealab.study.identity import built_in
from qiealab.study.identity.code_hash import code_hash

Kind = Literal["code", "file", "listing", "package", "algorithm", "problem"]

ABSENT = "absent"
# The workflow makes these itself, so their coming and going is no change to a folder that holds them.
_OUR_OWN = {"results", "figures", "paper_tables", "__pycache__"}
_COMPILED = (".so", ".pyd", ".dylib", ".dll")


@dataclass(frozen=True)
class Input:
    kind: Kind
    name: str  # a path from the project's folder, a pattern of paths, or the name of a package or built-in
    state: str
    # For a path outside the project. After the project is moved, either spelling may be the one in use.
    absolute: str = ""

    def has_changed(self) -> bool:
        """Whether it is no longer as the run found it."""
        states = {name: state_of(self.kind, name) for name in (self.name, self.absolute) if name}
        present = {name: state for name, state in states.items() if state != ABSENT}
        if not present:
            return self.state != ABSENT
        return any(state != self.state and not self._has_former_hash(name) for name, state in present.items())

    def _has_former_hash(self, name: str) -> bool:
        hashes = (code_hash([], alone=[Path(name)], spell=spell) for spell in SPELLINGS)
        return self.kind == "code" and self.state in hashes

    @property
    def description(self) -> str:
        words = {"code": "{}", "file": "{}", "listing": "the list of {}", "package": "the package {}"}
        return words.get(self.kind, f"the built-in {self.kind} {{}}").format(self.name)


class InputChecker:
    """Looks at each input once, however many results name it."""

    def __init__(self) -> None:
        self._has_changed = cache(Input.has_changed)

    def changed(self, inputs: Iterable[Input]) -> list[Input]:
        """Those among them that are no longer as recorded."""
        return list(filter(self._has_changed, inputs))


def state_of(kind: Kind, name: str) -> str:
    """A checksum or a version, or ABSENT."""
    try:
        if kind == "code":
            return code_hash([], alone=[Path(name)])
        if kind == "file":
            with Path(name).open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()[:16]
        if kind == "listing":
            return _listing_state(name)
        if kind == "package":
            return _package_state(metadata.distribution(name))
        return built_in.identity(kind, name) if name in built_in.MODULES[kind] else ABSENT
    except (OSError, metadata.PackageNotFoundError):
        return ABSENT


def _listing_state(pattern: str) -> str:
    # From the pattern's last fixed folder, so that a moved project lists the same names.
    parts = Path(pattern).parts
    fixed = next((at for at, part in enumerate(parts) if "*" in part or "?" in part), len(parts) - 1)
    top = Path(*parts[:fixed])
    found = [Path(path).parts[fixed:] for path in glob.glob(pattern, recursive=True)]  # noqa: PTH207
    names = sorted(
        "/".join(path)
        for path in found
        if path and "__pycache__" not in path and not (top == Path() and path[0] in _OUR_OWN)
    )
    return _digest(map(os.fsencode, names)) if names else ABSENT


def _package_state(package: metadata.Distribution) -> str:
    """The version is not enough: people reinstall their own packages, or patch others', under one number."""
    # Compiled files from an index differ by platform alone, which is a run's origin and not its input.
    is_local = package.read_text("direct_url.json") is not None
    parts = []
    for file in sorted(package.files or []):
        if file.parts[0] == ".." or file.parts[0].endswith((".dist-info", ".libs")):
            continue
        if file.suffix == ".py":
            parts.append(Path(file.locate()).read_bytes())
        elif file.hash and (is_local or file.suffix not in _COMPILED):
            parts.append(file.hash.value.encode())
    return f"{package.version} {_digest(parts)}"


def _digest(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:16]
