"""Claims about the starting probability, and about TPQEA, whose first phase chooses it."""

from qiealab.arrays import Floats
from qiealab.papers.contests import Cells, Measure, lower, steadier
from qiealab.papers.findings import Finding, counted
from qiealab.papers.han_kim_2004 import matching
from qiealab.papers.han_kim_2004.claims.samples import GENERATIONS, SHORTFALL, cell_with, claim, last_of
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results

_ITEMS = (100, 250, 500)


def _against_starts(results: Results) -> Cells:
    return [(cell_with(results, p0=0.01), cell_with(results, p0=other)) for other in (0.5, 0.99)]


@claim(
    "Where few items fit, starting at 0.01 is 6.7 and 11.8 times as fast as at 0.5 and 0.99.",
    "Table IV",
    "starting_probability",
    states_size=True,
)
def _low_start_is_faster(results: Results) -> Finding:
    return lower(results, _against_starts(results), GENERATIONS)


@claim("Where few items fit, starting at 0.01 gives the highest profit.", "Table IV", "starting_probability")
def _low_start_is_better(results: Results) -> Finding:
    return lower(results, _against_starts(results), SHORTFALL)


@claim("Where few items fit, starting at 0.01 spreads profits least.", "Table IV", "starting_probability")
def _low_start_is_steadier(results: Results) -> Finding:
    return steadier(results, _against_starts(results), SHORTFALL)


def _on_traps(results: Results) -> tuple[Cell, Cell]:
    return cell_with(results, algorithm="tpqea"), cell_with(results, algorithm="qea_h_epsilon")


@claim("TPQEA avoids all twenty traps, while QEA falls into about fifteen.", "Table V", "traps", kind="main")
def _two_phases_avoid_traps(results: Results) -> Finding:
    # A trapped block scores one point less than a solved one.
    two, one = (cell.dimension - matching.final_values(results, cell) for cell in _on_traps(results))
    return counted(
        [not two.any(), abs(one.mean() - 15) <= 2],
        f"Points lost, one per trap: TPQEA {two.mean():.2f}; QEA {one.mean():.2f}, with 13 to 17 allowed.",
    )


@claim("On the traps TPQEA stops sooner than QEA, despite its two phases.", "Table V", "traps")
def _two_phases_stop_sooner(results: Results) -> Finding:
    return lower(results, [_on_traps(results)], GENERATIONS)


def _on_knapsacks(results: Results) -> Cells:
    return [
        (
            cell_with(results, algorithm="tpqea", dimension=items),
            cell_with(results, algorithm="qea", dimension=items),
        )
        for items in _ITEMS
    ]


@claim(
    "TPQEA is 1.8, 2.9 and 4.0 times as fast as QEA on 100, 250 and 500 items.",
    "Table IX",
    "two_phases",
    kind="main",
    states_size=True,
)
def _two_phases_are_faster(results: Results) -> Finding:
    return lower(results, _on_knapsacks(results), GENERATIONS)


@claim("TPQEA reaches a higher profit than QEA at all three sizes.", "Table IX", "two_phases", kind="main")
def _two_phases_are_better(results: Results) -> Finding:
    return lower(results, _on_knapsacks(results), SHORTFALL)


@claim("TPQEA is more robust than QEA: its profits are less spread.", "Table IX", "two_phases")
def _two_phases_are_steadier(results: Results) -> Finding:
    return steadier(results, _on_knapsacks(results), SHORTFALL)


@claim("After 1,500 generations TPQEA is ahead of QEA in profit.", "Figure 14", "two_phase_course")
def _two_phases_lead(results: Results) -> Finding:
    def shortfall(results: Results, cell: Cell) -> Floats:
        return (cell.optimum or 0) - last_of(results, cell, "attractor_best")

    return lower(results, _on_knapsacks(results), Measure("gap from the last profit to its bound", shortfall))
