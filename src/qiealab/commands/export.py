"""Write finished runs for iohinspector and IOHanalyzer, or as a competition's result files.

Run it in the folder where Snakemake ran. Settings come from config.yaml: repeat here whatever
--config changed.
"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from qiealab.commands.choosing import add_study_arguments, chosen_plan


def add_arguments(parser: ArgumentParser) -> None:
    """The studies, the format and the place."""
    add_study_arguments(parser)
    parser.add_argument("--archives", metavar="DIR", action="append", help="also take runs from this archive")
    parser.add_argument("--seeds-per-job", metavar="N", help="has no effect; runs are found in any jobs")
    formats = ("iohprofiler", "competition")
    parser.add_argument("--format", choices=formats, default=formats[0], help="by default iohprofiler")
    about = "write to DIR/<study>; by default to results/<scale>/<study>/<format>"
    parser.add_argument("--to", metavar="DIR", type=Path, help=about)


def run(arguments: Namespace) -> None:
    """Check every study, and only then write."""
    from qiealab.study.competition.writing import result_files, write_result_files
    from qiealab.study.runs.iohprofiler import check_exportable, export_study

    folders = {
        study: arguments.to / study.name if arguments.to else study.folder / arguments.format
        for study in chosen_plan(arguments).studies.values()
    }
    if arguments.format == "competition":
        files = {folder: result_files(study, folder) for study, folder in folders.items()}
        for folder, own in files.items():
            write_result_files(own)
            print(f"Wrote {len(own):,} result files to {folder}")
        return
    for study, folder in folders.items():
        check_exportable(study, folder)
    for study, folder in folders.items():
        export_study(study, folder)
        print(f"Wrote {sum(len(cell.seeds) for cell in study.cells):,} runs of {study.name} to {folder}")
