"""Add finished runs to an archive: compact files that can be committed or shared.

Each call writes only the runs that the archive lacks, in new files, and changes no old one. It may
be used while Snakemake is still at work. To use an archive in place of computing:

  snakemake --cores all --config archives='[results/reference]'

Run it in the folder where Snakemake ran. Settings come from config.yaml: repeat here whatever
--config changed.
"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from qiealab.commands.choosing import add_study_arguments, chosen_plan


def add_arguments(parser: ArgumentParser) -> None:
    """The studies, and where and how to archive them."""
    add_study_arguments(parser)
    about = "write to DIR/archive; by default DIR is results/reference"
    parser.add_argument("--to", metavar="DIR", type=Path, default=Path("results/reference"), help=about)
    parser.add_argument("--whole", action="store_true", help="round nothing; takes several times the space")


def run(arguments: Namespace) -> None:
    """Archive the finished runs, and say how many of each study's the archive has."""
    from qiealab.compat.untracked import record_inputs
    from qiealab.study.archives.adding import add_to_archive
    from qiealab.study.runs.stored import StoredRuns

    plan = chosen_plan(arguments).without_archives()
    cells = [cell for study in plan.studies.values() for cell in study.cells]
    record_inputs(cells, StoredRuns(cells))
    for file, runs in add_to_archive(cells, arguments.to, arguments.whole):
        print(f"Wrote {runs:,} runs to {file} ({file.stat().st_size / 1e6:.2f} MB)")
    archived = StoredRuns(cells, [arguments.to], raw=False)
    for name, study in plan.studies.items():
        held = sum(len(seeds) for cell in study.cells for _, seeds in archived.parts(cell))
        wanted = sum(len(cell.seeds) for cell in study.cells)
        print(f"{name}, {plan.scale} scale: the archive has {held:,} of {wanted:,} runs.")
