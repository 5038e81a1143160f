"""Pairs of algorithms, each side at the best point of its sweep."""

from typing import Annotated, Any

from qiealab.analysis.twins import SMALL_EFFECT, Contrast, Tunings, contrast
from qiealab.errors import InputError, known_name
from qiealab.options import Option
from qiealab.render.table import Table, frame_of
from qiealab.render.values import run_costs, runs_note
from qiealab.study.runs.results import Results

Pairs = Annotated[tuple[tuple[str, str], ...], Option("the labels of each two algorithms to compare")]
EFFECT, AT_EQUAL_SETTINGS = "A", "A at equal settings"


def twins(results: Results, *, pairs: Pairs) -> Table:
    """For each experiment and pair: the effect with its interval, a win/tie/loss count and the finding."""
    cells: dict[tuple[Any, Any], Any] = {}
    for row, found in contrasts_of(results, pairs).items():
        shown = {
            EFFECT: found.effect,
            "From": found.low,
            "To": found.high,
            "On single problems": f"{min(found.by_problem):.2f} to {max(found.by_problem):.2f}",
            "Win / tie / loss": " / ".join(map(str, found.record)),
            "Finding": found.finding,
            "Chosen settings": " | ".join(setting or "default" for setting in found.settings),
        }
        equal = found.at_equal_settings
        if equal:
            shown[AT_EQUAL_SETTINGS] = f"{equal.effect:.2f} ({equal.low:.2f} to {equal.high:.2f})"
        cells |= {(row, column): value for column, value in shown.items()}
    notes = [
        f"{runs_note(results)} Half of them choose each side's setting, and the other half are compared.",
        "A is the chance that a run of the first beats a run of the second, averaged over the problems; "
        "From and To are its 95% interval, for these problems only. Solved runs are ranked by their speed.",
        f"No difference means that the interval lies within 0.5 ± {SMALL_EFFECT}; mixed, that wins and "
        "losses cancel. Those are rank-sum tests with Holm's correction.",
    ]
    if any(column == AT_EQUAL_SETTINGS for _, column in cells):
        notes.append("Where both sides have the same settings, the last column averages A over all of them.")
    frame = frame_of(cells, ["Problems", "First", "Second"])
    return Table.from_frame(frame, text=lambda value, *_: f"{value:.2f}", notes=notes)


def contrasts_of(results: Results, pairs: Pairs) -> dict[tuple[str, str, str], Contrast]:
    """By experiment and the two titles, for the pairs that share a problem."""
    labels = {cell.algorithm for cell in results.study.cells_at_any_scale}
    named = [[known_name(label, labels, "algorithm") for label in pair] for pair in pairs]
    found = {}
    for experiment, part in results.split(lambda cell: cell.experiment).items():
        for pair in named:
            first, second = (part.where(algorithm=label).split(part.case_of) for label in pair)
            shared = [case for case in first if case in second]
            if shared:
                titles = [side[shared[0]].cells[0].algorithm_title for side in (first, second)]
                sides = ([_tunings(side[case]) for case in shared] for side in (first, second))
                found[experiment, titles[0], titles[1]] = contrast(*sides)
    if not found:
        raise InputError("no pair of algorithms ran on the same problem")
    return found


def _tunings(results: Results) -> Tunings:
    return {
        ", ".join(f"{key} {value}" for key, value in cell.swept_of_algorithm.items()): run_costs(
            results, cell
        )
        for cell in results.cells
    }
