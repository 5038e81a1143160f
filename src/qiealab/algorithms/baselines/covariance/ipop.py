"""CMA-ES with restarts and a doubled population (IPOP), for seeds side by side.

Hansen and Ostermeier, Evol. Comput. 9(2), 159-195, 2001; Auger and Hansen, IEEE Congress on Evolutionary
Computation, 1769-1776, 2005. The options, the folding into the box and the cap on the step are those of
`cmaes`, which explains them.

Runs that have doubled their population equally often form a cohort, and share its arrays. In each generation
every cohort takes one step, so no run waits and nothing is padded.
"""

import numpy as np

from qiealab.algorithms.baselines.cmaes import (
    MOST_DOUBLINGS,
    WIDEST_DEVIATION,
    CmaesOptions,
    first_population,
    in_box,
)
from qiealab.algorithms.baselines.covariance.patience import REVIEW_PERIOD, Patience
from qiealab.algorithms.baselines.covariance.strategy import Rates, Searches
from qiealab.arrays import Array, Floats
from qiealab.engine.algorithm import Algorithm, no_start
from qiealab.engine.runs import Runs
from qiealab.limits import MAX_POPULATION
from qiealab.problems.problem import Problem


class Cohort:
    """The searches that have one population size. It may be empty."""

    def __init__(self, runs: Runs, options: CmaesOptions, doublings: int) -> None:
        self._runs, self._first_step = runs, options.first_step
        population = min(first_population(options, runs.dimension) << doublings, MAX_POPULATION)
        self._rates = Rates(population, runs.dimension)
        self.searches = Searches.starting(np.empty(0, np.intp), np.empty((0, runs.dimension)), 1)
        self.costs = np.empty((0, population))  # of the latest generation

    def admit(self, newcomers: Array) -> None:
        """Start a search for each of these runs, at the user's guess or else at a uniform point."""
        runs = self._runs
        means = np.array([runs.random.generators[run].random(runs.dimension) for run in newcomers])
        guess = runs.take_start()
        if guess is not None:
            widths = runs.upper - runs.lower
            np.divide(guess - runs.lower, widths, out=means, where=widths > 0)
        self.searches = self.searches.joined(Searches.starting(newcomers, means, self._first_step))

    def advance(self) -> None:
        """Sample, evaluate and learn."""
        runs, searches = self._runs, self.searches
        normals = np.empty((len(searches.runs), self._rates.population, runs.dimension))
        for run, draws in zip(searches.runs.tolist(), normals, strict=True):
            runs.random.generators[run].standard_normal(out=draws)
        moves = normals @ searches.factor.mT
        samples = searches.step[:, None, None] * moves
        samples += searches.mean[:, None]
        self.costs = self._evaluate(in_box(runs, samples))
        searches.learn(self._rates, normals, moves, self.costs)
        searches.step *= np.minimum(max(WIDEST_DEVIATION, self._first_step) / searches.widest_deviation(), 1)
        if (runs.generation + 1) % self._rates.factoring_period == 0:
            searches.renew_factor()

    def dismiss(self, patience: Patience) -> Array:
        """Drop the searches that give up, and those of ended runs. Returns the runs that start afresh."""
        searches = self.searches
        giving_up, live = patience.review(searches, self.costs), self._runs.live[searches.runs]
        staying = live & ~giving_up
        if not staying.all():
            self.searches = searches.only(staying)
        return searches.runs[live & giving_up]

    def _evaluate(self, points: Floats) -> Floats:
        runs, members = self._runs, self.searches.runs
        batch = np.empty((runs.count, *points.shape[1:]))
        batch[members] = points
        if len(members) == runs.count:
            return runs.evaluate(batch)[members]
        taking_part = np.zeros(runs.count, bool)
        taking_part[members] = True
        return runs.evaluate(batch, taking_part)[members]


def ipop_cmaes(runs: Runs, options: CmaesOptions) -> None:
    """Advance every cohort, and move a run whose search gives up on to the next."""
    cohorts = [Cohort(runs, options, doublings=0)]
    cohorts[0].admit(np.arange(runs.count))
    patience, restarts = Patience(runs.count), np.zeros(runs.count)
    no_points, nobody = np.empty((runs.count, 1, runs.dimension)), np.zeros(runs.count, bool)

    def mean_value() -> Floats:
        means = np.full(runs.count, np.nan)
        for cohort in cohorts:
            if len(cohort.searches.runs):
                means[cohort.searches.runs] = runs.sign * cohort.costs.mean(1)
        return means

    while True:
        runs.note("restarts", restarts)
        # The first cohort goes last, and takes its turn even when it is empty. The engine ends a run at the
        # next evaluation, so whether its last generation counted would otherwise depend on its company.
        active = [cohort for cohort in reversed(cohorts) if len(cohort.searches.runs)]
        for _ in range(REVIEW_PERIOD):
            for cohort in active:
                cohort.advance()
            if cohorts[0] not in active:
                runs.evaluate(no_points, nobody)
            runs.end_generation()
        runs.watch(mean_value=mean_value)  # the engine's own sees only batches in which all take part
        for cohort in active:
            restarting = cohort.dismiss(patience)
            if len(restarting):
                restarts[restarting] += 1
                doublings = min(cohorts.index(cohort) + 1, MOST_DOUBLINGS)
                if doublings == len(cohorts):
                    cohorts.append(Cohort(runs, options, doublings))
                cohorts[doublings].admit(restarting)


def _footprint(options: CmaesOptions, problem: Problem) -> int:
    """C, and a generation after one restart."""
    return 8 * problem.dimension * (problem.dimension + 2 * first_population(options, problem.dimension))


ALGORITHMS = {
    "ipop_cmaes": Algorithm(
        title="IPOP-CMA-ES",
        summary="Covariance matrix adaptation for all seeds at once, restarted with doubled populations",
        search=ipop_cmaes,
        options=CmaesOptions,
        generation_size=first_population,
        start_size=no_start,
        footprint=_footprint,
        notes={"restarts": "times that the search started afresh"},
    )
}
