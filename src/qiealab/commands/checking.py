"""The input and the text of `qiealab check`."""

import re
import sys
import textwrap
from argparse import Namespace
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from qiealab.errors import InputError, counted, located
from qiealab.limits import MAX_FILE_BYTES
from qiealab.papers.printed_designs.judging import Design, Finding, has_fault, judge
from qiealab.papers.printed_designs.table import SIZE, read_designs
from qiealab.papers.printed_designs.target import Target, named_target, target_in_study
from qiealab.study.file.yaml_file import yaml_of_text
from qiealab.tabular.grid import Hints
from qiealab.tabular.numbers import Notation, parts_of
from qiealab.tabular.sources import grid_of_text, read_grid
from qiealab.textfiles import decoded

_WIDTH = 100
_PASTED = Path("the pasted table")
_CAUTION = (
    "This is a finding about the printed numbers, under this statement of the problem. A misprint, a slip in "
    "copying, or another statement of the problem can each be the cause."
)


def report(arguments: Namespace) -> tuple[str, bool]:
    """The findings as text, and whether any design does not hold."""
    first, *rest = arguments.design
    is_table = not rest and not re.fullmatch(r"[\d\s.,;eE+\-−–×^()\[\]]*\d[\s.,;)\]]*", first)
    lines, is_faulty = _of_table(first, arguments) if is_table else _of_one(arguments)
    caution = ["", textwrap.fill(_CAUTION, _WIDTH)] if is_faulty else []
    return "\n".join([*lines, *caution]), is_faulty


def _of_one(arguments: Namespace) -> tuple[list[str], bool]:
    typed = " ".join(arguments.design).strip("()[] \t\n")
    words = [word.rstrip(",") for word in re.split(r"[\s;]+", typed)]
    if len(words) == 1 and arguments.decimal != "comma":
        words = typed.split(",")
    x = tuple(_number(word, arguments.decimal) for word in words if word)
    with located("--value"):
        design = Design(x, "" if arguments.value is None else _number(arguments.value, arguments.decimal))
    target = _target(arguments, arguments.dimension or len(x))
    if len(x) != target.problem.dimension:
        wanted = counted(target.problem.dimension, "variable")
        raise InputError(f"{target.name} has {wanted}, not {len(x)}; give the value with --value")
    findings = judge(design, target)
    verdict = "does not hold" if has_fault(findings) else "holds"
    heading = f"{target.name} at {' '.join(x)}" + (f", printed as {design.value}" if design.value else "")
    return [heading, *_lines(findings), f"The design {verdict} as printed."], has_fault(findings)


def _number(word: str, decimal: str | None) -> str:
    parts = parts_of(word.strip())
    if parts is None or parts.second:
        raise InputError(f"{word[:40]!r} is not a number")
    if decimal is None and "," in word and "." not in word:
        raise InputError(f"'{word}' has a comma; give --decimal comma, or leave out the thousands separator")
    return Notation("," if decimal == "comma" else ".").read(parts.first)


def _of_table(name: str, arguments: Namespace) -> tuple[list[str], bool]:
    if arguments.value is not None:
        raise InputError(f"'{name}' is no design, and --value goes with one; a table gives its own values")
    target = _target(arguments, arguments.dimension)
    hints = Hints(arguments.sheet, arguments.decimal, arguments.ignore)
    if name == "-":
        text = decoded(sys.stdin.buffer.read(MAX_FILE_BYTES), _PASTED)
        grid = grid_of_text(_PASTED, text, hints, SIZE)
    else:
        grid = read_grid(Path(name), hints, SIZE)
    designs, account = read_designs(grid, target, hints.ignore)
    if not any(design.is_complete for design in designs):
        raise InputError(f"{grid.path}: no design has a number for every variable")
    lines, verdicts = [textwrap.fill(f"Read {account.in_brief()}", _WIDTH), ""], []
    for design in designs:
        findings = judge(design, target)
        verdict = "holds" if design.is_complete else "cannot be checked"
        verdicts.append("does not hold" if has_fault(findings) else verdict)
        lines += [
            f"{design.label}: {verdicts[-1]}",
            *_lines([each for each in findings if each.status != "holds"]),
        ]
    counts = "; ".join(f"{verdict}: {verdicts.count(verdict)}" for verdict in sorted(set(verdicts), key=len))
    return [*lines, "", f"As {target.name}, {counts}."], "does not hold" in verdicts


def _target(arguments: Namespace, dimension: int | None) -> Target:
    if not arguments.target.casefold().endswith((".yaml", ".yml")):
        if arguments.problem:
            raise InputError("--problem chooses among the problems of a study file")
        return named_target(arguments.target, _options(arguments.option), dimension)
    if arguments.option:
        raise InputError("--option goes with a name or a function; a study file has its own options")
    return target_in_study(arguments.target, arguments.problem, dimension)


def _options(given: Sequence[str]) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for text in given:
        found = re.fullmatch(r"\s*([\w -]+?)\s*[:=](.+)", text)
        if not found or found[1] in options:
            raise InputError(f"--option {text!r}: give each option once, as 'key: value'")
        options[found[1]] = yaml_of_text(found[2], Path(f"--option {found[1]}"))
    return options


def _lines(findings: Sequence[Finding]) -> Iterator[str]:
    for topic, status, text in findings:
        start = f"  {topic:<12} {status.upper() if status == 'fails' else status:<6} "
        yield textwrap.fill(
            text, _WIDTH, initial_indent=start, subsequent_indent=" " * len(start), break_on_hyphens=False
        )
