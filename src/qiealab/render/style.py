"""The page that every figure shares: its colours, type, panels and files."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from textwrap import fill, wrap
from typing import Any

import matplotlib as mpl
import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from qiealab.render.text import plot_text
from qiealab.textfiles import replacing

PAGE_WIDTH = 7.0  # inches: a journal's two columns
# Okabe and Ito's colours without their faint yellow, then two of Paul Tol's.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PINK, SKY, BLACK, INDIGO, OLIVE, GREY = "#CC79A7", "#56B4E9", "#000000", "#332288", "#999933", "#777777"
COLOURS = (BLUE, RED, GREEN, ORANGE, PINK, SKY, BLACK, INDIGO, OLIVE)
COLOUR_MAP = "viridis"
_COLUMNS = {1: 1, 2: 2, 3: 3, 4: 2} | dict.fromkeys(range(5, 10), 3)  # by the number of panels

_RC = {
    "font.size": 8,
    "axes.titlesize": 8,
    "figure.labelsize": 8,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "axes.prop_cycle": cycler(color=COLOURS),
    "lines.linewidth": 1.2,
    "lines.markersize": 3,
    "legend.frameon": False,
    "legend.handlelength": 2.6,
    "image.cmap": COLOUR_MAP,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    "text.hinting": "no_hinting",  # or a PNG's text outgrows the layout that it shares with the PDF
    "savefig.dpi": 180,
}


@contextmanager
def house_style() -> Iterator[None]:
    """Figures are made and saved within this."""
    with mpl.style.context(["default", _RC]):
        yield


def panels(
    count: int = 1, columns: int | None = None, height: float | None = None, **subplot_options: Any
) -> tuple[Figure, list[Axes]]:
    """A grid of axes at page width; a lone panel is narrower. `height` is one row's, in inches."""
    columns = columns or _COLUMNS.get(count, 4)
    rows = math.ceil(count / columns)
    height = height or {1: 2.9, 2: 2.3, 3: 1.9}.get(columns, 1.55)
    figure = Figure((PAGE_WIDTH if count > 1 else 5.0, rows * height + 0.5), layout="constrained")
    axes = list(figure.subplots(rows, columns, squeeze=False, **subplot_options).flat)
    for spare in axes[count:]:
        spare.remove()
    return figure, axes[:count]


def set_title(axes: Axes, text: str) -> None:
    """A panel's title, wrapped to the panel's width."""
    axes.set_title(wrapped_title(axes, text))


def wrapped_title(axes: Axes, text: str) -> str:
    """The text in lines that fit above this panel."""
    spec = axes.get_subplotspec()
    columns = spec.get_gridspec().ncols if spec else 1
    return plot_text(fill(text, {1: 70, 4: 22}.get(columns, 96 // columns)))


def save_figure(figure: Figure, paths: Sequence[Path], stamp: str = "") -> None:
    """`stamp` goes in a strip of its own below the figure."""
    layout = figure.get_layout_engine()
    if stamp:
        lines = [part for line in stamp.splitlines() for part in wrap(line, int(21 * figure.get_figwidth()))]
        strip = (0.03 + 0.11 * len(lines)) / figure.get_figheight()
        figure.text(
            0.995,
            0.014 / figure.get_figheight(),
            plot_text("\n".join(lines)),
            ha="right",
            va="bottom",
            size=6,
            color=GREY,
        )
        if figure.get_supxlabel():
            figure.supxlabel(figure.get_supxlabel() + "\n" * len(lines))
        elif layout is not None:
            layout.set(rect=(0, strip, 1, 1 - strip))  # type: ignore[call-arg]
    for path in paths:
        with replacing(path) as scratch:
            # Without a date, the same results give the same bytes.
            undated = {"CreationDate": None} if path.suffix == ".pdf" else None
            figure.savefig(scratch, format=path.suffix[1:], metadata=undated)
        figure.set_layout_engine("none")  # the slow part; once serves every format
