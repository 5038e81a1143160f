"""Tables 5 to 10: our figures beside the paper's own, and beside those that it quotes from other authors."""

from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal

from qiealab.options import Option
from qiealab.papers.published import Published
from qiealab.papers.side_by_side import IMPOSSIBLE, IMPOSSIBLE_NOTE, OURS, PUBLISHED, printed_text
from qiealab.papers.wright_jordanov import matching
from qiealab.papers.wright_jordanov.contradictions import contradiction
from qiealab.problems.registry import MODULES, get_family
from qiealab.render.table import Entry, Table, frame_of
from qiealab.render.tables.summary import summary
from qiealab.render.text import MISSING, number
from qiealab.render.values import Value, runs_note
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results

QUOTED = "Quoted"
QUARTERED = f"÷ {matching.SP_FACTOR}"
_TITLES = {
    "jde": "jDE",
    "made_ws": "MADE-WS",
    "spso_2011": "SPSO-2011",
    "ea_de_memetic": "EA-DE-Memetic",
    "adaptive_de": "Adaptive DE",
}
_ROW_TITLES = {5: ["Problem", "Threshold"], 8: ["Rival", "Problem"]}
_ORDER = ["Budget", "Min", "Median", "Mean", "Std", "SR", "SP"]


@dataclass(frozen=True)
class _Shown:
    value: float
    text: str


def comparison(
    results: Results, *, table: Annotated[Literal[5, 6, 7, 8, 9, 10], Option("its number in the paper")]
) -> Table:
    """One of the paper's tables in full, with our figure beside each value that we ran."""
    rows = matching.published().where(table=str(table))
    inferred = {matching.function_of(cell) for cell in results.cells if matching.is_inferred(cell)}
    stated = {(cell.algorithm, cell.problem): cell for cell in results.where(experiment="stated_atoms").cells}
    shown: dict[tuple[Any, Any], _Shown] = {}
    used: list[Cell] = []
    about = {}
    for row in rows:
        label, algorithm = _row_label(row, inferred), _algorithm_title(row)
        heading = row.statistic.upper() if row.statistic in ("sr", "sp") else row.statistic.capitalize()
        source = PUBLISHED if row.algorithm in matching.QIEAS else QUOTED
        text = _text(row, row.value) + (IMPOSSIBLE if contradiction(row) else "")
        shown[label, (algorithm, heading, source)] = _Shown(row.value, text)
        counted = matching.as_counted(row)
        if counted is not row:
            shown[label, (algorithm, heading, QUARTERED)] = _Shown(counted.value, _text(row, counted.value))
        if table in (6, 8) and source == QUOTED:
            budget = int(row.settings["evaluations"])
            shown[label, (algorithm, "Budget", source)] = _Shown(budget, f"{budget:,}")
        ours = dict(zip([OURS], matching.cells_for(row, results), strict=False))
        if (row.algorithm, row.function) in stated:
            ours[f"{OURS}, stated atoms"] = stated[row.algorithm, row.function]
        for name, cell in ours.items():
            figure = matching.our_figure(row, results, cell)
            shown[label, (algorithm, heading, name)] = _Shown(figure, _text(row, figure))
            about[label, (algorithm, heading, name)] = row.tag(cell)
            if row.statistic == "sr":  # we may have an SP where the paper, with no success, prints none
                figure = matching.our_figure(replace(row, statistic="sp"), results, cell)
                shown[label, (algorithm, "SP", name)] = _Shown(figure, number(figure))
            used.append(cell)
    frame = frame_of({key: each.value for key, each in shown.items()}, _ROW_TITLES.get(table, "Problem"))
    algorithms = sorted(
        dict.fromkeys(column[0] for column in frame), key=lambda t: t.lower() not in matching.QIEAS
    )
    columns = sorted(
        frame,
        key=lambda c: (algorithms.index(c[0]), _ORDER.index(c[1]), c[2].startswith(OURS), c[2] == QUARTERED),
    )
    notes = _notes(rows, results.only(used), inferred)
    return Table.from_frame(frame[columns], text=lambda _, *key: shown[key].text, notes=notes, about=about)


def _text(row: Published, value: float) -> str:
    """Ours and theirs in one notation, which keeps every printed digit."""
    if row.statistic == "sr":
        return f"{value:.2f}"
    return number(value, row.digits)


def _row_label(row: Published, inferred: set[str]) -> str | tuple[str, str]:
    known = row.function in MODULES
    title = get_family(row.function).title if known else row.function.replace("_", " ").capitalize()
    title += "*" if row.function in inferred else ""
    if row.table == "5":
        return title, printed_text(row.settings["threshold"])
    return (f"{matching.rival_of(row)}, {row.dimension}-D", title) if row.table == "8" else title


def _algorithm_title(row: Published) -> str:
    if row.table == "8" and row.algorithm not in matching.QIEAS:
        return "Rival"
    return _TITLES.get(row.algorithm, row.algorithm.upper())


def _notes(rows: list[Published], used: Results, inferred: set[str]) -> list[str]:
    notes = [f"Ours: {runs_note(used)}"] if used else []
    if any(row.algorithm not in matching.QIEAS for row in rows):
        notes.append("Quoted figures are other authors' results, as the paper cites them.")
    if any(row.function in inferred for row in rows):
        notes.append("* marks a problem that our QIEAs solve in its inferred form, not the standard one.")
    if any(matching.as_counted(row) is not row for row in rows):
        notes.append(f"{QUARTERED} is the published SP over that fitted factor. The verdicts count it.")
    if any(map(contradiction, rows)):
        notes.append(IMPOSSIBLE_NOTE)
    return [*notes, f"{MISSING} marks a figure that is not printed, not run, or an SP without a success."]


def beside_published(
    results: Results,
    *,
    table: Annotated[Literal[2, 3, 4], Option("its number in the paper")],
    value: Value = "error",
) -> Table:
    """The summary of final results, with the paper's value after each of ours."""
    ours = summary(results, statistics=("best", "mean", "std"), value=value)
    cells = {(results.case_of(cell), results.series_of(cell)): cell for cell in results.cells}
    rows = matching.published().where(table=str(table))

    def pair(case: str, series: str, heading: str, entry: Entry) -> list[Entry]:
        statistic = {"Best": "min"}.get(heading, heading.lower())
        cell = cells.get((case, series))
        if cell:
            for row in rows.where(
                algorithm=cell.algorithm, function=matching.function_of(cell), statistic=statistic
            ):
                text = _text(row, row.value) + (IMPOSSIBLE if contradiction(row) else "")
                return [replace(entry, about=row.tag(cell)), Entry(row.value, text)]
        return [entry, Entry(None, MISSING)]

    entries = [
        [
            each
            for column, entry in zip(ours.columns, line, strict=True)
            for each in pair(case, column[0], column[1], entry)
        ]
        for (case,), line in zip(ours.rows, ours.entries, strict=True)
    ]
    columns = [
        [series, name] for series, heading in ours.columns for name in (heading, f"Paper's {heading.lower()}")
    ]
    notes = [f"Ours: {ours.notes[0]}", *ours.notes[1:]]
    if any(map(contradiction, rows)):
        notes.append(IMPOSSIBLE_NOTE)
    return replace(ours, columns=columns, entries=entries, notes=notes)
