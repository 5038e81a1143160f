"""What short trials of users' code mean for the jobs: their cost, their guards, and warnings."""

from collections import defaultdict
from dataclasses import replace

from qiealab.study.planning.cells import Cell
from qiealab.study.planning.costs import cost_of, pooled, slowness
from qiealab.study.runs.task import make_algorithm
from qiealab.usercode.algorithm_trial import AlgorithmTrial, try_algorithm
from qiealab.usercode.pooling.seeds import not_pooled_note
from qiealab.usercode.probes import Manner
from qiealab.usercode.references import is_user_code
from qiealab.usercode.trial import Trial, problem_of, try_problem

_MOST_OPTION_SETS = 8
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
    """Each function is tried once per dimension, with the options of the first cell that has it.

    An algorithm's options may set the size of its calls, so it is tried with the first few sets of them.
    """

    def __init__(self) -> None:
        self._problems: dict[tuple[str, int], Trial] = {}
        self._algorithms: dict[tuple[str, int, bool], dict[str, AlgorithmTrial]] = defaultdict(dict)

    def timed(self, cell: Cell) -> Cell:
        """The cell with the cost that its trials give. Refuses a problem that differs between processes."""
        self._try(cell)
        task, of_algorithm = cell.task, self._of_algorithm(cell)
        trials = {"algorithm": of_algorithm, "problem": self._of_problem(cell)}
        seconds = {part: each.seconds / slowness() for part, each in trials.items() if each.seconds}
        if not seconds:
            return cell
        algorithm, width = make_algorithm(task.algorithm), of_algorithm.points_per_call
        options = algorithm.options(**task.options)
        cost = cost_of(task, algorithm, options, problem_of(task), cell.expected_evaluations, seconds, width)
        if of_algorithm.may_pool:
            cost = pooled(cost, width * cell.dimension, cell.time_limit)
        return replace(cell, cost=cost)

    def manner(self, cell: Cell) -> Manner:
        """How a job should expect the objective to behave. It finds out if that was too hopeful."""
        return self._of_problem(cell).manner or ("noisy" if cell.noisy else "steady")

    def algorithm_warnings(self, cell: Cell) -> list[str]:
        """These go with the job's result. What concerns the problem is in its probes."""
        is_unseeded = self._of_algorithm(cell).manner == "noisy"
        return [f"{cell.task.algorithm} {_UNSEEDED_ALGORITHM}"] if is_unseeded else []

    def warnings(self, cell: Cell) -> list[str]:
        """All that the start should say of this cell's code."""
        reason = self._of_algorithm(cell).reason
        of_pooling = [not_pooled_note(cell.task.algorithm, reason)] if reason else []
        return self.algorithm_warnings(cell) + manner_warnings(cell, self.manner(cell)) + of_pooling

    @property
    def untimed(self) -> list[str]:
        """The functions whose trials failed or took too long."""
        made = [(name, each) for (name, _), each in self._problems.items()]
        made += [(name, each) for (name, *_), tried in self._algorithms.items() for each in tried.values()]
        return sorted({name for name, each in made if each.is_cut_short or each.seconds is None})

    def _try(self, cell: Cell) -> None:
        task, tried = cell.task, self._algorithms[_place_of_algorithm(cell)]
        # One that hangs is waited for only once.
        may_try = len(tried) < _MOST_OPTION_SETS and not any(each.is_cut_short for each in tried.values())
        if is_user_code(task.algorithm) and may_try and repr(task.options) not in tried:
            tried[repr(task.options)] = try_algorithm(task, cell.may_pool)
        if is_user_code(task.problem) and (task.problem, task.dimension) not in self._problems:
            trial = try_problem(task)
            if not cell.noisy:
                trial.refuse_if_it_differs(task.problem)
            self._problems[task.problem, task.dimension] = trial

    def _of_algorithm(self, cell: Cell) -> AlgorithmTrial:
        tried = self._algorithms[_place_of_algorithm(cell)]
        return tried.get(repr(cell.task.options)) or next(reversed(tried.values()), AlgorithmTrial())

    def _of_problem(self, cell: Cell) -> Trial:
        return self._problems.get((cell.task.problem, cell.dimension), Trial())


def _place_of_algorithm(cell: Cell) -> tuple[str, int, bool]:
    return cell.task.algorithm, cell.dimension, cell.may_pool
