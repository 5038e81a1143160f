"""One job: `python -m qiealab.study.runs.worker ORDER OUTPUT`.

A job computes all that its order lists and reuses nothing; the plan has left out what is stored.
Many jobs start here, so nothing on this path imports pandas, matplotlib, SciPy or pydantic.
"""

import contextlib
import json
import sys
import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from qiealab.engine.execute import Outcome
from qiealab.errors import InputError, exit_on_bad_input
from qiealab.study.identity.tracking import Tracker, tracking
from qiealab.study.planning.components import is_current
from qiealab.study.runs.orders import read_order
from qiealab.study.runs.task import Task
from qiealab.study.store import Provenance, write_result
from qiealab.usercode import describe_failure


def run_job(tasks: Sequence[Task], seeds: range, output: Path, provenance: Provenance | None = None) -> None:
    provenance, outcomes = provenance or Provenance(), {}
    with tracking() if any(task.has_user_code for task in tasks) else contextlib.nullcontext() as tracker:
        for task in tasks:
            print(json.dumps(task.as_dict()), flush=True)
            started = time.process_time()
            outcomes[task] = compute(task, seeds, tracker)
            print(f"computed {len(seeds)} runs in {time.process_time() - started:.1f} s")
        inputs = tracker.inputs() if tracker else ()
    write_result(output, outcomes, replace(provenance, inputs=inputs))


def compute(task: Task, seeds: Sequence[int], tracker: Tracker | None) -> Outcome:
    files = task.user_files
    if not is_current(task):  # or the new code's results would be stored as the old code's
        named = " or ".join(map(str, files)) or f"{task.algorithm} on {task.problem}"
        raise InputError(f"{named}: the code changed after the start, or its data; run snakemake again")
    if tracker:
        tracker.name_files_in([task.options, task.problem_options])
    try:
        return task.run(seeds)
    except (Exception, SystemExit) as error:
        if isinstance(error, InputError) or not files:
            raise
        raise InputError(describe_failure(error, *files)) from error


def main(order_file: str, output: str) -> None:
    with exit_on_bad_input():
        order = read_order(Path(order_file))
        provenance = Provenance(started=order.started, forced=order.forced)
        run_job(list(map(Task.from_dict, order.tasks)), range(*order.seeds), Path(output), provenance)


if __name__ == "__main__":
    main(*sys.argv[1:])
