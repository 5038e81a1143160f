"""Claims about the population size and the rotation step."""

from functools import partial

from qiealab.algorithms.binary.classic import ClassicOptions
from qiealab.algorithms.real_coded.rcqiea import SrqeaOptions
from qiealab.papers.contests import (
    lower,
)
from qiealab.papers.findings import MOST, Finding, share
from qiealab.papers.paper import Claim
from qiealab.papers.wright_jordanov.matching import BINARY, REAL_CODED
from qiealab.papers.wright_jordanov.sweeps import best_step
from qiealab.study.runs.results import Results


def prefers_size(results: Results, algorithms: tuple[str, ...], largest: bool) -> Finding:
    """The largest population against the smallest, on each function."""
    pairs = []
    sweeps = results.where(algorithm=list(algorithms)).split(lambda cell: (cell.algorithm, cell.problem))
    for sweep in sweeps.values():
        favoured, *_, other = sorted(sweep.cells, key=lambda cell: cell.swept["population"], reverse=largest)
        pairs.append((favoured, other))
    return lower(results, pairs, needed=MOST)


def hsb_prefers_larger_steps(results: Results) -> Finding:
    """On most functions."""
    larger = [step > ClassicOptions.step for step in _best_steps(results, "hsb")]
    return share(larger, "functions have their best step above π/100", needed=MOST)


def srqea_steps_scatter(results: Results) -> Finding:
    """Each side must have a quarter of the functions."""
    steps = _best_steps(results, "srqea")
    sides = {
        "below": [step < SrqeaOptions.step for step in steps],
        "above": [step > SrqeaOptions.step for step in steps],
    }
    rarer = min(sides, key=lambda side: sum(sides[side]))
    return share(sides[rarer], f"functions have their best step {rarer} π/250, the rarer side", needed=0.25)


def _best_steps(results: Results, algorithm: str) -> list[float]:
    sweeps = results.where(algorithm=algorithm).split(lambda cell: cell.problem)
    return [best_step(results, sweep.cells) for sweep in sweeps.values()]


CLAIMS = [
    Claim(
        "Small populations suit the real-coded algorithms.",
        "Section 4.2, Figure 4",
        ["population"],
        partial(prefers_size, algorithms=REAL_CODED, largest=False),
    ),
    Claim(
        "Large populations suit the binary algorithms.",
        "Section 4.2, Figure 4",
        ["population"],
        partial(prefers_size, algorithms=BINARY, largest=True),
    ),
    Claim(
        "HSB tends to do best with a step above π/100.",
        "Section 4.3, Table 1",
        ["step_size"],
        hsb_prefers_larger_steps,
    ),
    Claim(
        "The best step for SRQEA varies with the function, to both sides of π/250.",
        "Section 4.3, Table 1",
        ["step_size"],
        srqea_steps_scatter,
    ),
]
