"""The tables and figures that a study gets without asking."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from qiealab.study.outputs import Medium, Output
from qiealab.study.planning.cells import Cell, grouped

_PANELS_PER_PAGE = 12
_MOST_SERIES = 24  # more lines than this cannot be told apart, so a long sweep gets its own plot only

_CAPTIONS = {
    "summary": "Final results over the runs.",
    "significance": "Rank-sum tests of the first algorithm against each of the others.",
    "success": "Success rate (SR) and success performance (SP) at each error threshold.",
    "ranks": "Mean Friedman ranks over the problems.",
    "convergence": "Best so far against evaluations: median, with a band between the quartiles.",
    "boxes": "Final results of all runs.",
    "runtime_ecdf": "Share of (run, target) pairs reached, against evaluations.",
    "best_found_ecdf": "Share of (run, target) pairs reached, with targets set by the best value found.",
    "critical_difference": "Mean ranks. A bar joins algorithms that the test does not tell apart.",
    "sweep": "Final result against the swept option: median, with a band between the quartiles.",
}


def default_outputs(cells: Sequence[Cell]) -> Iterator[Output]:
    experiments = grouped(cells, lambda cell: cell.experiment)
    for experiment, members in experiments.items():
        for output in _of_experiment(members):
            yield replace(output, name=f"{experiment}_{output.name}") if len(experiments) > 1 else output


def _of_experiment(cells: list[Cell]) -> Iterator[Output]:
    def output(medium: Medium, kind: str, members: Sequence[Cell], suffix: str = "") -> Output:
        return Output(medium, kind + suffix, kind, _CAPTIONS[kind], {}, members)

    series = len(set(map(_series, cells)))
    solvable = [cell for cell in cells if cell.optimum is not None]
    yield output("table", "summary", cells)
    if any(cell.swept for cell in cells):
        swept = [cell for cell in cells if cell.swept]
        problems = _pages(swept, lambda cell: (cell.setting, cell.problem, cell.dimension))
        yield from (output("figure", "sweep", page, suffix) for suffix, page in problems.items())
    if series > _MOST_SERIES:
        return
    if any(cell.thresholds for cell in solvable):
        yield output("table", "success", solvable)
    if series > 1:
        yield output("table", "significance", cells)
    if series > 2 and len({_case(cell) for cell in cells}) > 1 and _all_meet(cells):
        yield output("table", "ranks", cells)
        yield output("figure", "critical_difference", cells)
    for suffix, page in _pages(cells, _case).items():
        yield output("figure", "convergence", page, suffix)
        yield output("figure", "boxes", page, suffix)
    if solvable:
        yield output("figure", "runtime_ecdf", solvable)
    unsolved = [cell for cell in cells if cell.optimum is None]
    if unsolved:
        yield output("figure", "best_found_ecdf", unsolved)


def _series(cell: Cell) -> object:
    return cell.algorithm, repr(cell.swept_of_algorithm)


def _all_meet(cells: Sequence[Cell]) -> bool:
    """Whether there is a problem on which every series runs, without which nothing can be ranked."""
    entrants = defaultdict(set)
    for cell in cells:
        entrants[cell.problem, cell.dimension].add(_series(cell))
    return set(map(_series, cells)) in entrants.values()


def _case(cell: Cell) -> object:
    return cell.setting, cell.problem, cell.dimension, repr(cell.swept_of_problem)


def _pages(cells: Sequence[Cell], panel_of: Callable[[Cell], object]) -> dict[str, list[Cell]]:
    panels: dict[object, int] = {}
    pages: dict[str, list[Cell]] = {}
    for cell in cells:
        number = panels.setdefault(panel_of(cell), len(panels)) // _PANELS_PER_PAGE + 1
        pages.setdefault(f"_page_{number}", []).append(cell)
    return pages if len(pages) > 1 else {"": list(cells)}
