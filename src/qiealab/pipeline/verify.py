"""Check the snapshot's files, and re-run a sample of its runs: `python -m qiealab.pipeline.verify`."""

import gzip
import json
import random
from collections import defaultdict
from typing import Any

import numpy as np

from qiealab.analysis.significance import rank_sum_outcomes
from qiealab.errors import InputError, exit_on_bad_input
from qiealab.pipeline.manifest import REFERENCE, checked_manifest
from qiealab.render.text import counted
from qiealab.study.identity.origin import as_it_bears_on, gives_same_bits, this_origin
from qiealab.study.runs.task import IMPORTED, Task, make_problem

_LONGEST_RUN = 3  # estimated seconds; slower cells are drawn only where an algorithm has no others
_EXACT_RUNS = 2
_TESTED_RUNS = 20


def verify() -> None:
    manifest = checked_manifest()
    cells = _sample(manifest["studies"])
    exact = [_made_as_here(cell, manifest) for cell in cells]
    if any(exact):
        print(f"Same CPU type and versions for {counted(sum(exact), 'cell')}: comparing bits.")
    if not all(exact):
        print(
            f"Another machine or versions for {counted(exact.count(False), 'cell')}: comparing by rank tests."
        )
    pairs = []
    for cell, is_exact in zip(cells, exact, strict=True):
        stored = cell["best"][: _EXACT_RUNS if is_exact else _TESTED_RUNS]
        seeds = range(cell["first_seed"], cell["first_seed"] + len(stored))
        pairs.append((np.array(stored), Task.from_dict(cell["task"]).run(seeds).records["best"]))
    # Rounded, or runs that all end at the optimum would be ranked by their last bits.
    ranked = [(a.round(8), b.round(8)) for (a, b), is_exact in zip(pairs, exact, strict=True) if not is_exact]
    outcomes = iter(rank_sum_outcomes(ranked) if ranked else [])
    agree = [
        np.array_equal(*pair) if is_exact else next(outcomes) == "tie"
        for pair, is_exact in zip(pairs, exact, strict=True)
    ]
    for cell, agrees in zip(cells, agree, strict=True):
        print(f"{'agrees ' if agrees else 'DIFFERS'}  {cell['description']}")
    if not all(agree):
        raise InputError(f"{agree.count(False)} of {len(cells)} sampled cells differ from {REFERENCE}")


def _made_as_here(cell: dict[str, Any], manifest: dict[str, Any]) -> bool:
    # Format 1 names only the machine that took the snapshot, which need not have made its runs.
    origins = [manifest["origins"][at] for at in cell.get("origins", [])[:_EXACT_RUNS]]
    here = as_it_bears_on(cell["task"], this_origin())
    return bool(origins) and all(gives_same_bits(here, origin) for origin in origins)


def _sample(studies: list[str]) -> list[dict[str, Any]]:
    """One cell for each algorithm of each study, the same every time."""
    groups, absent = defaultdict(list), 0
    for study in studies:
        for cell in json.loads(gzip.decompress((REFERENCE / study / "cells.json.gz").read_bytes())):
            if cell["task"]["algorithm"] == IMPORTED:
                continue
            if _has_its_data(cell):
                groups[study, cell["task"]["algorithm"]].append(cell)
            else:
                absent += 1
    if absent:
        print(f"Left out: {counted(absent, 'cell')} that ran on data files which are not here.")
    draw, sample = random.Random(0), []
    for cells in groups.values():
        limit = max(_LONGEST_RUN, min(cell["seconds"] for cell in cells))
        sample.append(draw.choice([cell for cell in cells if cell["seconds"] <= limit]))
    return sample


def _has_its_data(cell: dict[str, Any]) -> bool:
    """Without its file a problem may fall back on generated data, and would then differ for no fault."""
    if not cell["fingerprint"]:
        return True
    task = Task.from_dict(cell["task"])
    try:
        problem = make_problem(task.problem, task.dimension, task.problem_options)
    except InputError:
        return False
    return bool(problem.fingerprint == cell["fingerprint"])


if __name__ == "__main__":
    with exit_on_bad_input():
        verify()
