"""QEA, QEA with the Hε gate, and two-phase QEA (Han and Kim, IEEE Trans. Evol. Comput. 8(2), 2004).

At the start every Q-bit has probability `p0`, and each individual's best observation becomes its attractor.
A generation:

1. Observe, repair and evaluate `observations` strings per individual.
2. For each string that is worse than its individual's attractor, turn the Q-bits where the two differ one
   step towards the attractor (equation 4), and keep their probabilities from ε to 1 − ε (equation 9).
3. A strictly better string becomes the attractor.
4. Copy the best string to all individuals, or else each group's best attractor to the group.
5. Test the stop rule: `best_probability` is rule 6, `mean_convergence` 7 and 12, and `max_convergence`
   8 and 13. With `tau` above 1, the run goes on to `tau` times the generation that met it (rule 14).

TPQEA's phase I gives each group its own starting probability (equation 15) and has no global migration. When
its rule is met, phase II starts afresh from the starting probability of the group with the best attractor.

Choices, where the paper is silent:

- Angles bounce at 0 and π/2, which follows from the gate of Han and Kim (2002).
- Each of several observations turns the Q-bits, not only the best. The paper's generation counts agree.
- Local migration is in every generation, as in the 2002 paper. The last group may be smaller than the rest.
- The first and last codes of a real variable are the ends of its box, which gives the paper's lowest values.
- A starting probability beyond the Hε limits is moved onto them.
- Phase II forgets phase I's strings, as the dip in the paper's Fig. 14 shows. Its start counts as one
  generation. A run's result is still its best string of both phases; the note `phase2_best` is the paper's.

The bQIEA of Zhang, Wang and Zhang (2014) is `qea_h_epsilon` with `population: 100`, `group_size: 100`,
`global_period: 0`, `edge: clip` and `towards: updated`.

The literal loop is `LiteralPhase` in tests/algorithms/binary/test_qea.py.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Annotated, Any, Literal

import numpy as np

from qiealab.algorithms.binary.parts import convergence
from qiealab.algorithms.binary.parts.attractors import Attractors
from qiealab.algorithms.binary.parts.convergence import Rule
from qiealab.algorithms.binary.parts.gate import Edge, Epsilon, Gate, Kind, Step
from qiealab.algorithms.binary.parts.qbits import SparseQBits
from qiealab.algorithms.shared.coding import Bits, as_they_are, grid_decoder
from qiealab.arrays import Bools, Floats
from qiealab.engine.algorithm import Algorithm
from qiealab.engine.runs import Runs
from qiealab.errors import InputError
from qiealab.options import Option, Population
from qiealab.problems.problem import Problem


@dataclass(frozen=True)
class SharedOptions:
    population: Population = 15
    observations: Annotated[int, Option("strings per individual and generation", at_least=1)] = 1
    step: Step = 0.01
    epsilon: Epsilon = 0.0
    edge: Edge = "reflect"
    towards: Annotated[
        Literal["previous", "updated"],
        Option("turn towards the attractors as they are before or after this generation's update"),
    ] = "previous"
    group_size: Annotated[int, Option("individuals per local group", at_least=1, at_most=1e9)] = 3
    local_period: Annotated[int, Option("generations between local migrations; 0 is off", at_least=0)] = 1
    global_period: Annotated[int, Option("generations between global migrations; 0 is off", at_least=0)] = 100
    bits: Bits = 18
    coding: Annotated[Literal["gray", "plain"], Option("binary code of a real variable")] = "gray"
    stop: Annotated[Literal["none"] | Rule, Option("end a run when this measure passes gamma")] = "none"
    gamma: Annotated[float, Option("threshold of the stop rule", above=0, below=1)] = 0.99
    tau: Annotated[float, Option("go on to this multiple of the generation that met it", at_least=1)] = 1.0
    # Keyword-only, so that the options of the subclasses keep their places.
    gate: Kind = field(default="rotation", kw_only=True)


@dataclass(frozen=True)
class QeaOptions(SharedOptions):
    p0: Annotated[float, Option("starting probability of a 1", at_least=0, at_most=1)] = 0.5


@dataclass(frozen=True)
class HEpsilonOptions(QeaOptions):
    epsilon: Epsilon = 0.01


@dataclass(frozen=True)
class TwoPhaseOptions(SharedOptions):
    delta: Annotated[
        float, Option("phase I's starting probabilities run from 1 − δ to δ", at_least=0, below=0.5)
    ] = 0.01
    phase1_stop: Annotated[Rule, Option("end phase I when this passes phase1_gamma")] = "max_convergence"
    phase1_gamma: Annotated[float, Option("threshold of phase I's rule", above=0, below=1)] = 0.99

    def __post_init__(self) -> None:
        if self.population <= self.group_size:
            raise InputError(
                f"phase I compares groups, so the population ({self.population}) "
                f"must be larger than 'group_size' ({self.group_size})"
            )


class _Search:
    """The state and the steps that one phase and two have in common."""

    def __init__(self, runs: Runs, options: SharedOptions, start: Floats) -> None:
        """Makes generation 0. `start` is the starting probability of each individual."""
        self._runs, self._options = runs, options
        bits, gray = 1 if runs.binary else options.bits, options.coding == "gray"
        self._decode = as_they_are if runs.binary else grid_decoder(runs.lower, runs.upper, bits, gray)
        shape = runs.count, options.population, runs.dimension * bits
        gate = Gate(options.step, options.edge, options.epsilon, is_linear=options.gate == "linear")
        self.qbits = SparseQBits(shape, gate, start[:, None])
        self.attractors = Attractors(shape, np.arange(options.population) // options.group_size)
        self._last_generation = np.full(runs.count, np.inf)
        nobody = np.zeros(runs.count, bool)
        self.advance(starting=~nobody, may_migrate_globally=nobody)
        runs.watch(
            best_probability=lambda: convergence.best_probability(
                self.qbits.probabilities, self.attractors.best_string
            ),
            mean_convergence=lambda: convergence.mean_convergence(self.qbits.probabilities),
            max_convergence=lambda: convergence.max_convergence(self.qbits.probabilities),
            entropy=lambda: convergence.entropy(self.qbits.probabilities),
            attractor_best=lambda: runs.values_of(self.attractors.best_cost),
        )

    def advance(self, starting: Bools, may_migrate_globally: Bools) -> None:
        """Steps 1 to 4. Runs that are `starting` have no attractors yet, so no string of theirs is worse."""
        runs, options = self._runs, self._options
        strings = self.qbits.observe(runs.random.generators, runs.live, options.observations)  # step 1
        costs = runs.evaluate(self._decode(strings))
        parts = [slice(at, at + options.population) for at in range(0, costs.shape[1], options.population)]
        observations = [(strings[:, part], costs[:, part]) for part in parts]
        if options.towards == "previous":
            self._turn(observations)  # step 2: equations 4 and 9
        for observation in observations:
            self.attractors.accept(*observation)  # step 3
        if options.towards == "previous":
            self._migrate(runs.live & ~starting, may_migrate_globally)  # step 4
        else:
            self._migrate(runs.live, may_migrate_globally)
            self._turn(observations)

    def meets(self, rule: Rule, gamma: float) -> Bools:
        return convergence.rule_is_met(
            rule, gamma, self._options.epsilon, self.qbits.probabilities, self.attractors.best_string
        )

    def apply_stop_rule(self, which: Bools) -> None:
        runs, options = self._runs, self._options
        if options.stop != "none" and which.any():
            met = which & self.meets(options.stop, options.gamma) & np.isinf(self._last_generation)
            # Rounded, because 1.1 × 50 comes out a hair above 55.
            self._last_generation[met] = round(options.tau * runs.generation, 6)  # rule 14
            runs.stop(self._last_generation <= runs.generation)

    def _turn(self, observations: list[tuple[Bools, Floats]]) -> None:
        for strings, costs in observations:
            worse = (costs > self.attractors.costs) & self._runs.live[:, None]
            self.qbits.turn_towards(self.attractors.strings, strings, worse)

    def _migrate(self, which: Bools, may_migrate_globally: Bools) -> None:
        options, generation = self._options, self._runs.generation + 1
        if options.global_period and generation % options.global_period == 0:
            self.attractors.migrate_globally(which & may_migrate_globally)
        if options.local_period and generation % options.local_period == 0:
            self.attractors.migrate_locally(which)


def qea(runs: Runs, options: QeaOptions) -> None:
    """QEA, with the plain gate or the Hε gate."""
    search = _Search(runs, options, np.full(options.population, options.p0))
    nobody = np.zeros(runs.count, bool)
    while True:
        search.advance(starting=nobody, may_migrate_globally=runs.live)
        runs.end_generation()
        search.apply_stop_rule(runs.live)


def tpqea(runs: Runs, options: TwoPhaseOptions) -> None:
    """A first phase finds the best starting probability, and a second starts again from it."""
    group_of = np.arange(options.population) // options.group_size
    start = 1 - options.delta - (1 - 2 * options.delta) * group_of / group_of[-1]  # equation 15
    start = start.round(12).clip(options.epsilon, 1 - options.epsilon)
    search = _Search(runs, options, start)
    second_phase, starting = np.zeros((2, runs.count), bool)
    phase1_generations, p0 = np.full((2, runs.count), np.nan)
    while True:
        search.advance(starting, may_migrate_globally=second_phase)
        runs.end_generation()
        # Not through `runs.note`, which would miss a last generation that the budget cut short.
        best = search.attractors.best_cost
        runs.notes["phase2_best"] = np.where(second_phase & np.isfinite(best), runs.values_of(best), np.nan)
        search.apply_stop_rule(second_phase & ~starting)

        starting = runs.live & ~second_phase
        if starting.any():
            starting &= search.meets(options.phase1_stop, options.phase1_gamma)
        if starting.any():
            phase1_generations[starting] = runs.generation
            p0[starting] = start[search.attractors.costs[starting].argmin(1)]
            runs.note("phase1_generations", phase1_generations)
            runs.note("p0", p0)
            search.qbits.restart(starting, p0[starting, None, None])
            search.attractors.forget(starting)
            second_phase |= starting


def _generation_size(options: SharedOptions, dimension: int) -> int:
    return options.population * options.observations


def _footprint(options: SharedOptions, problem: Problem) -> int:
    bits = problem.dimension * (1 if problem.binary else options.bits)
    return bits * _generation_size(options, problem.dimension)


_variant: Callable[..., Algorithm[Any]] = partial(
    Algorithm,
    generation_size=_generation_size,
    start_size=_generation_size,
    footprint=_footprint,
    spaces=("real", "bits"),
    measures={
        "best_probability": "Prob(b): mean chance that an individual is observed as the best string",
        "mean_convergence": "C_av: mean of |1 − 2p| over all Q-bits",
        "max_convergence": "C_max: mean of |1 − 2p| in the most converged individual",
        "entropy": "entropy of an individual in bits, averaged over the population",
        "attractor_best": "value of the best attractor, which starts afresh in TPQEA's phase II",
    },
)
ALGORITHMS = {
    "qea": _variant(
        title="QEA",
        summary="Binary QEA with the rotation gate and migration (Han and Kim)",
        search=qea,
        options=QeaOptions,
    ),
    "qea_h_epsilon": _variant(
        title="QEA Hε",
        summary="QEA whose Q-bits never become certain (Han and Kim)",
        search=qea,
        options=HEpsilonOptions,
    ),
    "tpqea": _variant(
        title="TPQEA",
        summary="QEA with a first phase that chooses the starting probability (Han and Kim)",
        search=tpqea,
        options=TwoPhaseOptions,
        notes={
            "phase1_generations": "generations in phase I; empty if it never ended",
            "p0": "starting probability that phase I chose",
            "phase2_best": "best value of phase II alone",
        },
    ),
}
