"""The small algorithms of the twins study, against exact values and other implementations' figures."""

from dataclasses import replace

import numpy as np
import pytest

import qiealab
from qiealab.algorithms.binary.parts.gate import Gate
from qiealab.engine.runs import Runs
from support import points_of, spied


def solving_times(name, bits, runs, **options):
    results = qiealab.run(
        name, qiealab.get_problem("onemax", bits), range(runs), 20_000, options, stop_at_error=0
    )
    return np.array([result.nfev for result in results])


def test_the_one_plus_one_ea_takes_its_exact_time():
    times = solving_times("one_plus_one", 50, 256)
    assert times.mean() == pytest.approx(443.19 + 1, abs=3 * times.std() / 16)  # from its Markov chain


@pytest.mark.parametrize(
    ("name", "options", "mean", "deviation"),
    [
        ("cga", {"virtual_population": 50}, 1225, 105),
        ("umda", {}, 1119, 215),
        ("pbil", {}, 3068, 331),
        ("vqea", {}, 3140, 198),
    ],
)
def test_onemax_takes_as_long_as_in_a_second_implementation(name, options, mean, deviation):
    assert solving_times(name, 100, 50, **options).mean() == pytest.approx(
        mean, abs=3 * deviation * 0.03**0.5
    )


def test_qiga2_follows_the_contraction_of_amplitudes():
    problem, batches = spied(
        replace(qiealab.get_problem("onemax", 2), function=lambda x: 1.0 * (x[..., 0] & ~x[..., 1]))
    )
    qiealab.run("qiga2", problem, 0, 80_000, {"population": 20_000, "contraction": 0.8})
    amplitudes = np.full(4, 0.5)
    for generation, (strings, _) in enumerate(batches):
        if generation > 1:  # the first generation turns nothing
            amplitudes *= 0.8
            amplitudes[2] = np.sqrt(1 - np.delete(amplitudes, 2) @ np.delete(amplitudes, 2))
        shares = np.bincount(2 * strings[0, :, 0] + strings[0, :, 1], minlength=4) / 20_000
        assert shares == pytest.approx(amplitudes**2, abs=0.012)


def test_the_linear_gate_adds_a_constant_and_keeps_its_margin():
    gate = Gate(0.01, "clip", 0.05, is_linear=True)
    angles = gate.angles(np.array([0.5, 0.8, 0.94, 0.06]))
    gate.turn(angles, np.array([1, 1, 1, -1], np.int8))
    assert gate.probabilities(angles) == pytest.approx([0.52, 0.82, 0.95, 0.05])
    for name in ("qea", "vqea"):
        assert (solving_times(name, 20, 3, gate="linear") != solving_times(name, 20, 3)).any()


def test_qpso_meets_the_figure_recalled_from_its_paper(monkeypatch):
    """Mean 31.5 and deviation 7.7 on the 30-D Rastrigin, from a start in [2.56, 5.12]."""
    monkeypatch.setattr(
        Runs, "uniform_points", lambda runs, size: 2.56 + 2.56 * runs.random.uniform(size, 30)
    )
    results = qiealab.run(
        "qpso", qiealab.get_problem("rastrigin", 30, bounds=(-10, 10)), range(16), generations=2000
    )
    assert np.mean([result.fun for result in results]) == pytest.approx(31.5, abs=3 * 7.7 / 4)


def test_qiea_r_meets_its_authors_stored_error():
    results = qiealab.run("qiea_r", qiealab.get_problem("cec2013_f12", 10), range(12), 60_000)
    assert np.mean([result.error for result in results]) == pytest.approx(33.4, rel=0.35)


def test_qiea_r_narrows_its_pulses_while_nothing_improves():
    problem, batches = spied(replace(qiealab.get_problem("sphere", 1), function=lambda x: 0 * x[..., 0]))
    options = {"population": 500, "pulses": 1, "period": 2, "crossover": 1, "shrink": 0.1}
    qiealab.run("qiea_r", problem, 0, 3500, options)
    assert np.ptp(points_of(batches).reshape(7, 500), axis=1)[3:] == pytest.approx([20, 2, 2, 0.2], rel=0.05)


def test_leading_ones():
    assert qiealab.get_problem("leading_ones", 4)([[1, 1, 0, 1], [0, 1, 1, 1], [1] * 4]).tolist() == [2, 0, 4]


@pytest.mark.parametrize("gate", ["linear", "rotation"])
def test_pbil_takes_the_mean_step_of_either_gate_and_keeps_its_margin(gate):
    problem, batches = spied(qiealab.get_problem("onemax", 1))
    options = {"population": 20_000, "rate": 0.3, "gate": gate, "epsilon": 0.05}
    qiealab.run("pbil", problem, 0, 160_000, options)
    one_step, p = Gate(0.15, "clip", is_linear=gate == "linear"), np.array([0.5])
    for strings, _ in batches:
        assert strings.mean() == pytest.approx(p[0], abs=0.01)
        turned = one_step.angles(p) + (1 - p) * one_step.step  # a 0 is observed with the chance 1 − p
        p = np.minimum(one_step.probabilities(turned), 0.95)
    assert p == 0.95
