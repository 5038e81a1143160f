"""The shifted traditional functions and the report's CEC-2013, against their formulas written out."""

import numpy as np
import pytest

import qiealab
from qiealab.problems.cec.cec2013 import data

D = 10
SHIFT, (A, B, *_) = data.shifts(D)[0], data.rotations(D)
RAMP = np.arange(D) / (D - 1)
POINTS = SHIFT + np.random.default_rng(0).uniform(-3, 3, (20, D))


@pytest.mark.parametrize(
    ("name", "scale", "centre"),
    [
        *((name, 1, 0) for name in ("sphere", "schwefel_2_22", "weighted_sphere", "rosenbrock", "step")),
        *((name, 1, 0) for name in ("schwefel_2_21", "quartic", "ackley", "penalized_1", "penalized_2")),
        ("rastrigin", 0.0512, 0),
        ("griewank", 6, 0),
        ("schwefel_2_26", 1, 420.9687462275036),
    ],
)
def test_a_shifted_function_is_the_usual_one_at_a_moved_argument(name, scale, centre):
    usual, shifted = qiealab.get_problem(name, D), qiealab.get_problem(name, D, form="shifted")
    assert SHIFT[:2].tolist() == [-21.98480969327469, 11.554996930588054]
    np.testing.assert_allclose(shifted(POINTS), usual(scale * (POINTS - SHIFT) + centre), rtol=1e-7)
    assert (set(shifted.lower), set(shifted.upper)) == ({-100}, {100})
    assert shifted(shifted.location) == pytest.approx(shifted.optimum, abs=1e-9)
    anywhere = np.random.default_rng(1).uniform(-100, 100, (2000, D))
    assert shifted(anywhere).min() > shifted.optimum


@pytest.mark.parametrize("name", ["penalized_1", "penalized_2"])
def test_an_unsquared_last_term_lets_the_error_pass_through_zero(name):
    unsquared, squared = (qiealab.get_problem(name, D, form=form) for form in ("unsquared", "shifted"))
    step = 0.01 * np.eye(D)[-1]
    assert unsquared(squared.location - step) == 0 < squared(squared.location - step)
    assert unsquared(squared.location + step) > 50 * squared(squared.location + step)


def asymmetric(v, beta):
    return np.array([x ** (1 + beta * t * x**0.5) if x > 0 else x for x, t in zip(v, RAMP, strict=True)])


def oscillated(v):
    v = v.copy()
    for i in (0, -1):
        h, (c1, c2) = np.log(abs(v[i])), (10, 7.9) if v[i] > 0 else (5.5, 3.1)
        v[i] = np.sign(v[i]) * np.exp(h + 0.049 * (np.sin(c1 * h) + np.sin(c2 * h)))
    return v


def ripples(z):
    return 10 * np.sum(1 - np.cos(2 * np.pi * z))


def bent_cigar(d):
    z = B @ asymmetric(A @ d, 0.5)
    return z[0] ** 2 + 1e6 * np.sum(z[1:] ** 2)


def ackley(d):
    z = 10 ** (RAMP / 2) * (B @ asymmetric(A @ d, 0.5))
    return 20 + np.e - 20 * np.exp(-0.2 * np.sqrt(np.mean(z**2))) - np.exp(np.mean(np.cos(2 * np.pi * z)))


def rastrigin(d):
    z = 10 ** (RAMP / 2) * asymmetric(oscillated(0.0512 * d), 0.2)
    return z @ z + ripples(z)


def griewank_rosenbrock(d):
    z = A @ (0.05 * d) + 1
    q = 100 * (z**2 - np.roll(z, -1)) ** 2 + (z - 1) ** 2
    return np.sum(q**2 / 4000 - np.cos(q) + 1)


@pytest.mark.parametrize(
    ("number", "formula"),
    [
        (3, bent_cigar),
        (5, lambda d: np.sqrt(np.sum(np.abs(d) ** (2 + 4 * RAMP)))),
        (8, ackley),
        (11, rastrigin),
        (19, griewank_rosenbrock),
    ],
)
def test_the_reports_form(number, formula):
    reported, programmed = (
        qiealab.get_problem(f"cec2013_f{number}", D, form=each) for each in ("report", "program")
    )
    np.testing.assert_allclose(
        reported(POINTS) - reported.optimum, [formula(x - SHIFT) for x in POINTS], rtol=1e-9
    )
    assert not np.allclose(reported(POINTS), programmed(POINTS), rtol=1e-7)
    assert reported(SHIFT) == pytest.approx(reported.optimum, abs=1e-12)


def test_f17_without_its_second_funnel_differs_only_there():
    one, two = (qiealab.get_problem("cec2013_f17", D, form=form) for form in ("one_funnel", "program"))
    np.testing.assert_array_equal(one(POINTS), two(POINTS))
    u = np.full(D, -5.0)
    far = SHIFT + u / np.where(SHIFT < 0, -0.2, 0.2)
    assert one(far) - 300 == pytest.approx(u @ u + ripples(100 ** (RAMP / 2) * u))
    assert two(far) < one(far) - 200


def test_schwefel_2_22_without_its_product_is_the_sum_of_the_distances():
    problem = qiealab.get_problem("schwefel_2_22", D, form="without_product")
    np.testing.assert_allclose(problem(POINTS), np.abs(POINTS - SHIFT).sum(1), rtol=1e-14)
    assert (problem.lower[0], problem.upper[0], problem(problem.location)) == (-100, 100, 0)


@pytest.mark.parametrize(("number", "rotation", "bias"), [(14, np.eye(D), -100), (15, A, 100)])
def test_the_folded_schwefel_has_the_upper_tail_on_both_sides(number, rotation, bias):
    points = np.random.default_rng(1).uniform(-100, 100, (50, D))
    z = 10 * (points - SHIFT) @ rotation.T * 10 ** (RAMP / 2) + 420.9687462275036
    m = 500 - np.abs(z) % 500
    tail = m * np.sin(np.sqrt(m)) - (np.abs(z) - 500) ** 2 / (10_000 * D)
    heights = np.where(np.abs(z) <= 500, z * np.sin(np.sqrt(np.abs(z))), tail)
    folded, usual = (
        qiealab.get_problem(f"cec2013_f{number}", D, form=form) for form in ("folded", "program")
    )
    np.testing.assert_allclose(folded(points), (418.9828872724338 - heights).sum(1) + bias, rtol=1e-10)
    np.testing.assert_array_equal(folded(points) != usual(points), (z < -500).any(1))
    assert folded(folded.location) == pytest.approx(bias, abs=1e-9)
