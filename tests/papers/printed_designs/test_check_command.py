"""`qiealab check`: its input in every layout, and its exit status."""

import io
import re
import shlex
from pathlib import Path

import pytest

from qiealab import get_problem
from qiealab.cli import main
from qiealab.papers.printed_designs.table import SIZE, read_designs
from qiealab.papers.printed_designs.target import named_target
from qiealab.tabular.grid import Hints
from qiealab.tabular.sources import grid_of_text

DOCS = Path(__file__).parents[3] / "docs"
A, B = "0.8125 0.4375 42.098446 176.636596 6059.7143", "0.8125 0.4345 42.089181 176.758731 6051.5639"


def row(design, sign, order=(0, 1, 2, 3, 4)):
    return sign.join(design.split()[at] for at in order)


def sideways(sign, names):
    return "\n".join(sign.join(cells) for cells in zip(names, A.split(), B.split(), strict=True))


COMMA, TAB, BAR, AND = ",", "\t", " | ", " & "
LAYOUTS = {
    "csv": f"Algorithm,x1,x2,x3,x4,f(x)\nGA 2,{row(A, COMMA)}\nGWO,{row(B, COMMA)}",
    "units and a mean": "Name,Ts,Th,R,L,f\n,-,-,in,in,$\n"
    f"GA,{row(A, COMMA)}\nGWO,{row(B, COMMA)}\nMean,1,1,1,1,1",
    "bare": f"{A}\n{B}",
    "names only": f"GA {A}\nGWO {B}",
    "unknown headings": f"Who,t,h,r,z,Price\nGA,{row(A, COMMA)}\nGWO,{row(B, COMMA)}",
    "another order": "Method,Best cost ($),L (in),Radius R,T_h,x1 (Ts)\n"
    + "\n".join(f"M,{row(each, COMMA, (4, 3, 2, 1, 0))}" for each in (A, B)),
    "symbols over numbers": "Method,R (x1),L (x2),Ts (x3),Th (x4),Cost\n"
    + "\n".join(f"M,{row(each, COMMA, (2, 3, 0, 1, 4))}" for each in (A, B)),
    "from a pdf": "Table 11. Results for the vessel\nAlgorithm Optimum variables Optimum cost\n"
    f"Ts Th R L\nGA (Coello and Montes) [12] {A}\nGrey wolf (2014) {B}",
    "pdf without a heading for the names": f"Ts Th R L Optimum cost\nGA {A}\nGWO {B}",
    "pdf with a verdict": f"Name x1 x2 x3 x4 f Feasible\nOur GA {A} yes\nGWO {B} no",
    "pdf in another order": "Algorithm Optimal values for variables Optimal cost\nR L Ts Th\n"
    + "\n".join(f"M {row(each, ' ', (2, 3, 0, 1, 4))}" for each in (A, B)),
    "pdf with the value first": "Algorithm Best cost Ts Th R L\n"
    + "\n".join(f"M {row(each, ' ', (4, 0, 1, 2, 3))}" for each in (A, B)),
    "two rows of headings": "Algorithm\tOptimum variables\t\t\t\tOptimum cost\n\tx₁\tx₂\tx₃\tx₄\t\n"
    f"GA\t{row(A, TAB)}\nGWO\t{row(B, TAB)}",
    "with other columns": "No.,Year,x_1,x_2,x_3,x_4,Best,Mean,Std,g1(x),NFEs,Rank\n"
    f"1,2002,{row(A, COMMA)},6100,3.1,-1e-5,8000,2\n2,2014,{row(B, COMMA)},6200,9,-2e-4,9000,1",
    "decimal commas": f"Name;Ts;Th;R;L;Cost\nGA;{row(A, ';')}\nGWO;{row(B, ';')}".replace(".", ","),
    "markdown": "| | Ts | Th | R | L | f |\n|--|--|--|--|--|--|\n"
    f"| GA | {row(A, BAR)} |\n| **GWO** | {row(B, BAR)} |",
    "latex": r"\begin{tabular}{lccccc} Algorithm & \multicolumn{4}{c}{Optimum variables} & $f_{\min}$ \\"
    r" & $T_s$ & $T_h$ & $R$ & $L$ & \\ \hline"
    rf" GA \cite{{a}} & {row(A, AND)} \\ GWO & {row(B, AND)} \\ \end{{tabular}}",
    "sideways": "Variable,GA,GWO\n"
    + sideways(",", ["x1 (Ts)", "x2 (Th)", "x3", "x4", "f(x)"])
    + "\ng1(x),-1,N/A",
    "sideways, with unknown names": "Part,GA,GWO\n"
    + sideways(",", ["shell", "head", "size", "length", "Cost"]),
    "sideways from a pdf": "Design variables GA (Coello) Grey wolf\n"
    + sideways(" ", ["Ts", "Th", "Radius R", "L", "Optimum cost"]),
    "printed by pandas": "       x1      x2         x3          x4          f\n"
    f"0  {row(A, '  ')}\n1  {row(B, '  ')}",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_designs(layout):
    grid = grid_of_text(Path("t"), LAYOUTS[layout], Hints(), SIZE)
    designs, _ = read_designs(grid, named_target("pressure_vessel", {}, None))
    assert [" ".join([*design.x, design.value]) for design in designs] == [A, B]


@pytest.fixture
def check(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(*words, pasted=""):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(pasted.encode())))
        try:
            main(["check", *words])
            status = 0
        except SystemExit as stop:
            status = stop.code
        return status, " ".join("".join(capsys.readouterr()).split())

    return run


def test_one_design(check):
    status, text = check("pressure_vessel", *B.split()[:4], "--value", "6051.5639")
    assert status == 1
    assert "x2 = 0.4345 is off its grid" in text
    assert "0.13% below the proven optimum, 6059.714335" in text
    assert "holds as pressure_vessel_continuous," in text
    assert check("Pressure-Vessel", f"[{row(A, ', ', range(4))}]", "--value", "6.0597143×10^3")[0] == 0
    assert check("three_bar_truss", "0,78868", "0,40825", "--decimal", "comma")[0] == 0
    assert check("cec2006_g11", "-7.0704e-1", "0.5", "--value", "0.7499")[0] == 0
    assert check("cec2006_g24", "2.32952", "3.17849", "--value", "-5.50801e0")[0] == 0


def test_a_table_gets_a_verdict_for_each_design(check):
    table = f"Algorithm Ts Th R L Cost\nGA {A}\nHS N/A N/A N/A N/A 7000\n"
    status, text = check("pressure_vessel", "-", pasted=table)
    assert status == 0
    assert "GA (line 2): holds HS (line 3): cannot be checked" in text
    Path("table.txt").write_text(f"{table}GWO {B}\nES - - - - 6000")
    status, text = check("pressure_vessel", "table.txt")
    assert status == 1
    assert re.findall(r"(\w+) \(line \d\): does not hold", text) == ["GWO", "ES"]


@pytest.mark.parametrize(
    ("words", "pasted", "cause"),
    [
        ("pressure_vesel 1 2 3 4", "", "did you mean 'pressure_vessel'"),
        (f"pressure_vessel {A}", "", "has 4 variables, not 5; give the value with --value"),
        ("spring 0.05 nan 11", "", "'nan' is not a number"),
        ("spring 0.05 0.3 11 --value low", "", "--value: 'low' is not a number"),
        ("spring 0,05 0,3 11", "", "--decimal comma"),
        ("onemax 1 0", "", "real variables"),
        ("spring absent.csv", "", "absent.csv: cannot be read"),
        ("spring -", "", "holds no design"),
        ("spring - --value 1", "", "a table gives its own values"),
        ("spring -", "x1,x2,f\n1,2,3", "has 3 variables"),
        ("spring -", "x1,x2,x3,x4\n1,2,3,4", "'x4' is left over"),
        ("spring -", "x1,x2,x3,f,Best\n1,2,3,4,5", "'Best' is left over"),
        ("spring -", "x1,x1,x3,f\n1,2,3,4", "is left over"),
        ("spring -", "x2,a,b,f\n1,2,3,4", "head them x1 to x3"),
        ("spring -", "x1,x2,x3,f\n1,2,3,4\n1,2,3", "line 3: has 3 cells"),
        ("spring -", "x1,x2,x3,f\n1,2,3,4\n1,2.1.1x,3,4", "line 3: '2.1.1x' is not a number"),
        ("spring -", "x1,x2,x3,f\n1,2,3,4 ± 1", "not one number"),
        ("spring -", "Problem,x1,x2,x3\nspring,1,2,3\ntruss,1,2,3", "names several problems"),
        ("three_bar_truss 1,000 1,000", "", "--decimal comma"),
        ("spring -", "x1,x2,x3\n1,2,3\n1,2,3\n1,2,3\nGA 0.05 0.35 11.3", "line 5: has 1 cells"),
        ("spring -", "GA 0.05x 0.35 11.3 0.0127", "'0.05x' is not a number"),
        ("spring -", "a,Mean,b,c\n1,2,3,4", "head them"),
        ("spring - --ignore y", "x1,x2,x3\n1,2,3", "no heading 'y'"),
    ],
)
def test_bad_input_is_told_apart_from_a_faulty_design(check, words, pasted, cause):
    status, text = check(*words.split(), pasted=pasted)
    assert status == 2
    assert cause in text


def test_the_manuals_examples(check):
    page, on_constraints = ((DOCS / name).read_text("utf-8") for name in ("designs.md", "constraints.md"))
    for name, text in re.findall(r"`([\w.]+)`:\n\n```\w+\n(.*?)^```", page + on_constraints, re.M | re.S):
        Path(name).write_text(text)
    one, table, *own = (check(*shlex.split(line)) for line in re.findall(r"^qiealab check (.*)", page, re.M))
    assert one == (1, " ".join(re.search(r"```text\n(.*?)```", page, re.S)[1].split()))
    assert table[0] == 1
    assert "holds: 1; does not hold: 1; cannot be checked: 1" in table[1]
    assert [status for status, _ in own] == [0, 0]
    for name, value in re.findall(r"^\| `(\w+)` \|.*\| ([\d.e-]+) \|", page, re.M):
        assert value == f"{get_problem(name).optimum:.10g}"


OWN = """
def cost(x, offset=0):
    return x[0] + x[1] + offset

def short(x):
    return 6 - x[0] * x[1]

def broken(x):
    return 1 / 0
"""
STUDY = """
algorithms: de
evaluations: 100
problems:
  - spring
  - {name: "own.py:cost", bounds: [[1, 9], [1, 9]], steps: [0.5, 0], constraints: short, offset: 10}
"""


def test_a_users_problem(check):
    Path("own.py").write_text(OWN)
    Path("study.yaml").write_text(STUDY)
    own = ["study.yaml", "--problem", "cost"]
    assert check(*own, "2.50", "2.40", "--value", "14.90")[0] == 0
    for x, finding in [("2.50 2.38", "g1 = 0.05,"), ("2.45 2.45", "x1 = 2.45 is off its grid")]:
        status, text = check(*own, *x.split())
        assert status == 1
        assert finding in text
    assert check(*own, "-", pasted="Part,GA,DE\nwidth,2.5,2\nheight,2.4,3\nCost,14.9,15")[0] == 0
    assert check("study.yaml", "1", "2") == (
        2,
        "error: study.yaml: choose one of its problems with --problem: spring, cost",
    )
    status, text = check("own.py:broken", "1", "2", "--option", "bounds=[0, 3]")
    assert status == 2
    assert "own.py, line 9: ZeroDivisionError" in text
