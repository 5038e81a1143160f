"""Time users' algorithms on CEC-2017 in 10-D with 51 seeds, against release 0.2, and compare their bits.

    python benchmarks/pooling_speed.py [CALLS]

It needs a clone with its history. Each run makes CALLS calls of the objective, 100 by default. The two
versions take turns, function by function, so that drift mostly cancels.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # read when NumPy loads

import hashlib
import io
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

import qiealab

RELEASE = "64a3eb3"
ROOT = Path(__file__).resolve().parents[1]
SEEDS, DIMENSION, FUNCTIONS = range(51), 10, [1, *range(3, 31)]


def climber(objective: Callable, bounds: np.ndarray, budget: int, rng: np.random.Generator) -> None:
    lower, upper = bounds.T
    x = rng.uniform(lower, upper)
    value = objective(x)
    while True:
        trial = np.clip(x + 0.05 * (upper - lower) * rng.standard_normal(len(x)), lower, upper)
        trial_value = objective(trial)
        if trial_value < value:
            x, value = trial, trial_value


def strategy(*arguments: object) -> None:
    from qiealab.project_template.my_algorithm import evolution_strategy

    evolution_strategy(*arguments)


def differential(objective: Callable, bounds: np.ndarray, budget: int, rng: np.random.Generator) -> None:
    lower, upper = bounds.T
    points = rng.uniform(lower, upper, (50, len(bounds)))
    values = objective(points)
    while True:
        base, one, other = points[rng.integers(50, size=(3, 50))]
        mutants = np.clip(base + 0.5 * (one - other), lower, upper)
        trials = np.where(rng.random(points.shape) < 0.9, mutants, points)
        trial_values = objective(trials)
        better = trial_values <= values
        points[better], values[better] = trials[better], trial_values[better]


BY_POINTS_PER_CALL = {1: climber, 10: strategy, 50: differential}


def serve() -> None:
    """Answer each line of input with the CPU time of those runs, and a hash of what they found."""
    for line in sys.stdin:
        width, number, calls = map(int, line.split())
        optimizer, problem = BY_POINTS_PER_CALL[width], qiealab.get_problem(f"cec2017_f{number}", DIMENSION)
        qiealab.run(optimizer, problem, range(3), 2)  # loads code and data
        started = time.process_time()
        runs = qiealab.run(optimizer, problem, SEEDS, width * calls)
        seconds = time.process_time() - started
        found = [(run.fun, run.x.tolist(), run.nfev, run.nit, run.trace.tolist(), run.hits) for run in runs]
        print(seconds, hashlib.sha256(repr(found).encode()).hexdigest(), flush=True)


def server(source: Path) -> subprocess.Popen:
    command, environment = [sys.executable, __file__, "serve"], os.environ | {"PYTHONPATH": str(source)}
    return subprocess.Popen(
        command, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    )


def asked(process: subprocess.Popen, *question: int) -> tuple[float, str]:
    print(*question, file=process.stdin, flush=True)
    seconds, found = process.stdout.readline().split()
    return float(seconds), found


def main(calls: int) -> None:
    archive = subprocess.check_output(["git", "-C", ROOT, "archive", RELEASE, "src"])
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder)
        with server(Path(folder, "src")) as release, server(ROOT / "src") as today:
            for width in BY_POINTS_PER_CALL:
                pairs = [[asked(each, width, n, calls) for each in (release, today)] for n in FUNCTIONS]
                seconds = np.array([[before[0], now[0]] for before, now in pairs])
                before, now = 1e6 * seconds.mean(0) / (len(SEEDS) * width * calls)
                ratios, same = seconds[:, 0] / seconds[:, 1], sum(a[1] == b[1] for a, b in pairs)
                print(
                    f"{width} per call: {before:.1f} µs per evaluation before, {now:.1f} now; "
                    f"{before / now:.1f} times as fast ({ratios.min():.1f} to {ratios.max():.1f}); "
                    f"the same bits on {same} of {len(pairs)} functions",
                    flush=True,
                )


if __name__ == "__main__":
    if sys.argv[1:] == ["serve"]:
        serve()
    else:
        main(int(sys.argv[1]) if sys.argv[1:] else 100)
