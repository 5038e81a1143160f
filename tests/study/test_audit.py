from pathlib import Path

import pytest

from projects import finished, rows_of, run_jobs, write
from qiealab.analysis.bias import bias_scores, mean_errors
from qiealab.errors import InputError
from qiealab.pipeline import stages
from qiealab.render.figures.bias import centre_bias
from qiealab.render.tables.bias import shifted_runs
from qiealab.report.highlights import highlights_of
from qiealab.study.study import load_studies

SWEEP = "sweep: {problem.shift: [usual, diagonal, scattered]}"


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_score_flags_rqea_and_neither_de_nor_random_search():
    results = finished(f"""
        algorithms: [de, rqea, random_search]
        problems: [sphere, rastrigin, ackley, griewank]
        dimensions: 30
        evaluations: 5000
        runs: 5
        {SWEEP}
    """)
    scores = bias_scores(shifted_runs(results)).query("shift != 'usual'")
    flags = scores.groupby("series")["flagged"].agg(list).to_dict()
    assert flags == {"RQEA": [True, True], "DE": [False, False], "Random search": [False, False]}

    names = centre_bias(results).axes[0].get_yticklabels()
    weights = {name.get_text(): name.get_fontweight() for name in names}
    assert weights == {"RQEA": "bold", "DE": "normal", "Random search": "normal"}


def test_stopping_at_the_floor_changes_no_error():
    study = f"{{algorithms: jade, problems: sphere, dimensions: 2, evaluations: 8000, runs: 6, {SWEEP}"
    full, stopped = finished(study + "}"), finished(study + ", stop_at_error: 1e-8}")
    assert stopped.runs["evaluations"].sum() < full.runs["evaluations"].sum()
    assert mean_errors(shifted_runs(stopped)).equals(mean_errors(shifted_runs(full)))


def test_the_built_in_study_gives_every_algorithm_the_same_real_budget():
    (study,) = load_studies("audit", "standard")
    for experiment, problems in {"bias": 13, "leaderboard": 28}.items():
        cells = [cell for cell in study.cells if cell.experiment == experiment]
        assert {"classic", "srqea", "qmde", "lshade", "random_search"} < {cell.algorithm for cell in cells}
        assert len({cell.problem for cell in cells}) == problems
        assert len({cell.task.settings.budget for cell in cells}) == 1
        assert all(cell.full_budget and len(cell.seeds) >= 5 for cell in cells)
        assert all(cell.task.options.get("stop", "none") == "none" for cell in cells)


def test_audit_true_catches_a_users_optimiser_that_favours_the_centre():
    write(
        "mine/code.py",
        """
        def shrinking(objective, bounds, max_evaluations, rng, pull=1.0):
            low, high = zip(*bounds)
            objective(pull * rng.uniform(low, high, (max_evaluations, len(low))))
        """,
    )
    write(
        "mine/demo.yaml",
        """
        algorithms:
          - {name: "code.py:shrinking", label: even}
          - {name: "code.py:shrinking", label: "=pulled $a$", options: {pull: 0.001}}
        problems: cec2013_f1
        dimensions: 2
        evaluations: 10
        audit: true
        """,
    )
    _, audit = load_studies("mine/demo.yaml", "quick")
    results = run_jobs(audit)
    stages.tables(results)
    rows = rows_of("paper_tables/quick/demo_audit/bias_scores.csv")
    assert [(row["Algorithm"], row["Flagged"]) for row in rows] == [("'=pulled $a$", "yes"), ("even", "no")]
    assert not list(Path("paper_tables").rglob("leaderboard*"))
    assert [[name for name, _ in each.entries] for each in highlights_of(results)] == [["=pulled $a$"]]

    diagonal = centre_bias(results, by="problem").axes[0]
    assert {text.get_position()[1] for text in diagonal.texts} == {0}  # only the first row has large ratios


@pytest.mark.parametrize(
    ("grid", "cause"),
    [
        ("", "needs every run to sweep 'problem.shift'"),
        ("sweep: {problem.shift: [diagonal, scattered]}", "over 'usual'"),
        (
            "experiments: {a: {sweep: {problem.shift: [usual, diagonal]}},"
            " b: {problems: step, sweep: {problem.shift: [usual, scattered]}}}",
            "needs the same values",
        ),
    ],
)
def test_runs_that_cannot_be_scored_are_refused(grid, cause):
    with pytest.raises(InputError, match=f"study.yaml: tables.scores: .*{cause}"):
        finished(
            "{algorithms: de, problems: sphere, dimensions: 2, evaluations: 10, runs: 2,"
            f" default_outputs: false, tables: {{scores: centre_bias}}, {grid}}}",
            "tables",
        )
