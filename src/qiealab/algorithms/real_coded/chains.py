"""DCQIEA, TCQIEA and FCQIEA: the two-, three- and four-chain algorithms of Zhang, Wang and Zhang (2014).

R. Zhang, Z. Wang and H. Zhang, Mathematical Problems in Engineering 2014, article 620325.

A gene is a point on a unit sphere, given by one, two or three angles (θ, φ, β). Its Cartesian coordinates

    cos θ,   cos φ sin θ,   cos β sin φ sin θ,   sin β sin φ sin θ        (eq. 14; fewer chains end sooner)

are each mapped onto the box (eq. 15), so a chromosome yields one candidate per chain. In every generation
each angle turns by a fixed step towards the guide, the chromosome that gave the best point so far (eq. 16,
Theorem 1), and mutation turns all angles a of a gene into π/2 - a (eq. 26). The gates act on the angles: the
printed matrices U and V divide by amplitudes that can be 0, and V has tan β where its result needs cot β.

The later chains are products of sines, so they crowd round the centre of the box whatever the objective is.
Chain values are rounded to about 1e-12 before they are evaluated, which keeps ties and zeros exact.

Where the paper can be read in two ways, the default is a choice made from its text, not by fit:

- `direction`. Eqs. 22-24 open with a sign that turns away from the guide (`opposite`) and conclude with one
  that turns `towards` it. B and C are differences there, but look like determinants in eqs. 18-19
  (`shortest`). `random` is not in the paper: it is the control that shows what the rule contributes.
- `ties`. Theorem 1 picks a direction at `random`; Table 1 lists `zero`.
- `clamp`. The proof needs θ and φ in [0, π]. They start there, but no step of the paper keeps them there.
- `elite`. Lemma 3 needs the guide put back into the population (`reinsert`); step 6 may only store it.
- `ratios`. Eq. 34 multiplies the step by K and L, and fits the reported optima. Eq. 33 divides by them.

One combination was found by fit: `direction: opposite`, `clamp: true` and `mutation: 0` give the exact zeros
of Table 5. θ is driven to 0 or π and held there, which puts every chain but the first on the centre of the
box. That shows how such numbers can arise, not what the authors ran.

Another is `genes: equal` with `ties: zero` and `clamp: true`. All genes of a chromosome are then one, against
eq. 5, so it searches the box's diagonal, on which every optimum of Table 5 lies.

The literal loop, with angles in place of cosines and sines, is in tests/algorithms/real_coded/test_chains.py.

The two- and three-chain algorithms are due to S. Li and P. Li. This paper gives only their encodings and
steps, so they share the four-chain rules here, without the gradient-scaled step of some two-chain versions.
"""

import math
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Literal

import numpy as np

from qiealab.algorithms.real_coded.amplitudes import (
    NEGLIGIBLE,
    NORMALISE_EVERY,
    as_signs,
    from_angles,
    normalise,
    rotate,
)
from qiealab.algorithms.shared.box_frame import BoxFrame
from qiealab.algorithms.shared.sparse_draws import chosen_sites, coin_flips
from qiealab.arrays import Array, Bools, Floats
from qiealab.engine.algorithm import Algorithm
from qiealab.engine.runs import Runs
from qiealab.errors import InputError
from qiealab.options import Option, Population

# Adding this and taking it away again rounds a chain value to a multiple of 2⁻⁴⁰, about 1e-12. A chromosome
# that turns back to the guide's place then ties with it. Otherwise its last bits would make it worse, and the
# population would fill up with reinserted copies of the guide.
_GRID_SHIFT = 1.5 * 2**12

Clamp = Annotated[bool, Option("hold every angle but the last in [0, π]")]


@dataclass(frozen=True)
class TwoChainOptions:
    chains: ClassVar[int] = 2

    population: Population = 20
    step: Annotated[float, Option("rotation step, in multiples of π", at_least=1e-6, at_most=1)] = 0.01
    mutation: Annotated[float, Option("probability that a gene mutates", at_least=0, at_most=1)] = 0.05
    direction: Annotated[
        Literal["towards", "opposite", "shortest", "random"],
        Option("how angles turn relative to the guide's"),
    ] = "towards"
    ties: Annotated[
        Literal["random", "zero"], Option("turn either way, or stay, where the rule gives no direction")
    ] = "random"
    elite: Annotated[
        Literal["reinsert", "archive"], Option("whether a lost best chromosome replaces the worst one")
    ] = "reinsert"
    genes: Annotated[
        Literal["independent", "equal"],
        Option("a gene per variable, or one that all variables share", before="independent"),
    ] = "independent"

    def steps(self) -> list[float]:
        """For θ, φ and β, as far as they exist, in multiples of π."""
        return [self.step] * (self.chains - 1)

    def clamped_angles(self) -> int:
        """How many of the first angles stop at the ends of their range."""
        return 0


@dataclass(frozen=True)
class ThreeChainOptions(TwoChainOptions):
    chains: ClassVar[int] = 3

    clamp: Clamp = False

    def clamped_angles(self) -> int:
        """All but the last, under `clamp`."""
        return self.chains - 2 if self.clamp else 0


@dataclass(frozen=True)
class FourChainOptions(ThreeChainOptions):
    chains: ClassVar[int] = 4

    step: Annotated[float, Option("rotation step of β, in multiples of π", at_least=1e-6, at_most=1)] = 0.015
    step_ratio: Annotated[float, Option("K and L at once", at_least=0.01, at_most=100)] = 1.0
    phi_ratio: Annotated[
        float | None,
        Option("K, the step of φ over that of β; by default step_ratio", at_least=0.01, at_most=100),
    ] = None
    theta_ratio: Annotated[
        float | None,
        Option("L, the step of θ over that of φ; by default step_ratio", at_least=0.01, at_most=100),
    ] = None
    ratios: Annotated[
        Literal["multiply", "divide"], Option("K and L multiply the step (eq. 34) or divide it (eq. 33)")
    ] = "multiply"

    def __post_init__(self) -> None:
        if self.step_ratio != 1 and self.phi_ratio is not None and self.theta_ratio is not None:
            raise InputError("option 'step_ratio': has no effect beside both 'phi_ratio' and 'theta_ratio'")

    def steps(self) -> list[float]:
        """The gate's step for each angle, in multiples of π."""
        power = 1 if self.ratios == "multiply" else -1
        phi_step = self.step * (self.phi_ratio or self.step_ratio) ** power
        return [phi_step * (self.theta_ratio or self.step_ratio) ** power, phi_step, self.step]


class Chromosomes:
    """Views of one array shaped (planes, runs, chromosomes, D), so one assignment copies a chromosome."""

    def __init__(self, planes: Floats) -> None:
        angles = len(planes) // 3
        self.planes = planes
        self.pairs = planes[: 2 * angles].reshape(2, angles, *planes.shape[1:])  # cosines and sines
        self.values = planes[2 * angles :]  # one plane per chain

    @classmethod
    def at(cls, radians: Floats) -> "Chromosomes":
        """From angles shaped (angles, runs, chromosomes, D)."""
        chromosomes = cls(np.empty((3 * len(radians) + 1, *radians.shape[1:])))
        chromosomes.pairs[:] = from_angles(radians)
        chromosomes.update_values()
        return chromosomes

    def update_values(self) -> None:
        """Work out each chain's values from the angles."""
        (cosines, sines), remainder = self.pairs, self.values[-1]
        self.values[0], remainder[:] = cosines[0], sines[0]
        for angle in range(1, len(cosines)):
            np.multiply(remainder, cosines[angle], out=self.values[angle])
            remainder *= sines[angle]


def chain_search(runs: Runs, options: TwoChainOptions) -> None:
    """Turn every chromosome towards the best so far, and evaluate all of its chains."""
    size, angles, every_run = options.population, options.chains - 1, np.arange(runs.count)
    box = BoxFrame(runs, options.chains * size)
    points = np.empty((runs.count, options.chains, size, runs.dimension))
    length = 1 if options.genes == "equal" else runs.dimension  # genes per chromosome
    gate = RotationGate(options)

    radians = np.pi * runs.random.uniform(angles, size, length).swapaxes(0, 1)
    radians[-1] *= 2
    population = Chromosomes.at(radians)
    # Every chromosome faces its own copy of the guide: the guide changes rarely, and broadcasting is slow.
    guide, guide_cost = Chromosomes(population.planes[:, :, :1].repeat(size, 2)), np.full(runs.count, np.inf)

    def evaluate() -> Floats:
        """Return the cost of each chromosome's best chain, and keep the guide up to date."""
        np.add(population.values.swapaxes(0, 1), _GRID_SHIFT, out=points)
        np.subtract(points, _GRID_SHIFT, out=points)
        chain_costs = runs.evaluate(box.place(points.reshape(runs.count, -1, runs.dimension)))  # eq. 15
        costs = chain_costs.reshape(runs.count, -1, size).min(1)
        best = costs.argmin(1)
        improved = (costs[every_run, best] < guide_cost).nonzero()[0]
        if len(improved):
            guide.planes[:, improved] = population.planes[:, improved, best[improved], None]
            guide_cost[improved] = costs[improved, best[improved]]
        return costs

    costs = evaluate()
    runs.watch()
    while True:
        elite = costs.argmin(1)
        if options.elite == "reinsert":  # step 6
            lost = (costs[every_run, elite] > guide_cost).nonzero()[0]
            elite[lost] = costs.argmax(1)[lost]
            population.planes[:, lost, elite[lost]] = guide.planes[:, lost, 0]

        coins = coin_flips(runs.random, angles, size, length).swapaxes(0, 1)
        gate.turn(population.pairs, directions(population, guide, coins, options))  # eq. 16, Theorem 1

        genes, _ = chosen_sites(runs.random, size * length, options.mutation)
        is_ordinary = (np.arange(size) != elite[:, None]).ravel()
        mutate(population.pairs, genes[is_ordinary[genes // length]], options.clamped_angles())  # eq. 26

        if runs.generation % NORMALISE_EVERY == 0:
            normalise(population.pairs)
            normalise(guide.pairs)
            guide.update_values()
        population.update_values()  # eq. 14
        costs = evaluate()
        runs.end_generation()


def directions(population: Chromosomes, guide: Chromosomes, coins: Bools, options: TwoChainOptions) -> Array:
    """+1, -1 or 0 for every angle. `coins` settle the ties."""
    if options.direction == "random":
        return as_signs(coins)
    if options.direction == "shortest":
        lead = population.pairs[1] * guide.pairs[0]
        lead -= population.pairs[0] * guide.pairs[1]
    else:
        # The paper's C and B are differences (eqs. 24 and 23); the last angle has the determinant A (eq. 21).
        own, wanted = population.values, guide.values
        lead = np.empty(coins.shape)
        np.subtract(wanted[:-2], own[:-2], out=lead[:-1])
        np.multiply(wanted[-2], own[-1], out=lead[-1])
        lead[-1] -= own[-2] * wanted[-1]
    up, down = lead < -NEGLIGIBLE, lead > NEGLIGIBLE
    if options.direction == "opposite":
        up, down = down, up
    if options.ties == "zero":
        return up.view(np.int8) - down.view(np.int8)
    return as_signs(up | (coins & ~down))


class RotationGate:
    """Eq. 16: every angle moves by its own fixed step."""

    def __init__(self, options: TwoChainOptions) -> None:
        self._steps = options.steps()
        self._clamped = options.clamped_angles()
        self._may_stay = options.ties == "zero"

    def turn(self, pairs: Floats, signs: Array) -> None:
        """Turn each angle by its step in the direction of its sign, in place."""
        for angle, (step, sign) in enumerate(zip(self._steps, signs, strict=True)):
            cosine, sine = math.cos(math.pi * step), math.sin(math.pi * step)
            rotate(pairs[:, angle], np.where(sign, cosine, 1.0) if self._may_stay else cosine, sign * sine)
            if angle < self._clamped:
                # A step shorter than π has left [0, π] if the sine is negative; a longer one always has.
                cosines, sines = pairs[:, angle]
                stopped = np.flatnonzero((sign != 0) & (sines < (NEGLIGIBLE if step < 1 else np.inf)))
                cosines.put(stopped, -sign.take(stopped))
                sines.put(stopped, 0)


def mutate(pairs: Floats, genes: Array, clamped_angles: int) -> None:
    """Eq. 26 at these flat indices: π/2 - a has the cosine and the sine of a exchanged."""
    for angle, (cosines, sines) in enumerate(pairs.reshape(2, pairs.shape[1], -1).swapaxes(0, 1)):
        new_cosines, new_sines = sines[genes], cosines[genes]
        if angle < clamped_angles:
            below_zero = new_sines < NEGLIGIBLE
            new_cosines[below_zero], new_sines[below_zero] = 1, 0
        cosines[genes], sines[genes] = new_cosines, new_sines


def _all_chains(options: TwoChainOptions, dimension: int) -> int:
    return options.chains * options.population


def _is_fitted(options: TwoChainOptions) -> bool:
    """The three readings that were found by their fit to Tables 4 and 5: diagonal, favourable, collapsing."""
    is_collapsing = options.direction == "opposite" and options.mutation == 0
    is_clamped = options.clamped_angles() > 0
    return options.genes == "equal" or (is_clamped and (options.mutation == 0.01 or is_collapsing))


def _chain_algorithm(title: str, summary: str, options: type[TwoChainOptions]) -> Algorithm[Any]:
    return Algorithm(
        title,
        summary,
        chain_search,
        options,
        generation_size=_all_chains,
        start_size=_all_chains,
        is_fitted=_is_fitted,
    )


ALGORITHMS = {
    "dcqiea": _chain_algorithm(
        "DCQIEA", "Two candidates per chromosome, from genes on a circle", TwoChainOptions
    ),
    "tcqiea": _chain_algorithm(
        "TCQIEA", "Three candidates per chromosome, from genes on the Bloch sphere", ThreeChainOptions
    ),
    "fcqiea": _chain_algorithm(
        "FCQIEA", "Four candidates per chromosome, from genes of three angles", FourChainOptions
    ),
}
