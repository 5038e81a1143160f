"""Small instances, written in each published format and damaged in each likely way."""

import gzip
import itertools
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from projects import planned, run_jobs, write
from qiealab import InputError, get_problem
from qiealab.cli import main
from qiealab.pipeline.readings import readings_of
from qiealab.problems.combinatorial.files import stream
from qiealab.problems.combinatorial.files.knapsacks import read_knapsack

STRINGS = np.array(list(itertools.product([0, 1], repeat=3)))
GRAPH = "3 3\n1 2 1\n1 3 -2.5\n2 3 4\n"
CUTS = [0, 1.5, 5, -1.5, -1.5, 5, 1.5, 0]
# 5x − 3z + 4xy − 8yz
MATRIX = "3 4\n1 1 5\n1 2 2\n2 3 -4\n3 3 -3\n"
QBSOLV = "c a comment\np qubo 0 3 2 2\n0 0 5\n2 2 -3\nc couplers\n0 1 4\n1 2 -8.0\n"
VALUES = [0, -3, 0, -11, 5, 2, 9, -2]
ORLIB = "3 2 17.5\n10 7.5 4\n3 2 2\n1 0 5\n5 4\n"
MKNAP2 = "2 3\n10 7.5 4\n5 4\n3 2 2\n1 0 5\n\n17.5\n"
PROSE = "Prose on 2 problems\n+++++\n1 2 // an example\n+++++\n"
NAMED = f"{PROSE} problem A1.DAT\n+++++\n1 2\n1 1 1 1 1 1\n+++++\n problem B2.DAT\n+++++\n{MKNAP2}"


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def problem_of(name, text, file="file", **options):
    Path(file).write_bytes(text if isinstance(text, bytes) else text.encode())
    return get_problem(name, instance=file, **options)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (GRAPH, {"entry": 1}),
        (GRAPH.replace("\n", " \r\n").replace(" ", "\t ") + "\x1a", {}),
        (GRAPH.encode("utf-16"), {}),
        (f"# 最大カット\n{GRAPH}".encode("cp932"), {}),
        ("# by rudy\nc 7 8\n\n3 3 // header\n2 1 1\n% 9\n3 2 4e0\n3 1 -2.5 # last", {}),
        ("3 3 1 2\n1 1 3 -2.5 2\n3 4", {}),
        ("%%MatrixMarket matrix coordinate real symmetric\n%\n3 3 3\n2 1 1\n3 1 -2.5\n3 2 4\n", {}),
        ("3,3,\n1,2,1\n1,3,-2.5\n2,3,4\n", {}),
        ("3;3;\n1;2;1\n1;3;−2,5\n2;3;4\n", {}),
        ("3 4\n1 2 1\n1 3 -2.5\n2 3 4\n2 2 9\n", {}),
        ("3 4\n1 2 1\n1 3 -2.5\n2 3 4\n3 2 4\n", {"repeated": "once"}),
        ("3 4\n1 2 1\n1 3 -2.5\n2 3 1\n3 2 3\n", {"repeated": "add"}),
    ],
)
def test_every_spelling_of_a_graph_is_one_problem(text, options):
    problem = problem_of("max_cut", text, **options)
    assert problem(STRINGS).tolist() == CUTS
    assert problem.fingerprint == problem_of("max_cut", GRAPH).fingerprint


def test_edges_without_weights_and_a_workbook():
    assert problem_of("max_cut", "3 2\n1 2\n2 3\n")(STRINGS).tolist() == [0, 1, 2, 1, 1, 2, 1, 0]
    assert not problem_of("max_cut", "3 0\n")(STRINGS).any()
    book = openpyxl.Workbook()
    for line in GRAPH.splitlines():
        book.active.append([float(word) for word in line.split()])
    book.save("graph.xlsx")
    assert get_problem("max_cut", instance="graph.xlsx")(STRINGS).tolist() == CUTS


@pytest.mark.parametrize(
    ("text", "options", "maximize"),
    [
        (f"2\n2 1\n1 2 7\n{MATRIX}", {"entry": 2}, True),
        (MATRIX, {"format": "orlib"}, True),
        (MATRIX, {"format": "biqmac"}, False),
        (MATRIX.replace("2 3 -4", "3 2 -4"), {"format": "biqmac", "maximize": False}, False),
        (MATRIX.replace("3 4", "3 5") + "2 1 2", {"format": "orlib", "repeated": "once"}, True),
        (QBSOLV, {"maximize": True}, True),
        (QBSOLV.replace("qubo 0", " qubo  unconstrained"), {"format": "qbsolv", "maximize": False}, False),
    ],
)
def test_each_qubo_format_has_its_factor_index_and_sense(text, options, maximize):
    problem = problem_of("qubo", text, **options)
    assert (problem(STRINGS).tolist(), problem.maximize) == (VALUES, maximize)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (ORLIB, {}),
        (MKNAP2, {}),
        (f" 2\n2 1 0\n1 1\n1 1 1\n{ORLIB}", {"entry": 2}),
        (f" 2\n2 1 0\n1 1\n1 1 1\n{ORLIB}", {"entry": "2.3-01"}),
        (NAMED, {"entry": 2}),
        (NAMED, {"entry": "b2"}),
        (NAMED.replace("\n", "\r\n"), {"entry": "B2.DAT", "format": "mknap2"}),
        ("\n".join(ORLIB.split()), {"format": "orlib"}),
        (" ".join(MKNAP2.split()), {"format": "mknap2"}),
        (ORLIB.replace("3 2 17.5", "3 2\n17.5"), {"format": "orlib"}),
    ],
)
def test_each_knapsack_layout(text, options):
    problem = problem_of("multi_knapsack", text, **options)
    read = read_knapsack("file", **options)
    assert (read.weights.tolist(), read.capacities.tolist()) == ([[3, 2, 2], [1, 0, 5]], [5, 4])
    assert (problem(np.eye(3)).tolist(), problem.optimum) == ([10, 7.5, 4], 17.5)


def test_an_unknown_optimum_is_the_bound_or_the_users():
    text = "2 1 0\n6 4\n2 2\n3\n"
    assert problem_of("multi_knapsack", text).optimum == 6 + 4 / 2
    assert problem_of("multi_knapsack", text, optimum=6).optimum == 6


@pytest.mark.parametrize(
    ("name", "text", "options", "message"),
    [
        ("max_cut", GRAPH.replace("3 3", "3 3 x"), {}, "line 1: 'x' is not a number"),
        ("max_cut", GRAPH.replace("4", "4-"), {}, "line 4: '4-' is not a number"),
        ("max_cut", GRAPH.replace("4", "nan"), {}, "line 4: 'nan' is not a number"),
        ("max_cut", "2,1\n1,2,5%", {}, "line 2: '5%' is not a number"),
        ("max_cut", GRAPH.replace("4", "1e999"), {}, "line 4: inf is out of range"),
        ("max_cut", GRAPH.replace("3 3", "3 4"), {}, "line 4: ends 3 numbers short"),
        ("max_cut", GRAPH.replace("3 3", "3 2"), {}, "line 4: has 3 numbers too many"),
        ("max_cut", "3 5\n1 2\n1 3 1\n2 3 1\n1 1 1\n2 2 1 1", {}, "line 2: has 2 of the three numbers"),
        ("max_cut", GRAPH.replace("1 2 1", "0 2 1"), {}, "line 2: the index 0 .* count from 1"),
        ("max_cut", GRAPH.replace("2 3 4", "2 4 4"), {}, "line 4: the index 4 "),
        ("max_cut", GRAPH.replace("2 3 4", "2 2.5 4"), {}, "line 4: the index 2.5 "),
        ("max_cut", GRAPH.replace("2 3 4", "2 1 1"), {}, "line 4: repeats the pair 2 1 of line 2.*once"),
        ("max_cut", GRAPH.replace("2 3 4", "2 1 4"), {"repeated": "once"}, "line 4: .*give 'repeated: add'"),
        ("max_cut", GRAPH[4:], {}, "line 1: has three numbers"),
        ("max_cut", "\n10001 4\nunread", {}, "line 2: starts with the count 10,001"),
        ("max_cut", "10000 -4", {}, "line 1: the count of edges must be a whole number"),
        ("max_cut", GRAPH.replace("4", "4é").encode("cp1252"), {}, "line 4: '4é' is not a number"),
        ("max_cut", "# nothing", {}, "no numbers follow"),
        ("max_cut", gzip.compress(GRAPH.encode(), mtime=0), {}, "unpack it"),
        ("max_cut", GRAPH, {"entry": 2}, "no entry 2"),
        ("max_cut", GRAPH, {"dimension": 4}, "has 3 variables, but the dimension is 4"),
        ("max_cut", QBSOLV, {}, "line 2: .*use the problem 'qubo'"),
        ("max_cut", f"1\n{MATRIX}", {}, "line 1: .*use the problem 'qubo'"),
        ("max_cut", MATRIX, {"file": "file.sparse"}, "line 2: .*use the problem 'qubo'"),
        ("qubo", MATRIX, {}, "line 1: .*'format: orlib' or 'format: biqmac'"),
        ("qubo", MATRIX, {"format": "qbsolv"}, "lacks qbsolv's line"),
        ("qubo", MATRIX, {"format": "biqmac", "maximize": True}, "biqmac is minimised"),
        ("qubo", MATRIX + "1 3 1", {"format": "biqmac"}, "line 6: has 3 numbers too many"),
        ("qubo", f"1\n{MATRIX}", {"format": "biqmac"}, "line 1: .*give 'format: orlib'"),
        ("qubo", f"2\n{MATRIX}{MATRIX}", {}, "holds 2 instances; choose one with 'entry'"),
        ("qubo", f"3\n{MATRIX}{MATRIX}", {"entry": 1}, "ends after 2 of the 3 problems"),
        ("qubo", f"2\n{MATRIX[:-7]}{MATRIX}", {"entry": 2}, "line 7: problem 1, from line 2, ends within"),
        ("qubo", QBSOLV, {}, "line 2: .*does not state its sense"),
        ("qubo", QBSOLV, {"format": "orlib"}, "line 2: .*give 'format: qbsolv'"),
        ("qubo", QBSOLV.replace("3 2 2", "3 1 3"), {"maximize": True}, "line 2: announces 1 diagonal term,"),
        (
            "qubo",
            QBSOLV.replace("1 2 -8", "1 3 -8"),
            {"maximize": True},
            "line 7: the index 3 .* from 0 to 2",
        ),
        ("multi_knapsack", " ".join(ORLIB.split()), {}, "line 1: does not tell the layout"),
        ("multi_knapsack", ORLIB.replace("3 2 17.5", "3 2\n17.5"), {}, "line 1: does not tell the layout"),
        ("multi_knapsack", ORLIB, {"format": "mknap2"}, "line 1: .*give 'format: orlib'"),
        ("multi_knapsack", MKNAP2, {"format": "orlib"}, "line 1: .*give 'format: mknap2'"),
        ("multi_knapsack", ORLIB.replace("1 0 5", "1 5"), {}, "line 5: ends 1 number short"),
        ("multi_knapsack", ORLIB.replace("1 0 5", "1 -1 5"), {}, "line 4: -1 is negative"),
        ("multi_knapsack", ORLIB.replace("17.5", "99"), {}, "stated optimum is 99"),
        ("multi_knapsack", f"1\n{ORLIB}7", {}, "line 7: has 1 number too many"),
        ("multi_knapsack", NAMED, {}, "holds 2 instances; .* such as A1"),
        ("multi_knapsack", NAMED, {"entry": "B3"}, "did you mean 'B2'"),
        ("multi_knapsack", NAMED + "7", {"entry": 2}, "line 19: has 1 number too many"),
    ],
)
def test_a_doubtful_file_is_refused_with_its_place(name, text, options, message):
    with pytest.raises(InputError, match=f"{name}: file.*{message}"):
        problem_of(name, text, **options)


@pytest.mark.parametrize(("limit", "message"), [("LINES", "more than 3 lines"), ("BYTES", "is larger than")])
def test_an_oversized_file_is_refused_before_it_is_parsed(monkeypatch, limit, message):
    monkeypatch.setattr(stream, f"MAX_INSTANCE_{limit}", 3)
    with pytest.raises(InputError, match=message):
        problem_of("max_cut", GRAPH + "not a number")


@pytest.mark.parametrize(
    ("name", "text", "edit", "best"),
    [
        ("max_cut", GRAPH, ("2 3 4", "2 3 6"), (5, 7)),
        ("qubo", f"1\n{MATRIX}", ("1 1 5", "1 1 6"), (9, 10)),
        ("multi_knapsack", ORLIB.replace("17.5", "0"), ("\n5 4", "\n4 4"), (17.5, 10)),
    ],
)
def test_an_edited_number_outdates_a_studys_runs_and_a_comment_does_not(name, text, edit, best):
    study = f"algorithms: qea\nruns: 2\nevaluations: 60\nproblems: {name}\noptions: {{problem.instance: a}}"

    def key_and_best(content):
        write("studies/a", content)
        results = run_jobs(planned(study, "studies/study.yaml"))
        assert readings_of(results.study)[0].startswith("Read studies/a: a ")
        return results.cells[0].task.key, results.runs["best"].max()

    first, commented, edited = map(key_and_best, [text, f"# a comment\n{text}", text.replace(*edit)])
    assert first == commented and first[0] != edited[0]
    assert (first[1], edited[1]) == best


@pytest.mark.parametrize(
    ("text", "arguments", "said"),
    [
        (GRAPH, "--as max-cut", "3 vertices and 3 edges of total weight 2.5 (lines 1 to 4)"),
        (MATRIX, "--as max-cut", "line 2: joins a vertex to itself"),
        (QBSOLV, "--maximize false", "minimised, each pair counts once"),
        (f"1\n{MATRIX}", "", "2 3 -8"),
        (NAMED, "--entry 2", "B2, entry 2 of 2, lines 12 to 18"),
        (ORLIB, "", "3 4 2 5 capacity 5 4"),
    ],
)
def test_the_read_command_describes_them(capsys, text, arguments, said):
    main(["read", str(write("file", text)), *arguments.split()])
    assert said in " ".join("".join(capsys.readouterr()).split())


def test_the_read_command_does_not_guess_between_a_graph_and_a_matrix():
    with pytest.raises(SystemExit, match="'--as max-cut' or '--as qubo'"):
        main(["read", str(write("file", GRAPH))])
