"""The Han and Kim study, on made-up runs at paper scale and on real runs of a few generations."""

import math
from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import qiealab
from qiealab.engine.execute import Outcome
from qiealab.papers.checks import NOT_RUN
from qiealab.papers.contests import Measure, steadier
from qiealab.papers.findings import Status
from qiealab.papers.han_kim_2004 import matching, theory
from qiealab.papers.han_kim_2004.figures import diagrams
from qiealab.papers.han_kim_2004.paper import PAPER
from qiealab.papers.judging import claim_table, verdict_table
from qiealab.papers.published import published_values
from qiealab.render.kinds import maker_of
from qiealab.study.study import load_studies
from stand_ins import records_of, results_from

NAME = "han_kim_2004"
PUBLISHED = published_values(NAME)


@pytest.fixture(scope="module", autouse=True)
def away_from_the_authors_files(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("workdir"))
        yield


@cache
def study_at(scale):
    return load_studies(NAME, scale)[0]


@cache
def brief_outcome(cell):
    """Three real runs that the cap ends after two or three generations."""
    options = cell.task.options
    budget = 3 * options["population"] * options.get("observations", 1)
    return replace(cell.task, settings=replace(cell.task.settings, budget=budget)).run(range(3))


def made_up(change=lambda cell, records: None):
    """Paper-scale results with the printed means, deviations and generations, then changed at will."""

    def outcome_of(cell):
        printed = {row.statistic: row.value for row in matching.published_for(cell)}
        spread = np.linspace(-1, 1, len(cell.seeds))
        columns = {
            "seed": np.array(cell.seeds),
            "best": printed.get("mean", 1e4) + printed.get("std", 0) * spread / spread.std(ddof=1),
            "generations": printed.get("generations", 100) * (1 + spread / 10),
            "stop_reason": np.full(len(spread), "stop rule"),
            **dict.fromkeys(["evaluations", "invalid", "seconds", "objective_seconds"], 0 * spread),
            "hits": np.zeros((len(spread), len(cell.thresholds))),
        }
        if cell.algorithm == "tpqea":
            columns["note:phase2_best"] = columns["best"]
        records = records_of(columns)
        change(cell, records)
        return Outcome(records, np.array([]), np.array(cell.thresholds), np.array([]))

    return results_from(study_at("paper"), outcome_of)


def judged(results, **row):
    (published,) = PUBLISHED.where(**row)
    return PAPER.rerun(published, results).judgement


def finding(results, words):
    (claim,) = [claim for claim in PAPER.claims if words in claim.statement]
    return claim.check(results.where(experiment=list(claim.experiments)))


def output(results, stem):
    (wanted,) = [each for each in results.study.outputs if each.name.startswith(stem)]
    make, options = maker_of(wanted, results.study.source.parent)
    return make(results.only(wanted.cells), **options)


def test_every_published_value_has_one_cell_with_the_papers_run_count():
    cells = [cell for cell in study_at("paper").cells if matching.has_printed_repair(cell)]
    assert Counter(row.table for row in PUBLISHED) == {
        "I": 25,
        "II": 15,
        "III": 30,
        "IV": 15,
        "V": 10,
        "VII": 48,
        "IX": 30,
    }
    for row in PUBLISHED:
        (cell,) = [cell for cell in cells if matching.is_about(row, cell)]
        assert len(cell.seeds) == (50 if row.table == "VII" else 30)


def test_standard_scale_cuts_only_runs():
    paper, standard = study_at("paper").cells, study_at("standard").cells
    assert [cell.task.key for cell in standard] == [cell.task.key for cell in paper]
    assert min(len(cell.seeds) for cell in standard) >= 5


def test_quick_scale_makes_every_item_and_survives_runs_that_never_stop():
    def repeated(cell):
        outcome = brief_outcome(cell)
        return replace(outcome, records=np.resize(outcome.records, len(cell.seeds)))

    results = results_from(study_at("quick"), repeated)
    names = [each.name for each in results.study.outputs]
    numbers = {
        kind: [int(n.split("_")[1]) for n in names if n.startswith(kind)] for kind in ("table", "figure")
    }
    assert numbers == {"table": [*range(1, 10)], "figure": [4, 5, 6, 7, 12, 13, 14, 15]}
    made = {name: output(results, name) for name in names if name != "figure_15_functions"}
    assert "The safety cap ended 60 runs" in " ".join(made["table_05_traps"].notes)
    assert len(made["figure_13_gates"].axes) == 9
    assert set(verdict_table(results, NAME).query("table != 'V'")["verdict"]) == {"not comparable"}
    claims = claim_table(results, NAME)
    assert set(claims["status"]) == {"not judged"}
    assert not claims["evidence"].str.contains("not made|Not run|nan").any()


def test_profits_are_judged_only_on_the_authors_items(monkeypatch):
    results, row = made_up(), {"table": "IV", "setting": "p0=0.01"}
    profit = judged(results, **row, statistic="mean")
    assert (profit.verdict, profit.ours) == ("not comparable", pytest.approx(86.973))
    assert judged(results, **row, statistic="generations").verdict == "reproduced"
    assert "other items than the authors' (500)" in " ".join(output(results, "table_04").notes)

    monkeypatch.setattr(matching, "is_authors_instance", lambda fingerprint: True)
    assert judged(results, **row, statistic="mean").verdict == "reproduced"
    assert "the authors' own items (500)" in " ".join(output(results, "table_04").notes)


def test_the_repair_chosen_by_fit_is_shown_but_never_judged():
    def slow_down_the_printed_repair(cell, records):
        records["generations"] *= 100 if cell.swept.get("problem.repair") == "both" else 1

    results = made_up(slow_down_the_printed_repair)
    row = {"table": "II", "setting": "gamma=0.9", "statistic": "generations"}
    assert judged(results, **row).verdict == "not reproduced (worse)"
    table = output(results, "table_02")
    shown = [(labels[1], line[-1].text) for labels, line in zip(table.rows, table.entries, strict=True)]
    assert shown[:3] == [("Ours", "48400"), ("Ours, either/or", "484"), ("Published", "484")]
    either_or = results.where(**{"problem.repair": "either_or"})
    assert PAPER.rerun(PUBLISHED.where(**row)[0], either_or) is NOT_RUN


def test_tpqea_is_judged_on_phase_two_alone():
    def lose_ground_in_phase_two(cell, records):
        if cell.algorithm == "tpqea":
            records["note:phase2_best"] -= 10
            records["note:phase2_best"][0] = np.nan  # never left phase I

    results = made_up(lose_ground_in_phase_two)
    row = {"table": "V", "algorithm": "tpqea"}
    assert [judged(results, **row, statistic=name).ours for name in ("best", "worst")] == [100, 90]
    assert finding(results, "avoids all twenty traps").status is Status.PARTLY
    assert finding(made_up(), "avoids all twenty traps").status is Status.HOLDS


def test_generations_cut_short_by_the_cap_get_no_verdict():
    def cap_one_run(cell, records):
        records["stop_reason"][0] = "budget"

    row = {"table": "V", "algorithm": "tpqea", "statistic": "generations"}
    assert judged(made_up(), **row).verdict == "reproduced"
    assert judged(made_up(cap_one_run), **row).verdict == "inconclusive"


@pytest.mark.parametrize(("stuck", "said"), [(1, True), (10, False)])
def test_a_mismatch_says_when_it_rests_on_one_run(stuck, said):
    def miss_a_basin(cell, records):
        records["best"][:stuck] += 118.4

    judgement = judged(made_up(miss_a_basin), table="III", setting="epsilon=0.01", statistic="mean")
    assert judgement.verdict != "reproduced"
    assert ("rests on one run of 30" in judgement.reason) == said


def test_table_7_keeps_the_printed_digits_apart_from_ours():
    def double(cell, records):
        records["best"] *= 2

    table = output(made_up(double), "table_07")
    line = table.entries[table.rows.index(["Rastrigin", "Mean"])]
    shown = {tuple(column): entry.text for column, entry in zip(table.columns, line, strict=True)}
    assert (shown["CEP", "Ours"], shown["CEP", "Published"]) == ("178", "89.0")


def test_table_6_lists_the_papers_settings():
    table = output(made_up(), "table_06")
    rows = {
        name: [entry.value for entry in line] for (name,), line in zip(table.rows, table.entries, strict=True)
    }
    assert rows["Generations"] == [1500, 1500, 2000, 5000, 9000, 20_000]
    assert rows["Bits per variable"] == [18, 18, 21, 17, 22, 18]


@pytest.mark.parametrize(("factor", "status"), [(1, Status.HOLDS), (1.5, Status.PARTLY), (10, Status.FAILS)])
def test_a_speed_up_must_have_the_published_direction_and_size(factor, status):
    def slow_down_tpqea(cell, records):
        records["generations"] *= factor if cell.algorithm == "tpqea" else 1

    claims = claim_table(made_up(slow_down_tpqea).where(experiment="two_phases"), NAME)
    assert claims["status"][claims["claim"].str.contains("times as fast as QEA")].item() == status


@pytest.mark.parametrize(
    ("stuck", "status"),
    [([], Status.HOLDS), (["rastrigin"], Status.PARTLY), (["rastrigin", "Schwefel"], Status.FAILS)],
)
def test_the_h_epsilon_gate_must_win_on_every_function_named(stuck, status):
    def trap_some(cell, records):
        records["best"] += {"qea": 10, "qea_h_epsilon": 1000 * (cell.problem in stuck)}.get(cell.algorithm, 0)

    assert finding(made_up(trap_some), "escapes local optima").status is status


def test_a_claim_with_runs_missing_is_not_judged():
    assert finding(made_up().where(problem="rastrigin"), "escapes local optima").status is Status.NOT_JUDGED


def test_spreads_are_compared_apart_from_their_centres():
    narrow, cells = np.random.default_rng(0).normal(size=30), study_at("paper").cells[:2]

    def found(*samples):
        measure = Measure("error", lambda results, cell: samples[cells.index(cell)])
        return steadier(made_up(), [cells], measure)

    pairs = [(narrow + 50, 5 * narrow), (narrow, narrow + 50), (5 * narrow, narrow)]
    assert [found(*pair).status for pair in pairs] == [Status.HOLDS, Status.INCONCLUSIVE, Status.FAILS]
    assert "three runs" in found(narrow[:2], narrow).evidence
    assert found(np.ones(3), np.ones(3)).status is Status.INCONCLUSIVE


@pytest.mark.parametrize(
    ("ours", "verdict"), [(4.39e-6, "reproduced"), (4.41e-6, "close"), (4.29e-6, "close")]
)
def test_a_truncated_value_stands_for_all_up_to_its_next_digit(ours, verdict):
    def stuck(cell, records):
        records["best"] = ours

    row = {"table": "VII", "algorithm": "qea", "function": "sphere", "statistic": "mean"}
    assert judged(made_up(stuck), **row).verdict == verdict


@pytest.mark.parametrize(
    ("slowed", "words"), [(["both"], "other one matches"), (["both", "either_or"], "Unexplained")]
)
def test_the_other_repair_is_a_cause_only_if_it_matches(slowed, words):
    def slow_down(cell, records):
        records["generations"] *= 100 if cell.swept.get("problem.repair") in slowed else 1

    results, (row,) = (
        made_up(slow_down),
        PUBLISHED.where(table="II", setting="gamma=0.9", statistic="generations"),
    )
    assert words in PAPER.cause(row, PAPER.rerun(row, results).judgement, results)


def test_the_entropy_limit_is_the_sum_in_theorem_1():
    chances = [0.05 ** (16 - k) * 0.95**k for k in range(17)]
    printed = -sum(math.comb(16, k) * chance * math.log2(chance) for k, chance in enumerate(chances))
    assert theory.entropy_limit(16, 0.05) == pytest.approx(printed)


def test_points_are_observed_as_often_as_their_ones_allow():
    counts = diagrams.observed_counts(0.3, 100_000, np.random.default_rng(1))
    chance = np.array([0.3 ** x.bit_count() * 0.7 ** (7 - x.bit_count()) for x in range(128)])
    expected = 100_000 * np.outer(chance, chance)
    assert np.mean((counts - expected) ** 2 / expected) == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize("folder", ["data/knapsack", "data/knapsack/unzipped"])
def test_the_study_takes_the_instance_files_that_it_finds(tmp_path, monkeypatch, folder):
    before = {cell.dimension: cell for cell in study_at("quick").cells if cell.experiment == "two_phases"}
    monkeypatch.chdir(tmp_path)
    (tmp_path / folder).mkdir(parents=True)
    (tmp_path / folder / "knapsack100_Wi_Pi.txt").write_text("2 7\n" * 100)
    after = {c.dimension: c for c in load_studies(NAME, "quick")[0].cells if c.experiment == "two_phases"}
    assert after[100].optimum == 70
    # Stored runs on the generated items must not pass for runs on the file's.
    assert [after[items].task.key == before[items].task.key for items in (100, 250)] == [False, True]
    assert after[250].fingerprint == qiealab.get_problem("knapsack", 250).fingerprint
