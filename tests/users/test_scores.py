"""A problem's `score`, at each run's best point."""

from pathlib import Path

import numpy as np
import pytest

import qiealab
from projects import finished, planned, rows_of, run_jobs, write
from qiealab import InputError
from qiealab.pipeline import stages
from qiealab.study.runs.results import Results
from qiealab.study.runs.scores import forget_outdated_scores

CODE = """
import os
def low(objective, bounds, max_evaluations, rng): objective([0.1 * rng.random()])
def high(objective, bounds, max_evaluations, rng): objective([0.9 + 0.1 * rng.random()])
def cost(x, size=1): return x[0]
def held_out(x, size): return size * (1 - x[0]) + float(os.environ.get("MORE", 0))
"""
TABLES = Path("paper_tables/paper/study")


def study(score, rest="", size=2):
    write("own.py", CODE)
    problem = f"{{name: own.py:cost, bounds: [[0, 1]], size: {size}{score}}}"
    return f"{{algorithms: [own.py:low, own.py:high], problems: {problem}, evaluations: 1, runs: 6{rest}}}"


@pytest.mark.parametrize(
    ("score", "result"), [("held_out", "loss"), ("{name: own.py:held_out, maximize: true}", "win")]
)
def test_a_score_is_a_column_that_tables_rank_by_and_costs_no_run(score, result):
    run_jobs(planned(study("")))
    ranks = ", tables: {by_score: {kind: ranks, value: score}}"
    results = Results(planned(study(f", score: {score}", ranks)))
    stages.collect(results)
    stages.tables(results)
    rows = rows_of("results/paper/study/runs.csv")
    assert [float(row["score"]) for row in rows] == [2 * (1 - float(row["best"])) for row in rows]
    assert {row["evaluations"] for row in rows} == {"1"}
    assert qiealab.load("study").runs.columns.tolist() == list(rows[0])
    assert rows_of(TABLES / "significance.csv")[0]["high Result"] == "win"
    assert rows_of(TABLES / "score_significance.csv")[0]["high Result"] == result
    assert rows_of(TABLES / "by_score.csv")[0]["Algorithm"] == {"win": "low", "loss": "high"}[result]
    scores = [float(row["score"]) for row in rows[:6]]
    assert float(rows_of(TABLES / "score_summary.csv")[0]["low Best"]) == {"win": max, "loss": min}[result](
        scores
    )


def test_scores_are_made_again_when_their_values_or_inputs_change(monkeypatch):
    write("test_set.txt", "1")
    write(
        "rate.py",
        "import os\ndef rate(x): return len(open('test_set.txt').read()) + len(os.getenv('MORE', ''))",
    )
    results = finished(study(", score: rate.py:rate"), "collect")
    runs_file = results.study.folder / "runs.csv"
    forget_outdated_scores(results.study)
    assert runs_file.exists()
    for change, score in (
        (lambda: write("test_set.txt", "22"), "2.0"),
        (lambda: monkeypatch.setenv("MORE", "a"), "3.0"),
    ):
        change()
        forget_outdated_scores(results.study)
        assert not runs_file.exists()
        stages.collect(Results(results.study))
        assert {row["score"] for row in rows_of(runs_file)} == {score}


def test_a_score_sees_the_point_that_the_objective_saw_and_has_noise_of_its_own():
    write("own.py", "def cost(x, rng): return x @ x + rng.normal()\ndef true(x): return x @ x")
    shifted = "bounds: [-1, 1], location: 0, shift: scattered"
    problems = [
        "{name: sphere, shift: scattered, score: own.py:true}",
        f"{{name: own.py:true, {shifted}, score: own.py:true}}",
        f"{{name: own.py:cost, {shifted}, score: cost}}",
    ]
    text = f"{{algorithms: de, problems: [{', '.join(problems)}], dimensions: 2, evaluations: 1, runs: 3}}"
    runs = finished(text).shown_runs
    assert np.isclose(runs["score"], runs["best"]).tolist() == [True] * 6 + [False] * 3


def test_a_score_shares_the_split_that_the_objective_draws_at_its_first_call():
    write(
        "own.py", "import functools, random\nsplit = functools.cache(random.random)\ncost = lambda x: split()"
    )
    problem = "{name: own.py:cost, bounds: [[0, 1]], score: cost}"
    runs = finished(f"{{algorithms: de, problems: {problem}, evaluations: 1, runs: 2}}").shown_runs
    assert runs["score"].tolist() == runs["best"].tolist()


@pytest.mark.parametrize(
    ("score", "message"),
    [
        (", score: held_ot", "score: own.py: unknown function 'held_ot'"),
        (", score: low", "cannot be called with"),
    ],
)
def test_a_faulty_score_is_refused_before_any_run(score, message):
    with pytest.raises(InputError, match=message):
        planned(study(score))


def test_a_score_that_fails_says_where():
    with pytest.raises(
        InputError, match=r"own.py, line 6: TypeError(.|\n)*in the score of own.py:low with seed 0"
    ):
        finished(study(", score: held_out", size="a"), "collect")


def test_a_function_keeps_its_own_options_of_these_names():
    write("own.py", "def cost(x, score, noisy): return len(score) + noisy")
    problem = "{name: own.py:cost, bounds: [[0, 1]], score: f1, noisy: true}"
    runs = finished(f"{{algorithms: de, problems: {problem}, evaluations: 1, runs: 1}}").shown_runs
    assert runs["best"].tolist() == [3] and "score" not in runs
