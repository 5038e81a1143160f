"""Tables and figures of users' problems: infeasible runs, close values, and outputs that are dropped."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from projects import finished, planned, write
from qiealab.pipeline.leftovers import remove_leftovers
from qiealab.render.axis import quartiles
from qiealab.render.figures.spread import boxes
from qiealab.render.figures.timelines import convergence
from qiealab.render.tables.summary import summary

TABLES = Path("paper_tables/paper/study")
GAMBLE = """
def cost(x, sign): return sign * x[0] if x[0] >= 1 else float("nan")
def gambler(objective, bounds, max_evaluations, rng): objective([1.05 if rng.random() < 0.25 else 0.5])
def late(objective, bounds, max_evaluations, rng):
    wait = rng.integers(20)
    for call in range(20): objective([1 + wait / 20 if call >= wait else 0.5])
"""


@pytest.mark.parametrize("sign", [1, -1])
def test_figures_count_runs_without_a_finite_value_as_worst(sign):
    write("own.py", GAMBLE)
    problem = f"{{name: own.py:cost, bounds: [[0, 2]], sign: {sign}, maximize: {sign < 0}}}"
    results = finished(
        f"{{algorithms: [own.py:gambler, own.py:late], problems: {problem}, evaluations: 20, runs: 9}}"
    )
    lacking = np.isinf(results.best_values(results.cells[0])).sum()
    assert 4 < lacking < 9
    (curves,), (spread,) = convergence(results).axes, boxes(results).axes
    gambler, late = (line.get_ydata() for line in curves.lines)
    medians = np.sort(results.trace(results.cells[1])[1], axis=0)[4]
    assert np.isnan(gambler).all() and np.isinf(medians[0])
    np.testing.assert_equal(late, np.where(np.isfinite(medians), medians, np.nan))
    drawn_medians = [line.get_ydata()[0] for line in spread.lines if line.get_linewidth() == 1.6]
    np.testing.assert_equal(drawn_medians, [np.nan, medians[-1]])
    assert all(f"gambler {lacking} of 9" in axes.get_title() for axes in (curves, spread))
    (empty,) = convergence(results.only(results.cells[:1])).axes
    assert empty.dataLim.intervalx.tolist() == [1, 20] and not len(empty.get_yticks())
    assert len(curves.get_yticks())


def test_quartiles_are_numpys_with_a_huge_number_for_infinity():
    rng = np.random.default_rng(0)
    for runs in range(1, 12):
        samples = np.where(rng.random((runs, 40)) < 0.3, np.inf, rng.normal(size=(runs, 40)))
        expected = np.quantile(np.minimum(samples, 1e100), [0.25, 0.5, 0.75], axis=0)
        np.testing.assert_allclose(quartiles(samples), np.where(expected > 1e90, np.inf, expected))


@pytest.mark.parametrize(
    ("second", "texts", "bold"),
    [
        (0.5, ["0.990", "0.500"], [False, True]),
        (0.99024, ["0.9901", "0.9902"], [True, False]),
        (0.9901 + 1e-14, ["0.990", "0.990"], [True, True]),
    ],
)
def test_a_summary_has_enough_digits_to_tell_its_entries_apart(second, texts, bold):
    write("own.py", "def cost(x): return x[0]\ndef at(objective, bounds, budget, rng, x): objective([x])")
    grid = "problems: {name: own.py:cost, bounds: [[0, 1]]}, evaluations: 1, runs: 1"
    results = finished(f"{{algorithms: {{name: own.py:at, sweep: {{x: [0.9901, {second}]}}}}, {grid}}}")
    (entries,) = summary(results, statistics=("median",)).entries
    assert ([each.text for each in entries], [each.bold for each in entries]) == (texts, bold)
    assert summary(results, digits=2).entries[0][0].text == "0.99"
    assert summary(results).notes[0] == "1 run."


@pytest.mark.parametrize("by_a_release", [False, True])
def test_only_unedited_outputs_that_are_no_longer_made_are_removed(by_a_release, capsys):
    text = "{algorithms: [de, pso%s], problems: [sphere, ackley], dimensions: 2, evaluations: 60, runs: 2}"
    finished(text % ", abc", "tables")
    assert r"\label{tab:study:ranks}" in (TABLES / "ranks.tex").read_text()
    if by_a_release:
        Path("results/paper/study/.tables_written.json").unlink()
        shutil.copytree(TABLES, "results/paper/report/studies/study/tables")
    write(TABLES / "ranks.md", "edited")
    write(TABLES / "mine.tex", "")
    before = {path.name for path in TABLES.iterdir()}
    remove_leftovers(planned(text % ""))
    assert before - {path.name for path in TABLES.iterdir()} == {"ranks.tex", "ranks.csv"}
    assert "ranks.md is no longer made" in capsys.readouterr().err
