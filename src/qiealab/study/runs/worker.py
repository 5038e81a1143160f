"""One job: `python -m qiealab.study.runs.worker ORDER OUTPUT`.

A job computes all that its order lists and reuses nothing; the plan has left out what is stored.
Many jobs start here, so nothing on this path imports pandas, matplotlib, SciPy or pydantic.
"""

import contextlib
import json
import signal
import sys
import time
import traceback
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from qiealab.engine.execute import Outcome
from qiealab.errors import InputError, exit_on_bad_input
from qiealab.study.planning.components import is_current
from qiealab.study.runs.orders import Guards, failure_path, read_order
from qiealab.study.runs.task import Task
from qiealab.study.store import Provenance, result_name, write_result
from qiealab.usercode.references import describe_failure, is_user_code
from qiealab.usercode.time_limit import OutOfTime, time_limit
from qiealab.usercode.tracking import Tracker, tracking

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
    with tracking() if any(task.has_user_code for task in tasks) else contextlib.nullcontext() as tracker:

        def store(path: Path, chosen: Sequence[Task]) -> None:
            outcomes = {task: Outcome.joined(parts[task], seeds) for task in chosen}
            failed = any(outcome.records["invalid"].any() for outcome in outcomes.values())
            inputs = tracker.inputs() if tracker else ()
            forgave = failed and guards.on_error == "worst"
            write_result(path, outcomes, replace(provenance, inputs=inputs, forgave_errors=forgave))

        try:
            for task in tasks:
                print(json.dumps(task.as_dict()), flush=True)
                started = time.process_time()
                for outcome in _computed(task, seeds, tracker, guards):
                    parts.setdefault(task, []).append(outcome)
                print(f"computed {len(seeds)} runs in {time.process_time() - started:.1f} s")
        except BaseException:
            for task, own in parts.items():
                name = result_name([task.key], seeds[: sum(len(part.records) for part in own)])
                store(output.with_name(f"{name}_kept_{time.time_ns():x}.npz"), [task])
            raise
        store(output, tasks)


def _computed(task: Task, seeds: Sequence[int], tracker: Tracker | None, guards: Guards) -> Iterator[Outcome]:
    if not is_current(task):  # or the new code's results would be stored as the old code's
        named = " or ".join(map(str, task.user_files)) or f"{task.algorithm} on {task.problem}"
        raise InputError(f"{named}: the code changed after the start, or its data; run snakemake again")
    if tracker:
        tracker.name_files_in([task.options, task.problem_options])
    if not task.has_user_code:
        yield task.run(seeds)
        return
    # Seeds side by side are quicker. If one fails they go one by one, to name it and to keep those before it.
    together = None
    if guards.is_short and guards.time_limit is None and len(seeds) > 1 and not is_user_code(task.algorithm):
        with contextlib.suppress(Exception, SystemExit):
            together = task.run(seeds, guards.on_error)
    yield from [together] if together else (_one_run(task, seed, guards) for seed in seeds)


def _one_run(task: Task, seed: int, guards: Guards) -> Outcome:
    try:
        with time_limit(guards.time_limit):
            return task.run([seed], guards.on_error)
    except (Exception, SystemExit, OutOfTime) as error:
        traceback.print_exception(error, file=sys.stdout)  # for the log alone
        error.add_note(f"with seed {seed}")
        if isinstance(error, InputError):
            raise InputError("\n  ".join([str(error), *error.__notes__])) from error
        raise InputError(describe_failure(error, *task.user_files)) from error


def main(order_file: str, output: str) -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # a cluster's time limit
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
