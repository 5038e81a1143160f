"""Other people's results as an entry under `algorithms`. They are read, and never run."""

import hashlib
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np

from qiealab.errors import InputError, counted, first_few, known_name, same_name
from qiealab.options import Option, declared_options, resolve_options
from qiealab.problems.registry import MODULES
from qiealab.study.competition.final_values import read_final_values
from qiealab.study.competition.folders import Order, list_folder
from qiealab.study.competition.matrix import read_matrix
from qiealab.study.competition.numbering import QUESTION, Numbering, code_number, doubt_about
from qiealab.study.competition.protocols import PROTOCOLS_WITH_FILES
from qiealab.study.competition.result_files import Curves, curves_of
from qiealab.tabular.grid import DecimalSign, Hints
from qiealab.textfiles import read_bytes, similar_file

_Count = Annotated[int | None, Option("a count", at_least=1)]
_MOST_WARNINGS = 3  # one fault often runs through all of an entry's files


@dataclass(frozen=True)
class Statement:
    """What the files cannot say of themselves."""

    results: Annotated[str, Option("a folder of result files, or a table of final values")]
    suite: Annotated[Literal["cec2013", "cec2017", "cec2022"] | None, Option("of numbered functions")] = None
    numbering: Annotated[Numbering | None, Option("CEC-2017's: 1 to 30, or 1 to 29")] = None
    protocol: Annotated[str | None, Option("the competition whose budget they had")] = None
    evaluations: _Count = None
    evaluations_per_dimension: _Count = None
    dimension: _Count = None
    files: Annotated[str, Option("a pattern for the folder's files")] = "*"
    order: Annotated[Order | None, Option("of the two numbers in the files' names")] = None
    algorithm: Annotated[str | None, Option("which of a table's algorithms")] = None
    values: Annotated[Literal["errors", "objective"] | None, Option("what a table holds")] = None
    sheet: Annotated[int | str | None, Option("which of a workbook's sheets")] = None
    decimal: Annotated[DecimalSign | None, Option("the decimal sign")] = None
    ignore: Annotated[tuple[str, ...], Option("a table's columns to pass over")] = ()


class Imported:
    """One entry's results. A folder's files are read when their problem is asked for."""

    def __init__(self, given: Mapping[str, Any], folder: Path) -> None:
        self._said = said = Statement(**resolve_options(declared_options(Statement), given))
        self._hints = Hints(said.sheet, said.decimal, said.ignore)
        self._protocol = (
            said.protocol
            and PROTOCOLS_WITH_FILES[known_name(said.protocol, PROTOCOLS_WITH_FILES, "protocol")]
        )
        self._suite = said.suite or (self._protocol.suite if self._protocol else None)
        if sum(map(bool, [said.protocol, said.evaluations, said.evaluations_per_dimension])) != 1:
            raise InputError(
                "state their budget by one of 'protocol', 'evaluations' and 'evaluations_per_dimension'"
            )
        self._path = path = folder / said.results
        if not path.exists():
            raise InputError(f"{path}: no such file or folder{similar_file(path)}")
        self._sources: dict[tuple[str, int], Path | list[float]] = {}
        self._doubts: list[str] = []  # about the entry as a whole
        self._faults: list[str] = []  # in single files
        self._are_errors = True
        self.reading = self._find_files() if path.is_dir() else self._read_table()

    def budget(self, dimension: int) -> int:
        """The evaluations that each of their runs had."""
        said = self._said
        budget = self._protocol.budget(dimension) if self._protocol else said.evaluations
        budget = budget or dimension * (said.evaluations_per_dimension or 0)
        if not budget:
            raise InputError(f"{said.protocol} has no budget for dimension {dimension}")
        return budget

    def curves(self, name: str, dimension: int) -> Curves | None:
        """None if they have no results on this problem."""
        found = (
            each for (own, size), each in self._sources.items() if size == dimension and same_name(own, name)
        )
        source, budget = next(found, None), self.budget(dimension)
        if source is None:
            return None
        if isinstance(source, list):
            return Curves(np.array([budget]), np.array(source)[:, None], are_errors=self._are_errors)
        content = hashlib.sha256(read_bytes(source)).digest()
        curves, warnings = _read_file(source, content, self._hints, budget, dimension)
        self._faults += [warning for warning in warnings if warning not in self._faults]
        return curves

    def warnings(self) -> list[str]:
        """What was doubtful in the files that have been read."""
        warnings = self._doubts + self._faults[:_MOST_WARNINGS]
        if len(self._faults) > _MOST_WARNINGS:
            rest = counted(len(self._faults) - _MOST_WARNINGS, "more warning")
            warnings.append(f"{self._path}: has {rest}, which 'qiealab read' shows")
        return warnings

    def _find_files(self) -> str:
        said = self._said
        if not self._suite:
            raise InputError("state the 'suite' that the files' numbers refer to")
        folder = list_folder(self._path, said.files, said.order, bool(said.dimension), self._suite)
        examples = []
        for file, named in folder.files.items():
            key = self._place(str(named.function), named.dimension, file)
            if key in self._sources:
                raise InputError(
                    f"{self._sources[key]} and {file} are both {key[0]}, {key[1]}-D; choose with 'files'"
                )
            self._sources[key] = file
            examples.append(f"{file.name} is {key[0]} in {key[1]}-D")
        self._doubts += folder.warnings
        self._check_numbering(named.function for named in folder.files.values())
        rest = (
            f" Passed over: {first_few(file.name for file in folder.passed_over)}."
            if folder.passed_over
            else ""
        )
        return f"{self._path}: {counted(len(folder.files), 'result file')}; {examples[-1]}.{rest}"

    def _read_table(self) -> str:
        table = read_final_values(self._path, self._said.algorithm, self._hints)
        kind = self._said.values or table.kind
        if not kind:
            raise InputError(
                f"{self._path}: state what it holds, with 'values: errors' or 'values: objective'"
            )
        self._are_errors = kind == "errors"
        for (name, dimension), values in table.runs.items():
            key = self._place(name, dimension, self._path)
            if any(size == key[1] and same_name(own, key[0]) for own, size in self._sources):
                raise InputError(
                    f"{self._path}: '{name}' is a second spelling of {key[0]}; use one throughout"
                )
            self._sources[key] = values
        self._check_numbering(filter(None, (_number_in(place.problem) for place in table.runs)))
        return table.account.in_brief()

    def _check_numbering(self, numbers: Iterable[int]) -> None:
        doubt = doubt_about(self._said.numbering, set(numbers))
        if doubt and self._suite == "cec2017":
            self._doubts.append(f"{self._path}: {doubt}")

    def _place(self, name: str, dimension: int | None, file: Path) -> tuple[str, int]:
        dimension = dimension or self._said.dimension
        if not dimension and self._protocol and len(self._protocol.dimensions) == 1:
            dimension = self._protocol.dimensions[0]
        if not dimension:
            raise InputError(f"{file}: does not give the dimension; state it with 'dimension'")
        number = _number_in(name)
        if number is None:
            return name, dimension
        if not self._suite:
            raise InputError(f"{file}: state the 'suite' that '{name}' refers to")
        if self._suite == "cec2017" and not self._said.numbering:
            raise InputError(QUESTION)
        ours = code_number(number, self._said.numbering) if self._suite == "cec2017" else number
        if f"{self._suite}_f{ours}" not in MODULES:
            raise InputError(f"{file}: {self._suite} has no function {number} in the stated numbering")
        return f"{self._suite}_f{ours}", dimension


@lru_cache(maxsize=1024)
def _read_file(
    file: Path, content: bytes, hints: Hints, budget: int, dimension: int
) -> tuple[Curves, list[str]]:
    """Each experiment, case and scale asks again. `content` is a digest, so that an edit is noticed."""
    matrix = read_matrix(file, hints)
    return curves_of(matrix, budget, dimension), matrix.account.warnings


def _number_in(name: str) -> int | None:
    numbered = re.fullmatch(r"f?(\d{1,9})(?:\.0+)?", name, re.I)
    return int(numbered[1]) if numbered else None
