"""Start a project: an example study with its own algorithm and problem, ready for Snakemake.

Nothing is overwritten. If any file is in the way, nothing is written.
"""

import contextlib
import os
import shlex
import shutil
from argparse import ArgumentParser, Namespace
from pathlib import Path

from qiealab.errors import InputError
from qiealab.study.locations import PACKAGE, WORKFLOW

# Profiles keep their places, so a command from the manual works in a project as in a checkout.
_SOURCES = {
    Path(): PACKAGE / "project_template",
    Path("profiles"): WORKFLOW.parent / "profiles",
    Path("workflow/profiles"): WORKFLOW / "profiles",
}


def add_arguments(parser: ArgumentParser) -> None:
    """The project's folder."""
    parser.add_argument("folder", metavar="DIR", type=Path, help="a new or an existing folder")


def run(arguments: Namespace) -> None:
    """Create the project, and say how to run it."""
    create_project(arguments.folder)
    print(f"Created a project in {arguments.folder}. Run it:\n")
    print(f"  cd {shlex.quote(str(arguments.folder))}\n  snakemake --cores all\n")
    print("Then open results/paper/report/index.html, and edit my_algorithm.py and my_study.yaml.")


def create_project(folder: Path) -> None:
    """Write all of the template's files, or none."""
    files = {
        folder / place / file.relative_to(source): file
        for place, source in _SOURCES.items()
        for file in sorted(source.rglob("*"))
        if file.is_file() and "__pycache__" not in file.relative_to(source).parts
    }
    folders = sorted({parent for target in files for parent in target.parents if not parent.is_dir()})
    in_the_way = [str(path) for path in [*folders, *files] if os.path.lexists(path)]
    if in_the_way:
        raise InputError(f"nothing was written, because these exist already: {', '.join(in_the_way)}")
    with contextlib.ExitStack() as undo:
        for new in folders:
            if not new.is_dir():  # `a/../b` can name one folder twice
                new.mkdir()
                undo.callback(new.rmdir)
        for target, source in files.items():
            with target.open("xb") as file:
                undo.callback(target.unlink)
                file.write(source.read_bytes())
            if os.access(source, os.X_OK):
                shutil.copymode(source, target)
        undo.pop_all()
