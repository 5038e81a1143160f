"""Telling readers when a result rests on a reading or a form that was chosen to fit a paper."""

from collections.abc import Callable, Sequence

from qiealab.algorithms.registry import get_algorithm
from qiealab.study.planning.cells import Cell, grouped
from qiealab.study.runs.task import is_built_in
from qiealab.usercode.references import is_user_code

_STANDARD_FORMS = (None, "standard", "program", "code")
_MOST_NAMED = 4


def fitted_note(cells: Sequence[Cell]) -> str:
    """Empty if nothing is fitted."""
    algorithms = _titles(cells, "algorithm_title", has_fitted_algorithm)
    problems = _titles(cells, "problem_title", has_another_form)
    sentences = []
    if algorithms:
        sentences.append(f"Reading fitted to its paper's results: {', '.join(algorithms)}.")
    if problems:
        named = ", ".join(problems) if len(problems) <= _MOST_NAMED else f"{len(problems)} of the problems"
        sentences.append(f"Shifted, or otherwise not in standard form: {named}.")
    return " ".join(sentences)


def has_fitted_algorithm(cell: Cell) -> bool:
    """The algorithm itself says so, from its options."""
    if not is_built_in(cell.task.algorithm):
        return False
    algorithm = get_algorithm(cell.task.algorithm)
    return algorithm.is_fitted(algorithm.options(**cell.task.options))


def has_another_form(cell: Cell) -> bool:
    """Whether a built-in problem has a form that was inferred from a paper's numbers."""
    return (
        not is_user_code(cell.task.problem) and cell.task.problem_options.get("form") not in _STANDARD_FORMS
    )


def _titles(cells: Sequence[Cell], field: str, is_fitted: Callable[[Cell], bool]) -> list[str]:
    by_title = grouped(cells, lambda cell: getattr(cell, field))
    flags = {title: [is_fitted(cell) for cell in own] for title, own in by_title.items()}
    return [title if all(own) else f"{title} (in part)" for title, own in flags.items() if any(own)]
