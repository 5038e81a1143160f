"""Claims that one set of runs beats another: a test on each case, with Holm's correction over the cases."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import scipy  # its slow `stats` is loaded at the first use

from qiealab.analysis.metrics import ERROR_FLOOR
from qiealab.analysis.significance import Record, can_separate, outcomes_of, rank_sum_outcomes
from qiealab.arrays import Floats
from qiealab.papers.checks import errors_of
from qiealab.papers.findings import ALL, MOST, NOT_CHECKED, Contest, Finding, counted
from qiealab.render.text import number
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results

_MOST_LISTED = 8  # cases whose figures the evidence gives one by one
_REMARKS = {"win": "significant", "tie": "not significant", "loss": "significant the other way"}
_IS_MET = {"win": True, "tie": None, "loss": False}

Cells = Iterable[tuple[Cell, Cell]]  # in each pair, the one that is claimed to be lower comes first


@dataclass(frozen=True)
class Measure:
    """A figure of each run that is never negative."""

    name: str
    of: Callable[[Results, Cell], Floats]
    printed_as: str = ""  # the statistic under which a paper prints its mean


ERROR = Measure("error", errors_of, "mean")


@dataclass(frozen=True)
class Pair:
    """Two named samples on one case."""

    case: str
    names: tuple[str, str]
    samples: tuple[Floats, Floats]
    cells: tuple[Cell, ...] = ()


def pairs_of(results: Results, first: str, second: str) -> list[tuple[Cell, Cell]]:
    """The cells of two algorithms, by their labels, on every case that both ran. The same runs come once."""
    both = results.where(algorithm=[first, second])
    pairs: dict[tuple[str, str], tuple[Cell, Cell]] = {}
    for case in both.split(both.case_of).values():
        cells = {cell.algorithm: cell for cell in case.cells}
        if len(cells) == 2:
            pairs.setdefault((cells[first].task.key, cells[second].task.key), (cells[first], cells[second]))
    return list(pairs.values())


def beats(results: Results, winner: str, loser: str, needed: float = MOST) -> Finding:
    """Check that one algorithm ends with lower errors than another."""
    return lower(results, pairs_of(results, winner, loser), ERROR, needed)


def lower(results: Results, cells: Cells, measure: Measure = ERROR, needed: float = ALL) -> Finding:
    """Check by rank-sum tests that the first cell of each pair has the lower figures."""
    return lower_samples(_sampled(results, cells, measure), measure.name, needed, measure.printed_as)


def lower_samples(pairs: Sequence[Pair], what: str, needed: float = ALL, printed_as: str = "") -> Finding:
    """The same for samples that are not simply those of two cells."""
    if not pairs:
        return NOT_CHECKED
    outcomes = rank_sum_outcomes(pair.samples for pair in pairs)
    finding = _finding(pairs, outcomes, np.mean, f"Mean {what}, tested by ranks", needed, printed_as)
    tied = Counter(
        (len(pair.samples[0]), len(pair.samples[1]))
        for pair, outcome in zip(pairs, outcomes, strict=True)
        if outcome == "tie"
    )
    unwinnable = sum(count for runs, count in tied.items() if not can_separate(*runs, len(pairs)))
    if not unwinnable:
        return finding
    detail = f"In {unwinnable} of the ties, the runs are too few to pass the correction for so many tests."
    return replace(finding, unwinnable=unwinnable).adding(detail)


def steadier(results: Results, cells: Cells, measure: Measure = ERROR) -> Finding:
    """Check by Brown and Forsythe's test that the first cell of each pair has the less spread figures."""
    pairs = _sampled(results, cells, measure)
    if not pairs:
        return NOT_CHECKED
    if min(len(sample) for pair in pairs for sample in pair.samples) < 3:
        return counted([None], "A test of spread needs at least three runs.")

    def deviation(sample: Floats) -> float:
        return float(sample.std(ddof=1))

    with np.errstate(all="ignore"):  # samples without any spread give NaN
        p_values = np.nan_to_num([scipy.stats.levene(*pair.samples).pvalue for pair in pairs], nan=1)
    leads = [deviation(pair.samples[0]) < deviation(pair.samples[1]) for pair in pairs]
    what = f"Deviation of the {measure.name}, by Brown and Forsythe's test"
    return _finding(pairs, outcomes_of(p_values, leads), deviation, what, ALL, "std")


def _sampled(results: Results, cells: Cells, measure: Measure) -> list[Pair]:
    cells = list(cells)
    used = results.only(list(dict.fromkeys(cell for pair in cells for cell in pair)))
    return [
        Pair(
            used.case_of(first),
            (used.series_of(first), used.series_of(second)),
            (measure.of(results, first), measure.of(results, second)),
            (first, second),
        )
        for first, second in cells
    ]


def _finding(
    pairs: Sequence[Pair],
    outcomes: Sequence[str],
    summary: Callable[[Floats], float],
    what: str,
    needed: float,
    printed_as: str,
) -> Finding:
    contests, listed = [], []
    by_names: dict[tuple[str, str], list[str]] = {}
    for pair, outcome in zip(pairs, outcomes, strict=True):
        first, second = map(summary, pair.samples)
        contests.append(Contest(max(first, ERROR_FLOOR) / max(second, ERROR_FLOOR), pair.cells, printed_as))
        by_names.setdefault(pair.names, []).append(outcome)
        remark = _REMARKS[outcome]
        if outcome != "tie" and (first < second) != (outcome == "win"):
            remark += " by ranks, although the means say the opposite"
        listed.append(
            f"on {pair.case}, {number(first)} ({pair.names[0]}) against {number(second)} ({pair.names[1]}), "
            f"{remark}"
        )
    if len(pairs) > _MOST_LISTED:
        listed = [f"{one} {Record.of(own)} against {other}" for (one, other), own in by_names.items()]
    cases = tuple(_IS_MET[outcome] for outcome in outcomes)
    return Finding(f"{what}: {'; '.join(listed)}.", cases, needed, tuple(contests))
