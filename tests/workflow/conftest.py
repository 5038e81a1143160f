import os
import signal
import subprocess
import sys

import pytest

from qiealab.study.locations import SNAKEFILE


class Project:
    """A folder with one study, run by the real Snakefile."""

    def __init__(self, folder):
        self.folder = folder
        self.environment = dict(os.environ)
        self.snakefile = SNAKEFILE
        self.runs_file = folder / "results/paper/demo/runs.csv"
        folder.mkdir(exist_ok=True)
        self.write("config.yaml", "studies: [demo.yaml]")

    def write(self, name, text):
        (self.folder / name).write_text(text)

    def start(self, *arguments, target="collect_demo", cores=2):
        command = [
            sys.executable,
            "-m",
            "snakemake",
            *([target] if target else []),
            "--snakefile",
            self.snakefile,
            "--cores",
            str(cores),
        ]
        return subprocess.Popen(
            [*command, *arguments],
            cwd=self.folder,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
            # A test run in the background would pass on that it ignores Ctrl-C.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )

    def run(self, *arguments, succeeds=True, **options):
        process = self.start(*arguments, **options)
        output, _ = process.communicate()
        assert (process.returncode == 0) == succeeds, output
        assert "Traceback" not in output, output
        return output

    def results(self):
        """When each raw result was written."""
        return {path: path.stat().st_mtime_ns for path in sorted(self.folder.glob("results/raw/*/*/*.npz"))}

    def log_of(self, result):
        name = result.relative_to(self.folder / "results/raw").with_suffix(".log")
        return (self.folder / "results/logs/runs" / name).read_text()


@pytest.fixture
def new_project(tmp_path):
    return lambda name="a project": Project(tmp_path / name)
