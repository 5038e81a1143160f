"""Limits that the paper derives for the Hε gate."""

import math

from scipy.stats import bernoulli


def entropy_limit(bits: int, epsilon: float) -> float:
    """Theorem 1. Its sum over all strings is the entropy of that many independent bits."""
    return bits * float(bernoulli.entropy(epsilon)) / math.log(2)


def convergence_limit(epsilon: float) -> float:
    """The mean convergence of Q-bits that all rest at the gate's margin."""
    return 1 - 2 * epsilon
