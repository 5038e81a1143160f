"""The traditional functions as Wright and Jordanov seem to have run them: moved like those of CEC-2013.

This form is fitted to their published numbers. The box is [−100, 100], and the usual formula is evaluated at
scale·(x − o) + centre, where o is the start of the CEC-2013 shift vector. No other vector was tried.
"""

from dataclasses import replace

from qiealab.arrays import Floats
from qiealab.errors import InputError
from qiealab.problems.cec.cec2013 import data
from qiealab.problems.problem import Problem, box


def shifted(problem: Problem, scale: float = 1.0, centre: float = 0.0) -> Problem:
    """The problem in this form."""
    vector = data.shifts(100).ravel()
    if problem.dimension > len(vector):
        raise InputError(f"the shifted form has data for up to {len(vector):,} dimensions")
    assert problem.location is not None
    shift, usual = vector[: problem.dimension], problem.function

    def function(x: Floats) -> Floats:
        z = x - shift
        if scale != 1:
            z *= scale
        if centre:
            z += centre
        return usual(z)

    lower, upper = box(-100, 100, problem.dimension)
    location = shift + (problem.location - centre) / scale
    return replace(problem, function=function, lower=lower, upper=upper, location=location)
