"""Merge the levels of a study file (study, experiment, case, then each one's scale) into plain grids."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from qiealab.errors import InputError, located, same_name
from qiealab.problems.suites import SUITES
from qiealab.study.competition.protocols import PROTOCOLS
from qiealab.study.file.schema import Case, Experiment, Grid, ProblemEntry, StudyFile

_BUDGET_KEYS = {"evaluations", "evaluations_per_dimension", "generations"}


@dataclass(frozen=True)
class Block:
    """One case of one experiment."""

    experiment: str
    setting: str
    where: str  # its place in the file, for errors
    grid: Grid
    uncut: Grid  # the same at paper scale


def experiments_of(study: StudyFile) -> dict[str, Experiment]:
    """A study without experiments has one, called main."""
    return study.experiments or {"main": Experiment.model_construct()}


def is_cut(study: StudyFile, scale: str) -> bool:
    """Whether any level of the study changes at this scale."""
    experiments = study.experiments.values()
    cuts = [study.scales, *(e.scales for e in experiments), *(c.scales for e in experiments for c in e.cases)]
    return any(scale in scales for scales in cuts)


def blocks_of(study: StudyFile, scale: str) -> Iterator[Block]:
    """The cases that this scale does not skip."""
    for name, experiment in experiments_of(study).items():
        for number, case in enumerate(experiment.cases or [Case.model_construct()], 1):
            where = f"experiments.{name}" if study.experiments else ""
            where += f".cases[{number}]" if experiment.cases else ""
            levels: list[StudyFile | Experiment | Case] = [study, experiment, case]
            cuts, uncut = (
                [level.scales[each] for level in levels if each in level.scales] for each in (scale, "paper")
            )
            if not any(cut.skip for cut in cuts):
                grid = _merged([*levels, *cuts])
                with located(where):
                    _check_complete(grid)
                yield Block(name, case.label or "", where, grid, _merged([*levels, *uncut]))


def _merged(layers: Sequence[Grid]) -> Grid:
    fields: dict[str, Any] = {}
    for layer in layers:
        given = {name: getattr(layer, name) for name in layer.model_fields_set if name in Grid.model_fields}
        if given.keys() & _BUDGET_KEYS:  # a budget is replaced whole
            fields = {name: value for name, value in fields.items() if name not in _BUDGET_KEYS}
        if given.get("protocol"):
            protocol = PROTOCOLS[given["protocol"]]
            fields = {name: value for name, value in fields.items() if name not in _BUDGET_KEYS}
            suite = [ProblemEntry(name=protocol.suite)]
            fields = {"problems": suite, "dimensions": list(protocol.dimensions)} | fields
            fields |= {"runs": protocol.runs, "stop_at_error": protocol.stop_at_error}
        for name in given.keys() & {"options", "sweep"}:
            given[name] = fields.get(name, {}) | given[name]
        fields |= given
    fields["problems"] = [each for entry in fields.get("problems", []) for each in _members(entry)]
    return Grid.model_construct(**fields)


def _members(entry: ProblemEntry) -> list[ProblemEntry]:
    """A suite's name stands for all its problems, each with the entry's options."""
    names = next((names for suite, names in SUITES.items() if same_name(suite, entry.name)), None)
    if names is None:
        return [entry]
    labels = {name: entry.label and f"{entry.label} {name.rpartition('_f')[2]}" for name in names}
    return [entry.model_copy(update={"name": name, "label": label}) for name, label in labels.items()]


def _check_complete(grid: Grid) -> None:
    for key in ("algorithms", "problems"):
        if not getattr(grid, key):
            raise InputError(f"'{key}' is required")
    if not grid.protocol and not any(getattr(grid, key) for key in _BUDGET_KEYS):
        raise InputError("a budget is required: 'evaluations', 'evaluations_per_dimension' or 'generations'")
