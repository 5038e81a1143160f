"""Another workflow can use this one as a module, as the manual shows and as Snakedeploy arranges."""

import re
from pathlib import Path

import pytest

import qiealab
from qiealab.study.locations import WORKFLOW

pytestmark = pytest.mark.workflow

ROOT = Path(__file__).parents[2]
STUDY = "{algorithms: de, problems: sphere, dimensions: 2, runs: 2, evaluations: 300, default_outputs: false}"
DEPLOYED = f"""
configfile: "config/config.yaml"
module qiealab:
    snakefile: "{WORKFLOW / "Snakefile"}"
    config: config
    EXTRA
use rule * from qiealab
"""


def test_the_manuals_module_runs_beside_other_settings_under_other_names(new_project):
    project = new_project()
    project.snakefile = project.folder / "Snakefile"
    page = (ROOT / "docs/module.md").read_text("utf-8")
    for name, text in re.findall(r"`([\w.]+)`:\n\n```\w+\n(.*?)```", page, re.S):
        project.write(name, text)
    project.write("my_study.yaml", STUDY)

    assert "The report is" in project.run(target=None)
    assert (project.folder / "first_runs.csv").read_text().count("\n") == 2
    assert len(qiealab.load("my_study", folder=project.folder).runs) == 2
    assert "To do: 2 runs" in project.run("--dry-run", "--forcerun", "qiealab_run_job", target=None)


@pytest.mark.parametrize(
    ("extra", "expected"), [("", "To do: 2 runs"), ('prefix: "sub"', "cannot write results/raw to sub/")]
)
def test_a_deployed_module_plans_its_runs_unless_its_files_are_moved(new_project, extra, expected):
    project = new_project()
    project.snakefile = project.folder / "Snakefile"
    (project.folder / "config").mkdir()
    (project.folder / "config.yaml").rename(project.folder / "config/config.yaml")
    project.write("Snakefile", DEPLOYED.replace("EXTRA", extra))
    project.write("demo.yaml", STUDY)
    assert expected in project.run("--dry-run", target=None, succeeds=not extra)
    assert qiealab.load("demo", folder=project.folder, unfinished=True).runs.empty


def test_snakedeploy_would_copy_the_same_settings():
    assert (ROOT / "config/config.yaml").samefile(ROOT / "config.yaml")
