"""An archive's files. Each is written once and named by its checksum. docs/archives.md has the format."""

import hashlib
import io
import json
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from qiealab.engine.execute import Outcome
from qiealab.errors import InputError
from qiealab.study.archives.thinning import packed, unpacked
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.task import digest
from qiealab.study.store import AXES, Holding, Provenance
from qiealab.textfiles import replacing

FORMAT = "qiealab-archive"
FORMAT_VERSION = 3
SUBFOLDER = "archive"
_INDEX = "index.json"
_PATTERN = "runs_*.zip"


@dataclass(frozen=True, eq=False)
class Archived(Holding):
    member: str
    layout: dict[str, Any]  # the records' type, and their axes
    whole: bool  # nothing is thinned
    # Of the problem, so that the runs can be shown where its data files are absent.
    fingerprint: str
    optimum: float | None
    maximize: bool

    def outcome(self) -> Outcome:
        axes = [np.array(self.layout[name], float if name == "targets" else np.int64) for name in AXES]
        fields = [(name, kind, tuple(shape)) for name, kind, shape in self.layout["fields"]]
        with _reading(self.path):
            data = _opened(self.path).read(self.member)
            if self.whole:
                return Outcome(np.frombuffer(data, fields).copy(), *axes)
            blank = np.empty(len(self.seeds), fields)
            return Outcome(unpacked(data, blank, axes[1], self.optimum, self.maximize), *axes)


def instalments_in(archive: Path) -> list[Path]:
    """The archive may be named by its own folder, or by the one above, such as results/reference."""
    return sorted([*archive.glob(_PATTERN), *(archive / SUBFOLDER).glob(_PATTERN)])


def archived_in(path: Path) -> list[Archived]:
    with _reading(path):
        index = json.loads(_opened(path).read(_INDEX))
        if index["format"] != FORMAT:
            raise ValueError
        if index["format_version"] > FORMAT_VERSION:
            raise InputError(f"{path}: has format version {index['format_version']}; upgrade qiealab")
        provenances = {key: Provenance.from_dict(each) for key, each in index["provenances"].items()}
        return [
            Archived(
                **entry
                | {
                    "path": path,
                    "key": digest(entry["task"]),
                    "seeds": range(entry["seeds"][0], entry["seeds"][1] + 1),
                    "layout": index["layouts"][entry["layout"]],
                    "provenance": provenances[entry["provenance"]],
                }
            )
            for entry in index["entries"]
        ]


class Instalment:
    """One file in the making."""

    def __init__(self) -> None:
        self._bytes = io.BytesIO()
        self._zip = zipfile.ZipFile(self._bytes, "w")
        self._entries: list[dict[str, Any]] = []
        self._shared: dict[str, dict[str, Any]] = {"layouts": {}, "provenances": {}}

    @property
    def size(self) -> int:
        return self._bytes.tell()

    def add(self, cell: Cell, outcome: Outcome, provenance: Provenance, whole: bool) -> None:
        records, member = outcome.records, str(len(self._entries))
        self._write(member, records.tobytes() if whole else packed(records, outcome.targets, cell.optimum))
        layout = {name: getattr(outcome, name).tolist() for name in AXES}
        layout["fields"] = [
            [name, records[name].dtype.str, records[name].shape[1:]] for name in records.dtype.names or ()
        ]
        self._entries.append(
            {
                "task": cell.task.as_dict(),
                "seeds": records["seed"][[0, -1]].tolist(),
                "member": member,
                "whole": whole,
                "layout": self._share("layouts", layout),
                "provenance": self._share("provenances", provenance.as_dict()),
                **{name: getattr(cell, name) for name in ("fingerprint", "optimum", "maximize")},
            }
        )

    def save(self, folder: Path) -> Path:
        index = {"format": FORMAT, "format_version": FORMAT_VERSION, "entries": self._entries}
        self._write(_INDEX, json.dumps(index | self._shared).encode())
        self._zip.close()
        content = self._bytes.getvalue()
        path = folder / _PATTERN.replace("*", hashlib.sha256(content).hexdigest()[:16])
        with replacing(path) as scratch:
            scratch.write_bytes(content)
        return path

    def _share(self, table: str, value: Any) -> str:
        key = digest(value)
        self._shared[table][key] = value
        return key

    def _write(self, name: str, data: bytes) -> None:
        # A bare ZipInfo has a fixed date, so the same runs give the same file.
        self._zip.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_LZMA)


def _opened(path: Path) -> zipfile.ZipFile:
    return _checked(path, path.stat().st_mtime_ns)


@lru_cache(maxsize=64)
def _checked(path: Path, modified: int) -> zipfile.ZipFile:
    content = path.read_bytes()
    if hashlib.sha256(content).hexdigest()[:16] not in path.name:
        raise ValueError
    return zipfile.ZipFile(io.BytesIO(content))


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except (ValueError, KeyError, TypeError, zipfile.BadZipFile) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(
            f"{path}: is damaged, renamed or not a qiealab archive; restore it, "
            "or remove it to have its runs computed"
        ) from None
