"""Remaking a user's own tables and figures when something that their code loaded or read has changed."""

import contextlib
import json
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

from qiealab.study.runs.task import digest
from qiealab.study.study import Study
from qiealab.textfiles import write_text
from qiealab.usercode.inputs import Input, InputChecker, state_of
from qiealab.usercode.tracking import tracking

_STAGES = {"tables": "table", "figures": "figure"}


def inputs_version(study: Study) -> list[str]:
    return [_version(study, stage) for stage in _STAGES]


@contextlib.contextmanager
def recording_inputs(study: Study, stage: str) -> Iterator[None]:
    outputs = [output for output in study.outputs if output.medium == _STAGES.get(stage)]
    if not any(output.own_file(study.source.parent) for output in outputs):
        yield
        return
    version = _version(study, stage)
    with tracking() as tracker:
        yield
        # Packages are left out: a stage loads dozens, and they decide how results look, not what they are.
        inputs = [each for each in tracker.inputs() if each.kind != "package" and not _is_cache(each)]
    record = {"format_version": 1, "version": version, "inputs": list(map(asdict, inputs))}
    write_text(_record_path(study, stage), json.dumps(record))


def _version(study: Study, stage: str) -> str:
    """Stays as it was while the inputs do, so that recording them for the first time remakes nothing."""
    if not _record_path(study, stage).exists():
        return ""
    record = json.loads(_record_path(study, stage).read_bytes())
    changed = InputChecker().changed(Input(**fields) for fields in record["inputs"])
    states = [state_of(each.kind, each.name) for each in changed]
    return digest([record["version"], states]) if changed else record["version"]


def _record_path(study: Study, stage: str) -> Path:
    return study.folder / f".{stage}_inputs.json"


def _is_cache(each: Input) -> bool:
    """Matplotlib's list of fonts comes and goes."""
    return not {".cache", ".matplotlib", "fonts"}.isdisjoint(Path(each.name).parts)
