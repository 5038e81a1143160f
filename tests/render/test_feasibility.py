"""Every output of a study in which the lowest objective values are infeasible."""

import contextlib
import json
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import qiealab
from projects import finished, planned, rows_of, write
from qiealab.analysis.feasibility import feasible_first, standings
from qiealab.errors import InputError
from qiealab.papers.judging import verdict_table
from qiealab.pipeline import stages
from qiealab.render.feasibility import rate_text
from qiealab.render.kinds import KINDS
from qiealab.render.table import Table
from qiealab.render.tables.cec2006 import cec2006
from qiealab.render.tables.significance import ranks
from qiealab.render.tables.summary import summary
from qiealab.report.highlights import highlights_of
from qiealab.study.runs.iohprofiler import export_study

# A point is feasible from x = 1 on. Each algorithm stays at one point, drawn from its own range.
CODE = """
    def cost(x): return x[0] + (LURE if x[0] < 1 else 0)
    def gain(x): return -cost(x)
    def wall(x): return [1 - x[0], -1]
    def stay(objective, bounds, max_evaluations, rng, low=0.0, width=0.1, stretch=1.0):
        x = [low + stretch * width * rng.random()]
        while True:
            objective([x] * 3)
"""
RANGES = {"Far": (0, 0.2), "Near": (0.7, 0.2), "Mixed": (0.7, 1), "Poor": (3, 1), "Good": (1, 1e-5)}
NEVER, RUNS = ("Far", "Near"), 8
QUESTIONS = [{"title": by, "by": by, "pairs": {"pair": ["Far", "Poor"]}} for by in ("result", "loss")]
OPTIONS = {
    "twins": {"pairs": [["Far", "Poor"], ["Near", "Far"]]},
    "measure": {"name": "best_value"},
    "families": {"experiments": "swept", "questions": QUESTIONS},
    **{kind: {"experiments": "swept"} for kind in ("sweep", "tuning")},
}
ELSEWHERE = ("centre_bias", "surface")  # one refuses constraints, and the other shows no runs
PUBLISHED = """\
    algorithm,problem,statistic,value
    Near,Cost,mean,1.5
    Mixed,Cost,mean,1.4
    Mixed,Cost,best,1.1
    Good,Cost,mean,1.000005
    Good,Cost,best,0.9
"""


def study_text():
    common = {"bounds": [0, 4], "constraints": "own.py:wall", "score": "own.py:cost"}
    outputs = {
        f"{medium}s": {
            kind: {"kind": kind, **OPTIONS.get(kind, {})} for kind in kinds if kind not in ELSEWHERE
        }
        for medium, kinds in KINDS.items()
    }
    for kind in ("summary", "ranks", "significance"):
        outputs["tables"][f"scored_{kind}"] = {"kind": kind, "value": "score", "where": {"problem": "Cost"}}
    outputs["tables"]["spent"] = {"kind": "summary", "value": "evaluations"}
    outputs["figures"]["ratios"] = {
        "kind": "error_ecdf",
        "scale": "value_ratio",
        "where": {"problem": "Cost"},
    }
    for entry in (entry for medium in outputs.values() for entry in medium.values()):
        entry.setdefault("experiments", "main")
    algorithms = {
        label: {"name": "own.py:stay", "label": label, "options": {"low": low, "width": width}}
        for label, (low, width) in RANGES.items()
    }
    swept = {"algorithms": [algorithms["Far"], algorithms["Poor"]], "sweep": {"stretch": [0.9, 0.5, 1]}}
    study = {
        "experiments": {"main": {"algorithms": [*algorithms.values()]}, "swept": swept},
        "problems": [
            {"name": "own.py:cost", "label": "Cost", "optimum": 1, **common},
            {"name": "own.py:gain", "label": "Gain", "maximize": True, **common},
        ],
        **{"dimensions": 1, "runs": RUNS, "evaluations": 12, "thresholds": 0.01, "record": "best_value"},
        **{"default_outputs": False, "published": "table.csv", **outputs},
    }
    return json.dumps(study)


class Project:
    def __init__(self, folder, lure, *stage_names):
        self.folder = folder
        with contextlib.chdir(folder):
            write("own.py", CODE.replace("LURE", str(lure)))
            write("table.csv", PUBLISHED)
            self.whole = finished(study_text(), *stage_names)
            self.results = self.whole.where(experiment="main")
            self.made = {
                (medium, output.name): made
                for medium in KINDS
                for output, made in stages._made(self.whole, medium, object)
            }

    def entries(self, name):
        return entries(self.made["table", name])

    def points(self, label):
        (cell,) = self.results.where(algorithm=label, problem="Cost").cells
        return self.results.outcome(cell).records["x"][:, 0]


@pytest.fixture(scope="module")
def lured(tmp_path_factory):
    return Project(tmp_path_factory.mktemp("lured"), -1000, "collect")


def entries(table):
    return {
        (*row, *filter(None, column)): entry
        for row, line in zip(table.rows, table.entries, strict=True)
        for column, entry in zip(table.columns, line, strict=True)
    }


def content(made):
    if isinstance(made, Table):
        return asdict(made)
    return [
        [
            *(line.get_xydata() for line in axes.lines),
            *(path.vertices for each in axes.collections for path in each.get_paths()),
            *(
                np.ma.filled(each.get_array(), -1)
                for each in axes.collections
                if each.get_array() is not None
            ),
            *(text.get_text() for text in axes.texts),
        ]
        for axes in made.axes
    ]


def test_no_kind_depends_on_the_objective_at_infeasible_points(lured, tmp_path):
    repelled = Project(tmp_path, 1000)
    assert {name for _, name in lured.made} >= {*KINDS["table"], *KINDS["figure"]} - set(ELSEWHERE)
    for key, made in lured.made.items():
        if key == ("table", "cec2006"):  # the competition asks for those values
            assert content(made) != content(repelled.made[key])
        else:
            np.testing.assert_equal(content(made), content(repelled.made[key]), err_msg=str(key))


def test_every_output_gives_the_feasible_rate_and_nothing_infeasible_is_bold(lured):
    rate = np.mean(lured.points("Mixed") >= 1)
    assert 0.5 < rate < 1
    note = f"Feasible rate: Far 0.00, Near 0.00, Mixed {rate:.2f}; the others 1.00."
    for output in lured.whole.study.outputs:
        is_main = output.cells[0].experiment == "main"
        assert (note if is_main else "Feasible rate: Far 0.00; the others 1.00.") in stages._stamps(
            lured.whole, output
        )
    assert note in highlights_of(lured.results)[0].sentence
    for name in (name for medium, name in lured.made if medium == "table"):
        table = lured.entries(name)
        assert not [key for key, entry in table.items() if entry.bold and set(key) & set(NEVER)], name
        if name not in OPTIONS:  # those have no entry for one algorithm on one problem
            shown = {entry.value for key, entry in table.items() if {"Mixed", "Feasible"} <= set(key)}
            assert shown - {None} == {rate}, name


def test_feasible_runs_lead_and_the_rest_go_by_their_violation(lured):
    order = ["Good", "Mixed", "Poor", "Near", "Far"]
    for name in ("ranks", "scored_ranks", "leaderboard"):
        assert [row[0] for row in lured.made["table", name].rows] == order
    assert [name.split()[0] for name, _ in highlights_of(lured.results)[0].entries] == order
    by_mean = ranks(lured.results, statistic="mean")
    assert [row[0] for row in by_mean.rows] == ["Good", "Poor", "Mixed", "Near", "Far"]
    tests = lured.entries("significance")
    assert {tests["Win / tie / loss", other, "Result"].text for other in ("Near", "Poor")} == {"0 / 0 / 2"}
    twins = [entry.value for key, entry in lured.entries("twins").items() if key[-1] == "A"]
    assert twins == [0, 1]
    assert {entry.value for key, entry in lured.entries("families").items() if key[-1] == "A"} == {0}
    assert lured.entries("tuning")["Cost", "Far", "stretch", "Best"].text == "1 (an end)"
    rates = [lured.entries("success")["Cost", "0.01", label, "SR"].value for label in (*NEVER, "Good")]
    assert rates == [0, 0, 1]


def test_the_best_of_the_infeasible_is_no_winner(lured):
    hopeless = lured.results.where(algorithm=list(NEVER))
    table = entries(ranks(hopeless))
    assert (table["Near", "Mean rank"].value, table["Near", "Best or equal best"].value) == (1, 0)
    assert not any(entry.bold for entry in [*table.values(), *entries(summary(hopeless)).values()])
    assert highlights_of(hopeless)[0].entries[0] == ("Near (infeasible)", "1.00")
    assert highlights_of(hopeless.where(algorithm="Far"))[0].entries[0] == ("Far on Cost", "infeasible")


def test_the_summary_of_partly_feasible_runs(lured):
    x = lured.points("Mixed")
    part = lured.results.where(algorithm=["Mixed", "Poor"])
    table = entries(summary(part, statistics=("best", "mean", "worst")))
    best, mean, worst = (table["Cost", "Mixed", name] for name in ("Best", "Mean", "Worst"))
    assert (best.value, best.bold) == (pytest.approx(x[x >= 1].min() - 1), True)
    assert (mean.value, mean.bold, mean.text[0]) == (pytest.approx(x[x >= 1].mean() - 1), False, "(")
    assert table["Cost", "Poor", "Mean"].bold
    assert worst.value == np.inf
    assert float(worst.text.removeprefix("v = ")) == pytest.approx((1 - x.min()) / 2, rel=0.05)
    assert table["Gain", "Mixed", "Best"].value == -x[x >= 1].min()


def test_the_tables_of_cec2006(lured):
    table, x = lured.entries("cec2006"), lured.points("Mixed")
    ordered = sorted(x, key=lambda each: (max(1 - each, 0), each))
    for name, point in {"Best": ordered[0], "Median": ordered[RUNS // 2], "Worst": ordered[-1]}.items():
        assert table["Cost", "Mixed", "12", name, "Error"].value == pytest.approx(
            point - 1 - 1000 * (point < 1)
        )
        assert table["Cost", "Mixed", "12", name, "Violated"].value == (point < 1)
    median = [table["Cost", "Far", "12", "Median", name].value for name in ("v", "> 1", "> 0.01", "> 0.0001")]
    assert median == pytest.approx([np.sort(1 - lured.points("Far"))[RUNS // 2] / 2, 0, 1, 1])
    table = lured.entries("cec2006_success")
    assert [table["Cost", label, "SR"].value for label in RANGES] == [0, 0, 0, 0, 1]
    assert table["Cost", "Good", "SP"].value == 1
    assert "Gain" in lured.made["table", "cec2006"].notes[-1]


def test_the_protocol_brings_its_tables_and_a_stage_is_a_shorter_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    study = planned("{algorithms: de, problems: cec2006_g06, protocol: cec2006}")
    assert {output.name for output in study.outputs} >= {"cec2006", "cec2006_success", "violation"}
    table = cec2006(finished("{algorithms: de, problems: cec2006_g06, runs: 3, evaluations: 7000}"))
    assert [row[-1] for row in table.rows] == ["5,000", "7,000"]
    shorter = qiealab.run("de", qiealab.get_problem("cec2006_g06", 2), range(3), 5000)
    best = entries(table)["CEC-2006 g06", "DE", "5,000", "Best", "Error"]
    assert best.value == min(run.error for run in shorter if run.feasible)


def test_verdicts_never_rest_on_infeasible_values(lured):
    with contextlib.chdir(lured.folder):
        verdicts = verdict_table(lured.whole)
    near, mixed_mean, mixed_best, good, beyond = verdicts.itertuples()
    assert (near.verdict, mixed_mean.verdict) == ("not reproduced (worse)", "inconclusive")
    assert f"0 of our {RUNS} runs are feasible" in near.reason and np.isnan(near.ours)
    assert mixed_best.ours == min(x for x in lured.points("Mixed") if x >= 1)
    assert good.verdict == "reproduced"
    assert beyond.verdict == "not comparable" and "qiealab check" in beyond.reason


def test_files_keep_the_true_value_beside_its_violation_and_exports_hide_it(lured):
    with contextlib.chdir(lured.folder):
        folder, x = lured.results.study.folder, lured.points("Far")[0]
        for name in ("runs.csv", "best_points.csv"):
            row = rows_of(folder / name)[0]
            assert (float(row["best"]), row["feasible"]) == (x - 1000, "False")
            assert float(row["violation"]) == (1 - x) / 2
        assert {row["beats_optimum"] for row in rows_of(folder / "runs.csv")} == {"False"}
        (warning,) = [
            each for each in json.loads((folder / "summary.json").read_text())["warnings"] if "found" in each
        ]
        assert "no feasible point" in warning
        curves = (
            qiealab.load("study.yaml", scale="paper")
            .curves(experiment="main", algorithm="Far", problem="Cost")
            .query("seed == 0")
        )
        assert np.isinf(curves["error"]).all() and (curves["violation"] == (1 - x) / 2).all()
        export_study(lured.results.study, Path("out"))
        for label, is_feasible in {"Far": 0, "Good": 1}.items():
            files = list(Path("out").glob(f"*_{label}/*.json"))
            assert len(files) == 2
            for file in files:
                (scenario,) = json.loads(file.read_text())["scenarios"]
                assert {run["feasible"] for run in scenario["runs"]} == {is_feasible}
                rows = (file.parent / scenario["path"]).read_text().splitlines()
                assert {"inf" not in row for row in rows if "raw_y" not in row} == {is_feasible}


@pytest.mark.parametrize(
    ("problem", "output", "message"),
    [
        ("cec2006_g06", "tables: {a: {kind: centre_bias}}", "without constraints"),
        ("sphere", "tables: {a: {kind: cec2006}}", "with constraints"),
        ("sphere", "figures: {a: {kind: violation}}", "with constraints"),
    ],
)
def test_a_kind_that_does_not_fit_is_refused_before_the_runs(problem, output, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=message):
        planned(f"{{algorithms: de, problems: {problem}, dimensions: 2, evaluations: 99, {output}}}")


def test_the_order_is_that_of_sorting_by_violation_and_then_value():
    generator = np.random.default_rng(0)
    violations = generator.choice([0, 0, 1e-300, 1e-6, 2e-6, 1e15, 1e15 + 1e3, np.inf], 200)
    costs = generator.normal(size=200) * 10.0 ** generator.integers(-9, 30, 200)
    keys = [(v, 0 if v else cost) for v, cost in zip(violations, costs, strict=True)]
    placed = feasible_first(costs, violations)
    assert (placed[:, None] < placed).tolist() == [[one < other for other in keys] for one in keys]


def test_being_feasible_sometimes_counts_for_more_than_a_small_violation():
    violations = pd.Series([0, 9, 9, 1e-3, 1e-3, 1e-3])
    runs = pd.DataFrame({"case": "p", "series": [*"aaabbb"], "error": np.nan, "violation": violations})
    runs = runs.assign(feasible=violations == 0, score=np.where(violations, np.inf, 5))
    assert standings(runs, "median").loc["p"].idxmin() == standings(runs, "mean").loc["p"].idxmin() == "a"


def test_a_rate_is_never_rounded_to_all_or_none():
    assert [rate_text(rate) for rate in (0, 0.001, 0.52, 0.999, 1)] == [
        "0.00",
        "0.01",
        "0.52",
        "0.99",
        "1.00",
    ]
