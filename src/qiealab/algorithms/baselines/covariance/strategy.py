"""One generation of active CMA-ES, for a stack of searches that share a population size.

The update is that of Hansen's tutorial (arXiv:1604.00772, model-recalled). The rates are those of pycma 4.6,
which damps the step size of a large population more. Samples come from the Cholesky factor of C, which costs
a fraction of an eigendecomposition. The path of the step size therefore sums the normal draws themselves.

tests/algorithms/baselines/test_ipop_cmaes.py has the literal loop.
"""

import math
from dataclasses import dataclass

import numpy as np

from qiealab.algorithms.shared.population import ranks_of
from qiealab.arrays import Array, Bools, Floats

_SMALLEST_PIVOT = 1e-7  # of its variable's deviation; squared, it is near the rounding error of C


class Rates:
    """The weights and learning rates for λ = `population` samples."""

    def __init__(self, population: int, dimension: int) -> None:
        self.population, self.parents = population, population // 2
        preferences = math.log((population + 1) / 2) - np.log(np.arange(1, population + 1))
        better, worse = preferences[: self.parents], preferences[self.parents :]
        mass, worse_mass = (float(half.sum() ** 2 / (half**2).sum()) for half in (better, worse))
        self.mass = mass  # μ_eff
        self.step_path = min((mass + 2) / (dimension + mass + 3), 0.5)  # c_σ
        self.shape_path = (4 + mass / dimension) / (dimension + 4 + 2 * mass / dimension)  # c_c
        self.rank_one = 2 / ((dimension + 1.3) ** 2 + mass)  # c_1
        rank_mu = min(2 * (mass + 1 / mass - 1.75) / ((dimension + 2) ** 2 + mass), 1 - self.rank_one)
        crowding = max(3 * (1 - 0.5 ** (dimension / 9)), 1) * math.sqrt((mass - 1) / (dimension + 1))
        self.damping = 1 + self.step_path + 2 * max(crowding - 1, 0)  # d_σ
        self.expected_length = math.sqrt(dimension) * (1 - 1 / (4 * dimension) + 1 / (21 * dimension**2))
        negative_sum = min(
            1 + self.rank_one / rank_mu,
            1 + 2 * worse_mass / (mass + 2),
            (1 - self.rank_one - rank_mu) / (dimension * rank_mu),  # keeps C positive definite
        )
        weights = np.concatenate([better / better.sum(), -negative_sum * worse / worse.sum()])
        self.mean_weights = np.maximum(weights, 0)
        self.shape_weights = rank_mu * weights
        self.kept = max(1 - self.rank_one - float(self.shape_weights.sum()), 0)
        # In so few generations the negative weights cannot take away more than half of C.
        self.factoring_period = max(int(0.5 / (dimension * (self.rank_one + rank_mu))), 1)


@dataclass
class Searches:
    """The first axis of every array is the search. Lengths are in box widths."""

    runs: Array  # whose search each is
    mean: Floats
    step: Floats  # σ
    covariance: Floats  # C
    factor: Floats  # lower triangular, with factor·factorᵀ = C when it was last renewed
    step_path: Floats  # p_σ
    shape_path: Floats  # p_c
    path_variance: Floats  # of a coordinate of p_σ without selection, which grows from 0 to 1
    degenerate: Bools  # C has become singular to working precision

    @staticmethod
    def starting(runs: Array, means: Floats, step: float) -> "Searches":
        """Round distributions about these means."""
        count, dimension = means.shape
        identity = np.tile(np.eye(dimension), (count, 1, 1))
        return Searches(
            runs=runs,
            mean=means,
            step=np.full(count, float(step)),
            covariance=identity,
            factor=identity.copy(),
            step_path=np.zeros_like(means),
            shape_path=np.zeros_like(means),
            path_variance=np.zeros(count),
            degenerate=np.zeros(count, bool),
        )

    def only(self, kept: Bools) -> "Searches":
        """A stack of some of these searches."""
        return Searches(**{name: array[kept] for name, array in vars(self).items()})

    def joined(self, others: "Searches") -> "Searches":
        """A stack of these searches and the others."""
        more = vars(others)
        return Searches(**{name: np.concatenate([array, more[name]]) for name, array in vars(self).items()})

    def widest_deviation(self) -> Floats:
        """The largest standard deviation of a coordinate of the samples."""
        return self.step * np.sqrt(self.covariance.diagonal(0, 1, 2).max(1))

    def learn(self, rates: Rates, normals: Floats, moves: Floats, costs: Floats) -> None:
        """Update from the samples mean + step·moves, where moves = normals·factorᵀ."""
        dimension = normals.shape[2]
        ranks = ranks_of(costs.argsort(1, kind="stable"))
        mean_weights = rates.mean_weights[ranks][:, None]
        mean_move = (mean_weights @ moves)[:, 0]
        self.mean += self.step[:, None] * mean_move

        step_share = rates.step_path * (2 - rates.step_path)
        self.step_path *= 1 - rates.step_path
        self.step_path += math.sqrt(step_share * rates.mass) * (mean_weights @ normals)[:, 0]
        self.path_variance += step_share * (1 - self.path_variance)
        squared_length = np.vecdot(self.step_path, self.step_path)
        # h_σ: while σ is far too small, the path must not stretch C in its place.
        is_steady = squared_length < dimension * (2 + 4 / (dimension + 1)) * self.path_variance
        shape_share = rates.shape_path * (2 - rates.shape_path)
        self.shape_path *= 1 - rates.shape_path
        self.shape_path += np.where(is_steady, math.sqrt(shape_share * rates.mass), 0)[:, None] * mean_move

        # The path is one more direction, so that one product makes both the rank-μ and the rank-one update.
        directions = np.concatenate([moves, self.shape_path[:, None]], axis=1)
        weights = np.full(directions.shape[:2], rates.rank_one)
        normalising = np.where(ranks < rates.parents, 1, dimension / np.vecdot(normals, normals))
        weights[:, :-1] = rates.shape_weights[ranks] * normalising
        kept = np.where(is_steady, rates.kept, rates.kept + rates.rank_one * shape_share)
        self.covariance *= kept[:, None, None]
        self.covariance += (directions * weights[..., None]).mT @ directions

        excess = np.sqrt(squared_length) / rates.expected_length - 1
        self.step *= np.exp(np.minimum(rates.step_path / rates.damping * excess, 1))

    def renew_factor(self) -> None:
        """Factor C. A search for which that fails keeps its old factor, and is marked degenerate."""
        try:
            self.factor = np.linalg.cholesky(self.covariance).astype(float, copy=False)
        except np.linalg.LinAlgError:
            for index, covariance in enumerate(self.covariance):
                try:
                    self.factor[index] = np.linalg.cholesky(covariance)
                except np.linalg.LinAlgError:
                    self.degenerate[index] = True

    def is_ill_conditioned(self) -> Bools:
        """Whether rounding threatens C. Unequal scales of the variables alone do not."""
        pivots, variances = self.factor.diagonal(0, 1, 2), self.covariance.diagonal(0, 1, 2)
        return self.degenerate | (pivots < _SMALLEST_PIVOT * np.sqrt(variances)).any(1)
