"""The manual's example runs, and tables carry the notes that it promises."""

import re
from pathlib import Path

import pytest

from projects import finished, write

PAGE = (Path(__file__).parents[3] / "docs/combinatorial.md").read_text("utf-8")


def test_the_example(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = dict(re.findall(r"`([\w.]+)`:\n\n```\w+\n(.*?)^```", PAGE, re.M | re.S))
    write("ring.txt", files["ring.txt"])
    runs = finished(files["combinatorial.yaml"].replace("runs: 10", "runs: 2").replace("3000", "200")).runs
    assert len(runs) == 4 * 4 * 2
    assert runs.loc[runs["problem"] == "Ring", "error"].min() == 0
    assert (runs.loc[runs["problem"] == "multi_knapsack", "error"] > 0).all()


@pytest.mark.parametrize("algorithm", ["tabu", "one_plus_one"])
def test_tables_say_how_flips_count_and_that_a_best_known_value_fell(tmp_path, monkeypatch, algorithm):
    monkeypatch.chdir(tmp_path)
    study = f"""
        algorithms: {algorithm}
        problems: [{{name: max_cut, graph: torus, optimum: 10}}]
        dimensions: 16
        runs: 2
        evaluations: 100
        default_outputs: false
        tables: {{cuts: {{kind: summary}}}}
    """
    finished(study, "tables")
    text = " ".join(next(Path().rglob("cuts.md")).read_text("utf-8").split())
    assert ("Every tried flip counts as one evaluation: Tabu search." in text) == (algorithm == "tabu")
    assert "beat the stated optimum" in text
