"""Figures 5, 7 and 12, which need no runs."""

from typing import Annotated

import numpy as np
from matplotlib.figure import Figure

from qiealab.algorithms.shared.coding import whole_numbers
from qiealab.arrays import Floats
from qiealab.options import Option
from qiealab.problems.bit_strings import TRAP_SCORES
from qiealab.render import style
from qiealab.render.looks import Look, add_legend
from qiealab.study.runs.results import Results

_ALLOWED, _CUT_OFF = Look(style.INDIGO), Look(style.GREY, ":")
_BITS_PER_AXIS = 7


def h_epsilon_gate(
    results: Results, *, epsilon: Annotated[float, Option("the ε to draw", above=0, below=0.5)] = 0.15
) -> Figure:
    """Figure 5: the states that the Hε gate allows, as amplitudes and as probabilities."""
    figure, (amplitudes, probabilities) = style.panels(2, height=2.9, subplot_kw={"aspect": "equal"})
    circle = np.linspace(0, 2 * np.pi, 361)
    amplitudes.plot(np.cos(circle), np.sin(circle), **_CUT_OFF.keywords)
    margin = np.arcsin(np.sqrt(epsilon))
    for quadrant in range(4):
        arc = quadrant * np.pi / 2 + np.linspace(margin, np.pi / 2 - margin, 60)
        amplitudes.plot(np.cos(arc), np.sin(arc), **_ALLOWED.keywords, marker="o", markevery=[0, -1])
    limit = np.sqrt(1 - epsilon)
    probabilities.plot([0, 1], [1, 0], **_CUT_OFF.keywords)
    probabilities.plot([epsilon, 1 - epsilon], [1 - epsilon, epsilon], **_ALLOWED.keywords, marker="o")
    root = r"\sqrt{1-\varepsilon}"
    ticks = {
        amplitudes: {-limit: f"$-{root}$", 0: "0", limit: f"${root}$"},
        probabilities: {0: "0", epsilon: "ε", 1 - epsilon: "1−ε", 1: "1"},
    }
    for axes, labels in ticks.items():
        axes.set_xticks(list(labels), list(labels.values()))
        axes.set_yticks(list(labels), list(labels.values()))
        axes.grid(color="0.9", linewidth=0.5)
    amplitudes.set(xlabel="α", ylabel="β", title="(a) Amplitudes")
    probabilities.set(xlabel="α², chance of a 0", ylabel="β², chance of a 1", title="(b) Probabilities")
    add_legend(figure, {f"Allowed by the Hε gate, ε = {epsilon:g}": _ALLOWED, "Cut off": _CUT_OFF})
    return figure


def starting_spaces(
    results: Results,
    *,
    probabilities: Annotated[tuple[float, ...], Option("starting probabilities of a 1, a panel each")],
    observations: Annotated[int, Option("strings drawn per panel", at_least=1, at_most=10**6)] = 100_000,
) -> Figure:
    """Figure 7: where the first observations fall in a plane of two plain binary numbers."""
    figure, panels = style.panels(len(probabilities), height=1.85, sharex=True, sharey=True)
    rng, last = np.random.default_rng(0), 2**_BITS_PER_AXIS - 1
    for axes, p0 in zip(panels, probabilities, strict=True):
        counts = observed_counts(p0, observations, rng)
        # On a linear scale the corner of all zeros or all ones would leave the rest blank.
        image = axes.imshow(counts, origin="lower", cmap="Greys", norm="asinh", interpolation="none")
        ticks = [tick for tick in (0, 1, 3, 10, 30, 100, 300, 1000) if tick <= counts.max()]
        bar = figure.colorbar(image, ax=axes, ticks=ticks, format="%d", fraction=0.05, pad=0.03)
        bar.minorticks_off()
        axes.set(xticks=[0, last], yticks=[0, last], title=f"$p_0$ = {p0:.2f}")
        axes.spines[:].set_visible(True)
    figure.supxlabel("x")
    figure.supylabel("y")
    figure.suptitle(f"Times observed in {observations:,} strings", size="medium")
    return figure


def observed_counts(p0: float, observations: int, rng: np.random.Generator) -> Floats:
    """How often each point was observed, indexed by y and x."""
    x, y = whole_numbers(rng.random((observations, 2 * _BITS_PER_AXIS)) < p0, _BITS_PER_AXIS).T
    side = 2**_BITS_PER_AXIS
    return np.histogram2d(y, x, side, [(0, side)] * 2)[0]


def trap(results: Results) -> Figure:
    """Figure 12: the score of one block."""
    figure, (axes,) = style.panels(height=2.2)
    axes.plot(TRAP_SCORES, marker="o", markersize=5, color=style.BLUE)
    axes.annotate("Trap: 00000", (0, TRAP_SCORES[0]), (7, 3), textcoords="offset points")
    axes.annotate("Optimum: 11111", (5, TRAP_SCORES[5]), (-7, -3), textcoords="offset points", ha="right")
    axes.set(xlabel="Ones in the block", ylabel="Score")
    return figure
