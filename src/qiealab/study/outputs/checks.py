"""What the built-in kinds of table and figure would refuse only when they draw, after hours of runs."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from qiealab.errors import InputError, known_name, located, same_name
from qiealab.problems.registry import MODULES as PROBLEMS
from qiealab.study.file.schema import OutputEntry
from qiealab.study.file.validation import as_list
from qiealab.study.planning.cells import Cell, swept_column
from qiealab.study.runs.task import make_algorithm


def number_columns(cells: Sequence[Cell]) -> Iterator[str]:
    """The columns of `Results.runs` that an output may show."""
    yield from ("error", "best", "evaluations", "generations", "invalid", "seconds", "objective_seconds")
    yield from ("score", "budget", "dimension", "seed")
    if any(cell.is_constrained for cell in cells):
        yield "violation"
    for cell in cells:
        yield from (f"hit_{threshold:g}" for threshold in cell.thresholds)
        yield from map(swept_column, cell.swept)
    for name in dict.fromkeys(cell.task.algorithm for cell in cells if not cell.imported):
        yield from make_algorithm(name).notes


def _recorded(cells: Sequence[Cell]) -> Iterator[str]:
    return (name for cell in cells for name in cell.task.settings.record)


# By kind and option: what the option names, and the names that some cells offer.
_NAMING_OPTIONS: dict[tuple[str, str], tuple[str, Callable[[Sequence[Cell]], Iterable[str]]]] = {
    ("significance", "reference"): ("algorithm", lambda cells: (cell.algorithm for cell in cells)),
    ("sweep", "over"): ("swept option", lambda cells: (key for cell in cells for key in cell.swept)),
    ("measure", "name"): ("recorded measure", _recorded),
    ("surface", "problems"): ("problem", lambda cells: PROBLEMS),
    **{(kind, "value"): ("column", number_columns) for kind in ("summary", "boxes", "sweep")},
}


def check_output(entry: OutputEntry, cells: Sequence[Cell]) -> None:
    """Refuse an entry that these cells cannot serve."""

    def given(kind: str, option: str) -> list:
        values = [value for key, value in entry.options.items() if same_name(key, option) and value]
        return as_list(values[0]) if values and same_name(entry.kind, kind) else []

    for (kind, option), (what, names_in) in _NAMING_OPTIONS.items():
        for name in given(kind, option):
            with located(f"option '{option}'"):
                known_name(name, names_in(cells), what)
    for question in given("families", "questions"):
        with located("option 'questions'"):
            for label in _paired_in(question):
                known_name(label, (cell.algorithm for cell in cells), "algorithm")
    for kind in ("significance", "ranks", "critical_difference"):
        if any(same_name(str(value), "score") for value in given(kind, "value")) and not any(
            cell.score for cell in cells
        ):
            raise InputError("'value: score' needs a problem with a 'score'")
    solvable = [cell for cell in cells if cell.optimum is not None]
    for threshold in given("success", "thresholds"):
        timed = (settings.targets() for settings in {cell.task.settings for cell in solvable})
        if isinstance(threshold, int | float) and not all(threshold in targets for targets in timed):
            raise InputError(f"the threshold {threshold:g} is not timed; add it to the study's 'thresholds'")
    if any(same_name(entry.kind, kind) for kind in ("sweep", "tuning")) and not any(c.swept for c in cells):
        raise InputError("needs an experiment with a sweep")
    if any(same_name(entry.kind, kind) for kind in ("success", "runtime_ecdf")) and not solvable:
        raise InputError("needs a problem with a known optimum; best_found_ecdf does without one")
    if same_name(entry.kind, "centre_bias"):
        refuse_constraints(cells)
    if same_name(entry.kind, "violation") and not any(cell.is_constrained for cell in cells):
        raise InputError("needs a problem with constraints")
    is_cec2006 = any(same_name(entry.kind, kind) for kind in ("cec2006", "cec2006_success"))
    if is_cec2006 and not any(cell.is_constrained for cell in solvable):
        raise InputError("needs a problem with constraints and a known optimum")


def _paired_in(question: object) -> list[str]:
    """The labels in its pairs. A question of the wrong shape is refused later, with the other options."""
    pairs = question.get("pairs") if isinstance(question, dict) else None
    return [label for pair in pairs.values() for label in as_list(pair)] if isinstance(pairs, dict) else []


def refuse_constraints(cells: Sequence[Cell]) -> None:
    """For the centre-bias score, which divides errors: an infeasible run has none."""
    for cell in cells:
        if cell.is_constrained:
            raise InputError(f"needs problems without constraints, and '{cell.problem}' has some")
