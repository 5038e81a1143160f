"""Time CEC-2017 and CEC-2022 against minionpy's compiled code on one core, and compare their values.

    pip install minionpy
    python benchmarks/cec2017_speed.py

A batch is 51 runs of 50 points. minionpy gets it as one ready-made list, which is its fastest way.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # read when NumPy loads

from functools import partial

import minionpy
import numpy as np
from timing import cpu_seconds

import qiealab

SUITES = {2017: (30, (10, 30, 50, 100)), 2022: (12, (10, 20))}

for year, (count, dimensions) in SUITES.items():
    for dimension in dimensions:
        batch = np.random.default_rng(0).uniform(-100, 100, (51, 50, dimension))
        listed, ratios, gaps = batch.reshape(-1, dimension).tolist(), [], []
        for number in range(1, count + 1):
            ours = qiealab.get_problem(f"cec{year}_f{number}", dimension)
            theirs = getattr(minionpy, f"CEC{year}Functions")(function_number=number, dimension=dimension)
            gaps.append(np.abs(ours(batch).ravel() / theirs(listed) - 1).max())
            ratios.append(cpu_seconds(partial(theirs, listed), 2) / cpu_seconds(partial(ours, batch), 3))
        print(
            f"CEC-{year}, {dimension}-D: {min(ratios):.1f} to {max(ratios):.1f} times as fast, median "
            f"{np.median(ratios):.1f}; values differ by at most {max(gaps):.0e} of themselves"
        )
