"""What a job asks a cluster for at its first attempt."""

import math

from qiealab.study.planning.jobs import Job

_PYTHON_MEGABYTES = 400  # the job's Python, and the Snakemake that wraps it on the node
_RESULT_COPIES = 4
_SLOWER_NODE = 3
_START_MINUTES = 5


def megabytes(job: Job) -> int:
    runs, costs = len(job.seeds), [cell.cost for cell in job.cells]
    working = max(min(runs, cost.block) * cost.working_bytes for cost in costs)
    needed = (working + _RESULT_COPIES * runs * sum(cost.stored_bytes for cost in costs)) / 2**20
    return math.ceil(_PYTHON_MEGABYTES + needed + (1600 if job.has_user_code else 0))


def minutes(job: Job) -> int:
    """Users' code was timed on a few points only, so it gets a quarter of an hour more."""
    return math.ceil(_START_MINUTES + _SLOWER_NODE * job.seconds / 60 + (15 if job.has_user_code else 0))
