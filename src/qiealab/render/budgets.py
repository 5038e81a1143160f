"""Telling readers when a comparison is not at equal budgets, or a budget was too small to mean anything."""

from collections.abc import Sequence
from itertools import chain

from qiealab.errors import first_few
from qiealab.render.text import count_range
from qiealab.study.planning.cells import Cell, grouped

_TOLERANCE = 1.02  # one algorithm's start more than another's


def unequal_budget_note(cells: Sequence[Cell]) -> str:
    """Empty if all that meet on a problem may spend the same. A cap behind a stop rule is no budget."""
    budgeted = [cell for cell in cells if cell.task.options.get("stop", "none") == "none"]
    meetings = grouped(budgeted, lambda c: (c.problem, c.dimension, c.setting, repr(c.swept_of_problem)))
    unequal = [members for members in meetings.values() if _are_unequal(members)]
    if not unequal:
        return ""
    titles: dict[str, list[str]] = {}
    for title, own in grouped([*chain(*unequal)], lambda cell: cell.algorithm_title).items():
        titles.setdefault(count_range(cell.task.settings.budget for cell in own), []).append(title)
    parts = [f"{budget} for {', '.join(names)}" for budget, names in titles.items()]
    if len(unequal) == len(meetings):
        return f"The budgets are unequal. Evaluations: {'; '.join(parts)}."
    share = f"{len(unequal)} of {len(meetings)} cases"
    return f"The budgets are unequal in {share}. Evaluations in those: {'; '.join(parts)}."


def _are_unequal(cells: Sequence[Cell]) -> bool:
    budgets = [cell.task.settings.budget for cell in cells]
    return max(budgets) > _TOLERANCE * min(budgets)


def starved_note(cells: Sequence[Cell]) -> str:
    """Empty if every budget allows a whole generation."""
    pairs = first_few((f"{c.algorithm} on {c.problem}, {c.dimension}-D" for c in cells if c.is_starved), "; ")
    said = (
        "The budget ends before the first generation does, so these runs are little more than random samples"
    )
    return f"{said}: {pairs}." if pairs else ""


def flip_note(cells: Sequence[Cell]) -> str:
    """Empty without a search by single flips. Elsewhere, such methods often count n flips as one step."""
    titles = dict.fromkeys(c.algorithm_title for c in cells if c.task.algorithm in ("annealing", "tabu"))
    return f"Every tried flip counts as one evaluation: {', '.join(titles)}." if titles else ""
