"""The order-2 quantum-inspired genetic algorithm (Nowotniak and Kucharski, 2014), as in the author's program.

Neighbouring bits share four amplitudes. Each generation shrinks by μ the three that disagree with the best
string of the earlier generations, and the fourth restores the norm. In probabilities that is p ← μ²·p + (1 −
μ²)·best, which is already a linear update, and is how it is computed here. The update ignores each
individual's own string, so one register serves them all. An odd last bit gets a partner that is not used.
"""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from qiealab.algorithms.shared.on_strings import StringOptions, string_algorithm, string_costs
from qiealab.algorithms.shared.population import members
from qiealab.engine.runs import Runs
from qiealab.options import Option, Population


@dataclass(frozen=True)
class Qiga2Options(StringOptions):
    population: Population = 10
    contraction: Annotated[float, Option("μ, the factor on losing amplitudes", above=0, at_most=1)] = 0.9918


def qiga2(runs: Runs, options: Qiga2Options) -> None:
    """Observe registers of two bits, and contract them towards the best string."""
    length, costs_of = string_costs(runs, options)
    pairs, kept = (length + 1) // 2, options.contraction**2
    # For k from 0 to 2, the chance that a pair spells a number of at most k.
    levels = np.arange(3)[:, None, None, None]
    at_most = np.broadcast_to((levels + 1) / 4, (3, runs.count, 1, pairs))
    best, best_cost = np.zeros((runs.count, 1, 2 * pairs), bool), np.full((runs.count, 1, 1), np.inf)
    while True:
        over = runs.random.uniform(options.population, pairs) >= at_most
        padded = np.stack([over[1], over[0] ^ over[1] ^ over[2]], -1).reshape(runs.count, -1, 2 * pairs)
        strings = padded[..., :length].copy()
        costs = costs_of(strings)
        padded[..., :length] = strings
        target = 2 * best[..., ::2] + best[..., 1::2] <= levels
        at_most = np.where(np.isfinite(best_cost), kept * at_most + (1 - kept) * target, at_most)
        lowest = costs.min(1)[:, None, None]
        best = np.where(lowest < best_cost, members(padded, costs.argmin(1)[:, None]), best)
        best_cost = np.minimum(best_cost, lowest)
        runs.end_generation()


ALGORITHMS = {
    "qiga2": string_algorithm(
        title="QIGA-2",
        summary="QIEA in which pairs of bits share four amplitudes",
        search=qiga2,
        options=Qiga2Options,
    )
}
