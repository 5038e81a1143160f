"""Watching what users' code loads and reads, through Python's audit events.

Those report every import, every file opened from Python, folder listings and the programs started. They do
not report what compiled libraries and other programs read by themselves, nor environment variables.
"""

import contextlib
import glob
import os
import shlex
import shutil
import sys
import sysconfig
import threading
import time
from collections.abc import Iterator
from functools import cache
from importlib import metadata
from pathlib import Path
from types import FrameType
from typing import Any

from qiealab.study.locations import PACKAGE
from qiealab.study.store import RAW_FOLDER
from qiealab.usercode.inputs import ABSENT, Input, Kind, state_of

_SYSTEM_FOLDERS = tuple(
    map(Path, ("/proc", "/sys", "/dev", "/etc", "/run", "/bin", "/usr/bin", "/usr/share/zoneinfo"))
)
_INSTALLED = {"site-packages", "dist-packages"}
_WRITING = os.O_WRONLY | os.O_TRUNC | os.O_EXCL
_NOT_INPUTS = {"numpy", "qiealab"}  # these belong to a run's origin and to its key
_PATHS = ("code", "file", "listing")
_active: list["Tracker"] = []


@contextlib.contextmanager
def tracking() -> Iterator["Tracker"]:
    """Modules that were imported earlier in this process go unseen, so start before loading users' code."""
    _install_hook()
    _active.append(Tracker())
    try:
        yield _active[-1]
    finally:
        _active.pop()


class Tracker:
    def __init__(self) -> None:
        self._project = Path.cwd()
        self._states: dict[tuple[Kind, str], str] = {}  # as first met; paths are absolute
        self._written: set[Path] = set()
        self._seen: set[tuple[Any, ...]] = set()
        self._started_programs = False
        self._read_after_programs: set[Path] = set()
        self._named_in_full: set[str] = set()
        self._start = time.time()
        self._busy = threading.local()

    def inputs(self, with_full_paths: bool = False) -> tuple[Input, ...]:
        """Whatever the code wrote itself is a product, not an input.

        A full path may lead a copy of the project back to the original, or may just follow `__file__`. Probes
        tell which. Where there are none, `with_full_paths` makes both places count.
        """
        with self._unheard():
            kept = [key for key in list(self._states) if not self._is_product(*key)]
            return tuple(self._as_input(kind, name, with_full_paths) for kind, name in sorted(kept))

    def name_files_in(self, options: Any) -> None:
        """An option that names a file is most likely read, perhaps by a library whose reading is unseen."""
        if isinstance(options, dict | list | tuple):
            for value in options.values() if isinstance(options, dict) else options:
                self.name_files_in(value)
        elif isinstance(options, str) and os.path.isfile(options):  # noqa: PTH113 (any text is safe here)
            with self._unheard():
                self._read(options)

    def hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if not getattr(self._busy, "flag", False):
            # A fault here would surface inside the user's own call, which should give its own error.
            with self._unheard(), contextlib.suppress(OSError, ValueError, TypeError):
                _HANDLERS[event](self, *arguments)

    @contextlib.contextmanager
    def _unheard(self) -> Iterator[None]:
        self._busy.flag = True
        try:
            yield
        finally:
            self._busy.flag = False

    def _opened(self, path: Any, mode: Any, flags: int) -> None:
        # An objective may open its file a million times.
        key = os.getcwd(), path, flags, self._started_programs  # noqa: PTH109
        if isinstance(path, int) or key in self._seen:
            return
        self._seen.add(key)
        if flags & (_WRITING | os.O_APPEND):
            self._wrote(path)
        elif not _INSTALLED.intersection(_absolute(path).parts):
            self._read(path)

    def _wrote(self, path: Any) -> None:
        self._written.add(_absolute(path))

    def _renamed(self, source: Any, target: Any, *rest: Any) -> None:
        self._wrote(target)

    def _read(self, path: Any) -> None:
        file = _absolute(path)
        if not _is_ours_or_the_systems(file) and (file.is_file() or not file.exists()):
            self._note("code" if file.suffix == ".py" else "file", str(file))
            if self._started_programs:
                self._read_after_programs.add(file)
            if file.suffix != ".py" and Path(os.fsdecode(path)).is_absolute():
                self._named_in_full.add(str(file))

    def _executed(self, code: Any) -> None:
        self._loaded(getattr(code, "co_filename", None))

    def _imported(self, module: str, path: Any, *rest: Any) -> None:
        self._loaded(path)  # only compiled modules come with one

    def _loaded(self, path: Any) -> None:
        file = _absolute(path or "")
        if not file.is_file():
            return
        packages = _packages_holding(file)
        for package in set(packages) - _NOT_INPUTS:
            self._note("package", package)
        if not packages:
            self._read(file)

    def _connected(self, database: Any) -> None:
        path = os.fsdecode(database).removeprefix("file:").partition("?")[0]
        if Path(path).is_file():
            self._read(path)

    def _listed(self, path: Any) -> None:
        caller = sys._getframe(3)
        # Imports list every folder on the path, and a glob has been noted by its pattern.
        by_glob = _is_for_glob(caller)
        if not isinstance(path, int) and not by_glob and "importlib" not in caller.f_code.co_filename:
            self._globbed_in(path or ".", "*")

    def _globbed(self, pattern: Any, recursive: bool, root: Any, descriptor: Any) -> None:
        self._globbed_in(root or ".", os.fsdecode(pattern))

    def _globbed_below(self, folder: Any, pattern: Any) -> None:
        self._globbed_in(folder, f"**/{pattern}")

    def _globbed_in(self, folder: Any, pattern: Any) -> None:
        whole = _absolute(Path(glob.escape(str(_absolute(folder))), pattern))
        if not _is_ours_or_the_systems(whole) and not _INSTALLED.intersection(whole.parts):
            self._note("listing", str(whole))

    def _started(self, program: Any, arguments: Any, folder: Any = None, environment: Any = None) -> None:
        self._started_programs = True
        given = [arguments] if isinstance(arguments, str | bytes | os.PathLike) else arguments
        words = list(map(os.fsdecode, given))
        # A shell's command is one word that holds many.
        words += shlex.split(words[-1]) if len(words) == 1 or "-c" in words else []
        for word in [shutil.which(words[0]) or "", *words]:
            path = os.path.join(os.fsdecode(folder or ""), word)  # noqa: PTH118
            if os.path.isfile(path) and not os.path.samefile(path, sys.executable):  # noqa: PTH113, PTH121
                self._read(path)

    def _ran_in_shell(self, command: Any) -> None:
        self._started(None, command)

    def _note(self, kind: Kind, name: str) -> None:
        if (kind, name) not in self._states:
            self._states[kind, name] = state_of(kind, self._spelled(kind, name) if kind in _PATHS else name)

    def _spelled(self, kind: Kind, path: str) -> str:
        """From the project's folder if we are still in it, as a later check will spell it."""
        return self._relative(kind, path) if Path.cwd() == self._project else path

    def _relative(self, kind: Kind, path: str) -> str:
        project = glob.escape(str(self._project)) if kind == "listing" else self._project
        return Path(os.path.relpath(path, project)).as_posix()

    def _is_product(self, kind: Kind, name: str) -> bool:
        if kind not in _PATHS:
            return False
        path = Path(name)
        if not self._written.isdisjoint([path, *path.parents]):
            return True
        if kind == "listing":
            filled = self._started_programs or any(file.parent == path.parent for file in self._written)
            return filled and state_of(kind, self._spelled(kind, name)) != self._states[kind, name]
        if kind == "code" or os.access(path, os.X_OK) or path.suffix == ".sh":
            return False
        if not path.exists():
            return self._states[kind, name] != ABSENT
        # Only what is read after a program has started can be that program's answer. Any other renewed file
        # was edited by someone. Its first state then stays on record, and shows the runs to be stale.
        return path in self._read_after_programs and path.stat().st_mtime >= self._start

    def _as_input(self, kind: Kind, name: str, with_full_paths: bool) -> Input:
        state = self._states[kind, name]
        if kind not in _PATHS:
            return Input(kind, name, state)
        relative = self._relative(kind, name)
        both_count = relative.startswith("../") or (with_full_paths and name in self._named_in_full)
        return Input(kind, relative, state, name if both_count else "")


_HANDLERS: dict[str, Any] = {
    "open": Tracker._opened,
    "tempfile.mkstemp": Tracker._wrote,
    "tempfile.mkdtemp": Tracker._wrote,
    "os.rename": Tracker._renamed,
    "exec": Tracker._executed,
    "import": Tracker._imported,
    "ctypes.dlopen": Tracker._loaded,
    "sqlite3.connect": Tracker._connected,
    "os.listdir": Tracker._listed,
    "os.scandir": Tracker._listed,
    "glob.glob/2": Tracker._globbed,
    "pathlib.Path.glob": Tracker._globbed_in,
    "pathlib.Path.rglob": Tracker._globbed_below,
    "subprocess.Popen": Tracker._started,
    "os.system": Tracker._ran_in_shell,
    "qiealab.built_in": Tracker._note,
}


@cache  # a hook cannot be removed, so there is one for the life of the process
def _install_hook() -> None:
    def hook(event: str, arguments: tuple[Any, ...]) -> None:
        if _active and event in _HANDLERS:
            _active[-1].hear(event, arguments)

    sys.addaudithook(hook)


def _is_for_glob(frame: FrameType | None) -> bool:
    """By the library function that was called from outside: in Python 3.12, walks and globs share code."""
    called = ""
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in ("glob", "pathlib"):
        called, frame = frame.f_code.co_name, frame.f_back
    return called not in ("", "iterdir", "walk")


def _absolute(path: Any) -> Path:
    # Links stay as they are named, so that pointing one at other data counts as a change.
    return Path(os.path.abspath(os.fsdecode(path)))  # noqa: PTH100


def _is_ours_or_the_systems(path: Path) -> bool:
    if "__pycache__" in path.parts or any(part.endswith((".dist-info", ".egg-info")) for part in path.parts):
        return True
    if path.is_relative_to(PACKAGE) or path.is_relative_to(RAW_FOLDER.absolute()):
        return True
    if any(map(path.is_relative_to, _SYSTEM_FOLDERS)):
        return not path.is_relative_to(Path.cwd())
    standard = Path(sysconfig.get_path("stdlib"))
    return path.is_relative_to(standard) and not _INSTALLED.intersection(path.parts)


def _packages_holding(file: Path) -> list[str]:
    for at, part in enumerate(file.parts[:-1]):
        if part in _INSTALLED:
            return _packages_by_module(Path(*file.parts[: at + 1])).get(file.parts[at + 1], [])
    return []


@cache
def _packages_by_module(folder: Path) -> dict[str, list[str]]:
    """For each name at the top of an installation folder, the packages that put files there."""
    packages: dict[str, list[str]] = {}
    for package in metadata.distributions(path=[str(folder)]):
        lines = (package.read_text("RECORD") or "").splitlines()
        for top in {line.partition(",")[0].partition("/")[0] for line in lines}:
            packages.setdefault(top, []).append(package.name)
    return packages
