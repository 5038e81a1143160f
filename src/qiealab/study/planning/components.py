"""Turn the names and options in a study file into checked algorithms and problems."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qiealab.algorithms import registry as algorithm_registry
from qiealab.engine.algorithm import Algorithm
from qiealab.engine.handling import Handling
from qiealab.errors import InputError, known_name, located, same_name
from qiealab.options import Declared, declared_options, resolve_options
from qiealab.problems import registry as problem_registry
from qiealab.problems.placement import Placement
from qiealab.problems.problem import Problem
from qiealab.study.identity.built_in import OWN, identity
from qiealab.study.identity.code_hash import code_hash
from qiealab.study.runs.task import Task, digest, make_algorithm, make_problem
from qiealab.usercode.algorithm import ARGUMENTS
from qiealab.usercode.design import FUNCTIONS, Design, is_of_design, listed
from qiealab.usercode.problem import BitTraits, Traits, wants_rng
from qiealab.usercode.references import (
    checked_keywords,
    is_user_code,
    keyword_names,
    load_function,
    named_keywords,
    split_reference,
)


@dataclass(frozen=True)
class Component:
    """An algorithm or a problem before its options are chosen."""

    name: str  # as a Task holds it
    label: str
    title: str
    code: str
    option_names: list[str] | None  # None if it takes any

    @property
    def own_function(self) -> Callable[..., Any] | None:
        """None if it is built in."""
        return load_function(self.name) if is_user_code(self.name) else None

    def takes(self, option: str) -> bool:
        """Whether it has an option of this name, in any spelling."""
        return self.option_names is None or any(same_name(option, name) for name in self.option_names)


def find_algorithm(name: str, folder: Path) -> Component:
    """A built-in one, or a user's in a file whose path starts at `folder`."""
    if is_user_code(name):
        return _user_component(name, folder, len(ARGUMENTS), list(declared_options(Handling)), "algorithm")
    name = known_name(name, algorithm_registry.MODULES, "algorithm")
    algorithm = make_algorithm(name)
    code = identity("algorithm", name)
    options = [*declared_options(algorithm.options), *declared_options(Handling)]
    return Component(name, name, algorithm.title, code, options)


def find_problem(name: str, folder: Path) -> Component:
    """Like `find_algorithm`."""
    if is_user_code(name):
        shared = [*_user_problem_options(), *declared_options(BitTraits), "equality_tolerance"]
        return _user_component(name, folder, 1, shared, "problem")
    name = known_name(name, problem_registry.MODULES, "problem")
    family = problem_registry.get_family(name)
    code = identity("problem", name)
    return Component(name, name, family.title, code, list(problem_registry.problem_options(family)))


def algorithm_with(component: Component, given: Mapping[str, Any]) -> tuple[Algorithm[Any], dict[str, Any]]:
    """The algorithm and all its options."""
    algorithm = make_algorithm(component.name)
    if is_user_code(component.name):
        return algorithm, checked_keywords(load_function(component.name), ARGUMENTS, given)
    return algorithm, resolve_options(declared_options(algorithm.options), given)


def problems_with(
    component: Component, given: Mapping[str, Any], dimensions: list[int], folder: Path
) -> tuple[list[Problem], dict[str, Any]]:
    """The problem at each dimension, or at its own size if it has one, and all its options."""
    if is_user_code(component.name):
        options = _user_problem_settings(component, given, folder)
        size = len(options["bounds"]) if isinstance(options["bounds"], list) else None
    else:
        family = problem_registry.get_family(component.name)
        declared = problem_registry.problem_options(family)
        options, size = resolve_options(declared, given), family.dimension
        for key, value in options.items():
            if declared[key].about.is_path and value is not None:
                options[key] = relative_to_workdir(folder, value)
        if family.settle:
            options, size = family.settle(options, dimensions)
        if isinstance(options.get("bounds"), list):
            size = size or len(options["bounds"])
    if size is None and not dimensions:
        raise InputError("needs 'dimensions'")
    return [make_problem(component.name, each, options) for each in ([size] if size else dimensions)], options


def task_code(algorithm: Component, problem: Component, fingerprint: str) -> str:
    """Stands for all the code and data in a task's key."""
    return digest([algorithm.code, problem.code, fingerprint])


def present_code(task: Task, fingerprint: str) -> str:
    """What `task.code` would be if it were planned now, on data with this fingerprint."""
    return task_code(find_algorithm(task.algorithm, Path()), find_problem(task.problem, Path()), fingerprint)


def require_current(task: Task) -> None:
    """Refuse a task whose code or data has changed, or the new results would be stored as the old code's."""
    built = make_problem(task.problem, task.dimension, task.problem_options)
    if task.code != present_code(task, built.fingerprint):
        named = " or ".join(map(str, task.user_files)) or f"{task.algorithm} on {task.problem}"
        raise InputError(f"{named}: the code changed after the start, or its data; run snakemake again")


def function_beside(problem: str, given: str, folder: Path) -> str:
    """The reference to a problem's further function. A bare name is one in the objective's own file."""
    if is_user_code(given) or not is_user_code(problem):
        return _reference(given, folder)
    return f"{split_reference(problem)[0].as_posix()}:{given}"


def files_in_key(reference: str) -> list[Path]:
    """The file of a user's function. An installed module is among the inputs that a run records instead."""
    place, _ = split_reference(reference)
    return [place] if place.suffix == ".py" else []


def relative_to_workdir(folder: Path, path: str | Path) -> str:
    """Stored settings hold relative paths, so that a project can be moved with its results."""
    return Path(os.path.relpath(folder / path)).as_posix()


def _user_problem_options() -> dict[str, Declared]:
    return declared_options(Placement) | declared_options(Traits)


def _user_problem_settings(component: Component, given: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    has_bounds = any(same_name(key, "bounds") and value is not None for key, value in given.items())
    declared = _user_problem_options() | ({} if has_bounds else declared_options(BitTraits))
    ours = {key: value for key, value in given.items() if any(same_name(key, name) for name in declared)}
    theirs = {key: value for key, value in given.items() if key not in ours}
    function = load_function(component.name)
    design = _design_taken_from(theirs, component.name, folder)
    further = [load_function(reference) for key in FUNCTIONS for reference in listed(design.get(key))]
    of_further = [_checked_for(each, named_keywords(each, theirs)) for each in further]
    own_names = keyword_names(function, 1)
    if own_names is not None:
        theirs = {
            key: value
            for key, value in theirs.items()
            if key in own_names or not any(key in keywords for keywords in of_further)
        }
        known = [*declared_options(BitTraits), *declared_options(Design), *declared, *own_names]
        for key in theirs:
            if known_name(key, known, "option") not in own_names:
                raise InputError(f"'{key}' is for a problem on bit strings, which takes no 'bounds'")
    settled = resolve_options(declared, ours)
    if not has_bounds and not settled["binary"]:
        raise InputError("option 'bounds' is required, or 'binary: true' for a problem on bit strings")
    if not has_bounds and settled["repair"]:
        settled["repair"] = function_beside(component.name, settled["repair"], folder)
    for keywords in of_further:
        settled |= keywords
    return settled | design | _checked_for(function, theirs)


def _checked_for(function: Callable[..., Any], given: dict[str, Any]) -> dict[str, Any]:
    if not wants_rng(function) or "rng" in given:
        return checked_keywords(function, ["x"], given)
    keywords = checked_keywords(function, ["x"], given | {"rng": None})
    del keywords["rng"]  # each run brings its own
    return keywords


def _design_taken_from(options: dict[str, Any], problem: str, folder: Path) -> dict[str, Any]:
    """Take the options of `Design` out of those for the objective, and check them."""
    function, declared, given = load_function(problem), declared_options(Design), {}
    for key, value in list(options.items()):
        name = next((name for name in declared if same_name(key, name)), key)
        if name in FUNCTIONS:
            value = _spelled_out(value, problem, folder)
        is_own = any(same_name(key, own) for own in keyword_names(function, 1) or ())
        if not is_own and is_of_design(name, value, function):
            given[name] = options.pop(key)
    checked = resolve_options(declared, given)
    design = {name: checked[name] for name in given if checked[name] is not None}
    for name in design.keys() & FUNCTIONS:
        with located(name):
            design[name] = [function_beside(problem, each, folder) for each in listed(design[name])]
            for reference in design[name]:
                load_function(reference)
    return design


def _spelled_out(value: Any, problem: str, folder: Path) -> Any:
    """The references to these functions, or the value itself if it names none."""
    try:
        references = [function_beside(problem, each, folder) for each in listed(value)]
        return references if all(map(load_function, references)) else value
    except (InputError, TypeError, AttributeError):
        return value


def _reference(given: str, folder: Path) -> str:
    """As a Task holds it. A module that lies beside the study file is named by its own file."""
    place, function = split_reference(given)
    stem = Path(*place.name.split("."))
    files = [place] if place.suffix == ".py" else [stem.with_suffix(".py"), stem / "__init__.py"]
    file = next((each for each in files if each == place or (folder / each).is_file()), None)
    return f"{relative_to_workdir(folder, file) if file else place}:{function}"


def _user_component(given: str, folder: Path, arguments: int, shared: list[str], kind: str) -> Component:
    name = _reference(given, folder)
    _, function = split_reference(name)
    own = keyword_names(load_function(name), arguments)
    code = identity(kind, OWN) + code_hash(files_in_key(name))
    return Component(name, function, function, code, None if own is None else shared + own)
