"""Copies of the project: today's files in a repository of their own, and those of a release."""

import io
import json
import os
import shutil
import subprocess
import sys
import tarfile

import pytest
from identities import ROOT, present_hashes

TABLE = "src/qiealab/study/identity/identities.json"


def unpacked(release, folder):
    """That commit's files, without its results."""
    parts = ["src", "workflow", "profiles", "Snakefile", "docs", "README.md"]
    done = subprocess.run(["git", "archive", release, *parts], cwd=ROOT, capture_output=True)
    if done.returncode:
        pytest.skip("needs a clone with its whole history")
    with tarfile.open(fileobj=io.BytesIO(done.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder


class Clone:
    """Has one commit, which holds today's files."""

    def __init__(self, folder, parts=("src", "tools", "workflow")):
        self.folder = folder
        for part in parts:
            copy = shutil.copytree if (ROOT / part).is_dir() else shutil.copy
            copy(ROOT / part, folder / part)
        # With a table that is out of date, every call of the tool would sample everything.
        rows = {
            subject: {"identity": f"of {subject}", "code": code} for subject, code in present_hashes().items()
        }
        (folder / TABLE).write_text(json.dumps(rows, indent=1))
        (folder / ".gitignore").write_text("__pycache__\n")
        self._run("git", "init")
        self.commit()

    def commit(self):
        self._run("git", "add", "--all")
        author = ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
        self._run("git", *author, "commit", "--message", "Change")
        self.committed = self._table()

    def edit(self, file, old, new):
        path = self.folder / "src/qiealab" / file
        source = path.read_text("utf-8")
        assert old in source
        path.write_text(source.replace(old, new, 1), "utf-8")

    def python(self, *arguments, succeeds=True):
        return self._run(sys.executable, *arguments, succeeds=succeeds)

    def identities(self, *arguments, succeeds=True):
        return self.python("tools/identities.py", *arguments, succeeds=succeeds)

    def changed_rows(self):
        return {subject: row for subject, row in self._table().items() if row != self.committed.get(subject)}

    def _table(self):
        return json.loads((self.folder / TABLE).read_text())

    def _run(self, *command, succeeds=True):
        environment = os.environ | {"PYTHONPATH": str(self.folder / "src")}
        done = subprocess.run(command, cwd=self.folder, env=environment, capture_output=True, text=True)
        assert (done.returncode == 0) == succeeds, done.stdout + done.stderr
        assert "Traceback" not in done.stderr, done.stderr
        return done.stdout + done.stderr
