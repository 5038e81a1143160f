"""CQIEA, the conventional binary QIEA that Zhang, Wang and Zhang (2014) compare with in their Table 2.

A variable is a sign bit, integer bits and fraction bits. Every generation observes one string per individual
and updates the best string so far. In each individual that is strictly worse, the Q-bits that differ turn one
step towards the best string, and then every Q-bit passes a NOT gate with probability `mutation`.

The paper gives the code lengths (1 + 2 + 15 bits for Goldstein-Price, 1 + 4 + 20 for its "Shubert"), the step
and the mutation rate. The rest is a choice: the update rule, angles that stop at 0 and π/2, and decoded
values clipped to the box, which the codes overshoot. The code is centred on zero, so on a narrow box far from
zero most strings are clipped to an edge.

The literal loop is in tests/algorithms/binary/test_cqiea.py.
"""

import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from qiealab.algorithms.binary.parts.attractors import Attractors
from qiealab.algorithms.binary.parts.gate import Epsilon, Gate, Step
from qiealab.algorithms.binary.parts.qbits import SparseQBits
from qiealab.algorithms.shared.coding import MAX_BITS, sign_magnitude_decoder
from qiealab.arrays import Floats
from qiealab.engine.algorithm import Algorithm, one_population
from qiealab.engine.runs import Runs
from qiealab.errors import InputError
from qiealab.options import Option, Population
from qiealab.problems.problem import Problem

_RESOLUTION_BITS = 17  # the paper's code for Goldstein-Price cuts its box into 2^17 steps


@dataclass(frozen=True)
class CqieaOptions:
    population: Population = 20
    step: Step = 0.01
    epsilon: Epsilon = 0.0
    mutation: Annotated[float, Option("chance of a NOT gate per Q-bit", at_least=0, at_most=1)] = 0.04
    sign_bit: Annotated[bool | None, Option("give each variable a sign; by default if the box needs one")] = (
        None
    )
    integer_bits: Annotated[
        int | None,
        Option("bits before the point; by default enough for the box", at_least=0, at_most=MAX_BITS),
    ] = None
    fraction_bits: Annotated[
        int | None,
        Option("bits after the point; by default 2^17 steps across the box", at_least=0, at_most=MAX_BITS),
    ] = None


def code_for(options: CqieaOptions, lower: Floats, upper: Floats) -> tuple[bool, int, float]:
    """Whether a variable has a sign bit, how many other bits it has, and the worth of the last one."""
    signed = bool(lower.min() < 0) if options.sign_bit is None else options.sign_bit
    # A derived count may be negative: a tiny box needs no leading fraction bits, a huge one no units.
    integer, fraction = options.integer_bits, options.fraction_bits
    if integer is None:
        integer = math.frexp(max(-lower.min(), upper.max()))[1]
    if fraction is None:
        fraction = min(math.ceil(_RESOLUTION_BITS - math.log2((upper - lower).min())), MAX_BITS - integer)
    if not 1 <= integer + fraction <= MAX_BITS:
        raise InputError(
            f"'integer_bits' and 'fraction_bits' must add up to between 1 and {MAX_BITS}, "
            f"not {integer} + {fraction}"
        )
    return signed, integer + fraction, 2.0**-fraction


def cqiea(runs: Runs, options: CqieaOptions) -> None:
    """Observe, turn towards the best string, and mutate."""
    signed, bits, unit = code_for(options, runs.lower, runs.upper)
    decode = sign_magnitude_decoder(runs.lower, runs.upper, signed, bits, unit)
    shape = runs.count, options.population, runs.dimension * (signed + bits)
    qbits = SparseQBits(shape, Gate(options.step, "clip", options.epsilon), np.array([0.5]))
    attractors = Attractors(shape, np.zeros(options.population, int))

    def advance() -> None:
        strings = qbits.observe(runs.random.generators, runs.live)
        costs = runs.evaluate(decode(strings))
        attractors.accept(strings, costs)
        worse = (costs > attractors.best_cost[:, None]) & runs.live[:, None]
        qbits.turn_towards(attractors.best_string[:, None], strings, worse)
        if options.mutation:
            qbits.negate((runs.random.uniform(*shape[1:]) < options.mutation) & worse[..., None])

    advance()
    runs.watch()
    while True:
        advance()
        runs.end_generation()


def _footprint(options: CqieaOptions, problem: Problem) -> int:
    signed, bits, _ = code_for(options, problem.lower, problem.upper)
    return 8 * options.population * problem.dimension * (signed + bits)


ALGORITHMS = {
    "cqiea": Algorithm(
        title="CQIEA",
        summary="Binary QIEA on a sign-and-magnitude code, with NOT-gate mutation (Zhang, Wang and Zhang)",
        search=cqiea,
        options=CqieaOptions,
        generation_size=one_population,
        start_size=one_population,
        footprint=_footprint,
    )
}
