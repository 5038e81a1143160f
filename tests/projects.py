"""Users' projects in the working directory, run without Snakemake."""

import csv
import textwrap
from pathlib import Path

from qiealab.pipeline import stages
from qiealab.pipeline.plan import Plan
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
    for job in study.jobs:
        run_job([cell.task for cell in job.cells], job.seeds, result_path(job))
    return Results(study)


def finished(text, *stage_names):
    results = run_jobs(planned(text))
    for name in stage_names:
        stages.STAGES[name](results)
    return results


def rows_of(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))
