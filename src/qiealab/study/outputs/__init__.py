"""Which tables and figures a study makes, and from which cells."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from qiealab.errors import InputError, known_name, located, same_name
from qiealab.study.file.schema import OutputEntry
from qiealab.study.outputs.checks import check_output
from qiealab.study.planning.cells import COORDINATES, Cell, grouped
from qiealab.study.planning.components import relative_to_workdir

Medium = Literal["table", "figure"]

# Of the default outputs, by name.
CAPTIONS = {
    "summary": "Final results over the runs.",
    "significance": "Rank-sum tests of the first algorithm against each of the others.",
    "success": "Success rate (SR) and success performance (SP) at each error threshold.",
    "ranks": "Mean Friedman ranks over the problems.",
    "convergence": "Best so far against evaluations: median, with a band between the quartiles.",
    "violation": "Mean violation of the best point so far: median, with a band between the quartiles.",
    "cec2006": "Errors after fixed numbers of evaluations, as CEC-2006 asks for them.",
    "cec2006_success": "Evaluations to success, and the rates that CEC-2006 asks for.",
    "boxes": "Final results of all runs.",
    "runtime_ecdf": "Share of (run, target) pairs reached, against evaluations.",
    "best_found_ecdf": "Share of (run, target) pairs reached, with targets set by the best value found.",
    "critical_difference": "Mean ranks. A bar joins algorithms that the test does not tell apart.",
    "score_summary": "Scores of the runs' best points.",
    "score_significance": "Rank-sum tests on the scores, of the first algorithm against each of the others.",
    "score_boxes": "Scores of the best points of all runs.",
    "sweep": "Final result against the swept option: median, with a band between the quartiles.",
}
_STYLING = {"digits", "statistics", "floor", "time"}  # options under which a default caption stays true


@dataclass(frozen=True, eq=False)
class Output:
    medium: Medium
    name: str  # the stem of its files
    kind: str
    caption: str
    options: Mapping[str, Any]
    cells: Sequence[Cell]

    @property
    def shows_score(self) -> bool:
        """Whether it shows the problems' own scores in place of the objective's values."""
        return any(
            same_name(key, "value") and same_name(str(value), "score") for key, value in self.options.items()
        )

    def own_file(self, folder: Path) -> Path | None:
        """The file that holds this output's kind, if it is a user's own. `folder` holds the study file."""
        module = self.kind.rpartition(":")[0]
        return Path(relative_to_workdir(folder, module)) if module.endswith(".py") else None


def select(cells: Sequence[Cell], where: Mapping[str, Sequence[Any]]) -> list[Cell]:
    """The cells whose every named coordinate has one of the listed values."""
    for key, values in where.items():
        cells = [cell for cell in cells if cell.coordinate(key) in values]
    return list(cells)


def expand_output(
    medium: Medium, name: str, entry: OutputEntry, cells: Sequence[Cell], uncut: Sequence[Cell]
) -> Iterator[Output]:
    """One output, or one for each value of `per`. `uncut` has the cells of every scale, to check names."""
    given = entry.where | ({} if entry.experiments is None else {"experiment": entry.experiments})
    with located("where"):
        where = checked_conditions(given, uncut)
    chosen = select(cells, where)
    at_any_scale = chosen if uncut is cells else select(uncut, where)
    if not chosen and entry.experiments != []:
        if at_any_scale:
            return  # this scale leaves its runs out
        raise InputError("no run meets all the conditions in 'where'")
    check_output(entry, at_any_scale)
    with located("per"):
        per = [known_name(key, _columns(uncut), "column") for key in entry.per]
    if per == ["dimension"]:
        chosen.sort(key=lambda cell: cell.dimension)
    groups = grouped(chosen, lambda c: ", ".join(_describe(c, key) for key in per)) if per else {"": chosen}
    stems: set[str] = set()
    is_restyled = name == entry.kind and _STYLING.issuperset(entry.options)
    whole = entry.caption.strip() or (CAPTIONS.get(name, "") if is_restyled else "")
    for part, members in groups.items():
        stem = name + "".join(f"_{_suffix(members[0], key)}" for key in per)
        stem += f"_{len(stems) + 1}" if stem in stems else ""
        stems.add(stem)
        caption = f"{whole} ({part})".strip() if part else whole
        yield Output(medium, stem, entry.kind, caption, entry.options, members)


def checked_conditions(given: Mapping[str, Sequence[Any]], cells: Sequence[Cell]) -> dict[str, list[Any]]:
    """The same conditions in the cells' own spelling. A column or value that none of them has is refused."""
    where = {}
    for spelling, values in given.items():
        key = known_name(spelling, _columns(cells), "column")
        present = {str(value): value for value in [cell.coordinate(key) for cell in cells]}
        where[key] = [_existing(value, present, key) for value in values]
    return where


def _columns(cells: Sequence[Cell]) -> list[str]:
    return [*COORDINATES, *dict.fromkeys(key for cell in cells for key in cell.swept)]


def _existing(value: Any, present: Mapping[str, Any], key: str) -> Any:
    if value in present.values():
        return value
    if str(value) in present:
        return present[str(value)]
    return present[known_name(value, present, key)]


def _describe(cell: Cell, key: str) -> str:
    if key in ("algorithm", "problem"):
        return str(getattr(cell, f"{key}_title"))
    value = cell.coordinate(key)
    if key == "dimension":
        return f"{value}-D"
    return str(value) if key in COORDINATES else f"{key} = {value}"


def _suffix(cell: Cell, key: str) -> str:
    if key == "dimension":
        return f"{cell.dimension}d"
    plain = unicodedata.normalize("NFKD", str(cell.coordinate(key))).encode("ascii", "ignore").decode()
    return re.sub(r"[^a-z0-9]+", "_", plain.lower()).strip("_")[:40] or key
