"""The stages after the runs, each for one study: `python -m qiealab.pipeline.stages STAGE CONFIG STUDY`."""

import json
import sys
from collections.abc import Callable, Iterator
from dataclasses import asdict
from typing import Any

from qiealab.errors import InputError, exit_on_bad_input, located
from qiealab.pipeline.leftovers import record_written
from qiealab.pipeline.plan import Plan
from qiealab.render.best_points import write_best_points
from qiealab.render.budgets import flip_note, starved_note, unequal_budget_note
from qiealab.render.feasibility import feasible_note
from qiealab.render.fitted import fitted_note
from qiealab.render.kinds import maker_of
from qiealab.render.provenance import imported_note, mixed_origin_warnings, noise_note, trial_warnings
from qiealab.render.table import Table
from qiealab.render.table_formats import write_table
from qiealab.render.text import read_csv, write_csv
from qiealab.render.values import warnings_of
from qiealab.study.outputs import Medium, Output
from qiealab.study.planning.imported_cells import import_warnings
from qiealab.study.runs.probing import probe_problems
from qiealab.study.runs.results import Results
from qiealab.study.study import SUFFIXES
from qiealab.textfiles import write_text
from qiealab.usercode.kinds import recording_inputs
from qiealab.usercode.references import describe_failure

PREVIEW = "Preview from cut-down runs; not for citation."


def collect(results: Results) -> None:
    """Check that the runs are all there and saw the same problems, and write runs.csv and its neighbours."""
    with located(str(results.study.source)):
        unchecked = probe_problems(results.cells, results.stored, may_write=True)
        results.stored.require(results.cells)
    results.stored.check_files(results.cells)
    results.own_scores.renew()
    write_best_points(results, results.study.folder / "best_points.csv")
    runs = results.shown_runs
    hits = {name: "Int64" for name in runs if name.startswith("hit_")}
    write_csv(runs.astype(hits), results.study.folder / "runs.csv")
    warnings = warnings_of(results) + mixed_origin_warnings(results) + trial_warnings(results)
    warnings += unchecked + results.stored.kept_warnings(results.cells)
    warnings += import_warnings(results.cells)
    if not results.study.file.paper:  # a paper's budgets are its own; its tables say where they differ
        parts = results.split(lambda cell: cell.experiment).values()
        warnings += filter(
            None, [*(unequal_budget_note(part.cells) for part in parts), starved_note(results.cells)]
        )
    write_text(results.study.folder / "summary.json", json.dumps({"format_version": 1, "warnings": warnings}))
    for warning in warnings:
        print(f"warning: {results.study.name}: {warning}", file=sys.stderr)


def tables(results: Results) -> None:
    """Write every table in every format."""
    from qiealab.papers.marks import with_verdicts

    study, made = results.study, {}
    verdicts = read_csv(study.folder / "verdicts.csv") if study.is_judged else None
    for output, table in _made(results, "table", Table):
        if verdicts is not None:
            table = with_verdicts(table, verdicts)
        table.caption, table.label = output.caption, f"{study.name}:{output.name}"
        table.notes += _stamps(results, output)
        for suffix in SUFFIXES["table"]:
            write_table(table, study.path_of(output, suffix))
        made[output.name] = asdict(table)
    write_text(study.folder / "tables.json", json.dumps({"format_version": 1, "tables": made}))
    record_written(study, "tables")


def figures(results: Results) -> None:
    """Write every figure in every format."""
    from matplotlib.figure import Figure  # only this stage draws

    from qiealab.render.style import house_style, save_figure

    study = results.study
    with house_style():
        for output, figure in _made(results, "figure", Figure):
            paths = [study.path_of(output, suffix) for suffix in SUFFIXES["figure"]]
            save_figure(figure, paths, "\n".join(_stamps(results, output)))
    record_written(study, "figures")


def judge(results: Results) -> None:
    """Write the verdicts on a paper's values and claims, and their figure."""
    from qiealab.papers.agreement import agreement  # only this stage needs both SciPy's tests and Matplotlib
    from qiealab.papers.judging import claim_table, verdict_table
    from qiealab.render.style import house_style, save_figure

    study, verdicts = results.study, verdict_table(results)
    write_csv(verdicts, study.folder / "verdicts.csv")
    write_csv(claim_table(results), study.folder / "claims.csv")
    with house_style():
        paths = [study.path_of(study.agreement, suffix) for suffix in SUFFIXES["figure"]]
        judged = set(verdicts["experiment"])
        cells = [cell for cell in study.cells if cell.experiment in judged]
        stamps = [feasible_note(results.only(cells)), fitted_note(cells), PREVIEW if study.is_preview else ""]
        save_figure(agreement(verdicts), paths, "\n".join(filter(None, stamps)))
    record_written(study, "judge")


def _stamps(results: Results, output: Output) -> list[str]:
    """What must travel with a table or a figure, wherever it is copied to."""
    preview = PREVIEW if results.study.is_preview else ""
    noise = "" if output.shows_score else noise_note(results.only(output.cells))
    feasible = feasible_note(results.only(output.cells))
    stamps = [feasible, noise, imported_note(output.cells), fitted_note(output.cells), preview]
    if output.medium == "table":
        stamps = [*(note(output.cells) for note in (unequal_budget_note, starved_note, flip_note)), *stamps]
    return list(filter(None, stamps))


def _made(results: Results, medium: Medium, expected: type) -> Iterator[tuple[Output, Any]]:
    study = results.study
    for output in study.outputs:
        if output.medium != medium:
            continue
        print(f"making {output.name}", flush=True)
        with located(f"{study.source}: {medium}s.{output.name}"):
            make, options = maker_of(output, study.source.parent)
            try:
                made = make(results.only(output.cells), **options)
            except Exception as error:
                file = output.own_file(study.source.parent)
                if file:
                    raise InputError(describe_failure(error, file)) from error
                raise
            if not isinstance(made, expected):
                raise InputError(f"'{output.kind}' must return a {expected.__name__}")
        yield output, made


STAGES: dict[str, Callable[[Results], None]] = {
    stage.__name__: stage for stage in (collect, tables, figures, judge)
}


def main(stage: str, config: str, study: str) -> None:
    """Run one stage of the study with this name."""
    with exit_on_bad_input():
        chosen = Plan(json.loads(config)).studies[study]
        with recording_inputs(chosen, stage):
            STAGES[stage](Results(chosen))


if __name__ == "__main__":
    main(*sys.argv[1:])
