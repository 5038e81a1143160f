"""One small table as journals, spreadsheets, pandas, MATLAB, R and PDF viewers give it."""

from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from qiealab.errors import InputError
from qiealab.papers.own_table.reading import read_published
from qiealab.tabular.grid import Hints

MEANS = {("DE", "F1"): 123, ("PSO", "F1"): 0.21, ("DE", "F3"): 41, ("PSO", "F3"): 16}
DEVIATIONS = {("DE", "F1"): 45, ("PSO", "F1"): 0.14, ("DE", "F3"): 5.2, ("PSO", "F3"): 6}
BODY = "F1,123,0.21\nF3,41,16\n"
PLAIN = "Function,DE,PSO\n" + BODY
PAIRS = "F1,123,45,0.21,0.14\nF3,41,5.2,16,6.0\n"
BRACKETS = "Function,DE,PSO\nF1,123 (45),0.21 (0.14)\nF3,41 (5.2),16 (6.0)\n"


def entries_of(table, **hints):
    """`table` is the file's text, or the file."""
    if isinstance(table, str):
        Path("table").write_text(table, encoding="utf-8")
        table = Path("table")
    return read_published(table, Hints(**hints))[0]


def values_of(table, **hints):
    found = {}
    for entry in entries_of(table, **hints):
        names = entry.algorithm, entry.problem.upper()
        if entry.problem in ("DE", "PSO"):  # only a study can tell which way round they are
            names = entry.problem, entry.algorithm.upper()
        found.setdefault((entry.statistic, entry.dimension), {})[names] = float(entry.value)
    return found


WITH_DEVIATIONS = {
    "rank and test beside": "Function,DE,,,PSO,,,\n,Mean,Std,Rank,Mean,Std,Rank,p-value\n"
    "F1,123,45,2,0.21,0.14,1,0.001\nF3,41,5.2,2,16,6.0,1,0.02\nAverage rank,,,2,,,1,\n+/=/-,,,,2/0/0,,,",
    "names at the right of their groups": "Function,,DE,,PSO\n,Mean,Std,Mean,Std\n" + PAIRS,
    "upper row cut short": "Function,DE,,PSO\n,Ave,S.D.,Ave,S.D.\n" + PAIRS,
    "statistics above the names": ",Mean,,Std,\nFunction,DE,PSO,DE,PSO\nF1,123,.21,45,.14\nF3,41,16,5.2,6",
    "three levels": ",Algorithms,,,\nFunction,DE,,PSO,\n,Mean Error,Std Dev,Mean Error,Std Dev\n" + PAIRS,
    "deviation after each name": "Function,DE,Std,PSO,Std\n" + PAIRS,
    "statistic first": "Function,mean_DE,std_DE,mean_PSO,std_PSO\n" + PAIRS,
    "R's names": '"","DE.mean","DE.sd","PSO.mean","PSO.sd"\n' + PAIRS,
    "rows of statistics": "No.,Item,DE,PSO\nF1,Mean,123,0.21\n,Std,45,0.14\n,Rank,2,1\n,Sign,+,\n"
    "F3,Mean,41,16\n,Std,5.2,6.0\n,Rank,2,1\n,Sign,≈,\nOverall,Mean,2,1\n,Std,0,0",
    "name in the last row": "F,,DE,PSO\n,Mean,123,0.21\nF1,Std,45,0.14\n,Mean,41,16\nF3,Std,5.2,6.0",
    "deviation below": "Function,DE,PSO\nF1,123,0.21\n,(45),(0.14)\nF3,41,16\n,±5.2,±6.0",
    "Std among the names": "Function,DE,PSO\nF1,123,0.21\nStd,45,0.14\nF3,41,16\nStd,5.2,6.0",
    "name and statistic in one cell": "F,DE,PSO\nF1 mean,123,0.21\nF1 std,45,0.14\nF3 mean,41,16\n"
    "F3 std,5.2,6",
    "a section per problem": "Algorithm,Mean,Std\nF1,,\nDE,123,45\nPSO,0.21,0.14\nF3,,\nDE,41,5.2\nPSO,16,6",
    "merged problems": "Function,Method,Mean,Std\nF1,DE,123,45\n,PSO,0.21,0.14\nF3,DE,41,5.2\n,PSO,16,6",
    "two blocks": "Algorithm,F1,\n,Mean,Std\nDE,123,45\nPSO,.21,.14\nAlgorithm,F3,\n,Mean,Std\n"
    "DE,41,5.2\nPSO,16,6",
    "names in two levels": ",F1,,F3,\n,DE,PSO,DE,PSO\nMean,123,0.21,41,16\nStd,45,0.14,5.2,6",
    "ranks after deviations": "F,DE,PSO\nF1,123±45 (2),0.21±0.14 (1)\nF3,41±5.2 [2]−,16±6 [1]↑",
    "line breaks in cells": 'F,DE,PSO\nF1,"123\n(45)","0.21\n(0.14)"\nF3,"41\n(5.2)","16\n(6)"',
    "web page": "Function\tIndex\tDE\tPSO\nF1\tMean\t1.23 × 10²\t2.1 × 10−1\nStd\t45\t0.14\n"
    "F3\tMean\t41\t16\nStd\t5.2\t6",
    "web page with two levels": "Function\tDE\tPSO\nMean\tStd\tMean\tStd\n" + PAIRS.replace(",", "\t"),
    "PDF": "Table 4 Results of 2 algorithms\nFunction DE PSO\nF1 1.23E+02 ± 4.5E+01 + 2.1E−01 ± 1.4E−01\n"
    "F3 4.1 × 10^1 (5.2) ≈ 1.6E + 01 (6.0)\nThe best results are shown in bold",
    "PDF with two levels": "Function DE PSO\nMean Std Dev Mean Std Dev\n" + PAIRS.replace(",", " "),
    "PDF with rows of statistics": "Fun DE PSO\nF1 Mean 123 0.21\nStd 45 0.14\nRank 2 1\n"
    "F3 Mean 41 16\nStd 5.2 6\nRank 2 1",
    "PDF with deviations below": "Function DE PSO\nF1 123 0.21\n(45) (0.14)\nF3 41 16\n(5.2) (6.0)",
    "PDF with its layout": """
                      DE                PSO
    Function     Mean     Std      Mean     Std
    -------------------------------------------
    F1           123      45       0.21     0.14
    F3           41       5.2      16       6.0
    """,
    "Markdown": "## Results\n\n| **F** | *DE* | `PSO` |\n|:--|--:|--:|\n"
    "| $f_1$ | 123 ± 45 | **0.21 ± 0.14**<sup>†</sup> |\n"
    "| f<sub>3</sub> | 41<br>(5.2) | __16__ &plusmn; 6 |",
    "LaTeX": r"""
    \begin{table*}[!t]\centering % Table 3 & more
    \resizebox{\textwidth}{!}{\begin{tabular}{@{}l*{4}{c}@{}}\toprule
    \multirow{2}{*}{\textbf{Function}} & \multicolumn{2}{c|}{DE~\cite{storn}} &
        \multicolumn{2}{c}{\textsc{PSO}}\\
    \cmidrule(lr){2-3}\cmidrule(l){4-5}
     & Mean & Std. & Mean & Std. \\[2pt] \midrule
    \rowcolor[gray]{0.9} $f_{1}$ & $1.23\cdot10^{2}$$^{+}$ & \phantom{-}45 &
        \cellcolor{gray!25}\textbf{2.1E$-$01} & \num{1.4e-1} \\
    $F_3$ & \underline{41}\tnote{1} & 5.2\textsuperscript{a} & {\bf 16}$^{\dagger}$ & \textcolor{red}{6.0}
    \\ \bottomrule \end{tabular}}
    \caption{Errors over 51 runs}\label{tab:3}\end{table*}
    """,
    "LaTeX with cells of two lines": r"""\begin{tabular}{|l|c|c|}\hline F & DE & PSO \\ \hline
    F1 & \makecell{123\\(45)} & \begin{tabular}[c]{@{}c@{}}0.21\\ (0.14)\end{tabular} \\
    F3 & 41\,$\pm$\,5.2 $\approx$ & 16~(6.0) \end{tabular}""",
    "LaTeX with names below": r"""F & & DE & PSO \\ & Mean & 123 & 0.21 \\
    \multirow{-2}{*}{F1} & Std & 45 & 0.14 \\
    & Mean & 41 & 16 \\ \multirow{-2}{*}{F3} & Std & 5.2 & 6 \\""",
}

ONLY_MEANS = {
    "index": ",Function,DE,PSO\n0,F1,123,0.21\n1,F3,41,16",
    "facts about the problems": "Type,Function,Range,f*,DE,PSO\n"
    "Unimodal,F1,[-5 5],100,123,0.21\n,F3,±5,300,41,16",
    "families and totals": "Function,DE,PSO\nUnimodal functions,,\nF1,123,0.21\nMultimodal,,\nF3,41,16\n"
    "Average,82,8.1\nw/t/l,0/0/2,-\nNote: best in bold, ties in italics",
    "signs without a heading": "Function,DE,,PSO,\nF1,123,+,0.21,\nF3,41,-,16,=",
    "group above the names": ",Rivals,Proposed\n" + PLAIN,
    "title with a comma": "Results, best in bold\nExported,2024-01-05\n" + PLAIN,
    "a new page": "Function,DE,PSO\nF1,123,0.21\nTable 2 (continued)\nFunction,DE,PSO\nF3,41,16",
    "a dash in the headings": "Function,DE - Mean,PSO - Mean\n" + BODY,
    "times beside": "Function,DE,,PSO,\n,Mean,Std time,Mean,Std time\n" + PAIRS,
    "notes on a test": "```\n" + PLAIN + "+ means better by a rank-sum test\n```",
    "LaTeX below a title": "Table 1\n" + PLAIN.replace(",", " & ").replace("\n", r" \\ "),
    "signs after the values": "Function,DE,PSO\nF1,123-,0.21\nF3,41+,16",
    "a title with a number, and a footnote": "CEC 2017\n" + PLAIN + "* run in D = 2 only",
    "a section of ranks": PLAIN + "Rank\nF1,2,1\nF3,2,1",
    "variances": "Function,DE,,PSO,\n,Mean,Var,Mean,Var\n" + PAIRS,
    "standard errors": "Table 1: Means and standard errors\n" + BRACKETS,
    "ranks in brackets": "Mean (Rank)\nF,DE,PSO\nF1,123 (2),0.21 (1)\nF3,41 (2),16 (1)",
    "a margin": ",,,,\n,,Function,DE,PSO\n,,F1,123,0.21\n,,F3,41,16",
    "decimal commas between spaces": "Function DE PSO\nF1 123,0 0,21\nF3 41 16",
    "R's table": '"DE" "PSO"\n"F1" 123 0.21\n"F3" 41 16',
    "MATLAB's table": "    Function    DE     PSO \n    ________    ___    ____\n\n"
    "    {'F1' }     123    0.21\n    {'F3' }      41      16",
    "drawn box": "┌──┬──┐\n│ F │ DE │ PSO │\n├──┼──┤\n│ F1 │ 123 │ 0.21 │\n│ F3 │ 41 │ 16 │\n└──┴──┘",
    "long, with more columns": "year,algorithm,problem,value,source\n2020,DE,F1,123,p. 4\n"
    "2020,PSO,F1,0.21,p. 4\n"
    "2021,DE,F3,41,p. 5\n2021,PSO,F3,16,p. 5",
}


@pytest.mark.parametrize("name", WITH_DEVIATIONS)
def test_layouts_with_deviations(name):
    assert values_of(WITH_DEVIATIONS[name]) == {("mean", None): MEANS, ("std", None): DEVIATIONS}


@pytest.mark.parametrize("name", ONLY_MEANS)
def test_layouts_with_means(name):
    assert values_of(ONLY_MEANS[name]) == {("mean", None): MEANS}


@pytest.mark.parametrize("form", ["to_csv", "to_string", "to_latex", "to_excel"])
@pytest.mark.parametrize(
    "spread", [[], ["algorithm"], ["statistic"], ["algorithm", "statistic"], ["problem"]]
)
def test_what_pandas_writes(form, spread):
    rows = [(*names, "mean", value) for names, value in MEANS.items()]
    rows += [(*names, "std", value) for names, value in DEVIATIONS.items()]
    frame = pd.DataFrame(rows, columns=["algorithm", "problem", "statistic", "value"])
    if spread:
        index = [name for name in ("problem", "algorithm", "statistic") if name not in spread]
        frame = frame.pivot(index=index, columns=spread, values="value")
    getattr(frame, form)("table.xlsx")
    assert values_of(Path("table.xlsx")) == {("mean", None): MEANS, ("std", None): DEVIATIONS}


@pytest.mark.parametrize(
    "table",
    [
        "Function,Median,\n,DE,PSO\n" + BODY,
        "Median\n" + PLAIN,
        "Median errors; + means better\n" + PLAIN,
        "Table 2. Median errors of 51 runs; the best is in bold\n" + PLAIN,
        PLAIN + "Note: all values are medians",
        BRACKETS.replace("PSO\n", "PSO\n,Median (IQR),Median (IQR)\n"),
    ],
)
def test_medians_are_no_means(table):
    assert values_of(table) == {("median", None): MEANS}


@pytest.mark.parametrize(
    "table",
    [
        "Function,DE,PSO\nD=10,,\n" + BODY + ",30-D,\n" + BODY,
        "Table 1: Results in 10 dimensions\n"
        + PLAIN
        + "Table 2: Results for D = 30, MaxFES = 10000D\n"
        + PLAIN,
        ",10D,,30D,\nFunction,DE,PSO,DE,PSO\nF1,123,0.21,123,0.21\nF3,41,16,41,16",
        "Function,DE,,PSO,\nDim,10,30,10,30\nF1,123,123,0.21,0.21\nF3,41,41,16,16",
        "Dim,Function,DE,PSO\n10,F1,123,0.21\n,F3,41,16\n30,F1,123,0.21\n,F3,41,16",
        "Function,Dims,DE,PSO\nF1,10,123,0.21\n,30,123,0.21\nF3,10,41,16\n,30,41,16",
        "Results, best in bold\nD F DE PSO\nD=10 F1 123 0,21\nD=10 F3 41,0 16\n"
        "D=30 F1 123 0,21\nD=30 F3 41,0 16",
        "Function DE PSO\nD = 10\nF1 123 0.21\nF3 41 16\nD = 30\nF1 123 0.21\nF3 41 16",
        r"F & DE & PSO \\ \multicolumn{3}{c}{$D=10$} \\ F1 & 123 & 0.21 \\ F3 & 41 & 16 \\"
        r"\multicolumn{3}{c}{$D=30$} \\ F1 & 123 & 0.21 \\ F3 & 41 & 16 \\",
    ],
)
def test_dimensions_are_kept_apart(table):
    assert values_of(table) == {("mean", 10): MEANS, ("mean", 30): MEANS}


@pytest.mark.parametrize("form", ["to_csv", "to_string"])
def test_what_pandas_describes(form):
    runs = pd.DataFrame({"algorithm": "DE", "problem": ["F1", "F1", "F3", "F3"], "error": [1, 3, 5, 9]})
    found = values_of(getattr(runs.groupby(["algorithm", "problem"]).describe(), form)())
    assert {name: each["DE", "F3"] for (name, _), each in found.items()} == pytest.approx(
        {"mean": 7, "std": 8**0.5, "min": 5, "median": 7, "max": 9}
    )


def test_titles_do_not_hide_the_delimiter_of_a_small_table():
    assert values_of("CEC 2017\nTable 2\nD = 30\nF,DE\nF1,5") == {("mean", 30): {("DE", "F1"): 5}}


def test_a_row_without_values_keeps_its_place_in_its_group():
    found = values_of("Dim,F,DE\n,F1,\n30,F3,1\n,F1,2\n10,F3,3")
    assert found == {("mean", 30): {("DE", "F3"): 1}, ("mean", 10): {("DE", "F1"): 2, ("DE", "F3"): 3}}


def test_a_blank_count_of_runs_or_setting_is_not_copied_from_above():
    table = "algorithm,problem,statistic,value,runs,setting\nde,F1,mean,1,5,x\n,,std,2,,\npso,F1,mean,3,,"
    assert [(entry.runs, entry.setting) for entry in entries_of(table)] == [(5, "x"), (5, "x"), (None, "")]


def test_a_percentage_is_a_share():
    assert [entry.value for entry in entries_of("F,DE SR,PSO SR (%)\nF1,80%,1\nF3,0.5,12.5 %")] == [
        *("0.80", "0.01", "0.5", "0.125")
    ]


@pytest.mark.parametrize(("table", "said"), [
    ("F\tDE\tPSO\nF1\t0.21\nF3\t41\t16", "line 2: has 2 cells under 3 headings; leave a blank"),
    ("F DE PSO\nF1 0.21\nF3 41 16", "line 2: has 2 cells under 3 headings; part the columns by tabs"),
    ("F DE My PSO\nF1 123 0.21", "line 2: has 3 cells under 4 headings"),
    ('F,DE,PSO\nF1,"1,230","2,105"', "line 2: '1,230' may have a decimal comma .*column 2.*'decimal: point'"),
    ("F;DE;PSO\nF1;1.230;210", "'1.230' may have a decimal point or a thousands separator"),
    ("F\tDE\tPSO\nF1\t1.230\t210", "'1.230' may have a decimal point or a thousands separator"),
    ("F,DE,PSO\nF1,123 450,0.21", "'123 450' may be one number or two"),
    ("F,DE,PSO\nF1,1.23×102,0.21", "'1.23×102' is not a number"),
    (r"F & DE \\ F1 & \sci{1.2}{3} \\", r"sci\{1.2\}\{3\}' is not a number"),
    ("F,DE,PSO\nF1,123 (2),0.21 (1)\nF3,41 (2),16 (1)", "may hold a rank or last digits"),
    ("F,DE\nF1,3.5-", "'3.5-' may be negative"),
    ("F,DE\nF1,1.23(4)", "may hold a rank or last digits"),
    ("Median\n" + BRACKETS, "what the second number beside the median is"),
    ("Table 1: Worst errors\n" + PLAIN, "line 1 may mean that the values are no means"),
    ("Table 1: Average ranks of the methods\n" + PLAIN, "line 1 may mean that the values are no means"),
    ("Table 1: Errors (×10^3)\n" + PLAIN, "line 1: says that the values are scaled"),
    ("Results for 10D and 30D\n" + PLAIN, "a title names several dimensions"),
    (PLAIN + "Table 1: D=10\n" + PLAIN + "Table 2: D=30", "one dimension above it and another below"),
    (PLAIN + "D=30\n" + BODY, "line 2: this value has no dimension, though others have"),
    (PLAIN + "F4;7;8\nF5,1,2", "line 4: .* holds numbers outside the table"),
    (PLAIN + "Levy and Montalvo;7;8", "line 4: .* holds numbers outside the table"),
    (PLAIN + "Levy and Montalvo,Inf,Inf", "line 4: 'Inf' is not a number"),
    pytest.param(BODY * 5000, "line 1: needs a row of headings", id="no headings"),
    (PLAIN + "F4 7 8", "line 4: .* holds numbers outside the table"),
    (PLAIN + "F4,#DIV/0!,fail", "line 4: '#DIV/0!' is not a number"),
    (PLAIN + ",7,8", "line 4: the mean of DE on F3 is also on line 3"),
    ('F,DE,PSO\nF1,"1,2\nF3,41,16\nF4,1,2', "line 2: a quotation mark is left open"),
    ("F,D,DE\nF1,30,1\nF3,,2", "line 3: the dimension is blank"),
    ("F,n,DE\nF1,30,1", "'n' may be the dimension"),
    ("F,DE,\nF1,1,2", r"a column of numbers has no heading \(column 3\)"),
    ("F,DE,PSO,Mean\nF1,1,3,2", r"names no algorithm or problem.*\(column 4\)"),
    ("F,DE,,PSO,\n,Mean,Mode,Mean,Mode\n" + PAIRS, "line 2: unknown statistic 'Mode'"),
    ("F,DE,,PSO,\n,Mean,Std Error,Mean,Std Error\n" + PAIRS, "may be a standard error"),
    ("F,,DE,,PSO\n"
    ",Best,Mean,Std,Mean\n" + PAIRS, "line 1: it is not clear which columns these headings cover"),
    ("F,DE,F,DE\nF1,1,F3,2", "two columns give the problem"),
    ("algorithm,problem,run,error\nDE,F1,1,0.5", "holds single runs"),
    ("Fun DE PSO\nMean 123 0.21\nF1\nStd 45 0.14", "line 2: this value has no problem"),
])  # fmt: skip
def test_what_is_in_doubt_is_refused_with_its_place(table, said):
    with pytest.raises(InputError, match=said):
        entries_of(table)


def test_what_a_user_states_settles_the_doubt():
    assert [entries_of("F;DE\nF1;1.230", decimal=sign)[0].value for sign in ("point", "comma")] == [
        "1.230",
        "1230",
    ]
    assert values_of("F,n,DE,PSO\nF1,9,123,0.21\nF3,9,41,16", ignore=["N"]) == {("mean", None): MEANS}


def workbook(*sheets):
    book = openpyxl.Workbook()
    for number, rows in enumerate(sheets, 1):
        sheet = book.create_sheet(f"Table {number}")
        for row in rows:
            sheet.append(row)
    return book


def saved(book):
    book.save("table.xlsx")
    return Path("table.xlsx")


def test_a_workbook_keeps_merged_cells_and_the_digits_that_it_shows():
    book = workbook(
        [[None, "D = 30"], [None, "F", "DE"], [None, None, "Mean", "Std"], [None, "F1", 120, 0.12345]]
    )
    sheet = book["Table 1"]
    for cells in ("B1:D1", "B2:B3", "C2:D2"):
        sheet.merge_cells(cells)
    sheet["C4"].number_format = sheet["D4"].number_format = "0.00E+00"
    found = [(entry.statistic, entry.value, entry.dimension) for entry in entries_of(saved(book))]
    assert found == [("mean", "1.20e+02", 30), ("std", "0.12345", 30)]
    sheet["D4"] = "=C4/2"
    with pytest.raises(InputError, match=r"sheet 'Table 1', row 4: '=C4/2' is not a number.*\(column D\)"):
        entries_of(saved(book))


def test_one_of_several_sheets_is_chosen():
    file = saved(workbook([["F", "DE"], ["F1", 1]], [["F", "DE"], ["F1", 1.234]], [["Read me"]]))
    assert [entries_of(file, sheet=sheet)[0].value for sheet in ("table 1", 3)] == ["1", "1.234"]
    with pytest.raises(InputError, match="has the sheets Table 1, Table 2; choose one with 'sheet'"):
        entries_of(file)


@pytest.mark.parametrize(
    ("start", "said"),
    [
        (b"PK\x03\x04", "save it as .xlsx or as CSV"),
        (b"\xd0\xcf\x11\xe0", "Excel 97"),
        (b"%PDF-1", "is a PDF"),
    ],
)
def test_other_files_are_named(start, said):
    Path("table").write_bytes(start + bytes(range(256)))
    with pytest.raises(InputError, match=said):
        entries_of(Path("table"))
