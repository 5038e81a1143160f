"""The arguments by which a command names the studies that Snakemake ran."""

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from qiealab.errors import InputError

if TYPE_CHECKING:
    from qiealab.pipeline.plan import Plan


def add_study_arguments(parser: ArgumentParser) -> None:
    """The studies and their scale."""
    parser.add_argument(
        "studies", metavar="STUDY", nargs="*", help="names or files; by default config.yaml's"
    )
    parser.add_argument("--scale", help="paper, standard or quick")


def chosen_plan(arguments: Namespace) -> "Plan":
    """The plan of config.yaml, with what the arguments change."""
    from qiealab.pipeline.config import Config, read_config_file
    from qiealab.pipeline.plan import Plan

    given = {key: getattr(arguments, key, None) for key in Config.model_fields}
    config = read_config_file() | {key: value for key, value in given.items() if value}
    if "studies" not in config:
        raise InputError("there is no config.yaml with studies here; go to your project, or name a study")
    return Plan(config)
