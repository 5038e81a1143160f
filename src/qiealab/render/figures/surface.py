"""What a problem looks like with two variables."""

from typing import Annotated, Any

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure

from qiealab.arrays import Floats
from qiealab.options import Option
from qiealab.problems.placement import Pair
from qiealab.problems.registry import get_family, get_problem
from qiealab.render import style
from qiealab.render.axis import above_floor
from qiealab.render.text import short_number
from qiealab.study.runs.results import Results


def surface(
    results: Results,
    *,
    problems: Annotated[tuple[str, ...], Option("built-in problems that exist in two dimensions")],
    bounds: Annotated[dict[str, Pair] | None, Option("another box for some of them, by name")] = None,
    from_zero: Annotated[bool, Option("subtract each problem's lowest value")] = False,
    log: Annotated[bool, Option("show the logarithm of the value")] = False,
) -> Figure:
    """A surface plot of each problem over its box."""
    figure, panels = style.panels(len(problems), height=3.4 if len(problems) == 1 else 2.3, **_THREE_D)
    axes: Any
    for axes, name in zip(panels, problems, strict=True):
        problem = get_problem(name, 2, bounds=(bounds or {}).get(name))
        x, y = np.meshgrid(*np.linspace(problem.lower, problem.upper, 121).T)
        points = np.stack([x, y], -1)
        z = problem(points)
        z = z - (problem.optimum or 0) * from_zero
        z = np.log10(above_floor(z)) if log else z
        colours = _feasible_colours(z, problem.violation(points)) if problem.is_constrained else {}
        axes.plot_surface(x, y, z, cmap=style.COLOUR_MAP, rcount=121, ccount=121, lw=0, **_FACETS, **colours)
        axes.set(xlabel="$x_1$", ylabel="$x_2$")
        # Above its axis: beside it, the layout leaves no room and the page's edge cuts it off.
        axes.text2D(0.9, 0.79, r"$\log_{10} f$" if log else "$f$", transform=axes.transAxes, ha="center")
        axes.set_box_aspect(None, zoom=0.85)
        axes.locator_params(nbins=3)
        axes.tick_params(pad=0, labelsize=6)
        axes.xaxis.labelpad = axes.yaxis.labelpad = -3
        axes.zaxis.set_major_formatter(lambda value, _: short_number(value).replace("-", "−"))
        axes.zaxis.set_tick_params(pad=2)
        axes.patch.set_visible(False)  # it would cover the z ticks of the panel to its left
        style.set_title(axes, get_family(name).title + (" (grey is infeasible)" if colours else ""))
    return figure


def _feasible_colours(z: Floats, violations: Floats) -> dict[str, Any]:
    colours = ScalarMappable(cmap=style.COLOUR_MAP).to_rgba(np.ma.masked_where(violations > 0, z))
    colours[violations > 0] = to_rgba("0.85")
    return {"facecolors": colours, "shade": False}


_THREE_D: dict[str, Any] = {"subplot_kw": {"projection": "3d"}}
_FACETS = {"antialiased": False, "rasterized": True}  # as vectors they would take megabytes
