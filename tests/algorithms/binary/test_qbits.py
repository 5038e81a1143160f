"""The shared machinery: observation, gates and decoding."""

import math
from fractions import Fraction

import numpy as np
import pytest
from scipy.stats import binomtest

from qiealab.algorithms.binary.fast_classic.dense_qbits import DenseQBits
from qiealab.algorithms.binary.fast_classic.ladder import coarsest_gate
from qiealab.algorithms.binary.fast_classic.scheduled_qbits import row_minima
from qiealab.algorithms.binary.parts.gate import Gate
from qiealab.algorithms.binary.parts.observation import leading_bytes, observe
from qiealab.algorithms.binary.parts.qbits import SparseQBits
from qiealab.algorithms.shared.coding import grid_decoder, sign_magnitude_decoder, whole_numbers
from qiealab.engine.streams import generators_for

BOTH = np.ones(2, bool)


def as_bits(*texts):
    return np.array([[bit == "1" for bit in text] for text in texts])


@pytest.mark.parametrize("times", [1, 4])
def test_bits_are_observed_at_their_probabilities_however_extreme(times):
    chances = [0.0, 2e-5, 1e-3, 0.3, 0.5, 1 - 2e-5, 1.0]
    probabilities = np.array([chances, chances[::-1]])[:, None].repeat(1_000_000 // times, axis=1)
    strings = observe(
        leading_bytes(probabilities), probabilities.take, generators_for([1, 2], 0), BOTH, times
    )
    for ones, chance in zip(strings.sum(1).ravel(), probabilities[:, 0].ravel(), strict=True):
        assert binomtest(int(ones), 1_000_000, chance).pvalue > 1e-4


def test_a_run_that_does_not_draw_keeps_its_stream_and_its_certain_bits():
    probabilities = np.tile([0.0, 1.0], (2, 3, 500))
    generators = generators_for([1, 1], 0)
    strings = observe(leading_bytes(probabilities), probabilities.take, generators, np.array([True, False]))
    np.testing.assert_array_equal(strings, probabilities)
    assert generators[1].random() == generators_for([1], 0)[0].random() != generators[0].random()


@pytest.mark.parametrize("edge", ["clip", "reflect"])
@pytest.mark.parametrize("step", ["0.01", "0.06", "0.5", "0.004", "0.0029", "0.012345679"])
def test_dense_qbits_follow_exact_fractions(step, edge):
    qbits = DenseQBits((2, 1, 4), coarsest_gate(float(step), edge))
    angles = np.full((2, 1, 4), Fraction(1, 4))
    rng = np.random.default_rng(1)
    for _ in range(200):
        up = rng.random((2, 1, 4)) < [0.1, 0.4, 0.6, 0.9]
        qbits.turn(np.where(up, 1, -1).astype(np.int8))
        angles = angles + np.where(up, 1, -1) * Fraction(step)
        if edge == "reflect":
            angles = np.minimum(abs(angles), 1 - abs(angles))
        angles = np.minimum(np.maximum(angles, 0), Fraction(1, 2))
        exact = np.sin(np.pi * angles.astype(float)) ** 2
        np.testing.assert_allclose(qbits.gate.probabilities(qbits.angles()), exact, rtol=0, atol=1e-15)

    qbits._leans = qbits._leans.repeat(20_000, axis=1)
    ones = qbits.observe(generators_for([1, 2], 0), BOTH).sum(1)
    for count, angle in zip(ones.ravel(), angles.ravel(), strict=True):
        assert binomtest(int(count), 20_000, math.sin(math.pi * angle) ** 2).pvalue > 1e-4


@pytest.mark.parametrize(("epsilon", "limits"), [(0, [0, 1]), (0.01, pytest.approx([0.01, 0.99]))])
def test_sparse_qbits_end_on_their_limits(epsilon, limits):
    qbits = SparseQBits((1, 1, 2), Gate(0.07, "clip", epsilon), np.array([0.37]))
    target = as_bits("01")[None]
    for _ in range(10):
        qbits.turn_towards(target, ~target, np.ones((1, 1), bool))
    assert qbits.probabilities.ravel().tolist() == limits


@pytest.mark.parametrize("bits", [1, 7, 18, 24, 25, 26, 52, 53])
def test_whole_numbers_match_python(bits):
    strings = np.random.default_rng(bits).random((2, 3, 5 * bits)) < 0.5
    expected = [int("".join(str(int(bit)) for bit in row), 2) for row in strings.reshape(-1, bits)]
    assert whole_numbers(strings, bits).ravel().tolist() == expected


@pytest.mark.parametrize("bits", [1, 2, 17, 33])
def test_gray_code_is_the_reflected_one(bits):
    numbers = np.random.default_rng(0).integers(2**bits, size=50)
    strings = as_bits(*(format(number ^ number >> 1, f"0{bits}b") for number in numbers))
    decode = grid_decoder(np.zeros(1), np.array([2.0**bits - 1]), bits, gray=True)
    np.testing.assert_array_equal(decode(strings).ravel(), numbers)


def test_the_end_codes_are_the_ends_of_the_box_and_never_beyond():
    lower, upper = np.sort(np.random.default_rng(0).normal(size=(2, 500)), axis=0)
    first, last = grid_decoder(lower, upper, 11)(as_bits("0" * 5500, "1" * 5500))
    np.testing.assert_array_equal(first, lower)
    np.testing.assert_allclose(last, upper, rtol=0, atol=1e-14)
    assert np.all(last <= upper)


def test_sign_and_magnitude_are_clipped_to_the_box():
    decode = sign_magnitude_decoder(np.array([-2.0]), np.array([3.0]), signed=True, bits=4, unit=0.25)
    assert decode(as_bits("00101", "10101", "01111", "11111")).ravel().tolist() == [1.25, -1.25, 3, -2]


@pytest.mark.parametrize("width", [1, 2, 3, 4, 5, 8, 24, 33, 52])
@pytest.mark.parametrize("rows", [1, 40])
def test_row_minima_are_numpys(rows, width):
    table = np.random.default_rng(width).integers(1000, size=(rows, width), dtype=np.int16)
    assert np.array_equal(row_minima(table), table.min(1))
