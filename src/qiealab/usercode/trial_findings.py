"""What short trials of users' code mean for the jobs: their cost, their guards, and warnings."""

from dataclasses import replace

from qiealab.study.planning.cells import Cell
from qiealab.study.planning.costs import cost_of, slowness
from qiealab.study.runs.task import make_algorithm
from qiealab.usercode.probes import Manner
from qiealab.usercode.references import is_user_code
from qiealab.usercode.trial import Trial, problem_of, try_algorithm, try_problem

_PARTS = ("algorithm", "problem")
_UNSEEDED_ALGORITHM = (
    "asks for other points when its seed is repeated, so its runs cannot be repeated. Draw from rng, or give "
    "the library a seed such as int(rng.integers(1, 2**31))."
)
_OF_MANNER = {
    "seeded": "gives other values for the same point, so a run's best value is partly luck. Rank by a "
    "'score' without that noise. If the noise is meant, put 'noisy: true' on the problem.",
    "stateful": "gives values that depend on its earlier calls, so each run gets a fresh process. That is "
    "slower. Noise is better drawn from a parameter 'rng'.",
    "noisy": "gives other values for the same point, so its runs cannot be repeated, and nothing shows that "
    "they all saw one problem. Each gets a fresh process. Draw from a parameter 'rng' instead, or put "
    "'noisy: true' on the problem.",
}


def manner_warnings(cell: Cell, manner: Manner | None) -> list[str]:
    """What to say of an objective that behaves in this way, unless the study shows that it is known."""
    is_known = cell.noisy or (manner == "seeded" and cell.score is not None)
    return [f"{cell.task.problem} {_OF_MANNER[manner]}"] if manner in _OF_MANNER and not is_known else []


class Trials:
    """Each function is tried once per dimension, with the options of the first cell that has it."""

    def __init__(self) -> None:
        self._made: dict[tuple[str, str, int], Trial] = {}

    def timed(self, cell: Cell) -> Cell:
        """The cell with the cost that its trials give. Refuses a problem that differs between processes."""
        task = cell.task
        seconds = {part: each.seconds / slowness() for part, each in self._of(cell).items() if each.seconds}
        if not seconds:
            return cell
        algorithm = make_algorithm(task.algorithm)
        options = algorithm.options(**task.options)
        return replace(
            cell, cost=cost_of(task, algorithm, options, problem_of(task), cell.expected_evaluations, seconds)
        )

    def manner(self, cell: Cell) -> Manner:
        """How a job should expect the objective to behave. It finds out if that was too hopeful."""
        found = self._made.get(_place(cell, "problem"), Trial()).manner
        return found or ("noisy" if cell.noisy else "steady")

    def algorithm_warnings(self, cell: Cell) -> list[str]:
        """These go with the job's result. What concerns the problem is in its probes."""
        is_unseeded = self._made.get(_place(cell, "algorithm"), Trial()).manner == "noisy"
        return [f"{cell.task.algorithm} {_UNSEEDED_ALGORITHM}"] if is_unseeded else []

    def warnings(self, cell: Cell) -> list[str]:
        """All that the start should say of this cell's code."""
        return self.algorithm_warnings(cell) + manner_warnings(cell, self.manner(cell))

    @property
    def untimed(self) -> list[str]:
        """The functions whose trials failed or took too long."""
        made = self._made.items()
        return sorted({name for (_, name, _), each in made if each.is_cut_short or each.seconds is None})

    def _of(self, cell: Cell) -> dict[str, Trial]:
        parts = [part for part in _PARTS if is_user_code(getattr(cell.task, part))]
        for part in parts:
            if _place(cell, part) not in self._made:
                self._made[_place(cell, part)] = _tried(cell, part)
        return {part: self._made[_place(cell, part)] for part in parts}


def _tried(cell: Cell, part: str) -> Trial:
    if part == "algorithm":
        return try_algorithm(cell.task)
    trial = try_problem(cell.task)
    if not cell.noisy:
        trial.refuse_if_it_differs(cell.task.problem)
    return trial


def _place(cell: Cell, part: str) -> tuple[str, str, int]:
    return part, getattr(cell.task, part), cell.dimension
