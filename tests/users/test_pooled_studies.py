"""Pooling in a study: its price, its jobs, its switch, and failures."""

from dataclasses import replace

import numpy as np
import pytest

from projects import planned, write
from qiealab.errors import InputError
from qiealab.pipeline.plan import Plan
from qiealab.pipeline.work import Work
from qiealab.study.planning.costs import Cost
from qiealab.study.planning.jobs import plan_jobs
from qiealab.study.runs.orders import Guards
from qiealab.study.runs.own_runs import OwnRuns
from qiealab.usercode.pooling import seeds as pooling

OWN = """
import random, threading

def walk(objective, bounds, max_evaluations, rng, batch=1, fault=""):
    is_marked = rng.bit_generator.seed_seq.entropy[0] == 3
    while True:
        objective(rng.uniform(*bounds.T, (batch, len(bounds))))
        if is_marked and fault == "raise":
            raise ValueError("lost")
        if is_marked and fault == "hang":
            threading.Event().wait(60)
        if is_marked and fault == "draw":
            random.random()
"""


@pytest.fixture(autouse=True)
def with_own_code(project):
    write("own.py", OWN)


def test_the_trial_sets_the_price_and_the_jobs_and_says_why_not():
    write("study.yaml", """
        problems: cec2017_f21
        dimensions: 10
        runs: 51
        evaluations: 100000
        experiments:
          one: {algorithms: "own.py:walk"}
          fifty: {algorithms: {name: "own.py:walk", batch: 50}}
          draws: {algorithms: {name: "own.py:walk", fault: draw}}
          switched: {algorithms: {name: "own.py:walk", batch: 2}, pool_seeds: false}
    """)  # fmt: skip
    work = Work(Plan({"studies": "study.yaml"}))
    jobs = {job.cells[0].experiment: (job, work.order(name)) for name, job in reversed(work.jobs.items())}
    assert {name: order.guards["pools"] for name, (_, order) in jobs.items()} == {
        "one": True, "fifty": True, "draws": False, "switched": False
    }  # fmt: skip
    assert min(len(jobs[name][0].seeds) for name in ("one", "fifty")) >= 16 > len(jobs["draws"][0].seeds)
    one, fifty = (jobs[name][0].cells[0].cost for name in ("one", "fifty"))
    assert one.block_seconds == pytest.approx(50 * fifty.block_seconds)
    (said,) = work.causes()
    assert said.startswith("warning: own.py:walk runs one seed at a time") and "module random" in said


@pytest.mark.parametrize(
    ("run_seconds", "block_seconds", "sizes"),
    [(0.1, 0.3, [51]), (1, 12, [51]), (7, 12, [26, 25]), (80, 100, [17] * 3), (3000, 1000, [1] * 51)],
)
def test_a_job_holds_enough_seeds_to_pool_unless_it_would_take_hours(run_seconds, block_seconds, sizes):
    (cell,) = planned(study("runs: 51")).cells
    cell = replace(cell, cost=Cost(run_seconds, block_seconds, 64, 0, 0, is_pooled=True))
    assert [len(job.seeds) for job in plan_jobs([cell], None)] == sizes


def study(rest):
    return f'{{algorithms: "own.py:walk", problems: sphere, dimensions: 2, evaluations: 30, {rest}}}'


def job_with(fault, **guards):
    (cell,) = planned(study(f"runs: 6, options: {{fault: '{fault}'}}")).cells
    return cell.task, OwnRuns(cell.task, cell.seeds, Guards(pools=True, **guards))


def assert_as_alone(parts, task, seeds):
    found, alone = np.concatenate([part.records for part in parts]), task.run(seeds).records
    for name in set(alone.dtype.names) - {"seconds", "objective_seconds"}:
        np.testing.assert_array_equal(found[name], alone[name], name)


@pytest.mark.parametrize(
    ("fault", "limit", "sizes"), [("", None, [1, 5]), ("", 600, [1, 5]), ("draw", None, [1] * 6)]
)
def test_a_job_gives_the_runs_of_its_task_and_logs_a_late_reason(fault, limit, sizes, capsys):
    task, job = job_with(fault, time_limit=limit)
    job.compute()
    assert [len(part.records) for part in job.parts] == sizes
    assert_as_alone(job.parts, task, range(6))
    assert capsys.readouterr().out.count("one seed at a time") == bool(fault)


@pytest.mark.parametrize(
    ("fault", "limit", "message"),
    [("raise", None, "line 9: ValueError: lost"), ("hang", 1, "line 11: OutOfTime")],
)
def test_a_failure_in_a_pool_names_its_seed_and_keeps_those_before(fault, limit, message, monkeypatch):
    monkeypatch.setattr(pooling, "GRACE_SECONDS", 0.05)
    monkeypatch.setattr(pooling, "pool_size", lambda *_: 64)
    task, job = job_with(fault, time_limit=limit)
    with pytest.raises(InputError, match=rf"(?s)own.py, {message}.*with seed 3"):
        job.compute()
    assert_as_alone(job.parts, task, range(3))


def test_a_pool_fits_into_the_time_limit_of_one_run_and_into_memory():
    assert [pooling.pool_size(10, 14, limit) for limit in (None, 600, 20)] == [64, 41, 0]
    assert pooling.pool_size(10**6, 1, None) < 2
