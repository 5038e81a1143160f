"""Expand a study's experiments into cells, and refuse whatever would make a job fail."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from qiealab.engine.execute import check_task
from qiealab.engine.handling import Handling
from qiealab.engine.measures import COMMON_MEASURES
from qiealab.engine.settings import RunSettings, off_ladder
from qiealab.errors import InputError, known_name, located, same_name
from qiealab.limits import MAX_CELLS, MAX_RUNS_PER_STUDY
from qiealab.problems.problem import Problem
from qiealab.study.competition.imported import Imported
from qiealab.study.competition.protocols import PROTOCOLS, checkpoints_of
from qiealab.study.file.layers import Block, blocks_of
from qiealab.study.file.schema import AlgorithmEntry, Grid, ProblemEntry, StudyFile
from qiealab.study.planning.cells import PROBLEM_PREFIX, Cell
from qiealab.study.planning.components import (
    Component,
    algorithm_with,
    find_algorithm,
    find_problem,
    problems_with,
    task_code,
)
from qiealab.study.planning.costs import cost_of
from qiealab.study.planning.imported_cells import imported_cell, imported_from, is_imported
from qiealab.study.planning.remarks import Remarks, remarks_in, score_keywords
from qiealab.study.runs.task import Task
from qiealab.usercode.call_sizes import evaluations_for_calls
from qiealab.usercode.design import split_handling
from qiealab.usercode.pooling.seeds import FEWEST_SEEDS
from qiealab.usercode.references import is_user_code


@dataclass(frozen=True)
class _Variant:
    """An algorithm or problem with its options chosen."""

    component: Component
    given_label: str | None
    swept: dict[str, Any]
    options: dict[str, Any]
    built: Any
    remarks: Remarks = field(default_factory=Remarks)
    handling: Handling = field(default_factory=Handling)
    # What generations cost a user's algorithm, by their number and the box. Finding it out runs the code.
    call_costs: dict[tuple, int] = field(default_factory=dict)

    @property
    def label(self) -> str:
        return self.given_label or self.component.label

    @property
    def title(self) -> str:
        return self.given_label or self.component.title


def expand(study: StudyFile, scale: str, folder: Path) -> list[Cell]:
    """Every cell, checked so that no job can fail on its settings. `folder` holds the study file."""
    blocks = list(blocks_of(study, scale))
    if sum(_most_cells(block.grid) for block in blocks) > MAX_CELLS:
        raise InputError(f"algorithms, problems, dimensions and sweeps multiply to more than {MAX_CELLS:,}")
    if sum(_most_cells(block.grid) * block.grid.runs for block in blocks) > MAX_RUNS_PER_STUDY:
        raise InputError(f"runs: the whole study would have more than {MAX_RUNS_PER_STUDY:,} runs")
    expander = _Expander(folder)
    cells: list[Cell] = []
    taken: set[tuple[Any, ...]] = set()
    for block in blocks:
        with located(block.where):
            for cell in expander.cells(block):
                place = cell.experiment, cell.setting, cell.dimension, repr(sorted(cell.swept.items()))
                # runs.csv tells cells apart by their labels, tables and figures by their titles.
                names = {
                    ("labels", cell.algorithm, cell.problem, *place),
                    ("titles", cell.algorithm_title, cell.problem_title, *place),
                }
                if not taken.isdisjoint(names):
                    raise InputError(
                        f"'{cell.algorithm}' on '{cell.problem}' at dimension {cell.dimension} appears "
                        "twice; remove the repeat, or give each entry a label of its own"
                    )
                taken |= names
                cells.append(cell)
    return cells


def _most_cells(grid: Grid) -> int:
    def points(sweep: Mapping[str, Sequence[Any]]) -> int:
        return math.prod(map(len, sweep.values()))

    problems = sum(len(entry.dimensions or grid.dimensions) or 1 for entry in grid.problems)
    return problems * sum(points(grid.sweep | entry.sweep) for entry in grid.algorithms)


class _Expander:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._find_algorithm = cache(lambda name: find_algorithm(name, folder))
        self._find_problem = cache(lambda name: find_problem(name, folder))

    def cells(self, block: Block) -> Iterator[Cell]:
        grid = block.grid
        entries: list[_Variant | tuple[AlgorithmEntry, Imported]] = []
        problems: list[_Variant] = []
        for number, algorithm_entry in enumerate(grid.algorithms, 1):
            with located(f"algorithms[{number}]"):
                if is_imported(algorithm_entry):
                    entries.append((algorithm_entry, imported_from(algorithm_entry, self._folder)))
                else:
                    entries += self._algorithms(algorithm_entry, grid)
        for number, problem_entry in enumerate(grid.problems, 1):
            with located(f"problems[{number}]"):
                problems += self._problems(problem_entry, grid)
        _check_used(grid, [entry for entry in entries if isinstance(entry, _Variant)], problems)
        unmet = {entry[0].name for entry in entries if isinstance(entry, tuple)}
        for problem, entry in itertools.product(problems, entries):
            if isinstance(entry, _Variant):
                with located(f"{entry.label} on {problem.label}"):
                    cell = _cell(block, entry, problem)
                yield cell
                continue
            with located(f"{entry[0].name} on {problem.label}"):
                found = imported_cell(block, *entry, problem)
            if found:
                unmet.discard(entry[0].name)
                yield found
        if unmet:
            raise InputError(f"{unmet.pop()} has no results on these problems at these dimensions")

    def _algorithms(self, entry: AlgorithmEntry, grid: Grid) -> Iterator[_Variant]:
        component = self._find_algorithm(entry.name)
        sweep = _share(grid.sweep, component, "") | _spelled(entry.sweep, component)
        fixed = _share(grid.options, component, "") | _spelled(entry.options, component)
        for point in _points(sweep):
            with located(component.label):
                handling, own = split_handling(fixed | point, component.own_function)
                algorithm, options = algorithm_with(component, own)
                built = algorithm, algorithm.options(**options)
            swept = {key: (vars(handling) | options)[key] for key in point}
            yield _Variant(component, entry.label, swept, options, built, handling=handling)

    def _problems(self, entry: ProblemEntry, grid: Grid) -> Iterator[_Variant]:
        component = self._find_problem(entry.name)
        fixed = _share(grid.options, component, PROBLEM_PREFIX) | _spelled(entry.options, component)
        with located(component.label):
            remarks = remarks_in(fixed, component, self._folder)
        for point in _points(_share(grid.sweep, component, PROBLEM_PREFIX)):
            with located(component.label):
                dimensions = entry.dimensions or grid.dimensions
                problems, options = problems_with(component, fixed | point, dimensions, self._folder)
                if entry.dimensions and entry.dimensions != [problem.dimension for problem in problems]:
                    raise InputError(f"the dimension is always {problems[0].dimension}")
                if remarks.score:
                    with located("score"):
                        score_keywords(remarks.score, options)
            swept = {PROBLEM_PREFIX + key: options[key] for key in point}
            yield from (_Variant(component, entry.label, swept, options, each, remarks) for each in problems)


def _share(settings: Mapping[str, Any], component: Component, prefix: str) -> dict[str, Any]:
    """The part of a grid's options or sweep that this algorithm or problem takes."""
    ours = {key[len(prefix) :]: value for key, value in settings.items() if _prefix(key) == prefix}
    return _spelled({key: value for key, value in ours.items() if component.takes(key)}, component)


def _prefix(key: str) -> str:
    return PROBLEM_PREFIX if key.casefold().startswith(PROBLEM_PREFIX) else ""


def _spelled(settings: Mapping[str, Any], component: Component) -> dict[str, Any]:
    """The same settings under the component's own spelling, so that they override one another."""
    names, spelled = component.option_names or [], {}
    for key, value in settings.items():
        name = key if key in names else next((name for name in names if same_name(key, name)), key)
        if name in spelled:
            raise InputError(f"option '{name}' is given twice")
        spelled[name] = value
    return spelled


def _points(sweep: Mapping[str, Sequence[Any]]) -> list[dict[str, Any]]:
    return [dict(zip(sweep, values, strict=True)) for values in itertools.product(*sweep.values())]


def _check_used(grid: Grid, algorithms: list[_Variant], problems: list[_Variant]) -> None:
    """A shared option, sweep or measure applies wherever it fits, but must fit somewhere."""
    for section in ("options", "sweep"):
        for key in getattr(grid, section):
            prefix = _prefix(key)
            components = [variant.component for variant in (problems if prefix else algorithms)]
            if not any(component.takes(key[len(prefix) :]) for component in components):
                names = [name for variant in algorithms for name in variant.component.option_names or []]
                names += [PROBLEM_PREFIX + n for each in problems for n in each.component.option_names or []]
                with located(section):
                    known_name(key, names, "option")
    measures = [*COMMON_MEASURES, *(name for variant in algorithms for name in variant.built[0].measures)]
    with located("record"):
        for name in grid.record:
            known_name(name, measures, "measure")


def _more_checkpoints(protocol: str | None, budget: int, dimension: int) -> tuple[int, ...]:
    if protocol is None:
        return ()
    wanted = set(checkpoints_of(PROTOCOLS[protocol].rows, budget, dimension).tolist())
    return tuple(sorted(wanted - set(RunSettings(budget).checkpoints().tolist())))


def _cost_of_calls(algorithm: _Variant, problem: Problem, calls: int, seconds: float | None) -> int:
    key = calls, problem.binary, problem.lower.tobytes(), problem.upper.tobytes()
    if key not in algorithm.call_costs:
        method, options = algorithm.built
        algorithm.call_costs[key] = evaluations_for_calls(method, options, problem, calls, seconds)
    return algorithm.call_costs[key]


def _cell(block: Block, algorithm: _Variant, problem: _Variant) -> Cell:
    grid = block.grid
    built: Problem = problem.built
    method, options = algorithm.built

    is_own = is_user_code(algorithm.component.name)

    def budget_of(grid: Grid) -> int:
        limits = [grid.evaluations, built.dimension * (grid.evaluations_per_dimension or 0)]
        if grid.generations and is_own:
            limits.append(_cost_of_calls(algorithm, built, grid.generations, grid.time_limit))
        elif grid.generations:
            limits.append(method.evaluations_for(grid.generations, options, built.dimension))
        if not any(limits) and grid.protocol:
            limits.append(PROTOCOLS[grid.protocol].budget(built.dimension))
            if not limits[-1]:
                raise InputError(f"{grid.protocol} has no budget for dimension {built.dimension}")
        return min(filter(None, limits), default=0)

    measures = (*COMMON_MEASURES, *method.measures)
    record = tuple(name for name in measures if any(same_name(name, wanted) for wanted in grid.record))
    budget = budget_of(grid)
    settings = RunSettings(
        budget=budget,
        more_checkpoints=_more_checkpoints(grid.protocol, budget, built.dimension),
        # A call costs at least one evaluation, so a limit at the budget would change nothing.
        generations=grid.generations if is_own and (grid.generations or budget) < budget else None,
        thresholds=off_ladder(tuple(grid.thresholds)),
        stop_at_error=grid.stop_at_error,
        record=record,
        samples=grid.samples if record else RunSettings.samples,
    ).handled(algorithm.handling, built)
    check_task(method, options, built, settings)
    task = Task(
        algorithm=algorithm.component.name,
        options=algorithm.options,
        problem=problem.component.name,
        dimension=built.dimension,
        problem_options=problem.options,
        settings=settings,
        code=task_code(algorithm.component, problem.component, built.fingerprint),
    )
    expected = min(settings.budget, grid.expected_evaluations or settings.budget)
    return Cell(
        experiment=block.experiment,
        setting=block.setting,
        algorithm=algorithm.label,
        problem=problem.label,
        algorithm_title=algorithm.title,
        problem_title=problem.title,
        swept=algorithm.swept | problem.swept,
        task=task,
        seeds=range(grid.first_seed, grid.first_seed + grid.runs),
        optimum=built.optimum,
        maximize=built.maximize,
        fingerprint=built.fingerprint,
        lacks_data=built.lacks_data,
        protocol=grid.protocol,
        time_limit=grid.time_limit if task.has_user_code else None,
        on_error=(problem.remarks.on_error or grid.on_error) if is_user_code(task.problem) else "fail",
        noisy=problem.remarks.noisy,
        score=problem.remarks.score,
        keeps_runs=grid.keep_runs,
        may_pool=grid.pool_seeds and is_own and not built.is_own and grid.runs >= FEWEST_SEEDS,
        is_constrained=built.is_constrained,
        is_starved=budget < method.evaluations_for(1, options, built.dimension),
        thresholds=tuple(grid.thresholds),
        full_budget=settings.budget == budget_of(block.uncut) and grid.options == block.uncut.options,
        expected_evaluations=expected,
        cost=cost_of(task, method, options, built, expected),
    )
