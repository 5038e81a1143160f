"""What happens during a run: the best so far, and algorithms' inner measures."""

from typing import Annotated, Literal

import numpy as np
from matplotlib.figure import Figure

from qiealab.analysis.metrics import ERROR_FLOOR
from qiealab.errors import InputError
from qiealab.options import Option
from qiealab.render import style
from qiealab.render.axis import (
    above_floor,
    count_axis,
    draw_band,
    error_axis,
    note_infeasible,
    note_lacking,
    root_axis,
    value_axis,
)
from qiealab.render.looks import add_legend, looks_of
from qiealab.render.text import plot_text
from qiealab.render.values import Centre, DrawnFloor
from qiealab.study.runs.results import Results

Time = Annotated[Literal["linear", "log", "normalised"], Option("the time axis; normalised runs from 0 to 1")]


def convergence(
    results: Results,
    *,
    centre: Centre = "median",
    time: Time = "linear",
    root: Annotated[
        int | None, Option("show this root of the error instead of a log axis", at_least=1)
    ] = None,
    floor: DrawnFloor = ERROR_FLOOR,
    start: Annotated[
        float,
        Option("leave out this share of the budget, whose errors may dwarf the rest", at_least=0, below=1),
    ] = 0.0,
    ceiling: Annotated[float | None, Option("end the error axis here, if errors go higher", above=0)] = None,
) -> Figure:
    """The error so far, in a panel per problem, with a band between the quartiles."""
    cases, looks = results.split(results.case_of), looks_of(results)
    figure, panels = style.panels(len(cases))
    all_errors = all(cell.optimum is not None for cell in results.cells)
    for axes, (case, part) in zip(panels, cases.items(), strict=True):
        is_error = part.cells[0].optimum is not None
        for cell in part.cells:
            evaluations, values = results.trace(cell)
            shown = evaluations >= start * cell.task.settings.budget
            evaluations, values = evaluations[shown], values[:, shown]
            x = evaluations / cell.task.settings.budget if time == "normalised" else evaluations
            values = above_floor(values, floor) if is_error else values
            draw_band(axes, x, values, looks[results.series_of(cell)], centre)
        if is_error and ceiling and axes.dataLim.ymin < ceiling < axes.dataLim.ymax:
            axes.dataLim.intervaly = (axes.dataLim.ymin, ceiling)
        if is_error and root:
            root_axis(axes, root, floor)
        elif is_error:
            error_axis(axes, floor)
        else:
            value_axis(axes)
        if time == "log":
            axes.set_xscale("log")
        elif time == "linear":
            count_axis(axes)
        if not all_errors:
            axes.set_ylabel("Error" if is_error else "Best value")
        style.set_title(axes, case)
        feasible = np.concatenate([results.feasible(cell) for cell in part.cells])
        if feasible.all():
            note_lacking(axes, {results.series_of(cell): results.best_values(cell) for cell in part.cells})
        else:
            note_infeasible(axes, feasible)
    figure.supxlabel("Share of the budget" if time == "normalised" else "Evaluations")
    if all_errors:
        figure.supylabel(f"{centre.capitalize()} error" + (f", to the power 1/{root}" if root else ""))
    add_legend(figure, looks)
    return figure


def violation(
    results: Results, *, time: Annotated[Literal["linear", "log"], Option("the axis")] = "log"
) -> Figure:
    """How far the best point so far is from feasible: the median, with a band between the quartiles."""
    results = results.only([cell for cell in results.cells if cell.is_constrained])
    cases, looks = results.split(results.case_of), looks_of(results)
    figure, panels = style.panels(len(cases))
    for axes, (case, part) in zip(panels, cases.items(), strict=True):
        for cell in part.cells:
            evaluations, violations = results.violation_trace(cell)
            draw_band(axes, evaluations, violations, looks[results.series_of(cell)])
        value_axis(axes)
        if time == "log":
            axes.set_xscale("log")
        else:
            count_axis(axes)
        style.set_title(axes, case)
    figure.supxlabel("Evaluations")
    figure.supylabel("Median violation")
    add_legend(figure, looks)
    return figure


def measure(
    results: Results,
    *,
    name: Annotated[str, Option("a measure that the experiment records")],
    label: Annotated[str, Option("the axis label")] = "",
    centre: Centre = "mean",
    log: Annotated[bool, Option("use a log axis")] = False,
) -> Figure:
    """A recorded measure over the generations, in a panel per problem, with a band between the quartiles."""
    cases, looks = results.split(results.case_of), looks_of(results)
    figure, panels = style.panels(len(cases))
    for axes, (case, part) in zip(panels, cases.items(), strict=True):
        for cell in part.cells:
            generations, values = results.measure(cell, name)
            if values.ndim != 2:
                raise InputError(f"'{name}' is not one number per generation")
            values = above_floor(values) if log else values
            draw_band(axes, generations, values, looks[results.series_of(cell)], centre)
        if log:
            error_axis(axes)
        count_axis(axes)
        style.set_title(axes, case)
    figure.supxlabel("Generation")
    figure.supylabel(plot_text(label or name.replace("_", " ").capitalize()))
    add_legend(figure, looks)
    return figure
