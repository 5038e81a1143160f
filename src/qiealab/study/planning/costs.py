"""Roughly what a cell's runs cost. That sizes jobs, cluster requests and the estimate, never a result.

The rates in costs.json come from benchmarks/calibrate_costs.py.
"""

import json
import math
import time
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from qiealab.engine.algorithm import Algorithm
from qiealab.engine.execute import block_size
from qiealab.problems.problem import Problem
from qiealab.study.runs.task import Task
from qiealab.usercode.pooling.seeds import FEWEST_SEEDS, is_worth_pooling, pool_size

RATES_FILE = Path(__file__).with_name("costs.json")
# Microseconds for code that we have not timed: per evaluation, per variable of it, and per call.
_UNKNOWN = {"evaluation": 20.0, "variable": 0.1, "call": 0.0, "calls_per_population": 1.0}
# What the engine adds to a user's algorithm: to check and record its points, to switch between its runs,
# and to hand each call of a user's objective to the main thread, with that run's generators.
_ADAPTER = {"variable": 0.01, "call": 35.0}
_TURN = 2.0
_OWN_OBJECTIVE_CALL = 100.0
_IDLE_CALL = 0.2  # the share of a call's cost that remains once an algorithm has settled
_WORKING_COPIES = 40  # temporaries and tables, in multiples of an algorithm's largest array


@dataclass(frozen=True)
class Cost:
    run_seconds: float  # what each run adds
    block_seconds: float  # NumPy's cost per call, which runs side by side share
    block: int
    working_bytes: int  # per run in a block
    stored_bytes: int  # per run
    is_pooled: bool = False  # a user's algorithm, whose first seed runs alone and again in each block

    def seconds(self, runs: int) -> float:
        if self.is_pooled and runs < FEWEST_SEEDS:
            return runs * (self.run_seconds + self.block_seconds)
        if self.is_pooled:
            blocks = math.ceil((runs - 1) / self.block)
            return (runs + blocks) * self.run_seconds + (1 + blocks) * self.block_seconds
        return runs * self.run_seconds + math.ceil(runs / self.block) * self.block_seconds


@cache
def rates() -> dict[str, Any]:
    return json.loads(RATES_FILE.read_text())


def variables_of(options: Any, problem: Problem) -> int:
    """What an algorithm's work grows with: the dimension, times the bits that encode each variable."""
    return problem.dimension * (1 if problem.binary else getattr(options, "bits", None) or 1)


def population_of(algorithm: Algorithm[Any], options: Any, dimension: int) -> int:
    """The unit in which calls of the objective are counted."""
    return getattr(options, "population", None) or algorithm.generation_size(options, dimension)


def cost_of(
    task: Task,
    algorithm: Algorithm[Any],
    options: Any,
    problem: Problem,
    evaluations: int,
    timed: Mapping[str, float] | None = None,
    points_per_call: float = 1.0,
) -> Cost:
    """`timed` has the seconds per evaluation that a user's "algorithm" or "problem" took in a trial.

    `points_per_call` is what the trial saw of a user's algorithm.
    """
    known = rates()["algorithms"]
    search = known.get(f"{task.algorithm} {task.options.get('reading')}") or known.get(
        task.algorithm, _UNKNOWN
    )
    function = rates()["problems"].get(task.problem, _UNKNOWN)
    own = {
        part: _UNKNOWN | {"evaluation": 1e6 * seconds, "variable": 0.0}
        for part, seconds in (timed or {}).items()
    }
    search, function = own.get("algorithm", search), own.get("problem", function)
    if "algorithm" in own:
        search = search | _ADAPTER | {"calls_per_population": 1 / points_per_call}
        search["evaluation"] += _TURN / points_per_call
        search["call"] += _OWN_OBJECTIVE_CALL if problem.is_own else 0
    if task.has_user_code:  # it is evaluated in full even once an algorithm has settled
        search = search | {"busy_per_variable": math.inf}
    populations = evaluations / population_of(algorithm, options, problem.dimension)
    # An algorithm that settles costs little from then on, and evaluates few points.
    busy = min(search.get("busy_per_variable", math.inf) * problem.dimension / populations, 1)
    each = search["evaluation"] + search["variable"] * variables_of(options, problem)
    each += function["evaluation"] + function["variable"] * problem.dimension
    calls = populations * search["calls_per_population"] * max(busy, _IDLE_CALL)
    measured = len(task.settings.record) * task.settings.samples
    return Cost(
        run_seconds=1e-6 * evaluations * each * busy,
        block_seconds=1e-6 * calls * (search["call"] + function["call"]),
        block=block_size(algorithm, options, problem),
        working_bytes=_WORKING_COPIES * algorithm.bytes_per_run(options, problem),
        stored_bytes=8 * (250 + problem.dimension + measured),
    )


def pooled(cost: Cost, numbers_per_call: float, time_limit: float | None) -> Cost:
    """That of a user's algorithm if its seeds are pooled, unless that would gain too little."""
    size = pool_size(numbers_per_call, slowness() * cost.seconds(1), time_limit)
    if size < FEWEST_SEEDS or not is_worth_pooling(cost.run_seconds, cost.block_seconds):
        return cost
    return replace(cost, block=size, is_pooled=True)


@cache
def slowness() -> float:
    """How many times as long as the rates say this machine takes."""
    return probe_seconds() / rates()["probe_seconds"]


def probe_seconds() -> float:
    """The time of a fixed bit of NumPy work, to carry the rates over to this machine."""
    numbers, times = np.linspace(0, 1, 4000), []
    for _ in range(5):
        started = time.perf_counter()
        for _ in range(100):
            np.sqrt(numbers * numbers + numbers).sum()
        times.append(time.perf_counter() - started)
    return min(times)
