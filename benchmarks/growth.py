"""How time and memory grow: with budget and runs, and in the stages after the runs. About eight minutes.

`OPENBLAS_NUM_THREADS=1 python benchmarks/growth.py [FOLDER]`

The stages work on made-up results, in a scratch folder unless one is named.
"""

import contextlib
import sys
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from timing import cpu_seconds, measured_process

import qiealab
from qiealab.engine.execute import Outcome, as_records
from qiealab.pipeline.plan import Plan
from qiealab.study.locations import built_in_studies
from qiealab.study.planning.cells import Cell
from qiealab.study.planning.jobs import Job
from qiealab.study.runs.stored import StoredRuns, result_path
from qiealab.study.store import read_result, write_result

USER_STUDY = """
algorithms: [srqea, de, pso, ga, abc]
problems: [sphere, rastrigin, ackley, griewank, rosenbrock]
dimensions: [10, 30]
evaluations: 3e4
runs: {runs}
"""
PACKED_STUDY = """
algorithms: de
problems: sphere
sweep: {{problem.optimum_at: {{from: 0, to: 1, points: {cells}}}}}
dimensions: 10
evaluations: 100
"""


def time_against_size() -> None:
    problem = qiealab.get_problem("rastrigin", 30)
    qiealab.run("de", problem, [0], 1)  # imports
    print("| Algorithm | 25 runs of 30,000, seconds | 10 times the budget | 10 times the runs |")
    for name in ("de", "srqea"):
        sizes = [(25, 30_000), (25, 300_000), (250, 30_000)]
        usual, *larger = (
            cpu_seconds(partial(qiealab.run, name, problem, range(n), each)) for n, each in sizes
        )
        print(f"| {name} | {usual:.2f} |", " | ".join(f"× {each / usual:.1f}" for each in larger), "|")


def made_up(cell: Cell, seeds: range, rng: np.random.Generator) -> Outcome:
    """Random falling curves in the shape that the cell's real results would have."""
    settings, runs = cell.task.settings, len(seeds)
    real = (
        replace(cell.task, settings=replace(settings, budget=600 if settings.record else 1)).run([0]).records
    )
    checkpoints, targets = settings.checkpoints(), settings.targets()
    samples = settings.samples + 1 if settings.record else 0
    errors = 1e4 * np.exp(-np.cumsum(rng.exponential(rng.uniform(0.01, 0.2), (runs, len(checkpoints))), 1))
    reached = errors[:, None] <= targets[:, None]
    trace = (cell.optimum or 0) + (-errors if cell.maximize else errors)
    columns = {name: np.repeat(real[name], runs, 0) for name in real.dtype.names}
    columns |= {
        "seed": np.array(seeds),
        "trace": trace,
        "best": trace[:, -1],
        "x": rng.random(columns["x"].shape),
    }
    columns |= {
        "hits": checkpoints[reached.argmax(2)] * reached.any(2),
        "evaluations": np.full(runs, settings.budget),
    }
    columns["generations"] = rng.integers(100, 1000, runs)
    for name in columns:
        if name.startswith("note:"):
            columns[name] = rng.random(runs)
        elif name.startswith("measure:"):
            columns[name] = rng.random((runs, samples, *real[name].shape[2:]))
    return Outcome(as_records(columns), checkpoints, targets, np.arange(samples))


def stages(title: str, studies: list[str]) -> None:
    plan, rng = Plan({"studies": studies}), np.random.default_rng(0)
    for job in plan.jobs.values():
        if not result_path(job).exists():
            write_result(result_path(job), {cell.task: made_up(cell, job.seeds, rng) for cell in job.cells})
    commands = {
        f"{stage} {name}": ["qiealab.pipeline.stages", stage, plan.config_for(study), name]
        for name, study in plan.studies.items()
        for stage in ["collect", "tables", "figures", *(["judge"] if study.file.paper else [])]
    } | {"report": ["qiealab.report.build", plan.config_for()]}
    costs = {name: measured_process([sys.executable, "-m", *command]) for name, command in commands.items()}
    runs, slowest = sum(job.runs for job in plan.jobs.values()), max(costs, key=lambda name: costs[name][0])
    print(
        f"| {title} | {runs:,} | {sum(seconds for seconds, _ in costs.values()):.0f} "
        f"| {slowest}, {costs[slowest][0]:.0f} | {max(megabytes for _, megabytes in costs.values()):.0f} |",
        flush=True,
    )


def packed_file() -> None:
    """Reading one file cell by cell should take time in proportion to its cells."""
    print("| Cells in one file | Cell by cell, seconds | Against reading all at once |")
    for count in (50, 500):
        Path("packed.yaml").write_text(PACKED_STUDY.format(cells=count))
        cells = Plan({"studies": "packed.yaml"}).studies["packed"].cells
        path, outcome = result_path(Job(cells, cells[0].seeds)), cells[0].task.run(cells[0].seeds)
        write_result(path, {cell.task: outcome for cell in cells})
        by_cell = cpu_seconds(lambda cells=cells: list(map(StoredRuns(cells).outcome, cells)))
        print(f"| {count} | {by_cell:.2f} | × {by_cell / cpu_seconds(partial(read_result, path)):.1f} |")
        path.unlink()


def main(folder: str = "") -> None:
    time_against_size()
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(folder or scratch):
        packed_file()
        print("| Studies | Runs | CPU seconds | Slowest stage, seconds | Peak MB |")
        for name, runs in (("usual", 25), ("tenfold", 250)):
            Path(f"{name}.yaml").write_text(USER_STUDY.format(runs=runs))
            stages(f"A user's, {name}", [f"{name}.yaml"])
        stages("All five, paper scale", list(built_in_studies()))


if __name__ == "__main__":
    main(*sys.argv[1:])
