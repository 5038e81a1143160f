"""Which changes to the package make a stored run stale."""

import json
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass, replace
from typing import Annotated

import pytest
from identities import present_hashes

from qiealab.algorithms.baselines.random_search import ALGORITHMS
from qiealab.engine.settings import RunSettings
from qiealab.options import Option
from qiealab.study.identity import built_in
from qiealab.study.locations import PACKAGE
from qiealab.study.runs import task as tasks


def test_the_table_knows_todays_code():
    table = json.loads(built_in.TABLE_FILE.read_text())
    assert {subject: entry["code"] for subject, entry in table.items()} == present_hashes(), "make identities"


ALL = set(present_hashes())
CEC = {subject for subject in ALL if subject.startswith("problem cec")}
ZAKHAROV = """import math

def zakharov(x):
    return sphere(x) + (0.5 * _index(x) * x).sum(-1) ** 4 * math.e

PROBLEMS = {
    "zakharov": _family("Zakharov", zakharov, 10),"""


def named(kind, names):
    return {f"{kind} {name}" for name in names.split()}


def outdated_by(folder, *edits):
    """The subjects whose hash differs in a copy of the package with these edits."""
    copy = shutil.copytree(PACKAGE, folder / "qiealab", ignore=shutil.ignore_patterns("papers", "render"))
    for file, old, new in edits:
        source = (copy / file).read_text("utf-8")
        assert old in source
        (copy / file).write_text(source.replace(old, new, 1), "utf-8")
    script = (
        f"from {built_in.__name__} import present_hash\n"
        f"print(*(present_hash(*each.split(' ', 1)) for each in {sorted(ALL)}))"
    )
    environment = os.environ | {"PYTHONPATH": str(folder)}
    after = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True).split()
    before = present_hashes()
    return {subject for subject, code in zip(sorted(ALL), after, strict=True) if code != before[subject]}


def test_wording_and_new_neighbours_outdate_nothing(tmp_path):
    assert not outdated_by(
        tmp_path,
        ("engine/execute.py", "the budget must be", "a budget has to be"),
        ("algorithms/binary/parts/gate.py", "rotation step, as", "the step, as"),
        ("algorithms/baselines/pso.py", "search=", "is_fitted=bool, search="),
        ("algorithms/registry.py", '["pso"]', '["pso"], "mine": ["mine"]'),
        ("problems/classic.py", "PROBLEMS = {", ZAKHAROV),
        ("problems/knapsack/table.py", "\nfrom ", "\nprint(end=str())\nfrom "),
    )


def test_an_edit_outdates_the_subjects_that_reach_it(tmp_path):
    stale = outdated_by(
        tmp_path,
        ("algorithms/baselines/pso.py", "runs.watch()", "runs.watch(); runs.random.uniform(1)"),
        ("algorithms/baselines/cmaes.py", "MOST_DOUBLINGS = 9", "MOST_DOUBLINGS = 5"),
        ("problems/classic.py", "quartic, 1.28", "quartic, 2"),  # an entry that another one takes
        ("problems/bit_strings.py", "import numpy as np", "import numpy.ma as np"),
    )
    assert stale == named("algorithm", "pso cmaes ipop_cmaes") | named(
        "problem", "quartic quartic_noise trap leading_ones"
    )


def test_a_definition_counts_in_other_modules_that_use_it(tmp_path):
    stale = outdated_by(tmp_path, ("problems/classic.py", "sphere(x) / 4000", "sphere(x) / 400"))
    assert stale - CEC == {"problem griewank"}
    assert named("problem", "cec2013_f10 cec2017_f22 cec2022_f11") <= stale


def test_a_module_that_acts_on_import_counts_whole(tmp_path):
    stale = outdated_by(
        tmp_path,
        ("problems/planar.py", "import numpy as np", "import numpy as np\nnp.pi = 3"),
        ("problems/bit_strings.py", "def onemax", "_ = np.seterr(all='raise')\ndef onemax"),
        ("algorithms/baselines/ga.py", "ALGORITHMS =", "@print\ndef unused(): pass\nALGORITHMS ="),
    )
    planar = named("problem", "foxholes six_hump_camel branin goldstein_price shubert")
    assert stale == planar | named("problem", "onemax trap leading_ones") | {"algorithm ga"}


@pytest.mark.parametrize(
    "edit",
    [
        ("engine/runs.py", "self.sign * trace", "trace"),
        ("problems/registry.py", "Placement(**shared)", "Placement()"),
        ("study/runs/task.py", "sort_keys=True", "sort_keys=bool(1)"),
    ],
)
def test_the_engine_and_the_builders_count_for_all(tmp_path, edit):
    assert outdated_by(tmp_path, edit) == ALL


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
