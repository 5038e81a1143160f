"""What short trials of users' code mean for the jobs: their cost, and warnings."""

from dataclasses import replace

from qiealab.study.planning.cells import Cell
from qiealab.study.planning.costs import cost_of, slowness
from qiealab.study.runs.task import make_algorithm, make_problem
from qiealab.usercode.references import is_user_code
from qiealab.usercode.trial import Trial, trial_of

_REMEDIES = {
    "algorithm": "asks for other points when its seed is repeated, so its runs cannot be repeated. Draw from "
    "rng, or give the library a seed such as int(rng.integers(1, 2**31)).",
    "problem": "gives other values for the same point, so its runs cannot be repeated. If that noise is not "
    "meant, seed its generator.",
}


class Trials:
    """Each function is tried once per dimension, with the options of the first cell that has it."""

    def __init__(self) -> None:
        self._made: dict[tuple[str, str, int], Trial] = {}

    def timed(self, cell: Cell) -> Cell:
        task = cell.task
        seconds = {part: each.seconds / slowness() for part, each in self._of(cell).items() if each.seconds}
        if not seconds:
            return cell
        algorithm = make_algorithm(task.algorithm)
        problem = make_problem(task.problem, task.dimension, task.problem_options)
        options = algorithm.options(**task.options)
        return replace(
            cell, cost=cost_of(task, algorithm, options, problem, cell.expected_evaluations, seconds)
        )

    def warnings(self, cell: Cell) -> list[str]:
        made = {part: self._made.get(_place(cell, part), Trial()) for part in _REMEDIES}
        return [f"{getattr(cell.task, part)} {_REMEDIES[part]}" for part in made if not made[part].repeats]

    @property
    def untimed(self) -> list[str]:
        made = self._made.items()
        return sorted({name for (_, name, _), each in made if each.is_cut_short or each.seconds is None})

    def _of(self, cell: Cell) -> dict[str, Trial]:
        parts = [part for part in _REMEDIES if is_user_code(getattr(cell.task, part))]
        for part in parts:
            if _place(cell, part) not in self._made:
                self._made[_place(cell, part)] = trial_of(cell.task, part)
        return {part: self._made[_place(cell, part)] for part in parts}


def _place(cell: Cell, part: str) -> tuple[str, str, int]:
    return part, getattr(cell.task, part), cell.dimension
