"""The tables and figures that a study gets without asking."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from qiealab.study.outputs import CAPTIONS, Medium, Output
from qiealab.study.planning.cells import Cell, grouped

_PANELS_PER_PAGE = 12
_MOST_SERIES = 24  # more lines than this cannot be told apart, so a long sweep gets its own plot only


def default_outputs(cells: Sequence[Cell]) -> Iterator[Output]:
    """Those of each experiment, whose name they carry if there are several."""
    experiments = grouped(cells, lambda cell: cell.experiment)
    for experiment, members in experiments.items():
        for output in _of_experiment(members):
            yield replace(output, name=f"{experiment}_{output.name}") if len(experiments) > 1 else output


def _of_experiment(cells: list[Cell]) -> Iterator[Output]:
    def output(medium: Medium, kind: str, members: Sequence[Cell], suffix: str = "") -> Output:
        return Output(medium, kind + suffix, kind, CAPTIONS[kind], {}, members)

    def by_score(medium: Medium, kind: str, members: Sequence[Cell], suffix: str = "") -> Output:
        name = f"score_{kind}"
        return Output(medium, name + suffix, kind, CAPTIONS[name], {"value": "score"}, members)

    series = len(set(map(_series, cells)))
    scored = [cell for cell in cells if cell.score]
    solvable = [cell for cell in cells if cell.optimum is not None]
    yield output("table", "summary", cells)
    if any(cell.swept for cell in cells):
        swept = [cell for cell in cells if cell.swept]
        problems = _pages(swept, lambda cell: (cell.setting, cell.problem, cell.dimension))
        yield from (output("figure", "sweep", page, suffix) for suffix, page in problems.items())
    if scored:
        yield by_score("table", "summary", scored)
    entered = [cell for cell in solvable if cell.protocol == "cec2006"]
    if entered:
        yield from (output("table", kind, entered) for kind in ("cec2006", "cec2006_success"))
    if series > _MOST_SERIES:
        return
    if len(set(map(_series, scored))) > 1:
        yield by_score("table", "significance", scored)
    yield from (
        by_score("figure", "boxes", page, suffix) for suffix, page in _pages(scored, _case).items() if page
    )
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
    constrained = _pages([cell for cell in cells if cell.is_constrained], _case)
    yield from (output("figure", "violation", page, suffix) for suffix, page in constrained.items() if page)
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
