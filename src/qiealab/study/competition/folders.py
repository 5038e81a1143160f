"""A folder of a competition's result files: which function and dimension each name stands for."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple

from qiealab.errors import InputError, first_few

Order = Literal["function_first", "dimension_first"]
_SUFFIXES = (".txt", ".mat", ".csv", ".dat")
_DIMENSIONS = (10, 20, 30, 50, 100)  # of any competition
_LAST_FUNCTION = 30


class Named(NamedTuple):
    function: int
    dimension: int | None
    is_by_order: bool = False  # two bare numbers, of which the function's was taken to be the first


@dataclass(frozen=True)
class Folder:
    files: dict[Path, Named]
    passed_over: list[Path]  # whose names give no function, or no dimension where the others do
    order: Order
    warnings: list[str]


def place_in_name(file: Path) -> Named | None:
    """The function's number and the dimension, from names such as jSO_5_30, RDE_F5_Min_EV and jSOa_D30_S5."""
    stem = file.name.partition(".txt")[0].removesuffix(file.suffix)
    tagged = r"(?<![a-z0-9])(?:%s)[#-]?(\d{1,3})(?![a-z0-9])"
    dimension = re.search(tagged % "d|dim", stem, re.I)
    dimension = dimension or re.search(r"(?<![a-z0-9])(\d+)d(?![a-z0-9])", stem, re.I)
    if dimension:
        stem = stem.replace(dimension[0], "_")
    function = re.search(tagged % "f|fun|func|s", stem, re.I)
    if function:
        stem = stem[function.end() :]
    bare = [int(number) for number in re.findall(r"(?<![a-z0-9])\d{1,3}(?![a-z0-9])", stem, re.I)]
    if function and dimension:
        return Named(int(function[1]), int(dimension[1]))
    if function:
        return Named(int(function[1]), bare[-1] if bare else None)
    if not bare:
        return None
    if dimension:
        return Named(bare[-1], int(dimension[1]))
    return Named(bare[-2], bare[-1], is_by_order=True) if len(bare) > 1 else Named(bare[0], None)


def list_folder(
    folder: Path, pattern: str, order: Order | None, has_dimension: bool, suite: str | None
) -> Folder:
    """The result files below a folder, or the one file. `has_dimension` says that the user has stated it."""
    if Path(pattern).is_absolute() or not pattern:
        raise InputError(f"'files' is a pattern within the folder, such as jSO_*, and not '{pattern}'")
    found = [folder] if folder.is_file() else sorted(folder.rglob(pattern))
    found = [file for file in found if file.is_file() and not file.name.startswith((".", "~$"))]
    places = {file: place_in_name(file) for file in found}
    named = {file: place for file, place in places.items() if place}
    # A workbook beside text files is their summary.
    files = {file: place for file, place in named.items() if file.suffix.lower() in _SUFFIXES}
    files = files or {file: place for file, place in named.items() if file.suffix.lower() == ".xlsx"}
    whole = {file: place for file, place in files.items() if place.dimension}
    if not has_dimension and len(whole) > len(files) / 2:
        files = whole
    if not files:
        raise InputError(f"{folder}: has no file with a name such as NAME_5_30.txt")
    warnings: list[str] = []
    order = order or _order_of(folder, files, 12 if suite == "cec2022" else _LAST_FUNCTION, warnings)
    if order == "dimension_first":
        for file, place in files.items():
            if place.is_by_order and place.dimension:
                files[file] = Named(place.dimension, place.function, is_by_order=True)
    return Folder(files, [file for file in found if file not in files], order, warnings)


def _order_of(folder: Path, files: dict[Path, Named], last: int, warnings: list[str]) -> Order:
    """The official names have the function first, but some entries have the dimension first."""
    pairs = {(each.function, each.dimension or 0) for each in files.values() if each.is_by_order}
    if not all(first in _DIMENSIONS and second <= last for first, second in pairs):
        return "function_first"
    if not all(first <= last and second in _DIMENSIONS for first, second in pairs):
        return "dimension_first"
    uneven = sorted((first, second) for first, second in pairs if first != second)
    names = first_few(file.name for file, each in files.items() if each[:2] in uneven)
    question = "state 'order: function_first' or 'order: dimension_first'"
    if any((second, first) in uneven for first, second in uneven):
        raise InputError(f"{folder}: in {names}, either number may be the dimension; {question}")
    if uneven:
        warnings.append(f"{folder}: in {names}, the second number is taken for the dimension; {question}")
    return "function_first"
