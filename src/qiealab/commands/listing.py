"""List the algorithms, problems, studies, and kinds of table and figure, or explain one of them."""

from argparse import ArgumentParser, Namespace


def add_arguments(parser: ArgumentParser) -> None:
    """An optional name."""
    about = "algorithms, problems, studies, tables or figures; or one name, such as srqea, for detail"
    parser.add_argument("name", metavar="NAME", nargs="?", help=about)


def run(arguments: Namespace) -> None:
    """Print the overview, or the detail of the name."""
    from qiealab.commands.catalogue import describe, overview

    print(overview() if arguments.name is None else describe(arguments.name))
