"""The cells of an entry that names other people's results."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from qiealab.engine.settings import RunSettings, off_ladder
from qiealab.errors import InputError, first_few, same_name
from qiealab.problems.placement import Placement
from qiealab.problems.problem import Problem
from qiealab.study.competition.imported import Imported
from qiealab.study.competition.outcome import ImportedOutcome, as_outcome, digest_of
from qiealab.study.file.layers import Block
from qiealab.study.file.schema import AlgorithmEntry
from qiealab.study.planning.cells import Cell, grouped
from qiealab.study.planning.costs import Cost
from qiealab.study.runs.task import IMPORTED, Task
from qiealab.usercode.references import is_user_code

_AS_PUBLISHED = vars(Placement()) | {"form": "program"}


def is_imported(entry: AlgorithmEntry) -> bool:
    """Whether the entry names results to read, and not an algorithm to run."""
    names = ("results", "suite", "protocol")
    return not is_user_code(entry.name) and any(
        same_name(key, name) for key in entry.options for name in names
    )


def imported_from(entry: AlgorithmEntry, folder: Path) -> Imported:
    """Without `results`, the name is the path."""
    has_path = any(same_name(key, "results") for key in entry.options)
    return Imported(entry.options | ({} if has_path else {"results": entry.name}), folder)


def imported_cell(block: Block, entry: AlgorithmEntry, source: Imported, problem: Any) -> Cell | None:
    """None where they have no results. A moved or altered problem is not the one that they solved."""
    built: Problem = problem.built
    is_own = is_user_code(problem.component.name)
    if not is_own and any(
        problem.options.get(key, usual) not in (usual, "standard") for key, usual in _AS_PUBLISHED.items()
    ):
        return None
    curves = source.curves(problem.label, built.dimension) or source.curves(
        problem.component.name, built.dimension
    )
    if curves is None:
        return None
    if built.is_constrained:
        raise InputError("imported values do not say which runs were feasible on a constrained problem")
    settings = RunSettings(source.budget(built.dimension), off_ladder(tuple(block.grid.thresholds)))
    label = entry.label or Path(entry.name).name.removesuffix(".csv")
    task = Task(
        IMPORTED,
        {"name": label},
        problem.component.name,
        built.dimension,
        problem.options,
        settings,
        digest_of(curves),
    )
    return Cell(
        experiment=block.experiment,
        setting=block.setting,
        algorithm=label,
        problem=problem.label,
        algorithm_title=f"{label} (imported)",
        problem_title=problem.title,
        swept=problem.swept,
        task=task,
        seeds=range(len(curves.values)),
        optimum=built.optimum,
        maximize=built.maximize,
        fingerprint=built.fingerprint,
        thresholds=tuple(block.grid.thresholds),
        full_budget=True,
        expected_evaluations=0,
        cost=Cost(0, 0, 1, 0, 0),
        imported=as_outcome(curves, built, settings, source),
    )


def sources_of(cells: Sequence[Cell]) -> list[Imported]:
    """The imported entries that these cells come from."""
    outcomes = (cell.imported for cell in cells)
    return list(dict.fromkeys(each.source for each in outcomes if isinstance(each, ImportedOutcome)))


def import_warnings(cells: Sequence[Cell]) -> Iterator[str]:
    """What was doubtful in imported files, and which of its experiment's problems an entry lacks."""
    yield from dict.fromkeys(warning for source in sources_of(cells) for warning in source.warnings())
    for members in grouped(cells, lambda cell: cell.experiment).values():
        cases = grouped(members, lambda cell: f"{cell.problem}, {cell.dimension}-D")
        for label in dict.fromkeys(cell.algorithm for cell in members if cell.imported):
            lacking = [case for case, own in cases.items() if all(cell.algorithm != label for cell in own)]
            if lacking:
                yield f"{label} has no results on {first_few(lacking, '; ')}; rankings omit those."
