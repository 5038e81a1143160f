"""A study's runs as the result files of a competition."""

import re
from pathlib import Path

import numpy as np
from scipy.io import savemat

from qiealab.arrays import Floats
from qiealab.errors import InputError, located
from qiealab.study.competition.numbering import report_number
from qiealab.study.competition.protocols import PROTOCOLS_WITH_FILES, SOLVED, Protocol, checkpoints_of
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results
from qiealab.study.study import Study
from qiealab.textfiles import replacing, write_text


def result_files(study: Study, folder: Path) -> dict[Path, Floats]:
    """Every file's matrix, so that a fault is found before anything is written."""
    if folder.exists() and (folder.is_file() or any(folder.iterdir())):
        raise InputError(f"{folder}: is in the way; remove it, or choose another place with --to")
    results, files = Results(study), {}
    with located(str(study.source)):
        for cell in study.cells:
            found = re.fullmatch(r"(cec\d+)_f(\d+)", cell.task.problem)
            if cell.imported or not found:
                continue
            protocol = PROTOCOLS_WITH_FILES.get(cell.protocol or "") or PROTOCOLS_WITH_FILES[found[1]]
            name = _safe(cell.algorithm, *(f"{key}={value}" for key, value in cell.swept.items()))
            experiment = cell.experiment if len(study.file.experiments) > 1 else ""
            place = folder / _safe(found[1], experiment, cell.setting) / name
            file = place / _file_name(name, found[1], int(found[2]), cell.dimension, protocol)
            if file in files:
                raise InputError(f"two cells would both be {file}; put them in experiments of their own")
            files[file] = _matrix(results, cell, protocol.rows)
        if not files:
            raise InputError("has no runs on CEC-2013, CEC-2017 or CEC-2022")
    return files


def write_result_files(files: dict[Path, Floats]) -> None:
    """Write each matrix with all its digits, as text or for MATLAB."""
    for file, matrix in files.items():
        if file.suffix == ".mat":
            with replacing(file) as scratch, scratch.open("wb") as opened:
                savemat(opened, {"Min_EV": matrix})
        else:
            write_text(file, "".join(" ".join(map(repr, row)) + "\n" for row in matrix.tolist()))


def _file_name(name: str, suite: str, function: int, dimension: int, protocol: Protocol) -> str:
    if protocol.rows != 1000:
        return f"{name}_{function}_{dimension}.txt"
    number = report_number(function) if suite == "cec2017" else function
    if number is None:
        raise InputError("cec2017_f2 was withdrawn, and has no number in this competition; leave it out")
    other_dimension = "" if dimension in protocol.dimensions else f"_D{dimension}"
    return f"{name}_F{number}{other_dimension}_Min_EV.mat"


def _matrix(results: Results, cell: Cell, rows: int) -> Floats:
    stored, errors = results.trace(cell)
    wanted = checkpoints_of(rows, cell.task.settings.budget, cell.dimension)
    if rows == 1000:  # with a first row for the start
        wanted = np.insert(wanted, 0, 1)
    if not np.isin(wanted, stored).all():
        raise InputError(
            f"{cell.problem}: the runs lack this competition's checkpoints; set 'protocol' and run again"
        )
    if results.stored.thinned(cell).any():
        raise InputError("an archive has rounded these curves; compute the runs, or archive them whole")
    errors = errors[:, stored.searchsorted(wanted)].T
    if not np.isfinite(errors).all():
        raise InputError(f"{cell.algorithm} on {cell.problem}: a run has no finite value at a checkpoint")
    if rows == 1000:
        return errors
    if rows != 16:
        return np.where(errors <= SOLVED, 0.0, errors)
    # CEC-2022 keeps the threshold for solved runs, and adds a row with their evaluations.
    spent = np.nan_to_num(results.hits(cell, SOLVED), nan=cell.task.settings.budget)
    return np.vstack([np.maximum(errors, SOLVED), spent])


def _safe(*parts: str) -> str:
    return re.sub(r"[^\w=+-]+", "-", "-".join(filter(None, parts))).strip("-")[:100] or "algorithm"
