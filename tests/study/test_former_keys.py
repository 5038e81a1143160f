"""Runs that a release's own code stored are found by today's.

tests/newest_python.sh names a second Python in OTHER_PYTHON. Each then opens what the other has stored.
"""

import os
import subprocess
import sys

import pytest
from identities import RELEASES, ROOT

from clones import unpacked

OTHER = os.environ.get("OTHER_PYTHON")
PYTHONS = [(sys.executable, OTHER), (OTHER, sys.executable)] if OTHER else [(sys.executable, sys.executable)]
FILES = {
    "study.yaml": """
algorithms: [own.py:guess, de]
problems: [{name: "plain.py:cost", bounds: [-5, 5]}, sphere]
dimensions: 2
runs: 2
evaluations: 100
""",
    "own.py": """
from beside import label

def guess(objective, bounds, max_evaluations, rng):
    import sys
    sys.path.append("lib")
    from sizes import BATCH
    while label(BATCH):
        objective(rng.uniform(*bounds.T, (BATCH["points"], len(bounds))))
""",
    "beside.py": """label = lambda o: f"{o['points']} points" """,
    "lib/sizes.py": """BATCH = {"points": int(f"{len('seven')}")}""",  # a recorded input, and in no key
    "plain.py": "cost = lambda x: float(x @ x)",
}
STORE = """
from qiealab.study.archive import result_path
from qiealab.study.study import load_studies
from qiealab.study.worker import run_job
import sys
for job in load_studies("study.yaml")[0].jobs:
    sys.modules.pop("sizes", None)  # as in a process of its own
    run_job([cell.task for cell in job.cells], job.seeds, result_path(job))
"""
OPEN = """
from qiealab.study.runs.stored import StoredRuns
from qiealab.study.study import load_studies
cells = load_studies("study.yaml")[0].cells
stored = StoredRuns(cells)
print([stored.why_missing(cell) or len(stored.outcome(cell).records) for cell in cells])
"""


@pytest.mark.parametrize("release", RELEASES)
@pytest.mark.parametrize(("storing", "opening"), PYTHONS)
def test_they_are_kept_until_the_code_changes(tmp_path, release, storing, opening):
    project = tmp_path / "project"
    (project / "lib").mkdir(parents=True)

    def run(python, checkout, script):
        environment = os.environ | {"PYTHONPATH": str(checkout / "src")}
        return subprocess.check_output(
            [python, "-B", "-P", "-c", script], cwd=project, env=environment, text=True
        )

    for name, text in FILES.items():
        (project / name).write_text(text)
    run(storing, unpacked(release, tmp_path / "release"), STORE)
    assert run(opening, ROOT, OPEN).strip() == "[2, 2, 2, 2]"

    (project / "lib/sizes.py").write_text(FILES["lib/sizes.py"].replace("seven", "six"))
    (project / "plain.py").write_text(FILES["plain.py"] + " + 1")
    said = run(opening, ROOT, OPEN)
    assert said.count("their code or its data changed") == 2
    assert said.count("lib/sizes.py changed") == (release != RELEASES[-1])  # the first recorded no inputs
