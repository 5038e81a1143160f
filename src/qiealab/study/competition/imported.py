"""Other people's results as an entry under `algorithms`. They are read, and never run."""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np

from qiealab.engine.execute import Outcome, as_records
from qiealab.engine.settings import RunSettings
from qiealab.errors import InputError, known_name, same_name
from qiealab.options import Option, declared_options, resolve_options
from qiealab.problems.problem import Problem
from qiealab.problems.registry import MODULES
from qiealab.study.competition.final_values import read_final_values
from qiealab.study.competition.protocols import PROTOCOLS, SOLVED
from qiealab.study.competition.result_files import SUFFIXES, Curves, place_in_name, read_curves
from qiealab.textfiles import similar_file

_Count = Annotated[int | None, Option("a count", at_least=1)]


@dataclass(frozen=True)
class Statement:
    """What the files cannot say of themselves."""

    results: Annotated[str, Option("a folder of result files, or a CSV of final values")]
    suite: Annotated[Literal["cec2013", "cec2017", "cec2022"] | None, Option("of numbered functions")] = None
    numbering: Annotated[Literal["code", "report"] | None, Option("CEC-2017's: 1 to 30, or 1 to 29")] = None
    protocol: Annotated[str | None, Option("the competition whose budget they had")] = None
    evaluations: _Count = None
    evaluations_per_dimension: _Count = None
    dimension: _Count = None
    files: Annotated[str, Option("a pattern for the folder's files")] = "*"
    algorithm: Annotated[str | None, Option("which of a CSV's algorithms")] = None
    values: Annotated[Literal["errors", "objective"] | None, Option("what a CSV holds")] = None


class Imported:
    def __init__(self, given: Mapping[str, Any], folder: Path) -> None:
        self._said = said = Statement(**resolve_options(declared_options(Statement), given))
        self._protocol = said.protocol and PROTOCOLS[known_name(said.protocol, PROTOCOLS, "protocol")]
        self._suite = said.suite or (self._protocol.suite if self._protocol else None)
        if sum(map(bool, [said.protocol, said.evaluations, said.evaluations_per_dimension])) != 1:
            raise InputError(
                "state their budget by one of 'protocol', 'evaluations' and 'evaluations_per_dimension'"
            )
        self._path = path = folder / said.results
        if not path.exists():
            raise InputError(f"{path}: no such file or folder{similar_file(path)}")
        self._sources: dict[tuple[str, int], Path | list[float]] = {}
        self._are_errors = True
        if path.is_dir():
            self._find_files()
        else:
            self._read_table()

    def budget(self, dimension: int) -> int:
        said = self._said
        budget = self._protocol.budget(dimension) if self._protocol else said.evaluations
        if not (budget := budget or dimension * (said.evaluations_per_dimension or 0)):
            raise InputError(f"{said.protocol} has no budget for dimension {dimension}")
        return budget

    def curves(self, name: str, dimension: int) -> Curves | None:
        """None if they have no results on this problem."""
        found = (
            each for (own, size), each in self._sources.items() if size == dimension and same_name(own, name)
        )
        source, budget = next(found, None), self.budget(dimension)
        if isinstance(source, list):
            return Curves(np.array([budget]), np.array(source)[:, None], are_errors=self._are_errors)
        return None if source is None else read_curves(source, budget, dimension)

    def _find_files(self) -> None:
        if not self._suite:
            raise InputError("state the 'suite' that the files' numbers refer to")
        for file in sorted(self._path.rglob(self._said.files)):
            is_result = file.is_file() and file.suffix.lower() in SUFFIXES and not file.name.startswith(".")
            if is_result and (place := place_in_name(file)):
                key = self._place(str(place[0]), place[1], file)
                if key in self._sources:
                    raise InputError(
                        f"{self._sources[key]} and {file} are both {key[0]}, {key[1]}-D; choose with 'files'"
                    )
                self._sources[key] = file
        if not self._sources:
            raise InputError(f"{self._path}: has no file with a name such as NAME_5_30.txt")

    def _read_table(self) -> None:
        found, kind = read_final_values(self._path, self._said.algorithm)
        if not (kind := self._said.values or kind):
            raise InputError(
                f"{self._path}: state what it holds, with 'values: errors' or 'values: objective'"
            )
        self._are_errors = kind == "errors"
        for (name, dimension), values in found.items():
            self._sources[self._place(name, dimension, self._path)] = values

    def _place(self, name: str, dimension: int | None, file: Path) -> tuple[str, int]:
        if not (dimension := dimension or self._said.dimension):
            raise InputError(f"{file}: does not give the dimension; state it with 'dimension'")
        if not (numbered := re.fullmatch(r"f?(\d+)", name, re.I)):
            return name, dimension
        if not self._suite:
            raise InputError(f"{file}: state the 'suite' that '{name}' refers to")
        if self._suite == "cec2017" and not self._said.numbering:
            raise InputError(
                "state the 'numbering': 'code' counts 1 to 30, and 'report' drops f2 and counts 1 to 29"
            )
        number = int(numbered[1])
        number += self._suite == "cec2017" and self._said.numbering == "report" and number > 1
        if f"{self._suite}_f{number}" not in MODULES:
            raise InputError(f"{file}: {self._suite} has no function {numbered[1]} in the stated numbering")
        return f"{self._suite}_f{number}", dimension


def digest_of(curves: Curves) -> str:
    parts = [curves.checkpoints, curves.values, np.array(curves.are_errors), curves.evaluations]
    return hashlib.sha256(b"".join(part.tobytes() for part in parts if part is not None)).hexdigest()[:16]


def as_outcome(curves: Curves, problem: Problem, settings: RunSettings) -> Outcome:
    """A target counts as reached at the first checkpoint that meets it, which is later than it was."""
    sign, optimum = -1 if problem.maximize else 1, np.nan if problem.optimum is None else problem.optimum
    if curves.are_errors and problem.optimum is None:
        raise InputError(
            "errors need a known optimum; if these are objective values, give 'values: objective'"
        )
    errors = curves.values if curves.are_errors else sign * (curves.values - optimum)
    if curves.are_errors and errors.min() < -SOLVED:
        raise InputError(
            f"{errors.min():g} cannot be an error; for objective values, give 'values: objective'"
        )
    trace = optimum + sign * errors if curves.are_errors else curves.values
    runs, targets = len(errors), settings.targets()
    spent = np.full(runs, settings.budget) if curves.evaluations is None else curves.evaluations
    met = errors[:, :, None] <= targets
    columns = {
        "seed": np.arange(runs, dtype=np.uint64),
        "best": trace[:, -1],
        "x": np.full((runs, problem.dimension), np.nan),
        "evaluations": spent,
        **dict.fromkeys(["generations", "invalid"], np.zeros(runs, np.int64)),
        "stop_reason": np.full(runs, "imported", "U16"),
        **dict.fromkeys(["seconds", "objective_seconds"], np.zeros(runs)),
        "trace": trace,
        "hits": np.minimum(curves.checkpoints[met.argmax(1)], spent[:, None]) * met.any(1),
    }
    return Outcome(as_records(columns), curves.checkpoints, targets, np.array([]))
