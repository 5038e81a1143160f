"""Removing the tables and figures that a study no longer makes, so that no paper goes on including them."""

import hashlib
import json
import sys
from collections.abc import Iterable
from pathlib import Path

from qiealab.study.outputs import Medium, Output
from qiealab.study.study import SUFFIXES, Study
from qiealab.textfiles import write_text

_VERDICTS = ("verdicts.csv", "claims.csv")
_STAGES = ("tables", "figures", "judge")


def files_of(study: Study, stage: str) -> list[Path]:
    """What this stage writes for people to use."""
    if stage == "judge":
        verdicts = [study.folder / name for name in _VERDICTS]
        return [*_paths(study, study.agreement), *verdicts] if study.is_judged else []
    return [
        path for output in study.outputs if f"{output.medium}s" == stage for path in _paths(study, output)
    ]


def record_written(study: Study, stage: str) -> None:
    """Note the files that a stage has just written, with their checksums."""
    _write_record(study, stage, _checksums(files_of(study, stage)))


def remove_leftovers(study: Study) -> None:
    """Only files that qiealab wrote and nobody has changed since. Others are named, and left alone."""
    wanted = {str(path) for stage in _STAGES for path in files_of(study, stage)}
    for stage in _STAGES:
        written = _written(study, stage)
        leftovers = [Path(name) for name in written if name not in wanted]
        for name, checksum in _checksums(leftovers).items():
            if checksum == written[name]:
                Path(name).unlink()
            else:
                print(f"warning: {name} is no longer made; it was edited, so it stays", file=sys.stderr)
        if leftovers:
            _write_record(study, stage, {name: written[name] for name in written if name in wanted})


def _written(study: Study, stage: str) -> dict[str, str]:
    if _record_path(study, stage).exists():
        return json.loads(_record_path(study, stage).read_bytes())["files"]
    # The releases kept no record, but their report has a copy of all that they wrote.
    copies = study.folder.parent / "report/studies" / study.name
    if stage == "judge":
        places = {copies / name: study.folder / name for name in _VERDICTS}
    else:
        medium: Medium = "table" if stage == "tables" else "figure"
        folder = study.path_of(Output(medium, "any", "", "", {}, []), "").parent
        places = {copy: folder / copy.name for copy in (copies / stage).glob("*")}
    return {str(places[Path(name)]): checksum for name, checksum in _checksums(places).items()}


def _paths(study: Study, output: Output) -> list[Path]:
    return [study.path_of(output, suffix) for suffix in SUFFIXES[output.medium]]


def _checksums(paths: Iterable[Path]) -> dict[str, str]:
    return {str(path): hashlib.sha256(path.read_bytes()).hexdigest() for path in paths if path.is_file()}


def _write_record(study: Study, stage: str, files: dict[str, str]) -> None:
    write_text(_record_path(study, stage), json.dumps({"format_version": 1, "files": files}))


def _record_path(study: Study, stage: str) -> Path:
    return study.folder / f".{stage}_written.json"
