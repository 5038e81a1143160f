"""The kinds `families` and `tuning`, on the manual's example."""

import re
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import mannwhitneyu

import qiealab
from projects import finished, planned, rows_of
from qiealab.render.kinds import maker_of
from qiealab.report.highlights import highlights_of

PAGE = (Path(__file__).parents[2] / "docs/twins.md").read_text("utf-8")
STUDY = re.search(r"```yaml\n(.*?)```", PAGE, re.S)[1].replace("2000", "100")


@pytest.fixture(autouse=True)
def in_a_project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def effect(first, second):
    return mannwhitneyu(second, first).statistic / len(first) / len(second)


def errors(gate, rate, bits):
    results = qiealab.run(
        "pbil", qiealab.get_problem("trap", bits), range(8), 100, {"gate": gate, "rate": rate}
    )
    return np.array([result.error for result in results])


def test_the_example_against_runs_made_apart():
    results = finished(STUDY, "tables")
    rows = [row for row in rows_of(next(Path().rglob("answers.csv"))) if row["Family"] == "Traps"]
    by_result, by_loss = [], []
    for bits in (40, 50, 60):
        one, other = (
            [errors(gate, rate, bits) for rate in (0.05, 0.2, 0.8)] for gate in ("rotation", "linear")
        )
        by_result.append(effect(one[1], other[1]))
        by_loss.append(effect(*((low + high) / 2 - middle for low, middle, high in (one, other))))
    assert [float(row["A"]) for row in rows] == pytest.approx([np.mean(by_result), np.mean(by_loss)])

    made = {}
    for output in results.study.outputs:
        make, options = maker_of(output, Path())
        made[output.medium, output.name] = make(results.only(output.cells), **options)
    highlights = highlights_of(results, {name: made["table", name] for name in ("answers", "grids")})
    assert [each.heading for each in highlights] == ["Does the rotation help?", "Is it less sensitive?"]
    legends = [axes.get_legend().get_texts()[0].get_text() for axes in made["figure", "answers"].axes[2:]]
    assert legends == [each.entries[0][0] for each in highlights]


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ("[turning, pbil]", "[turnin, pbil]", "did you mean 'turning'"),
        ("by: loss", "bye: loss", "questions"),
        ("sweep: {rate: [0.05, 0.2, 0.8]}", "", "sweep"),
    ],
)
def test_a_slip_is_refused_before_any_run(right, wrong, message):
    with pytest.raises(qiealab.InputError, match=message):
        planned(STUDY.replace(right, wrong).replace("sweep: {problem.instance_seed: [1, 2, 3]}", ""))


def test_a_sweep_without_a_middle_is_refused():
    with pytest.raises(qiealab.InputError, match=r"turning against pbil on Traps: .* sweep of three"):
        finished(STUDY.replace("0.05, 0.2, 0.8", "0.05, 0.2"), "tables")
