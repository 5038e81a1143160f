"""A study at one scale: its cells, jobs and outputs, and where their files go."""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from qiealab.errors import InputError, located
from qiealab.study.archives.absent_data import with_archived_data
from qiealab.study.file.layers import is_cut
from qiealab.study.file.schema import StudyFile, read_study_file
from qiealab.study.locations import find_study
from qiealab.study.outputs import Medium, Output, expand_output
from qiealab.study.outputs.defaults import default_outputs
from qiealab.study.planning.audit import audit_of
from qiealab.study.planning.cells import Cell
from qiealab.study.planning.components import relative_to_workdir
from qiealab.study.planning.expansion import expand
from qiealab.study.planning.jobs import Job, plan_jobs

SUFFIXES = {"table": ("csv", "md", "tex"), "figure": ("pdf", "png")}
_FOLDERS = {"table": "paper_tables", "figure": "figures"}


@dataclass(frozen=True, eq=False)
class Study:
    source: Path
    file: StudyFile
    scale: str
    seeds_per_job: int | None = None
    archives: tuple[Path, ...] = ()

    @property
    def name(self) -> str:
        """As in the paths of its results."""
        return self.file.name or self.source.stem

    @property
    def title(self) -> str:
        """As in the report."""
        return self.file.title or self.name

    @property
    def folder(self) -> Path:
        """Where its runs.csv and verdicts go."""
        return Path("results", self.scale, self.name)

    @property
    def is_preview(self) -> bool:
        """Whether its runs are cut down for the quick scale."""
        return self.scale == "quick" and is_cut(self.file, "quick")

    @property
    def is_judged(self) -> bool:
        """Whether it has published values to judge."""
        return bool(self.file.paper or self.file.published)

    @property
    def published_file(self) -> Path | None:
        """The user's published table, relative to the working directory."""
        table = self.file.published
        return Path(relative_to_workdir(self.source.parent, table.file)) if table else None

    @cached_property
    def agreement(self) -> Output:
        """The figure of our values against the published ones, which comes with the verdicts."""
        taken = {output.name.casefold() for output in self.outputs if output.medium == "figure"}
        name = "ours_against_published"
        while name in taken:
            name += "_"
        return Output("figure", name, "", "", {}, [])

    @cached_property
    def cells(self) -> list[Cell]:
        """Every algorithm on every problem, at this scale."""
        with located(str(self.source)):
            cells = expand(self.file, self.scale, self.source.parent)
            if not cells:
                raise InputError(f"every experiment is skipped at {self.scale} scale")
        return with_archived_data(cells, self.archives)

    @cached_property
    def jobs(self) -> list[Job]:
        """All that it would take if nothing were stored, before short ones are packed together."""
        cells = self.cells
        with located(str(self.source)):
            return plan_jobs(cells, self.seeds_per_job)

    @cached_property
    def outputs(self) -> list[Output]:
        """Its tables and figures. One that the file names replaces a default of that name."""
        defaults = default_outputs(self.cells) if self.file.default_outputs else ()
        outputs = {(output.medium, output.name): output for output in defaults}
        media: tuple[Medium, ...] = ("table", "figure")
        for medium in media:
            for name, entry in getattr(self.file, f"{medium}s").items():
                known = self.cells_at_any_scale
                with located(f"{self.source}: {medium}s.{name}"):
                    for output in expand_output(medium, name, entry, self.cells, known):
                        outputs[medium, output.name] = output
        return list(outputs.values())

    def path_of(self, output: Output, suffix: str) -> Path:
        """Where a table or figure goes in this format."""
        return Path(_FOLDERS[output.medium], self.scale, self.name, f"{output.name}.{suffix}")

    @cached_property
    def cells_at_any_scale(self) -> list[Cell]:
        """Also those that this scale leaves out: an output or a published value may name them."""
        if self.scale == "paper" or not is_cut(self.file, self.scale):
            return self.cells
        return self.cells + replace(self, scale="paper", archives=()).cells


def load_studies(
    reference: str, scale: str = "paper", seeds_per_job: int | None = None, archives: tuple[Path, ...] = ()
) -> list[Study]:
    """The study with this name or path, followed by its bias audit if it asks for one."""
    source = find_study(reference)
    study = Study(source, read_study_file(source), scale, seeds_per_job, archives)
    if not study.file.audit:
        return [study]
    return [study, replace(study, file=audit_of(study.file, study.cells, source.parent))]
