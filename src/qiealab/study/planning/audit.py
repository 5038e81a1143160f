"""`audit: true`: a second study that puts a study's algorithms through the built-in bias experiment."""

import os
from collections.abc import Sequence
from pathlib import Path

from qiealab.study.file.schema import AlgorithmEntry, Cut, OutputEntry, StudyFile, read_study_file
from qiealab.study.locations import built_in_studies
from qiealab.study.planning.cells import Cell
from qiealab.usercode.references import is_user_code

_BIAS = "bias"


def audit_of(study: StudyFile, cells: Sequence[Cell], folder: Path) -> StudyFile:
    """Each algorithm keeps the options of its first cell. `folder` holds the study file."""
    entries: dict[str, AlgorithmEntry] = {}
    for cell in (cell for cell in cells if not cell.imported):
        name = cell.task.algorithm
        entry = AlgorithmEntry.model_construct(
            name=os.path.relpath(name, folder) if is_user_code(name) else name,
            label=None if cell.algorithm == name else cell.algorithm,
            options=cell.task.options,
        )
        entries.setdefault(cell.algorithm, entry)

    audit = read_study_file(built_in_studies()["audit"])
    bias = audit.experiments[_BIAS]
    ours = {"algorithms": list(entries.values())}
    scales: dict[str, Cut] = {scale: cut.model_copy(update=ours) for scale, cut in bias.scales.items()}

    def of_bias(outputs: dict[str, OutputEntry]) -> dict[str, OutputEntry]:
        return {name: entry for name, entry in outputs.items() if entry.experiments == [_BIAS]}

    return audit.model_copy(
        update={
            "name": f"{study.name}_audit",
            "title": f"Bias audit of {study.title or study.name}",
            "description": bias.description,
            "experiments": {_BIAS: bias.model_copy(update=ours | {"scales": scales})},
            "tables": of_bias(audit.tables),
            "figures": of_bias(audit.figures),
        }
    )
