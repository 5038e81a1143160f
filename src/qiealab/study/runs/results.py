"""A study's results as a tidy table, with each cell's traces and measures at hand."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from qiealab.arrays import Array, Bools, Floats
from qiealab.engine.execute import Outcome
from qiealab.errors import InputError
from qiealab.study.archives.thinning import exact_targets
from qiealab.study.file.validation import as_list
from qiealab.study.outputs import select
from qiealab.study.planning.cells import COORDINATES, PROBLEM_PREFIX, Cell, grouped, swept_column
from qiealab.study.runs.scores import Scores
from qiealab.study.runs.stored import StoredRuns
from qiealab.study.study import Study

# Columns of `Results.runs` that runs.csv leaves out: working labels, and times, which never repeat exactly.
WORKING_COLUMNS = ["cell", "series", "case", "score", "full_budget", "seconds", "objective_seconds"]
# Holds what runs.csv calls `score`: that of a problem's own function. The working column has the name too.
OWN_SCORE = "own_score"
SCORE_IS_MAXIMISED = "own_score_is_maximised"


class Results:
    """Some or all of a study's cells.

    Tables and figures compare *series* across *cases*. A series is an algorithm, with whatever options are
    swept here. A case is a problem, with whatever else differs here: dimension, setting, swept options.
    Grouping by both therefore never pools different cells.

    An infeasible run has no result: its value, error and score are infinitely bad, so that nothing can take
    it for a good run. Only `shown_runs` and `outcome` give the objective's value at its point.
    """

    def __init__(self, study: Study, outdated: bool = False) -> None:
        self.study = study
        self.cells: Sequence[Cell] = study.cells
        self.stored = StoredRuns(study.cells, study.archives, outdated=outdated)
        self.own_scores = Scores(study, self.stored)
        self._columns: dict[Cell, dict[str, Array]] = {}

    def only(self, cells: Sequence[Cell]) -> "Results":
        """The part with these cells, which shares what has been read."""
        part = object.__new__(Results)
        part.study, part.cells, part.stored, part._columns = self.study, cells, self.stored, self._columns
        part.own_scores = self.own_scores
        return part

    def where(self, **conditions: Any) -> "Results":
        """The cells with these coordinates or swept values; each condition is one value or a list."""
        return self.only(select(self.cells, {key: as_list(value) for key, value in conditions.items()}))

    def split(self, key: Callable[[Cell], Any]) -> dict[Any, "Results"]:
        """Parts in order of first appearance, for example `results.split(results.case_of)`."""
        return {name: self.only(cells) for name, cells in grouped(self.cells, key).items()}

    def __bool__(self) -> bool:
        return bool(self.cells)

    @cached_property
    def runs(self) -> pd.DataFrame:
        """One row per run: the columns of runs.csv, whose `score` is here OWN_SCORE, and WORKING_COLUMNS.

        `score` holds the `scores`, and `cell` indexes `self.cells`.
        """
        runs = self._runs_as_found
        if not self.has_constraints:
            return runs
        worst = {
            "best": np.where(runs["maximize"], -np.inf, np.inf),
            "error": np.concatenate([self.errors(cell) for cell in self.cells]),
        }
        if OWN_SCORE in runs:
            worst[OWN_SCORE] = runs[SCORE_IS_MAXIMISED].map({0: np.inf, 1: -np.inf})
        return runs.assign(**{name: runs[name].where(runs["feasible"], bad) for name, bad in worst.items()})

    @cached_property
    def _runs_as_found(self) -> pd.DataFrame:
        if not self.cells:
            return pd.DataFrame(columns=[*COORDINATES, "seed", "best", "error", *WORKING_COLUMNS])
        shared = pd.DataFrame([self._shared_columns(cell) for cell in self.cells]).rename_axis("cell")
        own = [self._own_columns(cell) for cell in self.cells]
        names = dict.fromkeys(name for columns in own for name in columns)
        sizes = [len(cell.seeds) for cell in self.cells]
        runs = shared.loc[shared.index.repeat(sizes)].reset_index()
        added = {}
        for name in names:
            parts = [part.get(name, np.full(size, np.nan)) for part, size in zip(own, sizes, strict=True)]
            added[name] = np.concatenate(parts)
        runs = runs.assign(**added)
        first = [*COORDINATES, "seed", "evaluations", "best", "error"]
        if self.has_constraints:
            violations = np.concatenate([self.violations(cell) for cell in self.cells])
            runs = runs.assign(feasible=violations == 0, violation=violations)
            first += ["feasible", "violation"]
        return runs[first + [name for name in runs if name not in first]]

    @property
    def shown_runs(self) -> pd.DataFrame:
        """The rows and columns of runs.csv."""
        shown = self._runs_as_found.drop(columns=[*WORKING_COLUMNS, SCORE_IS_MAXIMISED], errors="ignore")
        return shown.rename(columns={OWN_SCORE: "score"})

    @cached_property
    def has_constraints(self) -> bool:
        """Whether some of these problems do. Only then have the runs `feasible` and `violation`."""
        return any(cell.is_constrained for cell in self.cells)

    def series_of(self, cell: Cell) -> str:
        """The algorithm's title, with the options that are swept here."""
        swept = [
            key for key in self._varying if key not in COORDINATES and not key.startswith(PROBLEM_PREFIX)
        ]
        return ", ".join([cell.algorithm_title, *_pairs(cell, swept)])

    def case_of(self, cell: Cell) -> str:
        """The problem's title, with whatever else tells its cells apart here."""
        words = [cell.problem_title]
        words += [f"{cell.dimension}-D"] if "dimension" in self._ambiguous else []
        words += [cell.setting] if cell.setting and "setting" in self._ambiguous else []
        words += [cell.experiment] if "experiment" in self._ambiguous else []
        return ", ".join(
            words + _pairs(cell, [key for key in self._varying if key.startswith(PROBLEM_PREFIX)])
        )

    def outcome(self, cell: Cell) -> Outcome:
        """The cell's records, as they are stored."""
        return self.stored.outcome(cell)

    def best_values(self, cell: Cell) -> Floats:
        """Each run's best objective value at a feasible point."""
        return np.where(self.feasible(cell), self.outcome(cell).records["best"], _sign(cell) * np.inf)

    def violations(self, cell: Cell) -> Floats:
        """The mean violation of the constraints at each run's best point."""
        return self.outcome(cell).records["violation"] if cell.is_constrained else np.zeros(len(cell.seeds))

    def feasible(self, cell: Cell) -> Bools:
        """Whether each run found a point that meets all constraints."""
        return self.violations(cell) == 0

    def final_columns(self, cell: Cell) -> dict[str, Array]:
        """For each run's best point: the objective's value there, and whether it is feasible."""
        columns = {"best": self.outcome(cell).records["best"]}
        if self.has_constraints:
            columns |= {"feasible": self.feasible(cell), "violation": self.violations(cell)}
        return columns

    def errors(self, cell: Cell) -> Floats:
        """Each run's final error, unfloored; NaN if the optimum is unknown."""
        return _error(cell, self.best_values(cell))

    def scores(self, cell: Cell) -> Floats:
        """Lower for better runs on any problem: the error, or else the best value, negated if maximised."""
        return _sign(cell) * self.best_values(cell) if cell.optimum is None else self.errors(cell)

    def trace(self, cell: Cell) -> tuple[Array, Floats]:
        """Evaluation counts, and each run's error so far; or its best value, if the optimum is unknown."""
        outcome = self.outcome(cell)
        best = outcome.records["trace"]
        return outcome.checkpoints, best if cell.optimum is None else _error(cell, best)

    def violation_trace(self, cell: Cell) -> tuple[Array, Floats]:
        """Evaluation counts, and the mean violation at each run's best point so far."""
        outcome = self.outcome(cell)
        if not cell.is_constrained:
            return outcome.checkpoints, np.zeros_like(outcome.records["trace"])
        return outcome.checkpoints, outcome.records["violation_trace"]

    def measure(self, cell: Cell, name: str) -> tuple[Array, Floats]:
        """Generations, and the measure shaped (runs, generations, ...); NaN after a run's end."""
        if name not in cell.task.settings.record:
            raise InputError(f"'{name}' was not recorded for {cell.algorithm}; add it to 'record'")
        outcome = self.outcome(cell)
        return outcome.sampled_generations, outcome.records[f"measure:{name}"]

    def hits(self, cell: Cell, threshold: float) -> Floats:
        """The evaluation at which each run's error first met the threshold; NaN if it never did."""
        outcome = self.outcome(cell)
        if threshold not in outcome.targets:
            raise InputError(f"the threshold {threshold:g} was not timed; add it to 'thresholds'")
        place = outcome.targets.tolist().index(threshold)
        if not exact_targets(outcome.targets[place : place + 1])[0] and self.stored.thinned(cell).any():
            raise InputError(
                f"thresholds: the archive has rounded the times to {threshold:g}; "
                "choose a power of ten, or compute the runs without 'archives'"
            )
        first = outcome.records["hits"][:, place]
        return np.where(first > 0, first, np.nan)

    @cached_property
    def _varying(self) -> list[str]:
        keys = [*COORDINATES, *dict.fromkeys(key for cell in self.cells for key in cell.swept)]
        return [key for key in keys if len({repr(cell.coordinate(key)) for cell in self.cells}) > 1]

    @cached_property
    def _ambiguous(self) -> set[str]:
        """The coordinates without which two cells of one problem would carry the same labels."""
        ambiguous, known = set(), ["problem_title"]
        for key in ("dimension", "setting", "experiment"):
            # Two algorithms may come from different settings or experiments and still share a case.
            if key == "setting":
                known += ["algorithm_title", "swept"]
            before = {repr([getattr(cell, name) for name in known]) for cell in self.cells}
            known.append(key)
            if len({repr([getattr(cell, name) for name in known]) for cell in self.cells}) > len(before):
                ambiguous.add(key)
        return ambiguous

    def _shared_columns(self, cell: Cell) -> dict[str, Any]:
        columns = {name: cell.coordinate(name) for name in COORDINATES}
        columns |= {"maximize": cell.maximize, "budget": cell.task.settings.budget}
        columns |= {
            "series": self.series_of(cell),
            "case": self.case_of(cell),
            "full_budget": cell.full_budget,
        }
        return columns | {swept_column(key): value for key, value in cell.swept.items()}

    def _own_columns(self, cell: Cell) -> dict[str, Array]:
        if cell not in self._columns:
            outcome = self.outcome(cell)
            records = outcome.records
            plain = ["evaluations", "best", "generations", "stop_reason", "invalid", "seconds"]
            # Copies, or each would keep the traces beside it in memory.
            columns = {name: records[name].copy() for name in [*plain, "objective_seconds"]}
            error = _error(cell, records["best"])
            tolerance = 1e-9 * max(1, abs(cell.optimum or 0))
            columns |= {"seed": np.array(cell.seeds), "error": error}
            columns |= {"beats_optimum": self.errors(cell) < -tolerance, "score": self.scores(cell)}
            if cell.score:
                columns[OWN_SCORE] = self.own_scores.of(cell)
                columns[SCORE_IS_MAXIMISED] = np.full(len(records), float(cell.score_is_maximised))
            columns |= {f"hit_{threshold:g}": self.hits(cell, threshold) for threshold in cell.thresholds}
            notes = [name for name in records.dtype.names or () if name.startswith("note:")]
            self._columns[cell] = columns | {
                name.removeprefix("note:"): records[name].copy() for name in notes
            }
        return self._columns[cell]


def _pairs(cell: Cell, keys: Sequence[str]) -> list[str]:
    return [f"{key.removeprefix(PROBLEM_PREFIX)} = {cell.swept[key]}" for key in keys if key in cell.swept]


def _sign(cell: Cell) -> int:
    return -1 if cell.maximize else 1


def _error(cell: Cell, best: Floats) -> Floats:
    return _sign(cell) * (best - (np.nan if cell.optimum is None else cell.optimum)) + 0.0
