"""The 28 problems: their numbers, titles and biases."""

from functools import cache
from typing import Annotated, Literal

from qiealab.arrays import Floats
from qiealab.errors import InputError
from qiealab.options import Option
from qiealab.problems.cec.cec2013 import basic, data
from qiealab.problems.cec.cec2013.compositions import COMPOSITIONS, compose
from qiealab.problems.cec.cec2013.transforms import Map, frame_of
from qiealab.problems.problem import Family, Problem, box

_BASIC: dict[str, basic.Basic] = {
    "Sphere": basic.sphere,
    "Elliptic": basic.elliptic,
    "Bent cigar": basic.bent_cigar,
    "Discus": basic.discus,
    "Different powers": basic.different_powers,
    "Rosenbrock": basic.rosenbrock,
    "Schaffer F7": basic.schaffer_f7,
    "Ackley": basic.ackley,
    "Weierstrass": basic.weierstrass,
    "Griewank": basic.griewank,
    "Rastrigin": basic.rastrigin,
    "Rotated Rastrigin": basic.rotated_rastrigin,
    "Stepped Rastrigin": basic.stepped_rastrigin,
    "Schwefel": basic.schwefel,
    "Rotated Schwefel": basic.rotated_schwefel,
    "Katsuura": basic.katsuura,
    "Lunacek": basic.lunacek,
    "Rotated Lunacek": basic.rotated_lunacek,
    "Griewank-Rosenbrock": basic.griewank_rosenbrock,
    "Schaffer F6": basic.schaffer_f6,
}
_TITLES = [*_BASIC, *(f"Composition {number}" for number in range(1, len(COMPOSITIONS) + 1))]

# Of f1 to f20, those whose formula in the organisers' report is not the one in their program.
_REPORT_DIFFERS = {3, 5, 7, 8, 9, 11, 12, 13, 19, 20}
_SCHWEFELS = {14: basic.schwefel, 15: basic.rotated_schwefel}
_LUNACEK = 17

Form = Annotated[
    Literal["program", "report"], Option("follow the organisers' program, or their report", before="program")
]
SchwefelForm = Annotated[
    Literal["program", "folded"],
    Option("as the organisers have it, or with tails alike as fits Wright and Jordanov", before="program"),
]
LunacekForm = Annotated[
    Literal["program", "one_funnel"],
    Option("as the organisers have it, or without its second funnel", before="program"),
]


@cache
def _unbiased(number: int, dimension: int, form: str) -> Map:
    """Made at the first evaluation, so that planning a study reads no matrix."""
    if number > len(_BASIC):
        return compose(COMPOSITIONS[number - len(_BASIC) - 1], dimension)
    frame = frame_of(0, dimension, as_reported=form == "report")
    if form == "one_funnel":
        function = basic.lunacek(frame, funnels=1)
    elif form == "folded":
        function = _SCHWEFELS[number](frame, tails_alike=True)
    else:
        function = _BASIC[_TITLES[number - 1]](frame)
    return lambda x: function(x - frame.optimum)


def _build(number: int, dimension: int, form: str = "program") -> Problem:
    if dimension not in data.DIMENSIONS:
        listed = ", ".join(map(str, data.DIMENSIONS))
        raise InputError(f"CEC-2013 has no data for dimension {dimension}; choose from {listed}")
    bias = 100.0 * (number - 15 if number <= 14 else number - 14)

    def function(x: Floats) -> Floats:
        return _unbiased(number, dimension, form)(x) + bias

    return Problem(function, *box(-100, 100, dimension), bias, data.shifts(dimension)[0].copy())


def _family(number: int, title: str) -> Family:
    def in_one_form(dimension: int) -> Problem:
        return _build(number, dimension)

    def in_either_form(dimension: int, *, form: Form = "program") -> Problem:
        return _build(number, dimension, form)

    def schwefel(dimension: int, *, form: SchwefelForm = "program") -> Problem:
        return _build(number, dimension, form)

    def lunacek(dimension: int, *, form: LunacekForm = "program") -> Problem:
        return _build(number, dimension, form)

    name = f"CEC f{number} {title}"
    if number in _SCHWEFELS:
        return Family(name, schwefel)
    if number == _LUNACEK:
        return Family(name, lunacek)
    return Family(name, in_either_form if number in _REPORT_DIFFERS else in_one_form)


PROBLEMS = {f"cec2013_f{number}": _family(number, title) for number, title in enumerate(_TITLES, 1)}
