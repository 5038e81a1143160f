"""Uniform random sampling: the floor that any optimiser has to clear."""

from dataclasses import dataclass

from qiealab.engine.algorithm import Algorithm, no_start, one_population
from qiealab.engine.runs import Runs
from qiealab.options import Population


@dataclass(frozen=True)
class RandomSearchOptions:
    population: Population = 50


def random_search(runs: Runs, options: RandomSearchOptions) -> None:
    """Evaluate uniform points, a population at a time."""
    while True:
        points = runs.uniform_points(options.population)
        runs.evaluate(points < 0.5 if runs.binary else points)
        runs.end_generation()


ALGORITHMS = {
    "random_search": Algorithm(
        title="Random search",
        summary="Uniform sampling of the box or of bit strings",
        search=random_search,
        options=RandomSearchOptions,
        generation_size=one_population,
        start_size=no_start,
        spaces=("real", "bits"),
    )
}
