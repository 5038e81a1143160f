"""Show how a file is understood: what each row and column is taken for, and the values.

It reads a published table, a table of final values, a knapsack, a graph, a QUBO, a
competition's result file, or a folder of those. It needs no study. The options are the keys
that a study would give where the file leaves something open.
"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

_KINDS = ("published", "final-values", "competition", "knapsack", "multi-knapsack", "max-cut", "qubo")


def add_arguments(parser: ArgumentParser) -> None:
    """The file, and what a study could state about it."""
    parser.add_argument("file", metavar="FILE", type=Path, help="a file, or a folder of result files")
    parser.add_argument("--as", dest="kind", choices=_KINDS, help="by default it is told from the content")
    parser.add_argument("--sheet", help="a workbook's sheet: its name, or its place from 1")
    parser.add_argument("--decimal", choices=("point", "comma"), help="the decimal sign")
    parser.add_argument("--ignore", metavar="HEADING", action="append", default=[], help="pass over a column")
    parser.add_argument("--numbering", choices=("code", "report"), help="CEC-2017's: 1 to 30, or 1 to 29")
    results = parser.add_argument_group("imported results")
    results.add_argument("--algorithm", metavar="NAME", help="which of a table's algorithms")
    results.add_argument("--protocol", metavar="NAME", help="the competition; by default the rows tell it")
    results.add_argument("--evaluations", metavar="N", type=int, help="the budget, if not a protocol's")
    results.add_argument("--dimension", metavar="D", type=int, help="if the files' names do not give it")
    results.add_argument("--files", metavar="PATTERN", default="*", help="which of a folder's files")
    results.add_argument("--order", choices=("function_first", "dimension_first"), help="in the files' names")
    instances = parser.add_argument_group("knapsacks, graphs and QUBOs")
    formats = "table, pisinger, pisinger_csv, kplib or jooken; orlib or mknap2; orlib, biqmac or qbsolv"
    instances.add_argument("--format", default="auto", help=formats)
    instances.add_argument("--entry", help="which of a file's instances: its name, or its place from 1")
    instances.add_argument("--maximize", choices=("true", "false"), help="the sense of a qbsolv file")
    instances.add_argument("--repeated", choices=("add", "once"), help="a pair that is listed twice")


def run(arguments: Namespace) -> None:
    """Print the reading."""
    from qiealab.commands.reading import show

    show(arguments)
