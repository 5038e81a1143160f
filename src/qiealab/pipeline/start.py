"""One start of Snakemake, as the rules see it. The rules pass in what they know of its flags."""

import sys
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from qiealab.errors import InputError, exit_on_bad_input
from qiealab.pipeline.estimate import core_seconds, estimate
from qiealab.pipeline.lock import wait_for_folder
from qiealab.pipeline.plan import Plan
from qiealab.pipeline.work import Work
from qiealab.study.planning.components import relative_to_workdir
from qiealab.study.planning.costs import slowness
from qiealab.study.runs.orders import Order, order_path, read_order
from qiealab.study.runs.scores import forget_outdated_scores
from qiealab.study.store import RAW_FOLDER
from qiealab.usercode.time_limit import require_unix

_STAGE_SECONDS = 4
_TARGET_RULES = ("all", "everything", "project")  # which do no work


@dataclass(frozen=True)
class Flags:
    """Snakemake reveals these only after it has read the rules."""

    cores: int
    forces_runs: bool
    forced: Collection[str]  # rules and files


class Start:
    def __init__(
        self, config: Mapping[str, Any], is_main: bool, is_dry: bool, flags: Callable[[], Flags]
    ) -> None:
        self._is_main, self._flags = is_main, flags
        self._may_write = is_main and not is_dry
        self.order = cache(self._order)
        if not is_main:
            self.plan = _plan_on_a_node(config)
            return
        with exit_on_bad_input():
            require_unix("the workflow")
            self.plan = Plan(config)
            self.plan.check_outputs()
            if self._may_write:
                wait_for_folder()
                for study in self.plan.studies.values():
                    forget_outdated_scores(study)
            self._unforced = Work(self.plan, self._may_write)

    @cached_property
    def work(self) -> Work:
        """The first use announces it, and writes the jobs' orders."""
        if not self._is_main:
            return Work(self.plan, may_write=False, tries_code=False)
        flags, work = self._flags(), self._unforced
        files = self._forced_files(flags)
        with exit_on_bad_input():
            if flags.forces_runs:
                work = Work(self.plan.without_archives(), self._may_write, forced=True)
            elif files:
                work = Work(self.plan, self._may_write, forced_files=files)
        print(estimate(work, flags.cores), file=sys.stderr)
        if self._may_write:
            work.begin()
        return work

    def has_job(self, name: str) -> bool:
        """A cluster's node does whatever it is given."""
        return not self._is_main or name in self.work.jobs

    def seconds_of(self, rule: str, job: str | None) -> float:
        """What a step weighs in the progress bar."""
        if job:
            return slowness() * core_seconds([self.work.jobs[job]])
        return 0 if rule in _TARGET_RULES else slowness() * _STAGE_SECONDS

    def _order(self, name: str) -> Order:
        return self.work.order(name) if self._is_main else read_order(order_path(name))

    def _forced_files(self, flags: Flags) -> set[Path]:
        if "--delete-all-output" in sys.argv:  # Snakemake deletes only what a job would make
            return set(RAW_FOLDER.glob("*/*/*.npz"))
        paths = {Path(relative_to_workdir(Path(), name)) for name in flags.forced}
        return {path for path in paths if path.is_relative_to(RAW_FOLDER)}


def _plan_on_a_node(config: Mapping[str, Any]) -> Plan:
    """A queued job has its order, so it goes ahead even while a study is half edited."""
    try:
        plan = Plan(config)
        for study in plan.studies.values():
            study.outputs  # noqa: B018 (the rules will ask for them)
    except InputError:
        return Plan.empty()
    return plan
