"""The RQEA and FCQIEA studies, on made-up runs at paper scale and on real runs of a few generations."""

from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from qiealab.analysis.verdicts import Verdict
from qiealab.engine.execute import Outcome
from qiealab.papers.contests import beats
from qiealab.papers.findings import Status
from qiealab.papers.judging import claim_table, verdict_table
from qiealab.papers.paper import get_paper
from qiealab.papers.published import published_values
from qiealab.papers.zhang_rong_2007 import claims as rqea_claims
from qiealab.papers.zhang_rong_2007 import tables as rqea_tables
from qiealab.papers.zhang_rong_2007.tables import implied_distance
from qiealab.papers.zhang_wang_zhang_2014 import matching, tables
from qiealab.papers.zhang_wang_zhang_2014.claims import parameters
from qiealab.papers.zhang_wang_zhang_2014.claims.parameters import off_grid_ratios
from qiealab.papers.zhang_wang_zhang_2014.contradictions import ACKLEY_CEILING, contradiction, contradictions
from qiealab.problems.registry import get_problem
from qiealab.render.kinds import maker_of
from qiealab.study.study import load_studies
from stand_ins import results_from

RQEA, FCQIEA = "zhang_rong_2007", "zhang_wang_zhang_2014"


@cache
def study_at(name, scale="paper"):
    return load_studies(name, scale)[0]


def made_up(name, experiments, error_of):
    """Paper-scale results whose errors lie within 10% of `error_of(cell)`, or are the array that it gives."""

    def outcome_of(cell):
        errors = error_of(cell)
        if np.isscalar(errors):
            errors = errors * np.linspace(0.9, 1.1, len(cell.seeds))
        counts = ["evaluations", "generations", "stop_reason", "invalid", "seconds", "objective_seconds"]
        fields = [(name, float) for name in ["best", *counts]]
        records = np.zeros(len(errors), [*fields, ("hits", int, len(cell.thresholds))])
        records["best"] = cell.optimum + (-errors if cell.maximize else errors)
        return Outcome(records, np.array([1]), np.array(cell.thresholds), np.array([]))

    return results_from(study_at(name), outcome_of).where(experiment=experiments)


def printed_row(name, **conditions):
    (row,) = published_values(name).where(**conditions)
    return row


def entry(table, row, column):
    return table.entries[table.rows.index(row)][table.columns.index(column)]


@pytest.mark.parametrize(("name", "experiments", "runs"), [
    (RQEA, ["table_2"], {"2": 50}),
    (FCQIEA, ["table_2", "table_4", "table_5"], matching.RUNS),
])  # fmt: skip
def test_every_published_value_meets_its_own_runs_at_paper_scale(name, experiments, runs):
    results = made_up(name, experiments, lambda cell: 1.0)
    for row in published_values(name):
        rerun = get_paper(name).rerun(row, results)
        assert np.isfinite(rerun.judgement.ours), row
        if row.algorithm == "reference":
            continue
        (cell,) = rerun.results.cells
        place = cell.algorithm.lower(), cell.problem, cell.dimension
        assert place == (row.algorithm, row.function, row.dimension)
        assert len(cell.seeds) >= runs[row.table]
        assert cell.task.settings.budget == papers_budget(row), row
        assert (rerun.judgement.verdict is Verdict.NOT_COMPARABLE) == (row.statistic == "time_s"), row


def papers_budget(row):
    if "evaluations" in row.settings:
        return int(row.settings["evaluations"])
    generations = int(row.settings["generations"])
    if row.algorithm in ("rqea", "abc"):  # RQEA evaluates no start, and ABC only its food sources
        return 20 * generations if row.algorithm == "rqea" else min(25 + 50 * generations, 30_000)
    chains = {"dcqiea": 2, "tcqiea": 3, "fcqiea": 4}.get(row.algorithm, 1)
    return min(chains * (50 if row.table == "5" else 20) * (generations + 1), 30_000)


@pytest.mark.parametrize("name", [RQEA, FCQIEA])
def test_standard_scale_cuts_only_runs_and_quick_scale_keeps_every_item(name):
    paper, standard, quick = (study_at(name, scale) for scale in ("paper", "standard", "quick"))
    assert [cell.task.key for cell in standard.cells] == [cell.task.key for cell in paper.cells]
    assert [output.name for output in quick.outputs] == [output.name for output in paper.outputs]
    assert all(output.caption for output in paper.outputs)


def test_the_papers_own_boxes_and_constants_are_used():
    for cell in study_at(RQEA).cells + study_at(FCQIEA).cells:
        if cell.problem == "schwefel_2_26":
            assert cell.optimum == pytest.approx(1.2728e-5 * cell.dimension, rel=1e-3)
    boxes = {tuple(c.task.problem_options["bounds"]) for c in study_at(FCQIEA).cells if c.problem == "ackley"}
    assert boxes == {(-32.768, 32.768)}
    settings = {
        (cell.algorithm, cell.task.options["step"])
        for cell in study_at(FCQIEA).cells
        if (cell.experiment, cell.problem) == ("table_4", "ackley") and cell.algorithm != "rQIEA"
    }
    assert settings == {("bQIEA", 0.06), ("fcqiea", 0.015)}


@pytest.mark.parametrize("name", [RQEA, FCQIEA])
def test_quick_scale_makes_the_papers_own_items_and_judges_no_claim(name):
    def brief_outcome(cell):
        return replace(cell.task, settings=replace(cell.task.settings, budget=250)).run(cell.seeds)

    study = study_at(name, "quick")
    results = results_from(study, brief_outcome)
    for output in study.outputs:
        if ":" in output.kind:
            make, options = maker_of(output, study.source.parent)
            made = make(results.only(output.cells), **options)
            assert made.entries if output.medium == "table" else made.axes[0].has_data()
    assert set(claim_table(results, name)["status"]) == {Status.NOT_JUDGED}
    verdicts = verdict_table(results, name)
    absent = verdicts[verdicts["function"] == "griewank"]
    assert set(absent["reason"]) == {"not run at this scale"}


def test_exactly_these_values_are_impossible():
    found = {
        (row.algorithm, row.function, row.statistic) for row in published_values(FCQIEA) if contradiction(row)
    }
    assert found == {
        *(("tcqiea", "goldstein_price", statistic) for statistic in ("best", "mean", "converged_runs")),
        ("fcqiea", "goldstein_price", "converged_runs"),
        ("rqiea", "rosenbrock", "mean"),
        ("rqiea", "rosenbrock", "std"),
        ("ga", "ackley", "mean"),
    }
    verdicts = verdict_table(made_up(RQEA, ["table_2"], lambda cell: 1.0), RQEA)
    impossible = verdicts[verdicts["verdict"] == Verdict.IMPOSSIBLE]
    assert impossible[["function", "statistic"]].to_numpy().tolist() == [["branin", "global_minimum"]]


def test_the_statistics_of_real_samples_never_contradict_each_other():
    generator = np.random.default_rng(0)
    of_ten = printed_row(FCQIEA, algorithm="cqiea", function="shubert", statistic="mean")
    of_fifty = printed_row(FCQIEA, algorithm="bqiea", function="ackley", statistic="mean")
    for _ in range(300):
        errors = 1e-3 * generator.lognormal(0, generator.uniform(0.01, 6), 50).clip(max=1e4)
        ten = errors[:10]
        texts = {"best": ten.min(), "worst": ten.max(), "mean": ten.mean()}
        texts = {name: f"{10 - error:.4f}" for name, error in texts.items()}
        texts["converged_runs"] = str((ten <= matching.CONVERGED_WITHIN).sum())
        assert not contradictions({name: replace(of_ten, printed=text) for name, text in texts.items()})
        texts = {"mean": f"{errors.mean():.1e}", "std": f"{errors.std(ddof=1):.1e}"}
        assert not contradictions({name: replace(of_fifty, printed=text) for name, text in texts.items()})
    assert 22.3 < get_problem("ackley", 30)(np.full(30, 32.5)) < ACKLEY_CEILING


def test_table_2_compares_ten_runs_with_ten_and_reads_10_to_four_decimals():
    results = made_up(FCQIEA, ["table_2"], lambda cell: np.arange(1, 201) * 1e-4 - 5e-5)
    table = tables.table_2(results, statistics=("best", "worst", "converged_runs"))
    row = ["Shubert (maximum 10)", "TCQIEA"]
    assert entry(table, row, ["Best", "Published"]).text == "9.9997"
    assert entry(table, row, ["Best", "Ours"]).value == pytest.approx(10 - 0.02 / 11, abs=1e-4)
    assert entry(table, row, ["Worst", "Ours"]).value == pytest.approx(10 - 0.2 / 11, abs=1e-4)
    assert entry(table, row, ["Converged, of 10", "Ours"]).value == 2.5
    assert entry(table, ["Goldstein-Price (minimum 3)", "TCQIEA"], ["Best", "Published"]).text == "3.0070†"
    ten = printed_row(FCQIEA, algorithm="fcqiea", function="shubert", statistic="mean")
    assert get_paper(FCQIEA).rerun(ten, results).judgement.verdict is Verdict.WORSE


def test_published_values_stand_only_beside_the_default_reading():
    results = made_up(
        FCQIEA, ["table_5_readings"], lambda cell: 0.0 if "collapsing" in cell.algorithm else 5.0
    )
    table = tables.table_5(results, statistics=("mean",))
    assert [column[0] for column in table.columns if column[-1] == "Published"] == ["FCQIEA"]
    row = ["F1 Ackley", "30", "500"]
    assert entry(table, row, ["FCQIEA", "Mean", "Published"]).text == "0.003"
    assert entry(table, row, ["FCQIEA, collapsing", "Mean", "Ours"]).bold
    assert not entry(table, row, ["FCQIEA", "Mean", "Ours"]).bold


def test_rqea_readings_turn_published_means_into_errors():
    table = rqea_tables.readings(made_up(RQEA, ["rqea_readings"], lambda cell: 1e-12))
    published = table.rows[0]
    assert entry(table, published, ["Branin", "Mean"]).value == pytest.approx(0.397904 - 5 / (4 * np.pi))
    assert entry(table, published, ["Six-hump camel", "Mean"]).text == "< 1e-6"
    assert entry(table, ["Default"], ["Sphere", "Mean"]).text == "1.0e-12"


@pytest.mark.parametrize(("lost", "status"), [(0, Status.HOLDS), (1, Status.PARTLY), (13, Status.FAILS)])
def test_one_lost_function_spoils_a_claim_about_all(lost, status):
    names = list(dict.fromkeys(row.function for row in published_values(RQEA)))[:lost]
    ours = dict.fromkeys(names, 9.0)
    results = made_up(
        RQEA, ["table_2"], lambda c: 1.0 if c.algorithm == "crga" else ours.get(c.problem, 1e-3)
    )
    for claim in get_paper(RQEA).claims[:3]:
        assert claim.check(results.where(**claim.where)).status is status


def test_the_general_claim_for_rqea_rests_on_scattered_optima_alone():
    def error_of(cell):
        return 1.0 if cell.algorithm != "rqea" else 9.0 if cell.swept["problem.shift"] == "scattered" else 0.1

    assert rqea_claims.wins_with_scattered_optima(made_up(RQEA, ["bias"], error_of)).status is Status.FAILS


def test_noise_does_not_refute_the_best_mutation_probability():
    generator = np.random.default_rng(0)
    results = made_up(FCQIEA, ["mutation"], lambda cell: generator.exponential(size=len(cell.seeds)))
    assert parameters.best_mutation(results).status is Status.INCONCLUSIVE


def test_rows_of_table_5_that_end_at_the_cap_count_once():
    results = made_up(FCQIEA, ["table_5"], lambda cell: 1e-4 if cell.algorithm == "fcqiea" else 1.0)
    assert Counter(cell.algorithm for cell in results.cells)["ga"] == 18
    assert "wins 14, ties 0 and loses 0" in beats(results, "fcqiea", "ga").evidence
    verdicts = verdict_table(results, FCQIEA)
    assert (verdicts["counts_as"] == "headline").sum() == len(
        {c.task.key for c in results.where(algorithm="fcqiea").cells}
    )


@pytest.mark.parametrize(
    ("algorithm", "at_100", "is_named"),
    [("dcqiea", 0.03, True), ("dcqiea", 0.16, False), ("cqiea", 0.07, False)],
)
def test_a_larger_population_is_a_cause_only_where_it_comes_near(algorithm, at_100, is_named):
    results = made_up(
        FCQIEA,
        ["table_2", "table_2_populations"],
        lambda cell: at_100 if cell.swept.get("population") == 100 else 1.0,
    )
    row, paper = (
        printed_row(FCQIEA, algorithm=algorithm, function="shubert", statistic="mean"),
        get_paper(FCQIEA),
    )
    assert ("population of 50" in paper.cause(row, paper.rerun(row, results).judgement, results)) == is_named


@pytest.mark.parametrize(("diagonal", "is_named"), [(1e-9, True), (1.0, False)])
def test_the_place_of_the_optimum_is_a_cause_only_where_exploiting_it_is_enough(diagonal, is_named):
    results = made_up(
        FCQIEA,
        ["table_5", "table_5_readings"],
        lambda cell: diagonal if "diagonal" in cell.algorithm else 5.0,
    )
    row = printed_row(
        FCQIEA, table="5", algorithm="fcqiea", dimension=40, setting="generations=10000", statistic="mean"
    )
    paper = get_paper(FCQIEA)
    assert ("exploits" in paper.cause(row, paper.rerun(row, results).judgement, results)) == is_named


@pytest.mark.parametrize(
    ("function", "error", "distance"),
    [("schwefel_2_22", 6e-4, 1e-6), ("schwefel_2_21", 2e-4, 1e-6), ("sphere", 1.2e-6, 1e-6)],
)
def test_an_error_implies_the_distance_of_its_closed_form(function, error, distance):
    assert implied_distance(function, error) == pytest.approx(distance, rel=1e-6)


def test_the_off_grid_ratios_restate_equation_34():
    steps = [0.01, 0.02, 0.03, 0.04, 0.05]
    assert off_grid_ratios() == pytest.approx([(0.015 / step) ** 0.5 for step in steps], abs=0.01)
