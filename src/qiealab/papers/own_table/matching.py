"""Matching the values of a user's published table to the cells of their study."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from qiealab.errors import InputError, nearest_name, same_name
from qiealab.papers.own_table.reading import Entry
from qiealab.problems.registry import MODULES, get_family
from qiealab.study.competition.numbering import (
    QUESTION,
    Numbering,
    doubt_about,
    report_number,
    shows_code_numbering,
)
from qiealab.study.planning.cells import Cell
from qiealab.tabular.account import Account
from qiealab.tabular.headings import without_dimension

_NUMBERED = re.compile(r"(?:f|fun|func|function)?[ _.]?0*(\d{1,3})(?:\.0)?(?: ?\(x\))?", re.I)
# A reference, or a word by which authors point to their own algorithm.
_REMARK = re.compile(
    r"\s*(\[[\d,–\- ]+\]|\((ours|proposed|this (work|paper)|[^()]*\D(19|20)\d\d)\)|[*†‡]+)$", re.I
)


@dataclass(frozen=True)
class Match:
    entry: Entry  # with the spelling of its names that matched
    cell: Cell | str  # at any scale; or the reason why there is none


def matches_of(
    entries: Sequence[Entry], cells: list[Cell], numbering: Numbering | None, account: Account
) -> list[Match]:
    """Each value's cell. Raises if one fits several, or if the functions' numbering is open."""
    if _is_transposed(entries, cells):
        entries = [replace(each, algorithm=each.problem, problem=each.algorithm) for each in entries]
    matcher = _Matcher(cells, numbering)
    matches = []
    for entry in entries:
        with account.grid.at(entry.row):
            matches.append(matcher.match(entry))
    _check_numbering(matches, cells, numbering, account)
    return matches


def _check_numbering(
    matches: Sequence[Match], cells: Sequence[Cell], numbering: Numbering | None, account: Account
) -> None:
    if not any(cell.task.problem.startswith("cec2017_") for cell in cells):
        return
    own_names = {name for cell in cells for name in _problem_names(cell)}
    numbered = {}
    for entry in (match.entry for match in matches):
        if not any(same_name(entry.problem, name) for name in own_names):
            for number in filter(None, map(_number_in, _problem_spellings(entry))):
                numbered[number] = entry.row
    if numbering == "report" and 30 in numbered:
        raise account.grid.fault(numbered[30], "the report's numbering has no function 30; is it 'code'?")
    if numbered and numbering is None and not shows_code_numbering(numbered):
        raise account.grid.fault(
            numbered[max(numbered)],
            f"CEC-2017's functions are numbered in two ways; under 'published', {QUESTION}",
        )
    doubt = doubt_about(numbering, numbered)
    if doubt:
        account.warn(numbered[max(numbered)], doubt)
    if numbered and numbering == "report":
        account.summary += ", numbered as in CEC-2017's report"


class _Matcher:
    def __init__(self, cells: list[Cell], numbering: Numbering | None) -> None:
        self._cells, self._numbering = cells, numbering
        self._known: dict[tuple[object, ...], tuple[str, str, Cell | str]] = {}
        self._spelled: dict[str, str] = {}

    def match(self, entry: Entry) -> Match:
        key = (
            entry.algorithm,
            entry.problem,
            entry.alias,
            entry.dimension,
            entry.dimension_from,
            entry.setting,
        )
        if key not in self._known:
            self._known[key] = self._search(entry)
        algorithm, problem, cell = self._known[key]
        # A deviation must find its mean, though one row has "DE" and the other "de".
        algorithm, problem = (
            self._spelled.setdefault(unicodedata.normalize("NFKC", name).casefold(), name)
            for name in (algorithm, problem)
        )
        if isinstance(cell, Cell):
            entry = replace(entry, dimension=cell.dimension)
        return Match(replace(entry, algorithm=algorithm, problem=problem), cell)

    def _search(self, entry: Entry) -> tuple[str, str, Cell | str]:
        algorithm, cells = _first_match(_spellings(entry.algorithm), self._cells, _has_algorithm)
        if not cells:
            return algorithm, entry.problem, _no_match("algorithm", algorithm, self._cells, _algorithm_names)
        problem, found = _first_match(_problem_spellings(entry), cells, self._has_problem)
        if not found:
            return algorithm, problem, _no_match("problem", problem, cells, _problem_names)
        wanted: list[tuple[str, str, Callable[[Cell], list[str]]]] = []
        # A title does not speak of a problem that has only one size. A study's own label may hold anything.
        is_void = entry.dimension_from == "title" and _has_own_size(found[0])
        is_void |= entry.dimension_from == "name" and (algorithm, problem) == (entry.algorithm, entry.problem)
        if entry.dimension and not is_void:
            wanted.append(("dimension", str(entry.dimension), lambda cell: [str(cell.dimension)]))
        for setting in (part.strip().replace(" = ", "=") for part in entry.setting.split(";")):
            if setting and not setting.startswith("threshold="):
                wanted.append(("setting", setting, _setting_names))
        for what, name, names_of in wanted:
            cells, found = found, [cell for cell in found if _is_among(name, names_of(cell))]
            if not found:
                return algorithm, problem, _no_match(what, name, cells, names_of)
        return algorithm, problem, _only_one(found)

    def _has_problem(self, cell: Cell, name: str) -> bool:
        """Papers call the functions of a suite F1, F2 and so on."""
        if _is_among(name, _problem_names(cell)):
            return True
        in_suite = re.fullmatch(r"(cec\d+|bbob)_f(\d+)", cell.task.problem)
        if not in_suite or not _number_in(name):
            return False
        is_renumbered = in_suite[1] == "cec2017" and self._numbering == "report"
        return _number_in(name) == (report_number(int(in_suite[2])) if is_renumbered else int(in_suite[2]))


def _first_match(
    spellings: Sequence[str], cells: list[Cell], has: Callable[[Cell, str], bool]
) -> tuple[str, list[Cell]]:
    """A name that the table leaves out fits every cell."""
    for name in spellings:
        found = [cell for cell in cells if not name or has(cell, name)]
        if found:
            return name, found
    return spellings[0], []


def _spellings(name: str) -> list[str]:
    """As it is written, and then without a reference or a dimension."""
    return [name, _REMARK.sub("", name) or name, _REMARK.sub("", without_dimension(name)) or name]


def _problem_spellings(entry: Entry) -> list[str]:
    """Of "F1 (Sphere)", in one cell or in two, the name counts first.

    The number does not count beside the name of a classical problem, since those are numbered in other ways.
    """
    spellings = _spellings(entry.problem)
    parts = [spellings[-1], entry.alias]
    both = re.fullmatch(r"(f_?\d+)[ :.(–-]+([a-z][a-z][\w'’ .-]+)\)?", spellings[-1], re.I)
    both = both or re.fullmatch(r"([a-z][a-z][\w'’ .-]+?) ?\((f_?\d+)\)", spellings[-1], re.I)
    if both:
        parts = [both[1], both[2]]
    names = [part for part in parts if part and not _number_in(part)]
    if any(_is_among(name, MODULES) for name in names):
        return spellings + names
    return spellings + names + [part for part in parts if _number_in(part)]


def _number_in(name: str) -> int | None:
    match = _NUMBERED.fullmatch(name.translate(str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")))
    return int(match[1]) if match else None


def _is_among(name: str, names: Iterable[str]) -> bool:
    return any(same_name(name, each) for each in names)


def _algorithm_names(cell: Cell) -> list[str]:
    return [cell.algorithm, cell.algorithm_title]


def _has_algorithm(cell: Cell, name: str) -> bool:
    return _is_among(name, _algorithm_names(cell))


def _problem_names(cell: Cell) -> list[str]:
    return [cell.problem, cell.problem_title]


def _setting_names(cell: Cell) -> list[str]:
    names = [cell.setting, cell.experiment, *(f"{key}={value}" for key, value in cell.swept.items())]
    return [name.replace(" = ", "=") for name in names]


def _has_own_size(cell: Cell) -> bool:
    return cell.task.problem in MODULES and get_family(cell.task.problem).dimension is not None


def _no_match(what: str, name: str, cells: Sequence[Cell], names_of: Callable[[Cell], list[str]]) -> str:
    names = {each: None for cell in cells for each in names_of(cell) if each}
    return f"no run has the {what} '{name}'; the nearest is '{nearest_name(name, names, 0)}'"


def _is_transposed(entries: Sequence[Entry], cells: list[Cell]) -> bool:
    def names_algorithms(names: set[str]) -> bool:
        return any(_first_match(_spellings(name), cells, _has_algorithm)[1] for name in names if name)

    in_place = names_algorithms({entry.algorithm for entry in entries})
    return not in_place and names_algorithms({entry.problem for entry in entries})


def _only_one(cells: Sequence[Cell]) -> Cell:
    # The same cell comes once for each scale, and this scale's is first.
    distinct = {
        (c.experiment, c.setting, c.algorithm, c.problem, c.dimension, repr(c.swept)): c for c in cells[::-1]
    }
    if len({cell.task.key for cell in distinct.values()}) == 1:
        return cells[0]
    for key in ("algorithm", "problem", "dimension"):
        if len({cell.coordinate(key) for cell in cells}) > 1:
            raise InputError(f"fits {len(distinct)} cells of the study; add the column '{key}'")
    example = next(filter(None, _setting_names(cells[0])[::-1]))
    raise InputError(
        f"fits {len(distinct)} cells of the study; add the column 'setting', with a value such as '{example}'"
    )
