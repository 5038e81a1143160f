"""A project that the first release made and ran needs no run repeated under today's code."""

import subprocess
import sys

import pytest
from identities import FIRST_RELEASE

from clones import unpacked
from projects import rows_of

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


@pytest.mark.workflow
def test_no_run_is_repeated_and_old_runs_are_tracked_from_then_on(tmp_path, new_project):
    release = unpacked(FIRST_RELEASE, tmp_path / "release")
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
    assert "guess on valley, guess on Rastrigin again, because lib/sizes.py changed" in plan
    assert "To do: 6 runs" in plan

    # Had the edit come before the upgrade, the file's date would have given it away.
    for record in project.folder.glob("results/raw/*/*/*.inputs.json"):
        record.unlink()
    assert "To do: 6 runs" in project.run()
