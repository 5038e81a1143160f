"""Table 1."""

from typing import Any

from qiealab.papers.side_by_side import OURS, PUBLISHED
from qiealab.papers.wright_jordanov.matching import cells_for, published
from qiealab.papers.wright_jordanov.sweeps import plausible_steps
from qiealab.render.table import Table, frame_of
from qiealab.render.text import count_range
from qiealab.render.values import runs_note
from qiealab.study.runs.results import Results


def best_steps(results: Results) -> Table:
    """Each function's best step beside the published one."""
    cells: dict[tuple[Any, Any], Any] = {}
    sizes, about = [], {}
    for row in published().where(table="1"):
        sweep = cells_for(row, results)
        if sweep:
            ours = plausible_steps(results, sweep)
            shown = {PUBLISHED: row.value, OURS: ours.value, "From": ours.low, "To": ours.high}
            problem, algorithm = sweep[0].problem_title, sweep[0].algorithm_title
            cells |= {(problem, (algorithm, name)): value for name, value in shown.items()}
            about[problem, (algorithm, OURS)] = row.tag(sweep[0])
            sizes.append(len(sweep))
    notes = [
        f"Ours: {count_range(sizes)} steps, each with {runs_note(results)}",
        "The best step has the lowest minimum error; among steps that reach 1e-8, the lowest SP.",
        "From and To span the steps that are not significantly worse (rank-sum tests, Holm's correction).",
    ]
    return Table.from_frame(
        frame_of(cells, "Problem"), text=lambda step, *_: f"{step:.4f}", notes=notes, about=about
    )
