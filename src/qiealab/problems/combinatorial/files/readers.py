"""The reader of each problem, and which of them a file is for."""

import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from qiealab.errors import InputError
from qiealab.problems.combinatorial.files.graphs import read_graph
from qiealab.problems.combinatorial.files.knapsacks import NAME_LINE, Knapsack, read_knapsack
from qiealab.problems.combinatorial.files.qubos import read_qubo
from qiealab.problems.combinatorial.files.terms import QBSOLV_HEADER, Terms

READERS: dict[str, Callable[..., Knapsack | Terms]] = {
    "multi_knapsack": read_knapsack,
    "max_cut": read_graph,
    "qubo": read_qubo,
}
_HEADER = re.compile(r"\s*(?:[#%].*\n\s*)*\d+(?:[ \t]+[\d.]+){0,2}[ \t]*\n\s*(?P<next_line>.*)")


def problems_for(path: Path, start: str) -> list[str]:
    """Those for which a file, whose text has this start, may be meant. A graph looks just like a matrix."""
    if QBSOLV_HEADER.search(start):
        return ["qubo"]
    if NAME_LINE.search(start) and "+++" in start:
        return ["multi_knapsack"]
    header = _HEADER.match(start)
    if not header:
        return []
    for problem in ("multi_knapsack", "qubo"):
        with suppress(InputError):
            READERS[problem](path, entry=1)
            return [problem]
    if len(header["next_line"].split()) == 3:
        with suppress(InputError):
            read_qubo(path, format="biqmac", repeated="add")
            return ["max_cut", "qubo"]
    return []
