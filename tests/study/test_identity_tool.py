"""When `make identities` vouches for a change, and what it says when it does not."""

import pytest
from identities import differences
from identity_lines import changed_places

from clones import Clone
from qiealab.study.identity.code_hash import module_file
from qiealab.study.identity.definitions import Module

EARLIER = """\
LIMIT = 3
TWICE = 2 * LIMIT
class Walker:
    pace = 1
    def go(self, x):
        if x > 9:
            return self.pace
        return x
def step(x, scale=1):
    if x < 0:
        raise InputError("negative")
    if x > 100:
        x = min(x, TWICE)
        x += 1
    return sorted(x, key=lambda each: each)
"""


@pytest.mark.parametrize(
    ("old", "new", "today", "earlier"),
    [
        ("LIMIT = 3", "# A comment moves every line.\nLIMIT = 3", [], []),
        ("LIMIT = 3", "LIMIT = 4", [13], []),
        ("pace = 1", "pace = 2", [7], []),
        ("x += 1", "x += 2", [14], [14]),
        ("        x += 1", "    x += 1", [14], [14]),
        ("        x += 1\n", "", [], [14]),
        ("scale=1", "scale=2", [10], [10]),
        ("each: each", "each: -each", [15, "lambda"], [15, "lambda"]),
        ('("negative")', '("negative") from None', [], []),
    ],
)
def test_which_lines_a_change_needs_executed(tmp_path, old, new, today, earlier):
    assert old in EARLIER
    for folder, text in (("earlier", EARLIER), ("today", EARLIER.replace(old, new))):
        (tmp_path / folder / "qiealab/problems").mkdir(parents=True)
        (tmp_path / folder / "qiealab/problems/knapsack_sums.py").write_text(text)
    module = Module(tmp_path / "today/qiealab/problems/knapsack_sums.py")
    module.file = module_file("qiealab.problems.knapsack.sums")  # where that module has moved
    found = changed_places(set(module.definitions), tmp_path / "earlier")
    lines = [["lambda" if each.is_lambda else each.first for each in sorted(side)] for side in found]
    assert lines == [today, earlier]


def test_a_difference_is_laid_on_the_problem_or_else_on_the_algorithm():
    def sample(subject, problem, repeated):
        return {"subject": subject, "task": {"problem": problem}, "digest": "same", "repeated": repeated}

    samples = [
        sample("problem step", "step", "other"),
        sample("problem sphere", "sphere", "same"),
        sample("algorithm de", "step", "other"),
        sample("algorithm de", "trap", "other"),
        sample("algorithm de", "sphere", "same"),
        sample("algorithm pso", "sphere", "other"),
        sample("algorithm ga", "step", "same"),
    ]
    assert set(differences(samples, ["problem trap"])) == {"problem step", "algorithm pso", "algorithm ga"}


@pytest.fixture
def clone(tmp_path):
    return Clone(tmp_path)


def test_a_changed_result_is_refused_until_it_is_named(clone):
    clone.edit("problems/planar.py", "- 6\n", "- 7\n")
    assert "make identities CHANGED='branin'" in clone.identities(succeeds=False)
    assert not clone.changed_rows()
    assert "Added: none. Renewed: problem branin." in clone.identities("branin")
    (entry,) = clone.changed_rows().values()
    assert entry["identity"] == entry["code"]


def test_a_line_that_no_sample_executes_is_refused_until_it_is_accepted(clone):
    late = "if strings.size == 12_345:\n        strings = strings + 1\n    return strings.sum("
    clone.edit("problems/bit_strings.py", "return strings.sum(", late)
    said = clone.identities(succeeds=False)
    assert said.count("problems/bit_strings.py:") == 2  # in the list, and in the advice
    place = said.partition("UNREACHED='")[2].partition("'")[0]
    assert f"{place}: strings = strings + 1" in said
    clone.identities("--unreached", place)
    ((subject, entry),) = clone.changed_rows().items()
    assert subject == "problem onemax"
    assert entry["identity"] == clone.committed[subject]["identity"]


def test_a_table_that_was_merged_over_other_code_vouches_for_nothing(clone):
    clone.edit("problems/planar.py", "- 6\n", "- 7\n")
    clone.edit("study/identity/identities.json", "{\n", "{\n\n")
    clone.commit()
    assert "make identities CHANGED='branin'" in clone.identities(succeeds=False)


def test_a_missing_package_is_named_and_no_runs_are_given_up(clone):
    clone.edit("problems/bbob.py", "import ioh", "import ioh_that_is_absent as ioh")
    clone.identities(*(f"bbob_f{number}" for number in range(1, 25)))
    clone.commit()
    clone.edit("problems/bbob.py", "box(-5, 5,", "box(-5.0, 5.0,")
    said = clone.identities(succeeds=False)
    assert "needs the ioh package" in said
    assert "CHANGED" not in said
