"""The study file format. docs/studies.md describes it for users."""

import re
import unicodedata
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from qiealab.errors import InputError, known_name, located
from qiealab.limits import MAX_DIMENSION, MAX_EVALUATIONS, MAX_RUNS, MAX_SWEEP_POINTS
from qiealab.study.competition.numbering import Numbering
from qiealab.study.competition.protocols import PROTOCOLS
from qiealab.study.file.validation import Many, Section, Whole, as_list, validated
from qiealab.study.file.yaml_file import read_yaml
from qiealab.tabular.grid import DecimalSign

SCALES = ("paper", "standard", "quick")


def _file_name(name: str) -> str:
    name = unicodedata.normalize("NFC", name)  # macOS keeps an accent apart from its letter
    if not re.fullmatch(r"\w[\w\- .]{0,79}", name) or name[-1] in " .":
        raise InputError(
            f"'{name}' names a file, so use up to 80 letters, digits, spaces, dots, '_' and '-'; "
            "a title or caption may hold any text"
        )
    return name


def _label(text: str) -> str:
    if not text.strip() or not text.isprintable() or len(text) > 100:
        raise InputError("should be one line of 1 to 100 characters")
    return text


class _Range(Section):
    start: float = Field(alias="from")
    to: float
    step: float | None = Field(None, gt=0)
    points: Whole | None = Field(None, ge=2, le=MAX_SWEEP_POINTS)
    log: bool = False


def _sweep_values(given: Any) -> list[Any]:
    if not isinstance(given, dict):
        return as_list(given)
    span = validated(_Range, given)
    if span.to <= span.start:
        raise InputError("'to' must be above 'from'")
    if span.step is not None and span.points is None and not span.log:
        steps = (span.to - span.start) / span.step
        if steps >= MAX_SWEEP_POINTS:
            raise InputError(f"has more than {MAX_SWEEP_POINTS:,} points")
        values = span.start + span.step * np.arange(int(steps + 1e-9) + 1)
    elif span.points is not None and span.step is None and (span.start > 0 or not span.log):
        values = (np.geomspace if span.log else np.linspace)(span.start, span.to, span.points)
    else:
        raise InputError("give 'step' or 'points'; 'log' needs 'points' and a positive 'from'")
    # Rounding makes 0.1 + 0.2 the same point as a typed 0.3, so their runs are shared.
    rounded = [float(f"{value:.12g}") for value in values]
    return [int(value) for value in rounded] if all(value.is_integer() for value in rounded) else rounded


def _one_of(*choices: str) -> BeforeValidator:
    """In any case of letters."""
    return BeforeValidator(lambda name: known_name(name, choices, "value"))


FileName = Annotated[str, AfterValidator(_file_name)]
Label = Annotated[str, AfterValidator(_label)]
Scale = Annotated[
    Literal["paper", "standard", "quick"], BeforeValidator(lambda name: known_name(name, SCALES, "scale"))
]
OnError = Annotated[Literal["fail", "worst"], _one_of("fail", "worst")]
Budget = Annotated[Whole, Field(gt=0, le=MAX_EVALUATIONS)]
Dimensions = Annotated[Many[Annotated[Whole, Field(gt=0, le=MAX_DIMENSION)]], Field(min_length=1)]
Sweep = dict[
    str,
    Annotated[list[Any], Field(min_length=1, max_length=MAX_SWEEP_POINTS), BeforeValidator(_sweep_values)],
]


class AlgorithmEntry(Section):
    shorthand: ClassVar = "name"
    inline_options: ClassVar = True

    name: str
    label: Label | None = None
    options: dict[str, Any] = Field(default_factory=dict)
    sweep: Sweep = Field(default_factory=dict)


class ProblemEntry(Section):
    shorthand: ClassVar = "name"
    inline_options: ClassVar = True

    name: str
    label: Label | None = None
    dimensions: Dimensions | None = None
    options: dict[str, Any] = Field(default_factory=dict)


class Grid(Section):
    """What to run. Each level of a study may set any of it, and inner levels override outer ones."""

    algorithms: Annotated[Many[AlgorithmEntry], Field(min_length=1)] = Field(default_factory=list)
    problems: Annotated[Many[ProblemEntry], Field(min_length=1)] = Field(default_factory=list)
    dimensions: Dimensions = Field(default_factory=list)
    protocol: Annotated[str, AfterValidator(lambda name: known_name(name, PROTOCOLS, "protocol"))] | None = (
        None
    )
    runs: Whole = Field(25, gt=0, le=MAX_RUNS)
    first_seed: Whole = Field(0, ge=0, lt=2**53)
    evaluations: Budget | None = None
    evaluations_per_dimension: Budget | None = None
    generations: Budget | None = None
    expected_evaluations: Budget | None = None  # where a stop rule usually fires; for estimates only
    stop_at_error: float | None = Field(None, ge=0)
    options: dict[str, Any] = Field(default_factory=dict)
    sweep: Sweep = Field(default_factory=dict)
    thresholds: Many[Annotated[float, Field(ge=0)]] = Field(default_factory=lambda: [1e-2, 1e-4, 1e-6, 1e-8])
    record: Many[str] = Field(default_factory=list)
    time_limit: float | None = Field(None, gt=0, le=1e7)  # seconds for one run of users' code
    on_error: OnError = "fail"
    keep_runs: bool = False  # of users' code, although what it loads and reads has changed
    pool_seeds: bool = True  # of users' algorithms, where that changes no result
    samples: Whole = Field(200, gt=0, le=100_000)

    @model_validator(mode="after")
    def _one_budget(self) -> "Grid":
        if self.evaluations and self.evaluations_per_dimension:
            raise InputError("give 'evaluations' or 'evaluations_per_dimension', not both")
        return self


class Cut(Grid):
    """What changes at one scale."""

    skip: bool = False


class Case(Grid):
    label: Label | None = None
    scales: dict[Scale, Cut] = Field(default_factory=dict)


class Experiment(Grid):
    description: str = ""
    cases: Many[Case] = Field(default_factory=list)
    scales: dict[Scale, Cut] = Field(default_factory=dict)


class OutputEntry(Section):
    shorthand: ClassVar = "kind"
    inline_options: ClassVar = True

    kind: str
    caption: str = ""
    experiments: Many[str] | None = None  # None for all
    where: dict[str, Many[Any]] = Field(default_factory=dict)
    per: Many[str] = Field(default_factory=list)
    options: dict[str, Any] = Field(default_factory=dict)


class PublishedTable(Section):
    shorthand: ClassVar = "file"

    file: str
    runs: Whole | None = Field(None, gt=0, le=MAX_RUNS)  # the paper's, for rows that do not say
    values: Annotated[Literal["errors", "objective"], _one_of("errors", "objective")] | None = None
    numbering: Annotated[Numbering, _one_of("code", "report")] | None = None
    sheet: Whole | str | None = None
    decimal: Annotated[DecimalSign, _one_of("point", "comma")] | None = None
    ignore: Many[str] = Field(default_factory=list)


class StudyFile(Grid):
    name: FileName | None = None
    title: str = ""
    description: str = ""
    paper: str | None = None  # the package under qiealab.papers that holds its published values and claims
    published: PublishedTable | None = None
    experiments: dict[FileName, Experiment] = Field(default_factory=dict)
    scales: dict[Scale, Cut] = Field(default_factory=dict)
    audit: bool = False
    default_outputs: bool = True
    tables: dict[FileName, OutputEntry] = Field(default_factory=dict)
    figures: dict[FileName, OutputEntry] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _one_paper(self) -> "StudyFile":
        if self.paper and self.published:
            raise InputError("give 'paper' or 'published', not both")
        return self


def read_study_file(path: Path) -> StudyFile:
    """The checked study. Without a `name`, it takes its file's."""
    data = read_yaml(path)
    with located(str(path)):
        if not data:
            raise InputError("is empty; a study needs at least algorithms, problems and a budget")
        return validated(StudyFile, {"name": _name_from(path)} | data if _unnamed(data) else data)


def _name_from(path: Path) -> str:
    stem = unicodedata.normalize("NFC", path.stem)
    return re.sub(r"^\W|[^\w\- .]", "_", stem)[:80].rstrip(" .")


def _unnamed(data: Any) -> bool:
    return isinstance(data, dict) and "name" not in map(str.casefold, data)
