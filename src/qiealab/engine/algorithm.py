"""What the engine needs to know about an optimiser."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

from qiealab.engine.runs import Runs
from qiealab.problems.problem import Problem

Options = TypeVar("Options")


@dataclass(frozen=True)
class Algorithm(Generic[Options]):
    title: str
    summary: str
    search: Callable[[Runs, Options], None]
    # A frozen dataclass of `Option` fields; its __post_init__ may raise InputError for bad combinations.
    options: Callable[..., Options]
    # Evaluations per generation, and before generation 1, from the options and the dimension.
    generation_size: Callable[[Options, int], int]
    start_size: Callable[[Options, int], int]
    # Bytes in one run's share of the largest array that a step works on. It decides how many runs
    # go side by side, and never changes a result. The default is one generation of float points.
    footprint: Callable[[Options, Problem], int] | None = None
    side_by_side: bool = True  # False if `search` can advance only one run at a time
    spaces: tuple[Literal["real", "bits"], ...] = ("real",)
    measures: Mapping[str, str] = field(default_factory=dict)  # given to `Runs.watch`: name, meaning
    notes: Mapping[str, str] = field(default_factory=dict)  # given to `Runs.note`: name, meaning
    # Whether these options keep a choice that was made because it matches a paper's numbers.
    is_fitted: Callable[[Options], bool] = lambda options: getattr(options, "reading", None) == "fitted"

    def evaluations_for(self, generations: int, options: Options, dimension: int) -> int:
        return self.start_size(options, dimension) + generations * self.generation_size(options, dimension)

    def bytes_per_run(self, options: Options, problem: Problem) -> int:
        if self.footprint is not None:
            return self.footprint(options, problem)
        return 8 * problem.dimension * self.generation_size(options, problem.dimension)


def one_population(options: Any, dimension: int) -> int:
    """The usual size of a generation and of the start."""
    return int(options.population)


def no_start(options: Any, dimension: int) -> int:
    """For an algorithm whose first evaluations already belong to generation 1."""
    return 0
