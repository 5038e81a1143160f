"""The 25 pseudo-Boolean problems of IOHprofiler (Doerr et al., 2020), from the optional `ioh` package."""

import math
from functools import lru_cache
from typing import Annotated, Any

import numpy as np

from qiealab.arrays import Bools, Floats
from qiealab.errors import InputError
from qiealab.options import Option
from qiealab.problems.problem import Family, Problem, box

_VARIANTS = ("dummy 1", "dummy 2", "neutrality", "epistasis", "ruggedness 1", "ruggedness 2", "ruggedness 3")
_TITLES = (
    *("OneMax", "LeadingOnes", "Linear"),
    *(f"{base}, {variant}" for base in ("OneMax", "LeadingOnes") for variant in _VARIANTS),
    *("LABS", "Ising ring", "Ising torus", "Ising triangular", "Independent set", "N queens", "Traps"),
    "NK landscape",
)
_ON_A_SQUARE = (20, 21, 23)
_TRAPS = 24
_FEWEST_BITS = 4

Instance = Annotated[
    int,
    Option("1 is plain; 2 to 50 flip bits and 51 to 100 reorder them, and scale", at_least=1, at_most=100),
]


@lru_cache(maxsize=256)  # planning asks for the same problem once per algorithm
def _from_ioh(number: int, instance: int, dimension: int) -> Any:
    try:
        import ioh
    except ImportError:
        raise InputError("PBO needs the ioh package, which the bbob extra holds: pip install ioh") from None
    return ioh.get_problem(number, instance, dimension, ioh.ProblemClass.PBO)


def _family(number: int, title: str) -> Family:
    def build(dimension: int, *, instance: Instance = 1) -> Problem:
        if dimension < _FEWEST_BITS:
            raise InputError(f"the dimension must be at least {_FEWEST_BITS} for PBO")
        if number in _ON_A_SQUARE and math.isqrt(dimension) ** 2 != dimension:
            raise InputError(f"the dimension must be a square number, not {dimension}")
        if number == _TRAPS and dimension % 5:
            raise InputError(f"the dimension must be a multiple of the block length 5, not {dimension}")
        source = _from_ioh(number, instance, dimension)

        def function(x: Bools) -> Floats:
            strings = x.reshape(-1, dimension).astype(int).tolist()
            return np.array(source(strings) if strings else [], dtype=float).reshape(x.shape[:-1])[()]

        optimum = float(source.optimum.y) if _has_optimum(number, instance, dimension) else None
        return Problem(function, *box(0, 1, dimension), optimum, maximize=True, binary=True)

    return Family(f"PBO f{number} {title}", build)


def _has_optimum(number: int, instance: int, dimension: int) -> bool:
    """ioh knows none for f18 and f25. Those of f22's other instances, and of tiny boards, are wrong."""
    return number not in (18, 25) and (number != 22 or instance == 1) and (number != 23 or dimension >= 16)


PROBLEMS = {f"pbo_f{number}": _family(number, title) for number, title in enumerate(_TITLES, 1)}
