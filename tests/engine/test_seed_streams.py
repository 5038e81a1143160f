"""A seed's three streams are apart, or an algorithm's own draws would foretell the noise and the repair."""

from dataclasses import replace

import numpy as np
import pytest

import qiealab
from support import points_of, spied


@pytest.mark.parametrize("purpose", ["noise", "repair", "offset"])
def test_a_problem_does_not_draw_the_algorithms_numbers(purpose):
    drawn = []

    def draw(generator, count=3):
        drawn.extend(generator.random(count))
        return np.zeros(count)

    def repair(points, generators):
        draw(*generators)

    # On the unit box, the points of a random search are its draws.
    problem, batches = spied(qiealab.get_problem("sphere", 3, bounds=(0, 1)))
    qiealab.run(
        "random_search", replace(problem, **{purpose: repair if purpose == "repair" else draw}), [4], 50
    )
    assert drawn
    assert not np.isin(drawn, points_of(batches)).any()
