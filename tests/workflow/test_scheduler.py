"""Snakemake rests while it waits for local jobs."""

import pytest

pytestmark = pytest.mark.workflow

# The pause outlasts the limit's timespan, so a limit always wakes the scheduler in between.
SLOW = """
import time

def guess(objective, bounds, max_evaluations, rng):
    time.sleep(1.5)
    objective(bounds[:, 0])
"""
STUDY = """
name: demo
algorithms: slow.py:guess
problems: sphere
dimensions: [1, 2]
runs: 1
evaluations: 1
default_outputs: false
"""
JOBS = 3  # two runs, and collecting them


@pytest.mark.parametrize("limit", [[], ["--max-jobs-per-timespan", "99/1s"]])
def test_only_a_users_own_limit_wakes_the_scheduler_between_jobs(new_project, limit):
    project = new_project()
    project.write("slow.py", SLOW)
    project.write("demo.yaml", STUDY)
    passes = project.run("--verbose", *limit, cores=1).count("Resources before job selection")
    assert passes > JOBS if limit else passes == JOBS
