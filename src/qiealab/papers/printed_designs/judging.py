"""What holds of one printed design, and what would explain the rest."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from qiealab.arrays import Floats
from qiealab.papers.printed_designs.rounding import SLACK, Condition, Reading, Surroundings, interval
from qiealab.papers.printed_designs.target import Target, variants_of

_NOTABLE_GAP = 1e-3  # relative; a larger one that rounding covers gets a note
_MOST_REORDERED = 4  # variables


@dataclass(frozen=True)
class Design:
    """Numbers as they are printed, in Python's notation. A missing one is blank."""

    x: tuple[str, ...]
    value: str = ""
    label: str = ""

    @property
    def is_complete(self) -> bool:
        """Whether every variable is printed."""
        return all(self.x)


class Finding(NamedTuple):
    topic: str
    status: Literal["holds", "note", "fails"]
    text: str


def has_fault(findings: Sequence[Finding]) -> bool:
    """Whether any of them fails."""
    return any(finding.status == "fails" for finding in findings)


def judge(design: Design, target: Target) -> list[Finding]:
    """A finding fails only if no point that prints as this design would pass."""
    if not design.is_complete:
        missing = ", ".join(f"x{number}" for number, text in enumerate(design.x, 1) if not text)
        unchecked = Finding("design", "note", f"cannot be checked without {missing}")
        return [unchecked, *_against_optimum(design, target, "padded", is_borne_out=lambda: False)]
    strict = _findings(design, target, "rounded")
    if not has_fault(strict):
        return strict
    lenient = _findings(design, target, "padded")
    if has_fault(lenient):
        return [*lenient, *_explanations(design, target)]
    excuse = "; it holds if the zeros that end the numbers are only padding"
    return [
        Finding(each.topic, "note", each.text + excuse) if each.status == "fails" else each for each in strict
    ]


def _findings(design: Design, target: Target, reading: Reading) -> list[Finding]:
    low, high = np.array([interval(text, reading) for text in design.x]).T
    inner_low, inner_high = np.maximum(low, target.problem.lower), np.minimum(high, target.problem.upper)
    is_outside = inner_low > inner_high
    low, high = np.where(is_outside, low, inner_low), np.where(is_outside, high, inner_high)
    first, last = target.grid_within(low, high)
    is_off = first > last
    findings = [_box(design, target, np.flatnonzero(is_outside).tolist())]
    if target.steps.any():
        findings.append(_grid(design, target, np.flatnonzero(is_off).tolist()))

    # A variable that is outside or off the grid is taken as printed, so each question has its own answer.
    low, high = np.where(is_off, low, first), np.where(is_off, high, last)
    near = Surroundings(target.evaluate, low, high, np.where(is_off, 0, target.steps))
    (printed,) = target.evaluate(np.array([design.x], dtype=float))
    if target.constraint_names:
        findings.append(_constraints(target, near, printed))
    findings.append(_value(design, near, printed[0], reading))
    if not design.value:
        return findings
    both = _feasible_with_value(target, *interval(design.value, reading))
    if target.constraint_names and not has_fault(findings[-2:]) and not near.can_meet(both):
        text = f"within rounding, no feasible point was found with the value {design.value}"
        findings.append(Finding("both", "fails", text))

    def is_borne_out() -> bool:
        return not has_fault(findings) and near.can_meet(both, slack=0)

    return [*findings, *_against_optimum(design, target, reading, is_borne_out)]


def _box(design: Design, target: Target, outside: Sequence[int]) -> Finding:
    lower, upper = target.problem.lower, target.problem.upper
    faults = [
        f"x{at + 1} = {design.x[at]} lies outside [{lower[at]:.10g}, {upper[at]:.10g}]" for at in outside
    ]
    return _finding("box", faults, "every variable is within its bounds")


def _grid(design: Design, target: Target, off: Sequence[int]) -> Finding:
    faults = [f"x{at + 1} = {design.x[at]} is off its grid, of step {target.steps[at]:.10g}" for at in off]
    return _finding("grid", faults, "every stepped variable is on its grid")


def _finding(topic: str, faults: Sequence[str], otherwise: str) -> Finding:
    return Finding(topic, "fails", "; ".join(faults)) if faults else Finding(topic, "holds", otherwise)


def _constraints(target: Target, near: Surroundings, printed: Floats) -> Finding:
    """Optima lie on constraints, so an honest design often breaks one as it is printed."""
    names = target.constraint_names
    shown = {name: f"{name} = {value:.3g}" for name, value in zip(names, printed[1:], strict=True)}
    broken = [shown[name] for name in names if not target.excess(printed[None], [name]).max() <= 0]
    as_printed = f"; as printed, {', '.join(broken)}" if broken else ""
    if near.can_meet(partial(target.excess, names=names)):
        text = f"all are met within rounding{as_printed}" if broken else "all are met"
        return Finding("constraints", "holds", text)
    leasts = {
        name: near.least(partial(target.excess, names=[name]))
        for name in names
        if not near.can_meet(partial(target.excess, names=[name]))
    }
    if np.inf in leasts.values():
        return Finding("constraints", "fails", "the problem is not defined at this point")
    faults = [
        f"{shown[name]}, and rounding leaves it broken by at least {leasts[name]:.3g}" for name in leasts
    ]
    together = f"rounding lets each be met, but not all at once{as_printed}"
    return Finding("constraints", "fails", "; ".join(faults) or together)


def _value(design: Design, near: Surroundings, f: float, reading: Reading) -> Finding:
    least = near.least(lambda values: values[:, :1])
    most = -near.least(lambda values: -values[:, :1])
    if least > most:
        return Finding("value", "fails", "the objective is not defined at this point")
    text = f"the design gives {f:.10g}"
    if f"{least:.10g}" != f"{most:.10g}":
        text += f", or {least:.10g} to {most:.10g} within rounding"
    if not design.value:
        return Finding("value", "holds", text)
    low, high = interval(design.value, reading)
    if f and np.isfinite(f):
        text += f"; the relative gap to {design.value} is {abs(float(design.value) / f - 1):.2g}"
    if max(least - high, low - most) > SLACK * (most - least):
        return Finding("value", "fails", text)
    if max(low - f, f - high) > _NOTABLE_GAP * abs(f):
        return Finding("value", "note", f"{text}, which only the design's few digits allow")
    return Finding("value", "holds", text)


def _feasible_with_value(target: Target, low: float, high: float) -> Condition:
    def excess(values: Floats) -> Floats:
        constraints = target.excess(values, target.constraint_names)
        return np.column_stack([constraints, low - values[:, 0], values[:, 0] - high])

    return excess


def _against_optimum(
    design: Design, target: Target, reading: Reading, is_borne_out: Callable[[], bool]
) -> Iterator[Finding]:
    optimum = target.problem.optimum
    if not design.value or optimum is None:
        return
    low, high = interval(design.value, reading)
    best = f"the {'proven optimum' if target.is_proven else 'best known value'}, {optimum:.10g}"
    if low <= optimum <= high:
        yield Finding("optimum", "holds", f"{design.value} agrees with {best}")
        return
    is_below, gap = high < optimum, abs(float(design.value) - optimum)
    amount = f"{100 * gap / abs(optimum):.2g}%" if gap < abs(optimum) / 2 else f"{gap:.3g}"
    text = f"{design.value} is {amount} {'below' if is_below else 'above'} {best}"
    if is_below == target.problem.maximize:
        yield Finding("optimum", "holds", text)
    elif not target.is_proven and is_borne_out():
        yield Finding("optimum", "note", f"{text}, and the design bears it out")
    else:
        yield Finding("optimum", "fails", text)


def _explanations(design: Design, target: Target) -> Iterator[Finding]:
    if not has_fault(_findings(design, target, "cut")):
        yield Finding("digits", "note", "it would hold if the numbers were cut off, and not rounded")
    for variant in variants_of(target):
        findings = _findings(design, variant, "padded")
        if not has_fault(findings):
            standing = "".join(f", where {each.text}" for each in findings if each.topic == "optimum")
            yield Finding("variant", "note", f"it holds as {variant.name}{standing}")
    order = _order_that_holds(design, target)
    if order:
        names = " ".join(f"x{order.index(column) + 1}" for column in range(len(order)))
        yield Finding("order", "note", f"it holds if the numbers are printed in the order {names}")


def _order_that_holds(design: Design, target: Target) -> tuple[int, ...] | None:
    """Only a printed value can single out an order."""
    if not design.value or len(design.x) > _MOST_REORDERED:
        return None
    for order in itertools.permutations(range(len(design.x))):
        other = replace(design, x=tuple(design.x[at] for at in order))
        point = np.array(other.x, dtype=float)
        is_inside = np.all((target.problem.lower <= point) & (point <= target.problem.upper))
        if other != design and is_inside and not has_fault(_findings(other, target, "padded")):
            return order
    return None
