"""Copy one scale to the versioned reference folders: `python -m qiealab.pipeline.snapshot CONFIG`."""

import gzip
import json
import shutil
import sys
import tempfile
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any
from urllib.parse import quote

from PIL import Image

from qiealab.errors import InputError, exit_on_bad_input
from qiealab.pipeline.manifest import REFERENCE, write_manifest
from qiealab.pipeline.plan import Plan
from qiealab.study.archives.instalments import SUBFOLDER
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results
from qiealab.textfiles import write_text

_FOLDERS = [REFERENCE, Path("figures/reference"), Path("paper_tables/reference")]
_MOST_BYTES = 25_000_000
_Origin = tuple[tuple[str, str], ...]


def write_snapshot(plan: Plan) -> None:
    """The old snapshot stays until the new one is complete."""
    if SUBFOLDER in map(str.casefold, plan.studies):
        raise InputError(f"a snapshot keeps the name '{SUBFOLDER}' for its runs; give that study another")
    with tempfile.TemporaryDirectory(dir="results", prefix=".snapshot") as scratch:
        root = Path(scratch)
        studies = {name: Results(study) for name, study in plan.studies.items()}
        origins = _counted_origins(studies.values())
        _gather(plan, studies.values(), root, list(origins))
        files = [path for path in root.rglob("*") if path.is_file()]
        size = sum(path.stat().st_size for path in files)
        if size > _MOST_BYTES:
            raise InputError(
                f"the snapshot would take {size / 1e6:.0f} MB; the limit is {_MOST_BYTES / 1e6:.0f}"
            )
        write_manifest(
            root,
            plan.scale,
            list(studies),
            _spent(studies),
            [dict(origin, runs=runs) for origin, runs in origins.items()],
        )
        for folder in _FOLDERS:
            _replace_content(folder, root / folder)
    print(f"Wrote {len(files)} files, {size / 1e6:.1f} MB, to the reference folders.", file=sys.stderr)


def _replace_content(folder: Path, new: Path) -> None:
    """The archive lies in the same folder, and is no part of a snapshot."""
    for old in folder.glob("*"):
        if old.is_file():
            old.unlink()
        elif old != REFERENCE / SUBFOLDER:
            shutil.rmtree(old)
    if new.exists():
        shutil.copytree(new, folder, dirs_exist_ok=True)


def _counted_origins(studies: Iterable[Results]) -> Counter[_Origin]:
    runs = {
        (cell.task.key, seed): tuple(origin.items())
        for results in studies
        for cell in results.cells
        for seed, origin in zip(cell.seeds, results.stored.origins(cell), strict=True)
    }
    return Counter(runs.values())


def _gather(plan: Plan, studies: Iterable[Results], root: Path, origins: list[_Origin]) -> None:
    shutil.copytree(
        plan.folder / "report",
        root / REFERENCE / "report",
        ignore=shutil.ignore_patterns(".snakemake_timestamp"),
    )
    for name in ("verdicts.csv", "claims.csv"):
        shutil.copy(plan.folder / name, root / REFERENCE)
    for results in studies:
        study, name = results.study, results.study.name
        folder = root / REFERENCE / name
        folder.mkdir()
        cells = json.dumps([_record(cell, results, origins) for cell in study.cells]).encode()
        for file, content in (("runs.csv", (study.folder / "runs.csv").read_bytes()), ("cells.json", cells)):
            (folder / f"{file}.gz").write_bytes(gzip.compress(content, mtime=0))
        for path in plan.paths(study, "table") + plan.paths(study, "figure"):
            copy = root / path.parts[0] / "reference" / name / path.name
            copy.parent.mkdir(parents=True, exist_ok=True)
            (_copy_with_palette if path.suffix == ".png" else shutil.copy)(path, copy)
        moved = {
            "runs.csv": f"../{name}/runs.csv.gz",
            "figures/": f"../../../figures/reference/{name}/",
            "tables/": f"../../../paper_tables/reference/{name}/",
        }
        for part, place in moved.items():
            _link_instead_of_copy(root / REFERENCE / "report", f"studies/{name}/{part}", place)


def _copy_with_palette(picture: Path, copy: Path) -> None:
    """With 256 colours a plot takes less than half the space. The PDF beside it stays exact."""
    with Image.open(picture) as full:
        reduced = full.convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE)
        reduced.save(copy, dpi=full.info.get("dpi"))


def _link_instead_of_copy(report: Path, copy: str, place: str) -> None:
    """The report carries copies of what it shows, which would double the snapshot's size."""
    if (report / copy).is_dir():
        shutil.rmtree(report / copy)
    else:
        (report / copy).unlink(missing_ok=True)
    for file, spelled in ((report / "index.html", quote), (report / "report.tex", str)):
        write_text(file, file.read_text("utf-8").replace(spelled(copy), spelled(place)))


def _record(cell: Cell, results: Results, origins: list[_Origin]) -> dict[str, Any]:
    """A cell's resolved settings, and enough of its outcome to check a re-run against."""
    return {
        "description": f"{cell.algorithm} on {cell.problem}, {cell.dimension}-D ({cell.experiment})",
        "task": cell.task.as_dict(),
        "fingerprint": cell.fingerprint,
        "first_seed": cell.seeds.start,
        "best": results.best_values(cell).tolist(),
        "origins": [origins.index(tuple(origin.items())) for origin in results.stored.origins(cell)],
        "seconds": round(cell.cost.seconds(1), 3),
    }


def _spent(studies: Mapping[str, Results]) -> dict[str, dict[str, float]]:
    """What each study's runs took. A run that several cells or studies share counts once, for the first."""
    seen: set[tuple[str, int]] = set()
    spent = {}
    for name, results in studies.items():
        runs = evaluations = seconds = 0
        for cell in results.cells:
            new = results.outcome(cell).records[[(cell.task.key, seed) not in seen for seed in cell.seeds]]
            seen.update((cell.task.key, seed) for seed in cell.seeds)
            runs += len(new)
            evaluations += int(new["evaluations"].sum())
            seconds += new["seconds"].sum()
        spent[name] = {"runs": runs, "evaluations": evaluations, "core_hours": round(seconds / 3600, 3)}
    return spent


if __name__ == "__main__":
    with exit_on_bad_input():
        write_snapshot(Plan(json.loads(sys.argv[1])))
