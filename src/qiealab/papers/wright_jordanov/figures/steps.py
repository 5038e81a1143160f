"""The sweeps behind Table 1."""

from matplotlib.figure import Figure

from qiealab.papers.wright_jordanov.matching import function_of, published
from qiealab.render.figures import spread
from qiealab.render.looks import ALGORITHM_LOOKS, Look, add_legend
from qiealab.render.style import BLACK
from qiealab.study.runs.results import Results

_PUBLISHED = Look(BLACK, "--")


def step_sweeps(results: Results) -> Figure:
    """One algorithm's error against the step, in a panel per function, with the paper's best step."""
    figure = spread.sweep(results, over="step", label="Rotation step, in multiples of π")
    for axes, part in zip(figure.axes, results.split(lambda cell: cell.problem).values(), strict=True):
        cell = part.cells[0]
        for row in published().where(table="1", algorithm=cell.algorithm, function=function_of(cell)):
            axes.axvline(row.value, linewidth=0.8, **_PUBLISHED.keywords)
        axes.set_ylabel("")
    figure.supylabel("Median error")
    figure.legends.clear()
    add_legend(
        figure, {cell.algorithm_title: ALGORITHM_LOOKS[cell.algorithm], "Published best step": _PUBLISHED}
    )
    return figure
