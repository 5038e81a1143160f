"""The three ways in which a problem is made from base functions: plain, hybrid and composition."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from qiealab.arrays import Floats
from qiealab.errors import InputError
from qiealab.problems.cec import bases as cec_bases
from qiealab.problems.cec.bases import Map
from qiealab.problems.cec.cec2017.bases import LEVY_2017, LUNACEK, SCHAFFER_F7, Base
from qiealab.problems.cec.cec2017.data import DIMENSIONS, Site, sites_of
from qiealab.problems.problem import Family, Problem, box

_CHUNK = 2**14  # numbers at a time, so that the temporaries stay in the cache


@dataclass(frozen=True)
class Plain:
    base: Base
    is_rotated: bool = True

    def at(self, site: Site) -> Map:
        """A function of x less the site's shift."""
        function, scale = self.base.function, self.base.scale
        if self.base is LUNACEK:  # only its ripple is rotated
            signed, turn = np.where(site.shift < 0, -scale, scale), site.matrix.T.copy()
            return lambda d: cec_bases.lunacek(d * signed, (d * signed) @ turn)
        if self.base is SCHAFFER_F7 or not self.is_rotated:
            return lambda d: function(scale * d)
        matrix = scale * site.matrix.T.copy()
        return lambda d: function(d @ matrix)


@dataclass(frozen=True)
class Hybrid:
    pieces: Sequence[tuple[Base, int]]  # with their tenths of the variables

    def at(self, site: Site) -> Map:
        shuffled, start = site.matrix[site.order].T, 0
        parts: list[tuple[Map, Floats]] = []
        for base, tenths in self.pieces:
            size = tenths * len(site.shift) // 10
            # The program gives Schaffer F7 the first variables, and Lunacek the first signs, not their own.
            own = shuffled[:, :size] if base is SCHAFFER_F7 else shuffled[:, start : start + size]
            signs = np.where(site.shift[:size] < 0, -1, 1) if base is LUNACEK else 1
            parts.append((base.function, np.ascontiguousarray(own * signs * base.scale)))
            start += size
        return lambda d: np.sum([function(d @ matrix) for function, matrix in parts], axis=0)


class Composition(NamedTuple):
    parts: Sequence[Base | Plain | Hybrid]
    heights: Sequence[float]  # the reports' λ
    reaches: Sequence[float]  # σ
    floors: Sequence[float] = ()  # the biases; by default 0, 100, 200, ...


Recipe = Base | Hybrid | Composition


def families(year: int, recipes: Sequence[Recipe], biases: Sequence[float]) -> dict[str, Family]:
    """A suite's problems by name."""
    made = {}
    for number, (recipe, bias) in enumerate(zip(recipes, biases, strict=True), 1):
        place = sum(type(each) is type(recipe) for each in recipes[:number])
        title = recipe.title if isinstance(recipe, Base) else f"{type(recipe).__name__} {place}"
        made[f"cec{year}_f{number}"] = Family(
            f"CEC-{year} f{number} {title}", _builder(year, number, recipe, bias)
        )
    return made


def _builder(year: int, number: int, recipe: Recipe, bias: float) -> Callable[[int], Problem]:
    count = len(recipe.parts) if isinstance(recipe, Composition) else 1

    @cache
    def unbiased(dimension: int) -> Map:
        return _assembled(recipe, sites_of(year, number, dimension, count))

    def build(dimension: int) -> Problem:
        if dimension not in DIMENSIONS[year]:
            listed = ", ".join(map(str, DIMENSIONS[year]))
            raise InputError(f"CEC-{year} has no data for dimension {dimension}; choose from {listed}")

        def function(x: Floats) -> Floats:
            step = max(_CHUNK // max(x[:1].size, 1), 1)
            if x.ndim < 3 or len(x) <= step:
                return unbiased(dimension)(x) + bias
            return (
                np.concatenate([unbiased(dimension)(x[at : at + step]) for at in range(0, len(x), step)])
                + bias
            )

        site = sites_of(year, number, dimension, count)[0]
        # That Levy function is lowest where its argument is all ones.
        offset = np.linalg.solve(site.matrix, np.ones(dimension)) if recipe is LEVY_2017 else 0
        return Problem(function, *box(-100, 100, dimension), float(bias), site.shift + offset)

    return build


def _assembled(recipe: Recipe, sites: Sequence[Site]) -> Map:
    parts = recipe.parts if isinstance(recipe, Composition) else [recipe]
    shaped = [Plain(part) if isinstance(part, Base) else part for part in parts]
    functions = [part.at(site) for part, site in zip(shaped, sites, strict=True)]
    if not isinstance(recipe, Composition):
        return lambda x: functions[0](x - sites[0].shift)
    floors = recipe.floors or range(0, 100 * len(parts), 100)
    numbers = (np.array(each, float) for each in (recipe.heights, recipe.reaches, floors))
    return cec_bases.blend(functions, [site.shift for site in sites], *numbers)
