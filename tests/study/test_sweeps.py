"""Points of a sweep that run side by side find what they would find alone."""

import numpy as np
import pytest

from projects import planned, run_jobs
from qiealab.study.runs.sweeps import companies, run_together

STEPS = "step: [0.001, 0.004, 0.05]"


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def study_of(sweep, algorithm="srqea", rest="problems: sphere"):
    return planned(
        f"{{algorithms: {algorithm}, dimensions: 2, evaluations: 903, runs: 3, sweep: {{{sweep}}}, {rest}}}"
    )


def tasks_of(*arguments, **settings):
    return [cell.task for cell in study_of(*arguments, **settings).cells]


@pytest.mark.parametrize(
    "rest",
    [
        "problems: cec2013_f8, record: [rotation, diversity]",
        "problems: quartic_noise, options: {reading: literal, problem.shift: scattered}",
        "problems: sphere, stop_at_error: 1e-3",
    ],
)
def test_each_point_keeps_its_bits(rest):
    (company,) = companies(tasks_of(STEPS, rest=rest), 3)
    together = run_together(company, range(2, 5))
    assert len({outcome.records["x"].tobytes() for outcome in together}) == 3
    for task, outcome in zip(company, together, strict=True):
        alone = task.run(range(2, 5)).records
        for name in (name for name in alone.dtype.names if not name.endswith("seconds")):
            np.testing.assert_array_equal(outcome.records[name], alone[name], name)


@pytest.mark.parametrize(
    ("sweep", "algorithm", "runs", "sizes"),
    [
        (STEPS, "srqea", 128, [2, 1]),
        (STEPS, "srqea", 129, [1, 1, 1]),
        (f"population: [4, 5], {STEPS}", "srqea", 3, [3, 3]),
        ("problem.shift: [usual, diagonal]", "srqea", 3, [1, 1]),
        (STEPS, "hsb", 3, [1, 1, 1]),
    ],
)
def test_only_steps_of_srqea_that_fit_a_block_go_together(sweep, algorithm, runs, sizes):
    assert [len(company) for company in companies(tasks_of(sweep, algorithm), runs)] == sizes


def test_a_job_stores_each_point_under_its_own_task():
    study = study_of(STEPS)
    results = run_jobs(study)
    for cell in study.cells:
        assert (
            results.outcome(cell).records["best"].tolist()
            == cell.task.run(cell.seeds).records["best"].tolist()
        )
