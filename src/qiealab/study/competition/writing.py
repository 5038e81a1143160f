"""A study's runs as the result files of a competition."""

import re
from pathlib import Path

import numpy as np

from qiealab.arrays import Floats
from qiealab.errors import InputError, located
from qiealab.study.competition.protocols import PROTOCOLS, SOLVED, checkpoints_of
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results
from qiealab.study.study import Study
from qiealab.textfiles import write_text


def result_files(study: Study, folder: Path) -> dict[Path, Floats]:
    """Every file's matrix, so that a fault is found before anything is written."""
    if folder.exists() and (folder.is_file() or any(folder.iterdir())):
        raise InputError(f"{folder}: is in the way; remove it, or choose another place with --to")
    results, files = Results(study), {}
    with located(str(study.source)):
        for cell in study.cells:
            if not cell.imported and (found := re.fullmatch(r"(cec\d+)_f(\d+)", cell.task.problem)):
                name = _safe(cell.algorithm, *(f"{key}={value}" for key, value in cell.swept.items()))
                place = _safe(found[1], *[cell.experiment] * (len(study.file.experiments) > 1), cell.setting)
                file = folder / place / name / f"{name}_{found[2]}_{cell.dimension}.txt"
                if file in files:
                    raise InputError(f"two cells would both be {file}; put them in experiments of their own")
                files[file] = _matrix(results, cell, PROTOCOLS[cell.protocol or found[1]].rows)
        if not files:
            raise InputError("has no runs on CEC-2013, CEC-2017 or CEC-2022")
    return files


def write_result_files(files: dict[Path, Floats]) -> None:
    for file, matrix in files.items():
        write_text(file, "".join(" ".join(map(repr, row)) + "\n" for row in matrix.tolist()))


def _matrix(results: Results, cell: Cell, rows: int) -> Floats:
    (stored, errors), wanted = (
        results.trace(cell),
        checkpoints_of(rows, cell.task.settings.budget, cell.dimension),
    )
    if not np.isin(wanted, stored).all():
        raise InputError(
            f"{cell.problem}: the runs lack this competition's checkpoints; set 'protocol' and run again"
        )
    if results.stored.thinned(cell).any():
        raise InputError("an archive has rounded these curves; compute the runs, or archive them whole")
    if not np.isfinite(errors := errors[:, stored.searchsorted(wanted)].T).all():
        raise InputError(f"{cell.algorithm} on {cell.problem}: a run has no finite value at a checkpoint")
    if rows != 16:
        return np.where(errors <= SOLVED, 0.0, errors)
    # CEC-2022 keeps the threshold for solved runs, and adds a row with their evaluations.
    spent = np.nan_to_num(results.hits(cell, SOLVED), nan=cell.task.settings.budget)
    return np.vstack([np.maximum(errors, SOLVED), spent])


def _safe(*parts: str) -> str:
    return re.sub(r"[^\w=+-]+", "-", "-".join(filter(None, parts))).strip("-")[:100] or "algorithm"
