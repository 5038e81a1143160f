"""Suites, protocols, and other people's result files, imitated with numbers of our own."""

from pathlib import Path

import numpy as np
import pytest
from scipy.io import loadmat, savemat

from projects import finished, planned, write
from qiealab import InputError
from qiealab.cli import main
from qiealab.pipeline.plan import Plan
from qiealab.report.build import write_report
from qiealab.study.competition import imported as importing
from qiealab.study.competition.folders import place_in_name
from qiealab.study.competition.matrix import read_matrix
from qiealab.study.competition.protocols import checkpoints_of
from qiealab.study.runs.results import Results

STATED = "protocol: cec2017, numbering: code"


def errors(rows, runs=5):
    return np.outer(np.geomspace(1e3, 1, rows), np.arange(1, runs + 1))


def saved(name, matrix, **options):
    Path("theirs").mkdir(exist_ok=True)
    np.savetxt(Path("theirs", name), matrix, **options)


def imported(stated=STATED, problems="cec2017_f5", name="theirs"):
    entry = f"{{name: Rival, results: {name}, {stated}}}"
    return Results(
        planned(f"{{algorithms: [{entry}], problems: [{problems}], dimensions: 10, evaluations: 99}}")
    )


@pytest.mark.parametrize(
    ("suite", "count"),
    [
        ("cec2013", 28),
        ("CEC2017", 29),
        ("cec2022", 12),
        ("cec2011", 4),
        ("bbob", 24),
        ("yao", 13),
        ("pbo", 25),
    ],
)
def test_a_suites_name_means_all_its_functions(suite, count):
    dimension = 25 if suite == "pbo" else 10
    study = planned(f"{{algorithms: ga, problems: {suite}, dimensions: {dimension}, evaluations: 99}}")
    names = {cell.problem for cell in study.cells}
    assert len(names) == count and "cec2017_f2" not in names


def test_a_protocol_sets_what_the_study_leaves_open():
    def sizes(keys):
        cells = planned(f"{{algorithms: de, {keys}}}").cells
        return len(cells), {(cell.dimension, cell.task.settings.budget, len(cell.seeds)) for cell in cells}

    assert sizes("protocol: cec2022") == (24, {(10, 200_000, 30), (20, 1_000_000, 30)})
    assert sizes("protocol: cec2025") == (29, {(30, 300_000, 25)})
    assert sizes("protocol: cec2017, dimensions: 10, runs: 3, evaluations: 99") == (29, {(10, 99, 3)})
    with pytest.raises(InputError, match="cec2022 has no budget for dimension 30"):
        sizes("protocol: cec2022, problems: sphere, dimensions: 30")


def test_the_checkpoints_of_the_reports():
    assert checkpoints_of(14, 100_000, 10).tolist() == [
        1000,
        2000,
        3000,
        5000,
        *range(10_000, 100_001, 10_000),
    ]
    assert checkpoints_of(16, 200_000, 10)[[0, 1, 5, 15]].tolist() == [200, 316, 2000, 200_000]
    assert checkpoints_of(1000, 300_000, 30)[[0, -1]].tolist() == [300, 300_000]


@pytest.mark.parametrize(("name", "place"), [
    ("PVADE__11_10.txt", (11, 10)), ("j2020_5_10.txt", (5, 10)), ("M-12-D-10.txt", (12, 10)),
    ("jSOa_D30_S5.txt", (5, 30)), ("mLSAHDE_LR_F#5_D#30.mat", (5, 30)),
    ("#1570992402_F5_Min_EV.mat", (5, None)), ("DE-2_7_50.txt", (7, 50)), ("README.txt", None),
])  # fmt: skip
def test_file_names(name, place):
    found = place_in_name(Path(name))
    assert (found and found[:2]) == place


@pytest.mark.parametrize("rows", [11, 14, 16, 1000, 1001])
@pytest.mark.parametrize(
    "layout", [{}, {"delimiter": ",", "newline": "\r\n"}, {"fmt": "%.8f", "newline": " \n"}, "matlab"]
)
def test_every_layout_is_read(rows, layout):
    if layout == "matlab":
        Path("theirs").mkdir()
        savemat("theirs/A_F5_D10.mat", {"combinedMatrix": errors(rows)})
    else:
        saved("A_5_10.txt", errors(rows), **layout)
    results = imported()
    assert results.runs["error"].tolist() == pytest.approx([1, 2, 3, 4, 5])
    checkpoints, curves = results.trace(results.cells[0])
    assert checkpoints[-1] == 100_000 and pytest.approx(errors(rows)[-min(rows, 1000) :]) == curves.T
    assert results.runs["series"][0] == "Rival (imported)"


@pytest.mark.parametrize("rows", [16, 1000])
def test_a_last_row_of_evaluations_is_recognised(rows):
    matrix = 1e6 * errors(rows, 2)
    matrix[-1, 0] = 1e-8
    saved("A_5_10.txt", np.vstack([matrix, [99_990, 100_000]]))
    runs = imported().runs
    assert runs[["error", "evaluations"]].to_numpy().tolist() == [[0, 99_990], [2e6, 100_000]]
    assert runs["hit_1e-08"][0] == 99_990


@pytest.mark.parametrize(("numbering", "problem"), [("code", "cec2017_f5"), ("report", "cec2017_f6")])
def test_the_numbering_is_stated(numbering, problem, capsys):
    saved("A_5_10.txt", errors(14))
    results = imported(f"protocol: cec2017, numbering: {numbering}", "cec2017")
    assert [cell.problem for cell in results.cells] == [problem]


@pytest.mark.parametrize(("name", "matrix", "stated", "said"), [
    ("A_5_10.txt", errors(14), "protocol: cec2017", "state the 'numbering'"),
    ("A_5_10.txt", errors(14), "evaluations: 100", "state the 'suite'"),
    ("A_5_10.txt", errors(14), "suite: cec2013", "state their budget"),
    ("A_F5.txt", errors(14), STATED, "state it with 'dimension'"),
    ("A_30_10.txt", errors(14), STATED.replace("code", "report"), "has no function 30 in the stated"),
    ("A_5_30.txt", errors(14), STATED, "Rival has no results on these problems"),
    ("A_5_10.txt", errors(14, 51).T, STATED, "A_5_10.txt: has 51 rows .* is it transposed"),
    ("A_5_10.txt", errors(14)[::-1], STATED, "the error rises at row 2, column 1"),
    ("A_5_10.txt", errors(14) - 2, STATED, "row 13, column 1 is negative"),
    ("A_5_10.txt", np.vstack([errors(16), [2e5] * 5]), STATED, "up to 200,000, .* stated budget of 100,000"),
])  # fmt: skip
def test_what_does_not_fit_is_refused_with_its_cause(name, matrix, stated, said):
    saved(name, matrix)
    with pytest.raises(InputError, match=said):
        imported(stated)


def test_a_file_is_parsed_once_for_all_experiments_and_again_after_an_edit(monkeypatch):
    parsed = []
    monkeypatch.setattr(importing, "read_matrix", lambda *given: parsed.append(given) or read_matrix(*given))
    study = (
        f"{{algorithms: {{name: theirs, {STATED}}}, protocol: cec2017, experiments: {{a: {{}}, b: {{}}}}}}"
    )
    for count in (1, 2):
        saved("A_7_10.txt", count * errors(14))
        assert (len(planned(study).cells), len(parsed)) == (2, count)


def test_two_files_for_one_function_need_a_pattern_and_a_moved_problem_gets_none():
    saved("A_5_10.txt", errors(14))
    saved("B_5_10.txt", 2 * errors(14))
    with pytest.raises(InputError, match="are both cec2017_f5, 10-D; choose with 'files'"):
        imported()
    assert imported(STATED + ", files: B_*").runs["error"].max() == 10
    with pytest.raises(InputError, match="has no results"):
        imported(STATED + ", files: B_*", "{name: cec2017_f5, shift: scattered}")


@pytest.mark.parametrize(("table", "stated"), [
    ("function,dimension,run,error\nF5,10,1,1.5\nF5,10,2,2.5\n", ""),
    ("Problem;Best\ncec2017_f5;501,5\ncec2017_f5;502,5\n", ", dimension: 10"),
    ("run,F5,F6\n1,1.5,7\n2,2.5,\n", ", dimension: 10, values: errors"),
    ("algorithm,problem,d,error\nX,5,10,1.5\nY,5,10,9\nX,5,10,2.5\n", ", algorithm: X"),
])  # fmt: skip
def test_a_table_of_final_values(table, stated):
    write("final.csv", table)
    assert imported(STATED + stated, name="final.csv").runs["error"].tolist() == [1.5, 2.5]


def test_values_are_refused_for_a_constrained_problem():
    write("final.csv", "problem,dimension,best\npressure_vessel,4,4535\n")
    with pytest.raises(InputError, match="which runs were feasible"):
        imported("evaluations: 99", "pressure_vessel", "final.csv")


@pytest.mark.parametrize(("suite", "rows"), [("cec2013", 11), ("cec2017", 14), ("cec2022", 17)])
def test_an_export_reads_back_the_same(suite, rows):
    grid = f"protocol: {suite}, problems: [{suite}_f1, {suite}_f4], "
    grid += "dimensions: 10, evaluations: 8000, runs: 2"
    ours = finished(f"{{algorithms: cmaes, {grid}}}")
    main(["export", "study.yaml", "--format", "competition"])
    folder = f"results/paper/study/competition/{suite}/cmaes"
    assert np.loadtxt(f"{folder}/cmaes_4_10.txt").shape == (rows, 2)
    entry = f"{{name: {folder}, suite: {suite}, numbering: code, evaluations: 8000}}"
    theirs = Results(planned(f"{{algorithms: [{entry}], {grid}}}", "again.yaml"))
    for own, read in zip(ours.cells, theirs.cells, strict=True):
        (times, curves), (checkpoints, again) = ours.trace(own), theirs.trace(read)
        expected = curves[:, times.searchsorted(checkpoints)]
        assert again == pytest.approx(np.where(expected <= 1e-8, 0, expected), rel=1e-12, abs=1e-12)


def test_runs_for_2025_spend_the_whole_budget_and_are_exported_in_full():
    grid = "protocol: cec2025, problems: [cec2017_f1, cec2017_f3], dimensions: 10, evaluations: 9000, runs: 2"
    ours = finished(f"{{algorithms: cmaes, {grid}}}")
    assert set(ours.runs["evaluations"]) == {9000} and ours.runs["error"].min() < 1e-8
    main(["export", "study.yaml", "--format", "competition"])
    folder = "results/paper/study/competition/cec2017/cmaes"
    times, curves = ours.trace(ours.cells[1])
    written = loadmat(f"{folder}/cmaes_F2_D10_Min_EV.mat")["Min_EV"]
    assert written.tolist() == curves[:, times.searchsorted([1, *range(9, 9001, 9)])].T.tolist()
    assert ((written > 0) & (written < 1e-8)).any()
    entry = f"{{name: {folder}, suite: cec2017, numbering: report, evaluations: 9000}}"
    theirs = Results(planned(f"{{algorithms: [{entry}], {grid}}}", "again.yaml"))
    assert theirs.trace(theirs.cells[1])[1] == pytest.approx(written[1:].T, abs=1e-8)


@pytest.mark.parametrize(("protocol", "stop"), [("cec2017", 1e-8), ("cec2022", 1e-8), ("cec2024", None)])
def test_only_the_earlier_competitions_end_a_solved_run(protocol, stop):
    (cell,) = planned(f"{{algorithms: de, protocol: {protocol}, problems: sphere, dimensions: 10}}").cells
    assert cell.task.settings.stop_at_error == stop


def test_an_imported_entry_joins_every_default_output_and_is_never_run(capsys):
    for number in (1, 3):
        saved(f"A_{number}_10.txt", errors(14))
    text = f"""
        algorithms: [lshade, {{name: Rival, results: theirs, {STATED}}}]
        problems: [cec2017_f1, cec2017_f3, cec2017_f4]
        dimensions: 10
        evaluations: 500
        runs: 3
    """
    results = finished(text, "collect", "tables", "figures")
    assert "Rival has no results on cec2017_f4, 10-D" in capsys.readouterr().err
    assert [folder.name for folder in Path("results/raw").iterdir()] == ["lshade"]
    table = Path("paper_tables/paper/study/significance.md").read_text()
    assert "100,000 for Rival (imported)" in table and "Imported results were not run here" in table
    plan = Plan({"studies": "study.yaml"})
    write_report(plan)
    main(["export", "study.yaml"])
    before = plan.runs_version(results.study)
    saved("A_1_10.txt", 2 * errors(14))
    assert plan.runs_version(planned()) != before
