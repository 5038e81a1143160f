"""The Classic and half-significant-bit (HSB) algorithms of Wright and Jordanov.

"Convergence Properties of Quantum Evolutionary Algorithms on High Dimension Problems", Neurocomputing,
doi:10.1016/j.neucom.2017.08.065, Algorithm 1.

Every individual has Q-bits that start at π/4 and an attractor that starts as a random string. A generation:

1. Observe and evaluate one string per individual. Variables are plain binary, spread evenly over the box.
2. Turn Q-bits by one step, as the reading says.
3. A strictly better string becomes the attractor.
4. Copy each group's best attractor to the group, or, every `migration_period` generations, the best to all.

HSB limits step 2: bit j may be no further from π/4 than bit ⌊j/2⌋ is (equation 5).

- `reading: literal` turns every Q-bit towards the attractor's bit, or away from it if the string is strictly
  better (`rotate: all`). All Q-bits soon become certain, and the errors stay ten times above the paper's.
  HSB counts j within each variable, and limits every Q-bit (`half_index: variable`).
- `reading: fitted` was **chosen by its fit** to the paper's tables. It is the rule of Han and Kim (2002): a
  strictly worse string turns the Q-bits in which it differs from the attractor (`rotate: differing`).
  HSB counts j over the whole string, and limits only the Q-bits that turn (`half_index: string`).

Choices: equations 5 and 13 are missing from our copy of the text. HSB's limit follows the prose, and uses the
partner's angle after that has been turned and limited. Diversity stands in for equation 13. If the groups
cannot be equal, their sizes differ by one.

The literal loop is `literal_probabilities` in tests/algorithms/binary/test_classic.py.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from qiealab.algorithms.binary.classic_options import ClassicOptions, HsbOptions
from qiealab.algorithms.binary.fast_classic import differing
from qiealab.algorithms.binary.fast_classic.dense_qbits import DenseQBits
from qiealab.algorithms.binary.fast_classic.ladder import coarsest_gate
from qiealab.algorithms.binary.parts.attractors import Attractors
from qiealab.algorithms.binary.parts.gate import Gate
from qiealab.algorithms.shared.coding import as_they_are, grid_decoder
from qiealab.arrays import Array
from qiealab.engine.algorithm import Algorithm, one_population
from qiealab.engine.runs import Runs
from qiealab.problems.problem import Problem


def classic(runs: Runs, options: ClassicOptions) -> None:
    """Classic or, with its options, HSB."""
    half_index = getattr(options, "half_index", None)
    if _is_sparse(options, runs.binary):
        differing.search(runs, options, half_index, partial(_watch, runs, options.bits))
    else:
        _touching_all(runs, options, half_index)


def _is_sparse(options: ClassicOptions, on_bit_strings: bool) -> bool:
    """A repair rewrites the string, so on bit strings any Q-bit may turn out to differ."""
    return options.reading == "fitted" and options.rotate != "all" and not on_bit_strings


def _touching_all(runs: Runs, options: ClassicOptions, half_index: str | None) -> None:
    bits = 1 if runs.binary else options.bits
    decode = as_they_are if runs.binary else grid_decoder(runs.lower, runs.upper, bits)
    shape = runs.count, options.population, runs.dimension * bits
    qbits = DenseQBits(shape, coarsest_gate(options.step, options.edge))
    attractors = Attractors(shape, options.group_of())

    strings = qbits.observe(runs.random.generators, runs.live)
    costs = runs.evaluate(decode(strings))
    attractors.accept(strings, costs)
    _watch(runs, bits, qbits.gate, qbits.angles)

    # A run is at rest once all its Q-bits are certain of one shared attractor. Only noise in the objective
    # can wake it, so until then its points come again and nothing else needs doing.
    can_rest = not runs.binary and (options.edge == "clip" or options.rotate == "differing")
    can_skip, nowhere = options.shortcut and runs.is_repeatable, np.empty(0, np.intp)
    resting = np.zeros(runs.count, bool)
    idle = False
    while True:
        if not idle:
            strings = qbits.observe(runs.random.generators, runs.live & ~resting)  # step 1
            points = decode(strings)
        if idle and can_skip and np.isfinite(costs[runs.live]).all():
            costs = runs.evaluate_some(np.empty((0, runs.dimension)), nowhere, costs)
        else:
            costs = runs.evaluate(points)
        better = costs < attractors.costs
        resting &= ~better.any(1)
        idle = not (runs.live & ~resting).any()
        if not idle:
            if options.rotate == "all":  # step 2
                directions = 2 * (attractors.strings ^ better[..., None]).view(np.int8) - 1
            else:
                directions = attractors.strings.view(np.int8) - strings.view(np.int8)
                directions[costs <= attractors.costs] = 0
            qbits.turn(directions)
            if half_index == "string":  # equation 5
                qbits.limit_over_string(directions)
            elif half_index == "variable":
                qbits.limit_within_variables(bits)
            attractors.accept(strings, costs)  # step 3
            if options.migration_period and (runs.generation + 1) % options.migration_period == 0:  # step 4
                attractors.migrate_globally(runs.live)
                if can_rest:
                    resting = qbits.are_certain_of(attractors.strings)
            else:
                attractors.migrate_locally(runs.live)
        runs.end_generation()


def _watch(runs: Runs, bits: int, gate: Gate, angles: Callable[[], Array]) -> None:
    runs.watch(
        diversity=lambda: gate.probabilities(angles()).var(1).mean(1),
        probabilities=lambda: gate.probabilities(angles()[:, 0, :bits]),
    )


def _footprint(options: ClassicOptions, problem: Problem) -> int:
    every_bit = options.population * problem.dimension * (1 if problem.binary else options.bits)
    # Most of a run under the differing rule touches few Q-bits, and gains from more runs side by side.
    return max(every_bit // 8, 1) if _is_sparse(options, problem.binary) and every_bit < 2**22 else every_bit


def _is_hsb_fitted(options: Any) -> bool:
    return options.reading == "fitted" or options.half_index == "string"


_variant = partial(
    Algorithm,
    search=classic,
    footprint=_footprint,
    generation_size=one_population,
    start_size=one_population,
    measures={
        "diversity": "variance of a Q-bit's probability across the population, averaged over the Q-bits",
        "probabilities": "probability of a 1 for each bit of the first variable of the first individual",
    },
)
ALGORITHMS = {
    "classic": _variant(
        title="Classic",
        summary="Binary QIEA that turns its Q-bits by a fixed step (Wright and Jordanov)",
        options=ClassicOptions,
        spaces=("real", "bits"),
    ),
    "hsb": _variant(
        title="HSB",
        summary="Classic, with no bit surer than the one of half its index (Wright and Jordanov)",
        options=HsbOptions,
        is_fitted=_is_hsb_fitted,
    ),
}
