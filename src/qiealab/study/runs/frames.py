"""A study's results by label, as data frames: what `qiealab.load` returns."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from qiealab.arrays import Array
from qiealab.errors import InputError, known_name
from qiealab.study.file.validation import as_list
from qiealab.study.outputs import checked_conditions, select
from qiealab.study.planning.cells import Cell, labels_of
from qiealab.study.runs.results import Results

Columns = dict[str, Array]


class StudyFrames:
    """Methods take the labels of runs.csv as conditions, each with one value or a list of them.

    For example `curves(algorithm="srqea", dimension=[10, 30])`. A swept option goes by its own name. Every
    frame starts with the labels and `seed`, and has a column `thinned`, which marks runs from an archive.
    """

    def __init__(self, results: Results) -> None:
        self._results = results

    def __repr__(self) -> str:
        study, count = self._results.study, sum(len(cell.seeds) for cell in self._results.cells)
        return f"<{study.name} at {study.scale} scale: {count:,} runs>"

    @property
    def runs(self) -> pd.DataFrame:
        """The rows of runs.csv."""
        return self._results.shown_runs

    def best_points(self, **conditions: Any) -> pd.DataFrame:
        """One row per run: its `best` value, and the point that gave it in `x1`, `x2` and so on."""

        def columns(cell: Cell) -> Columns:
            points = self._results.outcome(cell).records["x"]
            return self._results.final_columns(cell) | {f"x{at}": x for at, x in enumerate(points.T, 1)}

        return self._frame(conditions, columns)

    def curves(self, **conditions: Any) -> pd.DataFrame:
        """One row per run and checkpoint: the `best` value and the `error` after so many `evaluations`.

        Under constraints both are infinite until the run is feasible, and a column `violation` is added.
        """

        def columns(cell: Cell) -> Columns:
            evaluations, errors = self._results.trace(cell)
            best = self._results.outcome(cell).records["trace"]
            found = {
                "evaluations": np.tile(evaluations, len(best)),
                "best": best.ravel(),
                "error": np.full(best.size, np.nan) if cell.optimum is None else errors.ravel(),
            }
            if self._results.has_constraints:
                found["violation"] = self._results.violation_trace(cell)[1].ravel()
            return found

        return self._frame(conditions, columns)

    def measure(self, name: str, **conditions: Any) -> pd.DataFrame:
        """One row per run and sampled `generation` of a measure that the study records."""
        recorded = [each for cell in self._results.cells for each in cell.task.settings.record]
        name = known_name(name, recorded, "measure")

        def columns(cell: Cell) -> Columns:
            if name not in cell.task.settings.record:
                return {}
            generations, values = self._results.measure(cell, name)
            parts = values.reshape(len(values) * len(generations), -1).T
            names = [name] if values.ndim == 2 else [f"{name}_{at + 1}" for at in range(len(parts))]
            return {"generation": np.tile(generations, len(values))} | dict(zip(names, parts, strict=True))

        return self._frame(conditions, columns)

    def origins(self, **conditions: Any) -> pd.DataFrame:
        """One row per run: the processor and the versions that made it."""

        def columns(cell: Cell) -> Columns:
            frame = pd.DataFrame(self._results.stored.origins(cell))
            return {name: frame[name].to_numpy() for name in frame}

        return self._frame(conditions, columns)

    def _frame(self, conditions: dict[str, Any], columns_of: Callable[[Cell], Columns]) -> pd.DataFrame:
        cells = self._results.cells
        where = checked_conditions({key: as_list(value) for key, value in conditions.items()}, cells)
        found = {cell: columns_of(cell) for cell in select(cells, where)}
        chosen = {cell: columns for cell, columns in found.items() if columns}
        if not chosen:
            raise InputError(f"no run meets all of {conditions}")
        frames = []
        for (cell, columns), labels in zip(chosen.items(), labels_of(list(chosen)), strict=True):
            rows = len(next(iter(columns.values())))
            per_run = {"seed": np.array(cell.seeds), "thinned": self._results.stored.thinned(cell)}
            front: dict[str, Any] = {name: [label] * rows for name, label in labels.items()}
            front |= {name: np.repeat(values, rows // len(cell.seeds)) for name, values in per_run.items()}
            frames.append(pd.DataFrame(front | columns))
        return pd.concat(frames, ignore_index=True)
