"""Functions 21 to 28 without their bias: blends of basic functions, each about an optimum of its own."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from qiealab.problems.cec.bases import blend
from qiealab.problems.cec.cec2013 import basic
from qiealab.problems.cec.cec2013.transforms import Map, frame_of


class Component(NamedTuple):
    function: basic.Basic
    height: float  # the report's λ
    reach: float  # the report's σ


COMPOSITIONS = (
    (
        Component(basic.rosenbrock, 1, 10),
        Component(basic.rotated_different_powers, 1e-6, 20),
        Component(basic.bent_cigar, 1e-26, 30),
        Component(basic.discus, 1e-6, 40),
        Component(basic.sphere, 0.1, 50),
    ),
    (Component(basic.schwefel, 1, 20),) * 3,
    (Component(basic.rotated_schwefel, 1, 20),) * 3,
    (
        Component(basic.rotated_schwefel, 0.25, 20),
        Component(basic.rotated_rastrigin, 1, 20),
        Component(basic.weierstrass, 2.5, 20),
    ),
    (
        Component(basic.rotated_schwefel, 0.25, 10),
        Component(basic.rotated_rastrigin, 1, 30),
        Component(basic.weierstrass, 2.5, 50),
    ),
    (
        Component(basic.rotated_schwefel, 0.25, 10),
        Component(basic.rotated_rastrigin, 1, 10),
        Component(basic.elliptic, 1e-7, 10),
        Component(basic.weierstrass, 2.5, 10),
        Component(basic.griewank, 10, 10),
    ),
    (
        Component(basic.griewank, 100, 10),
        Component(basic.rotated_rastrigin, 10, 10),
        Component(basic.rotated_schwefel, 2.5, 10),
        Component(basic.weierstrass, 25, 20),
        Component(basic.sphere, 0.1, 20),
    ),
    (
        Component(basic.griewank_rosenbrock, 2.5, 10),
        Component(basic.schaffer_f7, 0.0025, 20),
        Component(basic.rotated_schwefel, 2.5, 30),
        Component(basic.schaffer_f6, 0.0005, 40),
        Component(basic.sphere, 0.1, 50),
    ),
)


def compose(components: Sequence[Component], dimension: int) -> Map:
    """One of f21 to f28, without its bias."""
    frames = [frame_of(index, dimension) for index in range(len(components))]
    functions = [component.function(frame) for component, frame in zip(components, frames, strict=True)]
    heights, reaches = np.array([component[1:] for component in components], float).T
    return blend(
        functions,
        [frame.optimum for frame in frames],
        heights,
        reaches,
        np.arange(0.0, 100 * len(frames), 100),
    )
