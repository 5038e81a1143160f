"""Imports follow the flow of the data."""

import ast
import re
import subprocess
import sys
from pathlib import Path

from qiealab.study.locations import PACKAGE

# A part imports only from its own layer and from earlier ones.
LAYERS = [
    ["arrays", "errors", "limits", "options", "textfiles", "__version__"],
    ["tabular"],
    ["problems"],
    ["engine"],
    ["algorithms"],
    ["study", "usercode", "compat"],
    ["analysis"],
    ["render"],
    ["papers", "compat/step_kinds"],  # which only gives two of the papers' kinds their former path
    ["pipeline"],
    ["report"],
    ["api"],
    ["commands"],
    ["cli", "__init__", "project_template"],
]
RANKS = {part: rank for rank, parts in enumerate(LAYERS) for part in parts}


def rank_of(parts):
    """Of a module, given as the parts of its name below the package. One without a layer is an error."""
    return RANKS.get("/".join(parts[:2])) or RANKS[parts[0]]


def imports_of(file):
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


def test_no_part_imports_a_later_layer_or_snakemake():
    for file in PACKAGE.rglob("*.py"):
        rank = rank_of(file.relative_to(PACKAGE).with_suffix("").parts)
        for top, *parts in imports_of(file):
            assert top != "snakemake", file
            assert top != "qiealab" or rank_of(parts or ["__init__"]) <= rank, (file, parts)


def test_the_architecture_page_shows_the_packages_in_that_order():
    page = (Path(__file__).parents[1] / "docs/architecture.md").read_text("utf-8")
    packages = [part for part in RANKS if (PACKAGE / part / "__init__.py").is_file()]
    assert re.findall(r"^(\w+)/ ", page, re.M) == packages


def test_a_job_loads_no_heavy_library():
    script = """
import sys, qiealab.study.runs.worker
from qiealab.algorithms import registry as algorithms
from qiealab.problems import registry as problems
list(map(algorithms.get_algorithm, algorithms.MODULES)), list(map(problems.get_family, problems.MODULES))
print(*{"pandas", "matplotlib", "scipy", "pydantic", "yaml"} & set(sys.modules), end="")
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout == b""
