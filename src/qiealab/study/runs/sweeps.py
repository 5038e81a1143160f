"""The points of SRQEA's step sweep, side by side in one block.

Its few runs of five individuals share too little of NumPy's cost per call. The step only multiplies arrays
whose first axis is the run, so it may be a column with a value for each. No result changes by that.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from qiealab.engine.execute import Outcome, block_size
from qiealab.study.runs.task import Task, make_algorithm, make_problem

_ALGORITHM, _OPTION = "srqea", "step"


def companies(tasks: Sequence[Task], runs: int) -> Iterator[list[Task]]:
    """The tasks in their order. Neighbours that differ only in the step go together, if they fit a block."""
    company: list[Task] = []
    for task in tasks:
        if company and not (_are_alike(company[0], task) and (len(company) + 1) * runs <= _block(task)):
            yield company
            company = []
        company.append(task)
    if company:
        yield company


def run_together(company: Sequence[Task], seeds: range) -> list[Outcome]:
    """What each task's own `run` would give. The CPU time is shared equally."""
    if len(company) == 1:
        return [company[0].run(seeds)]
    steps = np.repeat([task.options[_OPTION] for task in company], len(seeds))[:, None]
    whole = _with_step(company[0], steps).run(list(seeds) * len(company))
    return [replace(whole, records=records) for records in np.split(whole.records, len(company))]


def _are_alike(task: Task, other: Task) -> bool:
    if not task.algorithm == other.algorithm == _ALGORITHM or task.has_user_code:
        return False
    return _with_step(task, other.options[_OPTION]).key == other.key


def _with_step(task: Task, step: object) -> Task:
    return replace(task, options=task.options | {_OPTION: step})


def _block(task: Task) -> int:
    algorithm = make_algorithm(task.algorithm)
    problem = make_problem(task.problem, task.dimension, task.problem_options)
    return block_size(algorithm, algorithm.options(**task.options), problem)
