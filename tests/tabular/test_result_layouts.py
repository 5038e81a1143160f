"""Tables of final values, and competitions' files as entrants hand them in, with numbers of our own."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from projects import planned, write
from qiealab.errors import InputError
from qiealab.study.competition.final_values import read_final_values
from qiealab.study.competition.folders import list_folder
from qiealab.study.competition.matrix import read_matrix
from qiealab.study.competition.protocols import checkpoints_of
from qiealab.study.competition.result_files import curves_of
from qiealab.tabular.grid import Hints

RUNS = {("F1", None): [1.5, 2.5], ("F3", None): [30, 40]}
LONG = "F1,1,1.5\nF1,2,2.5\nF3,1,30\nF3,2,40\n"


def final_values(table, algorithm=None, **hints):
    return read_final_values(write("final", table), algorithm, Hints(**hints)).runs


@pytest.mark.parametrize("table", [
    "Results of Monday\nFunction,Seed,Final error\n" + LONG,
    "problem,run,error\nF1,1,1.5\nF1,2,2.5\nproblem,run,error\nF3,1,30\nF3,2,40",
    ",problem,best_fitness,time (s),x0\n0,F1,1.5,3,0.1\n1,F1,2.5,3,0.2\n2,F3,30,4,0.3\n3,F3,40,5,0.4",
    "problem,run,error,nfev,success,host\nF1,1,1.5,9,True,a\nF1,2,2.5,8,False,b\nF3,1,30,9,True,a\n"
    "F3,2,40,9,True,a",
    "Run;F1;F3\nRun 1;1,5;30\nRun 2;2,5;40\nMean;2;35\nStd;0,7;7",
    ",problem,error\n0,F1,1.5\n0,F1,2.5\n0,F3,30\n0,F3,40\nTotal,,74",
    "F1\tF3\n1.5\t30\n2.5\t40",
    "Function,Run 1,Run 2,Mean\nF1,1.5,2.5,2\nF3,30,40,35",
    "Function,1,2\nF1,1.5,2.5\nF3,30,40",
    "  problem  run  error\n0      F1    1    1.5\n1      F1    2    2.5\n2      F3    1   30.0\n"
    "3      F3    2   40.0",
    r"Run & $F_1$ & $F_3$ \\ 1 & 1.5 & $3\times10^{1}$ \\ 2 & \textbf{2.5} & 40 \\",
])  # fmt: skip
def test_layouts_of_final_values(table):
    assert final_values(table) == RUNS


def test_algorithms_and_dimensions_are_never_pooled():
    table = "optimizer,problem,dimensions,seed,error\nA,F1,10,1,1\nA,F1,30,1,2\nB,F1,10,1,3"
    assert final_values(table, "A") == {("F1", 10): [1], ("F1", 30): [2]}
    assert final_values("D = 30\nproblem,error\nF1,1") == {("F1", 30): [1]}
    with pytest.raises(InputError, match="choose among its algorithms with 'algorithm': A, B"):
        final_values(table)


@pytest.mark.parametrize(("table", "said"), [
    ("problem,run,evaluations,error\nF1,1,10,50\nF1,1,20,5",
     "line 3: repeats the run of line 2, .*'evaluations'"),
    ("problem,evaluations,error\nF1,10,50\nF1,20,5", "line 3: 'evaluations' is '20' here and '10' on line 2"),
    ("problem,seed,size,error\nF1,1,20,1\nF1,2,20,1\nF1,3,50,1\nF1,4,50,1",
     r"line 4: 'size' .*\(column 3\).*'ignore'"),
    ("variant,problem,error\nA,F1,1\nB,F1,2", "line 3: 'variant' is 'B' here"),
    ("Function,Best,Worst,Mean\nF1,1,9,5", "line 1: 'Worst' is a statistic .* under 'published'"),
    ("Run,F1,F3\n1,1,2\n2,3,4\n,2,3", "line 4: 'Run' is blank"),
    ("F1,F3\n1,2\n3,4\n8,9\n4,5", "line 5: holds the means of the rows above"),
    ("problem,run,error\nF1,1,1\n,2,3", "line 3: 'problem' is blank"),
    ("problem,run,error\nF1,1,1\nF1,3", "line 3: has 2 cells under 3 headings"),
    ("Run\tF1\tF3\n1\t1\t2\n2\t4", "line 3: has 2 cells under 3 headings"),
    ("problem,run,error\nF1,1,\nF1,2,3", r"line 2: '' is not a number \(column 3\)"),
    ("problem,run,error\nF1,1,#N/A\nF1,2,3", "line 2: '#N/A' is not a number"),
    ("problem,error\nF1,failed\nF1,3", "line 2: 'failed' is not a number"),
    ("problem,error\nF1,1 ± 2", "line 2: '1 ± 2' is not one number"),
    ("problem;error\nF1;12,345", "may have a decimal comma or a thousands separator"),
    ("problem,value,fitness\nF1,1,2", "'value' and 'fitness' both give the objective"),
    (",DE,PSO\nRun,F1,F1\n1,1,2", "line 1: is a second row of headings"),
    ("Run,F1,F1\n1,1,2", "two columns are headed 'F1'"),
    ("Run,F1,\n1,1,2", r"line 2: '2' has no heading \(column 3\)"),
])  # fmt: skip
def test_doubtful_final_values_are_refused(table, said):
    with pytest.raises(InputError, match=said):
        final_values(table)


def test_a_column_may_be_ignored():
    assert final_values("variant,problem,error\nA,F1,1\nB,F1,2", ignore=["variant"]) == {("F1", None): [1, 2]}


ERRORS = np.outer(np.geomspace(1e4, 1, 16), [1.5, 2.25, 3]).round(4)
CHECKPOINTS = checkpoints_of(16, 200_000, 10)


def read(content, **hints):
    """The curves and the warnings, for a matrix or a text."""
    if isinstance(content, str):
        write("A_1_10.txt", content)
    elif content is not None:
        np.savetxt("A_1_10.txt", content)
    matrix = read_matrix(Path("A_1_10.txt"), Hints(**hints))
    return curves_of(matrix, 200_000, 10), matrix.account.warnings


def lines(row, head=""):
    return head + "\n".join(row(at, [str(value) for value in values]) for at, values in enumerate(ERRORS))


@pytest.mark.parametrize("text", [
    lines(lambda at, row: f"Error when FEs = {CHECKPOINTS[at]} , " + ", ".join(row),
     "A.csv , Run 1, Run 2, Run 3\n"),
    lines(lambda at, row: " ".join([str(CHECKPOINTS[at]), *row]), "Function 1\nFEs Run1 Run2 Run3\n"),
    lines(lambda at, row: ";".join([*row, "7"]).replace(".", ","), "1st;2nd;3rd;Mean\n"),
    lines(lambda at, row: " ".join(row).replace(".", ",")),
    lines(lambda at, row: "\t\t".join(row) + "\t", "% made by MATLAB\n"),
    lines(lambda at, row: f"{row[0]} {row[1]}\t{row[2]}"),
    lines(lambda at, row: ",\t".join(row) + ";"),
    lines(lambda at, row: " ".join(row) + ";"),
    pd.DataFrame(ERRORS).to_csv(),
    pd.DataFrame(ERRORS).to_csv(index=False),
])  # fmt: skip
def test_layouts_of_a_result_file(text):
    curves, warnings = read(text)
    assert (curves.values.T.tolist(), warnings) == (ERRORS.tolist(), [])


@pytest.mark.parametrize(("text", "said"), [
    ("12,345\t23,456\n" * 14, r"line 1: '12,345' may have a decimal comma .*\(column 1\)"),
    ("2,2,2\n" * 13 + "1,,1", r"line 14: '' is not a number \(column 2\)"),
    ("2 2 2\n" * 13 + "1 1", "line 14: has 2 numbers, but the first row has 3"),
    ("2 2\n" * 13 + "1 nan", "row 14, column 2 is not a finite number"),
    ("2 2\n" * 13 + "1 3", "the error rises at row 14, column 2"),
    (lines(lambda at, row: " ".join([str(CHECKPOINTS[at] // 2), *row])),
     "labelled 100 to 100000.* budget right"),
])  # fmt: skip
def test_a_doubtful_result_file_is_refused(text, said):
    with pytest.raises(InputError, match=said):
        read(text)


SOLVED_AT_13 = np.where(np.arange(16)[:, None] >= 12, 0, ERRORS)


@pytest.mark.parametrize(("errors", "counts", "is_believed"), [
    (SOLVED_AT_13, [CHECKPOINTS[11], 40_000, 50_000], True),
    (SOLVED_AT_13, [CHECKPOINTS[11] - 1, 40_000, 50_000], False),
    (SOLVED_AT_13, [13, 13, 13], False),
    (ERRORS, [17, 17, 17], False),
    (ERRORS, [200_000, 200_000, 200_000], True),
    (ERRORS, [200_000, 64_473, 200_000], False),
    (ERRORS, [200_000, 200_001, 200_000], False),
    (ERRORS, [200_000, np.nan, 0], False),
])  # fmt: skip
def test_counts_are_believed_only_if_the_errors_agree(errors, counts, is_believed):
    curves, warnings = read(np.vstack([errors, counts]))
    assert curves.values.T.tolist() == errors.tolist()
    if is_believed:
        assert (curves.evaluations.tolist(), warnings) == (counts, [])
    else:
        assert curves.evaluations is None and "line 17: cannot count evaluations" in warnings[0]


def test_counts_of_another_budget_are_refused():
    with pytest.raises(InputError, match="up to 100,000, which does not fit the stated budget of 200,000"):
        read(np.vstack([ERRORS, [100_000] * 3]))


@pytest.mark.parametrize("first", [9000, np.inf])
def test_a_doubtful_first_row_is_dropped(first):
    curves, (warning,) = read(np.vstack([[first] * 3, ERRORS[1:]]))
    assert (curves.values.T.tolist(), curves.checkpoints[0]) == (ERRORS[1:].tolist(), 316)
    assert "line 1" in warning


def test_a_rare_rise_gives_the_lowest_error_so_far():
    errors = ERRORS.copy()
    errors[5, 1] = 1e6
    curves, (warning,) = read(errors)
    assert curves.values[1, 5] == ERRORS[4, 1] and "rises at row 6, column 2" in warning


def folder(*names):
    for name in names:
        write(f"theirs/{name}.txt", "2 1\n" * 14)
    return Path("theirs")


@pytest.mark.parametrize(("names", "order", "place", "warns"), [
    (["A_10_30", "A_30_10", "A_5_10"], None, (10, 30), False),
    (["A_10_30", "A_30_10", "A_10_5"], None, (30, 10), False),
    (["A_10_30", "A_100_30"], None, (30, 10), False),
    (["A_10_30", "A_30_10"], "dimension_first", (30, 10), False),
    (["A_10_30", "A_30_10"], "function_first", (10, 30), False),
    (["A_10_30"], None, (10, 30), True),
    (["A_10_30", "A_5_30", "Basics_A_10"], None, (10, 30), False),
])  # fmt: skip
def test_which_number_of_a_name_is_the_dimension(names, order, place, warns):
    found = list_folder(folder(*names), "*", order, False, "cec2017")
    assert (found.files[Path("theirs/A_10_30.txt")][:2], bool(found.warnings)) == (place, warns)
    assert all(named.dimension for named in found.files.values())


def test_names_that_fit_both_orders_are_refused():
    with pytest.raises(InputError, match="either number may be the dimension; state 'order: function_first'"):
        list_folder(folder("A_10_30", "A_30_10"), "*", None, False, "cec2017")


@pytest.mark.parametrize(("numbers", "numbering", "warns"), [
    (range(1, 30), "code", True), (range(1, 30), "report", False), (range(1, 31), "code", False),
    ([1, 3, 4], "report", True), ([1, 3, 4], "code", False),
])  # fmt: skip
def test_a_start_says_how_a_folder_was_read_and_doubts_its_numbering(numbers, numbering, warns, capsys):
    folder(*(f"A_{number}_10" for number in numbers))
    entry = f"{{name: theirs, protocol: cec2017, numbering: {numbering}}}"
    planned(f"{{algorithms: [{entry}], problems: cec2017_f1, dimensions: 10, evaluations: 9}}")
    said = capsys.readouterr().err
    assert f"Read theirs: {len(numbers)} result files; A_" in said
    assert (f"is 'numbering: {numbering}' right?" in said) == warns


def test_two_spellings_of_one_problem_are_refused():
    write("final.csv", "problem,error\nF5,1\n5,2")
    with pytest.raises(InputError, match="'5' is a second spelling of cec2013_f5"):
        planned("{algorithms: {name: final.csv, protocol: cec2013, dimension: 10}, protocol: cec2013}")
