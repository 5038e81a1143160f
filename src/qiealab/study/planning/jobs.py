"""Group runs into jobs: long enough to be worth submitting, and short enough to lose little in a crash."""

import bisect
import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from qiealab.errors import InputError, counted
from qiealab.limits import MAX_JOBS
from qiealab.study.planning.cells import Cell, grouped
from qiealab.study.planning.costs import Cost
from qiealab.study.planning.seeds import without
from qiealab.study.store import result_name

# Estimated seconds. Jobs this short keep many cores busy to the end and lose little in a crash.
_LONGEST_JOB = 420
# The short trial of users' code may mislead, so it is cut finer, as far as that leaves enough seeds to pool.
_LONGEST_USER_JOB = 20
_LONGEST_POOL = 1800
_FEWEST_POOLED = 32  # so that equal blocks of up to this many have at least half as many
_POOL_OVERHEAD = 0.25  # the share of a job's time that more seeds could save
_MOST_SWEEP_POINTS = 50
# Short jobs are packed together up to this, since clusters limit how many may be submitted.
_LONGEST_PACK = 120
_MOST_PACKED_CELLS = 500
_FEWEST_PACKS = 64  # a small study gets shorter packs, so that it still fills a workstation's cores


@dataclass(frozen=True, eq=False)
class Job:
    """One block of seeds for one cell, or for several cells of one algorithm."""

    cells: Sequence[Cell]
    seeds: range
    given_name: str = ""

    @cached_property
    def name(self) -> str:
        """The result's path below the raw folder, without its suffix."""
        places = {f"{slug(cell.task.problem)}_{cell.dimension}d" for cell in self.cells}
        folder = f"{slug(self.cells[0].task.algorithm)}/{places.pop() if len(places) == 1 else 'several'}"
        keys = [cell.task.key for cell in self.cells]
        return self.given_name or f"{folder}/{result_name(keys, self.seeds)}"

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
        return self.cells[0].task.has_user_code

    @property
    def is_pooled(self) -> bool:
        return self.cells[0].cost.is_pooled

    @property
    def time_limit(self) -> float:
        if self.is_pooled:
            enough = max(_seconds_of_full_pool(cell.cost) for cell in self.cells)
            return min(max(enough, _LONGEST_USER_JOB), _LONGEST_POOL)
        return _LONGEST_USER_JOB if self.has_user_code else _LONGEST_JOB

    @property
    def description(self) -> str:
        cell = self.cells[0]
        others = len(self.cells) - 1
        more = f", and {counted(others, 'more cell')}" if others else ""
        seeds = f"seeds {self.seeds[0]}-{self.seeds[-1]}"
        return f"{cell.algorithm} on {cell.problem}, {cell.dimension}-D, {seeds}{more}"


def plan_jobs(
    cells: Iterable[Cell],
    seeds_per_job: int | None,
    needed: Callable[[Cell], list[range]] = lambda cell: [cell.seeds],
) -> list[Job]:
    """Jobs that cover the needed seeds once. With no `seeds_per_job`, a job takes all that fit its time."""
    jobs: list[Job] = []
    for members in grouped(_distinct(list(cells), needed), _sweep_of).values():
        for part in _sweep_parts(members):
            seeds = part[0].seeds
            size = seeds_per_job or _seeds_that_fit(part)
            if len(jobs) + len(seeds) / size > MAX_JOBS:
                raise InputError(f"needs more than {MAX_JOBS:,} jobs; lower runs, or raise seeds_per_job")
            jobs += [Job(part, seeds[start : start + size]) for start in range(0, len(seeds), size)]
    return jobs


def packed(jobs: list[Job], total_seconds: float) -> list[Job]:
    """Join short jobs of one algorithm. `total_seconds` is all that the workflow has to do.

    Users' code stays apart, so that a fault in it fails nothing else.
    """
    limit = min(_LONGEST_PACK, total_seconds / _FEWEST_PACKS)
    packs: list[list[Job]] = []
    filling: dict[tuple[str, range], list[Job]] = {}
    for job in jobs:
        if job.has_user_code or job.seconds > limit / 2:
            packs.append([job])
            continue
        kind = job.cells[0].task.algorithm, job.seeds
        larger = [*filling.get(kind, []), job]
        seconds, cells = sum(each.seconds for each in larger), sum(len(each.cells) for each in larger)
        if kind not in filling or seconds > limit or cells > _MOST_PACKED_CELLS:
            packs.append([])
            filling[kind] = packs[-1]
        filling[kind].append(job)
    return [Job([cell for job in pack for cell in job.cells], pack[0].seeds) for pack in packs]


def _sweep_of(cell: Cell) -> object:
    """Equal for cells that may share a job."""
    task = cell.task
    sweep: tuple = (cell.experiment, cell.algorithm, task.algorithm, task.problem, task.dimension, cell.seeds)
    sweep += (cell.cost.is_pooled, cell.time_limit, cell.on_error)
    return sweep if cell.swept else cell


def _distinct(cells: list[Cell], needed: Callable[[Cell], list[range]]) -> list[Cell]:
    """The cells, cut to their needed seeds. A run that several share goes to the one that asks for most."""
    taken: dict[str, list[range]] = {}
    own: dict[Cell, list[range]] = {}
    for cell in sorted(cells, key=lambda cell: -len(cell.seeds)):
        others = taken.setdefault(cell.task.key, [])
        own[cell] = [rest for seeds in needed(cell) for rest in without(seeds, others)]
        others += own[cell]
    return [replace(cell, seeds=seeds) for cell in cells for seeds in own[cell]]


def _sweep_parts(cells: list[Cell]) -> Iterator[list[Cell]]:
    part: list[Cell] = []
    for cell in cells:
        larger = Job([*part, cell], cell.seeds)
        if part and (len(part) == _MOST_SWEEP_POINTS or larger.seconds > larger.time_limit):
            yield part
            part = []
        part.append(cell)
    yield part


def _seconds_of_full_pool(cost: Cost) -> float:
    """Of enough runs to share what a pool costs however few it has."""
    runs = math.ceil((cost.run_seconds + 2 * cost.block_seconds) / (_POOL_OVERHEAD * cost.run_seconds))
    return cost.seconds(min(max(runs, _FEWEST_POOLED), cost.block + 1))


def _seeds_that_fit(cells: list[Cell]) -> int:
    """The size of the fewest equal blocks of seeds that each fit a job's time."""
    whole = Job(cells, cells[0].seeds)
    if whole.seconds <= whole.time_limit:
        return len(whole.seeds)
    # Cutting cannot get below the time of one run, and gains little near it.
    limit = max(whole.time_limit, 1.5 * Job(cells, range(1)).seconds)
    most = bisect.bisect_right(
        range(1, len(whole.seeds) + 1), limit, key=lambda n: Job(cells, range(n)).seconds
    )
    return math.ceil(len(whole.seeds) / math.ceil(len(whole.seeds) / most))


def slug(name: str) -> str:
    return re.sub(r"\W", "_", name.rpartition(":")[2], flags=re.ASCII)[:60]
