"""What the workflow says at its start."""

from collections.abc import Sequence

from qiealab.errors import counted
from qiealab.pipeline.work import Work
from qiealab.study.planning.costs import slowness
from qiealab.study.planning.jobs import Job

_START_SECONDS = 0.4  # Python, NumPy and Snakemake's bookkeeping, per job
_OUTPUT_SECONDS = {"table": 0.3, "figure": 1.5}


def estimate(work: Work, cores: int) -> str:
    plan, pending = work.plan, list(work.jobs.values())
    head = "\n".join([f"qiealab, {plan.scale} scale: {', '.join(plan.studies)}.", *work.causes()])
    stored, archived = work.stored_runs()
    of_archives = f", {archived:,} of them in archives" if archived else ""
    are_stored = "run is stored" if stored == 1 else "runs are stored"
    if not pending:
        every = "The only" if stored == 1 else f"All {stored:,}"
        return f"{head}\n{every} {are_stored}{of_archives}."
    runs, evaluations = (sum(getattr(job, name) for job in pending) for name in ("runs", "evaluations"))
    drawing = sum(
        _OUTPUT_SECONDS[output.medium] for study in plan.studies.values() for output in study.outputs
    )
    total = slowness() * (core_seconds(pending) + drawing)
    wall = max(total / cores, slowness() * max(job.seconds for job in pending))
    to_do = (
        f"{counted(runs, 'run')} and {_in_words(evaluations)} evaluations, in {counted(len(pending), 'job')}."
    )
    if stored:
        to_do += f" {stored:,} more {are_stored}{of_archives}."
    hours = f"{float(f'{total / 3600:.2g}'):g} core-hours"
    lines = [
        head,
        f"To do: {to_do}",
        f"That is roughly {in_time_units(wall)} on {counted(cores, 'core')} ({hours}).",
    ]
    if work.trials.untimed:
        lines.append(
            f"It may take far longer: a short trial could not time {', '.join(work.trials.untimed)}."
        )
    if wall > 3600 and plan.scale != "quick":
        lines.append("For a preview in minutes, add --config scale=quick. Stopping loses only running jobs.")
    return "\n".join(lines)


def core_seconds(jobs: Sequence[Job]) -> float:
    return sum(job.seconds + _START_SECONDS for job in jobs)


def _in_words(count: int) -> str:
    for size, word in ((1e12, "trillion"), (1e9, "billion"), (1e6, "million")):
        if count >= size:
            return f"{count / size:.1f} {word}"
    return f"{count:,}"


def in_time_units(seconds: float) -> str:
    if seconds < 90:
        return f"{max(round(seconds, -1), 10):.0f} seconds"
    return f"{seconds / 60:.0f} minutes" if seconds < 5400 else f"{seconds / 3600:.1f} hours"
