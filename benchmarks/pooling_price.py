"""Compare the planner's price for users' algorithms with the CPU time that their jobs take.

    python benchmarks/pooling_price.py [CALLS]

The algorithms are those of pooling_speed.py, with 51 seeds. Each run makes CALLS calls, 400 by default.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # read when NumPy loads

import contextlib
import json
import shutil
import sys
import tempfile
from pathlib import Path

from pooling_speed import BY_POINTS_PER_CALL
from timing import cpu_seconds

from qiealab.pipeline.plan import Plan
from qiealab.pipeline.work import Work
from qiealab.study.planning.costs import slowness
from qiealab.study.runs.orders import Guards
from qiealab.study.runs.own_runs import OwnRuns

CALLS = int(sys.argv[1]) if sys.argv[1:] else 400
PROBLEMS = [{"name": "cec2017_f5", "dimensions": 10}, {"name": "cec2017_f21", "dimensions": 30}]
EXPERIMENTS = {
    f"{width} per call": {"algorithms": f"own.py:{optimizer.__name__}", "evaluations": width * CALLS}
    for width, optimizer in BY_POINTS_PER_CALL.items()
}
source = Path(__file__).resolve().with_name("pooling_speed.py")

with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
    shutil.copy(source, "own.py")
    Path("study.yaml").write_text(json.dumps({"problems": PROBLEMS, "runs": 51, "experiments": EXPERIMENTS}))
    work = Work(Plan({"studies": "study.yaml"}))
    for name, job in work.jobs.items():
        (cell,) = job.cells
        taken = cpu_seconds(OwnRuns(cell.task, job.seeds, Guards(**work.order(name).guards)).compute)
        price = slowness() * job.seconds
        print(f"{cell.experiment}, {job.description}: {price:.2f} s, {price / taken:.2f} of what it took")
