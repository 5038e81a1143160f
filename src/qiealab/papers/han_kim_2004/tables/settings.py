"""Tables VI and VIII, read from the settings that the runs had."""

from typing import Any

from qiealab.render.table import Table, frame_of
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results
from qiealab.study.runs.task import make_algorithm, make_problem

_RULES = {
    "best_probability": "Prob(b)",
    "mean_convergence": "Mean convergence",
    "max_convergence": "Highest convergence",
}
_SHARED = {
    "population": "Population",
    "group_size": "Local group size",
    "global_period": "Global migration period",
    "observations": "Observations",
    "step": "Rotation step / π",
}
_STOP_RULES = {
    "stop": "Stop rule",
    "gamma": "Its threshold γ",
    "phase1_stop": "Stop rule of phase I",
    "phase1_gamma": "Its threshold γ in phase I",
    "delta": "Lowest starting probability δ",
}


def real_functions(results: Results) -> Table:
    """Table VI: a column per function."""
    settings: dict[tuple[str, str], Any] = {}
    for cell in results.cells:
        task = cell.task
        problem = make_problem(task.problem, task.dimension, task.problem_options)
        own = {
            "Variables": task.dimension,
            "Range": f"±{problem.upper[0]:g}",
            "Generations": _generations(cell),
        }
        own |= _titled(cell, {"bits": "Bits per variable", **_SHARED, "epsilon": "ε of the Hε gate"})
        settings |= {(title, cell.problem_title): value for title, value in own.items()}
    notes = ["Variables are Gray-coded. The rotation gate has ε = 0. A period of 0 turns migration off."]
    return _table(settings, notes)


def two_phases(results: Results) -> Table:
    """Table VIII: a column per algorithm."""
    settings = {
        (title, cell.algorithm_title): value
        for cell in results.cells
        for title, value in _titled(cell, _SHARED | _STOP_RULES).items()
    }
    return _table(settings, ["A dash marks a setting that the algorithm does not have."])


def _titled(cell: Cell, titles: dict[str, str]) -> dict[str, Any]:
    options = cell.task.options
    return {title: _RULES.get(options[key], options[key]) for key, title in titles.items() if key in options}


def _generations(cell: Cell) -> int:
    algorithm = make_algorithm(cell.task.algorithm)
    options = algorithm.options(**cell.task.options)
    after_start = cell.task.settings.budget - algorithm.start_size(options, cell.dimension)
    return after_start // algorithm.generation_size(options, cell.dimension)


def _table(settings: dict[tuple[str, str], Any], notes: list[str]) -> Table:
    return Table.from_frame(frame_of(settings, "Setting"), text=lambda value, *_: f"{value:g}", notes=notes)
