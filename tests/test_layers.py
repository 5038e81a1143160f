"""Imports follow the flow of the data."""

import ast
import subprocess
import sys

import pytest

from qiealab.study.locations import PACKAGE

FLOW = ["problems", "engine", "algorithms", "study", "analysis", "render", "papers", "pipeline", "report"]


def imports_of(layer):
    for file in (PACKAGE / layer).rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.Import):
                yield from ((file, alias.name.split(".")) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from ((file, [*node.module.split("."), alias.name]) for alias in node.names)


@pytest.mark.parametrize("layer", FLOW)
def test_no_layer_imports_a_later_one_or_snakemake(layer):
    later = FLOW[FLOW.index(layer) + 1 :]
    for file, parts in imports_of(layer):
        assert parts[0] != "snakemake", file
        assert not (parts[0] == "qiealab" and parts[1] in later), file


def test_a_job_loads_no_heavy_library():
    script = """
import sys, qiealab.study.runs.worker
from qiealab.algorithms import registry as algorithms
from qiealab.problems import registry as problems
list(map(algorithms.get_algorithm, algorithms.MODULES)), list(map(problems.get_family, problems.MODULES))
print(*{"pandas", "matplotlib", "scipy", "pydantic", "yaml"} & set(sys.modules), end="")
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout == b""
