"""Everything that one start of the workflow will make. The rules read it; it never imports Snakemake."""

from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from qiealab.errors import InputError, located
from qiealab.pipeline.config import read_config
from qiealab.study.cells import COORDINATES
from qiealab.study.code_hash import code_hash, folder_hash
from qiealab.study.jobs import Job
from qiealab.study.locations import PACKAGE, WORKFLOW
from qiealab.study.outputs import Medium
from qiealab.study.study import SUFFIXES, Study, load_studies
from qiealab.study.task import digest


class Plan:
    def __init__(self, config: Mapping[str, Any]) -> None:
        self.config = read_config(config)
        self.scale = self.config.scale
        self.studies: dict[str, Study] = {}
        self._references: dict[str, str] = {}
        for reference in self.config.studies:
            for study in load_studies(reference, self.scale, self.config.seeds_per_job):
                # Some file systems ignore case.
                if study.name.casefold() in ["report", "reference", *map(str.casefold, self.studies)]:
                    raise InputError(f"{study.source}: name: '{study.name}' is taken; choose another")
                self.studies[study.name], self._references[study.name] = study, reference

    @property
    def folder(self) -> Path:
        return Path("results", self.scale)

    @cached_property
    def jobs(self) -> dict[str, Job]:
        return {job.name: job for study in self.studies.values() for job in study.jobs}

    def config_for(self, study: Study | None = None) -> str:
        """The configuration, as a stage's command line takes it, for one study or for all."""
        references = self.config.studies if study is None else [self._references[study.name]]
        return self.config.model_copy(update={"studies": references}).model_dump_json()

    def paths(self, study: Study, medium: Medium) -> list[Path]:
        chosen = [output for output in study.outputs if output.medium == medium]
        return [study.path_of(output, suffix) for output in chosen for suffix in SUFFIXES[medium]]

    def check_outputs(self) -> None:
        """Refuse a misspelt kind, option or paper now rather than after hours of runs."""
        # The tests check the built-in studies, which spares each start the import of every plotting library.
        for study in (study for study in self.studies.values() if WORKFLOW not in study.source.parents):
            from qiealab.papers.paper import paper_name
            from qiealab.render.kinds import maker_of

            with located(f"{study.source}: paper"):
                if study.file.paper:
                    paper_name(study.file.paper)
            for output in study.outputs:
                with located(f"{study.source}: {output.medium}s.{output.name}"):
                    maker_of(output, study.source.parent)

    def runs_version(self, study: Study) -> str:
        """Changes when runs.csv would, even if its result files stay the same."""
        cells = [
            [*map(cell.coordinate, COORDINATES), cell.task.key, repr(cell.seeds), cell.swept, cell.thresholds]
            for cell in study.cells
        ]
        return digest([cells, self._table_code])

    def look_version(self, study: Study) -> str:
        """Changes with anything that decides how the same runs are shown."""
        files = [output.own_file(study.source.parent) for output in study.outputs]
        own_code = code_hash(file for file in files if file and file.is_file())
        return digest([study.file.model_dump_json(warnings=False), own_code, self._look_code])

    @cached_property
    def _table_code(self) -> str:
        return code_hash([PACKAGE / "study" / "results.py"])

    @cached_property
    def _look_code(self) -> str:
        return folder_hash(*(PACKAGE / name for name in ("analysis", "render", "papers", "pipeline")))
