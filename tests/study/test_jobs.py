"""How runs are cut into jobs."""

from collections import Counter

import numpy as np
import pytest

from qiealab.pipeline.plan import Plan
from qiealab.pipeline.resources import megabytes, minutes
from qiealab.pipeline.work import Work
from qiealab.render.kinds import maker_of
from qiealab.study.locations import built_in_studies
from qiealab.study.planning.seeds import without
from qiealab.study.study import load_studies


@pytest.fixture
def study(tmp_path):
    def load(text, seeds_per_job=None):
        (tmp_path / "study.yaml").write_text(text)
        return load_studies(str(tmp_path / "study.yaml"), seeds_per_job=seeds_per_job)[0]

    return load


@pytest.mark.parametrize("seeds_per_job", [None, 1, 4, 100])
def test_every_run_is_in_exactly_one_job(study, seeds_per_job):
    text = """
    algorithms: [classic, srqea]
    problems: cec2013_f9
    dimensions: 100
    evaluations: 1e6
    experiments: {few: {runs: 5}, many: {runs: 51}, swept: {runs: 7, sweep: {step: [0.004, 0.01, 0.02]}}}
    """
    loaded = study(text, seeds_per_job)
    planned = Counter((c.task.key, seed) for job in loaded.jobs for c in job.cells for seed in job.seeds)
    assert planned == Counter({(cell.task.key, seed) for cell in loaded.cells for seed in cell.seeds})
    assert max(len(job.seeds) for job in loaded.jobs) <= (seeds_per_job or 51)


def test_sweep_points_share_jobs(study):
    sweep = "sweep: {step: {from: 0.001, to: 0.5, step: 0.001}}"
    loaded = study(f"{{algorithms: fcqiea, problems: shubert, generations: 100, runs: 40, {sweep}}}")
    assert (len(loaded.cells), len(loaded.jobs)) == (500, 10)


def test_requests_grow_with_the_job(study):
    text = "{algorithms: classic, problems: sphere, dimensions: [2, 1000], evaluations: 1e5}"
    small, large, *_ = study(text).jobs
    for request in (megabytes, minutes):
        assert request(small) < request(large)


@pytest.mark.parametrize("name", built_in_studies())
def test_paper_scale_has_no_long_job_and_standard_scale_keeps_budgets(name):
    (paper,), (standard,) = load_studies(name), load_studies(name, "standard")
    assert max(job.seconds for job in paper.jobs) < 600
    assert all(cell.full_budget for cell in standard.cells)
    most = {(cell.task.key, cell.seeds.start): len(cell.seeds) for cell in paper.cells}
    assert all(len(c.seeds) >= min(5, most.get((c.task.key, c.seeds.start), 5)) for c in standard.cells)


@pytest.mark.parametrize("name", built_in_studies())
def test_every_output_of_a_built_in_study_has_a_valid_kind_and_appears_at_quick_scale(name):
    (paper,), (quick,) = load_studies(name), load_studies(name, "quick")
    for output in paper.outputs:
        maker_of(output, paper.source.parent)
    declared = [*paper.file.tables, *paper.file.figures]
    assert [stem for stem in declared if not any(made.name.startswith(stem) for made in quick.outputs)] == []


def test_short_cells_share_jobs_only_where_there_are_many(tmp_path, monkeypatch):
    def jobs(dimensions, **config):
        text = "{algorithms: [de, pso], problems: [sphere, step, ackley], evaluations: 1000, dimensions: %s}"
        (tmp_path / "study.yaml").write_text(text % list(dimensions))
        return list(Work(Plan({"studies": "study.yaml"} | config), may_write=False).jobs.values())

    monkeypatch.chdir(tmp_path)
    assert len(jobs([2, 3])) == 12
    packed, apart = jobs(range(2, 102)), jobs(range(2, 102), seeds_per_job=25)
    assert 64 <= len(packed) <= 200 < len(apart) == 600
    assert sorted(cell.task.key for job in packed for cell in job.cells) == sorted(
        job.cells[0].task.key for job in apart
    )
    assert all(len({cell.algorithm for cell in job.cells}) == 1 for job in packed)


def test_few_jobs_of_paper_scale_are_short(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    jobs = Work(Plan({"studies": list(built_in_studies())}), may_write=False).jobs.values()
    assert sum(job.seconds < 10 for job in jobs) < 0.1 * len(jobs)


def test_overlapping_seeds_are_planned_once(study):
    text = """
    {algorithms: de, problems: branin, evaluations: 100,
     experiments: {early: {runs: 5}, late: {runs: 6, first_seed: 3}, inside: {runs: 2, first_seed: 4}}}
    """
    assert [job.seeds for job in study(text).jobs] == [range(3), range(3, 9)]


def test_seeds_are_subtracted_as_sets_are():
    rng = np.random.default_rng(0)
    for _ in range(300):
        whole, *taken = (range(*rng.integers(20, size=2)) for _ in range(4))
        left = without(whole, taken)
        assert [seed for part in left for seed in part] == sorted(set(whole).difference(*taken))
        assert all(left)
