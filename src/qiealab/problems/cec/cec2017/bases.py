"""The base functions, each with the scale that applies wherever it is used."""

from typing import NamedTuple

import numpy as np

from qiealab.arrays import Floats
from qiealab.problems import classic
from qiealab.problems.cec import bases as cec_bases
from qiealab.problems.cec.bases import TINY, Map
from qiealab.problems.cec.fractals import weierstrass_series
from qiealab.problems.waves import sin_pi_squared


class Base(NamedTuple):
    title: str
    function: Map
    scale: float = 1.0


def _index(z: Floats) -> Floats:
    return np.arange(1.0, z.shape[-1] + 1)


def _zakharov(z: Floats) -> Floats:
    tilt = np.vecdot(z, 0.5 * _index(z)) ** 2
    return classic.sphere(z) + tilt + tilt * tilt


def _levy(v: Floats) -> Floats:
    """`v` is the report's w, less 1."""
    inner, last = v[..., :-1], v[..., -1]
    middle = np.vecdot(inner * inner, 1 + 10 * sin_pi_squared(inner + 1 / np.pi))
    return sin_pi_squared(v[..., :1])[..., 0] + middle + last * last * (1 + np.sin(2 * np.pi * last) ** 2)


def _cat(z: Floats, is_bat: bool) -> Floats:
    u, size = z - 1, z.shape[-1]
    squares, total = classic.sphere(u), u.sum(-1)
    groove = np.abs(squares**2 - total**2) if is_bat else np.sqrt(np.abs(squares - size))
    return np.sqrt(groove) + (0.5 * squares + total) / size + 0.5


CIGAR = Base("Bent cigar", lambda z: z[..., 0] ** 2 + 1e6 * classic.sphere(z[..., 1:]))
DISCUS = Base("Discus", lambda z: 1e6 * z[..., 0] ** 2 + classic.sphere(z[..., 1:]))
ELLIPSOID = Base("Ellipsoid", lambda z: np.vecdot(z * z, 1e6 ** ((_index(z) - 1) / (z.shape[-1] - 1))))
POWERS = Base("Different powers", lambda z: np.exp(_index(z) * np.log(np.abs(z) + TINY)).sum(-1))
ZAKHAROV = Base("Zakharov", _zakharov)
ROSENBROCK = Base("Rosenbrock", lambda z: classic.rosenbrock(z + 1), 0.02048)
GRIEWANK_ROSENBROCK = Base("Griewank-Rosenbrock", cec_bases.griewank_rosenbrock, 0.05)
RASTRIGIN = Base("Rastrigin", classic.rastrigin, 0.0512)
ACKLEY = Base("Ackley", classic.ackley)
GRIEWANK = Base("Griewank", classic.griewank, 6)
WEIERSTRASS = Base("Weierstrass", weierstrass_series, 0.005)
KATSUURA = Base("Katsuura", cec_bases.katsuura, 0.05)
HAPPY_CAT = Base("HappyCat", lambda z: _cat(z, is_bat=False), 0.05)
HGBAT = Base("HGBat", lambda z: _cat(z, is_bat=True), 0.05)
SCHAFFER_F6 = Base("Schaffer F6", cec_bases.schaffer_f6)
SCHAFFER_F7 = Base("Schaffer F7", cec_bases.schaffer_f7)
LEVY_2017 = Base("Levy", lambda z: _levy(z - 0.25), 0.25)
LEVY_2022 = Base("Levy", _levy, 0.25)
SCHWEFEL = Base("Schwefel", cec_bases.schwefel, 10)
LUNACEK = Base("Lunacek", lambda u: cec_bases.lunacek(u, u), 0.2)
