"""What the judging layer adds to any paper: counts, controls, readings and effects, on made-up runs."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from projects import planned, write
from qiealab.engine.execute import Outcome
from qiealab.papers import judging
from qiealab.papers.contests import beats
from qiealab.papers.findings import counted
from qiealab.papers.judging import claim_table, verdict_table
from qiealab.papers.marks import with_verdicts
from qiealab.papers.paper import FITTED, Claim
from qiealab.papers.published import tag_of
from qiealab.render.table import Entry, Table
from qiealab.report.verdicts import replication_of
from stand_ins import records_of, results_from

NOISE = np.linspace(-1, 1, 30) / np.linspace(-1, 1, 30).std(ddof=1)


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def made_up(rows, means, dimensions=(2,), scale="paper"):
    """A user's own table, and runs whose errors have these means and deviate by a tenth of them."""
    write("table.csv", "\n".join(["table,algorithm,problem,dimension,statistic,value", *rows]))
    study = planned(
        f"""
        published: table.csv
        algorithms: {list(means)}
        problems: sphere
        dimensions: {list(dimensions)}
        evaluations: 1000
        thresholds: 1e-2
        runs: 30
        scales: {{standard: {{runs: 5}}}}
    """,
        scale=scale,
    )

    def outcome_of(cell):
        errors = means[cell.algorithm] * (1 + NOISE[: len(cell.seeds)] / 10)
        columns = {"best": errors, "hits": np.where(errors <= 1e-2, 500, 0)[:, None]}
        return Outcome(records_of(columns), np.array([]), np.array([1e-2]), np.array([]))

    return results_from(study, outcome_of)


def changing_the_paper(monkeypatch, **changes):
    own_paper = judging.own_paper

    def changed(study):
        paper, values = own_paper(study)
        return replace(paper, **{name: change(paper) for name, change in changes.items()}), values

    monkeypatch.setattr(judging, "own_paper", changed)


def test_a_set_of_runs_counts_once_and_by_its_mean():
    rows = [
        "1,de,sphere,2,std,0.1",
        "1,de,sphere,2,sr,0.5",
        "1,de,sphere,2,mean,1.0",
        "2,de,sphere,2,mean,1.1",
    ]
    verdicts = verdict_table(made_up([*rows, "1,pso,sphere,2,std,0.1"], {"de": 1, "pso": 1}))
    assert verdicts["counts_as"].tolist() == ["secondary", "secondary", "headline", "repeat", "headline"]


def test_a_mean_of_0_against_0_leaves_the_count_to_a_real_test():
    rows = ["1,de,sphere,2,mean,0", "1,de,sphere,2,sp,500", "1,pso,sphere,2,mean,0"]
    verdicts = verdict_table(made_up(rows, {"de": 0, "pso": 0}))
    assert verdicts["counts_as"].tolist() == ["secondary", "headline", "trivial"]


def test_runs_that_chose_a_reading_by_one_value_test_it_by_none(monkeypatch):
    def fitted_to_deviations(paper):
        return lambda row, results: replace(
            paper.rerun(row, results), fit=FITTED if row.statistic == "std" else ""
        )

    changing_the_paper(monkeypatch, rerun=fitted_to_deviations)
    rows = ["1,de,sphere,2,mean,1.0", "1,de,sphere,2,std,0.1", "1,pso,sphere,2,mean,1.0"]
    verdicts = verdict_table(made_up(rows, {"de": 1, "pso": 1}))
    assert verdicts["counts_as"].tolist() == ["fitted", "secondary", "headline"]
    assert verdicts["reading"].tolist() == ["fitted", "fitted", "literal"]


@pytest.mark.parametrize(("agreeing", "verdict"), [(0, "close"), (9, "inconclusive")])
def test_a_difference_must_stand_out_among_all_the_papers_tests(agreeing, verdict):
    rows = [
        f"1,de,sphere,{size},mean,{'1.0650' if size == 2 else '1.0000'}" for size in range(2, 3 + agreeing)
    ]
    first = verdict_table(made_up(rows, {"de": 1}, range(2, 3 + agreeing))).iloc[0]
    assert 0.005 < first["p"] < 0.05
    assert first["verdict"] == verdict


def test_a_value_that_another_algorithm_matches_too_is_weak_evidence():
    published = {"de": "1.00", "pso": "1.01", "srqea": "50.0", "ga": "1.00"}
    rows = [f"1,{name},sphere,2,mean,{value}" for name, value in published.items()]
    results = made_up([*rows, "1,de,sphere,3,mean,1.00"], {"de": 1, "pso": 1, "srqea": 50, "ga": 9}, (2, 3))
    verdicts = verdict_table(results)
    assert verdicts["exchanges"].tolist() == [3, 3, 3, 3, 0]
    assert verdicts["exchanges_passed"].tolist() == [1, 1, 0, 2, 0]
    assert verdicts["weak_evidence"].tolist() == [True, True, False, False, False]

    text = verdicts.astype(object).fillna("").astype(str)
    entries = [[Entry(1, "1", about=tag_of(row)) for row in text.to_dict("records")]]
    table = with_verdicts(Table([], [[]], [[""]] * 5, entries), text)
    assert [entry.text for entry in table.entries[0]] == ["1 (=)", "1 (=)", "1 =", "1 ≠", "1 ="]
    assert "weak evidence" in table.notes[-1]

    shown = replication_of(judging.paper_of(results.study)[1], text, claim_table(results))
    assert [labels[1] for labels in shown.controls.rows] == ["literal", "fitted"]
    assert [[entry.value for entry in line] for line in shown.controls.entries] == [
        [3, 2, 3, 2],
        [1, 1, 0, 0],
    ]
    assert "Of 1 published result (fitted reading)" in shown.conclusion
    assert "Of 4 published results (literal reading)" in shown.conclusion
    assert "matches 3, and with the labels exchanged some other matches 3. So 2 of" in shown.conclusion


def judged_claim(monkeypatch, results, check, **more):
    changing_the_paper(monkeypatch, claims=lambda paper: [Claim("So.", "p. 1", ["main"], check, **more)])
    return claim_table(results).iloc[0]


@pytest.mark.parametrize(
    ("ours", "states_size", "status"),
    [(0.49, False, "holds"), (0.51, False, "holds in part"), (0.01, False, "holds"),
     (0.31, True, "holds"), (0.32, True, "holds in part"), (0.19, True, "holds in part")],
)  # fmt: skip
def test_a_claim_needs_an_effect_like_the_papers(monkeypatch, ours, states_size, status):
    results = made_up(["1,de,sphere,2,mean,0.25", "1,pso,sphere,2,mean,1.00"], {"de": ours, "pso": 1}, (2, 3))
    claim = judged_claim(
        monkeypatch, results, partial(beats, winner="de", loser="pso"), states_size=states_size
    )
    assert (claim["status"], claim["effect"], claim["published_effect"]) == (
        status,
        pytest.approx(ours),
        0.25,
    )
    assert "On the 1 case that the paper prints" in claim["evidence"]


@pytest.mark.parametrize(
    ("check", "where", "reading"),
    [
        (partial(beats, winner="de", loser="pso"), {}, "literal"),
        (partial(beats, winner="de", loser="srqea"), {}, "mixed"),
        (partial(beats, winner="rcqiea", loser="srqea"), {}, "fitted"),
        (lambda results: counted([True], "So."), {}, "mixed"),
        (lambda results: counted([True], "So."), {"algorithm": "de"}, "literal"),
    ],
)
def test_a_claim_cannot_hide_that_its_readings_differ(monkeypatch, check, where, reading):
    results = made_up(["1,de,sphere,2,mean,1"], {"de": 1, "pso": 2, "rcqiea": 3, "srqea": 4})
    claim = judged_claim(monkeypatch, results, check, where=where)
    assert claim["reading"] == reading
    assert ("Literal: DE" in claim["evidence"] and "SRQEA." in claim["evidence"]) == (reading == "mixed")


@pytest.mark.parametrize(
    ("scale", "is_met", "status"),
    [("paper", False, "does not hold"), ("standard", False, "inconclusive"), ("standard", True, "holds")],
)
def test_fewer_runs_cannot_refute_a_claim_that_has_no_test(monkeypatch, scale, is_met, status):
    results = made_up(["1,de,sphere,2,mean,1"], {"de": 1}, scale=scale)
    assert judged_claim(monkeypatch, results, lambda results: counted([is_met], "So."))["status"] == status
