"""The study of Wright and Jordanov: its grid, and its verdicts and claims on made-up runs."""

from dataclasses import replace
from functools import cache
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from qiealab.analysis.verdicts import Verdict
from qiealab.engine.execute import Outcome
from qiealab.papers.judging import verdict_table
from qiealab.papers.wright_jordanov import matching, sweeps
from qiealab.papers.wright_jordanov.claims import dynamics
from qiealab.papers.wright_jordanov.contradictions import contradiction, is_swapped
from qiealab.papers.wright_jordanov.figures import population, qbits
from qiealab.papers.wright_jordanov.fitting import fit_of
from qiealab.papers.wright_jordanov.matching import published
from qiealab.papers.wright_jordanov.paper import PAPER, rerun
from qiealab.papers.wright_jordanov.tables.comparisons import comparison
from qiealab.papers.wright_jordanov.tables.fit import fit_table
from qiealab.papers.wright_jordanov.tables.overhead import overheads
from qiealab.papers.wright_jordanov.tables.readings import forms, readings
from qiealab.study.study import load_studies
from stand_ins import records_of, results_from

NOISE = 1 + 0.05 * np.random.default_rng(0).standard_normal(51)
THRESHOLDS = np.array([1e-2, 1e-4, 1e-6, 1e-8])


@cache
def study(scale="paper"):
    return load_studies("wright_jordanov", scale)[0]


def with_cells(cells):
    return SimpleNamespace(cells=cells, archives=(), folder=study("quick").folder)


def made_up(error, hit=lambda cell: 1000, scale="paper", **where):
    """Results whose runs end near `error(cell)`, and meet the thresholds above it near `hit(cell)`."""

    def outcome(cell):
        noise = NOISE[: len(cell.seeds)]
        errors = error(cell) * noise
        columns = dict.fromkeys(["evaluations", "generations", "invalid", "objective_seconds"], noise)
        columns |= {
            "seconds": 2 * noise,
            "stop_reason": np.full(len(noise), "budget"),
            "best": cell.optimum + errors,
            "hits": (errors[:, None] <= THRESHOLDS) * (hit(cell) * noise).astype(int)[:, None],
        }
        return Outcome(records_of(columns), np.array([]), THRESHOLDS, np.array([]))

    return results_from(with_cells(study(scale).cells), outcome).where(**where)


def value(table, algorithm, function, statistic, setting=""):
    rows = published().where(table=table, algorithm=algorithm, function=function, statistic=statistic)
    (row,) = (row for row in rows if row.setting.endswith(setting))
    return row


def test_every_value_of_an_algorithm_that_we_run_has_its_cell_at_paper_scale():
    results, mapped = made_up(lambda cell: 1), 0
    for row in published():
        cells = matching.cells_for(row, results)
        if (
            row.algorithm not in (*matching.QIEAS, "jde", "jade", "fep", "spso_2011")
            or row.function == "complex_binary"
        ):
            assert rerun(row, results).judgement.verdict in (Verdict.NOT_COMPARABLE, Verdict.IMPOSSIBLE)
            assert not cells, row
            continue
        mapped += 1
        assert len(cells) == ({"hsb": 20, "srqea": 21}[row.algorithm] if row.table == "1" else 1), row
        assert len(cells[0].seeds) >= matching.runs_behind(row), row
        if row.table != "11":
            assert cells[0].task.settings.budget == int(row.settings["evaluations"]), row
        if row.table == "1":
            assert row.value in [cell.swept["step"] for cell in cells], row
        if stop := cells[0].task.settings.stop_at_error:
            assert stop == float(row.settings["threshold"]), row
    assert mapped > 1300


def test_every_claim_names_experiments_of_the_study():
    assert {name for claim in PAPER.claims for name in claim.experiments} <= set(study().file.experiments)


def test_smaller_scales_make_every_item_and_standard_keeps_the_budgets():
    names = {
        scale: [output.name for output in study(scale).outputs] for scale in ("paper", "standard", "quick")
    }
    assert set(names["paper"]) == set(names["standard"]) == set(names["quick"])
    items = {"_".join(name.split("_")[:2]) for name in names["quick"]}
    assert items >= {*(f"table_{n:02}" for n in range(1, 12)), *(f"figure_{n:02}" for n in range(1, 9))}
    assert all(cell.full_budget and len(cell.seeds) >= 5 for cell in study("standard").cells)
    results = made_up(lambda cell: 1, scale="standard")
    assert {len(matching.cells_for(row, results)[0].seeds) for row in published().where(table="5")} == {51}


def test_the_default_reading_shares_its_runs_with_table_2():
    def keys(**where):
        return {cell.task.key for cell in made_up(lambda cell: 1, dimension=50, **where).cells}

    with_product = keys(experiment="readings", problem="Schwefel 2.22 (inferred)")
    fitted = keys(experiment=["readings", "readings_forms"], setting="Fitted") - with_product
    assert set() < fitted < keys(experiment=["traditional", "cec2013"])


@pytest.mark.parametrize(
    ("function", "hit", "counted", "as_printed"),
    [
        ("sphere", 62_000, "reproduced", "same order of magnitude"),
        ("sphere", 248_000, "same order of magnitude", "reproduced"),
        ("schwefel_2_22", 180_000, "reproduced", "impossible as printed"),
    ],
)
def test_an_sp_is_counted_at_a_quarter_and_also_judged_as_printed(function, hit, counted, as_printed):
    results = made_up(lambda cell: 0, lambda cell: hit)
    judgement = rerun(value("5", "srqea", function, "sp", "1e-08"), results).judgement
    assert judgement.verdict == counted
    assert judgement.reason.endswith(f"against the SP as printed: {as_printed}")
    assert judgement.ours == pytest.approx(hit, rel=0.02)


def test_a_rivals_sp_is_not_divided():
    results = made_up(lambda cell: 0, lambda cell: 59_300)
    assert rerun(value("7", "jde", "sphere", "sp"), results).judgement.verdict == Verdict.REPRODUCED


def test_fep_and_spso_give_86_more_values_a_verdict():
    rows = [row for row in published() if row.algorithm in ("fep", "spso_2011")]
    results = made_up(lambda cell: 1)
    assert sum(rerun(row, results).judgement.verdict != Verdict.NOT_COMPARABLE for row in rows) == 86


@pytest.mark.parametrize(
    ("row", "part"),
    [
        (("2", "classic", "sphere", "mean"), "fitted"),
        (("3", "classic", "sphere", "mean"), "held out"),
        (("2", "srqea", "cec2013_f17", "mean"), "fitted"),
        (("2", "srqea", "cec2013_f11", "mean"), "held out"),
        (("2", "srqea", "cec2013_f12", "mean"), "unfitted"),
        (("2", "srqea", "cec2013_f14", "mean"), "fitted"),
        (("2", "classic", "cec2013_f15", "mean"), "held out"),
        (("3", "classic", "schwefel_2_22", "mean"), "fitted"),
        (("1", "hsb", "cec2013_f7", "best_step"), "held out"),
        (("1", "srqea", "cec2013_f7", "best_step"), "unfitted"),
        (("4", "hsb", "radar", "mean"), "unfitted"),
        (("2", "rcqiea", "penalized_1", "mean"), "formula in doubt"),
        (("6", "fep", "ackley", "mean"), "rival"),
    ],
)
def test_each_value_says_what_part_it_played_in_the_fit(row, part):
    assert rerun(value(*row), made_up(lambda cell: 1)).fit == part


@pytest.mark.parametrize(("factor", "near"), [(1.9, 1), (2.2, 0)])
def test_the_fit_table_counts_values_within_a_factor_of_2_beside_the_siblings(factor, near):
    def error(cell):
        return {"hsb": factor, "classic": 1}[cell.algorithm] * value(
            "2", "hsb", cell.task.problem, "mean"
        ).value

    table = fit_table(made_up(error, experiment="cec2013", algorithm=["classic", "hsb"], dimension=50))
    values, within, _, miss, _, by_sibling, _ = table.entries[table.rows.index(["Unfitted", "HSB"])]
    assert (values.value, within.value, by_sibling.value) == (1, near, 1)
    assert miss.value == pytest.approx(np.log10(factor), abs=0.01)


@pytest.mark.parametrize(
    ("row", "impossible"),
    [
        (("5", "rcqiea", "sphere", "sp", "1e-02"), True),
        (("5", "srqea", "griewank", "sp", "1e-08"), False),  # 8.50e5, but only 31% succeed
        (("5", "srqea", "cec2013_f11", "sp", "1e-08"), False),  # 3.01e5 may be 300,500 / 0.995
        (("4", "classic", "lennard_jones_5", "mean"), True),
        (("4", "classic", "lennard_jones_10", "min"), False),
        (("10", "ea_de_memetic", "lennard_jones_10", "min"), False),
        (("10", "adaptive_de", "radar", "mean"), False),  # other authors had settings of their own
        (("8", "srqea", "rastrigin", "min", "=10000"), True),
        (("8", "qgaxm", "rastrigin", "min"), False),  # its box is not known
    ],
)
def test_arithmetic_finds_the_impossible_values(row, impossible):
    assert bool(contradiction(value(*row))) == impossible


def test_the_same_runs_count_once_in_whichever_tables_they_stand():
    results = made_up(lambda cell: 1.0, algorithm="hsb", problem="griewank", dimension=50)
    results.study = study()
    verdicts = verdict_table(results).query("statistic == 'mean' and counts_as != ''")
    assert verdicts["counts_as"].tolist() == ["fitted", "repeat", "fitted"]  # the last has another budget


def test_a_reprinted_mean_keeps_the_deviation_of_its_first_table():
    assert published().beside(value("8", "srqea", "ackley", "mean", "=300000"), "std") == 4.01
    assert published().beside(value("8", "hsb", "griewank", "mean", "=500000"), "std") is None  # other runs


def test_only_what_was_never_run_under_hsbs_reading_is_unfitted():
    rows = published().where(algorithm="hsb")
    unfitted = {row.function for row in rows if fit_of(row) == "unfitted" and row.table != "11"}
    assert unfitted == {"cec2013_f8", *(row.function for row in rows.where(table="4"))}
    means = rows.where(table="3", statistic="mean")
    numbers = [*range(1, 14), *range(15, 34)]  # as the paper prints them
    odd = {row.function for row, number in zip(means, numbers, strict=True) if number % 2}
    chose_a_form = {"schwefel_2_22", "cec2013_f3", "cec2013_f17", "cec2013_f19"}
    assert {row.function for row in means if fit_of(row) == "fitted"} == (odd | chose_a_form) - {"cec2013_f8"}


@pytest.mark.parametrize(
    ("row", "errors", "words"),
    [
        (("6", "fep", "sphere", "mean"), {}, "repeats that for Schwefel 2.22"),
        (("9", "spso_2011", "cec2013_f5", "median"), {}, "rounded"),
        (("2", "hsb", "penalized_1", "mean"), {}, "Unexplained. HSB's equation 5"),
        (("2", "classic", "cec2013_f19", "mean"), {}, "Unexplained. The paper's forms"),
        (("4", "hsb", "radar", "mean"), {}, "All four"),
        (("4", "hsb", "radar", "mean"), {"classic": 9}, "Unexplained"),
        (("5", "rcqiea", "penalized_1", "sr", "1e-08"), {"readings_formulas": 0}, "passes through 0"),
        (("5", "rcqiea", "penalized_1", "sr", "1e-08"), {}, "Unexplained. Line 14"),
        (("2", "rcqiea", "penalized_1", "mean"), {"readings_formulas": 0}, "Unexplained"),  # not run in 50-D
    ],
)
def test_a_cause_is_given_only_where_the_runs_bear_it_out(row, errors, words):
    results = made_up(lambda cell: errors.get(cell.experiment, errors.get(cell.algorithm, 0.1)))
    assert words in PAPER.cause(value(*row), rerun(value(*row), results).judgement, results)


def test_only_srqeas_rosenbrock_in_table_8_counts_as_swapped():
    assert {(row.table, row.algorithm) for row in published() if is_swapped(row)} == {("8", "srqea")}


@pytest.mark.parametrize(
    ("row", "error", "ours", "verdict"),
    [
        (("2", "classic", "sphere", "mean"), 3350, 3350, Verdict.REPRODUCED),
        (("2", "classic", "sphere", "mean"), 1e5, 1e5, Verdict.WORSE),
        (("3", "rcqiea", "cec2013_f10", "mean"), 3.5, 3.5, Verdict.REPRODUCED),  # the bias is taken off
        (("2", "srqea", "schwefel_1_2", "min"), 1e-9, 0, Verdict.REPRODUCED),
        (("4", "hsb", "radar", "mean"), 1.4, 1.9, Verdict.REPRODUCED),  # a value, not an error
        (("4", "hsb", "lennard_jones_10", "mean"), 0.1, -32.67, Verdict.BETTER),
        (("4", "hsb", "lennard_jones_5", "mean"), 1e-3, -12.71, Verdict.BETTER),  # with one more atom
        (("5", "srqea", "sphere", "sr", "1e-04"), 1e-5, 1, Verdict.REPRODUCED),
        (("5", "srqea", "sphere", "sr", "1e-06"), 1e-5, 0, Verdict.WORSE),
        (("7", "jade", "quartic", "sp"), 1e-3, 1000, Verdict.BETTER),
    ],
)
def test_a_value_is_judged_in_the_papers_units(row, error, ours, verdict):
    judgement = rerun(value(*row), made_up(lambda cell: error)).judgement
    assert (judgement.verdict, judgement.ours) == (verdict, pytest.approx(ours, rel=0.02))


def test_a_value_without_its_cell_is_not_run():
    judgement = rerun(value("2", "hsb", "ackley", "mean"), made_up(lambda cell: 1, scale="quick")).judgement
    assert (judgement.verdict, judgement.reason) == (Verdict.NOT_COMPARABLE, "not run at this scale")


@pytest.mark.parametrize(
    ("best", "slope", "verdict"),
    [(0.0064, 1e4, Verdict.REPRODUCED), (0.001, 1e4, Verdict.SAME_ORDER), (0.0064, 1, Verdict.INCONCLUSIVE)],
)
def test_a_best_step_counts_only_if_the_sweep_singles_it_out(best, slope, verdict):
    results = made_up(lambda cell: 1 + slope * abs(cell.swept["step"] - best))
    judgement = rerun(value("1", "srqea", "cec2013_f2", "best_step"), results).judgement
    assert (judgement.verdict, judgement.ours) == (verdict, best)


def test_speed_decides_between_steps_that_solve_the_problem():
    results = made_up(
        lambda cell: 1e-9 if cell.swept["step"] > 0.002 else 1,
        lambda cell: 1e7 * cell.swept["step"],
        experiment="step_size",
        algorithm="srqea",
        problem="cec2013_f1",
    )
    assert sweeps.best_step(results, results.cells) == 0.0022


def test_a_comparison_keeps_ours_published_and_quoted_apart():
    table = comparison(made_up(lambda cell: 1e-9 if cell.algorithm == "jde" else 1), table=7)
    row = table.entries[table.rows.index(["Schwefel 1.2*"])]
    texts = {" ".join(column): entry.text for column, entry in zip(table.columns, row, strict=True)}
    assert (texts["SRQEA SR Published"], texts["SRQEA SR Ours"]) == ("1.00", "0.00")
    assert (texts["jDE SP Quoted"], texts["jDE SR Ours"]) == ("3.37e5", "1.00")
    assert "SDE SR Ours" not in texts


def test_our_sp_is_shown_where_the_paper_has_no_success():
    table = comparison(made_up(lambda cell: 0), table=7)
    row = table.entries[table.rows.index(["Schwefel 2.21*"])]
    assert row[table.columns.index(["JADE", "SP", "Quoted"])].value is None
    assert row[table.columns.index(["JADE", "SP", "Ours"])].value == pytest.approx(1000, rel=0.02)


def test_the_nearest_reading_is_marked_whether_above_or_below():
    def error(cell):
        mean = value("2", "hsb", matching.function_of(cell), "mean").value
        return mean * {"Literal": 0.1, "All bits turn": 1e-3}.get(cell.setting, 100)

    table = readings(made_up(error, experiment="readings", algorithm="hsb"))
    last = {column: entry for (column,), entry in zip(table.columns, table.entries[-1], strict=True)}
    assert [column for column, entry in last.items() if entry.bold] == ["Literal"]
    assert [last[name].value for name in ("Fitted", "Literal")] == pytest.approx([2, 1], abs=0.01)


def test_the_nearer_form_of_a_function_is_marked_for_each_algorithm():
    def error(cell):
        is_near = (cell.setting == "Fitted") == (cell.algorithm == "hsb")
        return value("2", cell.algorithm, cell.task.problem, "mean").value * (1.1 if is_near else 0.5)

    table = forms(
        made_up(error, experiment="readings_forms", problem="cec2013_f15", algorithm=["classic", "hsb"])
    )
    assert table.columns == [["Published"], ["Fitted"], ["As defined"]]
    assert [[entry.bold for entry in line[1:]] for line in table.entries] == [[False, True], [True, False]]
    assert [line[0].value for line in table.entries] == [7730, 7330]


def test_population_sizes_that_tie_all_count():
    errors = {("a", 5): [0, 1e-9], ("a", 10): [0, 0], ("b", 5): [1, 9], ("b", 10): [2, 3]}
    rows = [(*place, error, error) for place, sample in errors.items() for error in sample]
    counts = population.times_best(pd.DataFrame(rows, columns=["problem", population.SIZE, "error", "score"]))
    assert counts.to_dict() == {"min": {5: 2, 10: 1}, "mean": {5: 1, 10: 2}}


def test_overhead_is_in_units_of_1000_evaluations():
    runs = {"algorithm": ["a"], "seconds": 7, "objective_seconds": 1, "evaluations": 2000, "generations": 40}
    assert overheads(pd.DataFrame(runs)).loc["a"].tolist() == pytest.approx([0.3, 0.006])


def test_unsteered_qbits_settle_on_either_side():
    walks = qbits.self_reinforcing_walks(400, 300, 0.01, seed=1)
    assert set(walks[-1]) == {0, 1}
    assert walks[-1].mean() == pytest.approx(0.5, abs=0.1)
    assert np.abs(np.diff(np.arcsin(np.sqrt(walks[:20])), axis=0)) == pytest.approx(np.pi / 100)


def test_a_lead_counts_from_the_last_crossing():
    time, level = np.array([0.1, 0.2, 0.3, 0.4]), np.full(4, 2)
    assert dynamics.takes_the_lead(time, np.array([1, 3, 1, 1]), level) == 0.3
    assert np.isnan(dynamics.takes_the_lead(time, np.array([1, 1, 1, 2]), level))


def test_a_qbit_that_never_settles_gets_the_last_generation():
    probabilities = np.array([[[0.5, 0.5, 0.5], [0, 0.995, 0.9], [0.5, 1, 0.9]]])
    assert dynamics.settling_times(np.array([0, 5, 10]), probabilities).tolist() == [[5, 5, 10]]


def test_every_claim_gives_evidence_from_real_runs_of_the_quick_grid():
    def shortened(cell):
        settings = replace(cell.task.settings, budget=150 if cell.experiment != "rotation" else 2000)
        return replace(cell, task=replace(cell.task, settings=settings), seeds=range(2))

    short = with_cells(list(map(shortened, study("quick").cells)))
    results = results_from(short, lambda cell: cell.task.run(cell.seeds))
    for claim in PAPER.claims:
        text = claim.check(results.where(experiment=list(claim.experiments), **claim.where)).evidence
        assert text.endswith(".") and "nan" not in text.split(), claim.statement
