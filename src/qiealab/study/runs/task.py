"""A task is everything that decides a run's result, apart from its seed."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from pathlib import Path
from typing import Any

from qiealab.algorithms.registry import get_algorithm
from qiealab.engine.algorithm import Algorithm
from qiealab.engine.execute import Outcome, execute
from qiealab.engine.handling import Handling
from qiealab.engine.settings import RunSettings
from qiealab.options import NEVER, declared_options
from qiealab.problems.placement import Placement, place
from qiealab.problems.problem import Problem
from qiealab.problems.registry import build_problem, get_family, problem_options
from qiealab.usercode.algorithm import custom_algorithm
from qiealab.usercode.design import Design, designed_problem, is_of_design
from qiealab.usercode.problem import BitTraits, OnError, Traits
from qiealab.usercode.references import (
    is_user_code,
    keyword_names,
    load_function,
    named_keywords,
    split_reference,
)
from qiealab.usercode.witness import Witness

IMPORTED = "imported"  # the algorithm of results that were read from files
_UNUSED_SETTINGS = [("generations", None), ("more_checkpoints", ()), *vars(Handling()).items()]


@dataclass(frozen=True, eq=False)
class Task:
    algorithm: str  # a registered name, or file.py:function relative to the working directory
    options: dict[str, Any]
    problem: str
    dimension: int
    problem_options: dict[str, Any]
    settings: RunSettings
    code: str  # stands for the code and data that the run uses; see study/identity

    @cached_property
    def key(self) -> str:
        return digest(self.as_dict())

    @property
    def user_files(self) -> list[Path]:
        names = filter(is_user_code, (self.algorithm, self.problem))
        places = dict.fromkeys(split_reference(name)[0] for name in names)
        return [place for place in places if place.suffix == ".py"]

    @property
    def has_user_code(self) -> bool:
        return is_user_code(self.algorithm) or is_user_code(self.problem)

    def as_dict(self) -> dict[str, Any]:
        """As it is stored. An option that asks for what was done before it existed is left out."""
        fields = {name: getattr(self, name) for name in self.__dataclass_fields__}
        for field, implied in _implied_options(self.algorithm, self.problem).items():
            given = fields[field].items()
            fields[field] = {key: value for key, value in given if (key, value) not in implied.items()}
        settings = {
            key: value for key, value in vars(self.settings).items() if (key, value) not in _UNUSED_SETTINGS
        }
        return fields | {"settings": settings}

    @classmethod
    def from_dict(cls, fields: dict[str, Any]) -> "Task":
        """The reverse of `as_dict`."""
        settings: dict[str, Any] = {
            name: tuple(value) if isinstance(value, list) else value
            for name, value in fields["settings"].items()
        }
        implied = _implied_options(fields["algorithm"], fields["problem"])
        options = {field: values | fields[field] for field, values in implied.items()}
        return cls(**fields | options | {"settings": RunSettings(**settings)})

    def run(
        self, seeds: Sequence[int], on_error: OnError = "fail", witness: Witness | None = None
    ) -> Outcome:
        """One run for each seed."""
        algorithm = make_algorithm(self.algorithm)
        problem = make_problem(self.problem, self.dimension, self.problem_options, on_error)
        if witness:
            problem = witness.watching(problem)
        return execute(algorithm, algorithm.options(**self.options), problem, seeds, self.settings)


def digest(data: Any) -> str:
    """A short hash of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:16]


def is_built_in(algorithm: str) -> bool:
    """Neither a user's nor imported."""
    return algorithm != IMPORTED and not is_user_code(algorithm)


def make_algorithm(name: str) -> Algorithm[Any]:
    """From its name in a task."""
    return custom_algorithm(load_function(name), name) if is_user_code(name) else get_algorithm(name)


def make_problem(name: str, dimension: int, options: dict[str, Any], on_error: OnError = "fail") -> Problem:
    """From its name and its checked options in a task."""
    if not is_user_code(name):
        return build_problem(name, get_family(name), dimension, options)
    rest = dict(options)
    traits = Traits(**{key: rest.pop(key) for key in declared_options(Traits)})
    placement = Placement(**{key: rest.pop(key) for key in declared_options(Placement) if key in rest})
    bits = BitTraits(**{key: rest.pop(key) for key in declared_options(BitTraits) if traits.bounds is None})
    repair = load_function(bits.repair) if bits.repair else None
    function = load_function(name)
    design = Design(**{key: rest.pop(key) for key in list(rest) if is_of_design(key, rest[key], function)})
    limits = design.limits(rest)
    if limits and keyword_names(function, 1) is not None:  # some options may be the constraints' alone
        rest = named_keywords(function, rest)
    cost = partial(function, **rest)
    problem = designed_problem(
        cost, dimension, traits, name, design, limits, repair=repair, on_error=on_error
    )
    return place(problem, replace(placement, bounds=None))


@cache
def _implied_options(algorithm: str, problem: str) -> dict[str, dict[str, Any]]:
    of_algorithm = declared_options(get_algorithm(algorithm).options) if is_built_in(algorithm) else {}
    if is_user_code(problem):
        of_problem = declared_options(Placement) | declared_options(Traits)
    else:
        of_problem = problem_options(get_family(problem))
    return {
        field: {name: each.about.before for name, each in declared.items() if each.about.before is not NEVER}
        for field, declared in (("options", of_algorithm), ("problem_options", of_problem))
    }
