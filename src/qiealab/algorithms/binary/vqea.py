"""The versatile QEA (Defoin Platel, Schliebs and Kasabov, 2007 and 2009).

It is QEA whose attractor is the best string of the previous generation, however good earlier ones were. That
much is in the abstract. The single group of 10, the step and the margin of one step are model-recalled.
"""

from dataclasses import dataclass

import numpy as np

from qiealab.algorithms.binary.parts.gate import Epsilon, Gate, Kind, Step
from qiealab.algorithms.binary.parts.qbits import SparseQBits
from qiealab.algorithms.shared.on_strings import StringOptions, string_algorithm, string_costs
from qiealab.algorithms.shared.population import members
from qiealab.engine.runs import Runs
from qiealab.options import Population


@dataclass(frozen=True)
class VqeaOptions(StringOptions):
    population: Population = 10
    step: Step = 0.01
    epsilon: Epsilon = 0.000986636  # sin² 0.01π
    gate: Kind = "rotation"


def vqea(runs: Runs, options: VqeaOptions) -> None:
    """Observe, turn towards the attractors, and replace those in every generation."""
    length, costs_of = string_costs(runs, options)
    gate = Gate(options.step, "clip", options.epsilon, is_linear=options.gate == "linear")
    qbits = SparseQBits((runs.count, options.population, length), gate, np.array([0.5]))
    attractor, attractor_cost = np.zeros((runs.count, 1, length), bool), np.full((runs.count, 1), np.inf)
    while True:
        strings = qbits.observe(runs.random.generators, runs.live)
        costs = costs_of(strings)
        qbits.turn_towards(attractor, strings, costs > attractor_cost)
        attractor, attractor_cost = members(strings, costs.argmin(1)[:, None]), costs.min(1, keepdims=True)
        runs.end_generation()


ALGORITHMS = {
    "vqea": string_algorithm(
        title="vQEA",
        summary="QEA whose attractor is replaced in every generation",
        search=vqea,
        options=VqeaOptions,
    )
}
