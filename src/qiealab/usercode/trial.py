"""Short trials of users' objectives before any job: how long they take, and whether they repeat.

They run in processes of their own, so that code which hangs or crashes cannot stop the start. A fault is left
for the job to report.
"""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from qiealab.engine.objective import Objective
from qiealab.errors import InputError
from qiealab.problems.problem import Problem
from qiealab.study.runs.task import Task, make_problem
from qiealab.usercode.apart import tried_apart
from qiealab.usercode.probes import (
    MOST_POINTS,
    Costs,
    Manner,
    Points,
    agree,
    as_probed,
    costs_at,
    fixed_costs,
    fixed_points,
)
from qiealab.usercode.witness import Witness

PATIENCE = 30.0  # seconds for one process, imports included
_SECONDS = 0.25  # for timing a batch
_SECONDS_FOR_BEST_POINTS = 2.0


@dataclass(frozen=True)
class Trial:
    seconds: float | None = None  # per evaluation; None if the code failed
    manner: Manner | None = None  # None if the trial did not get that far
    is_cut_short: bool = False  # so it may take far longer


@dataclass(frozen=True)
class Pass:
    """Costs at the fixed points and at the best points asked for, as far as time allowed."""

    fixed: Costs
    best: Costs
    seconds: float = 0.0  # per evaluation
    draws: bool = False  # whether the objective was seen to use `rng` or a global generator

    def agrees_with(self, other: "Pass") -> bool:
        """Whether no cost differs."""
        return agree(self.fixed, other.fixed) and agree(self.best, other.best)


@dataclass(frozen=True)
class ProblemTrial(Trial):
    passes: tuple[Pass, ...] = ()  # all with the seed that probes have
    differs_by_process: bool = False  # although each process repeats its own values

    def refuse_if_it_differs(self, name: str) -> None:
        """Every job would meet another problem, and identical algorithms would beat one another."""
        if self.differs_by_process:
            raise InputError(
                f"{name} gives other values in each new process, so its runs cannot be compared. Most likely "
                "its file draws something once without a seed, such as a split by np.random.default_rng(), "
                "or uses the time or the order of a set. Give that a fixed seed or order. If every run "
                "should meet another instance, put 'noisy: true' on the problem."
            )


def problem_of(task: Task) -> Problem:
    """The task's problem, whose exceptions are left to the caller."""
    return make_problem(task.problem, task.dimension, task.problem_options)


def first_passes(questions: Sequence[tuple[Task, Points]]) -> Iterator[Pass]:
    """One pass over each of these problems, for a process that has not called any of them."""
    for task, points in questions:
        witness = Witness()
        problem = witness.watching(problem_of(task))
        fixed, best = fixed_costs(problem), costs_at(problem, points, 0, _SECONDS_FOR_BEST_POINTS)
        yield Pass(fixed, best, draws=witness.saw_draws)


def try_problem(task: Task, points: Points = ()) -> ProblemTrial:
    """Two fresh processes evaluate the fixed points and these, under the seeds 0, 0 and 1."""
    first = tried_apart(_passes, task, points, patience=PATIENCE)
    seconds = min((each.seconds for each in first.given), default=None)
    if len(first.given) < 3:
        seconds = seconds or (PATIENCE if first.is_cut_short else None)
        return ProblemTrial(seconds, None, first.is_cut_short, tuple(first.given[:2]))
    one, other = first.given, tried_apart(_passes, task, points, patience=PATIENCE).given
    if other and not one[0].agrees_with(other[0]):  # the first may have built a cache that later ones read
        one, other = other, tried_apart(_passes, task, points, patience=PATIENCE).given
    passes = (*one[:2], *other[:2])
    if min(len(one), len(other)) < 3:
        return ProblemTrial(seconds, None, False, passes)
    each_repeats = one[0].agrees_with(one[1]) and other[0].agrees_with(other[1])
    if not one[0].agrees_with(other[0]):
        return ProblemTrial(seconds, "noisy", False, passes, differs_by_process=each_repeats)
    if not each_repeats:
        return ProblemTrial(seconds, "stateful", False, passes)
    return ProblemTrial(seconds, "steady" if one[0].agrees_with(one[2]) else "seeded", False, passes)


def _passes(task: Task, points: Points) -> Iterator[Pass]:
    problem, count = problem_of(task), None
    for seed in (0, 0, 1):
        started = time.perf_counter()
        fixed = fixed_costs(problem, count, seed)
        count, seconds = len(fixed), (time.perf_counter() - started) / len(fixed)
        best = costs_at(problem, points, seed, _SECONDS_FOR_BEST_POINTS)
        if seed and MOST_POINTS * seconds < _SECONDS:
            seconds = _seconds_in_a_batch(task)
        yield Pass(fixed, best, seconds)


def _seconds_in_a_batch(task: Task) -> float:
    """Runs ask for batches, which cost a vectorized function far less for each point."""
    problem = make_problem(task.problem, task.dimension, task.problem_options, "worst")
    objective = Objective(as_probed(replace(problem, repair=None)), [0])
    points, started = fixed_points(problem), time.perf_counter()
    objective.costs(points[None])
    return (time.perf_counter() - started) / len(points)
