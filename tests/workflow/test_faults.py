"""Crashes, damaged files and failing jobs, on the real workflow."""

import os
import re
import shutil
import signal
import time

import pytest

pytestmark = pytest.mark.workflow

STUDY = """
name: demo
algorithms: [de, srqea]
problems: [{name: "own.py:cost", bounds: [-5, 5], vectorized: true}, cec2013_f12]
dimensions: 10
runs: 3
evaluations: 500
default_outputs: false
tables: {summary: summary}
"""
# Files in the project's folder steer the objective, so that its code and its hash stay the same.
COST = """
import time
from pathlib import Path

def cost(x):
    if Path("fail").exists():
        raise ZeroDivisionError("the mesh collapsed")
    while Path("hang").exists() and len(list(Path("results/raw").glob("*/*/*.npz"))) > 0:
        Path("hanging").touch()
        time.sleep(0.05)
    return (x * x).sum(1)
"""


def prepared(project):
    project.write("demo.yaml", STUDY)
    project.write("own.py", COST)
    return project


def test_after_kill_9_the_same_command_resumes_and_gives_the_same_tables(new_project):
    project, undisturbed = prepared(new_project()), prepared(new_project("undisturbed"))
    project.write("hang", "")
    process = project.start(target="tables_demo", cores=1)
    while not (project.folder / "hanging").exists():
        assert process.poll() is None, process.stdout.read()
        time.sleep(0.05)
    os.killpg(process.pid, signal.SIGKILL)
    process.communicate()
    finished = project.results()
    assert 0 < len(finished) < 4

    (project.folder / "hang").unlink()
    project.run(target="tables_demo", cores=1)
    assert finished.items() < project.results().items()
    # One job per seed on two cores: neither may change a bit, on the rotated function either.
    undisturbed.run("--config", "seeds_per_job=1", target="tables_demo")
    assert len(undisturbed.results()) == 12
    for name in ("results/paper/demo/runs.csv", "paper_tables/paper/demo/summary.csv"):
        assert (project.folder / name).read_bytes() == (undisturbed.folder / name).read_bytes()


def test_failed_jobs_and_unusable_files_are_named_and_only_they_are_repeated(new_project):
    project = prepared(new_project())
    project.write("fail", "")
    output = project.run(succeeds=False)
    assert "own.py, line 7: ZeroDivisionError: the mesh collapsed" in output
    logs = [log.read_text() for log in project.folder.glob("results/logs/runs/*/cost_10d/*.log")]
    assert ["the mesh collapsed" in log for log in logs] == [True, True]
    assert "2 of 4 jobs failed" in output and "de on cost, 10-D, seeds 0-2: own.py, line 7" in output
    assert "Finished jobid" not in output
    survivors = project.results()
    assert len(survivors) == 2

    (project.folder / "fail").unlink()
    project.run()
    assert survivors.items() < project.results().items()
    table, before = project.runs_file.read_bytes(), project.results()

    truncated, foreign, *sound = before
    truncated.write_bytes(truncated.read_bytes()[:-40])
    shutil.copyfile(sound[0], foreign)
    output = project.run()
    assert f"{truncated.name}: is truncated" in output
    assert truncated.with_suffix(".unusable").exists()
    assert "To do: 6 runs" in output
    assert project.runs_file.read_bytes() == table
    assert [path for path, written in project.results().items() if written == before.get(path)] == sound


def test_ctrl_c_prints_no_exception(new_project):
    project = prepared(new_project())
    project.write("hang", "")
    process = project.start(cores=1)
    while not (project.folder / "hanging").exists():
        assert process.poll() is None, process.stdout.read()
        time.sleep(0.05)
    os.killpg(process.pid, signal.SIGINT)
    output, _ = process.communicate(timeout=120)
    assert process.returncode and not re.search("Traceback|Exception|KeyboardInterrupt|Error", output), output


def test_a_second_start_waits_for_the_first_and_then_repeats_nothing(new_project):
    project = prepared(new_project())
    project.write("hang", "")
    first = project.start(cores=1)
    while not (project.folder / "hanging").exists():
        assert first.poll() is None, first.stdout.read()
        time.sleep(0.05)
    second = project.start()
    assert any(
        f"Waiting for another snakemake in this folder (process {first.pid} " in line
        for line in second.stdout
    )
    assert "Job stats" in project.run("--dry-run")  # which only looks, and need not wait

    (project.folder / "hang").unlink()
    outputs = [process.communicate()[0] for process in (first, second)]
    assert (first.returncode, second.returncode) == (0, 0), outputs
    assert "Nothing to be done" in outputs[1]
