"""Say whether a printed design holds, allowing for its rounding.

It checks the box, the grid, the constraints and the printed value, compares that with the
optimum, and tries the problem's other variants. Type each number as it is printed: its
digits say how far it may be off.

  qiealab check pressure_vessel 0.8125 0.4345 42.089181 176.758731 --value 6051.5639
  qiealab check welded_beam table.txt
  qiealab check my_study.yaml 0.788 0.408 --value 263.68

The exit status is 0 if every design holds, 1 if one does not, and 2 for input that cannot be read.
"""

import re
import sys
from argparse import ArgumentParser, Namespace

from qiealab.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    """The problem, and one design or a table of them."""
    parser._negative_number_matcher = re.compile(r"-[\d.]")  # or -3.1e4 would be taken for an option
    parser.add_argument("target", metavar="PROBLEM", help="a name, a study file, or file.py:function")
    about = "the variables in order; or a table's file, or - to paste one"
    parser.add_argument("design", metavar="X", nargs="+", help=about)
    parser.add_argument("--value", metavar="F", help="the value that is printed with the design")
    parser.add_argument("--decimal", choices=("point", "comma"), help="the decimal sign")
    own = parser.add_argument_group("your own problem")
    own.add_argument("--problem", metavar="LABEL", help="which of a study's problems")
    about = "as in a study file, such as 'bounds: [0, 1]' or 'constraints: limits'"
    own.add_argument("--option", metavar="'KEY: VALUE'", action="append", default=[], help=about)
    own.add_argument("--dimension", metavar="D", type=int, help="for a table, if the problem has no size")
    tables = parser.add_argument_group("tables")
    tables.add_argument("--sheet", help="a workbook's sheet: its name, or its place from 1")
    tables.add_argument("--ignore", metavar="HEADING", action="append", default=[], help="pass over a column")


def run(arguments: Namespace) -> int:
    """Print the findings, and return the exit status."""
    from qiealab.commands.checking import report

    try:
        text, is_faulty = report(arguments)
    except (InputError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    print(text)
    return int(is_faulty)
