"""Published values that no run could have produced, found by arithmetic on the printed digits."""

from qiealab.papers.published import Published
from qiealab.papers.wright_jordanov.matching import QIEAS, published
from qiealab.problems.registry import get_problem
from qiealab.render.text import number

_RATE_ROUNDING = 0.005  # Table 7 drops trailing zeros, so its "1" is Table 5's "1.00"


def contradiction(row: Published) -> str | None:
    """Why the value is impossible as printed, if it is. Other authors' values had settings of their own."""
    if row.algorithm not in QIEAS:
        return None
    if row.statistic == "sp":
        return _beyond_the_budget(row)
    if row.statistic not in ("min", "mean"):
        return None
    if row.function.startswith("lennard_jones"):
        return _below_the_lowest_energy(row)
    if row.function == "rastrigin":
        highest = row.dimension * (5.12**2 + 20)
        if row.value - row.rounding > highest:
            return f"Rastrigin stays below {highest:,.0f} on its box of ±5.12 in {row.dimension} dimensions"
    return None


def erratum(row: Published) -> str:
    """The one slip behind a group of such values."""
    if is_swapped(row):
        return "In Table 8's short runs, SRQEA's rows for Rastrigin and Rosenbrock seem to be exchanged."
    if not contradiction(row):
        return ""
    if row.statistic == "sp":
        return "SP × SR exceeds the stated budget. The printed SP seems to be four times the evaluations."
    return "The Lennard-Jones energies lie below the lowest known, and fit one atom more than stated."


def is_swapped(row: Published) -> bool:
    """An impossible Rastrigin value, or the Rosenbrock one that would fit its place."""
    if row.function not in ("rastrigin", "rosenbrock") or row.table != "8":
        return False
    beside = published().where(table="8", algorithm=row.algorithm, setting=row.setting, function="rastrigin")
    return any(map(contradiction, beside))


def needs_a_larger_budget(row: Published) -> bool:
    """Table 7 quotes runs that took longer than its stated budget, so their source had another."""
    if row.table != "7" or row.algorithm in QIEAS:
        return False
    same_runs = published().where(table="7", algorithm=row.algorithm, function=row.function, statistic="sp")
    return any(map(_beyond_the_budget, same_runs))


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
