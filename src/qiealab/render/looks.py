"""The colour and line of each algorithm, and the legend that names them."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from textwrap import fill
from typing import Any

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from qiealab.algorithms.registry import MODULES
from qiealab.render.style import BLACK, BLUE, COLOURS, GREEN, GREY, INDIGO, OLIVE, ORANGE, PINK, RED, SKY
from qiealab.render.text import plot_text
from qiealab.study.runs.results import Results


@dataclass(frozen=True)
class Look:
    color: str
    linestyle: str = "-"

    @property
    def keywords(self) -> dict[str, Any]:
        return asdict(self)


# No two algorithms share both colour and line, and those that one paper compares differ in colour.
ALGORITHM_LOOKS = {
    **{
        "classic": Look(ORANGE, "--"),
        "hsb": Look(SKY, "-."),
        "rcqiea": Look(GREEN, ":"),
        "srqea": Look(BLUE),
    },
    **{"qea": Look(RED, "--"), "qea_h_epsilon": Look(INDIGO), "tpqea": Look(GREEN)},
    **{"cep": Look(OLIVE, ":"), "fep": Look(PINK, ":"), "rqea": Look(PINK), "crga": Look(OLIVE, "--")},
    **{
        "cqiea": Look(BLACK, ":"),
        "dcqiea": Look(SKY, "--"),
        "tcqiea": Look(GREEN, "-."),
        "fcqiea": Look(RED),
    },
    **{"ga": Look(OLIVE, "-."), "pso": Look(INDIGO, "--"), "abc": Look(SKY)},
    "spso2011": Look(INDIGO, ":"),
    **{"qpso": Look(INDIGO, "-."), "qiea_r": Look(OLIVE), "qmde": Look(BLACK, "--")},
    **{"de": Look(ORANGE), "jde": Look(PINK, "--"), "jade": Look(RED, "-."), "lshade": Look(BLACK)},
    **{"jso": Look(RED, ":"), "l_srtde": Look(GREEN, "--"), "ipop_cmaes": Look(PINK, "-.")},
    **{"cmaes": Look(BLUE, "--"), "random_search": Look(GREY, ":")},
    **{"annealing": Look(BLUE, ":"), "tabu": Look(ORANGE, "-.")},
}
_SPARE_LOOKS = [Look(colour, line) for line in ("-", "--", "-.", ":") for colour in (RED, BLACK, *COLOURS)]


def looks_of(results: Results) -> dict[str, Look]:
    """The look of each series. A built-in algorithm always has its own; other labels share out the rest.

    That is decided over whole experiments, so a label looks the same in all their figures.
    """
    experiments = {cell.experiment for cell in results.cells}
    peers = {
        cell.algorithm: cell.task.algorithm for cell in results.study.cells if cell.experiment in experiments
    }
    by_label = {label: ALGORITHM_LOOKS[label] for label in peers if label in ALGORITHM_LOOKS}
    for label, name in peers.items():
        if label not in by_label:
            own = ALGORITHM_LOOKS.get(name)
            by_label[label] = own if own and own not in by_label.values() else _spare(by_label.values())
    chosen: dict[str, Look] = {}
    for cell in results.cells:
        series = results.series_of(cell)
        if series not in chosen:
            look = by_label[cell.algorithm]
            chosen[series] = _spare(chosen.values()) if look in chosen.values() else look
    return chosen


def quantum_inspired(results: Results) -> set[str]:
    """The series that are built-in QIEAs."""
    qieas = {name for name, module in MODULES.items() if ".baselines." not in module}
    return {results.series_of(cell) for cell in results.cells if cell.task.algorithm in qieas}


def _spare(taken: Iterable[Look]) -> Look:
    used = list(taken)
    colours = [look.color for look in used]
    return min(_SPARE_LOOKS, key=lambda look: (used.count(look), colours.count(look.color)))


def add_legend(figure: Figure, series: Mapping[str, Look]) -> None:
    """One legend above all panels, where it can hide no data."""
    labels = [plot_text(fill(name, 45)) for name in series]
    widest = max(len(line) for label in labels for line in label.splitlines())
    columns = max(int(figure.get_figwidth() / (0.55 + 0.068 * widest)), 1)
    handles = [Line2D([], [], **look.keywords) for look in series.values()]
    # Matplotlib 3.9 drops a label that starts with an underscore, so the words go in afterwards.
    blanks = ["-"] * len(labels)
    legend = figure.legend(handles, blanks, loc="outside upper center", ncols=min(columns, len(labels)))
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(label)
