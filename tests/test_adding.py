"""Following docs/adding.md, step by step, gives an algorithm and a problem that pass their tests."""

import re

from identities import ROOT

from clones import Clone

STEP = re.compile(r"`(?P<file>[\w./]+)`:\n\n```(?P<language>python|diff)\n(?P<text>.*?)^```$", re.M | re.S)
TESTS = [
    "tests/algorithms/test_contract.py",
    "tests/algorithms/baselines/test_climbers.py",
    "tests/problems/test_real_valued.py",
    "tests/problems/test_zakharov.py",
    "tests/study/test_identity.py",
    "tests/users/test_docs.py",
]
CHOSEN = "climbers or zakharov or titles_are_distinct or knows_todays_code or lists_each_once"


def test_the_examples_pass_the_suite_and_touch_only_their_own_identities(tmp_path):
    clone = Clone(tmp_path, ["src", "tools", "workflow", "tests", "docs", "pyproject.toml"])
    page = (ROOT / "docs/adding.md").read_text("utf-8")
    steps = STEP.findall(page)
    assert 2 * len(steps) == page.count("```")
    for name, language, text in steps:
        file = tmp_path / name
        if language == "diff":
            lines = text.splitlines(keepends=True)
            before = "".join(line[1:] for line in lines if not line.startswith("+"))
            assert before in file.read_text("utf-8"), name
            text = file.read_text("utf-8").replace(before, "".join(line[1:] for line in lines), 1)
        file.write_text(text, "utf-8")

    assert "Added: algorithm climbers, problem zakharov. Renewed: none." in clone.identities()
    assert set(clone.changed_rows()) == {"algorithm climbers", "problem zakharov"}
    said = clone.python("-m", "pytest", "--verbose", "-k", CHOSEN, *TESTS)
    assert all(re.search(f"{file}::.* PASSED", said) for file in TESTS)
    clone.python("-m", "ruff", "check", *(name for name, *_ in steps if name.endswith(".py")))
