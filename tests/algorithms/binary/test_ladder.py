"""The ladder is only a shorter way to write the gate's angles."""

import numpy as np
import pytest

import qiealab
from qiealab.algorithms.binary.fast_classic import differing
from qiealab.algorithms.binary.fast_classic.ladder import Ladder
from qiealab.algorithms.binary.parts.gate import Gate
from support import assert_same_runs


@pytest.mark.parametrize("step", [0.5, 0.3, 0.25, 0.13, 0.1, 0.02, 0.0101, 0.123456789])
def test_a_walk_meets_the_gates_probabilities_to_the_last_bit(step):
    gates = Gate(step, "clip", from_middle=True), Ladder(step)
    walks = [np.full(50, gate.top // 2, gate.dtype) for gate in gates]
    rng, visited = np.random.default_rng(0), set(walks[1].tolist())
    for _ in range(1500):
        directions = rng.integers(-1, 2, 50, dtype=np.int8)
        for gate, angles in zip(gates, walks, strict=True):
            gate.turn(angles, directions)
        assert np.array_equal(gates[0].probabilities(walks[0]), gates[1].probabilities(walks[1]))
        visited.update(walks[1].tolist())
    assert visited == set(range(gates[1].top + 1))


@pytest.mark.parametrize("name", ["classic", "hsb"])
@pytest.mark.parametrize("step", [0.0038, 0.0065, 0.0191, 0.123456789])  # two bytes, and one, per angle
@pytest.mark.parametrize("population", [7, 10, 12])  # planes that fill words of one, two and four bytes
def test_runs_are_those_of_the_plain_gate(name, step, population, monkeypatch):
    task = name, qiealab.get_problem("rastrigin", 3), range(2), None, {"population": population, "step": step}
    on_the_ladder = qiealab.run(*task, generations=300, record=["diversity"], samples=10)
    monkeypatch.setattr(differing, "coarsest_gate", lambda step, edge: Gate(step, edge, from_middle=True))
    assert_same_runs(on_the_ladder, qiealab.run(*task, generations=300, record=["diversity"], samples=10))
