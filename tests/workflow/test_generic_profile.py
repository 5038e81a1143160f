"""The generic cluster profile, against stand-ins for the scheduler's commands."""

import os
import re

import pytest

from qiealab.pipeline import job_status
from qiealab.study.locations import WORKFLOW

# Runs the job script at once, except the first: that one is killed in the queue and leaves no trace.
# Meanwhile the study is half edited.
QSUB = """#!/bin/bash
echo "$*" >> submitted
id=$(wc -l < submitted)
echo 271 > "exit.$id"
if [ "$id" != 1 ]; then
  cp demo.yaml whole.yaml && cp edited.yaml demo.yaml
  bash "${@: -1}" > "job.$id" 2>&1
  echo $? > "exit.$id"
  cp -p whole.yaml demo.yaml
fi
echo "$id"
"""
QSTAT = """#!/bin/bash
printf 'Job Id: %s\\n    job_state = C\\n    exit_status = %s\\n' "$2" "$(cat "exit.$2")"
"""
STUDY = "{algorithms: de, problems: branin, evaluations: 100, default_outputs: false}"


@pytest.mark.workflow
@pytest.mark.parametrize("edited", [STUDY.replace("100", "200"), "{algorithms: [de,"])
def test_a_killed_job_is_retried_with_twice_as_much_and_ignores_edits_to_the_study(new_project, edited):
    project = new_project("project")
    project.write("demo.yaml", STUDY)
    project.write("edited.yaml", edited)
    for name, script in (("qsub", QSUB), ("qstat", QSTAT)):
        project.write(name, script)
        (project.folder / name).chmod(0o755)
    project.environment["PATH"] = f"{project.folder}:{os.environ['PATH']}"
    project.run("--profile", WORKFLOW / "profiles/generic", "--seconds-between-status-checks", "1")
    first, retry = re.findall(r"mem=(\d+)mb -l walltime=(\d+)", (project.folder / "submitted").read_text())
    assert [2 * int(amount) for amount in first] == [int(amount) for amount in retry]
    assert "OPENBLAS_NUM_THREADS=1" in (project.folder / "submitted").read_text()
    assert len(project.runs_file.read_text().splitlines()) == 26


NO_SUCH_OPTION = "usage: qstat [-a]"
SGE_GONE = "Following jobs do not exist: 7"


@pytest.mark.parametrize(
    ("answers", "status"),
    [
        ({"qstat -f": "job_state = Q"}, "running"),
        ({"qstat -f": "job_state = E\n exit_status = 0"}, "running"),
        ({"qstat -f": "job_state = C\n exit_status = 0"}, "success"),
        ({"qstat -f": "job_state = C\n exit_status = -11"}, "failed"),
        (
            {"qstat -f": "7 Job has finished, use -x", "qstat -f -x": "job_state = F\n Exit_status = 271"},
            "failed",
        ),
        ({"qstat -f": "qstat: Unknown Job Id 7"}, "success"),
        ({"qstat -f": "cannot connect to server", "qstat -j": NO_SUCH_OPTION}, "running"),
        ({"qstat -j": "job_number: 7"}, "running"),
        ({"qstat -j": "job_number: 7\nerror reason 1: can't chdir"}, "failed"),
        ({"qstat -j": SGE_GONE, "qacct -j": "failed 0\nexit_status 0"}, "success"),
        ({"qstat -j": SGE_GONE, "qacct -j": "failed 37 : qmaster enforced h_rt\nexit_status 0"}, "failed"),
        ({"qstat -j": SGE_GONE, "qacct -j": "====\nexit_status 1\n====\nexit_status 0\n"}, "success"),
        ({"qstat -j": SGE_GONE, "qacct -j": "====\nexit_status 0\n====\nexit_status 1\n"}, "failed"),
        ({"qstat -j": SGE_GONE}, "success"),
    ],
)
def test_each_schedulers_answers(monkeypatch, answers, status):
    monkeypatch.setattr(job_status, "_ask", lambda *command: answers.get(" ".join(command[:-1]), ""))
    assert job_status.status_of("7") == status
