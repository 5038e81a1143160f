"""Han and Kim's (2004) measures of how far Q-bits have converged, and the stop rules built on them.

Every function takes probabilities shaped (runs, population, bits) and gives one number per run.
"""

from typing import Literal

import numpy as np

from qiealab.arrays import Bools, Floats

Rule = Literal["best_probability", "mean_convergence", "max_convergence"]


def best_probability(probabilities: Floats, best: Bools) -> Floats:
    """Prob(b), equation 5: the chance that an individual is observed as the best string, on average."""
    chances = probabilities - (~best[:, None]).astype(float)
    return np.abs(chances.prod(2)).mean(1)


def mean_convergence(probabilities: Floats) -> Floats:
    """C_av: |1 − 2p|, averaged over all Q-bits."""
    return _convergence(probabilities).mean(1)


def max_convergence(probabilities: Floats) -> Floats:
    """C_max: |1 − 2p|, averaged over the Q-bits of the most converged individual."""
    return _convergence(probabilities).max(1)


def entropy(probabilities: Floats) -> Floats:
    """Shannon entropy of an individual's strings in bits, averaged over the population."""
    both = np.stack([probabilities, 1 - probabilities], axis=-1).reshape(*probabilities.shape[:2], -1)
    return (both * -np.log2(np.where(both > 0, both, 1))).sum(2).mean(1)


def rule_is_met(rule: Rule, gamma: float, epsilon: float, probabilities: Floats, best: Bools) -> Bools:
    """Rules 6, 12 and 13. The Hε gate caps convergence at 1 − 2ε; at ε = 0 the last two are rules 7 and 8."""
    if rule == "best_probability":
        return best_probability(probabilities, best) > gamma
    measure = mean_convergence if rule == "mean_convergence" else max_convergence
    return measure(probabilities) > (1 - 2 * epsilon) * gamma


def _convergence(probabilities: Floats) -> Floats:
    offsets = probabilities - 0.5
    return np.abs(offsets, out=offsets).sum(2) * (2 / probabilities.shape[2])
