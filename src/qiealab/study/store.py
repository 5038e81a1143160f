"""Raw results on disk: one NumPy file per job. docs/results.md specifies the format."""

import io
import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from qiealab.engine.execute import Outcome
from qiealab.errors import InputError
from qiealab.study.identity.origin import Origin, this_origin
from qiealab.study.runs.task import Task, digest
from qiealab.textfiles import replacing
from qiealab.usercode.inputs import Input
from qiealab.usercode.probes import Probes

FORMAT = "qiealab-runs"
FORMAT_VERSION = 4
RAW_FOLDER = Path("results/raw")
AXES = ("checkpoints", "targets", "sampled_generations")
_SEEDS_IN_NAME = re.compile(r"_seeds_(\d+)-(\d+)\.npz$")


class UnusableResult(InputError):
    """A result file that is damaged, or is not what its name promises."""


@dataclass(frozen=True)
class Provenance:
    """How some runs came about."""

    origin: Origin = field(default_factory=this_origin)
    inputs: tuple[Input, ...] | None = ()  # of users' code; None where format 1 did not record them
    started: float = 0.0  # when the workflow that asked for them started, in seconds since 1970
    forced: bool = False
    forgave_errors: bool = False  # `on_error: worst` may have turned an exception into a value
    warnings: tuple[str, ...] = ()  # from the trial of users' code
    probes: Mapping[str, Probes] = field(default_factory=dict)  # of users' objectives, by task key

    def as_dict(self) -> dict[str, Any]:
        """As raw results and archives store it."""
        return asdict(self) | {"probes": {key: each.as_dict() for key, each in self.probes.items()}}

    @classmethod
    def from_dict(cls, fields: Mapping[str, Any]) -> "Provenance":
        """The reverse of `as_dict`, also for formats that lack the later fields."""
        inputs = None if fields["inputs"] is None else tuple(Input(**each) for each in fields["inputs"])
        probes = {key: Probes.from_dict(each) for key, each in fields.get("probes", {}).items()}
        return cls(
            **{**fields, "inputs": inputs, "warnings": tuple(fields.get("warnings", ())), "probes": probes}
        )


@dataclass(frozen=True, eq=False)
class Holding:
    """The consecutive runs of one task that one file holds."""

    path: Path
    key: str
    task: dict[str, Any]
    seeds: range
    provenance: Provenance

    @property
    def probes(self) -> Probes | None:
        """None for a built-in problem, and in formats before 3."""
        return self.provenance.probes.get(self.key)


def result_name(keys: Sequence[str], seeds: range) -> str:
    """The stem of the file for these seeds of these tasks."""
    content = keys[0] if len(keys) == 1 else f"sweep_{digest(list(keys))}"
    return f"{content}_seeds_{seeds[0]}-{seeds[-1]}"


def write_result(
    path: str | Path, outcomes: Mapping[Task, Outcome], provenance: Provenance | None = None
) -> None:
    """The file is whole or absent."""
    header = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "provenance": (provenance or Provenance()).as_dict(),
        "tasks": {task.key: task.as_dict() for task in outcomes},
        "seeds": {task.key: each.records["seed"][[0, -1]].tolist() for task, each in outcomes.items()},
    }
    arrays: dict[str, Any] = {"header": np.frombuffer(json.dumps(header).encode(), np.uint8)}
    for task, outcome in outcomes.items():
        arrays |= {f"{task.key}.{part}": getattr(outcome, part) for part in ("records", *AXES)}
    packed = io.BytesIO()
    np.savez_compressed(packed, **arrays)
    with replacing(Path(path)) as scratch:
        scratch.write_bytes(packed.getvalue())


class ResultFile:
    """A raw result that is opened and checked once, however many of its tasks are then read."""

    def __init__(self, path: Path) -> None:
        self._path = path
        with _reading(path):
            self._arrays = np.lib.npyio.NpzFile(io.BytesIO(path.read_bytes()))
            self.tasks: dict[str, dict[str, Any]] = _checked_header(self._arrays, path)["tasks"]

    def outcome(self, key: str) -> Outcome:
        """The runs of the task with this key."""
        with _reading(self._path):
            return Outcome(*(self._arrays[f"{key}.{part}"] for part in ("records", *AXES)))


def read_result(
    path: str | Path, keys: Iterable[str] | None = None
) -> dict[str, tuple[dict[str, Any], Outcome]]:
    """The settings and outcome of each task in the file, or of those among `keys`, by task key."""
    file = ResultFile(Path(path))
    wanted = file.tasks if keys is None else keys
    return {key: (file.tasks[key], file.outcome(key)) for key in wanted if key in file.tasks}


def holdings_in(path: Path) -> list[Holding]:
    """From the header alone."""
    with _reading(path), path.open("rb") as file, np.lib.npyio.NpzFile(file) as arrays:
        header = _checked_header(arrays, path)
        if header["format_version"] == 1:
            provenance = Provenance(header["versions"], _inputs_found_later(path))
            (ends,) = _SEEDS_IN_NAME.findall(path.name)
            seeds = dict.fromkeys(header["tasks"], tuple(map(int, ends)))
        else:
            provenance, seeds = Provenance.from_dict(header["provenance"]), header["seeds"]
        return [
            Holding(path, key, task, range(seeds[key][0], seeds[key][1] + 1), provenance)
            for key, task in header["tasks"].items()
        ]


def add_inputs(path: Path, inputs: Iterable[Input]) -> None:
    """Give a file of format 1 the record that it lacks, in a file beside it."""
    fields = {"format_version": 1, "inputs": [asdict(each) for each in inputs]}
    with replacing(path.with_suffix(".inputs.json")) as scratch:
        scratch.write_text(json.dumps(fields))


def _inputs_found_later(path: Path) -> tuple[Input, ...] | None:
    record = path.with_suffix(".inputs.json")
    if not record.exists():
        return None
    return tuple(Input(**each) for each in json.loads(record.read_bytes())["inputs"])


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise InputError(f"{path}: is missing; run snakemake again to compute it") from None
    except (InputError, MemoryError):
        raise
    except Exception as error:
        if isinstance(error, OSError) and error.filename:  # it could not be opened, and may well be sound
            raise
        # Damaged bytes surface as a dozen kinds of error from zipfile, zlib, json and NumPy.
        raise UnusableResult(f"{path}: is truncated, damaged or not a qiealab result") from None


def _checked_header(arrays: Any, path: Path) -> dict[str, Any]:
    header = json.loads(arrays["header"].tobytes())
    if header["format"] != FORMAT:
        raise ValueError
    if header["format_version"] > FORMAT_VERSION:
        raise InputError(f"{path}: has format version {header['format_version']}; upgrade qiealab to read it")
    if any(digest(task) != key for key, task in header["tasks"].items()):
        raise ValueError
    return header
