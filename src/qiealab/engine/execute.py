"""Run an algorithm on a problem for many seeds, and return one record per run."""

import contextlib
import math
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from qiealab.arrays import Array, Floats
from qiealab.engine.algorithm import Algorithm
from qiealab.engine.constrained import ConstrainedRuns
from qiealab.engine.measures import COMMON_MEASURES
from qiealab.engine.runs import BUDGET_SPENT, Finished, Runs
from qiealab.engine.settings import RunSettings
from qiealab.errors import InputError, known_name
from qiealab.limits import MAX_BYTES_PER_RUN, MAX_EVALUATIONS
from qiealab.problems.problem import Problem

# More runs side by side spread NumPy's cost per call, until the arrays fall out of the cache.
_BLOCK_BYTES = 2**20
_MAX_BLOCK = 256
RETURNED_EARLY = "returned"


@dataclass(frozen=True)
class Outcome:
    """A structured array with one record per run, and the axes of its longer fields."""

    records: Array
    checkpoints: Array  # for "trace"
    targets: Floats  # for "hits"
    sampled_generations: Array  # for each "measure:<name>"

    @staticmethod
    def joined(parts: Sequence["Outcome"], seeds: range) -> "Outcome":
        """These seeds' runs, once each and in order, from outcomes of one task."""
        records = np.concatenate([part.records for part in parts])
        stored, first = np.unique(records["seed"], return_index=True)
        return replace(parts[0], records=records[first[(stored >= seeds.start) & (stored < seeds.stop)]])


def check_task(algorithm: Algorithm[Any], options: Any, problem: Problem, settings: RunSettings) -> None:
    """Refuse what cannot run, before any work is done."""
    if not 1 <= settings.budget <= MAX_EVALUATIONS:
        raise InputError(f"the budget must be from 1 to {MAX_EVALUATIONS:.0e}, not {settings.budget}")
    if ("bits" if problem.binary else "real") not in algorithm.spaces:
        space = "bit strings" if problem.binary else "real vectors"
        raise InputError(f"{algorithm.title} cannot search {space}, which {problem.name} needs")
    if algorithm.bytes_per_run(options, problem) > MAX_BYTES_PER_RUN:
        raise InputError(f"one population of {algorithm.title} on {problem.name} would exceed 1 GiB")
    if problem.optimum is None and settings.stop_at_error is not None:
        raise InputError(f"stop_at_error needs a known optimum, and {problem.name} has none")
    for name in settings.record:
        if known_name(name, COMMON_MEASURES | dict(algorithm.measures), "measure") != name:
            raise InputError(f"write the measure '{name}' in lower case, with underscores")


def block_size(algorithm: Algorithm[Any], options: Any, problem: Problem) -> int:
    if not algorithm.side_by_side:
        return 1
    return min(max(_BLOCK_BYTES // algorithm.bytes_per_run(options, problem), 1), _MAX_BLOCK)


def execute(
    algorithm: Algorithm[Any],
    options: Any,
    problem: Problem,
    seeds: Sequence[int],
    settings: RunSettings,
    on_generation: Callable[[Runs], None] | None = None,
) -> Outcome:
    check_task(algorithm, options, problem, settings)
    sampled = _sampled_generations(algorithm, options, problem, settings)
    blocks = math.ceil(len(seeds) / block_size(algorithm, options, problem))
    kind, records = ConstrainedRuns if problem.is_constrained else Runs, []
    for index in range(blocks):
        block = seeds[index * len(seeds) // blocks : (index + 1) * len(seeds) // blocks]
        runs = kind(problem, block, settings, sampled, on_generation)
        records.append(_search(algorithm, options, runs, block))
    return Outcome(np.concatenate(records), settings.checkpoints(), settings.targets(), np.array(sampled))


def _sampled_generations(
    algorithm: Algorithm[Any], options: Any, problem: Problem, settings: RunSettings
) -> range:
    if not settings.record:
        return range(0)
    after_start = max(settings.budget - algorithm.start_size(options, problem.dimension), 0)
    total = after_start // algorithm.generation_size(options, problem.dimension)
    return range(0, total + 1, max(math.ceil(total / settings.samples), 1))


def _search(algorithm: Algorithm[Any], options: Any, runs: Runs, seeds: Sequence[int]) -> Array:
    cpu, wall = time.process_time(), time.perf_counter()
    # Infinite costs are routine (ended runs, failed evaluations), so arithmetic on them is no news.
    with contextlib.suppress(Finished), np.errstate(all="ignore"):
        if runs.start is not None:
            runs.evaluate(np.tile(runs.start, (runs.count, 1, 1)))
        algorithm.search(runs, options)
    cpu, wall = time.process_time() - cpu, time.perf_counter() - wall
    runs.stop(runs.evaluations >= runs.budget, BUDGET_SPENT)
    runs.stop(runs.live, RETURNED_EARLY)
    found = runs.findings()
    columns = {
        "seed": np.array(seeds, np.uint64),
        "best": found.pop("best"),
        "x": found.pop("x"),
        "evaluations": runs.evaluations,
        "generations": runs.generations,
        "invalid": runs.objective.invalid,
        "stop_reason": runs.stop_reason,
        "seconds": np.full(runs.count, cpu / runs.count),
        "objective_seconds": np.full(runs.count, cpu / runs.count * runs.objective.seconds / wall),
        **found,
        **{f"note:{name}": runs.notes.get(name, np.full(runs.count, np.nan)) for name in algorithm.notes},
        **{f"measure:{name}": samples for name, samples in runs.measures.finish().items()},
    }
    return as_records(columns)


def as_records(columns: Mapping[str, Array]) -> Array:
    """One record per run, from columns whose first axis is the runs."""
    fields = [(name, data.dtype, data.shape[1:]) for name, data in columns.items()]
    records = np.empty(len(columns["seed"]), fields)
    for name, data in columns.items():
        records[name] = data
    return records
