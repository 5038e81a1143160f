"""The programs and study files in the manuals of the releases still work."""

import re
from dataclasses import make_dataclass

import numpy as np
import pytest
from identities import RELEASES

import qiealab
from clones import unpacked
from projects import planned, run_jobs, write
from qiealab.cli import main
from qiealab.engine.algorithm import Algorithm, one_population
from qiealab.engine.execute import execute
from qiealab.engine.runs import Runs
from qiealab.engine.settings import RunSettings
from qiealab.render.kinds import maker_of

# A block is a file if the text before it ends with the file's name and a colon.
BLOCK = re.compile(r"(?:`([\w.]+)`:\n\n)?^```(\w+)\n(.*?)^```$", re.M | re.S)


@pytest.fixture(scope="module", params=RELEASES)
def blocks(request, tmp_path_factory):
    """By page: each block's file, language and text."""
    pages = unpacked(request.param, tmp_path_factory.mktemp("release")).glob("docs/*.md")
    return {page.stem: BLOCK.findall(page.read_text("utf-8")) for page in pages}


def programs(blocks):
    return [text for file, language, text in blocks if language == "python" and not file]


def test_their_programs_run(blocks):
    names = {}
    for program in programs(blocks["python"] + blocks["problems"]):
        exec(program, names)
    assert names["problem"](names["problem"].location) == 0


def test_their_loop_of_a_built_in_algorithm_runs(blocks):
    options = make_dataclass("MyOptions", [("population", int, 10)])
    names = {"np": np, "Runs": Runs, "MyOptions": options}
    exec(*programs(blocks["architecture"]), names)
    algorithm = Algorithm("Mine", "", names["search"], options, one_population, one_population)
    outcome = execute(algorithm, options(), qiealab.get_problem("sphere", 2), range(3), RunSettings(5000))
    assert outcome.records["best"].max() < 0.1


def test_their_studies_are_accepted_and_their_own_kinds_are_made(blocks):
    main(["init", "."])
    write("rival_files/Rival_5_10.txt", "2 1\n" * 14)
    files = {file: text for page in blocks.values() for file, _, text in page if file and file != "Snakefile"}
    for file, text in files.items():
        write(file, text)
    studies = {file: planned(name=file) for file in files if file.endswith(".yaml") and file != "config.yaml"}
    assert len(studies) >= 4
    study = studies["own_kinds.yaml"]
    results = run_jobs(study)
    for output in (output for output in study.outputs if output.kind.startswith("kinds.py")):
        kind, options = maker_of(output, study.source.parent)
        assert type(kind(results, **options)).__name__.lower() == output.medium
