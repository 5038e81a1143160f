"""Adding finished runs to an archive."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from qiealab.engine.execute import Outcome
from qiealab.study.archives.instalments import SUBFOLDER, Instalment
from qiealab.study.planning.cells import Cell
from qiealab.study.planning.seeds import without
from qiealab.study.runs.stored import StoredRuns

_FULL_BYTES = 4_000_000  # small files suit git, and its hosts' limits


def add_to_archive(cells: Sequence[Cell], archive: Path, whole: bool = False) -> Iterator[tuple[Path, int]]:
    """Write these cells' finished runs that the archive lacks. Yields each new file and its run count."""
    folder = archive if archive.name == SUBFOLDER else archive / SUBFOLDER
    raw, archived = StoredRuns(cells), StoredRuns(cells, [archive], raw=False)
    added: dict[str, list[range]] = defaultdict(list)
    instalment, runs = Instalment(), 0
    for cell in cells:
        for holding, held in raw.parts(cell):
            # Runs that were forced afresh go in again, and then outrank the ones they replace.
            kept = [
                seeds
                for other, seeds in archived.parts(cell)
                if other.provenance.started >= holding.provenance.started or not holding.provenance.forced
            ]
            for seeds in without(held, [*kept, *added[cell.task.key]]):
                instalment.add(cell, Outcome.joined([raw.read(holding)], seeds), holding.provenance, whole)
                added[cell.task.key].append(seeds)
                runs += len(seeds)
        if instalment.size > _FULL_BYTES:
            yield instalment.save(folder), runs
            instalment, runs = Instalment(), 0
    if runs:
        yield instalment.save(folder), runs
