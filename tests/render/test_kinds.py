"""The generic tables and figures, against numbers worked out from `qiealab.run`."""

import statistics

import numpy as np
import pandas as pd
import pytest

import qiealab
from projects import finished
from qiealab.algorithms.registry import MODULES
from qiealab.render.figures.normalised import error_ecdf, heat_map
from qiealab.render.figures.spread import sweep
from qiealab.render.figures.timelines import convergence, measure
from qiealab.render.looks import ALGORITHM_LOOKS
from qiealab.render.table import Table, best_in_row
from qiealab.render.table_formats import as_latex, as_markdown
from qiealab.render.tables.significance import significance
from qiealab.render.tables.success import success
from qiealab.render.tables.summary import summary
from qiealab.render.text import number

GRID = (
    "{algorithms: [pso, random_search], problems: [sphere, step], dimensions: 2, runs: 5, evaluations: 8000"
)


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def direct(algorithm, problem, **options):
    return qiealab.run(algorithm, qiealab.get_problem(problem, 2), range(5), 8000, options)


def entries(table):
    return {
        (*row, *column): entry
        for row, line in zip(table.rows, table.entries, strict=True)
        for column, entry in zip(table.columns, line, strict=True)
    }


def test_summary_and_success_tables():
    results = finished(GRID + ", thresholds: [2.5, 1e-8]}")
    table, errors = entries(summary(results)), [run.error for run in direct("random_search", "sphere")]
    expected = {"Best": min, "Median": statistics.median, "Mean": statistics.mean, "Std": statistics.stdev}
    for name, statistic in expected.items():
        assert table["Sphere", "Random search", name].value == pytest.approx(statistic(errors))
    assert (table["Sphere", "PSO", "Mean"].text, table["Sphere", "PSO", "Mean"].bold) == ("0", True)
    assert not table["Sphere", "Random search", "Mean"].bold

    table, hits = entries(success(results)), [run.hits[1e-8] for run in direct("pso", "sphere")]
    assert table["Sphere", "1e-8", "PSO", "SP"].value == statistics.mean(hits)
    assert table["Sphere", "2.5", "Random search", "SR"].value == sum(error <= 2.5 for error in errors) / 5
    assert [table["Sphere", "1e-8", "Random search", name].text for name in ("SR", "SP")] == ["0.00", "–"]


def test_figures_draw_the_right_numbers_and_cope_with_zero_errors():
    results = finished(GRID + ", record: best_value}")
    traces = np.maximum([run.trace for run in direct("pso", "step")], 1e-8)
    step = convergence(results, centre="mean").axes[1]
    assert step.get_yscale() == "log"
    assert step.get_ylim()[0] < traces.min() == 1e-8
    np.testing.assert_allclose(step.lines[0].get_ydata(), traces.mean(0))
    rooted = convergence(results, centre="mean", root=10).axes[1]
    np.testing.assert_allclose(rooted.lines[0].get_ydata(), traces.mean(0) ** 0.1)
    assert measure(results, name="best_value").axes[1].lines[0].get_ydata()[-1] == 0

    assert heat_map(results).axes[0].collections[0].get_array().tolist() == [[0, 1], [0, 1]]
    best, worst = error_ecdf(results).axes[0].lines
    assert (best.get_xdata().tolist(), worst.get_xdata().tolist()) == ([0, 0, 0, 1], [0, 1, 1, 1])


def test_a_line_of_ratios_goes_on_to_the_end_beside_an_infinite_result():
    results = finished(GRID + "}")
    runs = results.runs
    runs.loc[(runs["algorithm"] == "random_search") & (runs["problem"] == "step"), "score"] = np.inf
    best, worst = error_ecdf(results, scale="error_ratio").axes[0].lines
    assert (best.get_ydata()[-1], worst.get_ydata()[-1]) == (1, 0.5)
    assert np.isfinite(worst.get_xdata()).all()


def test_a_sweep_has_a_point_per_value_and_tables_never_pool_them():
    results = finished(GRID + ", sweep: {population: [40, 10]}}").where(algorithm="pso", problem="sphere")
    line = sweep(results, value="best").axes[0].lines[0]
    medians = [np.median([run.fun for run in direct("pso", "sphere", population=size)]) for size in (10, 40)]
    assert (line.get_xdata().tolist(), line.get_ydata().tolist()) == ([10, 40], medians)
    assert [column[0] for column in summary(results, statistics=("mean",)).columns] == [
        "PSO, population = 40",
        "PSO, population = 10",
    ]


def test_cases_differ_wherever_one_algorithm_meets_a_problem_twice():
    cases = "[{label: short, evaluations: 9}, {label: long}]"
    results = finished(GRID + f", experiments: {{a: {{cases: {cases}}}, b: {{cases: {cases}}}}}}}")
    assert set(results.runs.groupby(["case", "series"]).size()) == {5}


def test_bold_marks_ties_and_respects_the_direction():
    values = pd.DataFrame([[1, 1, 2], [1, 3, np.nan], [np.inf] * 3])
    expected = [[True, True, False], [False, True, False], [False] * 3]
    assert best_in_row(values, [False, True, False]).to_numpy().tolist() == expected


def test_markdown_and_latex():
    values = pd.DataFrame([[-1.234e-5, 20.0]], pd.Index(["a_b"], name="Problem"), ["x", "y"])
    table = Table.from_frame(values, best_in_row(values))
    assert r"| a\_b | **-1.23e-5** | 20.0 |" in as_markdown(table)
    assert all(part in as_latex(table) for part in (r"\toprule", r"\bfseries", r"& 20.0 \\"))


@pytest.mark.parametrize(
    ("value", "text"),
    [(0.0, "0"), (0.0123, "0.0123"), (0.00123, "1.23e-3"), (999.6, "1000"), (3.2e4, "3.20e4")],
)
def test_numbers(value, text):
    assert number(value) == text


def test_no_two_algorithms_share_a_fixed_look():
    assert len(set(ALGORITHM_LOOKS.values())) == len(ALGORITHM_LOOKS) and set(ALGORITHM_LOOKS) <= set(MODULES)


@pytest.mark.parametrize(("runs", "warned"), [(3, True), (5, False)])
def test_a_table_of_tests_says_when_its_runs_cannot_decide(runs, warned):
    table = significance(finished(GRID.replace("runs: 5", f"runs: {runs}") + "}"))
    assert any("too few" in note for note in table.notes) == warned
    assert (entries(table)["Win / tie / loss", "Random search", "Result"].text == "0 / 2 / 0") == warned
