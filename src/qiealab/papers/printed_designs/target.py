"""The problem that designs are checked against: a built-in one, or a user's."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from qiealab.arrays import Floats
from qiealab.errors import InputError, known_name, located
from qiealab.problems.problem import Problem
from qiealab.problems.registry import get_problem
from qiealab.problems.suites import SUITES
from qiealab.study.planning.components import find_problem, problems_with
from qiealab.study.runs.task import make_problem
from qiealab.study.study import load_studies
from qiealab.usercode.references import describe_failure

# What papers call each variable, by the name that a design's variants begin with.
_SYMBOLS = {
    "pressure_vessel": "Ts Th R L",
    "spring": "d|dw D|dm N|P|Nc|Na",
    "welded_beam": "h l t b",
    "speed_reducer": "b m z|p l1 l2 d1 d2",
    "three_bar_truss": "A1 A2",
    "gear_train": "",  # papers give the same letters to other gears
    "cantilever": "",
}
PROVEN = ("pressure_vessel", "gear_train", "cantilever", "cantilever_27")


@dataclass(frozen=True)
class Target:
    name: str
    problem: Problem
    family: str = ""  # of a built-in design

    @property
    def is_proven(self) -> bool:
        """Whether no feasible point can beat the optimum."""
        return self.name in PROVEN

    @cached_property
    def steps(self) -> Floats:
        """Of each variable's grid; 0 for none."""
        return np.zeros(self.problem.dimension) if self.problem.steps is None else self.problem.steps

    @cached_property
    def constraint_names(self) -> list[str]:
        """Such as g1, g2 and h1, in the order of `evaluate`."""
        _, g, h = self._parts((self.problem.lower + self.problem.upper)[None] / 2)
        return [f"{kind}{at + 1}" for kind, each in (("g", g), ("h", h)) for at in range(each.shape[1])]

    def evaluate(self, points: Floats) -> Floats:
        """A row for each point: the objective, then the constraints."""
        return np.column_stack(self._parts(points))

    def excess(self, values: Floats, names: Iterable[str]) -> Floats:
        """Columns that are all at most 0 where these constraints hold. An equality has one for each side."""
        columns = [np.empty((len(values), 0))]
        for name in names:
            column, tolerance = values[:, 1 + self.constraint_names.index(name)], self.problem.tolerance
            columns += [column] if name[0] == "g" else [column - tolerance, -column - tolerance]
        return np.column_stack(columns)

    def grid_within(self, low: Floats, high: Floats) -> tuple[Floats, Floats]:
        """The first and the last allowed value of each interval; reversed if there is none."""
        origin, step = self.problem.lower, np.where(self.steps > 0, self.steps, 1)
        first = origin + step * np.ceil((low - origin) / step - 1e-9)
        last = origin + step * np.floor((high - origin) / step + 1e-9)
        return np.where(self.steps > 0, first, low), np.where(self.steps > 0, last, high)

    def variable_named(self, heading: str) -> int | None:
        """The index of the variable with a heading such as x2, x₂, Th, "Th (x2)" or "Radius R (in)"."""
        text = re.sub(r"[_{}]|(?<=\b[xX]) (?=\d)", "", unicodedata.normalize("NFKC", heading[:100]))
        text = re.sub(r"\b[xX][(\[](\d+)[)\]]", r"x\1", text)
        symbols = _SYMBOLS.get(self.family, "").split()
        # A symbol says more than a number, which each paper gives as it likes.
        bare = re.sub(r"[(\[].*?[)\]]", " ", text).split()
        for word in [*bare[-1:], *re.findall(r"^[xX]\d+ ?\((\w+)\)", text)]:
            for spell in (str, str.casefold):  # only the case tells a spring's d from its D
                found = [at for at, each in enumerate(symbols) if spell(word) in spell(each).split("|")]
                if found:
                    return found[0]
        numbered = re.findall(r"\b[xX](\d{1,5})\b", text)
        is_ours = len(numbered) == 1 and 1 <= int(numbered[0]) <= self.problem.dimension
        return int(numbered[0]) - 1 if is_ours else None

    def _parts(self, points: Floats) -> tuple[Floats, Floats, Floats]:
        try:
            with np.errstate(all="ignore"):
                if self.problem.with_constraints:
                    return self.problem.with_constraints(points)
                return self.problem(points), *self.problem.constraints(points)
        except Exception as error:
            if isinstance(error, InputError) or not self.problem.is_own:
                raise
            raise InputError(describe_failure(error)) from error


def named_target(name: str, options: Mapping[str, Any], dimension: int | None) -> Target:
    """A built-in problem or `file.py:function`, with options as in a study file."""
    component = find_problem(name, Path())
    with located(component.name):
        (problem,), _ = problems_with(component, options, [dimension] if dimension else [], Path())
    return _target(component.name, problem)


def target_in_study(study: str, label: str | None, dimension: int | None) -> Target:
    """The study's problem with this label, which is needless if there is only one."""
    cells = [cell for cell in load_studies(study)[0].cells if not cell.imported]
    with located(study):
        labels = list(dict.fromkeys(cell.problem for cell in cells))
        if label is None and len(labels) != 1:
            raise InputError(f"choose one of its problems with --problem: {', '.join(labels)}")
        label = known_name(label or labels[0], labels, "problem")
        cells = [cell for cell in cells if cell.problem == label]
        tasks = [cell.task for cell in cells if cell.dimension == dimension] or [cell.task for cell in cells]
        if len({repr((task.problem, task.dimension, task.problem_options)) for task in tasks}) > 1:
            raise InputError(
                f"has '{label}' in several sizes or settings; give --dimension, or a label to each"
            )
        return _target(
            tasks[0].problem, make_problem(tasks[0].problem, tasks[0].dimension, tasks[0].problem_options)
        )


def variants_of(target: Target) -> list[Target]:
    """The other problems that papers print under the same name."""
    names = [name for name in SUITES["designs"] if target.family and name.startswith(target.family)]
    return [Target(name, get_problem(name), target.family) for name in names if name != target.name]


def _target(name: str, problem: Problem) -> Target:
    if problem.binary or problem.noise or problem.offset:
        raise InputError(
            f"{name}: a design needs a problem on real variables, without noise or a drawn shift"
        )
    if name not in SUITES["designs"]:
        return Target(name, problem)
    return Target(name, problem, next(family for family in _SYMBOLS if name.startswith(family)))
