"""The text of `qiealab list`, taken from the declarations that the checks use."""

import inspect
import json
import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from importlib import import_module

from qiealab.algorithms import registry as algorithm_registry
from qiealab.engine.handling import Handling
from qiealab.engine.measures import COMMON_MEASURES
from qiealab.errors import InputError, known_name
from qiealab.options import Declared, declared_options
from qiealab.problems import registry as problem_registry
from qiealab.problems.placement import Placement
from qiealab.render.kinds import KINDS
from qiealab.study.file.layers import experiments_of
from qiealab.study.file.schema import read_study_file
from qiealab.study.locations import built_in_studies

_WIDTH = 100


@dataclass(frozen=True)
class _Item:
    summary: str
    brief: Mapping[str, Iterable[str]] = field(default_factory=dict)  # for the overview: heading, names
    detail: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # heading, name, meaning
    text: str = ""


def overview() -> str:
    """Every name, by its group."""
    return "\n\n".join([*map(_group, _GROUPS), "For one of them in detail: qiealab list NAME"])


def describe(given: str) -> str:
    """One group's names, or all about one name."""
    name = known_name(given, [*_GROUPS, *(name for names, _ in _GROUPS.values() for name in names())], "name")
    if name in _GROUPS:
        return _group(name)
    # A table and a figure may share a name.
    return "\n\n".join(_detail(name, group) for group, (names, _) in _GROUPS.items() if name in names())


def _group(group: str) -> str:
    names, item_of = _GROUPS[group]
    lines = [group.upper()]
    for name in names():
        item = item_of(name)
        lines.append(_row(name, item.summary))
        lines += [
            _row("", f"{heading}: {', '.join(words)}") for heading, words in item.brief.items() if words
        ]
    if group == "algorithms":
        lines.append(f"  All also take: {', '.join(declared_options(Handling))}")
    if group == "problems":
        lines.append(f"  Real-valued problems also take: {', '.join(declared_options(Placement))}")
    return "\n".join(lines)


def _detail(name: str, group: str) -> str:
    item = _GROUPS[group][1](name)
    parts = [textwrap.fill(f"{name} ({group}): {item.summary}", _WIDTH)]
    parts += [textwrap.fill(item.text, _WIDTH)] if item.text else []
    for heading, rows in item.detail.items():
        parts += ["\n".join([f"{heading}:", *(_row(*row) for row in rows.items())])] if rows else []
    return "\n\n".join(parts)


def _row(name: str, text: str) -> str:
    start = f"  {name:<22} "
    return textwrap.fill(text, _WIDTH, initial_indent=start, subsequent_indent=" " * 25) or start.rstrip()


def _algorithm(name: str) -> _Item:
    algorithm = algorithm_registry.get_algorithm(name)
    options = declared_options(algorithm.options)
    spaces = " and ".join(
        {"real": "real vectors", "bits": "bit strings"}[space] for space in algorithm.spaces
    )
    return _Item(
        f"{algorithm.title}. {algorithm.summary}",
        {"options": options, "measures": algorithm.measures},
        {
            "Options": _explained(options),
            "Measures, for 'record'": COMMON_MEASURES | dict(algorithm.measures),
            "Extra columns of runs.csv": algorithm.notes,
        },
        f"Searches {spaces}.",
    )


def _problem(name: str) -> _Item:
    family = problem_registry.get_family(name)
    size = f", {family.dimension}-D" if family.dimension else ""
    own = declared_options(family.build)
    text, options = "", problem_registry.problem_options(family)
    try:
        problem = problem_registry.get_problem(name, family.dimension or 10)
    except InputError as error:
        text = str(error)
    else:
        box = f"box [{problem.lower.min():g}, {problem.upper.max():g}]"
        optimum = "not known" if problem.optimum is None else f"{problem.optimum:.10g}"
        goal = "maximum" if problem.maximize else "minimum"
        text = f"At {problem.dimension}-D: {'bit strings' if problem.binary else box}, {goal} {optimum}."
        options = own if problem.binary else options
    return _Item(family.title + size, {"options": own}, {"Options": _explained(options)}, text)


def _study(name: str) -> _Item:
    path = built_in_studies()[name]
    study = read_study_file(path)
    experiments = {key: experiment.description for key, experiment in experiments_of(study).items()}
    detail = {"Experiments": experiments, "File": {str(path): ""}}
    return _Item(study.title or name, detail=detail, text=study.description)


def _kind(medium: str) -> Callable[[str], _Item]:
    def item_of(name: str) -> _Item:
        function = getattr(import_module(f"qiealab.render.{KINDS[medium][name]}"), name)
        summary, _, text = (inspect.getdoc(function) or "").partition("\n\n")
        options = declared_options(function)
        return _Item(summary, {"options": options}, {"Options": _explained(options)}, text)

    return item_of


def _explained(options: Mapping[str, Declared]) -> dict[str, str]:
    return {name: f"{option.about.help} ({'; '.join(_terms(option))})" for name, option in options.items()}


def _terms(option: Declared) -> Iterator[str]:
    if option.default is inspect.Parameter.empty:
        yield "required"
    else:
        # As it would be typed in a study file.
        yield "default " + (json.dumps(option.default, ensure_ascii=False).replace('"', "") or '""')
    if option.choices:
        yield "one of " + ", ".join(map(str, option.choices))
    for limit in ("at_least", "above", "at_most", "below"):
        value = getattr(option.about, limit)
        if value is not None:
            yield f"{limit.replace('_', ' ')} {value:g}"


_GROUPS: dict[str, tuple[Callable[[], Iterable[str]], Callable[[str], _Item]]] = {
    "algorithms": (algorithm_registry.MODULES.keys, _algorithm),
    "problems": (problem_registry.MODULES.keys, _problem),
    "studies": (built_in_studies, _study),
    "tables": (KINDS["table"].keys, _kind("table")),
    "figures": (KINDS["figure"].keys, _kind("figure")),
}
