"""Opening a study's stored results from Python."""

import contextlib
import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from qiealab.errors import InputError

if TYPE_CHECKING:
    from qiealab.study.runs.frames import StudyFrames

Place = str | os.PathLike[str]


def load(
    study: Place,
    scale: str | None = None,
    *,
    folder: Place = ".",
    archives: Place | Iterable[Place] | None = None,
    unfinished: bool = False,
) -> "StudyFrames":
    """The runs, best points and curves of a study, as data frames. Nothing is computed.

    `study` is a study's file or name. `folder` is where Snakemake ran, and other paths start there.
    `scale` and `archives` default to those in its config.yaml. With `unfinished`, a study that still lacks
    runs gives the cells that are complete.
    """
    # Jobs import this package too, and must not pay for pandas and pydantic.
    from qiealab.pipeline.plan import named_study
    from qiealab.study.runs.frames import StudyFrames
    from qiealab.study.runs.results import Results

    if not Path(folder).is_dir():
        raise InputError(f"{folder}: is not a folder")
    if archives is not None:
        archives = [archives] if isinstance(archives, str | os.PathLike) else archives
        archives = [os.fspath(archive) for archive in archives]
    with contextlib.chdir(folder):
        results = Results(named_study(os.fspath(study), {"scale": scale, "archives": archives}))
        if unfinished:
            results = results.only([cell for cell in results.cells if not results.stored.missing(cell)])
        results.stored.require(results.cells)
        return StudyFrames(results)
