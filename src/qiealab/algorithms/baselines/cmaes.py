"""CMA-ES with restarts, as a thin adapter over Hansen's own library, pycma.

Hansen and Ostermeier, Evol. Comput. 9(2), 159-195, 2001; restarts with a doubled population (IPOP) follow
Auger and Hansen, IEEE Congress on Evolutionary Computation, 1769-1776, 2005. The strategy's parameters and
most of its rules for giving up are pycma's defaults, so results can change with pycma's version.

These are choices. The search sees the box as the unit cube, and starts at a uniform point with a step of 0.2.
It is itself unbounded: a sample is folded into the cube, as between mirrors, only to be evaluated. No
coordinate's deviation may pass 0.2, or a larger first step. From about 0.3 on, the folded samples say too
little about the slope to bring the step back down, and some runs wander for thousands of evaluations. The
tolerance on values is relative to their size, so the objective's scale plays no part. Failed evaluations rank
last. A problem with one variable gets an idle second one, because pycma needs two.
"""

import itertools
import math
import sys
import warnings
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any

import numpy as np

from qiealab.arrays import Floats
from qiealab.engine.algorithm import Algorithm, no_start
from qiealab.engine.runs import Runs
from qiealab.limits import MAX_POPULATION
from qiealab.options import Option

# IPOP's customary limit. A flat function forces a restart at once, and would double without end.
MOST_DOUBLINGS = 9
_WORST_COST = 1e300  # pycma takes differences and medians of costs, so it needs finite ones
WIDEST_DEVIATION = 0.2
RELATIVE_TOLERANCE = 1e-13
_STOP_CHECK_PERIOD = 5  # generations; a check costs a good part of one


@dataclass(frozen=True)
class CmaesOptions:
    population: Annotated[
        int | None,
        Option("samples before any restart; 4 + 3 ln D unless given", at_least=4, at_most=MAX_POPULATION),
    ] = None
    first_step: Annotated[float, Option("σ at each start, in box widths", at_least=1e-9, at_most=1)] = 0.2


def first_population(options: CmaesOptions, dimension: int) -> int:
    """λ before any restart."""
    return 4 + int(3 * math.log(max(dimension, 2))) if options.population is None else options.population


def cmaes(runs: Runs, options: CmaesOptions) -> None:
    """One search of pycma after another, each with twice the population of the last."""
    (generator,) = runs.random.generators
    first_size = first_population(options, runs.dimension)
    for restart in itertools.count():
        runs.note("restarts", np.array([restart]))
        settings = {
            "popsize": min(first_size << min(restart, MOST_DOUBLINGS), MAX_POPULATION),
            "randn": lambda *shape: generator.standard_normal(shape),
            "seed": np.nan,  # any other value is meant for NumPy's global generator
            "verbose": -10,
            "tolfun": 0,  # see `_follow`
            "tolfunhist": 0,
            "signals_filename": "",  # or it would take options from a file in the working directory
            # From 300 variables on, the default step-size rule draws from the global generator.
            "AdaptSigma": _pycma().sigma_adaptation.CMAAdaptSigmaCSA,
        }
        start = generator.random(max(runs.dimension, 2))
        guess = runs.take_start()
        if guess is not None:
            start[: runs.dimension] = (guess - runs.lower) / (runs.upper - runs.lower)
        _follow(runs, _pycma().CMAEvolutionStrategy(start, options.first_step, settings), options)


def _follow(runs: Runs, strategy: Any, options: CmaesOptions) -> None:
    """Ask and tell until the strategy gives up."""
    widest = max(WIDEST_DEVIATION, options.first_step)
    while not strategy.stop():
        for _ in range(_STOP_CHECK_PERIOD):
            samples = strategy.ask()
            (costs,) = runs.evaluate(in_box(runs, np.array(samples)[None, :, : runs.dimension]))
            strategy.tell(samples, np.minimum(costs, _WORST_COST).tolist())
            strategy.sigma *= min(widest / strategy.stds.max(), 1)
            runs.end_generation()
        strategy.opts["tolfun"] = RELATIVE_TOLERANCE * abs(min(costs.min(), _WORST_COST))


def in_box(runs: Runs, samples: Floats) -> Floats:
    """Fold samples into the unit cube, as between mirrors, and stretch that to the box."""
    folded = np.abs(samples - 2 * np.rint(samples / 2))
    return np.minimum(runs.lower + (runs.upper - runs.lower) * folded, runs.upper)


@cache
def _pycma() -> Any:
    """Import pycma without the slow packages that it loads if it can, and that the search does not need."""
    hidden = [name for name in ("matplotlib", "scipy") if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    try:
        with warnings.catch_warnings(action="ignore"):
            import cma
    finally:
        for name in hidden:
            del sys.modules[name]
    return cma


ALGORITHMS = {
    "cmaes": Algorithm(
        title="CMA-ES",
        summary="Covariance matrix adaptation by pycma, restarted with doubled populations (IPOP)",
        search=cmaes,
        options=CmaesOptions,
        generation_size=first_population,
        start_size=no_start,
        side_by_side=False,
        notes={"restarts": "times that the search started afresh"},
    )
}
