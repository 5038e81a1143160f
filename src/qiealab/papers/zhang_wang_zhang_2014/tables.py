"""The paper's Tables 2 to 5, with our results beside the published ones."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Annotated, Any, Literal

from qiealab.options import Option
from qiealab.papers.side_by_side import Column, Labels, side_by_side
from qiealab.papers.zhang_wang_zhang_2014.contradictions import contradiction
from qiealab.papers.zhang_wang_zhang_2014.matching import MEASURES, RUNS, generations_of, published_for
from qiealab.render.table import Table, frame_of
from qiealab.render.text import number, short_number
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results
from qiealab.study.runs.task import make_problem

Statistics = Annotated[
    tuple[Literal["best", "worst", "mean", "std", "converged_runs", "success_percent", "time_s"], ...],
    Option("the columns"),
]

_FUNCTIONS = {
    "ackley": ("F1", "20 + e - 20 exp(-0.2 sqrt(mean x[i]²)) - exp(mean cos 2πx[i])"),
    "griewank": ("F2", "1 + Σ x[i]² / 4000 - Π cos(x[i] / sqrt i)"),
    "rastrigin": ("F3", "Σ (x[i]² + 10 - 10 cos 2πx[i])"),
    "schwefel_2_26": ("F4", "Σ (418.9829 - x[i] sin sqrt |x[i]|)"),
    "schwefel_2_22": ("F4", "Σ |x[i]| + Π |x[i]|"),
    "rosenbrock": ("F5", "Σ (100 (x[i+1] - x[i]²)² + (x[i] - 1)²)"),
}
_HEADINGS = {"converged_runs": "Converged, of 10", "success_percent": "Success (%)", "time_s": "Time (s)"}
_TEXTS: dict[str, Callable[[float], str]] = {
    "converged_runs": "{:.1f}".format,
    "success_percent": "{:.0f}".format,
    "time_s": partial(number, digits=2),
}
_TIME_NOTE = (
    "Our times are CPU seconds per run, with runs side by side; they do not compare with the paper's."
)


def table_2(results: Results, *, statistics: Statistics) -> Table:
    """A row per function and algorithm."""
    notes = [f"A run has converged within {short_number(results.cells[0].thresholds[0])} of the optimum."]
    if {"best", "worst"} & set(statistics):
        notes.append("Our best and worst are those to expect of 10 runs: the quantiles 1/11 and 10/11.")

    def place(cell: Cell) -> tuple[Labels, Labels]:
        goal = f"{'maximum' if cell.maximize else 'minimum'} {cell.optimum:g}"
        return (f"{cell.problem_title} ({goal})", results.series_of(cell)), ()

    return _beside(results, "2", statistics, place, ["Function", "Algorithm"], notes, "{:.4f}".format)


def table_3(results: Results) -> Table:
    """The functions, with the boxes and minima of the problems that were run."""
    cells: dict[tuple[Any, Any], Any] = {}
    for cell in results.cells:
        problem = make_problem(cell.task.problem, cell.dimension, cell.task.problem_options)
        shown = {
            "Formula": _FUNCTIONS[cell.problem][1],
            "Box": f"[{problem.lower[0]:g}, {problem.upper[0]:g}]",
            f"Minimum in {cell.dimension}-D": problem.optimum,
        }
        cells |= {(_name(cell), heading): value for heading, value in shown.items()}
    return Table.from_frame(frame_of(cells, "Function"))


def table_4(results: Results, *, statistics: Statistics) -> Table:
    """A row per function."""

    def place(cell: Cell) -> tuple[Labels, Labels]:
        return (_name(cell), f"{cell.task.settings.budget:,}"), (cell.algorithm_title,)

    notes = ["The settings of bQIEA and rQIEA are ours, because the paper gives none."]
    return _beside(results, "4", statistics, place, ["Function", "Evaluations"], notes)


def table_5(results: Results, *, statistics: Statistics) -> Table:
    """A row per function, dimension and limit G on the generations."""

    def place(cell: Cell) -> tuple[Labels, Labels]:
        return (_name(cell), str(cell.dimension), generations_of(cell)), (cell.algorithm_title,)

    notes = []
    if "success_percent" in statistics:
        threshold = short_number(results.cells[0].thresholds[0])
        notes.append(f"The paper does not define success; ours is an error of at most {threshold}.")
    return _beside(results, "5", statistics, place, ["Function", "D", "G"], notes)


def _name(cell: Cell) -> str:
    return f"{_FUNCTIONS[cell.problem][0]} {cell.problem_title}"


def _beside(
    results: Results,
    table: str,
    statistics: Sequence[str],
    place: Callable[[Cell], tuple[Labels, Labels]],
    row_titles: list[str],
    notes: list[str],
    value_text: Callable[[float], str] = number,
) -> Table:
    columns = [
        Column(name, _HEADINGS.get(name, name.capitalize()), MEASURES[name], _TEXTS.get(name, value_text))
        for name in statistics
    ]
    notes = [f"Published: {RUNS[table]} runs{' or more' if table == '5' else ''}.", *notes]
    notes += [_TIME_NOTE] if "time_s" in statistics else []
    published = partial(published_for, table=table)
    return side_by_side(results, lambda _: columns, published, place, row_titles, notes, contradiction)
