"""What the paper says in words, checked against our runs."""

from functools import partial

import numpy as np

from qiealab.analysis.metrics import floored
from qiealab.arrays import Floats
from qiealab.papers.contests import (
    Measure,
    beats,
    lower,
    pairs_of,
    steadier,
)
from qiealab.papers.findings import ALL, MOST, Finding, share
from qiealab.papers.paper import Claim
from qiealab.render.text import short_number
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results

_NEAR = 1e-2  # our measure of "close to optimal", for which the paper has none
_EARLY = 0.2  # of the budget: one cycle of RQEA's step size


def lower_deviations(results: Results) -> Finding:
    """On every function."""
    return steadier(results, pairs_of(results, "rqea", "crga"))


def nearly_optimal(results: Results) -> Finding:
    """By the median, on every function."""
    near = {cell.problem_title: float(np.median(results.errors(cell))) < _NEAR for cell in results.cells}
    finding = share(near.values(), f"functions give RQEA a median error below {short_number(_NEAR)}")
    missed = [title for title, is_near in near.items() if not is_near]
    return finding.adding(f"The others are {', '.join(missed)}.") if missed else finding


def converges_faster(results: Results) -> Finding:
    """By the errors early in the run."""

    def early_errors(results: Results, cell: Cell) -> Floats:
        evaluations, errors = results.trace(cell)
        return floored(errors[:, np.searchsorted(evaluations, _EARLY * evaluations[-1])])

    early = Measure(f"error after {_EARLY:.0%} of the budget", early_errors)
    return lower(results, pairs_of(results, "rqea", "crga"), early, MOST)


def wins_with_scattered_optima(results: Results) -> Finding:
    """The fitted CRGA is the paper's baseline, but is worse than random search on several functions."""
    scattered = results.where(**{"problem.shift": "scattered"})
    pairs = [pair for rival in ("crga", "CRGA as named") for pair in pairs_of(scattered, "rqea", rival)]
    return lower(scattered, pairs, needed=MOST).adding(
        "We move each optimum to a random place in its box. CRGA is the reading that fits Table 2, and "
        "CRGA as named has the operators of the text."
    )


CLAIMS = [
    Claim(
        "RQEA has a better mean than CRGA on every function.",
        "Section 3",
        ["table_2"],
        partial(beats, winner="rqea", loser="crga", needed=ALL),
        "main",
    ),
    Claim("RQEA varies less than CRGA on every function.", "Section 3", ["table_2"], lower_deviations),
    Claim(
        "RQEA ends at or near the optimum.",
        "Abstract",
        ["table_2"],
        nearly_optimal,
        "main",
        where={"algorithm": "rqea"},
    ),
    Claim("RQEA converges faster than CRGA.", "Abstract", ["table_2"], converges_faster),
    Claim(
        "RQEA suits numerical problems better than the binary QEA.",
        "Section 1",
        ["table_2", "binary_qea"],
        partial(beats, winner="rqea", loser="qea"),
    ),
    Claim(
        "RQEA still beats CRGA when the optimum is moved.",
        "The paper speaks only of a class of problems",
        ["bias"],
        wins_with_scattered_optima,
        "our test",
    ),
]
