"""Users' code that fails, hangs, is slow, does not repeat, or is given generations."""

import io
import json
from pathlib import Path

import pytest

import qiealab
from projects import finished, planned, started, write
from qiealab.cli import main
from qiealab.pipeline import stages
from qiealab.pipeline.estimate import estimate
from qiealab.pipeline.plan import Plan
from qiealab.pipeline.progress import Progress
from qiealab.pipeline.start import Start
from qiealab.pipeline.work import Work
from qiealab.study.runs import worker
from qiealab.study.runs.orders import order_path
from qiealab.study.runs.stored import result_path
from qiealab.usercode.algorithm_trial import try_algorithm
from qiealab.usercode.time_limit import time_limit

OWN = '{name: "own.py:cost", bounds: [0, 1]}'
ONE_POINT = (
    "def walk(objective, bounds, max_evaluations, rng):\n    while True: objective(rng.uniform(*bounds.T))"
)


@pytest.fixture(autouse=True)
def with_a_walk(project, monkeypatch):
    monkeypatch.setattr(worker.signal, "signal", _keeping_sigterm(worker.signal.signal))
    write("walk.py", ONE_POINT)


def _keeping_sigterm(set_handler):
    return lambda number, handler: None if number == worker.signal.SIGTERM else set_handler(number, handler)


def study(algorithm="random_search", problem=OWN, rest="evaluations: 50, runs: 6"):
    write("study.yaml", f"{{algorithms: [{algorithm}], problems: {problem}, dimensions: 2, {rest}}}")


def failed_job():
    """The message of the only job, and its start."""
    work = Work(Plan({"studies": "study.yaml"}), tries_code=False)
    work.begin()
    ((name, job),) = work.jobs.items()
    with pytest.raises(SystemExit) as stop:
        worker.main(str(order_path(name)), str(result_path(job)))
    return str(stop.value), work


@pytest.mark.parametrize("algorithm", ["random_search", '"walk.py:walk"'])
def test_a_failure_names_frames_seed_and_point_and_finished_runs_are_kept(algorithm, capsys):
    write(
        "mesh_helper.py",
        "def solve(x):\n    if x[0] > 0.995:\n        raise ValueError('no mesh')\n    return x[0]",
    )
    write("own.py", "from mesh_helper import solve\ndef cost(x):\n    return solve(x)")
    study(algorithm, rest="evaluations: 50, runs: 20")
    said, work = failed_job()
    lines = said.splitlines()
    assert lines[0] == "error: mesh_helper.py, line 3: ValueError: no mesh"
    assert "  own.py, line 3, in cost: return solve(x)" in lines
    assert json.loads(lines[-2].removeprefix("  at the point "))[0] > 0.995
    seed = int(lines[-1].removeprefix("  with seed "))
    assert seed > 0 and "Traceback" in capsys.readouterr().out
    assert "1 of 1 jobs failed" in work.failures() and "seeds 0-19: mesh_helper.py, line 3" in work.failures()

    study(algorithm, rest="evaluations: 50, runs: 20, on_error: worst")
    said, results = started()
    assert f"To do: {20 - seed} runs" in said
    assert results.runs["invalid"].to_numpy().nonzero()[0][0] == seed

    study(algorithm, rest="evaluations: 50, runs: 20")  # what was forgiven must not pass for error-free
    assert "because on_error changed" in Work(Plan({"studies": "study.yaml"}), tries_code=False).causes()[0]


def test_only_the_failing_points_of_a_batch_count_as_worst():
    def cost(x):
        if (x[:, 0] < 0.5).any():
            raise ValueError
        return x[:, 0]

    problem = qiealab.problem_from(cost, [(0, 1)], vectorized=True, on_error="worst")
    assert 0.5 <= qiealab.run("random_search", problem, 0, 200)[0].fun < 0.52


@pytest.mark.parametrize(
    ("algorithm", "line"), [("random_search", 3), ('"walk.py:walk"', 3), ('"own.py:stuck"', 5)]
)
def test_a_time_limit_ends_a_hang_and_says_where(algorithm, line):
    write("own.py", "import time\ndef cost(x):\n    time.sleep(60)\ndef stuck(*given):\n    time.sleep(60)")
    study(algorithm, rest="evaluations: 50, runs: 2, time_limit: 0.3, on_error: worst")
    assert failed_job()[0].startswith(f"error: own.py, line {line}: OutOfTime: a run took longer than")


@pytest.mark.parametrize("algorithm", ["de", '"walk.py:walk"'])
def test_an_objective_may_set_an_alarm_under_any_algorithm(algorithm):
    write("own.py", """
        import signal, time
        def give_up(*given): raise TimeoutError
        def cost(x):
            before = signal.signal(signal.SIGALRM, give_up)
            if x[0] < 0.2:
                signal.setitimer(signal.ITIMER_REAL, 0.001)
                time.sleep(60)
            return x[0]
    """)  # fmt: skip
    study(algorithm, OWN.replace("}", ", on_error: worst}"), "evaluations: 40, runs: 1, time_limit: 50")
    (run,) = started()[1].runs.itertuples()
    assert run.invalid > 0 and 0.2 <= run.best < 0.5


def test_slow_code_is_timed_and_gets_a_job_per_run():
    write("own.py", "import time\ndef cost(x):\n    time.sleep(0.1)\n    return 0.0")
    study(rest="evaluations: 10000, runs: 25")
    work = Work(Plan({"studies": "study.yaml"}))
    # A sleep never ends early, so these bounds do not depend on the machine's load.
    assert len(work.jobs) == 25 and " hours on 1 core" in estimate(work, 1)
    assert min(work.order(name).minutes for name in work.jobs) > 15 + 1000 / 60


@pytest.mark.parametrize(("seed", "warned"), [("", True), ("rng.integers(99)", False)])
def test_an_algorithm_that_does_not_repeat_is_named_with_the_remedy(seed, warned):
    write("own.py", f"""
        import numpy as np
        def walk(objective, bounds, max_evaluations, rng):
            own = np.random.default_rng({seed})
            while True: objective(own.uniform(*bounds.T))
    """)  # fmt: skip
    study('"own.py:walk"', "sphere")
    said, results = started()
    stages.collect(results)
    for text in (said, (results.study.folder / "summary.json").read_text()):
        assert ("own.py:walk asks for other points when its seed is repeated" in text) == warned


@pytest.mark.parametrize(("source", "manner"), [("np.random.default_rng()", "noisy"), ("rng", "steady")])
def test_an_algorithm_that_spends_its_budget_in_one_call_is_tried_too(source, manner):
    write("own.py", f"import numpy as np\ndef all(f, bounds, budget, rng): f({source}.random((budget, 2)))")
    study('"own.py:all"', "sphere")
    trial = try_algorithm(planned().cells[0].task)
    assert trial.manner == manner and trial.seconds > 0


def test_windows_is_pointed_to_wsl(monkeypatch):
    monkeypatch.delattr(worker.signal, "SIGUSR1")
    with pytest.raises(qiealab.InputError, match=r"time_limit needs Linux or macOS.*WSL"), time_limit(1):
        pass
    with pytest.raises(SystemExit, match=r"the workflow needs Linux or macOS.*WSL"):
        Start({"studies": "audit"}, is_main=True, is_dry=True, flags=None)


def test_a_noisy_objective_is_named():
    write("own.py", "import random\ndef cost(x): return random.random()")
    study()
    assert (
        "own.py:cost gives other values for the same point"
        in Work(Plan({"studies": "study.yaml"})).causes()[0]
    )


@pytest.mark.parametrize(("offspring", "noted"), [(20, False), (10, True)])
def test_generations_count_calls_and_unequal_budgets_are_stated(offspring, noted):
    main(["init", "."])
    own = f'{{name: "my_algorithm.py:evolution_strategy", label: ES, offspring: {offspring}}}'
    study(f"{own}, {{name: de, population: 20}}", "sphere", "generations: 100, runs: 2")
    results = finished(None, "collect", "tables")
    spent = results.runs.groupby("algorithm")[["evaluations", "generations"]].max().T.to_dict("list")
    assert spent == {"ES": [1 + 99 * offspring, 100], "de": [2020, 100]}
    for path in ("paper_tables/paper/study/significance.md", "results/paper/study/summary.json"):
        assert (
            "The budgets are unequal. Evaluations: 991 for ES; 2,020 for DE." in Path(path).read_text()
        ) == noted


@pytest.mark.parametrize(("late_size", "calls", "warned"), [(1, 10, False), (9, 6, True)])
def test_calls_that_change_in_size(late_size, calls, warned):
    write("own.py", f"""
        def vary(objective, bounds, max_evaluations, rng):
            for call in range(999): objective(rng.uniform(*bounds.T, (4 if call < 4 else {late_size}, 2)))
    """)  # fmt: skip
    study('"own.py:vary"', "sphere", "generations: 10, runs: 2")
    results = finished(None, "collect")
    assert set(results.runs["generations"]) == {calls}
    assert ("before their generations" in (results.study.folder / "summary.json").read_text()) == warned


@pytest.mark.parametrize(("evaluations", "warned"), [(71, True), (72, False)])
def test_a_budget_that_ends_before_the_first_generation(evaluations, warned, capsys):
    study("lshade", "sphere", f"evaluations: {evaluations}")  # 36 individuals in 2-D
    planned()
    assert ("ends before the first generation does" in capsys.readouterr().err) == warned


def test_progress_is_weighted_by_cost_and_gives_the_time_left():
    done, running = ["short"], ["long"]
    progress = Progress({"short": 100, "long": 800, "last": 100}, lambda: (done, running), io.StringIO())
    assert progress.line(200) == (0.1, "10%, 1 of 3 jobs, about 30 minutes left")
    assert progress.line(600) == (0.5, "50%, 1 of 3 jobs, about 10 minutes left")
    assert progress.line(9000)[0] == pytest.approx(0.82)  # an overdue job is not done
