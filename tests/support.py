"""Helpers that tests in several folders share."""

from dataclasses import replace

import numpy as np


def spied(problem):
    """The problem, and a list that receives a copy of every batch evaluated with its values."""
    batches = []

    def function(x):
        values = problem.function(x)
        batches.append((np.array(x), np.array(values)))
        return values

    return replace(problem, function=function), batches


def points_of(batches):
    return np.concatenate([x.reshape(-1, x.shape[-1]) for x, _ in batches])


def values_of(batches):
    return np.concatenate([values.ravel() for _, values in batches])


def assert_same_runs(first, second):
    assert len(first) == len(second)
    for one, other in zip(first, second, strict=True):
        for field in ("seed", "fun", "x", "nfev", "nit", "trace", "hits", "notes", "measures"):
            np.testing.assert_equal(one[field], other[field], err_msg=field)


def chosen(candidates, uniform):
    """The candidate that a uniform draw from [0, 1) picks."""
    return candidates[int(uniform * len(candidates))]
