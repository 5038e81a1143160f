"""Which changes to the package make a stored run stale."""

import json
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass, replace
from typing import Annotated

import pytest
from identities import differences, present_hashes

from qiealab.algorithms.baselines.random_search import ALGORITHMS
from qiealab.engine.settings import RunSettings
from qiealab.options import Option
from qiealab.study.identity import built_in
from qiealab.study.locations import PACKAGE
from qiealab.study.runs import task as tasks

SUBJECTS = [("algorithm", "pso"), ("algorithm", "qea"), ("problem", "sphere"), ("problem", "branin")]
EVERYTHING = {name for _, name in SUBJECTS}


def test_the_table_knows_todays_code():
    table = json.loads(built_in.TABLE_FILE.read_text())
    assert {subject: entry["code"] for subject, entry in table.items()} == present_hashes(), "make identities"


@pytest.mark.parametrize(
    ("file", "old", "new", "stale"),
    [
        ("engine/execute.py", "the budget must be", "a budget has to be", set()),
        ("algorithms/binary/parts/gate.py", "rotation step, as", "the step, as", set()),
        ("algorithms/registry.py", '["pso"]', '["pso"], "mine": ["mine"]', set()),
        ("algorithms/binary/parts/gate.py", "at_most=0.5)]", "at_most=0.25)]", {"qea"}),
        ("algorithms/baselines/pso.py", "runs.watch()", "runs.watch(); runs.random.uniform(1)", {"pso"}),
        ("problems/planar.py", "import numpy as np", "import numpy as np\nnp.pi = 3", {"branin"}),
        ("problems/registry.py", "Placement(**shared)", "Placement()", EVERYTHING),
        ("study/runs/task.py", "problem, seeds, self.settings", "problem, [0], self.settings", EVERYTHING),
    ],
)
def test_an_edit_outdates_what_it_can_change(tmp_path, file, old, new, stale):
    copy = shutil.copytree(PACKAGE, tmp_path / "qiealab", ignore=shutil.ignore_patterns("papers", "render"))
    source = (copy / file).read_text("utf-8")
    assert old in source
    (copy / file).write_text(source.replace(old, new), "utf-8")
    script = f"from {built_in.__name__} import identity; print(*(identity(*each) for each in {SUBJECTS}))"
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    after = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True).split()
    pairs = zip(SUBJECTS, after, strict=True)
    assert {name for (kind, name), code in pairs if code != built_in.identity(kind, name)} == stale


def test_a_new_option_keeps_the_keys_of_runs_from_before_it(monkeypatch):
    @dataclass(frozen=True)
    class Later:
        rule: Annotated[str, Option("", before="old")] = "new"

    def task(**options):
        return tasks.Task("random_search", options, "sphere", 2, {}, RunSettings(10), "")

    stored = task().as_dict()
    monkeypatch.setitem(ALGORITHMS, "random_search", replace(ALGORITHMS["random_search"], options=Later))
    monkeypatch.setattr(tasks, "_implied_options", tasks._implied_options.__wrapped__)
    assert task(rule="old").key == tasks.digest(stored) != task(rule="new").key
    assert tasks.Task.from_dict(stored).options == {"rule": "old"}


def test_a_difference_is_laid_on_the_problem_or_else_on_the_algorithm():
    def sample(subject, problem, repeated):
        return {"subject": subject, "task": {"problem": problem}, "digest": "same", "repeated": repeated}

    samples = [
        sample("problem step", "step", "other"),
        sample("problem sphere", "sphere", "same"),
        sample("algorithm de", "step", "other"),
        sample("algorithm de", "sphere", "same"),
        sample("algorithm pso", "sphere", "other"),
        sample("algorithm ga", "step", "same"),
    ]
    found = differences(samples, {each["subject"] for each in samples})
    assert set(found) == {"problem step", "algorithm pso", "algorithm ga"}
