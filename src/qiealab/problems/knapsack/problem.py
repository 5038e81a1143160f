"""The 0-1 knapsack problem of Han and Kim (2002, 2004). The dimension is the number of items.

Without an `instance` file, the items follow the papers' recipe from a fixed seed: weights uniform from 1 to
10, and each profit 5 more than its weight. These are not the authors' own items, and profits differ by a few
units between instances, so only the authors' files give profits that can be set beside the published ones.
A study that names an `instance_folder` takes those files from there if it finds them.

The engine repairs every string before it is scored. Calling the problem directly gives the profit of the
string as it stands, even if it is too heavy. `optimum` is exact for small instances and most with whole
weights. Otherwise it is the one that the user or the file states, or else an upper bound.
"""

import hashlib
import math
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np

from qiealab.arrays import Floats
from qiealab.errors import InputError
from qiealab.options import Option
from qiealab.problems.knapsack.bound import highest_profit, proven_optimum
from qiealab.problems.knapsack.formats import Format, read_instance
from qiealab.problems.knapsack.instance import Instance
from qiealab.problems.knapsack.repair import RandomRepair
from qiealab.problems.knapsack.sums import Amounts
from qiealab.problems.problem import Family, Problem, box
from qiealab.tabular.grid import DecimalSign

_RESTRICTIVE_CAPACITY = 20.0
_FIRST_SEED = 2003  # plus `instance_seed`
# The instances with 100, 250 and 500 items that Han published on his own site.
_AUTHORS_FINGERPRINTS = frozenset({"8f86cc82978f88d3", "be9c7370f63125fc", "c30cef2968dd11c9"})


def is_authors_instance(fingerprint: str) -> bool:
    """Whether a problem's fingerprint is that of one of Han and Kim's own three instances."""
    return fingerprint in _AUTHORS_FINGERPRINTS


def random_items(count: int, correlation: str = "strong", instance_seed: int = 1) -> tuple[Floats, Floats]:
    """Weights and profits, to eight decimals so that they can be written out exactly."""
    generator = np.random.default_rng([_FIRST_SEED + instance_seed, count])
    weights, drawn = generator.uniform(1, 10, (2, count)).round(8)
    profits = {"strong": weights + 5, "weak": weights + (drawn - 5.5) / 5, "none": drawn}[correlation]
    return weights, profits.round(8)


def knapsack(
    dimension: int,
    *,
    capacity: Annotated[
        Literal["average", "restrictive"] | float | None,
        Option(
            "half the total weight (average), 20 (restrictive) or a number; else the file's, or average",
            above=0,
        ),
    ] = None,
    repair: Annotated[
        Literal["both", "either_or"],
        Option("drop items and then add some, as printed, or add only if none was dropped"),
    ] = "both",
    instance: Annotated[
        str | None, Option("a table of weights and profits, or a published instance", is_path=True)
    ] = None,
    # Not relative to the study file: a built-in study lies inside the package, and users' data does not.
    instance_folder: Annotated[
        str | None, Option("folder, from the working directory, that may hold knapsack<items>_Wi_Pi.txt")
    ] = None,
    correlation: Annotated[
        Literal["strong", "weak", "none"],
        Option("generated profits: the weight + 5, the weight ± 0.9, or drawn like it", before="strong"),
    ] = "strong",
    format: Annotated[Format, Option("of the instance file", before="auto")] = "auto",
    entry: Annotated[int | str | None, Option("which of a file's instances", before=None)] = None,
    decimal: Annotated[
        DecimalSign | None, Option("the file's decimal sign, if in doubt", before=None)
    ] = None,
    optimum: Annotated[
        float | None, Option("the best profit, if it is known", at_least=0, before=None)
    ] = None,
    instance_seed: Annotated[int, Option("which generated instance", at_least=0, before=1)] = 1,
) -> Problem:
    """The problem, with the items of a file or with generated ones."""
    if instance is None and instance_folder is not None:
        instance = _file_in(Path(instance_folder), dimension)
    read = (
        Instance(*random_items(dimension, correlation, instance_seed))
        if instance is None
        else read_instance(instance, format, entry, decimal)
    )
    items = read.weights, read.profits
    if len(items[0]) != dimension:
        raise InputError(
            f"{instance} lists {len(items[0])} items, but the dimension is {dimension}; they must be equal"
        )
    weights, profits = map(Amounts, items)
    room = _capacity_in_ticks(capacity or read.capacity or "average", weights)
    stated = read.optimum if optimum is None and capacity in (None, read.capacity) else optimum
    bound = highest_profit(weights.ticks, profits.ticks, room) / profits.ticks_per_unit
    best = _best_profit(weights, profits, room, bound, stated)
    # Stored errors count from the optimum, so one that the bound does not give belongs to the data.
    content = np.array(items, "<f8").tobytes() + (b"" if best == bound else repr(best).encode())
    return Problem(
        lambda strings: profits.total(strings) / profits.ticks_per_unit,
        *box(0, 1, dimension),
        optimum=best,
        maximize=True,
        binary=True,
        repair=RandomRepair(weights, room, add_after_drop=repair == "both"),
        fingerprint=hashlib.sha256(content).hexdigest()[:16],
        lacks_data=instance is None and instance_folder is not None,
    )


def _best_profit(weights: Amounts, profits: Amounts, room: int, bound: float, stated: float | None) -> float:
    """The exact optimum if it can be found; else the stated one; else the bound."""
    is_whole = not (weights.ticks % max(weights.ticks_per_unit, 1)).any()
    exact = proven_optimum(weights.ticks, profits.ticks, room, try_core=is_whole)
    found = None if exact is None else exact / profits.ticks_per_unit
    if stated is None:
        return bound if found is None else found
    if found is not None and not math.isclose(stated, found, rel_tol=1e-6):
        raise InputError(
            f"the stated optimum is {stated:.10g}, but the best packing has a profit of {found:.10g}"
        )
    if stated > bound * (1 + 1e-6):
        raise InputError(f"the stated optimum is {stated:.10g}, but no packing can exceed {bound:.10g}")
    return stated if found is None else found


def _settle(options: dict[str, Any], dimensions: list[int]) -> tuple[dict[str, Any], int | None]:
    """A file gives the dimension and, in a published format, the capacity."""
    path = options["instance"]
    if options["instance_seed"] != 1 and (path or options["instance_folder"]):
        raise InputError("option 'instance_seed' is for generated instances, not for a file")
    if path is None:
        return options | {"capacity": options["capacity"] or "average"}, None
    read = read_instance(path, options["format"], options["entry"], options["decimal"])
    count = len(read.weights)
    if read.may_be_table and options["format"] == "auto" and count + 1 in dimensions:
        raise InputError(
            f"{path}: may be Pisinger's format, with {count} items and their capacity, or a plain table of "
            f"{count + 1} items; give 'format: pisinger' and the dimension {count}, or 'format: table'"
        )
    return options | {"capacity": options["capacity"] or read.capacity or "average"}, count


def _file_in(folder: Path, count: int) -> str | None:
    """The file as the authors name it. Unzipping their archive may have put it one folder further down."""
    name = f"knapsack{count}_Wi_Pi.txt"
    return next(
        (str(file) for file in [folder / name, *sorted(folder.glob(f"*/{name}"))] if file.exists()), None
    )


def _capacity_in_ticks(capacity: str | float, weights: Amounts) -> int:
    total = int(weights.ticks.sum())
    if capacity == "average":
        return total // 2
    number = _RESTRICTIVE_CAPACITY if capacity == "restrictive" else float(capacity)
    return math.floor(min(number * weights.ticks_per_unit + 0.5, total))


PROBLEMS = {"knapsack": Family("0-1 knapsack", knapsack, settle=_settle)}
