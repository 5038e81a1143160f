"""A job's runs of users' code, made so that each meets the problem that it would meet alone."""

import contextlib
import sys
import traceback
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from qiealab.arrays import Array
from qiealab.engine.execute import Outcome
from qiealab.errors import InputError
from qiealab.study.planning.components import require_current
from qiealab.study.runs.orders import Guards
from qiealab.study.runs.task import Task
from qiealab.usercode.apart import done_apart
from qiealab.usercode.inputs import Input
from qiealab.usercode.pooling.seeds import PooledRuns, not_pooled_note
from qiealab.usercode.probes import (
    Costs,
    Manner,
    Points,
    Probes,
    agree,
    best_of,
    costs_at,
    differences,
    fixed_costs,
)
from qiealab.usercode.references import describe_failure, is_user_code, load_function
from qiealab.usercode.time_limit import OutOfTime, time_limit
from qiealab.usercode.tracking import tracking
from qiealab.usercode.trial import problem_of
from qiealab.usercode.witness import Witness

_OTHER_SEEDS = (1, 2, 3)  # several, since coarse noise often gives the same value twice


class OwnRuns:
    """The runs of one task. If `compute` fails, `parts` has those that are finished and sound."""

    def __init__(self, task: Task, seeds: range, guards: Guards) -> None:
        self._task, self._seeds, self._guards = task, seeds, guards
        self.parts: list[Outcome] = []
        self.probes: Probes | None = None
        self.inputs: set[Input] = set()  # of runs in other processes
        self._witness = Witness() if is_user_code(task.problem) else None

    def compute(self) -> None:
        """In this process if the objective is the same afterwards, and otherwise each in a fresh one."""
        if not is_user_code(self._task.problem):
            self._run_here()
            return
        if self._guards.manner in ("steady", "seeded"):
            start = _fixed_costs_in_time(self._task, self._guards)
            try:
                self._run_here()
            finally:
                self.probes = self._probes_if_unchanged(start) if self.parts else None
                if self.probes is None:
                    self.parts.clear()
            if self.probes:
                return
            print("the objective's values have changed, so each run is made again in a fresh process")
        self._run_apart()

    def _run_here(self) -> None:
        task, seeds, guards = self._task, self._seeds, self._guards
        if guards.pools:
            self._run_pooled()
            return
        # Seeds side by side are quicker. If one fails they go one by one, to name it and keep those before.
        if (
            guards.is_short
            and guards.time_limit is None
            and len(seeds) > 1
            and not is_user_code(task.algorithm)
        ):
            with contextlib.suppress(Exception, SystemExit):
                self.parts.append(task.run(seeds, guards.on_error, self._witness))
                return
        for seed in seeds:
            self.parts.append(_one_run(task, seed, guards, self._witness))

    def _run_pooled(self) -> None:
        task, guards = self._task, self._guards
        optimizer, problem = load_function(task.algorithm), problem_of(task)
        runs = PooledRuns(optimizer, task.algorithm, task.options, problem, task.settings, guards.time_limit)
        for outcome in runs.outcomes(self._seeds, lambda seed: _guarded(task, seed, guards)):
            self.parts.append(outcome)
        if runs.reason:
            print(not_pooled_note(task.algorithm, runs.reason))

    def _probes_if_unchanged(self, start: Costs) -> Probes | None:
        if not start:
            return Probes("steady", ())
        if not agree(start, _fixed_costs_in_time(self._task, self._guards, len(start))):
            return None
        problem, witness = problem_of(self._task), self._witness
        assert witness
        best, best_cost = best_of(problem, np.concatenate([part.records for part in self.parts]))
        points, seen = witness.points[::-1], witness.costs[::-1]
        if best:
            points, seen = [best, *points], [best_cost, *seen]
        with contextlib.suppress(OutOfTime), time_limit(self._guards.time_limit):
            now = costs_at(problem, points)
            manner = self._manner(start, points, seen, now)
            return Probes(manner, start, best, now[0] if best else np.nan) if manner else None
        return None

    def _manner(self, start: Costs, points: Points, seen: list[float], now: Costs) -> Manner | None:
        """What explains the costs that the runs saw at these points. None if only state could."""

        def differing(costs: Costs) -> Array:
            # The runs had them in batches. The fixed points show how large rounding errors may be.
            return np.flatnonzero(differences([*start, *seen], [*start, *costs], exactly=False)) - len(start)

        if len(differing(now)):
            at, problem = differing(now)[0], problem_of(self._task)

            def repeats(seed: int) -> bool:
                return agree([now[at]], costs_at(problem, [points[at]], seed))

            return "seeded" if not all(map(repeats, _OTHER_SEEDS)) and repeats(0) else None
        if self._witness and self._witness.saw_draws:
            # Either it seeds the generators itself, or it remembers a noisy value for each point.
            afresh = done_apart(_costs_afresh, self._task, points, what=self._task.problem)
            if len(differing(afresh)):
                return None
        return self._guards.manner

    def _run_apart(self) -> None:
        task, guards, what = self._task, self._guards, f"{self._task.algorithm} on {self._task.problem}"
        start = done_apart(_probed_afresh, task, guards, None, what=what)
        self.probes = Probes("noisy", start)
        for seed in self._seeds:
            outcome, inputs = done_apart(_run_afresh, task, seed, guards, what=f"{what} with seed {seed}")
            self.parts.append(outcome)
            self.inputs.update(inputs)
        if guards.manner != "noisy" and agree(
            start, done_apart(_probed_afresh, task, guards, len(start), what=what)
        ):
            self.probes = replace(self.probes, manner="stateful")


def _fixed_costs_in_time(task: Task, guards: Guards, count: int | None = None) -> Costs:
    """Empty if the objective hangs there. If it does so in a run too, that is reported."""
    with contextlib.suppress(OutOfTime), time_limit(guards.time_limit):
        return fixed_costs(problem_of(task), count)
    return ()


def _probed_afresh(task: Task, guards: Guards, count: int | None) -> Iterator[Costs]:
    yield _fixed_costs_in_time(task, guards, count)


def _costs_afresh(task: Task, points: Points) -> Iterator[Costs]:
    problem = problem_of(task)
    fixed_costs(problem, 1)  # the first call may set something up, so it is the same in every process
    yield costs_at(problem, points)


def _run_afresh(task: Task, seed: int, guards: Guards) -> Iterator[tuple[Outcome, tuple[Input, ...]]]:
    with tracking() as tracker:
        require_current(task)
        outcome = _one_run(task, seed, guards)
        inputs = tracker.inputs(with_full_paths=guards.manner == "noisy")
    yield outcome, inputs


def _one_run(task: Task, seed: int, guards: Guards, witness: Witness | None = None) -> Outcome:
    with _guarded(task, seed, guards):
        return task.run([seed], guards.on_error, witness)


@contextlib.contextmanager
def _guarded(task: Task, seed: int, guards: Guards) -> Iterator[None]:
    """Hold one run to the time limit, and describe its failure."""
    try:
        with time_limit(guards.time_limit):
            yield
    except (Exception, SystemExit, OutOfTime) as error:
        traceback.print_exception(error, file=sys.stdout)  # for the log alone
        error.add_note(f"with seed {seed}")
        if isinstance(error, InputError):
            raise InputError("\n  ".join([str(error), *error.__notes__])) from error
        raise InputError(describe_failure(error, *task.user_files)) from error
