"""Runs that saw different problems never enter one sample or one comparison."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import qiealab
from projects import planned, run_jobs, started, write
from qiealab import InputError
from qiealab.pipeline import stages
from qiealab.pipeline.plan import Plan
from qiealab.pipeline.work import Work
from qiealab.study.archives.adding import add_to_archive
from qiealab.study.planning.jobs import Job
from qiealab.study.runs.results import Results
from qiealab.study.runs.stored import result_path
from qiealab.study.store import Provenance, write_result
from qiealab.usercode import probes, trial

IMPORTS = "import os, subprocess, sys\nimport numpy as np\nfrom pathlib import Path\n"
BY_VARIABLE = "def cost(x): return float(os.environ['LEVEL'])"


def project_with(code, runs=2, options="", rest="", algorithms="random_search", evaluations=20):
    write("own.py", IMPORTS + code)
    problem = f"{{name: own.py:cost, bounds: [0, 1]{options}}}"
    grid = f"dimensions: 2, evaluations: {evaluations}, runs: {runs}"
    write("study.yaml", f"{{algorithms: [{algorithms}], problems: {problem}, {grid}{rest}}}")


def best(**config):
    said, results = started(**config)
    return said, results.runs["best"].tolist()


def work():
    return Work(Plan({"studies": "study.yaml"}))


def stored_without_probes():
    (cell,) = planned().cells
    write_result(result_path(Job([cell], cell.seeds)), {cell.task: cell.task.run(cell.seeds)}, Provenance())


def collected():
    results = Results(planned())
    stages.collect(results)
    return " ".join(json.loads((results.study.folder / "summary.json").read_bytes())["warnings"])


def test_a_draw_at_import_is_the_same_in_every_job():
    project_with("LEVEL = np.random.rand()\ndef cost(x): return LEVEL")
    assert best(seeds_per_job=1)[1] == [np.random.RandomState(0).rand()] * 2


def test_a_problem_that_differs_between_processes_is_refused_unless_each_run_gets_its_own():
    code = "LEVEL = np.random.default_rng().random()\ndef cost(x): return LEVEL"
    project_with(code)
    with pytest.raises(InputError, match=r"own.py:cost gives other values in each new process.*fixed seed"):
        work()
    project_with(code, options=", noisy: true")
    assert len(set(best()[1])) == 2
    assert "own.py:cost" not in collected()


def test_a_difference_that_only_the_best_points_show_is_refused_when_the_runs_are_collected():
    write("at.py", "def origin(objective, *rest): objective([0, 0])")
    code = "LEVEL = np.random.default_rng().random()\ndef cost(x): return np.inf if x.any() else LEVEL"
    project_with(code, algorithms="at.py:origin")
    started()
    with pytest.raises(InputError, match="gives other values in each new process"):
        collected()


def test_a_counter_starts_afresh_in_every_run():
    code = """
calls = 0
def cost(x):
    global calls
    calls += 1
    return x[0] + 0.25 * (1 + (calls - 1) // 200) * max(0.0, 0.5 - x[0])
"""
    project_with(code, runs=3, evaluations=200)
    first_weight = qiealab.problem_from(lambda x: x[0] + 0.25 * max(0.0, 0.5 - x[0]), [(0, 1)] * 2)
    assert best()[1] == [run.fun for run in qiealab.run("random_search", first_weight, range(3), 200)]
    assert "depend on its earlier calls" in collected()


@pytest.mark.parametrize(
    ("code", "manner"),
    [
        # It comes full circle in every run, so the fixed points are the same before and after.
        ("calls = itertools.count()\ndef cost(x): return x[0] + next(calls) % 200 // 50", "stateful"),
        ("noise = functools.cache(lambda x: np.random.rand())\ndef cost(x): return noise(x[0])", "stateful"),
        ("def cost(x): return x[0] + np.random.rand()", "seeded"),
        ("def cost(x): np.random.seed(0); return x[0] + np.random.rand()", "steady"),
    ],
)
def test_a_job_finds_out_by_itself_how_its_objective_behaves(code, manner):
    write("one.py", "def by_one(objective, bounds, budget, rng):\n while True: objective(rng.random(2))")
    project_with(f"import functools, itertools\n{code}", runs=1, algorithms="one.py:by_one", evaluations=200)
    results = run_jobs(planned())
    assert [each.probes.manner for _, each in results.stored.used(results.cells)] == [manner]


def test_rounding_that_depends_on_the_batch_is_neither_state_nor_a_change():
    code = "def cost(x): return x[:, 0] * (1 + 1e-7 * (len(x) > 1)) + 1e-14 * (len(x) > 1)"
    project_with(code, options=", vectorized: true", algorithms="de", evaluations=9000)
    (cell,) = planned().cells
    write_result(result_path(Job([cell], range(1))), {cell.task: cell.task.run([0])}, Provenance())
    results = run_jobs(planned())
    assert results.runs["best"].max() < 1e-9 and not work().jobs
    assert [each.probes and each.probes.manner for _, each in results.stored.used([cell])] == [None, "steady"]


def test_a_seeded_generator_in_a_module_gives_the_same_runs_in_jobs_of_any_size():
    project_with("RNG = np.random.default_rng(1)\ndef cost(x): return RNG.random()")
    said, values = best()
    assert values == [np.random.default_rng(1).random(20).min()] * 2 and "earlier calls" in said


def test_unseeded_noise_runs_with_a_warning_and_is_kept():
    project_with("def cost(x): return np.random.default_rng().random()")
    assert "nothing shows that they all saw one problem" in best()[0]
    assert "its runs cannot be repeated" in collected()
    assert not work().jobs


@pytest.mark.parametrize("noise", ["", " + 1e-3 * rng.random()"])
def test_a_change_that_no_file_shows_repeats_the_runs_until_it_is_undone(noise, monkeypatch):
    code = f"def cost(x, rng): return float(os.environ['LEVEL']){noise}"
    monkeypatch.setenv("LEVEL", "1")
    project_with(code)
    first = best()[1]
    monkeypatch.setenv("LEVEL", "2")
    project_with(code, runs=3)
    said, values = best()
    assert values == pytest.approx([2] * 3, abs=1e-3) and "because the objective's values changed" in said
    monkeypatch.setenv("LEVEL", "1")
    project_with(code)
    said, values = best()
    assert values == first and "All 2 runs are stored" in said


def test_jobs_of_different_algorithms_are_compared_even_if_the_objective_cannot_be_called(monkeypatch):
    for level, algorithm in (("1", "de"), ("2", "pso")):
        monkeypatch.setenv("LEVEL", level)
        project_with(BY_VARIABLE, algorithms=algorithm)
        run_jobs(planned())
    monkeypatch.delenv("LEVEL")
    assert "compared with one another, but not with its values today" in collected()
    project_with(BY_VARIABLE, algorithms="de, pso")
    with pytest.raises(
        InputError, match=r"2 of 4 runs have no result.*differs between processes or machines"
    ):
        collected()


def test_a_file_saved_during_a_job_that_starts_programs_stays_an_input():
    write("level.txt", "1")
    write("edit.sh", "echo 2 > level.txt")
    # The value stays the same, so only the file can show the edit.
    project_with(
        "LEVEL = open('level.txt').read()\ndef cost(x):\n"
        " subprocess.run(['sh', 'edit.sh' if 'worker' in sys.argv[0] else '--version'])\n return 0.0",
        evaluations=2,
    )
    started()
    assert "because level.txt changed" in work().causes()[0]


def test_a_copy_of_a_project_follows_the_data_that_its_code_reads(project, monkeypatch):
    write("level.txt", "1")
    code = f"LEVEL = float(open({str(project / 'level.txt')!r}).read())\ndef cost(x): return LEVEL"
    project_with(code)
    best()
    shutil.copytree(project, project.with_name("copy"))
    write("level.txt", "2")
    monkeypatch.chdir(project.with_name("copy"))
    project_with(code, runs=4)
    assert best()[1] == [2] * 4


def test_an_objective_renews_its_own_cache_before_that_is_checked():
    write("data.csv", "1")
    project_with("""
def cost(x):
    source, parsed = Path("data.csv"), Path("data.npy")
    if not parsed.exists() or parsed.stat().st_mtime_ns < source.stat().st_mtime_ns:
        np.save(parsed, np.loadtxt(source))
    return float(np.load(parsed))
""")
    assert best()[1] == [1, 1]
    write("data.csv", "2")
    assert best()[1] == [2, 2]


@pytest.mark.parametrize(
    ("value", "level", "is_kept"),
    [("", "1", True), ("", "2", False), (" + np.random.randn()", "1", True)],
)
def test_runs_from_before_there_were_probes_are_checked_at_their_best_point(
    value, level, is_kept, monkeypatch
):
    monkeypatch.setenv("LEVEL", "1")
    project_with(f"{BY_VARIABLE} + x[0]{value}", options=", location: 0, shift: scattered, maximize: true")
    stored_without_probes()
    monkeypatch.setenv("LEVEL", level)
    assert (not work().jobs) == is_kept


def test_runs_that_shared_an_objectives_state_are_kept_until_new_ones_would_join_them():
    code = "calls = iter(range(999))\ndef cost(x): return next(calls) // 20"
    project_with(code)
    stored_without_probes()
    assert not work().jobs
    project_with(code, runs=3)
    assert sum(job.runs for job in work().jobs.values()) == 3


@pytest.mark.parametrize(("options", "missing"), [("", [range(2)]), (", noisy: true", [])])
def test_they_are_left_out_if_only_a_job_finds_the_state(options, missing):
    project_with("def cost(x): return 0.0", options=options)
    stored_without_probes()
    project_with("def cost(x): return 0.0", runs=3, options=options)
    (cell,), seeds = planned().cells, range(2, 3)
    found = Provenance(probes={cell.task.key: probes.Probes("stateful", ())})
    write_result(result_path(Job([cell], seeds)), {cell.task: cell.task.run(seeds)}, found)
    assert Results(planned()).stored.missing(cell) == missing


@pytest.mark.parametrize(("line", "warns"), [("np.random.seed(0)", True), ("pass", False)])
def test_old_runs_that_the_objective_may_have_disturbed_get_a_warning(line, warns):
    code = f"def cost(x): {line}; return x[0]\ndef mine(f, bounds, budget, rng): f(np.random.rand(2))"
    project_with(code, algorithms="own.py:mine")
    stored_without_probes()
    assert ("runs of mine on cost are from release 0.1 or 0.2" in " ".join(work().causes())) == warns


def test_an_archive_carries_the_probes(monkeypatch):
    monkeypatch.setenv("LEVEL", "1")
    project_with(BY_VARIABLE)
    list(add_to_archive(run_jobs(planned()).cells, Path("kept")))
    shutil.rmtree("results")
    plan = Plan({"studies": "study.yaml", "archives": "kept"})
    assert not Work(plan).jobs
    monkeypatch.setenv("LEVEL", "2")
    assert Work(plan).jobs


def test_load_opens_outdated_runs_with_a_warning_and_keep_runs_keeps_them():
    code = "def cost(x): return float(open('level.txt').read().split()[0])"
    write("level.txt", "1")
    project_with(code)
    best()
    write("level.txt", "1 as before")
    with pytest.warns(UserWarning, match="are kept, although level.txt changed"):
        assert qiealab.load("study").runs["best"].tolist() == [1, 1]
    project_with(code, runs=3, rest=", keep_runs: true")
    said, values = best()
    assert values == [1] * 3 and "To do: 1 run " in said and "although level.txt changed" in said

    write("level.txt", "2")
    assert not work().jobs
    project_with(code, runs=4, rest=", keep_runs: true")
    with pytest.raises(InputError, match="new runs cannot join them"):
        work()
    project_with(code + " + 5", runs=2)
    with pytest.warns(UserWarning, match="although their code changed"):
        assert qiealab.load("study").runs["best"].tolist() == [1, 1]


def test_load_warns_of_other_values_and_never_mixes_them(monkeypatch):
    monkeypatch.setenv("LEVEL", "1")
    project_with(BY_VARIABLE)
    run_jobs(planned())
    monkeypatch.setenv("LEVEL", "2")
    with pytest.warns(UserWarning, match="although the objective's values changed"):
        assert qiealab.load("study").runs["best"].tolist() == [1, 1]
    project_with(BY_VARIABLE, runs=4)
    run_jobs(planned())
    with pytest.raises(InputError, match="2 of 4 runs have no result"):
        qiealab.load("study")


def test_a_pass_takes_two_points_of_a_slow_objective_and_sixteen_of_a_quick_one(monkeypatch):
    for seconds, count in ((100, 2), (0.001, 16)):
        calls = []
        monkeypatch.setattr(probes.time, "perf_counter", lambda calls=calls, each=seconds: each * len(calls))
        problem = qiealab.problem_from(lambda x, calls=calls: calls.append(x) or 0.0, [(0, 1)])
        assert len(probes.fixed_costs(problem)) == len(calls) == count


def test_a_trial_that_is_cut_short_gives_no_verdict(monkeypatch):
    monkeypatch.setattr(trial, "PATIENCE", 0.01)
    project_with("def cost(x): return 0.0")
    assert trial.try_problem(planned().cells[0].task) == trial.ProblemTrial(0.01, None, is_cut_short=True)


@pytest.mark.parametrize(
    ("other", "exactly", "agrees"),
    [(1 + 1e-12, True, True), (1 + 1e-7, True, False), (1 + 1e-7, False, True), (1.001, False, False)],
)
def test_only_rounding_is_forgiven(other, exactly, agrees):
    assert probes.agree([1e30, 1e30, np.inf, 1, 5], [1e30, 1e30, np.inf, other, np.nan], exactly) == agrees


def test_the_fixed_points_never_change():
    problem = qiealab.problem_from(sum, [(0, 1), (10, 20)])
    assert probes.fixed_points(problem)[0].tolist() == pytest.approx([0.5488135039, 17.1518936637])
    assert probes.fixed_points(replace(problem, binary=True))[:3].sum() == 2
