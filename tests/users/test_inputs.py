"""Runs of users' code are computed again when anything that it loaded or read has changed, and only then."""

import importlib
import os
import shutil
from pathlib import Path

import pytest

from projects import started, write
from qiealab import InputError
from qiealab.engine.settings import RunSettings
from qiealab.study.runs.task import Task
from qiealab.usercode.inputs import Input
from qiealab.usercode.tracking import tracking
from qiealab.usercode.updates import is_harmless

STUDY = "{algorithms: random_search, problems: {name: own.py:cost, bounds: [0, 1]%s}, dimensions: 1, %s}"
IMPORTS = "import glob, os, subprocess, sys, tempfile\nimport numpy as np\nfrom pathlib import Path\n"


def project_with(code, runs=2, options=""):
    write("own.py", IMPORTS + code)
    write("study.yaml", STUDY % (options, f"evaluations: 2, runs: {runs}"))


def best():
    said, results = started()
    return said, results.runs["best"].tolist()


@pytest.mark.parametrize(
    ("code", "file", "content"),
    [
        (
            "sys.path.append('lib')\nfrom step import STEP\ndef cost(x): return STEP",
            "lib/step.py",
            "STEP = %d",
        ),
        ("sys.path.append('..')\ndef cost(x): return __import__('far').STEP", "../far.py", "STEP = %d"),
        ("def cost(x): return float(open('level.txt').read())", "level.txt", "%d"),
        ("LEVEL = float(np.loadtxt('data/level.csv'))\ndef cost(x): return LEVEL", "data/level.csv", "%d"),
        ("def cost(x): return float(subprocess.check_output('sh sim.sh', shell=True))", "sim.sh", "echo %d"),
    ],
)
def test_a_changed_input_repeats_every_run_and_is_named(code, file, content):
    write(file, content % 1)
    project_with(code)
    assert best()[1] == [1, 1]
    assert "All 2 runs are stored" in best()[0]

    write(file, content % 1000)
    project_with(code, runs=3)
    said, values = best()
    assert values == [1000] * 3
    assert f"Computing Random search on cost again, because {file} changed." in said

    write(file, content % 1)
    said, values = best()
    assert (values, "To do: 1 run " in said) == ([1] * 3, True)


def test_a_comment_in_a_far_module_repeats_nothing():
    write("lib/step.py", "STEP = 1")
    project_with("sys.path.append('lib')\nfrom step import STEP\ndef cost(x): return STEP")
    best()
    write("lib/step.py", "STEP = 1  # one")
    assert "All 2 runs are stored" in best()[0]


@pytest.mark.parametrize(
    "listing", ["glob.glob('*.txt')", "[*Path().glob('*.txt')]", "[*Path('.').rglob('*.txt')]"]
)
def test_a_new_file_counts_if_it_matches_the_pattern(listing):
    write("a.txt", "")
    project_with(f"def cost(x): return len({listing})")
    assert best()[1] == [1, 1]
    write("notes.md", "")
    assert "All 2 runs are stored" in best()[0]
    write("b.txt", "")
    assert best()[1] == [2, 2]


def test_a_listed_folder_counts_but_not_what_the_workflow_puts_in_it():
    project_with("def cost(x): return sum(name.endswith('.txt') for name in os.listdir())")
    best()
    write("figures/paper/boxes.png", "")
    assert "All 2 runs are stored" in best()[0]
    write("a.txt", "")
    assert best()[1] == [1, 1]


@pytest.mark.parametrize("walk", [os.walk, Path.iterdir, getattr(Path, "walk", os.walk)])
def test_a_walk_lists_its_folders(walk):
    write("data/a.txt", "")
    with tracking() as tracker:
        list(walk(Path("data")))
        assert [(each.kind, each.name) for each in tracker.inputs()] == [("listing", "data/*")]


@pytest.mark.parametrize("with_full_paths", [False, True])
def test_a_full_path_into_the_project_is_kept_if_asked(with_full_paths):
    file = write("level.txt", "1").absolute()
    with tracking() as tracker:
        file.read_text()
        (found,) = tracker.inputs(with_full_paths)
    assert (found.name, found.absolute) == ("level.txt", str(file) if with_full_paths else "")


def test_a_file_that_was_looked_for_in_vain_counts_once_it_is_there():
    project_with("def cost(x):\n try: return float(open('level').read())\n except OSError: return 1")
    best()
    write("level", "2")
    assert best()[1] == [2, 2]


def test_an_option_that_names_a_file_makes_it_an_input():
    write("mesh.h5", "1")
    project_with("def cost(x, mesh): return os.path.getsize(mesh)", options=", mesh: mesh.h5")
    best()
    write("mesh.h5", "22")
    assert best()[1] == [2, 2]


def install(version, level, name="solver"):
    for old in Path("../site-packages").glob(f"{name}*"):
        shutil.rmtree(old)
    write(f"../site-packages/{name}/__init__.py", f"LEVEL = {level}")
    write(f"../site-packages/{name}-{version}.dist-info/METADATA", f"Name: {name}\nVersion: {version}\n")
    write(f"../site-packages/{name}-{version}.dist-info/RECORD", f"{name}/__init__.py,,\n")


@pytest.fixture
def with_solver(project, monkeypatch):
    install("1.0.0", 1)
    monkeypatch.setenv("PYTHONPATH", str(Path("../site-packages").resolve()))
    monkeypatch.syspath_prepend(os.environ["PYTHONPATH"])


def test_a_package_counts_by_its_version_and_by_its_code(with_solver):
    project_with("def cost(x):\n import solver\n return solver.LEVEL")
    best()
    install("1.0.1", 1)
    said = best()[0]
    assert "All 2 runs are stored" in said and "are kept, although the package solver changed" in said
    install("2.0.0", 1)
    assert "because the package solver changed" in best()[0]
    install("2.0.1", 20)
    assert best()[1] == [20, 20]


@pytest.mark.parametrize(
    ("importer", "own_algorithm", "has_probes", "harmless"),
    [
        ("", False, True, ["1.0.1", "1.1.0"]),
        ("", True, True, ["1.0.1"]),
        ("", False, False, ["1.0.1"]),
        ("own.py", False, True, ["1.0.1"]),
        ("own.py", True, True, ["1.0.1"]),
        ("own.py", False, False, []),
        ("walk.py", True, True, []),
    ],
)
def test_which_updates_are_harmless(importer, own_algorithm, has_probes, harmless, with_solver):
    files = [write(name, "import solver" if name == importer else "") for name in ("own.py", "walk.py")]
    task = Task("walk.py:walk" if own_algorithm else "de", {}, "own.py:cost", 1, {}, RunSettings(1), "")
    inputs, found = [Input("code", file.name, "") for file in files], []
    for version in ("1.0.0", "1.0.1", "1.1.0"):
        install(version, 2)
        importlib.invalidate_caches()
        if is_harmless(Input("package", "solver", "1.0.0 checksum"), task, inputs, has_probes):
            found.append(version)
    assert found == harmless


def test_a_built_in_that_the_code_calls_is_an_input():
    project_with("import qiealab\ndef cost(x): return qiealab.get_problem('ackley', 1)(x)")
    _, results = started()
    ((holding, _),) = results.stored.parts(results.cells[0])
    assert ("problem", "ackley") in [(each.kind, each.name) for each in holding.provenance.inputs]


def test_what_the_code_writes_itself_is_no_input():
    project_with(
        "def cost(x):\n"
        " with open('calls.log', 'a') as log: print(x, file=log)\n"
        " open('calls.log').read()\n"
        " with tempfile.TemporaryDirectory() as folder:\n"
        "  subprocess.run(f'echo {x[0]} | tee answer.txt > {folder}/answer', shell=True)\n"
        "  return float(open('answer.txt').read()) + float(open(f'{folder}/answer').read())"
    )
    best()
    write("answer.txt", "left by another job")
    write("calls.log", "")
    assert "All 2 runs are stored" in best()[0]


def test_a_moved_project_keeps_its_runs_and_follows_its_own_copy_of_a_library(project, monkeypatch):
    write("../lib/step.py", "STEP = 1")
    project_with("sys.path.append('../lib')\ndef cost(x): return __import__('step').STEP")
    best()
    copy = project.parent.with_name(project.parent.name + "_copy")
    shutil.copytree(project.parent, copy)
    monkeypatch.chdir(copy / project.name)
    assert "All 2 runs are stored" in best()[0]
    write("../lib/step.py", "STEP = 20")
    assert best()[1] == [20, 20]


def test_runs_whose_input_changed_after_the_start_are_not_collected():
    write("level.txt", "1")
    project_with("def cost(x): return float(open('level.txt').read())")
    _, results = started()
    write("level.txt", "2")
    with pytest.raises(InputError, match=r"2 of 2 runs have no result.*level\.txt changed"):
        results.outcome(results.cells[0])
