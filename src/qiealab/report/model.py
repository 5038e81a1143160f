"""What the report shows, and its two forms: a web page and a LaTeX document."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from jinja2 import Environment, PackageLoader, StrictUndefined

from qiealab import __version__
from qiealab.render.table import Table, Tone
from qiealab.render.text import latex


@dataclass(frozen=True)
class Count:
    """How many published values got one verdict, or how many claims one status."""

    name: str
    tone: Tone
    count: int
    meaning: str = ""


@dataclass(frozen=True)
class JudgedClaim:
    statement: str
    source: str
    status: str
    tone: Tone
    evidence: str
    kind: str = "other"  # or "main", or "our test"
    own_table: str = ""  # how the paper's own numbers contradict it
    reading: str = ""  # literal, fitted or mixed


@dataclass(frozen=True)
class JudgedValue:
    """A published value beside ours, all in words."""

    name: str  # which statistic of which runs
    place: str  # its table and setting
    published: str
    ours: str
    gap: str
    interval: str
    runs: str
    verdict: str
    tone: Tone
    remark: str


@dataclass(frozen=True)
class Replication:
    title: str
    citation: str
    verdicts: Sequence[Count]  # of the paper's own algorithms, each set of runs once
    statuses: Sequence[Count]
    claims: Sequence[JudgedClaim]
    values: Sequence[JudgedValue]
    by_table: Table
    readings: Mapping[str, str]  # of those counted in "verdicts", and in "statuses"
    by_group: Table | None = None
    by_fit: Table | None = None
    controls: Table | None = None
    conclusion: str = ""
    causes: Sequence[tuple[str, int]] = ()  # of mismatches, and of how many
    errata: Sequence[tuple[str, int]] = ()  # and how many values each touches


@dataclass(frozen=True)
class Highlight:
    """One finding of a study that has no paper."""

    heading: str
    sentence: str
    entries: Sequence[tuple[str, str]] = ()  # a name and its figure
    more: int = 0  # entries left out


@dataclass(frozen=True)
class Settings:
    """One experiment. The rows map headings to text."""

    name: str
    description: str
    algorithms: Sequence[dict[str, str]]
    problems: Sequence[dict[str, str]]


@dataclass(frozen=True)
class Exhibit:
    """A table or a figure. Its files' paths start at the report's folder."""

    name: str
    caption: str
    files: dict[str, str]  # by suffix
    table: Table | None = None
    pixels: tuple[int, int] | None = None


@dataclass(frozen=True)
class Chapter:
    """One study."""

    name: str
    title: str
    description: str
    runs: int
    is_preview: bool
    cuts: Sequence[str]
    warnings: Sequence[str]
    tables: Sequence[Exhibit]
    figures: Sequence[Exhibit]
    settings: Sequence[Settings]
    downloads: dict[str, str]  # by file name
    provenance: str = ""
    replication: Replication | None = None
    highlights: Sequence[Highlight] = field(default_factory=list)
    agreement: Exhibit | None = None  # our values against the published ones


@dataclass(frozen=True)
class Report:
    scale: str
    chapters: Sequence[Chapter]

    @property
    def replications(self) -> list[Replication]:
        """Of the studies that have a paper."""
        return [chapter.replication for chapter in self.chapters if chapter.replication]

    @property
    def title(self) -> str:
        """The heading of the whole report."""
        return "Which published results hold" if self.replications else self.chapters[0].title

    @property
    def is_preview(self) -> bool:
        """Whether any study was cut down to a preview."""
        return any(chapter.is_preview for chapter in self.chapters)

    @property
    def scale_note(self) -> str:
        """A sentence on how far the results can be relied on."""
        if self.is_preview:
            advice = "To judge the claims" if self.replications else "For results to rely on"
            return f"Preview from cut-down runs; not for citation. {advice}, run with scale=standard."
        if any(chapter.cuts for chapter in self.chapters):
            return f"The {self.scale} scale cuts some experiments down. Each study lists what was cut."
        return "Every experiment ran at its full size."


def as_html(report: Report) -> str:
    """One page, which needs no network."""
    environment = _environment(autoescape=True)
    return environment.get_template("report.html").render(report=report, version=__version__)


def as_document(report: Report) -> str:
    """LaTeX for pdflatex, to be compiled in the report's folder."""
    environment = _environment(
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
        comment_start_string="<#",
        comment_end_string="#>",
        # LaTeX's autoescape: whatever is printed is text, unless a filter made it a _Path.
        finalize=lambda value: value if isinstance(value, _Path) else latex(str(value)),
    )
    environment.filters["path"] = lambda path: _Path(path.replace(" ", r"\space "))
    return environment.get_template("report.tex").render(report=report, version=__version__)


class _Path(str):
    """A file name, which TeX must see unescaped. Study files allow no special character in one."""


def _environment(**syntax: object) -> Environment:
    return Environment(
        loader=PackageLoader("qiealab.report"),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        **syntax,  # type: ignore[arg-type]
    )
