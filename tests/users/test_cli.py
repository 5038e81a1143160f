import os
import subprocess
import sys
from pathlib import Path

import pytest

import qiealab
from projects import planned, rows_of, run_jobs, write
from qiealab.algorithms.registry import MODULES as ALGORITHMS
from qiealab.cli import COMMANDS, main
from qiealab.problems.registry import MODULES as PROBLEMS
from qiealab.render.kinds import KINDS
from qiealab.render.values import warnings_of
from qiealab.study.locations import WORKFLOW, built_in_studies

NAMES = [*ALGORITHMS, *PROBLEMS, *built_in_studies(), *KINDS["table"], *KINDS["figure"]]


def everything_here():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


@pytest.mark.parametrize("words", [[], ["--help"], ["--version"], *([name, "-h"] for name in COMMANDS)])
def test_help_and_version(words, capsys):
    with pytest.raises(SystemExit) as end:
        main(words)
    assert end.value.code == 0
    assert (qiealab.__version__ if "--version" in words else "usage: qiealab") in capsys.readouterr().out


@pytest.mark.parametrize(("words", "nearest"), [(["lsit"], "list"), (["list", "srqae"], "srqea")])
def test_a_slip_gets_the_nearest_name(words, nearest):
    with pytest.raises(SystemExit, match=f"^error: .*did you mean '{nearest}'"):
        main(words)


def test_every_name_is_listed_and_explained(capsys):
    main(["list"])
    listed = {line.split()[0] for line in capsys.readouterr().out.splitlines() if line[2:3].strip()}
    assert listed >= set(NAMES)
    for name in NAMES:
        main(["list", name])
        assert capsys.readouterr().out.startswith(f"{name} (")


def test_detail_gives_defaults_limits_choices_and_measures(capsys):
    main(["list", "SRQEA"])
    main(["list", "convergence"])
    text = " ".join(capsys.readouterr().out.split())
    for words in ("population individuals (default 5; at least 2", "diversity", "one of median, mean"):
        assert words in text


def test_list_survives_a_plain_terminal():
    command = [sys.executable, "-m", "qiealab.cli", "list", "srqea"]
    shown = subprocess.run(command, env=os.environ | {"PYTHONIOENCODING": "ascii"}, capture_output=True)
    assert (shown.returncode, shown.stderr) == (0, b"")


def test_init_makes_a_study_that_runs_cleanly_and_brings_the_profiles(monkeypatch):
    write("a b/notes.txt", "mine")
    main(["init", "a b"])
    monkeypatch.chdir("a b")
    assert Path("notes.txt").read_text() == "mine"
    for source in [*WORKFLOW.glob("profiles/*/*.*"), WORKFLOW.parent / "profiles/default/config.yaml"]:
        copy = source.relative_to(WORKFLOW.parent)
        assert (copy.read_bytes(), os.access(copy, os.X_OK)) == (
            source.read_bytes(),
            os.access(source, os.X_OK),
        )
    results = run_jobs(planned(Path("my_study.yaml").read_text().replace("runs: 15", "runs: 2")))
    assert warnings_of(results) == []
    errors = results.runs.groupby(["algorithm", "problem"])["error"].max()
    assert errors["My ES", "My valley"] < 1e-8 < errors["random_search", "My valley"]


@pytest.mark.parametrize("obstacle", ["p", "p/Snakefile", "p/profiles", "p/my_study.yaml/inner", "link"])
def test_init_writes_nothing_if_anything_is_in_the_way(obstacle):
    if obstacle == "link":
        Path("p").mkdir()
        Path("p/config.yaml").symlink_to("../nowhere")
    else:
        write(obstacle, "mine")
    before = everything_here()
    with pytest.raises(SystemExit, match="nothing was written"):
        main(["init", "p"])
    assert everything_here() == before


def test_init_leaves_nothing_behind_if_writing_fails(monkeypatch):
    read_bytes = Path.read_bytes

    def failing(path):
        if path.name == "my_study.yaml":
            raise OSError(28, "No space left on device")
        return read_bytes(path)

    monkeypatch.setattr(Path, "read_bytes", failing)
    with pytest.raises(SystemExit, match="No space left"):
        main(["init", "deep/p"])
    assert everything_here() == {}


def snakemake(*words):
    done = subprocess.run(
        [sys.executable, "-m", "snakemake", "--cores", "1", *words], capture_output=True, text=True
    )
    return done.returncode, done.stdout + done.stderr


@pytest.mark.workflow
def test_a_project_runs_a_study_named_on_the_command_line():
    main(["init", "."])
    study = (
        "algorithms: ../my_algorithm.py:evolution_strategy\nproblems: sphere\ndimensions: 2\nevaluations: 50"
    )
    write("mes études/été 1.yaml", study + "\nruns: 2\ndefault_outputs: false")
    code, output = snakemake("--config", "studies=[mes études/été 1.yaml]")
    assert code == 0, output
    assert len(rows_of("results/paper/été 1/runs.csv")) == 2
    assert "été 1" in Path("results/paper/report/index.html").read_text()


@pytest.mark.workflow
@pytest.mark.parametrize(
    ("file", "addition", "message"),
    [("my_study.yaml", "rnus: 3", "did you mean 'runs'"), ("config.yaml", "scale: quick", "appears twice")],
)
def test_snakemake_refuses_in_one_line_before_any_job(file, addition, message):
    main(["init", "."])
    write(file, Path(file).read_text() + addition)
    code, output = snakemake()
    assert code != 0
    assert any(line.startswith(f"error: {file}") and message in line for line in output.splitlines()), output
    assert "Traceback" not in output
    assert not Path("results").exists()
