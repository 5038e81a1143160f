"""What a job is to do, written down when the workflow starts.

A job that waits in a cluster's queue reads this and not the study, which may have been edited since.
"""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from qiealab.errors import InputError
from qiealab.usercode.probes import Manner
from qiealab.usercode.problem import OnError

ORDER_FOLDER = Path("results/logs/orders")


@dataclass(frozen=True)
class Guards:
    """How a job treats users' code. None of it changes a run that ends well, so none is in a task's key."""

    on_error: OnError = "fail"
    time_limit: float | None = None
    is_short: bool = True  # so little is lost if seeds that run side by side are stopped
    manner: Manner = "steady"  # of a user's objective, as far as its trial has shown
    pools: bool = False  # the seeds of a user's algorithm, unless the job finds a reason not to


@dataclass(frozen=True)
class Order:
    tasks: list[dict[str, Any]]
    seeds: tuple[int, int]  # the first, and one past the last
    started: float
    forced: bool
    description: str
    seconds: float  # estimated
    megabytes: int  # to ask a cluster for
    minutes: int
    guards: dict[str, Any] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def order_path(job: str) -> Path:
    """Where the job of this name finds its order."""
    return ORDER_FOLDER / f"{job}.json"


def failure_path(order: Path) -> Path:
    """Where a job that has started, and has not ended well, says why."""
    return order.with_suffix(".failure")


def write_order(job: str, order: Order) -> None:
    """For the job of this name."""
    order_path(job).parent.mkdir(parents=True, exist_ok=True)
    order_path(job).write_text(json.dumps(vars(order)))


def read_order(path: Path) -> Order:
    """Refuses an order that has been withdrawn."""
    try:
        return Order(**json.loads(path.read_bytes()))
    except FileNotFoundError:
        raise InputError(f"{path}: is gone, so a later start of snakemake has withdrawn this job") from None
