"""Published values that no run could have produced, found by arithmetic on the printed digits."""

from qiealab.papers.published import Published
from qiealab.papers.wright_jordanov.matching import QIEAS, as_counted, published
from qiealab.problems.registry import get_problem
from qiealab.render.text import number

_RATE_ROUNDING = 0.005  # Table 7 drops trailing zeros, so its "1" is Table 5's "1.00"


def contradiction(row: Published) -> str | None:
    """Why the value is impossible as printed, if it is."""
    if row.statistic == "sp":
        return _beyond_the_budget(row)
    if row.statistic not in ("min", "mean"):
        return None
    if row.function.startswith("lennard_jones"):
        return _below_the_lowest_energy(row)
    if row.function == "radar" and row.value - row.rounding > row.dimension:
        return f"a radar value adds at most {row.dimension} cosines, so it cannot exceed {row.dimension}"
    # Only for the paper's own runs: other authors may have used another box.
    if row.function == "rastrigin" and row.algorithm in QIEAS:
        highest = row.dimension * (5.12**2 + 20)
        if row.value - row.rounding > highest:
            return f"Rastrigin stays below {highest:,.0f} on its box of ±5.12 in {row.dimension} dimensions"
    return None


def why_impossible(row: Published) -> str | None:
    """The same for the value as it is counted. An SP divided by 4 may fit the budget after all."""
    return contradiction(as_counted(row))


def is_swapped(row: Published) -> bool:
    """Whether this Rosenbrock value seems to have changed places with an impossible Rastrigin one."""
    if row.function != "rosenbrock" or row.table != "8":
        return False
    beside = published().where(table="8", algorithm=row.algorithm, setting=row.setting, function="rastrigin")
    return any(map(contradiction, beside))


def _beyond_the_budget(row: Published) -> str | None:
    rate, budget = published().beside(row, "sr") or 0.0, int(row.settings["evaluations"])
    if (row.value - row.rounding) * (rate - _RATE_ROUNDING) <= budget:
        return None
    return (
        f"SP × SR, the mean length of a successful run, is {number(row.value * rate)}, "
        f"but the stated budget is {budget:,}"
    )


def _below_the_lowest_energy(row: Published) -> str | None:
    lowest = get_problem(row.function).optimum
    if lowest is None or row.value + row.rounding >= lowest:
        return None
    return f"the lowest known energy of {row.dimension // 3} atoms is {lowest:.3f}"
