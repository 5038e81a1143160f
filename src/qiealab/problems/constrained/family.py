"""From a formula on rows of variables to a problem."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from qiealab.arrays import Floats
from qiealab.problems.constraints import Evaluated
from qiealab.problems.problem import Family, Problem, checked_box


class Values(NamedTuple):
    """The objective, the inequalities g ≤ 0 and the equalities h = 0. Each has one number for each point."""

    f: Any
    g: Sequence[Any] = ()
    h: Sequence[Any] = ()


def dot(weights: Iterable[float], rows: Floats) -> Any:
    """The weighted sum of the rows. A matrix product would let a point's bits depend on the batch."""
    return sum(weight * row for weight, row in zip(weights, rows, strict=True) if weight)


def family(
    *,
    title: str,
    formula: Callable[[Floats], Values],
    box: Sequence[tuple[float, float]],
    steps: Sequence[float] | None = None,
    optimum: float | None = None,
    at: Sequence[float] | None = None,
) -> Family:
    """The formula takes an array shaped (variables, points)."""

    def evaluate(x: Floats) -> Evaluated:
        shape, rows = x.shape[:-1], x.reshape(-1, len(box)).T.copy()
        with np.errstate(all="ignore"):  # several formulas are undefined on the edge of their box
            f, g, h = formula(rows)
        both = np.array([*g, *h]).reshape(len(g) + len(h), *shape)
        both = np.ascontiguousarray(np.moveaxis(both, 0, -1))
        return f.reshape(shape)[()], both[..., : len(g)], both[..., len(g) :]

    def build(dimension: int) -> Problem:
        lower, upper = checked_box(box, dimension)
        _, g, h = evaluate(upper)
        return Problem(
            lambda x: evaluate(x)[0],
            lower,
            upper,
            optimum,
            None if at is None else np.array(at, dtype=float),
            with_constraints=evaluate if g.size or h.size else None,
            steps=None if steps is None else np.array(steps, dtype=float),
        )

    return Family(title, build, dimension=len(box))
