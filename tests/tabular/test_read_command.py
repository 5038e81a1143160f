"""`qiealab read`, and what holds for all four kinds of file."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from scipy.io import savemat

from projects import write
from qiealab.cli import main

RESULTS = "4 3 2 1\n" * 14


def said(capsys, *words):
    main(["read", *words])
    return " ".join(capsys.readouterr().out.split())


@pytest.mark.parametrize(("name", "text", "kind", "parts"), [
    ("t.csv", "Table 1: D=30\nF,DE,Rank\nF1,1.50 ± 2,1\nw/t/l,1/0/0,", "published",
     ["line 1: the dimension, 30", "line 4: passed over as a test", "column 3 (Rank): passed over as a rank",
      "3 DE F1 30 mean 1.50 3 DE F1 30 std 2"]),
    ("t.csv", "#,DE\n1,5\n3,7", "published", ["2 DE 1 mean 5"]),
    ("t.csv", "problem,seed,error\nF1,1,5\nF1,2,7", "final-values", ["column 2 (seed): the run", "F1 2 5 7"]),
    ("t.csv", "F1,F3\n1,5\n2,7", "final-values", ["F1 2 1 2 F3 2 5 7"]),
    ("A_5_10.txt", RESULTS, "competition", ["function 5 and 10-D", "budget of cec2017 is assumed",
     "1,000; 2,000"]),
    ("kp_2_9", "2 9\n5 4\n7 6", "knapsack", ["format pisinger", "the capacity 9", "1 4 5 2 6 7"]),
    ("t.csv", "name,value,weight\na,5,4", "knapsack", ["column 1 (name): passed over", "1 4 5"]),
])  # fmt: skip
def test_the_kind_is_told_and_every_row_and_column_is_shown(name, text, kind, parts, capsys):
    shown = said(capsys, str(write(name, text)))
    assert shown.startswith(f"Kind: {kind}")
    assert [part for part in parts if part not in shown] == []


def test_a_folder_and_the_options(capsys):
    for name in ("A_10_30.txt", "A_30_10.txt", "README.txt"):
        write(f"theirs/{name}", RESULTS)
    with pytest.raises(SystemExit, match="either number may be the dimension"):
        said(capsys, "theirs")
    shown = said(capsys, "theirs", "--order", "dimension_first", "--evaluations", "500", "--files", "[AR]*")
    assert "README.txt: passed over" in shown and "A_10_30.txt 30 10 4 14 500 2.5" in shown
    write("t.csv", "F;DE\nF3;1.500")
    shown = said(capsys, "t.csv", "--as", "published", "--decimal", "comma", "--numbering", "report")
    assert "mean 1500" in shown and "3 is cec2017_f4" in shown


@pytest.mark.parametrize(("cell", "value"), [
    ("1,234", None), ("1.234", None), ("1 234", "1234"), ("1.2×10^3", "1200"), ("5E−1", "0.5"), ("1.234,5",
     "1234.5"),
])  # fmt: skip
def test_all_readers_agree_on_a_number(cell, value, capsys):
    files = {
        "published": f"F;Mean;Std\nF1;{cell};7",
        "final-values": f"problem;error\nF1;{cell}",
        "competition": f"{cell};7\n" * 14,
        "knapsack": f"weight;profit\n{cell};7",
    }
    for kind, text in files.items():
        words = str(write("t.txt", text)), "--as", kind
        if value:
            assert value in said(capsys, *words).replace("1.2e3", "1200").replace("5e-1", "0.5").split()
        else:
            with pytest.raises(SystemExit, match="or a thousands separator"):
                said(capsys, *words)


@pytest.mark.parametrize(("kind", "line", "count", "limit"), [
    ("published", "F1,1.5\n", 50_001, "100,002 cells, and the limit is 100,000"),
    ("final-values", "F1,1.5\n", 300_001, "300,001 rows, and the limit is 300,000"),
    ("knapsack", "3 4\n", 10_001, "10,001 items, and the limit is 10,000"),
    ("knapsack", "3 4\n", 11_001, "11,001 rows, and the limit is 11,000"),
    ("competition", "1 ", 100_001, "100,001 runs, and the limit is 100,000"),
])  # fmt: skip
def test_a_text_that_is_too_large_is_refused(kind, line, count, limit):
    Path("t.txt").write_text(line * count)
    with pytest.raises(SystemExit, match=limit):
        main(["read", "t.txt", "--as", kind])


def test_small_files_that_unpack_to_too_much_are_refused():
    savemat("A_5_10.mat", {"data": np.zeros((1000, 3001), np.uint8)}, do_compression=True)
    book = openpyxl.Workbook()
    book.active["A1"], book.active["ZZ9000"] = "F", 1
    book.save("t.xlsx")
    for file in ("A_5_10.mat", "t.xlsx"):
        with pytest.raises(SystemExit, match="cells, and the limit is"):
            main(["read", file])


def test_a_job_reads_its_items_without_a_large_library():
    write("items.csv", "weight,profit\n1,2")
    script = """
import sys
from qiealab.problems.knapsack.formats import read_instance
read_instance("items.csv")
print(*{"pandas", "scipy", "pydantic", "openpyxl", "pylatexenc"} & set(sys.modules), end="")
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout == b""
