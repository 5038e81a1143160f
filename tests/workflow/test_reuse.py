"""Only what a change touches is computed again."""

import shutil

import pytest

from qiealab.study.locations import PACKAGE, WORKFLOW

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
    plan = plan_after_adding("CHANGED = True", "algorithms/baselines/pso.py")
    assert "pso on sphere" in plan
    assert "de on sphere" not in plan
