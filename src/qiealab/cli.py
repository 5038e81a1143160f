"""The `qiealab` command. A subcommand is a module of `qiealab.commands`, listed in COMMANDS."""

import argparse
import io
import os
import sys
from collections.abc import Sequence

from qiealab import __version__
from qiealab.commands import archive, check, export, init, listing, read
from qiealab.errors import exit_on_bad_input, known_name

# Each module has `add_arguments(parser)` and `run(arguments)`, and its docstring is its help.
# `run` may return an exit status.
COMMANDS = {"init": init, "list": listing, "read": read, "check": check, "export": export, "archive": archive}

_EPILOG = """Snakemake runs the studies:
  qiealab init demo && cd demo && snakemake --cores all"""


def main(argv: Sequence[str] | None = None) -> None:
    """Run the subcommand that the first word names."""
    words = list(sys.argv[1:] if argv is None else argv) or ["--help"]
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # not every terminal can show a π
    with exit_on_bad_input():
        if not words[0].startswith("-"):
            words[0] = known_name(words[0], COMMANDS, "command")
        arguments = _parser().parse_args(words)
        status = None
        try:
            status = arguments.run(arguments)
            sys.stdout.flush()
        except BrokenPipeError:  # `qiealab list | head` is no fault
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    if status:
        raise SystemExit(status)


def _parser() -> argparse.ArgumentParser:
    as_typed = argparse.RawDescriptionHelpFormatter
    description = "Compare optimisers, your own among them, and re-run four papers on quantum-inspired ones."
    parser = argparse.ArgumentParser("qiealab", None, description, _EPILOG, formatter_class=as_typed)
    parser.add_argument("--version", action="version", version=f"qiealab {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, module in COMMANDS.items():
        about = module.__doc__ or ""
        summary = about.partition("\n")[0]
        command = commands.add_parser(name, help=summary, description=about, formatter_class=as_typed)
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser


if __name__ == "__main__":
    main()
