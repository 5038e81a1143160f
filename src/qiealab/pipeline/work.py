"""What one start of the workflow has to compute: the plan's runs, less those that are stored."""

import shutil
import time
from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from qiealab.compat.untracked import record_inputs
from qiealab.errors import InputError, first_few, located
from qiealab.pipeline.leftovers import remove_leftovers
from qiealab.pipeline.plan import Plan
from qiealab.pipeline.resources import megabytes, minutes
from qiealab.study.archives.instalments import Archived
from qiealab.study.planning.cells import Cell, grouped
from qiealab.study.planning.components import relative_to_workdir
from qiealab.study.planning.jobs import Job, packed, plan_jobs
from qiealab.study.planning.seeds import overlap, without
from qiealab.study.runs.orders import ORDER_FOLDER, Order, failure_path, order_path, write_order
from qiealab.study.runs.probing import probe_problems
from qiealab.study.runs.stored import StoredRuns, result_path, set_aside
from qiealab.study.runs.validity import problem_key
from qiealab.study.store import RAW_FOLDER, Holding
from qiealab.study.study import Study
from qiealab.usercode.trial_findings import Trials

_MOST_FAILURES = 10


class Work:
    """With `forced`, nothing stored is used. `forced_files` are raw results to be made again in place."""

    def __init__(
        self,
        plan: Plan,
        may_write: bool = True,
        forced: bool = False,
        forced_files: Collection[Path] = (),
        tries_code: bool = True,
    ) -> None:
        self.plan, self._forced, self._started = plan, forced, time.time()
        self._cells = [cell for study in plan.studies.values() for cell in study.cells]
        self.stored = StoredRuns(self._cells, plan.archives, raw=not forced)
        if may_write and record_inputs(self._cells, self.stored):
            self.stored = StoredRuns(self._cells, plan.archives)
        self._warnings = probe_problems(self._cells, self.stored, may_write) if tries_code else []
        self.trials, self._tries_code = Trials(), tries_code
        self._planned: dict[str, list[range]] = defaultdict(list)
        jobs = self._claimed(self._jobs_that_made(forced_files))
        by_study = [self._claimed(self._jobs_for(study)) for study in plan.studies.values()]
        total = sum(job.seconds for own in by_study for job in own)
        for own in by_study:
            jobs += map(_with_free_name, own if plan.config.seeds_per_job else packed(own, total))
        self.jobs = {job.name: job for job in jobs}
        self._refuse_to_mix(jobs)

    def files(self, study: Study) -> list[Path]:
        """Those that will hold the study's runs. Once they are made, the next start finds the same ones."""
        paths = {holding.path for cell in study.cells for holding, _ in self.stored.parts(cell)}
        cells_of = grouped(study.cells, lambda cell: cell.task.key)
        for job in self.jobs.values():
            served = (cell for own in job.cells for cell in cells_of.get(own.task.key, []))
            if any(overlap(job.seeds, cell.seeds) for cell in served):
                paths.add(result_path(job))
        return sorted(Path(relative_to_workdir(Path(), path)) for path in paths)

    def stored_runs(self) -> tuple[int, int]:
        """How many of the plan's runs are stored, and how many of those in archives alone."""
        counted: dict[str, list[range]] = defaultdict(list)
        runs = archived = 0
        for cell in self._cells:
            for holding, seeds in self.stored.parts(cell):
                new = sum(map(len, without(seeds, counted[holding.key])))
                counted[holding.key].append(seeds)
                runs += new
                if isinstance(holding, Archived):
                    archived += new
        return runs, archived

    def order(self, name: str) -> Order:
        """What the job of this name is to do."""
        job = self.jobs[name]
        return Order(
            tasks=[cell.task.as_dict() for cell in job.cells],
            seeds=(job.seeds.start, job.seeds.stop),
            started=self._started,
            forced=self._forced,
            description=job.description,
            seconds=job.seconds,
            megabytes=megabytes(job),
            minutes=minutes(job),
            guards={
                "on_error": job.cells[0].on_error,
                "time_limit": job.cells[0].time_limit,
                "is_short": job.seconds <= 2 * job.time_limit,
                "manner": self.trials.manner(job.cells[0]),
                "pools": job.is_pooled,
            },
            warnings=self.trials.algorithm_warnings(job.cells[0]),
        )

    def begin(self) -> None:
        """Put the folder in order for the jobs. A dry run does not call this."""
        for path in self.stored.unusable:
            set_aside(path)
        for study in self.plan.studies.values():
            remove_leftovers(study)
        shutil.rmtree(ORDER_FOLDER, ignore_errors=True)
        for name in self.jobs:
            write_order(name, self.order(name))

    def causes(self) -> list[str]:
        """A line for each reason why stored runs are computed again."""
        lines = [f"warning: {fault}; it is set aside" for fault in self.stored.unusable.values()]
        cells = [replace(cell, seeds=job.seeds) for job in self.jobs.values() for cell in job.cells]
        for why, members in grouped(cells, self.stored.why_missing).items():
            if why:
                pairs = first_few(cell.title for cell in members)
                lines.append(f"Computing {pairs} again, because {why}.")
        warnings = dict.fromkeys(warning for cell in cells for warning in self.trials.warnings(cell))
        kept = self.stored.kept_warnings(self._cells)
        return lines + [f"warning: {warning}" for warning in [*warnings, *self._warnings, *kept]]

    def failures(self) -> str:
        """The closing lines after jobs have failed."""
        notes = {name: failure_path(order_path(name)) for name in self.jobs}
        lines = [
            f"  {self.jobs[name].description}: {note.read_text('utf-8')}\n"
            f"    log: results/logs/runs/{name}.log"
            for name, note in notes.items()
            if note.exists()
        ]
        more = [f"  and {len(lines) - _MOST_FAILURES} more"] if len(lines) > _MOST_FAILURES else []
        head = f"{len(lines)} of {len(self.jobs)} jobs failed. Finished runs are kept for the next start."
        return "\n".join([head, *lines[:_MOST_FAILURES], *more]) if lines else ""

    def _jobs_for(self, study: Study) -> list[Job]:
        def needed(cell: Cell) -> list[range]:
            planned = self._planned[cell.task.key]
            return [rest for seeds in self.stored.missing(cell) for rest in without(seeds, planned)]

        cells = [
            self.trials.timed(cell) if self._tries_code and cell.task.has_user_code and needed(cell) else cell
            for cell in study.cells
        ]
        with located(str(study.source)):
            return plan_jobs(cells, study.seeds_per_job, needed)

    def _refuse_to_mix(self, jobs: list[Job]) -> None:
        kept = self.stored.used(cell for cell in self._cells if cell.keeps_runs)
        changed = {problem_key(cell) for cell, holding in kept if self.stored.validity.is_refuted(holding)}
        for cell in (cell for job in jobs for cell in job.cells if changed):
            if problem_key(cell) in changed:
                raise InputError(
                    f"keep_runs: {cell.task.problem} gives other values than its kept runs saw, so new runs "
                    "cannot join them; undo the change, or remove keep_runs to compute them all again"
                )

    def _claimed(self, jobs: list[Job]) -> list[Job]:
        """Note their runs, so that a later study does not plan them again."""
        for job in jobs:
            for cell in job.cells:
                self._planned[cell.task.key].append(job.seeds)
        return jobs

    def _jobs_that_made(self, files: Collection[Path]) -> list[Job]:
        held: dict[Path, dict[Holding, Cell]] = defaultdict(dict)
        for cell in self._cells if files else []:
            for holding in self.stored.holdings(cell):
                if holding.path in files:
                    held[holding.path][holding] = cell
        return [
            Job([*cells.values()], next(iter(cells)).seeds, path.relative_to(RAW_FOLDER).as_posix()[:-4])
            for path, cells in held.items()
        ]


def _with_free_name(job: Job) -> Job:
    """Stale or forced runs may already lie under the job's name. They stay, in case an edit is undone."""
    free, serial = job, 1
    while result_path(free).exists():
        serial += 1
        free = replace(job, given_name=f"{job.name}_{serial}")
    return free
