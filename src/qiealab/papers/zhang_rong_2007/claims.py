"""What the paper says in words, checked against our runs."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd

from qiealab.analysis.metrics import by_case_and_series
from qiealab.analysis.significance import Record, compare
from qiealab.papers.checks import all_of, beats, on_all, tally
from qiealab.papers.paper import Claim, Finding, Status
from qiealab.render.text import short_number
from qiealab.study.runs.results import Results

_NEAR = 1e-2  # our measure of "close to optimal", for which the paper has none
_EARLY = 0.2  # of the budget: one cycle of RQEA's step size


def _on_all(met: pd.Series, what: str) -> Finding:
    """The finding on a statement about every function. `met` is indexed by their names."""
    missed: Sequence[str] = met.index[~met].tolist()
    exceptions = f" (not on {', '.join(missed)})" if missed else ""
    return Finding(on_all(met), f"{what} on {met.sum()} of {len(met)} functions{exceptions}.")


def _lower_than_crga(results: Results, statistic: str) -> pd.Series:
    table = by_case_and_series(results.runs, statistic, floor=0)
    return table["RQEA"] < table["CRGA"]


def lower_means(results: Results) -> Finding:
    means = _on_all(_lower_than_crga(results, "mean"), "RQEA has the lower mean")
    tests = beats(results, "rqea", "crga")
    # Lower means that the tests cannot tell from chance do not settle it.
    status = means.status if tests.status is Status.HOLDS else tests.status
    return Finding(status, f"{means.evidence} {tests.evidence} Both readings were chosen by fit to Table 2.")


def lower_deviations(results: Results) -> Finding:
    return _on_all(_lower_than_crga(results, "std"), "RQEA has the lower standard deviation")


def nearly_optimal(results: Results) -> Finding:
    medians = by_case_and_series(results.runs, "median")["RQEA"]
    return _on_all(medians < _NEAR, f"RQEA's median error is below {short_number(_NEAR)}")


def converges_faster(results: Results) -> Finding:
    early = []
    for cell in results.cells:
        evaluations, errors = results.trace(cell)
        early.append(errors[:, np.searchsorted(evaluations, _EARLY * evaluations[-1])])
    record = Record.of(compare(results.runs, "RQEA", pd.Series(np.concatenate(early)))["outcome"])
    evidence = (
        f"After {_EARLY:.0%} of the budget, RQEA {record} of {sum(record)} rank-sum tests against CRGA."
    )
    return Finding(tally(*record), evidence)


def wins_with_scattered_optima(results: Results) -> Finding:
    """The fitted CRGA is the paper's baseline, but is worse than random search on several functions."""
    scattered = results.where(**{"problem.shift": "scattered"})
    finding = all_of(*(beats(scattered, "rqea", rival) for rival in ("crga", "CRGA as named")))
    opening = (
        "We move each optimum to a random place in its box. CRGA is the reading that fits Table 2, and "
        "CRGA as named has the operators of the text."
    )
    return Finding(finding.status, f"{opening} {finding.evidence}")


CLAIMS = [
    Claim(
        "RQEA has a better mean than CRGA on every function.", "Section 3", ["table_2"], lower_means, "main"
    ),
    Claim("RQEA varies less than CRGA on every function.", "Section 3", ["table_2"], lower_deviations),
    Claim("RQEA ends at or near the optimum.", "Abstract", ["table_2"], nearly_optimal, "main"),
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
