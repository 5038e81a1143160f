"""QMDE against a literal loop, which holds angles and treats one trial and one Q-bit at a time."""

import math

import numpy as np
import pytest

import qiealab
from qiealab.algorithms.baselines.differential.pbest import Archive
from qiealab.engine.streams import Streams
from support import points_of, spied

EDGES = [0, 0.15, 0.3, 0.6, 0.9]


class QBit:
    def __init__(self, start, floor, ceiling, gate):
        self.p, self.limits, self.gate = start, (floor, ceiling), gate

    def turn(self, angle):
        if self.gate == "linear":
            self.p += angle
        elif self.gate == "rotation":
            self.p = math.sin(min(max(math.asin(math.sqrt(self.p)) + angle, 0), math.pi / 2)) ** 2
        self.p = float(np.clip(self.p, *self.limits))


def signal(credits, outcomes, total):
    return float(np.dot(credits, outcomes - outcomes.mean())) / total if total and len(outcomes) else 0.0


def literal(problem, budget, first, gate, resting):
    """Every point that seed 0 evaluates, as long as no restart is due."""
    random, size_d, archive = Streams([0]), problem.dimension, Archive(1, problem.dimension)
    x = problem.lower + (problem.upper - problem.lower) * random.uniform(first, size_d)[0]
    f, seen = problem(x), list(x.copy())
    root, halves = QBit(0.9, 0.05, 0.95, gate), [QBit(0.5, 0.05, 0.95, gate) for _ in range(2)]
    limits = min(0.05, 0.5 / size_d), 1 - min(0.05, resting / size_d)
    masks, totals = [[QBit(0.9, *limits, gate) for _ in range(size_d)] for _ in range(2)], np.zeros(3)

    def population():
        return int(4 + (first - 4) * max(1 - len(seen) / budget, 0) ** 1.5 + 0.5)

    while len(seen) < budget:
        n = population()
        x, f = x[f.argsort(kind="stable")[:n]], np.sort(f)[:n]
        for_root, for_bits, forced = (
            random.uniform(n)[0],
            random.uniform(n, 1 + size_d)[0],
            random.integers(size_d, n)[0],
        )
        for_scale, rivals = random.uniform(n)[0], random.integers(n - 1, 2, n)[0]
        pool = np.concatenate([x, archive.points[0, : archive.sizes[0, 0]]])
        minus, elite = (
            random.integers(len(pool) - 2, n)[0],
            random.integers(max(2, int(0.15 * n + 0.5)), n)[0],
        )
        k, h, m, u, stride = np.zeros(n, int), np.zeros(n, int), np.zeros((n, size_d)), x.copy(), np.zeros(n)
        for i in range(n):
            k[i] = for_root[i] < root.p
            h[i] = for_bits[i, 0] < halves[k[i]].p
            m[i] = [for_bits[i, 1 + j] < masks[k[i]][j].p for j in range(size_d)]
            m[i, forced[i]] += not m[i].any()
            low, high = EDGES[2 * k[i] + h[i] :][:2]
            scale, others = low + (high - low) * for_scale[i], [each for each in range(n) if each != i]
            a = min(others[rivals[0, i]], others[rivals[1, i]])
            b = [each for each in range(len(pool)) if each not in (i, a)][minus[i]]
            u[i] = x[i] + scale * m[i] * (1.3 * (x[elite[i]] - x[i]) + x[a] - pool[b])
            inside = u[i].clip(problem.lower, problem.upper)
            u[i] = np.where(inside == u[i], u[i], (inside + x[i]) / 2)
            stride[i] = scale * math.sqrt(m[i].mean())
        g = problem(u)
        seen += list(u)
        credit = np.maximum(f - g, 0) * stride**1.5
        totals = 0.6 * totals + [credit[k == 0].sum(), credit[k == 1].sum(), credit.sum()]
        root.turn(0.15 * signal(credit, k, totals[2]))
        for branch in range(2):
            own = k == branch
            halves[branch].turn(0.15 * signal(credit[own], h[own], totals[branch]))
            signals = [signal(credit[own], m[own, j], totals[branch]) for j in range(size_d)]
            for qbit, each in zip(masks[branch], signals, strict=True):
                qbit.turn(0.04 * (each + sum(signals)))
        archive.add(random, x[None], (g < f)[None], int(1.4 * population() + 0.5))
        x, f = np.where((g <= f)[:, None], u, x), np.minimum(f, g)
    return np.array(seen[:budget])


@pytest.mark.parametrize(
    ("gate", "resting"), [("rotation", 0.02), ("rotation", 99), ("linear", 0.02), ("none", 99)]
)
def test_the_literal_loop_evaluates_the_same_points(gate, resting):
    problem = qiealab.get_problem("cec2013_f12", 5)
    watched, batches = spied(problem)
    qiealab.run(
        "qmde", watched, 0, 1200, {"population": 30, "gate": gate, "resting": resting, "restart": False}
    )
    np.testing.assert_allclose(points_of(batches), literal(problem, 1200, 30, gate, resting), atol=1e-6)


@pytest.mark.parametrize("restart", [True, False])
def test_a_collapsed_population_starts_again(restart):
    problem, batches = spied(qiealab.get_problem("cec2013_f1", 2))
    (result,) = qiealab.run("qmde", problem, 0, 8000, {"restart": restart})
    assert result.error < 1e-8
    assert (np.abs(points_of(batches)[4000:] - problem.location).max() > 50) == restart
