"""How much better one algorithm is than another over several problems, after the same tuning for both."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import scipy  # its slow `stats` is loaded at the first use

from qiealab.analysis.metrics import tied
from qiealab.analysis.significance import Record, rank_sum_outcomes
from qiealab.analysis.tuning import best_setting
from qiealab.arrays import Floats

SMALL_EFFECT = 0.06  # Vargha and Delaney call A from 0.44 to 0.56 negligible
Tunings = Mapping[str, Floats]  # by setting: a cost for each seed, lower for better runs


@dataclass(frozen=True)
class Contrast:
    effect: float  # the chance that a run of the first beats one of the second, averaged over the problems
    low: float  # of its 95% interval
    high: float
    record: Record
    settings: tuple[str, str] = ("", "")
    # Over all settings, if both sides share them. It tells a design's effect from that of its tuning.
    at_equal_settings: "Contrast | None" = None
    by_problem: tuple[float, ...] = ()  # what `effect` averages

    @property
    def finding(self) -> str:
        """The effect in a word."""
        if self.low > 0.5 - SMALL_EFFECT and self.high < 0.5 + SMALL_EFFECT:
            return "mixed" if self.record.wins and self.record.losses else "no difference"
        if self.low > 0.5:
            return "better"
        return "worse" if self.high < 0.5 else "open"


def contrast(first: Sequence[Tunings], second: Sequence[Tunings]) -> Contrast:
    """Each side has an item per problem. The even seeds choose its setting, and the odd ones compare."""
    settings = _chosen(first), _chosen(second)
    tuned = _compared(first, second, [settings])
    if len(first[0]) < 2 or first[0].keys() != second[0].keys():
        return replace(tuned, settings=settings)
    equal = _compared(first, second, [(name, name) for name in first[0]])
    return replace(tuned, settings=settings, at_equal_settings=equal)


def _compared(
    first: Sequence[Tunings], second: Sequence[Tunings], settings: list[tuple[str, str]]
) -> Contrast:
    """The odd seeds on every problem, at each of these pairs of settings."""
    pairs = [
        (one[its][1::2], other[others][1::2])
        for one, other in zip(first, second, strict=True)
        for its, others in settings
    ]
    effects, variances = np.array([effect_of(*pair) for pair in pairs]).T
    effect, margin = (
        float(effects.mean()),
        float(scipy.stats.norm.ppf(0.975) * np.sqrt(variances.sum()) / len(pairs)),
    )
    record = Record.of(rank_sum_outcomes(pairs))
    return Contrast(
        effect, max(effect - margin, 0), min(effect + margin, 1), record, by_problem=tuple(effects)
    )


def _chosen(problems: Sequence[Tunings]) -> str:
    """The one setting with the best mean rank over all the problems."""
    return best_setting([{name: costs[::2] for name, costs in tunings.items()} for tunings in problems])


def effect_of(first: Floats, second: Floats) -> tuple[float, float]:
    """Vargha and Delaney's A, and its variance by DeLong's method."""
    if min(len(first), len(second)) < 2:
        return 0.5, np.inf
    pooled = tied(np.concatenate([first, second]))
    one, other = pooled[: len(first), None], pooled[len(first) :]
    wins = (one < other) + (one == other) / 2
    return wins.mean(), wins.mean(1).var(ddof=1) / len(first) + wins.mean(0).var(ddof=1) / len(second)
