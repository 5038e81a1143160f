"""The manual's example runs."""

import re
from pathlib import Path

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
