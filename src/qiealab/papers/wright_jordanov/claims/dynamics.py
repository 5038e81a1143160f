"""Claims about what happens during a run."""

from functools import partial

import numpy as np

from qiealab.analysis.metrics import floored
from qiealab.arrays import Array, Floats
from qiealab.papers.contests import (
    Measure,
    Pair,
    lower,
    lower_samples,
    pairs_of,
)
from qiealab.papers.findings import MOST, Finding, share
from qiealab.papers.paper import Claim
from qiealab.papers.wright_jordanov.matching import BINARY, REAL_CODED
from qiealab.papers.wright_jordanov.tables.overhead import overheads
from qiealab.render.text import number
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results

# The paper judges these by eye, so the numbers are ours.
_EARLY = 2000  # evaluations: 40 generations, by when a Q-bit can have been at its edge for 15
_SETTLED = 0.01  # a probability this near to 0 or 1
_STILL_FALLING = 0.05  # a mean error that loses this share of itself
_FAST_COLLAPSE = ("cec2013_f3", "cec2013_f5")


def takes_the_lead(time: Floats, leader: Floats, other: Floats) -> float:
    """The time from which `leader` stays lower; NaN if it does not end lower."""
    behind = np.flatnonzero(leader >= other)
    start = behind[-1] + 1 if len(behind) else 0
    return float(time[start]) if start < len(time) else np.nan


def settling_times(generations: Array, probabilities: Floats) -> Floats:
    """When each Q-bit first settles, or else the last generation. The axes are run, generation and bit."""
    settled = np.minimum(probabilities, 1 - probabilities) <= _SETTLED
    return np.where(settled.any(1), generations[settled.argmax(1)], generations[-1])


def classic_leads_early(results: Results) -> Finding:
    """By the errors at one early time."""

    def early_errors(results: Results, cell: Cell) -> Floats:
        evaluations, errors = results.trace(cell)
        return np.array([np.interp(_EARLY, evaluations, run) for run in floored(errors)])

    early = Measure(f"error after {_EARLY:,} evaluations", early_errors)
    return lower(results, pairs_of(results, *BINARY), early, MOST)


def hsb_overtakes(results: Results) -> Finding:
    """By the last crossing of the mean errors."""
    times = _lead_times(results, BINARY)
    what = f"cases have HSB ahead for good from a time between 10% and 30% of the budget{_median(times)}"
    return share((times >= 0.1) & (times <= 0.3), what, needed=0.5)


def srqea_pulls_ahead(results: Results) -> Finding:
    """By the last crossing of the mean errors."""
    times = _lead_times(results, REAL_CODED)
    times = times[np.isfinite(times)]
    what = f"cases that SRQEA wins have it ahead for good by 30% of the budget{_median(times)}"
    return share(times <= 0.3, what, needed=0.5)


def hsb_stalls(results: Results) -> Finding:
    """By what the second half of the budget gains."""
    stalled = [not _falls_after(results, cell, 0.5) for cell in results.where(algorithm="hsb").cells]
    what = f"cases lose at most {_STILL_FALLING:.0%} of their mean error in the second half of the budget"
    return share(stalled, what, needed=MOST)


def real_coded_keep_improving(results: Results) -> Finding:
    """By what the last tenth of the budget gains."""
    falling = [_falls_after(results, cell, 0.9) for cell in results.where(algorithm=[*REAL_CODED]).cells]
    what = (
        f"timelines lose more than {_STILL_FALLING:.0%} of their mean error in the last tenth of the budget"
    )
    return share(falling, what, needed=0.1)


def settles_first(results: Results, algorithm: str, first: str, second: str) -> Finding:
    """One half of a variable's bits against the other; they are called upper and lower."""
    (cell,) = results.where(algorithm=algorithm, problem="griewank").cells
    times = settling_times(*results.measure(cell, "probabilities"))
    upper, lower_half = np.array_split(times, 2, axis=1)
    halves = {"upper": upper.mean(1), "lower": lower_half.mean(1)}
    pair = Pair(
        cell.problem_title, (f"{first} 12 bits", f"{second} 12 bits"), (halves[first], halves[second])
    )
    return lower_samples([pair], "generation in which a Q-bit settles")


def gate_overshoots(results: Results) -> Finding:
    """By each run's largest rotation."""
    sizes = np.abs(results.measure(results.cells[0], "rotation")[1][:, 1:])
    finding = share(np.nanmax(sizes, axis=1) > 200 * np.pi, "runs ask for more than 100 full turns at once")
    beyond = np.mean(sizes > np.pi / 2)
    return finding.adding(
        f"{beyond:.0%} of all rotations exceed π/2; the largest is {number(np.nanmax(sizes))}."
    )


def hsb_is_less_diverse(results: Results) -> Finding:
    """By each run's highest diversity."""
    peak = Measure("peak of diversity", lambda results, cell: results.measure(cell, "diversity")[1].max(1))
    return lower(results, pairs_of(results.where(problem="sphere"), "hsb", "classic"), peak)


def binary_diversity_collapses(results: Results) -> Finding:
    """By the last sample against the peak."""
    measures = [_binary_diversity(results, name) for name in BINARY]
    collapsed = np.concatenate([values[:, -1] < values.max(1) / 10 for _, values in measures])
    what = f"runs are below a tenth of their peak diversity at generation {measures[0][0][-1]}"
    return share(collapsed, what, needed=0.9)


def diversity_depends_on_the_function(results: Results) -> Finding:
    """By each curve's average."""
    quicker = []
    for part in results.split(lambda cell: cell.algorithm).values():
        levels = {cell.problem: np.nanmean(results.measure(cell, "diversity")[1]) for cell in part.cells}
        others = [level for problem, level in levels.items() if problem not in _FAST_COLLAPSE]
        # A margin, or noise would decide between equal curves.
        quicker += [levels[name] < 0.9 * min(others) for name in _FAST_COLLAPSE if name in levels and others]
    what = "curves for these two functions average at least 10% below all others of the same algorithm"
    return share(quicker, what)


def binary_cost_more(results: Results) -> Finding:
    """Our times are given, but decide nothing."""
    costs = overheads(results.runs)["overhead_evaluation"]
    ratio = costs[[*BINARY]].mean() / costs[[*REAL_CODED]].mean()
    evidence = (
        f"Times depend on the machine and the program; here the binary ones add {ratio:.1f} times as much."
    )
    return Finding(evidence)


def _mean_trace(results: Results, cell: Cell) -> tuple[Array, Floats]:
    evaluations, errors = results.trace(cell)
    return evaluations, floored(errors).mean(0)


def _lead_times(results: Results, algorithms: tuple[str, str]) -> Floats:
    """For each case, the share of the budget from which the second algorithm stays ahead."""
    times = []
    for pair in pairs_of(results, *algorithms):
        (evaluations, first), (_, second) = (_mean_trace(results, cell) for cell in pair)
        times.append(takes_the_lead(evaluations / evaluations[-1], second, first))
    return np.array(times)


def _median(times: Floats) -> str:
    led = times[np.isfinite(times)]
    return f"; where it ends ahead, the median time is {np.median(led):.1%}" if len(led) else ""


def _falls_after(results: Results, cell: Cell, time: float) -> bool:
    evaluations, errors = _mean_trace(results, cell)
    return bool(errors[-1] < (1 - _STILL_FALLING) * np.interp(time * evaluations[-1], evaluations, errors))


def _binary_diversity(results: Results, algorithm: str) -> tuple[Array, Floats]:
    (cell,) = results.where(algorithm=algorithm, problem="sphere").cells
    return results.measure(cell, "diversity")


_TIMELINES = "Section 5.2, Figure 7", ["traditional", "cec2013"]
CLAIMS = [
    Claim("Classic is ahead of HSB early in a run.", *_TIMELINES, classic_leads_early),
    Claim("HSB usually overtakes Classic after 10% to 30% of the run.", *_TIMELINES, hsb_overtakes),
    Claim("HSB usually stops improving within the first half of the run.", *_TIMELINES, hsb_stalls),
    Claim("Where SRQEA beats RCQIEA, it mostly leads by 30% of the run.", *_TIMELINES, srqea_pulls_ahead),
    Claim(
        "On several functions the real-coded algorithms are still improving when the budget ends.",
        *_TIMELINES,
        real_coded_keep_improving,
    ),
    Claim(
        "In Classic, the less significant Q-bits settle before the more significant ones.",
        "Section 2.2, Figure 1",
        ["qbits"],
        partial(settles_first, algorithm="classic", first="lower", second="upper"),
    ),
    Claim(
        "In HSB, the more significant Q-bits settle first.",
        "Section 2.3, Figure 1",
        ["qbits"],
        partial(settles_first, algorithm="hsb", first="upper", second="lower"),
    ),
    Claim(
        "The gate of RCQIEA asks for rotations of many full turns.",
        "Section 3.1, Figure 3",
        ["rotation"],
        gate_overshoots,
    ),
    Claim(
        "The diversity of HSB peaks lower than that of Classic.",
        "Section 5.2, Figure 8",
        ["qbits"],
        hsb_is_less_diverse,
    ),
    Claim(
        "Both binary algorithms soon lose their diversity.",
        "Section 5.2, Figure 8",
        ["qbits"],
        binary_diversity_collapses,
    ),
    Claim(
        "The real-coded algorithms lose diversity faster on Bent cigar and Different powers than elsewhere.",
        "Section 5.2, Figure 8",
        ["diversity"],
        diversity_depends_on_the_function,
        guess="equation 13, which defines diversity",
    ),
    Claim(
        "The binary algorithms add far more time to an evaluation than the real-coded ones.",
        "Section 5.3, Table 11",
        ["overhead"],
        binary_cost_more,
    ),
]
