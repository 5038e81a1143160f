"""Figure 4: which population size is best most often."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from qiealab.analysis.metrics import scores
from qiealab.render import style
from qiealab.study.planning.cells import swept_column
from qiealab.study.runs.results import Results

SIZE = swept_column("population")
_BAR_WIDTH = 0.44  # wide enough for a label of two digits


def times_best(runs: pd.DataFrame) -> pd.DataFrame:
    """For one algorithm, by size: on how many problems it has the best or equal best minimum, and mean."""
    errors = scores(runs).groupby([runs["problem"], runs[SIZE]]).agg(["min", "mean"])
    return errors.eq(errors.groupby("problem").transform("min")).groupby(SIZE).sum()


def population_sizes(results: Results) -> Figure:
    """Bars for each size, in a panel per algorithm."""
    algorithms = results.split(lambda cell: cell.algorithm_title)
    figure, panels = style.panels(len(algorithms), height=1.9, sharey=True)
    for axes, (title, part) in zip(panels, algorithms.items(), strict=True):
        counts = times_best(part.runs)
        places = np.arange(len(counts))
        for side, key, colour, name in (
            (-1, "min", style.INDIGO, "minimum"),
            (1, "mean", style.OLIVE, "mean"),
        ):
            centres = places + side * _BAR_WIDTH / 2
            bars = axes.bar(centres, counts[key], _BAR_WIDTH, color=colour, label=f"Best {name}")
            axes.bar_label(bars, size=6)  # so that a count of 0 is seen as one
        axes.set_xticks(places, [f"{size:g}" for size in counts.index])
        axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
        style.set_title(axes, title)
    figure.supxlabel("Population size")
    figure.supylabel(f"Functions, out of {len({cell.problem for cell in results.cells})}")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    return figure
