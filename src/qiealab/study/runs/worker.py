"""One job: `python -m qiealab.study.runs.worker ORDER OUTPUT`.

A job computes all that its order lists and reuses nothing; the plan has left out what is stored.
Many jobs start here, so nothing on this path imports pandas, matplotlib, SciPy or pydantic.
"""

import contextlib
import json
import os
import signal
import sys
import time
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from qiealab.engine.execute import Outcome
from qiealab.errors import counted, exit_on_bad_input
from qiealab.study.planning.components import require_current
from qiealab.study.runs.orders import Guards, failure_path, read_order
from qiealab.study.runs.own_runs import OwnRuns
from qiealab.study.runs.sweeps import companies, run_together
from qiealab.study.runs.task import Task
from qiealab.study.store import Provenance, result_name, write_result
from qiealab.usercode.tracking import tracking

_PLAIN = Guards()


def run_job(
    tasks: Sequence[Task],
    seeds: range,
    output: Path,
    provenance: Provenance | None = None,
    guards: Guards = _PLAIN,
) -> None:
    """If the job fails or is stopped, the runs that it has finished are stored under other names."""
    provenance = provenance or Provenance()
    parts: dict[Task, list[Outcome]] = {}
    own: dict[Task, OwnRuns] = {}
    with tracking() if any(task.has_user_code for task in tasks) else contextlib.nullcontext() as tracker:

        def store(path: Path, chosen: Sequence[Task]) -> None:
            outcomes = {task: Outcome.joined(parts[task], seeds) for task in chosen}
            failed = any(outcome.records["invalid"].any() for outcome in outcomes.values())
            inputs = set(tracker.inputs() if tracker else ()).union(*(each.inputs for each in own.values()))
            probes = {task.key: each.probes for task, each in own.items() if each.probes and task in chosen}
            forgave = failed and guards.on_error == "worst"
            found = replace(
                provenance, inputs=tuple(sorted(inputs, key=repr)), forgave_errors=forgave, probes=probes
            )
            write_result(path, outcomes, found)

        try:
            for company in companies(tasks, len(seeds)):
                print(*(json.dumps(each.as_dict()) for each in company), sep="\n", flush=True)
                task, started = company[0], time.process_time()
                require_current(task)
                if tracker and task.has_user_code:
                    tracker.name_files_in([task.options, task.problem_options])
                    own[task] = OwnRuns(task, seeds, _after(own.values(), guards))
                    parts[task] = own[task].parts
                    own[task].compute()
                else:
                    for task, outcome in zip(company, run_together(company, seeds), strict=True):
                        parts[task] = [outcome]
                runs = counted(len(seeds) * len(company), "run")
                print(f"computed {runs} in {time.process_time() - started:.1f} s")
        except BaseException:
            for task in filter(parts.get, parts):
                name = result_name([task.key], seeds[: sum(len(part.records) for part in parts[task])])
                store(output.with_name(f"{name}_kept_{time.time_ns():x}.npz"), [task])
            raise
        store(output, tasks)


def _after(earlier: Iterable[OwnRuns], guards: Guards) -> Guards:
    """Once an objective has kept state in this process, no later task may use it."""
    is_spoilt = any(each.probes and each.probes.manner in ("stateful", "noisy") for each in earlier)
    return replace(guards, manner="stateful") if is_spoilt and guards.manner != "noisy" else guards


def main(order_file: str, output: str) -> None:
    """Do what the order says, and leave a note of the cause if that fails."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # a cluster's time limit
    # A pool of the user's ends its forked workers with the same signal.
    os.register_at_fork(after_in_child=lambda: signal.signal(signal.SIGTERM, signal.SIG_DFL))
    note = failure_path(Path(order_file))
    with exit_on_bad_input():
        order = read_order(Path(order_file))
        provenance = Provenance(started=order.started, forced=order.forced, warnings=tuple(order.warnings))
        note.write_text("it crashed or was killed", "utf-8")
        try:
            tasks = list(map(Task.from_dict, order.tasks))
            run_job(tasks, range(*order.seeds), Path(output), provenance, Guards(**order.guards))
        except (Exception, KeyboardInterrupt) as error:
            note.write_text(str(error).partition("\n")[0] or "it was stopped", "utf-8", "replace")
            raise
        note.unlink(missing_ok=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
