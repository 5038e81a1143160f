"""Estimate the core-hours of a scale from timed samples of every experiment. About five minutes.

`OPENBLAS_NUM_THREADS=1 python benchmarks/paper_cost.py [SCALE]`

Cells are drawn in proportion to their modelled cost. The mean ratio of measured to modelled time then
corrects the model's total for the experiment.
"""

import math
import sys
from collections import defaultdict
from dataclasses import replace

import numpy as np
from timing import cpu_seconds

from qiealab.pipeline.estimate import core_seconds
from qiealab.study.locations import built_in_studies
from qiealab.study.planning.jobs import Job
from qiealab.study.study import load_studies

SAMPLES = 70
SAMPLE_SECONDS = 1.5


def measured_over_modelled(job: Job) -> float:
    cell = job.cells[len(job.cells) // 2]
    cost, task = cell.cost, cell.task
    runs, share = min(len(job.seeds), cost.block), 1.0
    if cost.run_seconds > cost.block_seconds / 2 or cell.expected_evaluations < task.settings.budget:
        # Whole runs, since these may stop or settle on the way, and gain little from company.
        runs = min(max(int(SAMPLE_SECONDS / cost.seconds(1)), 1), runs)
    else:
        share = min(SAMPLE_SECONDS / cost.seconds(runs), 1)
        task = replace(task, settings=replace(task.settings, budget=math.ceil(share * task.settings.budget)))
    replace(task, settings=replace(task.settings, budget=1)).run([0])  # imports and data
    return cpu_seconds(lambda: task.run(job.seeds[:runs])) / (share * cost.seconds(runs))


def main(scale: str = "paper") -> None:
    experiments: dict[tuple[str, str], list[Job]] = defaultdict(list)
    for name in built_in_studies():
        for job in load_studies(name, scale)[0].jobs:
            experiments[name, job.cells[0].experiment].append(job)
    modelled = sum(map(core_seconds, experiments.values()))
    print(f"{sum(map(len, experiments.values()))} jobs, modelled at {modelled / 3600:.1f} core-hours")
    print("| Study | Experiment | Jobs | Samples | Modelled hours | Estimated hours | Longest job, minutes |")
    totals: dict[str, float] = defaultdict(float)
    rng = np.random.default_rng(0)
    for (study, experiment), jobs in experiments.items():
        seconds = np.array([job.seconds for job in jobs])
        count = math.ceil(SAMPLES * seconds.sum() / modelled)
        # Evenly spaced along the summed cost, which spreads the samples over algorithms and problems.
        drawn = np.cumsum(seconds).searchsorted(
            (np.arange(count) + rng.random(count)) / count * seconds.sum()
        )
        ratios = np.array([measured_over_modelled(jobs[index]) for index in drawn])
        hours = (core_seconds(jobs) + seconds.sum() * (ratios.mean() - 1)) / 3600
        totals[study] += hours
        print(
            f"| {study} | {experiment} | {len(jobs)} | {count} | {core_seconds(jobs) / 3600:.2f} "
            f"| {hours:.2f} | {seconds.max() * ratios.max() / 60:.1f} |",
            flush=True,
        )
    print(*(f"{study}: {hours:.1f}" for study, hours in totals.items()), sep="\n")
    print(f"In all: {sum(totals.values()):.1f} core-hours")


if __name__ == "__main__":
    main(*sys.argv[1:])
