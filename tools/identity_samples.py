"""Sample runs of every algorithm and problem, for tools/identities.py.

`draw` writes samples with a digest of what each finds; `repeat` reads them and adds its own digests. The two
run under different commits, so this file uses only import paths that the first release had.
"""

import contextlib
import hashlib
import json
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from qiealab.algorithms import registry as algorithms
from qiealab.engine.measures import COMMON_MEASURES
from qiealab.engine.settings import RunSettings
from qiealab.errors import InputError
from qiealab.options import Declared, declared_options
from qiealab.problems import registry as problems
from qiealab.study.components import algorithm_with, find_algorithm, find_problem, problems_with
from qiealab.study.locations import built_in_studies
from qiealab.study.study import load_studies
from qiealab.study.task import Task, make_problem

OWN_CODE = """
import random
import numpy as np

def walk(objective, bounds, max_evaluations, rng):
    while True:
        objective(rng.uniform(*bounds.T, (7, len(bounds))))
        objective(bounds[:, 0] + np.ptp(bounds, axis=1) * random.random() * np.random.random(len(bounds)))

def cost(x, power=2):
    return np.where(x[..., 0] > 0.9, np.nan, np.sum(np.abs(x - 0.3) ** power, axis=-1))
"""
OWN_ALGORITHM, OWN_PROBLEM = "own.py:walk", "own.py:cost"
SEEDS = (0, 1)
_PLACEMENTS = [{"shift": "diagonal"}, {"shift": "scattered"}, {"optimum_at": 0.2}, {"bounds": [-1, 2]}]
Options = dict[str, Any]


def tasks_for(
    algorithm: str, options: Options, problem: str, of_problem: Options, dimension: int, settings: RunSettings
) -> list[Task]:
    """No task if these do not go together."""
    with contextlib.suppress(InputError):
        method, options = algorithm_with(find_algorithm(algorithm, Path()), options)
        (built,), of_problem = problems_with(find_problem(problem, Path()), of_problem, [dimension], Path())
        settings = replace(settings, record=(*COMMON_MEASURES, *method.measures), samples=20)
        return [Task(algorithm, options, problem, built.dimension, of_problem, settings, "")]
    return []


def each_choice(declared: dict[str, Declared]) -> Iterator[Options]:
    for name, option in declared.items():
        choices = (True, False) if option.kind is bool else option.choices
        yield from ({name: choice} for choice in choices if choice != option.default)


def algorithm_tasks(name: str, in_studies: list[Options]) -> Iterator[Task]:
    """Ties, noise, bit strings, a target, a budget that ends mid-generation, and a run that converges."""
    short = RunSettings(2503)
    for problem in ("step", "quartic_noise", "cec2013_f12", "knapsack", "trap"):
        yield from tasks_for(name, {}, problem, {}, 10, short)
    yield from tasks_for(name, {}, "sphere", {}, 3, replace(short, stop_at_error=50.0, thresholds=(3.0,)))
    yield from tasks_for(name, {}, "rastrigin", {"shift": "scattered"}, 2, RunSettings(20_000))
    declared = {} if name == OWN_ALGORITHM else declared_options(algorithms.get_algorithm(name).options)
    for options in [*each_choice(declared), *in_studies]:
        yield from tasks_for(name, options, "step", {"shift": "scattered"}, 4, RunSettings(4001))


def problem_tasks(name: str) -> Iterator[Task]:
    if name == OWN_PROBLEM:
        usual: Options = {"bounds": [0, 1], "optimum": 0, "location": 0.3}
        variants: list[Options] = [{"vectorized": True}, {"maximize": True}, {"power": 3}]
    else:
        usual, variants = {}, list(each_choice(declared_options(problems.get_family(name).build)))
    sized = [({}, 2), ({}, 30), ({}, 100), *((each, 10) for each in [{}, *variants, *_PLACEMENTS])]
    for options, dimension in sized:
        yield from tasks_for("random_search", {}, name, usual | options, dimension, RunSettings(60))


def digest_of(task: Task, subject: str) -> str:
    outcome = task.run(SEEDS)
    names = [name for name in outcome.records.dtype.names if not name.endswith("seconds")]
    arrays = [outcome.checkpoints, outcome.targets, *(outcome.records[name] for name in names)]
    if subject.startswith("problem"):
        # A random search neither comes near the optimum nor keeps the values that it rejects.
        problem = make_problem(task.problem, task.dimension, task.problem_options)
        points = np.random.default_rng(0).uniform(problem.lower, problem.upper, (40, problem.dimension))
        if problem.location is not None:
            points = problem.location + np.geomspace(1, 1e-10, 40)[:, None] * (points - problem.location)
        arrays += [problem(points.round() if problem.binary else points), np.array(problem.optimum or 0.0)]
    return hashlib.sha256(b"".join(np.ascontiguousarray(each).tobytes() for each in arrays)).hexdigest()


def draw() -> Iterator[dict[str, Any]]:
    used: dict[str, dict[str, Options]] = {}
    for cell in (cell for name in built_in_studies() for cell in load_studies(name, "quick")[0].cells):
        if not cell.swept:
            used.setdefault(cell.task.algorithm, {})[repr(cell.task.options)] = cell.task.options
    subjects = {
        f"algorithm {'own code' if name == OWN_ALGORITHM else name}": algorithm_tasks(
            name, [*used.get(name, {}).values()]
        )
        for name in [*algorithms.MODULES, OWN_ALGORITHM]
    } | {
        f"problem {'own code' if name == OWN_PROBLEM else name}": problem_tasks(name)
        for name in [*problems.MODULES, OWN_PROBLEM]
    }
    for subject, tasks in subjects.items():
        for task in tasks:
            with contextlib.suppress(InputError):
                yield {"subject": subject, "task": task.as_dict(), "digest": digest_of(task, subject)}


def repeat() -> Iterator[dict[str, Any]]:
    for sample in map(json.loads, sys.stdin):
        try:
            task = Task.from_dict(sample["task"])
            # Planned afresh, the same settings must also give the same key: see `before` in options.py.
            planned = (task.algorithm, task.options, task.problem, task.problem_options, task.dimension)
            (again,) = tasks_for(*planned, task.settings)
            again = replace(again, settings=task.settings)
            same_key = json.loads(json.dumps(again.as_dict())) == sample["task"]
            found = digest_of(task, sample["subject"]) if same_key else "the task has another key"
        except Exception as error:
            found = repr(error)
        yield sample | {"repeated": found}


if __name__ == "__main__":
    Path("own.py").write_text(OWN_CODE)
    for sample in {"draw": draw, "repeat": repeat}[sys.argv[1]]():
        print(json.dumps(sample), flush=True)
