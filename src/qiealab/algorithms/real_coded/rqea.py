"""RQEA, the real-observation quantum-inspired evolutionary algorithm of Zhang and Rong (2007).

G. Zhang and H. Rong, ICCS 2007, Part IV, LNCS 4490, pages 989-996; section 2, steps 1-8 and Table 1.

A coordinate is one Q-bit (α, β) = (cos t, sin t). Observing it gives α² with probability α² and otherwise β²,
as a fraction of the coordinate's range. Every Q-bit then turns by k = (π/2) exp(-(g mod 100)/10) in the
direction that Table 1 gives for the guide, the best individual since the last catastrophe. Migration moves
Q-bits within an individual, and a catastrophe starts afresh.

The paper leaves much open. The defaults were **chosen by fit** to its Table 2 from about 140 readings, so
they show what could have produced that table, not what the authors ran.

- `start`. The paper's α = β = 1/√2 (`equal`) observes the centre of the box, the optimum of nine of its
  thirteen functions, which its non-zero means rule out. So the angles are `random`. `equal_unscored` lets
  the equal start steer generation 1's rotation without scoring it; as all individuals are alike, that needs
  no evaluation, and none is charged.
- `guide`. The best individual's amplitudes as `stored`, or `collapsed`: exchanged wherever β² was observed.
- `direction`. Table 1 as `printed`, although its last row turns away from a guide in the same quadrant.
  `survey` makes that row like the first. `shortest` takes the shortest way to the guide's observations.
- `migration`. Step 7 is a sketch without a rule or a rate. Only `broadcast` comes near Table 2: in each of
  four individuals one Q-bit overwrites all the others. It searches the box's diagonal, and fails unless the
  optimum lies there, at the centre or near the upper corner. `swap` (two Q-bits trade places) is the most
  literal reading; `shift` moves all Q-bits round by one place; `copy` overwrites one Q-bit with another.
- `catastrophe`. Step 8 names a number of generations, Cg, and no action. `restart` redraws all Q-bits and
  forgets the guide after Cg generations without improvement, `keep_guide` does not forget it, and `periodic`
  restarts every Cg generations.

`migration_period: 50` with `migrants: 10` and `start: random_amplitude` fits Table 2's means better than the
defaults, but its errors have too heavy a tail.

`variant: survey` outlines the later rQIEA (G. Zhang, Journal of Heuristics 17, 2011) as third-party
implementations have it; the survey's own text was not available. α starts uniform on [-1, 1], a fair coin
picks α² or β², k = π/(100 + g mod 100), two individuals `exchange` a stretch of Q-bits, and there is no
catastrophe. `variant: program_2011` follows a description of a program attributed to Zhang, and is far less
biased. It observes within a `window` round the best point, which shrinks by 0.983 in every generation. All
coordinates of individual i read one `shared` Q-bit, number i of the whole population, which may be a slip.

The literal loop is in tests/algorithms/real_coded/test_rqea.py, where `literal_sign` spells out Table 1.
"""

import math

import numpy as np
from numpy.random import Generator

from qiealab.algorithms.real_coded.amplitudes import (
    NEGLIGIBLE,
    NORMALISE_EVERY,
    as_signs,
    from_angles,
    normalise,
    rotate,
)
from qiealab.algorithms.real_coded.rqea_migration import migrate
from qiealab.algorithms.real_coded.rqea_options import RqeaOptions
from qiealab.algorithms.shared.box_frame import BoxFrame
from qiealab.algorithms.shared.sparse_draws import coin_flips
from qiealab.arrays import Array, Bools, Floats
from qiealab.engine.algorithm import Algorithm, no_start, one_population
from qiealab.engine.runs import Runs
from qiealab.engine.streams import Streams


def rqea(runs: Runs, options: RqeaOptions) -> None:
    """Observe real points from the Q-bits, and turn those towards the best so far."""
    random, shape = runs.random, (options.population, runs.dimension)
    box = BoxFrame(runs, options.population)
    # Shaped (2, runs, individuals, D): α, then β.
    qbits = np.stack([fresh_qbits(generator, options.start, shape) for generator in random.generators], 1)
    # Every individual faces its own copy of the guide, because broadcasting is slow.
    guide = qbits[:, :, :1].repeat(options.population, 2)
    guide_cost, stall = np.full(runs.count, np.inf), np.zeros(runs.count, int)
    redraw = options.catastrophe_to or (
        "random_amplitude" if options.start == "random_amplitude" else "random"
    )

    def turn(generation: int) -> None:
        step = step_size(generation, options.schedule)
        rotate(qbits, math.cos(step), directions(random, qbits, guide, options.direction) * math.sin(step))

    generation, half_width = 0, (runs.upper - runs.lower) / 2
    if options.start == "equal_unscored":
        generation = 1
        turn(generation)
    runs.watch()
    while True:
        generation += 1
        read = _shared_qbits(qbits) if options.reads == "shared" else qbits
        offsets, showed_alpha = observe(random, read, options.observation)  # step 2
        if options.window is None:
            costs = runs.evaluate(box.place(offsets))  # step 3
        else:
            costs = runs.evaluate(box.clip(_in_window(runs, offsets, half_width)))
            half_width = half_width * options.window

        lowest = costs.min(1)  # step 4 keeps the best
        improved = (lowest < guide_cost).nonzero()[0]
        stall += 1
        if len(improved):
            best = costs.argmin(1)[improved]
            leaders = qbits[:, improved, best]
            if options.guide == "collapsed":
                leaders = np.where(showed_alpha[improved, best], leaders, leaders[::-1])
            guide[:, improved] = leaders[:, :, None]
            guide_cost[improved], stall[improved] = lowest[improved], 0

        turn(generation)  # step 6
        if generation % (options.migration_period or 1) == 0:
            migrate(random, qbits, options)  # step 7
        if generation % NORMALISE_EVERY == 0:
            normalise(qbits)

        for run in struck_runs(stall, generation, options):  # step 8
            qbits[:, run] = fresh_qbits(random.generators[run], redraw, shape)
            stall[run] = 0
            if options.catastrophe != "keep_guide":
                guide_cost[run] = np.inf
        runs.end_generation()


def _shared_qbits(qbits: Floats) -> Floats:
    size = qbits.shape[2]
    return np.broadcast_to(qbits.reshape(2, qbits.shape[1], -1)[..., :size, None], qbits.shape)


def _in_window(runs: Runs, offsets: Floats, half_width: Floats) -> Floats:
    """Until a run has a best point, which is NaN, its window is the whole box."""
    lower = np.fmax(runs.best_point - half_width, runs.lower)[:, None]
    upper = np.fmin(runs.best_point + half_width, runs.upper)[:, None]
    return lower + (offsets + 1) / 2 * (upper - lower)


def fresh_qbits(generator: Generator, start: str | None, shape: tuple[int, int]) -> Floats:
    """One run's pairs (α, β), in the state that `start` names."""
    if start == "random":
        return from_angles(2 * np.pi * generator.random(shape))
    if start == "random_amplitude":
        alpha = generator.uniform(-1, 1, shape)
        return np.array([alpha, np.sqrt(1 - alpha**2) * generator.choice([-1, 1], shape)])
    return np.full((2, *shape), math.sqrt(0.5))


def observe(random: Streams, qbits: Floats, observation: str | None) -> tuple[Floats, Bools]:
    """Each Q-bit's offset from the centre on a scale from -1 to 1, and whether it showed α²."""
    alpha_squared, beta_squared = qbits * qbits
    if observation == "fair":
        showed_alpha = coin_flips(random, *qbits.shape[2:])
    else:
        showed_alpha = random.uniform(*qbits.shape[2:]) < alpha_squared
    # 2α² - 1 = α² - β², and showing β² mirrors that. In this form equal amplitudes give exactly 0.
    offsets = np.subtract(alpha_squared, beta_squared, out=alpha_squared)
    offsets *= as_signs(showed_alpha)
    return offsets, showed_alpha


def step_size(generation: int, schedule: str | None) -> float:
    """The paper's k, in radians."""
    age = generation % 100
    return math.pi / (100 + age) if schedule == "harmonic" else math.pi / 2 * math.exp(-age / 10)


def directions(random: Streams, qbits: Floats, guide: Floats, rule: str | None) -> Array:
    """Table 1: +1 or -1 for every Q-bit. Its phases ξ = arctan(β/α) compare as their tangents do."""
    (alpha, beta), (guide_alpha, guide_beta) = qbits, guide
    if rule == "shortest":
        sine, cosine = guide_beta * alpha - guide_alpha * beta, guide_alpha * alpha + guide_beta * beta
        return as_signs(sine * cosine >= 0)
    tangent, guide_tangent = beta / alpha, guide_beta / guide_alpha
    negative, guide_negative = tangent < 0, guide_tangent < 0
    alphas_agree = (alpha < 0) == (guide_alpha < 0)
    # Every row of the table is its first row, +1 where the guide's phase is not lower, or the reverse.
    reverse = (negative != guide_negative) & ~alphas_agree
    if rule == "printed":
        reverse |= negative & guide_negative & alphas_agree
    up = (guide_tangent >= tangent) != reverse

    # On an axis the table leaves the sign to chance. The smallest amplitude rules that out almost always.
    if min(np.abs(qbits).min(), np.abs(guide[:, :, 0]).min()) < NEGLIGIBLE:
        on_axis = np.minimum(np.abs(qbits), np.abs(guide)).min(0) < NEGLIGIBLE
        for run in on_axis.any((1, 2)).nonzero()[0]:
            up[run, on_axis[run]] = random.generators[run].random(on_axis[run].sum()) < 0.5
    return as_signs(up)


def struck_runs(stall: Array, generation: int, options: RqeaOptions) -> Array:
    """The runs that a catastrophe strikes at the end of this generation."""
    if options.catastrophe in ("restart", "keep_guide"):
        return (stall >= options.patience).nonzero()[0]
    everywhere = options.catastrophe == "periodic" and generation % options.patience == 0
    return np.arange(len(stall) if everywhere else 0)


ALGORITHMS = {
    "rqea": Algorithm(
        title="RQEA",
        summary="Real-observation QEA: one Q-bit per coordinate, with migration and catastrophes",
        search=rqea,
        options=RqeaOptions,
        generation_size=one_population,
        start_size=no_start,
        is_fitted=lambda options: options.variant == "paper" and options.migration == "broadcast",
    )
}
