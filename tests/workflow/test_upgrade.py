"""A project that the first release made and ran needs no run repeated under today's code."""

import io
import os
import subprocess
import sys
import tarfile
from importlib import import_module
from pathlib import Path

import pytest
from identities import FIRST_RELEASE, ROOT

from projects import rows_of
from qiealab.compat.moved import present_name

STUDY = """
name: demo
algorithms:
  [my_algorithm.py:evolution_strategy, own.py:guess, de, {name: fcqiea, sweep: {step: [0.01, 0.02]}}]
problems: [{name: "my_problem.py:valley", bounds: [-5, 5], optimum: 0}, {name: rastrigin, shift: scattered}]
dimensions: 10
runs: 3
evaluations: 300
"""
OWN = """
import sys
sys.path.append("lib")
from sizes import BATCH

def guess(objective, bounds, max_evaluations, rng):
    while True:
        objective(rng.uniform(*bounds.T, (BATCH, len(bounds))))
"""


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    command = ["git", "archive", FIRST_RELEASE, "src", "workflow", "profiles", "Snakefile"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True)
    if done.returncode:
        pytest.skip("needs a clone with its whole history")
    folder = tmp_path_factory.mktemp("release")
    with tarfile.open(fileobj=io.BytesIO(done.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder


@pytest.mark.workflow
def test_no_run_is_repeated_and_old_runs_are_tracked_from_then_on(release, new_project):
    project = new_project()
    project.snakefile, today = "Snakefile", project.environment
    project.environment = today | {"PYTHONPATH": str(release / "src")}
    (project.folder / "config.yaml").unlink()
    init = [sys.executable, "-m", "qiealab.cli", "init", project.folder]
    subprocess.run(init, env=project.environment, check=True)
    (project.folder / "lib").mkdir()
    files = {
        "config.yaml": "studies: [demo.yaml]",
        "demo.yaml": STUDY,
        "own.py": OWN,
        "lib/sizes.py": "BATCH = 5",
    }
    for name, text in files.items():
        project.write(name, text)
    project.run()
    assert not project.runs_file.with_name("best_points.csv").exists()  # so that really was the release
    stored, rows = project.results(), rows_of(project.runs_file)

    project.environment = today
    assert "All 30 runs are stored" in project.run()
    assert project.results() == stored
    assert rows_of(project.runs_file) == rows

    project.write("lib/sizes.py", "BATCH = 50")
    plan = project.run("--dry-run")
    assert "guess on valley, guess on rastrigin again, because lib/sizes.py changed" in plan
    assert "To do: 6 runs" in plan

    # Had the edit come before the upgrade, the file's date would have given it away.
    for record in project.folder.glob("results/raw/*/*/*.inputs.json"):
        record.unlink()
    assert "To do: 6 runs" in project.run()


def test_every_module_of_the_release_is_still_importable(release):
    for file in (release / "src/qiealab").rglob("*.py"):
        if "project_template" not in file.parts:
            name = str(file.relative_to(release / "src").with_suffix("")).replace(os.sep, ".")
            name = name.removesuffix(".__init__")
            module = import_module(name)
            assert module is sys.modules[present_name(name)]
            assert Path(module.__file__).is_relative_to(ROOT)
