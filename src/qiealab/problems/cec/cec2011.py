"""Problems 1, 2 and 7 of the CEC-2011 real-world suite (Das and Suganthan, technical report, 2010)."""

from typing import Annotated, Literal

import numpy as np

from qiealab.arrays import Floats
from qiealab.options import Option
from qiealab.problems.problem import Family, Problem, box
from qiealab.problems.waves import sin_2pi

_SAMPLE_TIMES = np.arange(101) / 100
_TARGET_SOUND = (1.0, 5.0, -1.5, 4.8, 2.0, 4.9)

# The best known energy for each number of atoms, rounded down so that no run beats it by rounding.
_CLUSTER_ENERGIES = {5: -9.1038524157076, 6: -12.7120622568094, 10: -28.4225318934376, 11: -32.7659700899791}


def _sound(x: Floats) -> Floats:
    """Three nested oscillators, each an (amplitude, frequency) pair. Phases are in turns."""
    wave = sin_2pi(x[..., 5:6] * _SAMPLE_TIMES)
    wave = sin_2pi(x[..., 3:4] * _SAMPLE_TIMES + x[..., 4:5] / (2 * np.pi) * wave)
    wave = sin_2pi(x[..., 1:2] * _SAMPLE_TIMES + x[..., 2:3] / (2 * np.pi) * wave)
    return x[..., 0:1] * wave


def _fm_sound(dimension: int) -> Problem:
    location = np.array(_TARGET_SOUND)
    target = _sound(location)

    def function(x: Floats) -> Floats:
        misfit = _sound(x) - target
        return np.vecdot(misfit, misfit)

    return Problem(function, *box(-6.4, 6.35, dimension), 0.0, location)


def _lennard_jones(
    dimension: int,
    *,
    extra_atom: Annotated[bool, Option("add one atom fixed at the origin; the dimension stays")] = False,
) -> Problem:
    atoms = dimension // 3 + extra_atom
    # Indices into x, shaped (axis, pair), of the two atoms of every pair.
    first, second = (3 * atom + np.arange(3)[:, None] for atom in np.triu_indices(atoms, 1))

    def function(x: Floats) -> Floats:
        if extra_atom:
            x = np.concatenate((x, np.zeros((*x.shape[:-1], 3))), -1)
        gaps = (x.take(first, -1) - x.take(second, -1)) ** 2
        squared = gaps[..., 0, :] + gaps[..., 1, :] + gaps[..., 2, :]
        # In this form coincident atoms cost +∞. The organisers' r⁻¹² - 2r⁻⁶ gives NaN.
        with np.errstate(divide="ignore", over="ignore"):
            attraction = 1 / (squared * squared * squared)
            return np.vecdot(attraction, attraction - 2)

    upper = 4 + (np.arange(dimension) - 3) // 3 / 4
    lower = -upper
    lower[:3], upper[:3] = 0, (4, 4, np.pi)
    return Problem(function, lower, upper, _CLUSTER_ENERGIES[atoms])


def _radar(
    dimension: int,
    *,
    form: Annotated[
        Literal["code", "report"],
        Option(
            "the organisers' code takes the highest sample and at least 0.5; their report the largest in size"
        ),
    ] = "code",
) -> Problem:
    # Sample q adds cos(P_j - P_|q-j|) over j > q/2, where P holds the partial sums of x.
    samples = np.arange(1, 2 * dimension)
    terms = [[j * (dimension + 1) + abs(q - j) for j in range(q // 2 + 1, dimension + 1)] for q in samples]
    pairs, starts = np.concatenate(terms), np.cumsum([0, *map(len, terms[:-1])])
    halves = np.where(samples % 2, 0, 0.5)

    def function(x: Floats) -> Floats:
        phases = np.zeros((*x.shape[:-1], dimension + 1))
        np.cumsum(x, -1, out=phases[..., 1:])
        # The cosine of a difference is a dot product of unit vectors: 42 waves in place of 400.
        cosine, sine = np.cos(phases), np.sin(phases)
        cosines = np.stack((cosine, sine), -1) @ np.stack((cosine, sine), -2)
        flat = cosines.reshape(*x.shape[:-1], (dimension + 1) ** 2)
        levels = np.add.reduceat(flat.take(pairs, -1), starts, -1) + halves
        return np.maximum(levels.max(-1), 0.5) if form == "code" else np.abs(levels).max(-1)

    return Problem(function, *box(0, 2 * np.pi, dimension), 0.5 if form == "code" else None)


PROBLEMS = {
    "fm_sound": Family("FM sound", _fm_sound, dimension=6),
    "lennard_jones_5": Family("Lennard-Jones 5", _lennard_jones, dimension=15),
    "lennard_jones_10": Family("Lennard-Jones 10", _lennard_jones, dimension=30),
    "radar": Family("Radar code", _radar, dimension=20),
}
