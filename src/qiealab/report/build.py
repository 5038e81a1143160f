"""The last stage, for all studies at once: `python -m qiealab.report.build CONFIG`.

It gathers the verdicts and claims, and copies whatever the report shows or links to into the report's folder.
"""

import json
import shutil
import struct
import sys
from dataclasses import replace
from pathlib import Path

import pandas as pd

from qiealab.errors import exit_on_bad_input, located
from qiealab.papers.agreement import CAPTION
from qiealab.papers.judging import COLUMNS, paper_of
from qiealab.papers.own_table.paper import unmatched_rows
from qiealab.pipeline.plan import Plan
from qiealab.render.provenance import provenance_note
from qiealab.render.table import Table
from qiealab.render.text import read_csv
from qiealab.report.highlights import highlights_of
from qiealab.report.model import Chapter, Exhibit, Report, as_document, as_html
from qiealab.report.settings import cuts_of, settings_of
from qiealab.report.verdicts import replication_of
from qiealab.study.outputs import Output
from qiealab.study.runs.results import Results
from qiealab.study.study import SUFFIXES, Study
from qiealab.textfiles import write_text

_COPIES = "studies"


def write_report(plan: Plan) -> None:
    """Gather the studies' verdicts and claims, and write the web page and the document."""
    folder, studies = plan.folder / "report", list(plan.studies.values())
    if (folder / _COPIES).exists():
        shutil.rmtree(folder / _COPIES)
    for name, columns in COLUMNS.items():
        # As text, so that every cell stays as its study wrote it.
        parts = [
            pd.read_csv(study.folder / name, dtype=str, keep_default_na=False).assign(study=study.name)
            for study in studies
            if study.is_judged
        ]
        # Without a paper the files keep their headings, so that scripts can still read them.
        gathered = pd.concat(parts) if parts else pd.DataFrame(columns=[*columns, "study"])
        for place in (plan.folder, folder):
            write_text(place / name, gathered.to_csv(index=False, lineterminator="\n"))
    report = Report(plan.scale, [_chapter(study, folder) for study in studies])
    write_text(folder / "index.html", as_html(report))
    write_text(folder / "report.tex", as_document(report))


def _chapter(study: Study, folder: Path) -> Chapter:
    paper = paper_of(study)[1] if study.is_judged else None
    unmatched = unmatched_rows(study) if study.file.published else []
    judged = [study.folder / name for name in COLUMNS if paper]
    exhibits = [_exhibit(study, output, folder) for output in study.outputs]
    with located(str(study.source)):
        results = Results(study)
        tables = {exhibit.name: exhibit.table for exhibit in exhibits if exhibit.table}
        highlights = [] if study.file.paper else highlights_of(results, tables)
    return Chapter(
        name=study.name,
        title=study.title,
        description=study.file.description.strip(),
        runs=sum(len(cell.seeds) for cell in study.cells),
        is_preview=study.is_preview,
        cuts=cuts_of(study),
        warnings=json.loads((study.folder / "summary.json").read_bytes())["warnings"] + unmatched,
        tables=[exhibit for exhibit in exhibits if exhibit.table],
        figures=[exhibit for exhibit in exhibits if not exhibit.table],
        settings=settings_of(study),
        downloads={
            path.name: _copied(path, folder, study.name)
            for path in [study.folder / "runs.csv", *judged, study.source]
        },
        replication=replication_of(paper, *map(read_csv, judged)) if paper else None,
        agreement=_exhibit(study, replace(study.agreement, caption=CAPTION), folder) if paper else None,
        highlights=highlights,
        provenance=provenance_note(results),
    )


def _exhibit(study: Study, output: Output, folder: Path) -> Exhibit:
    files = {
        suffix: _copied(study.path_of(output, suffix), folder, study.name, f"{output.medium}s")
        for suffix in SUFFIXES[output.medium]
    }
    if output.medium == "table":
        fields = json.loads((study.folder / "tables.json").read_bytes())["tables"][output.name]
        return Exhibit(output.name, output.caption, files, table=Table.from_dict(fields))
    with (folder / files["png"]).open("rb") as png:
        return Exhibit(output.name, output.caption, files, pixels=struct.unpack(">16xII", png.read(24)))


def _copied(file: Path, folder: Path, *below: str) -> str:
    """Copy a file into the report's folder, and return its path from there."""
    relative = Path(_COPIES, *below, file.name)
    (folder / relative).parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(file, folder / relative)
    return relative.as_posix()


def main(config: str) -> None:
    """`config` is the workflow's configuration as JSON."""
    with exit_on_bad_input():
        write_report(Plan(json.loads(config)))


if __name__ == "__main__":
    main(*sys.argv[1:])
