"""Figures 1 to 3: what happens to single Q-bits."""

from itertools import cycle
from typing import Annotated

import numpy as np
from matplotlib.figure import Figure

from qiealab.algorithms.binary.parts.gate import Gate, Step
from qiealab.arrays import Floats
from qiealab.options import Option
from qiealab.render import style
from qiealab.render.axis import above_floor, count_axis
from qiealab.render.looks import Look, add_legend, looks_of
from qiealab.study.runs.results import Results

_BEHIND = 200


def probabilities(results: Results) -> Figure:
    """The Q-bits of one variable over the generations of the first run, in a panel per algorithm."""
    figure, panels = style.panels(len(results.cells), height=2.8, sharey=True)
    for axes, cell in zip(panels, results.cells, strict=True):
        generations, samples = results.measure(cell, "probabilities")
        half_row = (generations[1] if len(generations) > 1 else 1) / 2
        extent = (-0.5, samples.shape[2] - 0.5, generations[-1] + half_row, -half_row)
        # A diverging map, so that an undecided Q-bit is pale and a settled one dark, whichever way it went.
        image = axes.imshow(
            samples[0], "RdBu_r", vmin=0, vmax=1, aspect="auto", interpolation="none", extent=extent
        )
        axes.set_xlabel("Bit (0 is the most significant)")
        style.set_title(axes, cell.algorithm_title)
    panels[0].set_ylabel("Generation")
    figure.colorbar(image, ax=panels, label="Probability of a 1")
    return figure


def self_reinforcing_walks(walks: int, generations: int, step: float, seed: int) -> Floats:
    """The probabilities, shaped (generations + 1, walks), of Q-bits that turn towards their own samples."""
    gate, random = Gate(step, "clip", from_middle=True), np.random.default_rng(seed)
    angles = np.full(walks, gate.top // 2, gate.dtype)
    history = [gate.probabilities(angles)]
    for _ in range(generations):
        gate.turn(angles, np.where(random.random(walks) < history[-1], 1, -1).astype(gate.dtype))
        history.append(gate.probabilities(angles))
    return np.array(history)


def random_walks(
    results: Results,
    *,
    walks: Annotated[int, Option("Q-bits", at_least=1, at_most=1000)] = 10,
    generations: Annotated[int, Option("turns of each", at_least=1, at_most=100_000)] = 100,
    step: Step = 0.01,
    seed: Annotated[int, Option("for the samples", at_least=0)] = 0,
) -> Figure:
    """Q-bits that the objective does not steer. They need no runs."""
    figure, (axes,) = style.panels()
    # A handful may all go one way by chance; the many behind them show that neither way is favoured.
    history = self_reinforcing_walks(walks + _BEHIND, generations, step, seed)
    axes.plot(history[:, walks:], linewidth=0.4, color=style.GREY, alpha=0.2)
    axes.plot(history[:, :walks], linewidth=1.1)
    axes.set(xlabel="Generation", ylabel="Probability of a 1", xlim=(0, generations), ylim=(-0.02, 1.02))
    return figure


def diversity_by_function(results: Results) -> Figure:
    """The mean diversity, in a panel per algorithm and with a line per function."""
    algorithms = results.split(lambda cell: cell.algorithm_title)
    figure, panels = style.panels(len(algorithms), sharey=True)
    titles = dict.fromkeys(cell.problem_title for cell in results.cells)
    looks = dict(zip(titles, map(Look, cycle(style.COLOURS), cycle(["-", "--", "-.", ":"])), strict=False))
    for axes, (title, part) in zip(panels, algorithms.items(), strict=True):
        for cell in part.cells:
            generations, values = results.measure(cell, "diversity")
            axes.plot(generations, above_floor(values.mean(0), 1e-16), **looks[cell.problem_title].keywords)
        count_axis(axes)
        axes.set(xlabel="Generation", title=title)
    panels[0].set(ylabel="Diversity", yscale="log")
    add_legend(figure, looks)
    return figure


def rotations(results: Results) -> Figure:
    """The gate's Δθ over the first run, on an axis that is logarithmic beyond ±1."""
    cell = results.cells[0]
    generations, angles = results.measure(cell, "rotation")
    figure, (axes,) = style.panels()
    colour = looks_of(results)[results.series_of(cell)].color
    # Generation 0 has made no trial yet.
    axes.scatter(generations[1:], angles[0, 1:], 5, colour, linewidths=0, rasterized=True, label="One trial")
    axes.axhspan(-np.pi / 2, np.pi / 2, color=style.GREY, alpha=0.3, linewidth=0, label="Within ±π/2")
    axes.set_yscale("symlog", linthresh=1, linscale=0.4)
    axes.set_yticks([0, *(sign * 10.0**power for sign in (-1, 1) for power in (2, 4, 6, 8))])
    axes.set(xlabel="Generation", ylabel="Rotation Δθ (radians)")
    count_axis(axes)
    figure.legend(loc="outside upper center", ncols=2, markerscale=2)
    return figure
