"""Users' code in packages and installed modules, in jobs of their own."""

import pickle
import subprocess
import sys

import pytest

from projects import planned, started, write
from qiealab import InputError
from qiealab.pipeline.plan import Plan
from qiealab.pipeline.work import Work
from qiealab.study.runs.orders import order_path
from qiealab.study.runs.results import Results
from qiealab.study.runs.stored import result_path
from qiealab.usercode.references import load_function

STUDY = """
algorithms: random_search
problems: {{name: "{}", bounds: [1, 1]}}
dimensions: 2
evaluations: 50
runs: 1
"""


@pytest.mark.parametrize(("package", "line", "name", "has_init"), [
    ("pkg_a", "from pkg_a.core import LEVEL", "src/pkg_a/fit.py:cost", True),
    ("pkg_b", "from pkg_b.core import LEVEL", "src/pkg_b/fit.py:cost", False),
    ("pkg_c", "from .core import LEVEL", "src/pkg_c/fit.py:model.evaluate", True),
    ("pkg_d", "from .core import LEVEL", "src.pkg_d.fit:cost", False),
])  # fmt: skip
def test_imports_work_as_under_plain_python_and_are_tracked(package, line, name, has_init):
    if has_init:
        write(f"src/{package}/__init__.py", "from . import core")
    write(f"src/{package}/core.py", "LEVEL = 7")
    write(f"src/{package}/fit.py", f"""
        {line}
        def cost(x): return LEVEL + x.sum()
        class Model:
            def evaluate(self, x): return cost(x)
        model = Model()
    """)  # fmt: skip
    write("study.yaml", STUDY.format(name))
    assert started()[1].runs["best"].tolist() == [9]
    write(f"src/{package}/core.py", "LEVEL = 700")
    assert started()[1].runs["best"].tolist() == [702]


def test_a_function_of_an_installed_module():
    write("study.yaml", STUDY.format("scipy.optimize:rosen").replace("[1, 1]", "[0, 0]"))
    assert started()[1].runs[["problem", "best"]].to_numpy().tolist() == [["rosen", 1]]
    with pytest.raises(InputError, match=r"No module named 'scipy\.optimise'"):
        planned(STUDY.format("scipy.optimise:rosen"))


def test_a_patched_copy_of_a_library_is_refused_and_other_clashes_are_named(capsys):
    write("fit.py", "import helper_with_clashes\ndef cost(x): return 0.0")
    write("helper_with_clashes.py", "import random, yaml")
    write("random.py", "")
    write("yaml/notes.txt", "a folder of data hides nothing")
    planned(STUDY.format("fit.py:cost"))
    assert "fit.py: 'import random' gets the standard module, not random.py" in capsys.readouterr().err
    write("yaml/__init__.py", "PATCHED = True")
    with pytest.raises(InputError, match="'import yaml' gets the installed module, not yaml; rename yours"):
        planned()


@pytest.mark.parametrize(
    ("file", "module"),
    [
        ("fit.py", "fit"),
        ("named_pkg/fit.py", "named_pkg.fit"),
        ("json.py", "qiealab_user_"),
        ("my fit.py", "my fit"),
    ],
)
def test_a_file_has_its_real_module_name_unless_that_is_taken(file, module):
    write("named_pkg/__init__.py", "")
    write(file, "def cost(x): return 0.0")
    function = load_function(f"{file}:cost")
    assert function.__module__.startswith(module) and pickle.loads(pickle.dumps(function)) is function
    assert sys.modules["json"].dumps


@pytest.mark.parametrize(
    "total",
    [
        "sum(joblib.Parallel(n_jobs=2)(joblib.delayed(part)(v) for v in x))",
        "by_pool('fork', x)",
    ],
)
def test_an_objective_may_spread_its_work_over_processes(total):
    pytest.importorskip("joblib")
    write("fit.py", f"""
        import joblib, multiprocessing
        def part(v): return 3 * v
        def by_pool(method, x):
            with multiprocessing.get_context(method).Pool(1) as pool:
                return sum(pool.map(part, x))
        def cost(x): return {total}
    """)  # fmt: skip
    write("study.yaml", STUDY.format("fit.py:cost").replace("50", "2"))
    work = Work(Plan({"studies": "study.yaml"}), tries_code=False)
    work.begin()
    ((name, job),) = work.jobs.items()
    command = [sys.executable, "-P", "-m", "qiealab.study.runs.worker", order_path(name), result_path(job)]
    assert subprocess.run(command, capture_output=True).stderr == b""
    assert Results(planned()).runs["best"].tolist() == [6]
