"""Figures 4, 6, 13 and 14: recorded measures over the generations."""

from collections.abc import Mapping
from itertools import cycle, product
from string import ascii_lowercase

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator

from qiealab.papers.han_kim_2004.matching import has_other_items
from qiealab.papers.han_kim_2004.theory import entropy_limit
from qiealab.render import style
from qiealab.render.axis import count_axis, draw_band, error_axis
from qiealab.render.looks import Look, add_legend, looks_of
from qiealab.study.runs.results import Results

_LIMIT = Look(style.GREY, ":")


def stop_measures(results: Results) -> Figure:
    """Figure 4: one run, because averaging would hide the jumps, in front of all runs."""
    cell = results.cells[0]
    one, every = Look(style.RED), Look(style.GREY, "--")
    measures = {"best_probability": "Prob(b)", "mean_convergence": "Mean convergence"}
    figure, panels = style.panels(2)
    for axes, (name, label) in zip(panels, measures.items(), strict=True):
        generations, values = results.measure(cell, name)
        draw_band(axes, generations, values, every, linewidth=0.8)
        axes.plot(generations, values[0], **one.keywords, linewidth=0.8)
        axes.set(xlabel="Generation", ylabel=label)
    panels[0].set(yscale="log", title="(a) Probability of the best string, for rule 6")
    panels[0].yaxis.set_major_locator(FixedLocator([10.0**-power for power in range(0, 301, 30)]))
    panels[1].set(ylim=(0, 1.025), title="(b) Convergence of the Q-bits, for rule 7")
    add_legend(figure, {"First run": one, f"Median of {len(cell.seeds)} runs": every})
    return figure


def entropy(results: Results) -> Figure:
    """Figure 6, with the limits of Theorem 1."""
    figure, (axes,) = style.panels()
    looks = {}
    for cell, colour in zip(results.cells, style.COLOURS, strict=False):
        epsilon = cell.task.options["epsilon"]
        look = looks[f"ε = {epsilon:g}"] = Look(colour)
        draw_band(axes, *results.measure(cell, "entropy"), look, "mean")
        if epsilon:
            axes.axhline(entropy_limit(cell.dimension, epsilon), **_LIMIT.keywords, linewidth=0.9)
    axes.set(xlabel="Generation", ylabel="Entropy (bits)", ylim=(0, None))
    add_legend(figure, looks | {"Theorem 1": _LIMIT})
    return figure


def gates(results: Results) -> Figure:
    """Figure 13: a row per function."""
    rows = results.split(lambda cell: cell.problem_title)
    measures = {
        "best_value": "Best value",
        "mean_value": "Mean value",
        "mean_convergence": "Mean convergence",
    }
    figure, panels = _grid(results, rows, measures)
    for axes in panels[0::3] + panels[1::3]:
        error_axis(axes)
        low, high = np.log10(axes.get_ylim()) if axes.get_yscale() == "log" else (0, np.inf)
        if high - low < 3:  # whole decades, or the axis may be left with a single label
            axes.set_ylim(10 ** np.floor(low), 10 ** np.ceil(high))
    for axes in panels[2::3]:
        # The paper's range, unless the runs were too short to get there.
        axes.set_ylim(0.85 if axes.dataLim.ymax > 0.9 else 0, 1.005)
    return figure


def two_phases(results: Results) -> Figure:
    """Figure 14: a row per instance."""
    rows = results.split(
        lambda cell: (
            f"{cell.dimension} items, "
            + ("not the authors'" if has_other_items(cell) else "the authors' own")
        )
    )
    return _grid(results, rows, {"attractor_best": "Best profit", "mean_value": "Mean profit"})[0]


def _grid(
    results: Results, rows: Mapping[str, Results], measures: Mapping[str, str]
) -> tuple[Figure, list[Axes]]:
    figure, panels = style.panels(len(rows) * len(measures), len(measures), height=1.9)
    looks = looks_of(results)
    contents = product(rows.items(), measures.items())
    for axes, letter, ((title, part), (name, label)) in zip(panels, cycle(ascii_lowercase), contents):
        for cell in part.cells:
            draw_band(axes, *results.measure(cell, name), looks[results.series_of(cell)], "mean")
        count_axis(axes)
        style.set_title(axes, f"({letter}) {title}")
        axes.set_ylabel(label)
    figure.supxlabel("Generation")
    add_legend(figure, looks)
    return figure, panels
