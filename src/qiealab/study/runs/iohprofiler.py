"""A study's runs in the IOHprofiler format: a folder per algorithm, a JSON file per function in it."""

import itertools
import json
import os
import re
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from qiealab.arrays import Array, Floats
from qiealab.engine.execute import Outcome
from qiealab.errors import InputError, located
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.stored import StoredRuns
from qiealab.study.study import Study

_FORMAT_VERSION = "0.3.22"  # of IOHexperimenter, whose files these follow
_FIRST_OWN_ID = 101  # clear of BBOB's numbers
_MAX_ID = 2**16 - 1


def check_exportable(study: Study, folder: Path) -> None:
    with located(f"{study.source}, at {study.scale} scale"):
        StoredRuns(study.cells, study.archives).require(study.cells)
    if os.path.lexists(folder) and not (folder.is_dir() and not any(folder.iterdir())):
        raise InputError(f"{folder}: exists already; remove it, or choose another place with --to")


def export_study(study: Study, folder: Path) -> None:
    """`folder` must be absent or empty. It appears whole or not at all."""
    several = len({cell.experiment for cell in study.cells}) > 1
    grouped: dict[str, dict[str, list[Cell]]] = defaultdict(lambda: defaultdict(list))
    functions: dict[str, Cell] = {}
    for cell in study.cells:
        function = _function_name(cell, several)
        functions.setdefault(function, cell)
        grouped[_algorithm_name(cell)][function].append(cell)
    ids, stored = _function_ids(functions), StoredRuns(study.cells, study.archives)
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".export_", dir=folder.parent) as scratch:
        whole = Path(scratch, "whole")
        for number, (algorithm, by_function) in enumerate(grouped.items(), 1):
            for function, cells in by_function.items():
                header = {
                    "version": _FORMAT_VERSION,
                    "suite": study.name,
                    "function_id": ids[function],
                    "function_name": function,
                    "maximization": _is_maximised(cells[0]),
                    "algorithm": {"name": algorithm, "info": json.dumps(cells[0].task.options)},
                    "attributes": ["evaluations", "raw_y"],
                }
                if cells[0].is_constrained:
                    header["run_attributes"] = ["feasible", "violation"]
                _write_function(whole / f"{number}_{_slug(algorithm)}", header, cells, stored)
        whole.replace(folder)


def merged_trace(cell: Cell, outcome: Outcome, run: int) -> tuple[Array, Floats]:
    """A run's evaluations and its error so far; or its best value so far, if the optimum is unknown.

    Values at checkpoints and at the run's end are exact. Of a first hit we know the evaluation, and only that
    the error was at most the threshold, so its row holds the threshold. No row is better than the run was.
    Until a run is feasible, its rows are infinite.
    """
    record, sign = outcome.records[run], -1.0 if cell.maximize else 1.0
    end, hits = int(record["evaluations"]), record["hits"]
    before_end = outcome.checkpoints < end
    is_feasible = not cell.is_constrained or record["violation"] == 0
    values = np.append(record["trace"][before_end], record["best"] if is_feasible else sign * np.inf)
    evaluations = np.concatenate([outcome.checkpoints[before_end], [end], hits[hits > 0]])
    costs = np.concatenate([sign * (values - (cell.optimum or 0.0)), outcome.targets[hits > 0]])
    order = np.lexsort((costs, evaluations))
    evaluations, first = np.unique(evaluations[order], return_index=True)
    costs = np.minimum.accumulate(costs[order][first])
    # Readers find where a run starts by its row at evaluation 1, and where it ends by its last.
    kept = np.append(True, costs[1:] < costs[:-1]) | (evaluations == end)
    return evaluations[kept], (-costs if _is_maximised(cell) else costs)[kept] + 0.0


def _write_function(folder: Path, header: dict[str, Any], cells: Sequence[Cell], stored: StoredRuns) -> None:
    number, scenarios = header["function_id"], []
    stem = f"f{number}_{_slug(header['function_name'])}"
    (folder / f"data_{stem}").mkdir(parents=True)
    for dimension in dict.fromkeys(cell.dimension for cell in cells):
        path, lines, runs = f"data_{stem}/IOHprofiler_f{number}_DIM{dimension}.dat", [], []
        for cell in (cell for cell in cells if cell.dimension == dimension):
            outcome = stored.outcome(cell)
            for run, x in enumerate(outcome.records["x"]):
                evaluations, values = (column.tolist() for column in merged_trace(cell, outcome, run))
                lines += ["evaluations raw_y", *map("{} {!r}".format, evaluations, values)]
                best = {
                    "evals": evaluations[values.index(values[-1])],
                    "y": float(np.nan_to_num(values[-1])),  # JSON has no infinity
                    "x": x.tolist() if np.isfinite(x).all() else [],
                }
                runs.append({"instance": _instance(cell), "evals": evaluations[-1], "best": best})
                if cell.is_constrained:
                    violation = float(np.nan_to_num(outcome.records["violation"][run]))
                    runs[-1] |= {"feasible": int(violation == 0), "violation": violation}
        (folder / path).write_text("\n".join(lines) + "\n", newline="\n")
        scenarios.append({"dimension": dimension, "path": path, "runs": runs})
    (folder / f"IOHprofiler_{stem}.json").write_text(json.dumps(header | {"scenarios": scenarios}))


def _is_maximised(cell: Cell) -> bool:
    return cell.maximize and cell.optimum is None  # an error is always minimised


def _algorithm_name(cell: Cell) -> str:
    return _joined([cell.algorithm], cell.swept_of_algorithm)


def _function_name(cell: Cell, with_experiment: bool) -> str:
    swept = cell.swept_of_problem
    if _bbob_number(cell):
        swept.pop("instance", None)  # the format has a field for it
    return _joined([cell.problem, cell.setting, cell.experiment * with_experiment], swept)


def _joined(words: Iterable[str], swept: Mapping[str, Any]) -> str:
    return ", ".join([*filter(None, words), *(f"{key}={value}" for key, value in swept.items())])


def _function_ids(functions: Mapping[str, Cell]) -> dict[str, int]:
    if len(functions) > _MAX_ID - _FIRST_OWN_ID:
        raise InputError(f"the format cannot number {len(functions):,} functions; export a smaller study")
    spare, free = itertools.count(_FIRST_OWN_ID), {number: number for number in range(1, 25)}
    return {name: free.pop(_bbob_number(cell), 0) or next(spare) for name, cell in functions.items()}


def _bbob_number(cell: Cell) -> int:
    match = re.fullmatch(r"bbob_f(\d+)", cell.task.problem)
    return int(match[1]) if match else 0


def _instance(cell: Cell) -> int:
    instance = cell.task.problem_options["instance"] if _bbob_number(cell) else 1
    return instance if instance <= _MAX_ID else 0


def _slug(name: str) -> str:
    return re.sub(r"[\W_]+", "_", name, flags=re.ASCII).strip("_")[:60] or "unnamed"
