"""`published:` in a user's study: reading the table as people have it, matching it, and judging it."""

from pathlib import Path

import pytest

from projects import finished, planned, rows_of, write
from qiealab.errors import InputError
from qiealab.papers.own_table.paper import _matched, own_paper, unmatched_rows
from qiealab.pipeline.plan import Plan
from qiealab.report.build import write_report

STUDY = """
algorithms: [de, {name: pso, label: My PSO}]
problems: [sphere, cec2013_f1]
dimensions: 2
evaluations: 300
runs: 12
thresholds: 1
default_outputs: false
published: table.csv
"""
LONG = "algorithm,problem,dimension,statistic,value,runs\n"
EXPECTED = {("de", "mean"): 123, ("de", "std"): 45, ("my pso", "mean"): 0.0012, ("my pso", "std"): 3e-4}


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def study_with(table, study=STUDY, encoding="utf-8"):
    Path("table.csv").write_bytes(table.encode(encoding))
    return planned(study)


@pytest.mark.parametrize(
    ("table", "encoding"),
    [
        (
            LONG + "de,sphere,2,mean,123,12\nDE,Sphere,2,std,45,12\n"
            "My PSO,sphere,2,Mean,1.2e-3,12\nMy PSO,sphere,2,SD,3e-4,12",
            "utf-8",
        ),
        ("Function,DE,My PSO\r\nSphere,1.23E+02 ± 4.5E+01,1.2E-03 ± 3.0E-04\r\n", "cp1252"),
        ("Function\tDE\tMy PSO\nSphere\t1.23e2 (4.5e1)\t1.2e−3 (3e−4) +\n", "utf-16"),
        ("Table 3: results;;\nFunction;DE;My PSO\nSphere;123,0 ± 45;0,0012 ± 0,0003\n;;\n", "utf-8-sig"),
        (",DE,,My PSO,\nFunction,Mean,Std,Mean,Std\nSphere,123,45,1.2×10⁻³,3×10⁻⁴\n", "utf-8"),
        ("Function,,DE,My PSO\nSphere,Mean,123,0.0012\n,Std,45,0.0003\n", "utf-8"),
        ("Function,DE mean,DE std,My PSO (mean),My PSO (std)\nSphere,123,45,0.0012,0.0003\n", "utf-8"),
        ("Function,DE,Test,My PSO,Test\nSphere,123 ± 45,worse,0.0012 ± 0.0003,same\n", "utf-8"),
        ("Algorithm,Sphere\nDE,123 +/- 45\nMy PSO,0.0012 +- 0.0003\n", "utf-8"),
        (",Sphere\nDE,123 ± 45\nMy PSO,0.0012 ± 0.0003\n", "utf-8"),
        ("| F | DE | My PSO |\n|--|--|--|\n| Sphere | 123 ± 45 | **0.0012** ± 0.0003 |\n", "utf-8"),
        ("F & DE & My PSO \\\\\nSphere & $123 \\pm 45$ & \\textbf{0.0012} $\\pm$ 0.0003 \\\\\n", "utf-8"),
    ],
)
def test_a_table_is_read_in_the_layouts_that_people_have(table, encoding):
    study = study_with(table, encoding=encoding)
    assert {(row.algorithm.lower(), row.statistic): row.value for row in own_paper(study)[1]} == EXPECTED
    assert len({(row.algorithm, row.function) for row in own_paper(study)[1]}) == 2
    assert unmatched_rows(study) == []


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ("", "table.csv: needs a row of headings"),
        (LONG + "de,sphere,2,mean,1,12\nde,sphere,2,std,abc,12", "table.csv, line 3: 'abc' is not a number"),
        (LONG + "de,sphere,2,mode,1,12", "line 2: unknown statistic 'mode'"),
        (LONG + "de,sphere,2,mean,1,5,12", "line 2: has 7 cells under 6 headings"),
        (
            LONG + "de,sphere,2,mean,1,12\nde,sphere,2,mean,2,12",
            "line 3: the mean of de on sphere is also on line 2",
        ),
        (LONG + "de,sphere,2,sr,80,12", "a success rate is a share from 0 to 1"),
        (LONG + "de,sphere,2,mean,1,0", "runs: should be a positive whole number"),
        (LONG + "de,F1,2,mean,-1399,12", "cannot be an error.*values: objective"),
        (LONG + "ga,sphere,2,mean,1,12", "no value matches a run"),
        ("Function;DE\nSphere;1,234\n", "may have a decimal comma or a thousands separator"),
        ("Function;DE\nSphere;1,5\nF1;2.5\n", "both decimal points and decimal commas"),
        ("Algorithm,Mean\nDE,1\n", "fits 2 cells of the study; add the column 'problem'"),
    ],
)
def test_a_fault_is_named_before_any_run(table, said):
    with pytest.raises(InputError, match=said):
        study_with(table)


CEC2017 = (
    "{algorithms: de, problems: cec2017, dimensions: 10, evaluations: 99, published: {file: table.csv%s}}"
)


def matched(study):
    """The problem that each published value is judged against."""
    matches = _matched(study).matches.values()
    return [match.cell.problem for match in matches if not isinstance(match.cell, str)]


@pytest.mark.parametrize(("numbers", "stated", "ours"), [
    (range(1, 30), ", numbering: report", [1, *range(3, 31)]),
    ([5, 29], ", numbering: code", [5, 29]),
    (range(1, 31), "", [1, *range(3, 31)]),
    ([1, 3, 4], "", [1, 3, 4]),
    (range(1, 30), "", "line 30: CEC-2017's functions are numbered in two ways; .* state the 'numbering'"),
    ([1, 5], "", "state the 'numbering'"),
    ([29, 30], ", numbering: report", "line 3: the report's numbering has no function 30"),
])  # fmt: skip
def test_the_numbering_of_cec2017_is_shown_by_the_table_or_stated(numbers, stated, ours):
    table = "Function,DE\n" + "".join(f"F{number},1.5\n" for number in numbers)
    if isinstance(ours, str):
        with pytest.raises(InputError, match=ours):
            study_with(table, CEC2017 % stated)
    else:
        assert matched(study_with(table, CEC2017 % stated)) == [f"cec2017_f{number}" for number in ours]


@pytest.mark.parametrize(("table", "problems"), [
    ("Function,DE [12]\nF1 (Sphere),1\nf_1: Shifted sphere,2", ["sphere", "cec2013_f1"]),
    ("No.,Function,My PSO (ours)\nF1,Rastrigin,1\nF2,Sphere (2-D),1", ["sphere"]),
    ("Algorithm,1\nDE,1", ["cec2013_f1"]),
    ("Function,D,DE\nSphere,2,1\nF1,30,1", ["sphere"]),
])  # fmt: skip
def test_names_are_found_among_numbers_and_references(table, problems):
    assert matched(study_with(table)) == problems


def test_a_titles_dimension_counts_except_for_a_problem_of_one_size(capsys):
    study = study_with("D = 30\nF,DE,Rank\nSphere,1,1\nBranin,1,1", STUDY.replace("cec2013_f1", "branin"))
    assert matched(study) == ["branin"]
    said = capsys.readouterr().err
    assert (
        "Read table.csv: 2 published values (mean) of DE on Sphere, Branin in 30-D. Passed over: 'Rank'."
        in said
    )
    assert "line 3: no run has the dimension '30'" in said


def test_a_missing_table_and_a_second_paper_are_refused():
    with pytest.raises(InputError, match=r"table\.csv: cannot be read"):
        planned(STUDY)
    with pytest.raises(InputError, match="'paper' or 'published', not both"):
        planned(STUDY + "paper: han_kim_2004")


def test_our_own_figures_are_reproduced_and_others_are_not(capsys):
    runs = finished(STUDY.replace("published: table.csv", "")).runs.groupby(["algorithm", "problem"])["error"]
    mean, std = runs.mean(), runs.std()
    table = (
        "Function,DE,My PSO,My SPO\n"
        f"Sphere,{mean['de', 'sphere']:.3e} ± {std['de', 'sphere']:.3e},1e6 ± 1,5\n"
        f"F1,{mean['de', 'cec2013_f1'] / 1e4:.3e} ± 1e-9,-,-\n"
    )
    write("table.csv", table)
    study = finished(STUDY, "collect", "judge", "tables").study
    rows = {
        (row["algorithm"], row["function"]): row
        for row in rows_of(study.folder / "verdicts.csv")
        if row["statistic"] == "mean"
    }
    assert {place: row["verdict"] for place, row in rows.items()} == {
        ("DE", "Sphere"): "reproduced",
        ("My PSO", "Sphere"): "not reproduced (better)",
        ("My SPO", "Sphere"): "not comparable",
        ("DE", "F1"): "not reproduced (worse)",
    }
    assert float(rows["DE", "F1"]["ours"]) == pytest.approx(mean["de", "cec2013_f1"])
    warning = "table.csv, line 2: no run has the algorithm 'My SPO'; the nearest is 'My PSO'"
    assert warning in capsys.readouterr().err

    write_report(Plan({"studies": "study.yaml"}))
    page = Path("results/paper/report/index.html").read_text("utf-8")
    assert "Of 3 published results (literal reading), 1 is reproduced and 2 are far off." in page
    assert "no run has the algorithm" in page


@pytest.mark.parametrize(("runs", "verdict"), [(12, "reproduced"), (13, "inconclusive")])
def test_objective_values_and_the_papers_run_count(runs, verdict):
    best = (
        finished(STUDY.replace("published: table.csv", ""))
        .where(algorithm="de", problem="cec2013_f1")
        .runs["best"]
    )
    write("table.csv", f"Function,DE\nF1,{best.mean():.3f}\n")
    study = STUDY.replace("table.csv", f"{{file: table.csv, values: objective, runs: {runs}}}")
    (row,) = rows_of(finished(study, "collect", "judge").study.folder / "verdicts.csv")
    assert (row["verdict"], float(row["ratio"])) == (verdict, pytest.approx(1, abs=0.01))


def test_an_edit_of_the_table_remakes_the_verdicts():
    def version(value):
        write("table.csv", f"Function,DE\nSphere,{value}\n")
        plan = Plan({"studies": "study.yaml"})
        return plan.look_version(plan.studies["study"])

    write("study.yaml", STUDY)
    assert version(1) == version(1) != version(2)
