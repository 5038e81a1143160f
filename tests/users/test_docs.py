"""The examples in the manual run, and its reference tables are complete."""

import contextlib
import importlib.util
import inspect
import re
import shlex
from pathlib import Path

import numpy as np
import pytest
import yaml

import qiealab
from projects import planned, run_jobs, write
from qiealab import limits
from qiealab.algorithms.registry import MODULES
from qiealab.cli import main
from qiealab.options import declared_options
from qiealab.papers.judging import verdict_table
from qiealab.pipeline import stages
from qiealab.pipeline.config import Config
from qiealab.render.kinds import KINDS
from qiealab.study.file import schema
from qiealab.study.runs.task import is_built_in
from qiealab.study.study import load_studies
from qiealab.usercode.design import Design
from qiealab.usercode.problem import Traits
from qiealab.usercode.references import load_function

DOCS = Path(__file__).parents[2] / "docs"
# A block is a file if the text before it ends with the file's name and a colon.
BLOCK = re.compile(r"(?:`(?P<file>[\w.]+)`:\n\n)?^```(?P<language>\w+)\n(?P<text>.*?)^```$", re.M | re.S)


def page(name):
    return (DOCS / name).read_text(encoding="utf-8")


def write_files_of(name):
    for block in BLOCK.finditer(page(name)):
        assert block["file"] or block["language"] != "yaml", "every study in the manual must be complete"
        if block["file"]:
            write(block["file"], block["text"])


def loose_blocks(name, language):
    blocks = BLOCK.finditer(page(name))
    return [block["text"] for block in blocks if block["language"] == language and not block["file"]]


def test_the_python_page():
    blocks, names = loose_blocks("python.md", "python"), {}
    assert len(blocks) == 4
    for block in blocks:
        exec(block, names)


def test_the_tutorials_project_gives_its_medians_and_loads():
    main(["init", "demo"])
    with contextlib.chdir("demo"):
        runs = run_jobs(planned(name="my_study.yaml")).runs
        shown = yaml.safe_load(loose_blocks("tutorial.md", "text")[0])
        assert shown.items() <= yaml.safe_load(Path("my_study.yaml").read_text()).items()
    rows = re.search(r"Median error .*\n.*\n((?:\|.*\n)+)", page("tutorial.md"))[1].splitlines()
    stated = np.array([row.strip("|").split("|")[1:] for row in rows], float)
    medians = runs.pivot_table("error", "problem", "algorithm", "median", sort=False).to_numpy()
    # SRQEA's sines differ in the last bit between processors, which can change the course of its runs.
    assert np.isclose(stated, medians, rtol=[0.01, 9, 0.01, 0.01], atol=1e-8).all()

    (block,), names = loose_blocks("python.md", "py"), {"qiealab": qiealab}
    exec(block, names)
    assert set(names["curves"]["algorithm"]) == {"My ES", "srqea", "de", "random_search"}


def test_the_page_on_problems():
    (block,), names = loose_blocks("problems.md", "python"), {}
    exec(block, names)
    assert names["problem"](names["problem"].location) == names["problem"].optimum == 0


def test_the_readme_study_runs_in_a_new_project():
    main(["init", "."])
    write_files_of("../README.md")
    assert [study.name for study in load_studies("my_study.yaml")] == ["my_study", "my_study_audit"]
    shorter = Path("my_study.yaml").read_text().replace("runs: 25", "runs: 1").replace("3e4", "600")
    runs = run_jobs(planned(shorter.replace("audit: true", ""), "my_study.yaml")).runs
    assert len(runs) == 3 * 2 * 2


def test_the_page_on_own_code():
    write_files_of("your_own.md")
    assert [study.name for study in load_studies("comparison.yaml")] == ["comparison", "comparison_audit"]
    shorter = Path("comparison.yaml").read_text().replace("runs: 10", "runs: 2").replace("audit: true", "")
    runs = run_jobs(planned(shorter, "comparison.yaml", "quick")).runs
    assert set(runs["evaluations"]) == {1000}
    assert runs.loc[runs["algorithm"] == "L-BFGS-B", "error"].max() < 1e-8
    assert runs.loc[runs["problem"] == "misfit", "error"].max() < 0.05
    lines = "".join(loose_blocks("your_own.md", "sh")).splitlines()
    for command in (line for line in lines if line.startswith("qiealab")):
        main(shlex.split(command)[1:])
    assert list(Path("results/quick/comparison/iohprofiler").glob("*/*.json"))
    if importlib.util.find_spec("iohinspector"):
        exec(*loose_blocks("your_own.md", "python"), {})


def test_the_manuals_feature_selection():
    pytest.importorskip("sklearn")
    write_files_of("objectives.md")
    shorter = Path("selection.yaml").read_text().replace("runs: 10", "runs: 2").replace("200", "20")
    results = run_jobs(planned(shorter, "selection.yaml"))
    stages.tables(results)
    points = np.concatenate([results.outcome(cell).records["x"] for cell in results.cells])
    accuracy = load_function("features.py:held_out_accuracy")
    assert results.shown_runs["score"].tolist() == list(map(accuracy, points))
    assert "held\\_out\\_accuracy" in Path("paper_tables/paper/selection/score_significance.md").read_text()


def test_the_manuals_small_qea_holds_its_own_on_bit_strings():
    write_files_of("your_own.md")
    runs = run_jobs(planned(Path("bits.yaml").read_text().replace("runs: 10", "runs: 2"), "bits.yaml")).runs
    means = runs.pivot_table("best", "problem", "algorithm")
    assert (means["small_qea"] > 0.98 * means[["qea", "ga"]].max(axis=1)).all()
    assert means.loc["strength"].max() <= np.sqrt(np.arange(90, 100)).sum() + 1e-9


@pytest.mark.parametrize(
    "name",
    [
        "wrapped.py:differential_evolution",
        "wrapped.py:restarts",
        "libraries.py:pycma",
        "libraries.py:grey_wolf",
    ],
)
def test_a_wrapped_optimiser_repeats_by_seed(name):
    if "wolf" in name:
        pytest.importorskip("mealpy")
    write_files_of("your_own.md")
    problem = qiealab.get_problem("rastrigin", 4)
    first, again, other = (qiealab.run(load_function(name), problem, s, 200)[0] for s in (1, 1, 2))
    assert first.fun == again.fun != other.fun


def test_the_page_on_constraints():
    write_files_of("constraints.md")
    shorter = Path("can.yaml").read_text().replace("runs: 10", "runs: 1").replace("[qpso, de]", "qpso")
    runs = run_jobs(planned(shorter, "can.yaml")).runs
    assert runs["feasible"].all() and runs["best"].tolist() == pytest.approx([270.59], abs=0.01)
    names = {}
    exec(loose_blocks("constraints.md", "python")[0], names)
    assert names["result"].x == pytest.approx([-1, -1], abs=0.01) and names["g"] == [1.25]
    assert all(f"| `{name}` |" in page("constraints.md") for name in declared_options(Design))


def test_the_page_on_published_tables():
    write_files_of("published.md")
    results = run_jobs(planned(name="their_paper.yaml"))
    assert len(verdict_table(results).query("verdict != 'not comparable'")) == 8


def test_the_page_on_competitions():
    main(["init", "."])
    write_files_of("competitions.md")
    write("rival_files/Rival_5_10.txt", "2 1\n" * 14)
    cells = planned(name="cec.yaml").cells
    assert len(cells) == 2 * 29 + 1 and {cell.task.settings.budget for cell in cells} == {100_000}


def test_the_page_on_cec2017_asks_only_for_rivals_that_the_built_in_study_has():
    main(["init", "."])
    write_files_of("cec2017.md")
    write("jso_files/jSO_5_10.txt", "2 1\n" * 14)
    stored = {(cell.task.key, cell.seeds) for cell in load_studies("cec2017")[0].cells}
    for name, count in (("contest.yaml", 5 * 58), ("authors.yaml", 58)):
        cells = [cell for cell in load_studies(name)[0].cells if is_built_in(cell.task.algorithm)]
        assert len({(cell.task.key, cell.seeds) for cell in cells} & stored) == len(cells) == count


def test_the_page_on_studies():
    write_files_of("studies.md")
    assert len(planned(name="small.yaml").cells) == 12
    assert len(planned(name="levels.yaml").cells) == 14
    results = run_jobs(planned(name="levels.yaml", scale="quick"))
    assert len(results.runs) == 8 * 3
    stages.tables(results)
    assert Path("paper_tables/quick/levels/worst.tex").exists()

    results = run_jobs(planned(name="own_kinds.yaml"))
    stages.tables(results)
    stages.figures(results)
    assert Path("paper_tables/paper/own_kinds/upper_quartile.md").exists()
    assert {path.name for path in Path("figures").rglob("*.png")} == {"runs_de.png", "runs_pso.png"}

    with pytest.raises(qiealab.InputError) as refusal:
        planned(Path("small.yaml").read_text().replace("population", "populaton"), "small.yaml")
    assert loose_blocks("studies.md", "text") == [f"error: {refusal.value}\n"]


def test_every_key_kind_and_limit_is_documented():
    assert all(f"| `{name}` |" in page("../config/README.md") for name in Config.model_fields)
    models = (schema.StudyFile, schema.Experiment, schema.Case, schema.Cut, schema.OutputEntry)
    names = [*(name for model in models for name in model.model_fields), *KINDS["table"], *KINDS["figure"]]
    assert [name for name in names if not re.search(f"`{name}[`:]", page("studies.md"))] == []
    assert all(f"| `{name}` |" in page("your_own.md") for name in declared_options(Traits))
    stated = re.findall(r"\| ([\d,]{5,}) \|$", page("studies.md"), re.M)
    all_limits = {name: f"{most:,}" for name, most in vars(limits).items() if name[:4] == "MAX_"}
    of_files = [name for name in all_limits if re.search("FILE|TABLE|PUBLISHED|MARKED_UP", name)]
    assert sorted(stated) == sorted(most for name, most in all_limits.items() if name not in of_files)
    all_limits["MAX_FILE_BYTES"] = f"{limits.MAX_FILE_BYTES // 2**20} MB"
    assert [name for name in of_files if f" {all_limits[name]}" not in page("files.md")] == []


@pytest.mark.parametrize("name", qiealab.__all__)
def test_the_api_reference_has_every_name_with_its_arguments(name):
    section = page("api.md").partition(f"## `{name}`\n")[2].partition("\n## ")[0]
    assert section
    if inspect.isfunction(function := getattr(qiealab, name)):
        parameters = inspect.signature(function).parameters.values()
        plain = inspect.Signature([each.replace(annotation=each.empty) for each in parameters])
        assert f"qiealab.{name}{plain}" in " ".join(section.split())
        described = "".join(re.findall(r"^\| [^|]+", section, re.M))
        assert [each.name for each in parameters if f"`{each.name}`" not in described] == []


def test_the_page_on_algorithms_lists_each_once():
    overview = page("algorithms.md").partition("**Sources.**")[0]
    assert sorted(re.findall(r"`(\w+)`", overview)) == sorted(MODULES)
