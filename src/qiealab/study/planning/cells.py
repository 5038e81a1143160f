"""A cell: one algorithm on one problem at one dimension and sweep point."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from qiealab.engine.execute import Outcome
from qiealab.study.planning.costs import Cost
from qiealab.study.runs.task import Task

Key = TypeVar("Key")

PROBLEM_PREFIX = "problem."  # marks a problem's option among a grid's options and sweeps
COORDINATES = ("experiment", "setting", "algorithm", "problem", "dimension")


@dataclass(frozen=True)
class Score:
    """A function that rates each run's best point afterwards, such as accuracy on held-out data."""

    name: str  # file.py:function
    maximize: bool | None = None  # None for the problem's own direction


@dataclass(frozen=True, eq=False)
class Cell:
    experiment: str
    setting: str  # the label of its case, if any
    algorithm: str  # labels, as in the results table
    problem: str
    algorithm_title: str  # labels, as in tables and figures
    problem_title: str
    swept: Mapping[str, Any]
    task: Task
    seeds: range
    optimum: float | None
    maximize: bool
    fingerprint: str
    thresholds: tuple[float, ...]
    full_budget: bool  # False where this scale changes more than which runs are made
    expected_evaluations: int
    cost: Cost
    lacks_data: bool = False
    time_limit: float | None = None  # seconds for each run
    on_error: str = "fail"
    protocol: str | None = None
    imported: Outcome | None = None  # results that were read from files, and are never run
    is_starved: bool = False  # the budget ends before the first generation does
    noisy: bool = False  # as the study declares
    score: Score | None = None
    keeps_runs: bool = False  # although what its code loads and reads has changed
    may_pool: bool = False  # a user's algorithm on a built-in problem, unless the study forbids it
    is_constrained: bool = False  # its records then tell each run's violation

    @property
    def dimension(self) -> int:
        return self.task.dimension

    @property
    def title(self) -> str:
        """For messages, such as "SRQEA on Rastrigin"."""
        return f"{self.algorithm_title} on {self.problem_title}"

    @property
    def score_is_maximised(self) -> bool:
        """Whether a higher `score` is better."""
        return self.maximize if self.score is None or self.score.maximize is None else self.score.maximize

    def coordinate(self, name: str) -> Any:
        """A label or a swept value; None for an option that this cell does not sweep."""
        return getattr(self, name) if name in COORDINATES else self.swept.get(name)

    @property
    def swept_of_algorithm(self) -> dict[str, Any]:
        return {key: value for key, value in self.swept.items() if not key.startswith(PROBLEM_PREFIX)}

    @property
    def swept_of_problem(self) -> dict[str, Any]:
        """Without the prefix."""
        swept = self.swept.items()
        return {k.removeprefix(PROBLEM_PREFIX): v for k, v in swept if k.startswith(PROBLEM_PREFIX)}

    def unswept(self, option: str) -> "Cell":
        """The same cell, to be labelled as if this option were not swept."""
        return replace(self, swept={key: value for key, value in self.swept.items() if key != option})


def grouped(cells: Iterable[Cell], key: Callable[[Cell], Key]) -> dict[Key, list[Cell]]:
    """In order of first appearance."""
    groups: dict[Key, list[Cell]] = {}
    for cell in cells:
        groups.setdefault(key(cell), []).append(cell)
    return groups


def swept_column(key: str) -> str:
    """The column of a swept option. The prefix keeps an option called `seed` apart from the run's seed."""
    return key if key.startswith(PROBLEM_PREFIX) else f"option.{key}"


def labels_of(cells: Sequence[Cell]) -> list[dict[str, Any]]:
    """Each cell's labels under the headings of runs.csv, with None for an option that only others sweep."""
    swept = dict.fromkeys(key for cell in cells for key in cell.swept)
    return [
        {name: cell.coordinate(name) for name in COORDINATES}
        | {swept_column(key): cell.swept.get(key) for key in swept}
        for cell in cells
    ]
