"""Opening a study's stored results from Python."""

import contextlib
import os
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from qiealab.errors import InputError

if TYPE_CHECKING:
    from qiealab.study.runs.frames import StudyFrames
    from qiealab.study.runs.results import Results
    from qiealab.study.study import Study

Place = str | os.PathLike[str]


def load(
    study: Place,
    scale: str | None = None,
    *,
    folder: Place = ".",
    archives: Place | Iterable[Place] | None = None,
    unfinished: bool = False,
) -> "StudyFrames":
    """The runs, best points and curves of a study, as data frames. No run is computed.

    `study` is a study's file or name. `folder` is where Snakemake ran, and other paths start there.
    `scale` and `archives` default to those in its config.yaml. With `unfinished`, a study that still lacks
    runs gives the cells that are complete. Runs whose code or inputs have changed since come with a warning.
    """
    # Jobs import this package too, and must not pay for pandas and pydantic.
    from qiealab.pipeline.plan import named_study
    from qiealab.study.runs.frames import StudyFrames

    if not Path(folder).is_dir():
        raise InputError(f"{folder}: is not a folder")
    if archives is not None:
        archives = [archives] if isinstance(archives, str | os.PathLike) else archives
        archives = [os.fspath(archive) for archive in archives]
    with contextlib.chdir(folder):
        results = _fullest(named_study(os.fspath(study), {"scale": scale, "archives": archives}), unfinished)
        results.stored.require(results.cells)
        for cell in results.cells:
            if cell.score:  # while its files can be found
                results.own_scores.of(cell)
        for warning in _changes_since(results):
            warnings.warn(warning, stacklevel=2)
        return StudyFrames(results)


def _fullest(study: "Study", unfinished: bool) -> "Results":
    """The valid runs, or else those that the study had before its code or inputs changed."""
    from qiealab.study.runs.results import Results

    def complete(results: "Results") -> "Results":
        return results.only([cell for cell in results.cells if not results.stored.missing(cell)])

    valid = Results(study)
    if len(complete(valid).cells) == len(study.cells):
        return valid
    outdated = complete(Results(study, outdated=True))
    if len(outdated.cells) == len(study.cells):
        return outdated
    return (complete(valid) or outdated) if unfinished else valid


def _changes_since(results: "Results") -> list[str]:
    from qiealab.study.runs.probing import probe_problems

    try:
        # The runs have been chosen by now, so this can only add a warning.
        unchecked = probe_problems(results.cells, results.stored, may_write=False)
    except InputError as refusal:
        unchecked = [str(refusal)]
    return unchecked + results.stored.kept_warnings(results.cells)
