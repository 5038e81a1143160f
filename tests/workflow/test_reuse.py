"""Only what a change touches is computed again."""

import shutil
import subprocess
import sys

import pytest

from projects import rows_of
from qiealab.study.locations import PACKAGE, SNAKEFILE, WORKFLOW

pytestmark = pytest.mark.workflow

STUDY = """
name: demo
algorithms: {algorithms}
problems: sphere
dimensions: 2
runs: {runs}
evaluations: 200
default_outputs: false
figures: {{timeline: convergence}}
"""
GUESS_FROM_THE_ENVIRONMENT = """
import os

def guess(objective, bounds, max_evaluations, rng):
    objective([float(os.environ["LEVEL"])])

def cost(x):
    return x[0]
"""


def test_a_growing_study_computes_only_what_is_new(new_project):
    project = new_project()
    project.write("demo.yaml", STUDY.format(algorithms="[de]", runs=3))
    assert "To do: 3 runs and 600 evaluations" in project.run()
    first, rows = project.results(), project.runs_file.read_text().splitlines()

    project.write("demo.yaml", STUDY.format(algorithms="[de, pso]", runs=5))
    project.run()
    more_de, pso = (project.log_of(path) for path in project.results() if path not in first)
    assert "computed 2 runs" in more_de
    assert "computed 5 runs" in pso
    assert project.runs_file.read_text().splitlines()[:4] == rows

    stored = project.results()
    project.write("demo.yaml", STUDY.format(algorithms="[de, {name: pso, label: swarm}]", runs=5))
    project.run()
    assert project.results() == stored
    assert ",swarm," in project.runs_file.read_text()


def test_editing_the_package_repeats_only_what_uses_the_edit(new_project, tmp_path):
    package = tmp_path / "copy/qiealab"
    shutil.copytree(PACKAGE, package)
    shutil.copytree(WORKFLOW, package / "workflow", dirs_exist_ok=True)
    project = new_project()
    project.environment["PYTHONPATH"] = str(package.parent)
    project.write("demo.yaml", STUDY.format(algorithms="[de, pso]", runs=2))
    project.run(target="figures_demo")

    def plan_after_adding(line, name):
        with (package / name).open("a") as file:
            file.write(f"\n{line}\n")
        return project.run("--dry-run", target="figures_demo")

    assert "Nothing to be done" in plan_after_adding("# A comment.", "algorithms/baselines/pso.py")
    plan = plan_after_adding("CHANGED = True", "render/style.py")
    assert "figures_demo" in plan.partition("Job stats")[2]
    assert "run_job" not in plan
    plan = plan_after_adding("len('a statement that might act')", "algorithms/baselines/pso.py")
    assert "pso on sphere" in plan.lower()
    assert "de on sphere" not in plan.lower()


def test_a_reworded_command_repeats_no_run(new_project, tmp_path):
    shutil.copytree(WORKFLOW, tmp_path / "workflow")
    shutil.copy(SNAKEFILE, tmp_path)
    project = new_project()
    project.snakefile = tmp_path / "Snakefile"
    project.write("demo.yaml", STUDY.format(algorithms="[de]", runs=2))
    project.run()
    stored, rules = project.results(), tmp_path / "workflow/rules/run.smk"
    rules.write_text(rules.read_text().replace("logged(python", 'logged("true; " + python'))
    assert "true; " in rules.read_text()
    assert "Nothing to be done" in project.run()
    assert project.results() == stored


def test_forcing_reuses_no_run_from_anywhere(new_project):
    project = new_project()
    # Nothing sees an environment variable that an algorithm reads.
    project.write("own.py", GUESS_FROM_THE_ENVIRONMENT)
    study = "{name: demo, algorithms: own.py:guess, problems: {name: own.py:cost, bounds: [0, 9]}, "
    archives = ["--config", "archives=[kept]"]

    def best(level, runs, *flags):
        project.environment["LEVEL"] = str(level)
        project.write("demo.yaml", study + f"dimensions: 1, evaluations: 1, runs: {runs}}}")
        project.run(*flags)
        return [float(row["best"]) for row in rows_of(project.runs_file)]

    assert best(1, 2) == [1, 1]
    assert best(2, 3) == [1, 1, 2]
    subprocess.run(
        [sys.executable, "-m", "qiealab.cli", "archive", "--to", "kept"], cwd=project.folder, check=True
    )
    last = next(path for path in project.results() if path.name.endswith("2-2.npz"))
    assert best(3, 3, "--forcerun", last.relative_to(project.folder)) == [1, 1, 3]
    assert best(4, 3, "--forceall", *archives) == [4, 4, 4]
    assert best(5, 2, "--forcerun", "run_job") == [5, 5]
    assert best(6, 3, *archives) == [5, 5, 6]  # what was forced is never topped up with older runs


def test_a_report_is_rebuilt_from_an_archive_alone(new_project):
    maker, reader = new_project("maker"), new_project("reader")
    for project in (maker, reader):
        project.write("demo.yaml", STUDY.format(algorithms="[de, pso]", runs=3))
    maker.run()
    command = [sys.executable, "-m", "qiealab.cli", "archive", "--to", reader.folder / "results/reference"]
    subprocess.run(command, cwd=maker.folder, check=True)

    assert "To do: 6 runs" in reader.run("--dry-run")
    arguments = ["--config", "archives=[results/reference]"]
    assert "All 6 runs are stored, 6 of them in archives" in reader.run(*arguments, target="all")
    assert reader.results() == {}
    assert reader.runs_file.read_bytes() == maker.runs_file.read_bytes()
    assert "6 come from an archive" in (reader.folder / "results/paper/report/index.html").read_text("utf-8")
    assert "Nothing to be done" in reader.run(*arguments, target="all")


def test_a_users_table_follows_the_file_that_it_reads(new_project):
    project = new_project()
    project.write("demo.yaml", STUDY.format(algorithms="[de]", runs=1) + "tables: {own: 'kind.py:quoted'}")
    project.write(
        "kind.py",
        "import pandas as pd\nfrom qiealab.render.table import Table\n"
        "def quoted(results): return Table.from_frame(pd.read_csv('quoted.csv'))",
    )
    for value in ("123", "456"):
        project.write("quoted.csv", f"value\n{value}")
        project.run(target="tables_demo")
        assert value in (project.folder / "paper_tables/paper/demo/own.csv").read_text()
        assert "Nothing to be done" in project.run(target="tables_demo")
