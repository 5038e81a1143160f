"""Choosing one option's value from runs on several problems, on a grid that grows about its best value."""

import math
from collections.abc import Mapping, Sequence
from typing import TypeVar

import numpy as np
import scipy  # its slow `stats` is loaded at the first use

from qiealab.analysis.metrics import tied
from qiealab.arrays import Floats

Setting = TypeVar("Setting")

_WIDEST_GAP = 1.6  # between the best value and its neighbours. It lets √2 pass however that is rounded.


def mean_ranks(problems: Sequence[Mapping[Setting, Floats]]) -> dict[Setting, float]:
    """Each setting's mean rank among all the runs on a problem, as a share of those, over the problems."""
    names = list(problems[0])
    costs = [np.array([runs[name] for name in names]) for runs in problems]
    ranks = [scipy.stats.rankdata(tied(own.ravel())).reshape(own.shape).mean(1) / own.size for own in costs]
    return dict(zip(names, np.mean(ranks, 0).tolist(), strict=True))


def best_setting(problems: Sequence[Mapping[Setting, Floats]]) -> Setting:
    """The one with the lowest mean rank, or the first of several."""
    ranks = mean_ranks(problems)
    return min(ranks, key=ranks.__getitem__)


def values_to_add(tried: Sequence[float], best: float, limits: tuple[float, float]) -> list[float]:
    """What a grid still lacks. With whole `limits`, the values are whole.

    A best value at an end asks for the one twice as far out, within the limits. Any other asks for the
    geometric mean with each neighbour that is not yet close.
    """
    below = max((value for value in tried if value < best), default=None)
    above = min((value for value in tried if value > best), default=None)
    if below is None and best > limits[0]:
        wanted = [max(best / 2, limits[0])]
    elif above is None and best < limits[1]:
        wanted = [min(best * 2, limits[1])]
    else:
        far = [each for each in (below, above) if each and max(each / best, best / each) > _WIDEST_GAP]
        wanted = [math.sqrt(each * best) for each in far]
    return [round(value) if isinstance(limits[0], int) else float(f"{value:.3g}") for value in wanted]
