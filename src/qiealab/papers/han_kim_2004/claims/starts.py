"""Claims about the starting probability, and about TPQEA, whose first phase chooses it."""

from qiealab.papers.han_kim_2004 import matching
from qiealab.papers.han_kim_2004.claims.evidence import all_met, higher, lower, steadier
from qiealab.papers.han_kim_2004.claims.samples import (
    Cells,
    cell_with,
    claim,
    generations,
    last_of,
    paired,
    speed_ups,
)
from qiealab.papers.paper import Finding
from qiealab.study.runs.results import Results

_ITEMS = (100, 250, 500)


def _against_starts(results: Results) -> Cells:
    return {
        f"start at {other}": (cell_with(results, p0=0.01), cell_with(results, p0=other))
        for other in (0.5, 0.99)
    }


@claim(
    "Where few items fit, starting at 0.01 is 6.7 and 11.8 times as fast as at 0.5 and 0.99.",
    "Table IV",
    "starting_probability",
)
def _low_start_is_faster(results: Results) -> Finding:
    return speed_ups(results, _against_starts(results), "Speed-up over the other start")


@claim("Where few items fit, starting at 0.01 gives the highest profit.", "Table IV", "starting_probability")
def _low_start_is_better(results: Results) -> Finding:
    pairs = paired(results, _against_starts(results), matching.final_values)
    return higher(pairs, "Mean profit from 0.01 and from the other start")


@claim("Where few items fit, starting at 0.01 spreads profits least.", "Table IV", "starting_probability")
def _low_start_is_steadier(results: Results) -> Finding:
    pairs = paired(results, _against_starts(results), matching.final_values)
    return steadier(pairs, "Deviation of the profit from 0.01 and from the other start")


def _on_traps(results: Results) -> Cells:
    return {"": (cell_with(results, algorithm="tpqea"), cell_with(results, algorithm="qea_h_epsilon"))}


@claim("TPQEA avoids all twenty traps, while QEA falls into about fifteen.", "Table V", "traps", main=True)
def _two_phases_avoid_traps(results: Results) -> Finding:
    # A trapped block scores one point less than a solved one.
    two, one = (cell.dimension - matching.final_values(results, cell) for cell in _on_traps(results)[""])
    return all_met(
        [not two.any(), abs(one.mean() - 15) <= 2],
        f"Points lost, one per trap: TPQEA {two.mean():.2f}; QEA {one.mean():.2f}, with 13 to 17 allowed.",
    )


@claim("On the traps TPQEA stops sooner than QEA, despite its two phases.", "Table V", "traps")
def _two_phases_stop_sooner(results: Results) -> Finding:
    return lower(paired(results, _on_traps(results), generations), "Mean generations, TPQEA against QEA")


def _on_knapsacks(results: Results) -> Cells:
    return {
        f"{items} items": (
            cell_with(results, algorithm="tpqea", dimension=items),
            cell_with(results, algorithm="qea", dimension=items),
        )
        for items in _ITEMS
    }


@claim(
    "TPQEA is 1.8, 2.9 and 4.0 times as fast as QEA on 100, 250 and 500 items.",
    "Table IX",
    "two_phases",
    main=True,
)
def _two_phases_are_faster(results: Results) -> Finding:
    return speed_ups(results, _on_knapsacks(results), "Speed-up")


@claim("TPQEA reaches a higher profit than QEA at all three sizes.", "Table IX", "two_phases", main=True)
def _two_phases_are_better(results: Results) -> Finding:
    pairs = paired(results, _on_knapsacks(results), matching.final_values)
    return higher(pairs, "Mean profit, TPQEA against QEA")


@claim("TPQEA is more robust than QEA: its profits are less spread.", "Table IX", "two_phases")
def _two_phases_are_steadier(results: Results) -> Finding:
    pairs = paired(results, _on_knapsacks(results), matching.final_values)
    return steadier(pairs, "Deviation of the profit, TPQEA against QEA")


@claim("After 1,500 generations TPQEA is ahead of QEA in profit.", "Figure 14", "two_phase_course")
def _two_phases_lead(results: Results) -> Finding:
    pairs = paired(results, _on_knapsacks(results), last_of("attractor_best"))
    return higher(pairs, "Mean best profit at the end, TPQEA against QEA")
