"""Seven engineering designs. Their keyword arguments are the terms in which the published variants differ.

Each function takes one row of values per variable. Constraints keep their usual order and scale, which any
violation and any penalty depend on.
"""

from numpy import pi, sqrt

from qiealab.arrays import Floats
from qiealab.problems.constrained.family import Values, dot


def pressure_vessel(x: Floats) -> Values:
    """The cost of a cylinder with round heads that holds 750 cubic feet."""
    shell, head, radius, length = x
    f = 0.6224 * shell * radius * length + 1.7781 * head * radius**2
    f += 3.1661 * shell**2 * length + 19.84 * shell**2 * radius
    lacking_volume = 1296000 - pi * radius**2 * length - 4 / 3 * pi * radius**3
    return Values(f, [0.0193 * radius - shell, 0.00954 * radius - head, lacking_volume, length - 240])


def spring(x: Floats) -> Values:
    """The weight of a coil spring, with limits on deflection, shear stress, surge frequency and diameter."""
    wire, coil, turns = x
    g = [
        1 - coil**3 * turns / (71785 * wire**4),
        (4 * coil**2 - wire * coil) / (12566 * (coil * wire**3 - wire**4)) + 1 / (5108 * wire**2) - 1,
        1 - 140.45 * wire / (coil**2 * turns),
        (wire + coil) / 1.5 - 1,
    ]
    return Values((turns + 2) * coil * wire**2, g)


_LOAD, _OVERHANG, _YOUNG, _SHEAR = 6000, 14, 30e6, 12e6  # the beam's, in pounds and inches


def welded_beam(
    x: Floats, *, j4: bool = False, moment_factor: float = 2, buckling_modulus: float = _YOUNG / 6
) -> Values:
    """The cost of a bar that is welded to a wall. Variants with `j4` also have another deflection."""
    weld, length, height, width = x
    arm = sqrt(length**2 / 4 + (weld + height) ** 2 / 4)
    moment = (
        moment_factor * sqrt(2) * weld * length * (length**2 / (4 if j4 else 12) + (weld + height) ** 2 / 4)
    )
    direct, torsion = _LOAD / (sqrt(2) * weld * length), _LOAD * (_OVERHANG + length / 2) * arm / moment
    deflection = _LOAD * _OVERHANG**3 / (_YOUNG * width) * (6 / height**2 if j4 else 4 / height**3)
    buckling = 4.013 * buckling_modulus * height * width**3 / _OVERHANG**2
    buckling *= 1 - height / (2 * _OVERHANG) * sqrt(_YOUNG / (4 * _SHEAR))
    bar = 0.04811 * height * width * (_OVERHANG + length)
    g = [
        sqrt(direct**2 + direct * torsion * length / arm + torsion**2) - 13600,
        6 * _LOAD * _OVERHANG / (width * height**2) - 30000,
        weld - width,
        0.10471 * weld**2 + bar - 5,
        0.125 - weld,
        deflection - 0.25,
        _LOAD - buckling,
    ]
    return Values(1.10471 * weld**2 * length + bar, g)


def speed_reducer(x: Floats, *, shaft_weight: float = 7.4777, torque_term: float = 16.9e6) -> Values:
    """The weight of a gearbox with two shafts."""
    face, module, teeth, length1, length2, shaft1, shaft2 = x
    pitch = module * teeth
    f = 0.7854 * face * module**2 * (3.3333 * teeth**2 + 14.9334 * teeth - 43.0934)
    f += shaft_weight * (shaft1**3 + shaft2**3) - 1.508 * face * (shaft1**2 + shaft2**2)
    f += 0.7854 * (length1 * shaft1**2 + length2 * shaft2**2)
    ratios = [
        27 / (face * module * pitch),
        397.5 / (face * pitch**2),
        1.93 * length1**3 / (pitch * shaft1**4),
        1.93 * length2**3 / (pitch * shaft2**4),
        sqrt((745 * length1 / pitch) ** 2 + torque_term) / (110 * shaft1**3),
        sqrt((745 * length2 / pitch) ** 2 + 157.5e6) / (85 * shaft2**3),
        pitch / 40,
        5 * module / face,
        face / (12 * module),
        (1.5 * shaft1 + 1.9) / length1,
        (1.1 * shaft2 + 1.9) / length2,
    ]
    return Values(f, [ratio - 1 for ratio in ratios])


def three_bar_truss(x: Floats) -> Values:
    """The volume of three bars, with a limit on the stress in each."""
    outer, middle = x
    stiffness = sqrt(2) * outer**2 + 2 * outer * middle
    stresses = [
        2 * (sqrt(2) * outer + middle) / stiffness,
        2 * middle / stiffness,
        2 / (outer + sqrt(2) * middle),
    ]
    return Values(100 * (2 * sqrt(2) * outer + middle), [stress - 2 for stress in stresses])


def gear_train(x: Floats) -> Values:
    """The squared error of the ratio that four gears give."""
    x1, x2, x3, x4 = x
    return Values((1 / 6.931 - x2 * x3 / (x1 * x4)) ** 2)


def cantilever(x: Floats, *, density: float = 0.0624, second_term: float = 37) -> Values:
    """The weight of a beam of five hollow sections, with a limit on the deflection of its tip."""
    return Values(density * sum(x), [dot((61, second_term, 19, 7, 1), 1 / x**3) - 1])
