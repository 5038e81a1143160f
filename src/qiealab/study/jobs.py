"""Group runs into jobs. The grouping depends on the settings alone, so every cluster node finds the same."""

import bisect
import json
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from qiealab.errors import InputError
from qiealab.limits import MAX_JOBS
from qiealab.study.cells import Cell, grouped
from qiealab.study.store import result_name
from qiealab.usercode import is_user_code

# Estimated seconds. Jobs this short keep many cores busy to the end and lose little in a crash.
_LONGEST_JOB = 420
# Users' code gains nothing from seeds side by side and may be far slower than estimated, so it is cut finer.
_LONGEST_USER_JOB = 20
_MOST_TASKS = 50  # their settings must fit on a command line


@dataclass(frozen=True, eq=False)
class Job:
    """One block of seeds for one cell, or for several points of a sweep."""

    cells: Sequence[Cell]
    seeds: range

    @cached_property
    def name(self) -> str:
        """The result's path below the raw folder, without its suffix."""
        task = self.cells[0].task
        folder = f"{_slug(task.algorithm)}/{_slug(task.problem)}_{task.dimension}d"
        return f"{folder}/{result_name([cell.task.key for cell in self.cells], self.seeds)}"

    @cached_property
    def spec(self) -> str:
        tasks = [cell.task.as_dict() for cell in self.cells]
        fields = {"tasks": tasks, "seeds": [self.seeds.start, self.seeds.stop]}
        return json.dumps(fields, sort_keys=True, separators=(",", ":"))

    @property
    def runs(self) -> int:
        return len(self.cells) * len(self.seeds)

    @property
    def evaluations(self) -> int:
        return len(self.seeds) * sum(cell.expected_evaluations for cell in self.cells)

    @cached_property
    def seconds(self) -> float:
        return sum(cell.cost.seconds(len(self.seeds)) for cell in self.cells)

    @property
    def has_user_code(self) -> bool:
        task = self.cells[0].task
        return is_user_code(task.algorithm) or is_user_code(task.problem)

    @property
    def time_limit(self) -> float:
        return _LONGEST_USER_JOB if self.has_user_code else _LONGEST_JOB

    @property
    def description(self) -> str:
        cell = self.cells[0]
        points = f", {len(self.cells)} sweep points" if len(self.cells) > 1 else ""
        seeds = f"seeds {self.seeds[0]}-{self.seeds[-1]}"
        return f"{cell.algorithm} on {cell.problem}, {cell.dimension}-D, {seeds}{points}"


def plan_jobs(cells: Iterable[Cell], seeds_per_job: int | None) -> list[Job]:
    """Jobs that cover every cell's seeds. With no `seeds_per_job`, a job takes all that fit its time."""
    jobs: list[Job] = []
    for members in grouped(_distinct(cells), _sweep_of).values():
        for pack in _packs(members):
            seeds = pack[0].seeds
            size = seeds_per_job or _seeds_that_fit(pack)
            if len(jobs) + len(seeds) / size > MAX_JOBS:
                raise InputError(f"needs more than {MAX_JOBS:,} jobs; lower runs, or raise seeds_per_job")
            jobs += [Job(pack, seeds[start : start + size]) for start in range(0, len(seeds), size)]
    return jobs


def _sweep_of(cell: Cell) -> object:
    """Equal for cells that may share a job."""
    task = cell.task
    sweep = (cell.experiment, cell.algorithm, task.algorithm, task.problem, task.dimension, cell.seeds)
    return sweep if cell.swept else cell


def _distinct(cells: Iterable[Cell]) -> Iterable[Cell]:
    """Of cells that ask for the same runs, the one that asks for most."""
    widest: dict[tuple[str, int], Cell] = {}
    for cell in cells:
        key = cell.task.key, cell.seeds.start
        if key not in widest or len(cell.seeds) > len(widest[key].seeds):
            widest[key] = cell
    return widest.values()


def _packs(cells: list[Cell]) -> Iterator[list[Cell]]:
    pack: list[Cell] = []
    for cell in cells:
        larger = Job([*pack, cell], cell.seeds)
        if pack and (len(pack) == _MOST_TASKS or larger.seconds > larger.time_limit):
            yield pack
            pack = []
        pack.append(cell)
    yield pack


def _seeds_that_fit(pack: list[Cell]) -> int:
    """The size of the fewest equal blocks of seeds that each fit a job's time."""
    whole = Job(pack, pack[0].seeds)
    if whole.seconds <= whole.time_limit:
        return len(whole.seeds)
    # Cutting cannot get below the time of one run, and gains little near it.
    limit = max(whole.time_limit, 1.5 * Job(pack, range(1)).seconds)
    most = bisect.bisect_right(
        range(1, len(whole.seeds) + 1), limit, key=lambda n: Job(pack, range(n)).seconds
    )
    return math.ceil(len(whole.seeds) / math.ceil(len(whole.seeds) / most))


def _slug(name: str) -> str:
    return re.sub(r"\W", "_", name.rpartition(":")[2], flags=re.ASCII)[:60]
