"""The 24 problems of Liang et al., "Problem definitions and evaluation criteria for the CEC 2006 special
session on constrained real-parameter optimization", 2006.

Each function takes one row of values per variable, and names the variables as the report does. Constraints
keep its order and scale. Sums run over the rows one by one, so a point's bits do not depend on the batch.
"""

from math import prod

import numpy as np
from numpy import cos, log, pi, sin

from qiealab.arrays import Floats
from qiealab.problems.constrained.family import Values, dot


def g01(x: Floats) -> Values:
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, _ = x
    g = [
        2 * x1 + 2 * x2 + x10 + x11 - 10,
        2 * x1 + 2 * x3 + x10 + x12 - 10,
        2 * x2 + 2 * x3 + x11 + x12 - 10,
        x10 - 8 * x1,
        x11 - 8 * x2,
        x12 - 8 * x3,
        x10 - 2 * x4 - x5,
        x11 - 2 * x6 - x7,
        x12 - 2 * x8 - x9,
    ]
    return Values(5 * sum(x[:4] - x[:4] ** 2) - sum(x[4:]), g)


def g02(x: Floats) -> Values:
    waves = cos(x) ** 2
    f = -abs(sum(waves**2) - 2 * prod(waves)) / np.sqrt(dot(range(1, 21), x**2))
    return Values(f, [0.75 - prod(x), sum(x) - 150])


def g03(x: Floats) -> Values:
    return Values(-1e5 * prod(x), h=[sum(x**2) - 1])


def g04(x: Floats) -> Values:
    x1, x2, x3, x4, x5 = x
    u = 85.334407 + 0.0056858 * x2 * x5 + 0.0006262 * x1 * x4 - 0.0022053 * x3 * x5
    v = 80.51249 + 0.0071317 * x2 * x5 + 0.0029955 * x1 * x2 + 0.0021813 * x3**2
    w = 9.300961 + 0.0047026 * x3 * x5 + 0.0012547 * x1 * x3 + 0.0019085 * x3 * x4
    f = 5.3578547 * x3**2 + 0.8356891 * x1 * x5 + 37.293239 * x1 - 40792.141
    return Values(f, [u - 92, -u, v - 110, 90 - v, w - 25, 20 - w])


def g05(x: Floats) -> Values:
    x1, x2, x3, x4 = x
    h = [
        1000 * sin(-x3 - 0.25) + 1000 * sin(-x4 - 0.25) + 894.8 - x1,
        1000 * sin(x3 - 0.25) + 1000 * sin(x3 - x4 - 0.25) + 894.8 - x2,
        1000 * sin(x4 - 0.25) + 1000 * sin(x4 - x3 - 0.25) + 1294.8,
    ]
    return Values(3 * x1 + 1e-6 * x1**3 + 2 * x2 + 2e-6 / 3 * x2**3, [x3 - x4 - 0.55, x4 - x3 - 0.55], h)


def g06(x: Floats) -> Values:
    x1, x2 = x
    g = [100 - (x1 - 5) ** 2 - (x2 - 5) ** 2, (x1 - 6) ** 2 + (x2 - 5) ** 2 - 82.81]
    return Values((x1 - 10) ** 3 - (20 - x2) ** 3, g)


def g07(x: Floats) -> Values:
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10 = x
    f = x1**2 + x2**2 + x1 * x2 - 14 * x1 - 16 * x2 + (x3 - 10) ** 2 + 4 * (x4 - 5) ** 2 + (x5 - 3) ** 2
    f += 2 * (x6 - 1) ** 2 + 5 * x7**2 + 7 * (x8 - 11) ** 2 + 2 * (x9 - 10) ** 2 + (x10 - 7) ** 2 + 45
    g = [
        4 * x1 + 5 * x2 - 3 * x7 + 9 * x8 - 105,
        10 * x1 - 8 * x2 - 17 * x7 + 2 * x8,
        -8 * x1 + 2 * x2 + 5 * x9 - 2 * x10 - 12,
        3 * (x1 - 2) ** 2 + 4 * (x2 - 3) ** 2 + 2 * x3**2 - 7 * x4 - 120,
        5 * x1**2 + 8 * x2 + (x3 - 6) ** 2 - 2 * x4 - 40,
        x1**2 + 2 * (x2 - 2) ** 2 - 2 * x1 * x2 + 14 * x5 - 6 * x6,
        0.5 * (x1 - 8) ** 2 + 2 * (x2 - 4) ** 2 + 3 * x5**2 - x6 - 30,
        -3 * x1 + 6 * x2 + 12 * (x9 - 8) ** 2 - 7 * x10,
    ]
    return Values(f, g)


def g08(x: Floats) -> Values:
    x1, x2 = x
    f = -(sin(2 * pi * x1) ** 3) * sin(2 * pi * x2) / (x1**3 * (x1 + x2))
    return Values(f, [x1**2 - x2 + 1, 1 - x1 + (x2 - 4) ** 2])


def g09(x: Floats) -> Values:
    x1, x2, x3, x4, x5, x6, x7 = x
    s1, s2, s3, s4, s5, s6, s7 = x**2  # higher powers of negative numbers are slow
    f = (x1 - 10) ** 2 + 5 * (x2 - 12) ** 2 + s3**2 + 3 * (x4 - 11) ** 2 + 10 * s5**3 + 7 * s6 + s7**2
    g = [
        2 * s1 + 3 * s2**2 + x3 + 4 * s4 + 5 * x5 - 127,
        7 * x1 + 3 * x2 + 10 * s3 + x4 - x5 - 282,
        23 * x1 + s2 + 6 * s6 - 8 * x7 - 196,
        4 * s1 + s2 - 3 * x1 * x2 + 2 * s3 + 5 * x6 - 11 * x7,
    ]
    return Values(f - 4 * x6 * x7 - 10 * x6 - 8 * x7, g)


def g10(x: Floats) -> Values:
    x1, x2, x3, x4, x5, x6, x7, x8 = x
    g = [
        0.0025 * (x4 + x6) - 1,
        0.0025 * (x5 + x7 - x4) - 1,
        0.01 * (x8 - x5) - 1,
        -x1 * x6 + 833.33252 * x4 + 100 * x1 - 83333.333,
        -x2 * x7 + 1250 * x5 + x2 * x4 - 1250 * x4,
        -x3 * x8 + 1250000 + x3 * x5 - 2500 * x5,
    ]
    return Values(x1 + x2 + x3, g)


def g11(x: Floats) -> Values:
    x1, x2 = x
    return Values(x1**2 + (x2 - 1) ** 2, h=[x2 - x1**2])


def g12(x: Floats) -> Values:
    """A point must lie in one of 729 balls. The nearest one is found coordinate by coordinate."""
    return Values(-(100 - sum((x - 5) ** 2)) / 100, [sum((x - np.rint(x).clip(1, 9)) ** 2) - 0.0625])


def g13(x: Floats) -> Values:
    x1, x2, x3, x4, x5 = x
    return Values(np.exp(prod(x)), h=[sum(x**2) - 10, x2 * x3 - 5 * x4 * x5, x1 * x1**2 + x2 * x2**2 + 1])


_G14_C = np.array([-6.089, -17.164, -34.054, -5.914, -24.721, -14.986, -24.1, -10.708, -26.662, -22.179])


def g14(x: Floats) -> Values:
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10 = x
    h = [x1 + 2 * x2 + 2 * x3 + x6 + x10 - 2, x4 + 2 * x5 + x6 + x7 - 1, x3 + x7 + x8 + 2 * x9 + x10 - 1]
    return Values(sum(x * (_G14_C[:, None] + log(x / sum(x)))), h=h)


def g15(x: Floats) -> Values:
    x1, x2, x3 = x
    f = 1000 - x1**2 - 2 * x2**2 - x3**2 - x1 * x2 - x1 * x3
    return Values(f, h=[sum(x**2) - 25, 8 * x1 + 14 * x2 + 7 * x3 - 56])


_G16_RANGES = [  # of y1 to y17
    *((213.1, 405.23), (17.505, 1053.6667), (11.275, 35.03), (214.228, 665.585), (7.458, 584.463)),
    *((0.961, 265.916), (1.612, 7.046), (0.146, 0.222), (107.99, 273.366), (922.693, 1286.105)),
    *((926.832, 1444.046), (18.766, 537.141), (1072.163, 3247.039), (8961.448, 26844.086), (0.063, 0.386)),
    *((71084.33, 140000), (2802713, 12146108)),
]


def g16(x: Floats) -> Values:
    x1, x2, x3, x4, x5 = x
    y1 = x2 + x3 + 41.6
    y2 = 12.5 / (0.024 * x4 - 4.62) + 12
    y3 = (0.0003535 * x1**2 + 0.5311 * x1 + 0.08705 * y2 * x1) / (0.052 * x1 + 78 + 0.002377 * y2 * x1)
    y4 = 19 * y3
    c4 = 0.04782 * (x1 - y3) + 0.1956 * (x1 - y3) ** 2 / x2 + 0.6376 * y4 + 1.594 * y3
    y5 = (x1 - y3 - y4) * (0.95 - c4 / (100 * x2))
    y6 = x1 - y5 - y4 - y3
    y7 = 0.995 * (y5 + y4) / y1
    y8 = 0.995 * (y5 + y4) / 3798
    y9 = 96.82 / (y7 - 0.0663 * y7 / y8 - 0.3153) + 0.321 * y1
    y10 = 1.29 * y5 + 1.258 * y4 + 2.29 * y3 + 1.71 * y6
    y11 = 1.71 * x1 - 0.452 * y4 + 0.58 * y3
    c12 = 0.995 * y10 + 1998
    y12 = 12.3 / 752.3 * x1 + 1.75 * y2 * 0.995 * x1 / c12
    y13 = c12 - 1.75 * y2
    y14 = 3623 + 64.4 * x2 + 58.4 * x3 + 146312 / (y9 + x5)
    y15 = y13 / (0.995 * y10 + 60.8 * x2 + 48 * x4 - 0.1121 * y14 - 5095)
    y16 = 148000 - 331000 * y15 + 40 * y13 - 61 * y15 * y13
    y17 = 14130000 - 1328 * y10 - 531 * y11 + (2324 * y10 - 28740000 * y2) / c12
    f = 0.000117 * y14 + 0.1365 + 0.00002358 * y13 + 0.000001502 * y16 + 0.0321 * y12 + 0.004324 * y5
    f += 0.0001 * (y13 / y15 - y13 / 0.52) / (1.104 - 0.72 * y15) + 37.48 * y2 / c12 - 0.0000005843 * y17
    g = [0.28 / 0.72 * y5 - y4, x3 - 1.5 * x2, 3496 * y2 / c12 - 21, 110.6 + y1 - 62212 / (y9 + x5)]
    ys = [y1, y2, y3, y4, y5, y6, y7, y8, y9, y10, y11, y12, y13, y14, y15, y16, y17]
    for y, (low, high) in zip(ys, _G16_RANGES, strict=True):
        g += [low - y, y - high]
    return Values(f, g)


def g17(x: Floats) -> Values:
    """As in the organisers' program, which gave the listed optimum. The report has x1 and x2 for a1 and a2
    in f; the two agree only where the equalities hold exactly."""
    x1, x2, x3, x4, x5, x6 = x
    a1 = 300 - (x3 * x4 * cos(1.48477 - x6) - 0.90798 * x3**2 * cos(1.47588)) / 131.078
    a2 = -(x3 * x4 * cos(1.48477 + x6) - 0.90798 * x4**2 * cos(1.47588)) / 131.078
    h = [
        a1 - x1,
        a2 - x2,
        -(x3 * x4 * sin(1.48477 + x6) - 0.90798 * x4**2 * sin(1.47588)) / 131.078 - x5,
        200 - (x3 * x4 * sin(1.48477 - x6) - 0.90798 * x3**2 * sin(1.47588)) / 131.078,
    ]
    return Values(np.where(x1 < 300, 30, 31) * a1 + np.select([x2 < 100, x2 < 200], [28, 29], 30) * a2, h=h)


def g18(x: Floats) -> Values:
    x1, x2, x3, x4, x5, x6, x7, x8, x9 = x
    g = [
        x3**2 + x4**2 - 1,
        x9**2 - 1,
        x5**2 + x6**2 - 1,
        x1**2 + (x2 - x9) ** 2 - 1,
        (x1 - x5) ** 2 + (x2 - x6) ** 2 - 1,
        (x1 - x7) ** 2 + (x2 - x8) ** 2 - 1,
        (x3 - x5) ** 2 + (x4 - x6) ** 2 - 1,
        (x3 - x7) ** 2 + (x4 - x8) ** 2 - 1,
        x7**2 + (x8 - x9) ** 2 - 1,
        x2 * x3 - x1 * x4,
        -x3 * x9,
        x5 * x9,
        x6 * x7 - x5 * x8,
    ]
    return Values(-0.5 * (x1 * x4 - x2 * x3 + x3 * x9 - x5 * x9 + x5 * x8 - x6 * x7), g)


_G19_A = [  # a row for each constraint
    (-16, 0, -3.5, 0, 0, 2, -1, -1, 1, 1),
    (2, -2, 0, -2, -9, 0, -1, -2, 2, 1),
    (0, 0, 2, 0, -2, -4, -1, -3, 3, 1),
    (1, 0.4, 0, -4, 1, 0, -1, -2, 4, 1),
    (0, 2, 0, -1, -2.8, 0, -1, -1, 5, 1),
]
_G19_B = (-40, -2, -0.25, -4, -4, -1, -40, -60, 5, 1)
_G19_C = [
    (30, -20, -10, 32, -10),
    (-20, 39, -6, -31, 32),
    (-10, -6, 10, -6, -10),
    (32, -31, -6, 39, -20),
    (-10, 32, -10, -20, 30),
]
_G19_D = (4, 8, 10, 6, 2)
_G19_E = (-15, -27, -36, -18, -12)


def g19(x: Floats) -> Values:
    u, v = x[:10], x[10:]
    f, g = -dot(_G19_B, u), []
    for a, c, d, e, vj in zip(_G19_A, _G19_C, _G19_D, _G19_E, v, strict=True):
        mixed, square = dot(c, v), d * vj**2
        f += (mixed + 2 * square) * vj
        g.append(-2 * mixed - 3 * square - e + dot(a, u))
    return Values(f, g)


_G20_A = (0.0693, 0.0577, 0.05, 0.2, 0.26, 0.55, 0.06, 0.1, 0.12, 0.18, 0.1, 0.09)
_G20_B = np.array([44.094, 58.12, 58.12, 137.4, 120.9, 170.9, 62.501, 84.94, 133.425, 82.507, 46.07, 60.097])
_G20_C = np.array([123.7, 31.7, 45.7, 14.7, 84.7, 27.7, 49.7, 7.1, 2.1, 17.7, 0.85, 0.64])
_G20_D = np.array([31.244, 36.12, 34.784, 92.7, 82.7, 91.6, 56.708, 82.7, 80.8, 64.517, 49.4, 49.1])
_G20_E = {0: 0.1, 1: 0.3, 2: 0.4, 6: 0.3, 7: 0.6, 8: 0.3}  # by the pair of variables that it limits


def g20(x: Floats) -> Values:
    total, pairs = sum(x), x[:12] + x[12:]
    first, second = x[:12] / _G20_B[:, None], x[12:] / _G20_B[:, None]
    p, q = sum(first), sum(second)
    h = [
        *(second / q - _G20_C[:, None] * first / (40 * p)),
        total - 1,
        sum(x[:12] / _G20_D[:, None]) + 0.7302 * 530 * (14.7 / 40) * q - 1.671,
    ]
    return Values(dot(_G20_A, pairs), [pairs[at] / (total + e) for at, e in _G20_E.items()], h)


def g21(x: Floats) -> Values:
    x1, x2, x3, x4, x5, x6, x7 = x
    h = [
        -300 * x3 + 7500 * x5 - 7500 * x6 - 25 * x4 * x5 + 25 * x4 * x6 + x3 * x4,
        100 * x2 + 155.365 * x4 + 2500 * x7 - x2 * x4 - 25 * x4 * x7 - 15536.5,
        log(900 - x4) - x5,
        log(x4 + 300) - x6,
        log(700 - 2 * x4) - x7,
    ]
    return Values(x1, [35 * x2**0.6 + 35 * x3**0.6 - x1], h)


def g22(x: Floats) -> Values:
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15, x16, x17, x18, x19, x20, x21, x22 = x
    h = [
        x5 - 1e5 * x8 + 1e7,
        x6 + 1e5 * x8 - 1e5 * x9,
        x7 + 1e5 * x9 - 5e7,
        x5 + 1e5 * x10 - 3.3e7,
        x6 + 1e5 * x11 - 4.4e7,
        x7 + 1e5 * x12 - 6.6e7,
        x5 - 120 * x2 * x13,
        x6 - 80 * x3 * x14,
        x7 - 40 * x4 * x15,
        x8 - x11 + x16,
        x9 - x12 + x17,
        log(x10 - 100) - x18,
        log(300 - x8) - x19,
        log(x16) - x20,
        log(400 - x9) - x21,
        log(x17) - x22,
        -x8 - x10 + x13 * x18 - x13 * x19 + 400,
        x8 - x9 - x11 + x14 * x20 - x14 * x21 + 400,
        x9 - x12 - 4.60517 * x15 + x15 * x22 + 100,
    ]
    return Values(x1, [x2**0.6 + x3**0.6 + x4**0.6 - x1], h)


def g23(x: Floats) -> Values:
    x1, x2, x3, x4, x5, x6, x7, x8, x9 = x
    g = [x9 * x3 + 0.02 * x6 - 0.025 * x5, x9 * x4 + 0.02 * x7 - 0.015 * x8]
    h = [x1 + x2 - x3 - x4, 0.03 * x1 + 0.01 * x2 - x9 * (x3 + x4), x3 + x6 - x5, x4 + x7 - x8]
    return Values(-9 * x5 - 15 * x8 + 6 * x1 + 16 * x2 + 10 * (x6 + x7), g, h)


def g24(x: Floats) -> Values:
    x1, x2 = x
    cube, fourth = x1**3, x1**4
    g = [
        -2 * fourth + 8 * cube - 8 * x1**2 + x2 - 2,
        -4 * fourth + 32 * cube - 88 * x1**2 + 96 * x1 + x2 - 36,
    ]
    return Values(-x1 - x2, g)
