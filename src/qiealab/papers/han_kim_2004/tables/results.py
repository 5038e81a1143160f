"""The paper's tables of results, with its own values beside ours."""

from dataclasses import replace
from typing import Annotated, Literal

import numpy as np

from qiealab.options import Option
from qiealab.papers.han_kim_2004 import matching
from qiealab.render.table import Entry, Table
from qiealab.render.text import MISSING, number
from qiealab.render.values import runs_note, warnings_of
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results

Statistic = Literal["best", "median", "mean", "worst", "std", "gap", "generations", "phase1_generations"]
_HEADINGS = {"phase1_generations": "In phase I"}
_EMPTY = Entry(None, MISSING)


def stopped_runs(
    results: Results,
    *,
    rows: Annotated[dict[str, str], Option("titles of the row labels, by coordinate or swept option")],
    statistics: Annotated[tuple[Statistic, ...], Option("the columns")] = (
        *("best", "mean", "worst", "std", "gap", "generations"),
    ),
) -> Table:
    """Tables I-V and IX: for each setting, a row for each repair that we ran and one for the paper."""
    labels, entries = [], []
    for setting, part in results.split(lambda cell: tuple(_label(cell, key) for key in rows)).items():
        for cell in part.cells:
            labels.append([*setting, "Ours" if matching.has_printed_repair(cell) else "Ours, either/or"])
            entries.append([_ours(results, cell, statistic) for statistic in statistics])
        if matching.published_for(part.cells[0]):
            labels.append([*setting, "Published"])
            entries.append([_published(part.cells[0], statistic) for statistic in statistics])
    columns = [[_HEADINGS.get(statistic, statistic.capitalize())] for statistic in statistics]
    notes = [runs_note(results), "Generations are means.", *_knapsack_notes(results)]
    if any(cell.task.algorithm == "tpqea" for cell in results.cells):
        notes.append("TPQEA's result is the best of phase II; its generations cover both phases.")
    capped = matching.capped_runs(results)
    if capped:
        notes.append(f"The safety cap ended {capped} runs before their stop rule did.")
    return Table([*rows.values(), "Source"], labels, columns, entries, notes + _cautions(results))


def real_functions(results: Results) -> Table:
    """Table VII: the mean and deviation of each algorithm, ours beside the printed ones."""
    algorithms = list(dict.fromkeys(cell.algorithm_title for cell in results.cells))
    labels, entries = [], []
    for function, part in results.split(lambda cell: cell.problem_title).items():
        cells = {cell.algorithm_title: cell for cell in part.cells}
        for statistic in ("mean", "std"):
            line = []
            for cell in map(cells.get, algorithms):
                line.append(_ours(results, cell, statistic, digits=3) if cell else _EMPTY)
                line.append(_published(cell, statistic) if cell else _EMPTY)
            labels.append([function, statistic.capitalize()])
            entries.append(line)
    columns = [[algorithm, source] for algorithm in algorithms for source in ("Ours", "Published")]
    notes = [
        runs_note(results),
        "Values are function values; lower is better. QEA has the rotation gate.",
        "The paper quotes FEP and CEP from Yao, Liu and Lin (1999).",
        "Our FEP and CEP keep their steps above a floor that was chosen by fit.",
    ]
    return Table(["Function", "Statistic"], labels, columns, entries, notes + _cautions(results))


def _label(cell: Cell, key: str) -> str:
    value = cell.algorithm_title if key == "algorithm" else cell.coordinate(key)
    return f"{value:g}" if isinstance(value, float) else str(value)


def _ours(results: Results, cell: Cell, statistic: str, digits: int = 5) -> Entry:
    entry, rows = (
        _figure(results, cell, statistic, digits),
        matching.published_for(cell).where(statistic=statistic),
    )
    return replace(entry, about=rows[0].tag(cell)) if rows and matching.has_printed_repair(cell) else entry


def _figure(results: Results, cell: Cell, statistic: str, digits: int) -> Entry:
    if statistic.endswith("generations"):
        counts = results.only([cell]).runs.get(statistic)
        mean = np.nan if counts is None else float(counts.mean())
        return _EMPTY if np.isnan(mean) else Entry(mean, f"{mean:.0f}")
    values = matching.final_values(results, cell)
    worst, best = np.sort(values)[[0, -1] if cell.maximize else [-1, 0]]
    # Results that differ only in their last bits have no spread.
    std = 0.0 if abs(best - worst) <= 1e-10 * abs(best) else values.std(ddof=1)
    gap = abs(values.mean() - (cell.optimum or 0))
    figures = {"best": best, "median": np.median(values), "mean": values.mean(), "worst": worst}
    value = float((figures | {"std": std, "gap": gap})[statistic])
    if value.is_integer() and statistic in figures:
        return Entry(value, f"{value:.0f}")
    short = statistic not in figures or abs(value) < 0.01
    return Entry(value, number(value, min(digits, 3) if short else digits))


def _published(cell: Cell, statistic: str) -> Entry:
    rows = matching.published_for(cell).where(statistic=statistic)
    return Entry(rows[0].value, rows[0].printed) if rows else _EMPTY


def _cautions(results: Results) -> list[str]:
    if all(cell.full_budget for cell in results.cells):
        return warnings_of(results)
    return ["At this scale our runs do not have the paper's settings.", *warnings_of(results)]


def _knapsack_notes(results: Results) -> list[str]:
    instances = {cell.dimension: cell for cell in results.cells if cell.task.problem == "knapsack"}
    if not instances:
        return []
    bounds = ", ".join(f"{cell.optimum:.2f} for {items} items" for items, cell in instances.items())
    notes = [f"The gap runs from the mean profit to the optimum, or to an upper bound on it: {bounds}."]
    own = [str(items) for items, cell in instances.items() if not matching.has_other_items(cell)]
    if own:
        notes.append(f"Run on the authors' own items ({', '.join(own)}).")
    others = [str(items) for items, cell in instances.items() if matching.has_other_items(cell)]
    if others:
        notes.append(
            f"Run on other items than the authors' ({', '.join(others)}), so these profits cannot be "
            "compared with the published ones."
        )
    if not all(map(matching.has_printed_repair, results.cells)):
        notes.append("The either/or repair adds no items after dropping some; it is a reading chosen by fit.")
    return notes
