"""Everything that one start of the workflow will make. The rules read it; it never imports Snakemake."""

import hashlib
import sys
from collections.abc import Mapping
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from qiealab.errors import InputError, known_name, located
from qiealab.pipeline.config import Config, read_config, read_config_file
from qiealab.study.archives.instalments import instalments_in
from qiealab.study.identity.code_hash import code_hash, folder_hash
from qiealab.study.locations import PACKAGE, WORKFLOW, built_in_archives, built_in_studies
from qiealab.study.outputs import Medium
from qiealab.study.planning.cells import COORDINATES
from qiealab.study.planning.imported_cells import import_warnings
from qiealab.study.planning.jobs import Job
from qiealab.study.runs.task import digest
from qiealab.study.study import SUFFIXES, Study, load_studies
from qiealab.usercode.clashes import clash_warnings
from qiealab.usercode.kinds import inputs_version


class Plan:
    def __init__(self, config: Mapping[str, Any] | Config) -> None:
        self.config = config if isinstance(config, Config) else read_config(config)
        self.scale = self.config.scale
        self.archives = tuple(map(_find_archive, self.config.archives))
        self.studies: dict[str, Study] = {}
        self._references: dict[str, str] = {}
        self.look_version = cache(self._look_version)  # four rules ask for it
        for reference in self.config.studies:
            for study in load_studies(reference, self.scale, self.config.seeds_per_job, self.archives):
                # Some file systems ignore case.
                if study.name.casefold() in ["report", "reference", *map(str.casefold, self.studies)]:
                    raise InputError(f"{study.source}: name: '{study.name}' is taken; choose another")
                self.studies[study.name], self._references[study.name] = study, reference

    @classmethod
    def empty(cls) -> "Plan":
        return cls(Config.model_construct(studies=[]))

    def without_archives(self) -> "Plan":
        return Plan(self.config.model_copy(update={"archives": []})) if self.archives else self

    @property
    def folder(self) -> Path:
        return Path("results", self.scale)

    @cached_property
    def jobs(self) -> dict[str, Job]:
        """All that it would take if nothing were stored. `Work` has those that are still to do."""
        return {job.name: job for study in self.studies.values() for job in study.jobs}

    def config_for(self, study: Study | None = None) -> str:
        """The configuration, as a stage's command line takes it, for one study or for all."""
        references = self.config.studies if study is None else [self._references[study.name]]
        return self.config.model_copy(update={"studies": references}).model_dump_json()

    def paths(self, study: Study, medium: Medium) -> list[Path]:
        outputs = [*study.outputs, study.agreement] if study.is_judged else study.outputs
        chosen = [output for output in outputs if output.medium == medium]
        return [study.path_of(output, suffix) for output in chosen for suffix in SUFFIXES[medium]]

    def check_outputs(self) -> None:
        """Refuse a misspelt kind, option or paper now rather than after hours of runs."""
        # The tests check the built-in studies, which spares each start the import of every plotting library.
        for study in (study for study in self.studies.values() if WORKFLOW not in study.source.parents):
            from qiealab.papers.paper import paper_name
            from qiealab.pipeline.readings import readings_of
            from qiealab.render.budgets import starved_note
            from qiealab.render.kinds import maker_of

            with located(f"{study.source}: paper"):
                if study.file.paper:
                    paper_name(study.file.paper)
            files = dict.fromkeys(file for cell in study.cells for file in cell.task.user_files)
            warnings = [*clash_warnings(files), starved_note(study.cells), *import_warnings(study.cells)]
            if study.file.published:
                from qiealab.papers.own_table.paper import unmatched_rows

                warnings += unmatched_rows(study)
            for reading in readings_of(study):
                print(reading, file=sys.stderr)
            for warning in filter(None, warnings):
                print(f"warning: {warning}", file=sys.stderr)
            for output in study.outputs:
                with located(f"{study.source}: {output.medium}s.{output.name}"):
                    maker_of(output, study.source.parent)

    def runs_version(self, study: Study) -> str:
        """Changes when runs.csv would, even if its result files stay the same."""
        cells = [
            [*map(cell.coordinate, COORDINATES), cell.task.key, repr(cell.seeds), cell.swept, cell.thresholds]
            for cell in study.cells
        ]
        remarks = [(repr(cell.score), cell.noisy, cell.keeps_runs) for cell in study.cells]
        return digest([cells, remarks, self._table_code])

    def _look_version(self, study: Study) -> str:
        """Changes with anything that decides how the same runs are shown."""
        files = [output.own_file(study.source.parent) for output in study.outputs]
        own_code = code_hash(file for file in files if file and file.is_file())
        table = study.published_file
        published = hashlib.sha256(table.read_bytes()).hexdigest() if table and table.is_file() else ""
        settings = study.file.model_dump_json(warnings=False)
        return digest([settings, own_code, published, inputs_version(study), self._look_code])

    @cached_property
    def _table_code(self) -> str:
        return code_hash(
            [PACKAGE / "study/runs/results.py", PACKAGE / "render/best_points.py"],
            alone=[PACKAGE / "pipeline/stages.py", PACKAGE / "render/values.py"],
        )

    @cached_property
    def _look_code(self) -> str:
        return folder_hash(
            *(PACKAGE / name for name in ("analysis", "render", "papers", "pipeline", "report"))
        )


def _find_archive(reference: str) -> Path:
    """A folder that holds an archive, or else the package's archive of that name."""
    folder, built_in = Path(reference).expanduser(), built_in_archives()
    if instalments_in(folder):
        return folder
    if reference.casefold() in built_in:
        return built_in[reference.casefold()]
    fault = "holds no archive" if folder.is_dir() else "is not a folder"
    raise InputError(
        f"config.yaml or --config: archives: {folder} {fault}. The package has: {', '.join(built_in)}"
    )


def named_study(reference: str, changes: Mapping[str, Any]) -> Study:
    """The study with this path or name, under config.yaml's settings and those changes that are not None."""
    config = read_config_file() | {key: value for key, value in changes.items() if value is not None}
    try:
        return next(iter(Plan(config | {"studies": [reference]}).studies.values()))
    except InputError:
        # A study may also go by the `name` in its file, as its audit does.
        if "studies" not in config or Path(reference).suffix or reference in built_in_studies():
            raise
        studies = Plan(config).studies
        return studies[known_name(reference, studies, "study")]
