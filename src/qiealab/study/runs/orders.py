"""What a job is to do, written down when the workflow starts.

A job that waits in a cluster's queue reads this and not the study, which may have been edited since.
"""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qiealab.errors import InputError

ORDER_FOLDER = Path("results/logs/orders")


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


def order_path(job: str) -> Path:
    return ORDER_FOLDER / f"{job}.json"


def write_order(job: str, order: Order) -> None:
    order_path(job).parent.mkdir(parents=True, exist_ok=True)
    order_path(job).write_text(json.dumps(vars(order)))


def read_order(path: Path) -> Order:
    try:
        return Order(**json.loads(path.read_bytes()))
    except FileNotFoundError:
        raise InputError(f"{path}: is gone, so a later start of snakemake has withdrawn this job") from None
