"""Pairs of algorithms on families of problems, and their tuning. A case's label names a family."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any, ClassVar, Literal

import numpy as np

from qiealab.analysis.families import MEDIUM_EFFECT, Estimate, answer, over_families, over_instances
from qiealab.analysis.tuning import best_setting, mean_ranks
from qiealab.arrays import Floats
from qiealab.errors import InputError, known_name, located
from qiealab.options import Option
from qiealab.render.table import Table, frame_of
from qiealab.render.values import run_costs, runs_note
from qiealab.study.planning.cells import Cell, grouped
from qiealab.study.runs.results import Results

ALL_FAMILIES = "All families"
Costs = Callable[[Results, Sequence[Cell]], Floats]  # of one algorithm's cells on one instance


@dataclass(frozen=True)
class Question:
    """One panel of the figure, and one group of the table's rows."""

    __pydantic_config__: ClassVar = {"extra": "forbid"}

    title: str
    pairs: dict[str, tuple[str, str]]  # by the name to show: the labels of two algorithms
    by: Literal["result", "loss"] = "result"
    axis: str = "Chance that the first beats the second"


Questions = Annotated[
    tuple[Question, ...],
    Option("each has a title, named pairs of labels, and perhaps 'by: loss' and the text of its axis"),
]


def families(results: Results, *, questions: Questions) -> Table:
    """For each question and pair: the effect on every family, and the answer that they give together."""
    cells: dict[tuple[Any, Any], Any] = {}
    for question in questions:
        for name, pair in question.pairs.items():
            found = effects_of(results, pair, COSTS[question.by])
            rows = {family: _columns(each, each.finding) for family, each in found.items()}
            rows[ALL_FAMILIES] = _columns(over_families([*found.values()]), answer([*found.values()]))
            if question.by == "loss":
                for heading, ends in {"A, first value alone": [0], "A, last value alone": [2]}.items():
                    for family, each in effects_of(results, pair, partial(_loss, ends=ends)).items():
                        rows[family][heading] = each.effect
            for family, row in rows.items():
                cells |= {((question.title, name, family), column): value for column, value in row.items()}
    notes = [
        f"{runs_note(results)} A is the chance that a run of the first beats a run of the second. From and "
        "To are its 95% interval: over the instances for a family, and over the families for all of them. "
        "Parts is the range of those. No interval is adjusted for the number of others.",
        "The answer depends on the family if one is ahead and another behind. Otherwise it is better or "
        f"worse if the interval excludes 0.5, and small at most if that lies within 0.5 ± {MEDIUM_EFFECT}.",
    ]
    if any(question.by == "loss" for question in questions):
        notes.append(
            "Rows with the last two columns compare losses: a seed's mean result at the first and the last "
            "of three swept values, less its result at the middle one. Those columns take each end alone."
        )
    frame = frame_of(cells, ["Question", "Pair", "Family"])
    return Table.from_frame(frame, text=lambda value, *_: f"{value:.2f}", notes=notes)


def tuning(results: Results) -> Table:
    """For each family and algorithm: the best swept value, and the mean rank of every value."""
    cells: dict[tuple[Any, Any], Any] = {}
    for row, problems in tuning_runs(results).items():
        best, ranks = best_setting(problems), mean_ranks(problems)
        at_end = " (an end)" if best in (min(ranks), max(ranks)) else ""
        cells[row, "Best"] = f"{best:g}{at_end}"
        cells[row, "Mean ranks"] = ", ".join(f"{value:g}: {ranks[value]:.2f}" for value in sorted(ranks))
    note = (
        f"{runs_note(results)} An algorithm's runs on an instance are ranked, as a share of their number. "
        "The best value has the lowest mean over the family's instances; of equals, it is the first listed."
    )
    return Table.from_frame(frame_of(cells, ["Family", "Algorithm", "Option"]), notes=[note])


def tuning_runs(results: Results) -> dict[tuple[str, str, str], list[dict[float, Floats]]]:
    """By family, algorithm and its one swept option: for each instance, the costs at each value."""
    found = {}
    for (family, title), cells in grouped(results.cells, lambda c: (_family(c), c.algorithm_title)).items():
        swept = [(key, value) for cell in cells for key, value in cell.swept_of_algorithm.items()]
        if not swept:
            continue
        option = swept[0][0]
        if len(swept) != len(cells) or any(k != option or not isinstance(v, int | float) for k, v in swept):
            raise InputError(f"{title} must sweep exactly one option, whose values are numbers")
        found[family, title, option] = [
            {cell.swept[option]: run_costs(results, cell) for cell in own}
            for own in grouped(cells, _instance).values()
        ]
    if not found:
        raise InputError("needs an algorithm with a sweep")
    return found


def effects_of(results: Results, pair: tuple[str, str], costs: Costs) -> dict[str, Estimate]:
    """By family, over the instances on which both ran."""
    known = {cell.algorithm for cell in results.study.cells_at_any_scale}
    labels = [known_name(label, known, "algorithm") for label in pair]
    found = {}
    for family, cells in grouped(results.cells, _family).items():
        first, second = (grouped([c for c in cells if c.algorithm == label], _instance) for label in labels)
        with located(f"{labels[0]} against {labels[1]} on {family}"):
            pairs = [(costs(results, first[at]), costs(results, second[at])) for at in first if at in second]
        if pairs:
            found[family] = over_instances(pairs)
    if not found:
        raise InputError(f"{labels[0]} and {labels[1]} never ran on the same problem")
    return found


def _family(cell: Cell) -> str:
    return cell.setting or cell.problem_title


def _instance(cell: Cell) -> tuple[str, str, int, str]:
    return cell.experiment, cell.problem, cell.dimension, repr(cell.swept_of_problem)


def _result(results: Results, cells: Sequence[Cell]) -> Floats:
    if len(cells) not in (1, 3):
        raise InputError("an algorithm needs one setting, or a sweep of three with the tuned one between")
    return run_costs(results, cells[len(cells) // 2])


def _loss(results: Results, cells: Sequence[Cell], ends: Sequence[int] = (0, 2)) -> Floats:
    # Both ends, so that it matters little on which side of the true best the tuned value has fallen.
    if len(cells) != 3:
        raise InputError("'by: loss' needs a sweep of three values with the tuned one between")
    with np.errstate(invalid="ignore"):  # two runs without a value lose nothing
        loss = np.mean([results.scores(cells[end]) for end in ends], 0) - results.scores(cells[1])
    # Otherwise, never being feasible would pass for being robust.
    feasible = np.all([results.feasible(cells[at]) for at in (1, *ends)], 0)
    return np.select([~feasible, np.isnan(loss)], [np.inf, 0], loss)


COSTS: dict[str, Costs] = {"result": _result, "loss": _loss}


def _columns(estimate: Estimate, finding: str) -> dict[str, Any]:
    parts = f"{min(estimate.parts):.2f} to {max(estimate.parts):.2f}"
    return {
        "A": estimate.effect,
        "From": estimate.low,
        "To": estimate.high,
        "Parts": parts,
        "Finding": finding,
    }
