"""Users' projects in the working directory, run without Snakemake."""

import csv
import subprocess
import sys
import textwrap
from pathlib import Path

from qiealab.pipeline import stages
from qiealab.pipeline.estimate import estimate
from qiealab.pipeline.plan import Plan
from qiealab.pipeline.work import Work
from qiealab.study.planning.jobs import plan_jobs
from qiealab.study.runs.orders import order_path
from qiealab.study.runs.results import Results
from qiealab.study.runs.stored import result_path
from qiealab.study.runs.worker import run_job


def write(name, text):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(textwrap.dedent(text), encoding="utf-8")
    return path


def planned(text=None, name="study.yaml", scale="paper"):
    """The study, after every check that precedes the first job."""
    if text is not None:
        write(name, text)
    plan = Plan({"studies": [name], "scale": scale})
    assert plan.jobs
    plan.check_outputs()
    return next(iter(plan.studies.values()))


def run_jobs(study):
    """In this process, so what users' code imports is seen only once. `started` sees it every time."""
    for job in plan_jobs(study.cells, study.seeds_per_job, Results(study).stored.missing):
        run_job([cell.task for cell in job.cells], job.seeds, result_path(job))
    return Results(study)


def started(forced=False, **config):
    """Do what a start of the workflow would, up to the runs. Returns what it said, and the results."""
    work = Work(Plan({"studies": "study.yaml"} | config), forced=forced)
    said = estimate(work, 1)
    work.begin()
    for name, job in work.jobs.items():
        command = [
            sys.executable,
            "-P",
            "-m",
            "qiealab.study.runs.worker",
            order_path(name),
            result_path(job),
        ]
        done = subprocess.run(command, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
    return said, Results(next(iter(work.plan.studies.values())))


def finished(text, *stage_names):
    results = run_jobs(planned(text))
    for name in stage_names:
        stages.STAGES[name](results)
    return results


def rows_of(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))
