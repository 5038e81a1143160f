"""The classical algorithms that keep one probability per bit, as a QIEA keeps one Q-bit.

cGA (Harik, Lobo and Goldberg, 1999) and PBIL (Baluja, 1994) follow library documentation. UMDA (Mühlenbein
and Paaß, 1996) and all default settings are model-recalled. Probabilities start at ½ and stay from 1/n to 1 −
1/n, which is the modern convention. PBIL has neither Baluja's negative rate nor his mutation.

PBIL's step ρ(b − p) is the mean of the linear gate's ρ(b − s) over the observed bit s. Our own control,
`gate: rotation`, is the same mean of the rotation gate: it adds ρ(b − p)·π/2 to the angle.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np

from qiealab.algorithms.shared.on_strings import StringOptions, string_algorithm, string_costs
from qiealab.algorithms.shared.population import members
from qiealab.arrays import Bools, Floats
from qiealab.engine.runs import Runs
from qiealab.options import Option, Population


@dataclass(frozen=True)
class CgaOptions(StringOptions):
    virtual_population: Annotated[
        int | None, Option("K; a probability moves by 1/K. Unless given, √n·ln n for n bits", at_least=1)
    ] = None


@dataclass(frozen=True)
class PbilOptions(StringOptions):
    population: Population = 50
    rate: Annotated[float, Option("ρ, the weight of a generation's best string", above=0, at_most=1)] = 0.1
    gate: Annotated[
        Literal["linear", "rotation"], Option("rotation turns an angle, as a QIEA does", before="linear")
    ] = "linear"
    epsilon: Annotated[
        float | None,
        Option("probabilities stay from ε to 1 − ε. Unless given, 1/n", at_least=0, below=0.5, before=None),
    ] = None


@dataclass(frozen=True)
class UmdaOptions(StringOptions):
    population: Population = 50
    selected: Annotated[float, Option("the share of strings that is learned from", above=0, at_most=1)] = 0.5


def _sample_and_learn(
    runs: Runs,
    options: StringOptions,
    size: int,
    learn: Callable[[Floats, Bools], Floats],
    margin: float | None = None,
) -> None:
    """`learn` gets the probabilities, and the strings sorted with the best first."""
    length, costs_of = string_costs(runs, options)
    probabilities = np.full((runs.count, length), 0.5)
    if margin is None:
        margin = min(1 / length, 0.5)
    while True:
        strings = runs.random.uniform(size, length) < probabilities[:, None]
        order = costs_of(strings).argsort(1, kind="stable")
        probabilities = learn(probabilities, members(strings, order)).clip(margin, 1 - margin)
        runs.end_generation()


def cga(runs: Runs, options: CgaOptions) -> None:
    """The compact GA: step towards the better of two strings, where they differ."""
    length, _ = string_costs(runs, options)
    step = 1 / (options.virtual_population or max(round(math.sqrt(length) * math.log(length)), 2))
    _sample_and_learn(runs, options, 2, lambda p, strings: p + step * strings[:, 0] - step * strings[:, 1])


def pbil(runs: Runs, options: PbilOptions) -> None:
    """Move the probabilities towards the generation's best string."""
    rate = options.rate

    def learn(p: Floats, strings: Bools) -> Floats:
        if options.gate == "linear":
            return (1 - rate) * p + rate * strings[:, 0]
        angles = np.arcsin(np.sqrt(p)) + np.pi / 2 * rate * (strings[:, 0] - p)
        return np.sin(angles.clip(0, np.pi / 2)) ** 2

    _sample_and_learn(runs, options, options.population, learn, options.epsilon)


def umda(runs: Runs, options: UmdaOptions) -> None:
    """Set the probabilities to the frequencies among the selected strings."""
    count = max(round(options.selected * options.population), 1)
    _sample_and_learn(runs, options, options.population, lambda p, strings: strings[:, :count].mean(1))


ALGORITHMS = {
    "cga": string_algorithm(
        title="cGA",
        summary="Compact GA: two strings compete, and each probability steps towards the winner",
        search=cga,
        options=CgaOptions,
        generation_size=lambda options, dimension: 2,
    ),
    "pbil": string_algorithm(
        title="PBIL",
        summary="Probabilities move towards each generation's best string",
        search=pbil,
        options=PbilOptions,
    ),
    "umda": string_algorithm(
        title="UMDA",
        summary="Probabilities become the mean of the better strings",
        search=umda,
        options=UmdaOptions,
    ),
}
