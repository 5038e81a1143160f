"""What each experiment ran, and what its scale left out. Both are read from the cells, not from the file."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from qiealab.analysis.bias import USUAL
from qiealab.render.text import count_range, short_number
from qiealab.report.model import Settings
from qiealab.study.file.layers import experiments_of, is_cut
from qiealab.study.planning.cells import PROBLEM_PREFIX, Cell, grouped
from qiealab.study.study import Study

_LONGEST_LIST = 12


def settings_of(study: Study) -> list[Settings]:
    """Every option in force, for each experiment."""
    experiments = experiments_of(study.file)
    return [
        Settings(name, experiments[name].description.strip(), _algorithms(cells), _problems(cells))
        for name, cells in grouped(study.cells, lambda cell: cell.experiment).items()
    ]


def cuts_of(study: Study) -> list[str]:
    """A sentence for each experiment that differs from its full size."""
    if study.scale == "paper" or not (is_cut(study.file, study.scale) or is_cut(study.file, "paper")):
        return []
    ours, full = (
        grouped(each.cells, lambda cell: cell.experiment) for each in (study, replace(study, scale="paper"))
    )
    changes = {name: _changes(ours[name], full[name]) if name in ours else ["not run"] for name in full}
    return [f"{name}: {'; '.join(words)}." for name, words in changes.items() if words]


def _changes(ours: Sequence[Cell], full: Sequence[Cell]) -> list[str]:
    changes = []
    counted: dict[str, Callable[[Cell], object]] = {
        "cases": lambda cell: cell.setting,
        "algorithms": lambda cell: cell.algorithm,
        "problems": lambda cell: cell.problem,
        "sweep points": lambda cell: repr(cell.swept),
    }
    for what, of in counted.items():
        here, there = (set(map(of, cells)) for cells in (ours, full))
        if here != there:
            changes.append(f"{len(here)} {'of' if here < there else 'instead of'} {len(there)} {what}")
    here_d, there_d = (_listed(sorted({cell.dimension for cell in cells})) for cells in (ours, full))
    if here_d != there_d:
        changes.append(f"dimension {here_d} instead of {there_d}")

    # Each cell is set against its own counterpart, because a cut may touch only the expensive ones.
    exact, by_algorithm = grouped(full, _place), grouped(full, lambda cell: cell.algorithm)
    pairs = [(cell, exact.get(_place(cell), by_algorithm.get(cell.algorithm, full))[0]) for cell in ours]
    sizes: dict[str, Callable[[Cell], int]] = {
        "runs": lambda cell: len(cell.seeds),
        "evaluations": lambda cell: cell.task.settings.budget,
    }
    for what, size in sizes.items():
        cut = [(size(cell), size(other)) for cell, other in pairs if size(cell) != size(other)]
        if cut:
            now, before = map(count_range, zip(*cut, strict=True))
            extent = " in part" if len(cut) < len(pairs) else ""
            changes.append(f"{now} {what} instead of {before}{extent}")
    options = {
        key.removeprefix(PROBLEM_PREFIX)
        for cell, other in pairs
        if _place(cell) == _place(other)
        for key, value in _options(cell).items()
        if key not in cell.swept and value != _options(other).get(key)
    }
    return changes + ([f"other values of {', '.join(sorted(options))}"] if options else [])


def _place(cell: Cell) -> object:
    return cell.setting, cell.algorithm, cell.problem, cell.dimension


def _options(cell: Cell) -> dict[str, Any]:
    of_problem = {PROBLEM_PREFIX + key: value for key, value in cell.task.problem_options.items()}
    return _of_algorithm(cell) | of_problem


def _of_algorithm(cell: Cell) -> dict[str, Any]:
    """Its own options, and on a constrained problem the handling."""
    settings = cell.task.settings
    handling: dict[str, Any] = {"constraint_handling": settings.constraint_handling}
    if settings.constraint_handling == "penalty":
        handling["constraint_penalty"] = settings.constraint_penalty
    return (handling if cell.is_constrained else {}) | cell.task.options


def _algorithms(cells: Sequence[Cell]) -> list[dict[str, str]]:
    rows = []
    for (title, name), own in grouped(cells, lambda c: (c.algorithm_title, c.task.algorithm)).items():
        variants = grouped(own, lambda cell: _fixed(_of_algorithm(cell), cell, ""))
        for options, members in variants.items():
            uses = (cell.setting or f"{cell.problem_title}, {cell.dimension}-D" for cell in members)
            rows.append(
                {
                    "Algorithm": title,
                    "Name": name,
                    "Used for": "; ".join(dict.fromkeys(uses)) if len(variants) > 1 else "",
                    "Options": options,
                    "Swept": _swept(members, of_problem=False),
                }
            )
    return _without_empty_columns(rows)


def _problems(cells: Sequence[Cell]) -> list[dict[str, str]]:
    """Problems that are treated alike share a row."""
    titles: dict[tuple[tuple[str, str], ...], list[str]] = {}
    for (setting, title, dimension), own in grouped(
        cells, lambda cell: (cell.setting, cell.problem_title, cell.dimension)
    ).items():
        first = own[0]
        stop = first.task.settings.stop_at_error
        treatment = {
            "Case": setting,
            "Dimension": str(dimension),
            "Runs": count_range(len(cell.seeds) for cell in own),
            "First seed": str(first.seeds.start),
            "Budget (evaluations)": count_range(cell.task.settings.budget for cell in own),
            "Stop at error": "" if stop is None else short_number(stop),
            "Options": _fixed(first.task.problem_options, first, PROBLEM_PREFIX),
            "Swept": _swept(own, of_problem=True),
        }
        titles.setdefault(tuple(treatment.items()), []).append(title)
    return _without_empty_columns(
        [{"Problems": ", ".join(names)} | dict(row) for row, names in titles.items()]
    )


def _fixed(options: Mapping[str, Any], cell: Cell, prefix: str) -> str:
    shown = {key: value for key, value in options.items() if prefix + key not in cell.swept}
    if prefix:  # most problems have these options, and few use them
        unused = [("shift", USUAL), ("form", "standard"), ("form", "program")]
        shown = {key: value for key, value in shown.items() if (key, value) not in unused}
    return ", ".join(f"{key}={_words(value)}" for key, value in shown.items() if value is not None)


def _swept(cells: Sequence[Cell], of_problem: bool) -> str:
    values: dict[str, list[Any]] = {}
    for cell in cells:
        for key, value in (cell.swept_of_problem if of_problem else cell.swept_of_algorithm).items():
            values.setdefault(key, []).append(value)
    return "; ".join(f"{key}: {_listed(points)}" for key, points in values.items())


def _listed(values: Iterable[Any]) -> str:
    words = list(dict.fromkeys(map(_words, values)))
    if len(words) > _LONGEST_LIST:
        return f"{words[0]}, {words[1]}, …, {words[-1]} ({len(words)} values)"
    return ", ".join(words)


def _words(value: Any) -> str:
    """As a study file would spell it."""
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_words, value))}]"
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def _without_empty_columns(rows: list[dict[str, str]]) -> list[dict[str, str]]:
    used = [heading for heading in rows[0] if any(row[heading] for row in rows)]
    return [{heading: row[heading] for heading in used} for row in rows]
