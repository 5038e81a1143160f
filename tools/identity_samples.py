"""Sample runs of algorithms and problems, for tools/identities.py.

`draw` makes samples with a digest of what each finds; `repeat` gives its own digests of them. The two run
under different commits, so this file uses only import paths that the first release had.
"""

import contextlib
import hashlib
import json
import sys
import threading
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path
from types import CodeType, FrameType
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
    while getattr(objective, "binary", False):
        objective(rng.integers(2, size=(7, len(bounds))))
    while True:
        objective(rng.uniform(*bounds.T, (7, len(bounds))))
        objective(bounds[:, 0] + np.ptp(bounds, axis=1) * random.random() * np.random.random(len(bounds)))

def cost(x, power=2):
    return np.where(x[..., 0] > 0.9, np.nan, np.sum(np.abs(x - 0.3) ** power, axis=-1))

def limits(x):
    return [0.5 - x[..., 0], x[..., 1] - 0.4]

def drop_one(string, rng):
    string[rng.integers(len(string))] = 0
"""
ITEMS = "weight,profit\n" + "".join(f"{7 * item % 11 + 2},{5 * item % 13 + 3}\n" for item in range(10))
OWN_ALGORITHM, OWN_PROBLEM = "own.py:walk", "own.py:cost"
_PLACEMENTS = [{"shift": "diagonal"}, {"shift": "scattered"}, {"optimum_at": 0.2}, {"bounds": [-1, 2]}]
_LONG_GENERATIONS = 600
_FLAT = {"bounds": [-0.4, 0.4]}  # Step is 0 all over this box, so every search stagnates from its start
_CONSTRAINED = {"rules": "speed_reducer", "epsilon": "cec2006_g05", "penalty": "cec2006_g08"}
# What the general samples do not reach: algorithm, options, problem, its options, dimension and budget.
# A case whose options a commit does not know is passed over there.
_SPECIAL_CASES = [
    # A run moves to the scheduled Q-bits once few bits differ, which takes HSB much longer.
    ("classic", {}, "sphere", {"shift": "scattered"}, 30, 100_000),
    ("hsb", {}, "sphere", {"shift": "scattered"}, 30, 300_000),
    ("hsb", {"half_index": "variable"}, "sphere", {"shift": "scattered"}, 30, 300_000),
    ("classic", {"step": 0.013}, "sphere", {}, 4, 20_000),  # a step that does not divide the quadrant
    ("cmaes", {}, "step", _FLAT, 2, 50_000),  # doubles its population until that is capped
    ("ipop_cmaes", {}, "step", _FLAT, 2, 50_000),
    ("ipop_cmaes", {}, "quartic_noise", {}, 2, 12_000),  # stagnates
]
_PROBLEM_CASES = {
    "knapsack": [{"instance": "items.csv"}, {"capacity": "restrictive"}],
    OWN_PROBLEM: [
        *({"vectorized": True}, {"maximize": True}, {"power": 3}),
        {"bounds": None, "location": None, "binary": True, "repair": "drop_one"},
        {"constraints": "limits", "steps": 0.01, "maximize": True},
        {"equalities": "limits", "equality_tolerance": 0.2, "vectorized": True},
        {"bounds": [0.01, 3], "location": None, "log_scale": True, "integrality": [True, *[False] * 9]},
    ],
}
Options = dict[str, Any]
Sample = dict[str, Any]
refusals: list[str] = []  # why tasks could not be made or run


def tasks_for(
    algorithm: str, options: Options, problem: str, of_problem: Options, dimension: int, settings: RunSettings
) -> list[Task]:
    """No task if these do not go together."""
    with _noting_refusals():
        method, options = algorithm_with(find_algorithm(algorithm, Path()), options)
        (built,), of_problem = problems_with(find_problem(problem, Path()), of_problem, [dimension], Path())
        settings = replace(settings, record=(*COMMON_MEASURES, *method.measures), samples=20)
        return [Task(algorithm, options, problem, built.dimension, of_problem, settings, "")]
    return []


@contextlib.contextmanager
def _noting_refusals() -> Iterator[None]:
    try:
        yield
    except (InputError, ImportError) as error:
        refusals.append(str(error))


def each_choice(declared: dict[str, Declared]) -> Iterator[Options]:
    """Each value of each switch or choice, other than the default."""
    for name, option in declared.items():
        choices = (True, False) if option.kind is bool else option.choices
        yield from ({name: choice} for choice in choices if choice != option.default)


def algorithm_tasks(name: str) -> Iterator[Task]:
    """Ties, noise, bit strings, a target, a budget that ends mid-generation, and a run that converges."""
    short = RunSettings(2503)
    for problem in ("step", "quartic_noise", "cec2013_f12", "knapsack", "trap"):
        yield from tasks_for(name, {}, problem, {}, 10, short)
    yield from tasks_for(name, {}, "sphere", {}, 3, replace(short, stop_at_error=50.0, thresholds=(3.0,)))
    if hasattr(short, "constraint_handling"):  # earlier commits know no constraints
        for handling, problem in _CONSTRAINED.items():
            yield from tasks_for(name, {}, problem, {}, 2, RunSettings(1203, constraint_handling=handling))
    declared = {} if name == OWN_ALGORITHM else declared_options(algorithms.get_algorithm(name).options)
    for options in [*each_choice(declared), *_options_in_studies().get(name, {}).values()]:
        yield from tasks_for(name, options, "step", {"shift": "scattered"}, 4, RunSettings(4001))
    if name != OWN_ALGORITHM:
        yield from long_tasks(name, declared)
    for algorithm, *case, budget in _SPECIAL_CASES:
        if algorithm == name:
            yield from tasks_for(name, *case, RunSettings(budget))


def long_tasks(name: str, declared: dict[str, Declared]) -> Iterator[Task]:
    """Runs that converge and stagnate: with the defaults, and with each default of an earlier release."""
    method = algorithms.get_algorithm(name)
    defaults = algorithm_with(find_algorithm(name, Path()), {})[1]
    budget = method.evaluations_for(_LONG_GENERATIONS, method.options(**defaults), 2)
    cases = [
        ("rastrigin", {"shift": "scattered"}, 2, RunSettings(budget)),
        ("step", _FLAT, 2, RunSettings(budget // 5)),
        ("trap", {}, 20, RunSettings(budget // 2)),
    ]
    earlier = [
        {key: option.about.before}
        for key, option in declared.items()
        if isinstance(getattr(option.about, "before", None), str | int | float)
        and option.about.before != defaults[key]
    ]
    for case in cases:
        yield from tasks_for(name, {}, *case)
    for options in earlier:
        yield from tasks_for(name, options, *cases[0])


@cache
def _options_in_studies() -> dict[str, dict[str, Options]]:
    used: dict[str, dict[str, Options]] = {}
    for cell in (cell for name in built_in_studies() for cell in load_studies(name, "quick")[0].cells):
        if not cell.swept:
            used.setdefault(cell.task.algorithm, {})[repr(cell.task.options)] = cell.task.options
    return used


def problem_tasks(name: str) -> Iterator[Task]:
    """Several dimensions, each choice, and each way to place the optimum."""
    if name == OWN_PROBLEM:
        usual, variants = {"bounds": [0, 1], "optimum": 0, "location": 0.3}, []
    else:
        usual, variants = {}, list(each_choice(declared_options(problems.get_family(name).build)))
    variants += _PROBLEM_CASES.get(name, [])
    sized = [({}, 2), ({}, 30), ({}, 100), *((each, 10) for each in [{}, *variants, *_PLACEMENTS])]
    for options, dimension in sized:
        given = {key: value for key, value in (usual | options).items() if value is not None}
        yield from tasks_for("random_search", {}, name, given, dimension, RunSettings(60))


def digest_of(task: Task, subject: str) -> str:
    """Of all that the task's runs record, apart from times."""
    side_by_side = task.algorithm == OWN_ALGORITHM or algorithms.get_algorithm(task.algorithm).side_by_side
    outcome = task.run((0, 1) if side_by_side or task.settings.budget < 5000 else (0,))
    names = [name for name in outcome.records.dtype.names if not name.endswith("seconds")]
    arrays = [outcome.checkpoints, outcome.targets, *(outcome.records[name] for name in names)]
    if subject.startswith("problem"):
        # A random search neither comes near the optimum nor keeps the values that it rejects.
        problem = make_problem(task.problem, task.dimension, task.problem_options)
        points = np.random.default_rng(0).uniform(problem.lower, problem.upper, (40, problem.dimension))
        if problem.location is not None:
            points = problem.location + np.geomspace(1, 1e-10, 40)[:, None] * (points - problem.location)
        arrays += [problem(points.round() if problem.binary else points), np.array(problem.optimum or 0.0)]
        if getattr(problem, "is_constrained", False):  # earlier commits know no constraints
            arrays += problem.constraints(points)
    return hashlib.sha256(b"".join(np.ascontiguousarray(each).tobytes() for each in arrays)).hexdigest()


def draw(subjects: list[str], known: list[Sample]) -> Iterator[Sample]:
    """Samples of these subjects, other than the known ones. A subject that has none gives its reason."""
    seen = {_name_of(sample) for sample in known}
    for subject in subjects:
        kind, _, name = subject.partition(" ")
        if name == "own code":
            name = OWN_ALGORITHM if kind == "algorithm" else OWN_PROBLEM
        refusals.clear()
        has_run = False
        for task in algorithm_tasks(name) if kind == "algorithm" else problem_tasks(name):
            sample = {"subject": subject, "task": task.as_dict()}
            with _noting_refusals():
                if _name_of(sample) not in seen:
                    yield sample | {"digest": digest_of(task, subject)}
                    seen.add(_name_of(sample))
                has_run = True
        if not has_run:
            yield {"subject": subject, "refusal": max(refusals, key=refusals.count)}


def repeat(samples: list[Sample], known: list[Sample]) -> Iterator[Sample]:
    """The same samples, each with what this code finds, which the known ones already say."""
    found = {_name_of(sample): sample["repeated"] for sample in known}
    for sample in samples:
        yield sample | {"repeated": found.get(_name_of(sample)) or _repeated(sample)}


def _repeated(sample: Sample) -> str:
    try:
        task = Task.from_dict(sample["task"])
        # Planned afresh, the same settings must also give the same key: see `before` in options.py.
        planned = (task.algorithm, task.options, task.problem, task.problem_options, task.dimension)
        (again,) = tasks_for(*planned, task.settings)
        again = replace(again, settings=task.settings)
        same_key = json.loads(json.dumps(again.as_dict())) == sample["task"]
        return digest_of(task, sample["subject"]) if same_key else "the task has another key"
    except Exception as error:
        return repr(error)


def _name_of(sample: Sample) -> str:
    return json.dumps([sample["subject"], sample["task"]], sort_keys=True)


class LineWatch:
    """Strikes off each wanted place as it is executed. Code that holds none runs at full speed."""

    def __init__(self, wanted: list[dict[str, Any]]) -> None:
        self.left = dict(enumerate(wanted))
        self._by_code: dict[int, tuple[CodeType, dict[int, list[int]]]] = {}

    def on_call(self, frame: FrameType, event: str, argument: Any) -> Callable | None:
        """For `sys.settrace`."""
        code = frame.f_code
        if id(code) not in self._by_code:  # hashing the code itself at every call would double the time
            self._by_code[id(code)] = code, self._places_by_line(code)
        _, places = self._by_code[id(code)]
        if not places:
            return None

        def on_line(frame: FrameType, event: str, argument: Any) -> Callable | None:
            for number in places.pop(frame.f_lineno, ()) if event == "line" else ():
                self.left.pop(number, None)
            if not self.left:
                sys.settrace(None)
            return on_line

        return on_line

    def _places_by_line(self, code: CodeType) -> dict[int, list[int]]:
        lines = {line for _, _, line in code.co_lines() if line}
        places: dict[int, list[int]] = {}
        for number, place in self.left.items():
            if place["file"] == code.co_filename and place["is_lambda"] == (code.co_name == "<lambda>"):
                for line in lines.intersection(range(place["first"], place["last"] + 1)):
                    places.setdefault(line, []).append(number)
        return places


def main() -> None:
    """Reads a request as JSON, and writes the samples and the wanted places that none of them executed."""
    request = json.load(sys.stdin)
    Path("own.py").write_text(OWN_CODE)
    Path("items.csv").write_text(ITEMS)
    watch = LineWatch(request["wanted"])
    if "subjects" in request:
        work = draw(request["subjects"], request["known"])
    else:
        work = repeat(request["samples"], request["known"])
    if watch.left:
        sys.settrace(watch.on_call)
        threading.settrace(watch.on_call)  # a user's algorithm has a thread of its own
    samples = list(work)
    sys.settrace(None)
    json.dump({"samples": samples, "missed": list(watch.left.values())}, sys.stdout)


if __name__ == "__main__":
    main()
