"""The Weierstrass and Katsuura series, by table.

Both are self-similar: a later block of terms is the first block at a higher frequency. One table of the
first block therefore serves the whole series.
"""

import math
from functools import cache

import numpy as np

from qiealab.arrays import Floats

_WEIERSTRASS_BLOCK = 7
_WEIERSTRASS_NODES = 2**15  # per period
# Later blocks weigh less, so fewer Taylor terms keep each within 3·10⁻¹², the rounding of a direct sum.
_WEIERSTRASS_DEGREES = (5, 4, 3)

_KATSUURA_BLOCK = 16
_KATSUURA_NODES = 2**_KATSUURA_BLOCK


def weierstrass_series(z: Floats) -> Floats:
    """Σ 2⁻ʲ (1 - cos(2π 3ʲ z)) over j = 0..20, added up over the last axis."""
    table = _weierstrass_table()
    total = np.zeros(z.shape[:-1])
    for block, degree in enumerate(_WEIERSTRASS_DEGREES):
        phase = np.abs(z - np.rint(z))
        offset = phase * _WEIERSTRASS_NODES
        nearest = np.rint(offset)
        offset -= nearest
        node = nearest.astype(np.intp)
        value = table[degree].take(node, mode="clip")
        for coefficients in table[degree - 1 :: -1]:
            value *= offset
            value += coefficients.take(node, mode="clip")
        total += value.sum(-1) * 0.5 ** (block * _WEIERSTRASS_BLOCK)
        z = phase * 3**_WEIERSTRASS_BLOCK
    return total


@cache
def _weierstrass_table() -> Floats:
    """Taylor coefficients of the first block at each node of half a period, shaped (order, node)."""
    nodes, step = np.arange(_WEIERSTRASS_NODES // 2 + 1), 2 * np.pi / _WEIERSTRASS_NODES
    table = np.zeros((max(_WEIERSTRASS_DEGREES) + 1, len(nodes)))
    for j in range(_WEIERSTRASS_BLOCK):
        wave = np.exp(1j * step * (3**j * nodes % _WEIERSTRASS_NODES))
        for order, row in enumerate(table):
            derivative = (order == 0) - ((1j * step * 3**j) ** order * wave).real
            row += 0.5**j * derivative / math.factorial(order)
    return table


def katsuura_series(z: Floats) -> Floats:
    """Σ 2⁻ʲ |2ʲz - round(2ʲz)| over j = 1..32, for each coordinate."""
    heights, slopes = _katsuura_table()
    position = np.abs(2 * z)
    position -= np.floor(position)
    blocks = []
    for _ in range(2):
        position *= _KATSUURA_NODES
        below = np.floor(position)
        position -= below  # the place between two nodes is also the next block's argument
        node = below.astype(np.intp)
        blocks.append(heights.take(node, mode="clip") + position * slopes.take(node, mode="clip"))
    return blocks[0] + blocks[1] / _KATSUURA_NODES


@cache
def _katsuura_table() -> tuple[Floats, Floats]:
    """The first block as a function of 2z. It is a straight line between nodes, so nothing is lost."""
    nodes = np.arange(_KATSUURA_NODES + 1) / _KATSUURA_NODES
    heights = np.zeros(len(nodes))
    for j in range(_KATSUURA_BLOCK):
        heights += np.abs(2**j * nodes - np.rint(2**j * nodes)) / 2 ** (j + 1)
    return heights, np.diff(heights)
