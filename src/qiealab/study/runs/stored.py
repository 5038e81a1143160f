"""Find each cell's runs, in raw results or in archives, and leave out those that are no longer valid.

Files are found by what their headers say, so it never matters how the runs were cut into jobs.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from qiealab.arrays import Bools
from qiealab.compat.former_keys import FormerKeys
from qiealab.engine.execute import Outcome
from qiealab.errors import InputError, first_few
from qiealab.study.archives.instalments import Archived, archived_in, instalments_in
from qiealab.study.identity.origin import Origin, as_it_bears_on
from qiealab.study.planning.cells import Cell
from qiealab.study.planning.jobs import Job, slug
from qiealab.study.planning.seeds import overlap, without
from qiealab.study.runs.task import IMPORTED, digest
from qiealab.study.runs.validity import OTHER_VALUES, Validity
from qiealab.study.store import RAW_FOLDER, Holding, ResultFile, UnusableResult, holdings_in

_CACHED_BYTES = 64 * 2**20
_OPEN_FILES = 32  # neighbouring cells lie in one file for each algorithm and block of seeds
_IF_NEVER_RUN = "first (again, if you have edited the study), or give the scale and archives that it ran with"
_IF_IT_RECURS = (
    "again. If nothing was changed, the objective differs between processes or machines. Give whatever it "
    "draws a fixed seed, and every machine the same data and environment, or put 'noisy: true' on the problem"
)


def result_path(job: Job) -> Path:
    """Where the job stores its runs."""
    return RAW_FOLDER / f"{job.name}.npz"


class StoredRuns:
    """What is stored for these cells now. Later reading works from any working directory."""

    def __init__(
        self, cells: Iterable[Cell], archives: Sequence[Path] = (), raw: bool = True, outdated: bool = False
    ) -> None:
        """With `outdated`, runs of users' code count even if that code or its inputs have changed."""
        cells = list(cells)
        self.unusable: dict[Path, str] = {}  # with the fault of each
        self.validity = Validity(cells, self.holdings, outdated)
        self._project = Path.cwd()
        self._algorithms = sorted({slug(cell.task.algorithm) for cell in cells}) if raw else []
        self._archives, self._outdated = archives, outdated
        self._former_keys = FormerKeys()
        self._parts: dict[tuple[str, range], list[tuple[Holding, range]]] = {}
        self._outcomes: dict[Holding, Outcome] = {}
        self._cached_bytes = 0
        self._opened = lru_cache(_OPEN_FILES)(ResultFile)

    def parts(self, cell: Cell) -> list[tuple[Holding, range]]:
        """Which holding gives which of the cell's seeds, in the order of the seeds."""
        place = cell.task.key, cell.seeds
        if place not in self._parts:
            parts, left = [], [cell.seeds]
            for holding in sorted(self.validity.valid(cell), key=_preference):
                parts += [(holding, overlap(seeds, holding.seeds)) for seeds in left]
                left = [rest for seeds in left for rest in without(seeds, [holding.seeds])]
            self._parts[place] = sorted((part for part in parts if part[1]), key=lambda part: part[1].start)
        return self._parts[place]

    def used(self, cells: Iterable[Cell]) -> list[tuple[Cell, Holding]]:
        """Each of these cells with each holding that gives some of its runs."""
        return [(cell, holding) for cell in cells for holding, _ in self.parts(cell)]

    def missing(self, cell: Cell) -> list[range]:
        """The cell's seeds that have no valid run."""
        return [] if cell.imported else without(cell.seeds, [seeds for _, seeds in self.parts(cell)])

    def holdings(self, cell: Cell) -> list[Holding]:
        """All with the cell's task, valid or not."""
        found = self._of_present_code(cell)
        if self._outdated and cell.task.has_user_code and not found and self._with_settings_of(cell):
            return self._by_key[min(self._with_settings_of(cell), key=_preference).key]
        return found

    def kept_warnings(self, cells: Sequence[Cell]) -> list[str]:
        """What has changed since runs that are used all the same."""
        used = self.used(cell for cell in cells if cell.task.has_user_code)
        edited = first_few(cell.title for cell, holding in used if holding not in self._of_present_code(cell))
        of_code = [f"The runs of {edited} are kept, although their code changed since."] if edited else []
        return of_code or self.validity.kept_warnings(used)

    def why_missing(self, cell: Cell) -> str:
        """What has outdated runs that the cell once had; empty if it never had them."""
        missing = self.missing(cell)
        earlier = [
            holding
            for holding in self._with_settings_of(cell)
            if any(overlap(holding.seeds, seeds) for seeds in missing)
        ]
        if not earlier:
            return ""
        of_this_code = self.holdings(cell)
        latest = max(earlier, key=lambda holding: (holding in of_this_code, holding.provenance.started))
        if latest not in of_this_code:
            return "their code or its data changed"
        changed = first_few(self.validity.changes(cell, latest))
        return f"{changed} changed" if changed else "others beside them were forced"

    def require(self, cells: Sequence[Cell]) -> None:
        """Refuse to go on with fewer runs than were asked for."""
        lacking = [cell for cell in cells if self.missing(cell)]
        if not lacking:
            return
        count = sum(len(seeds) for cell in lacking for seeds in self.missing(cell))
        why = self.why_missing(lacking[0])
        where = f", where {why}" if why else ""
        advice = "again" if why else _IF_NEVER_RUN
        if OTHER_VALUES in why:
            advice = _IF_IT_RECURS
        raise InputError(
            f"{count:,} of {sum(len(cell.seeds) for cell in cells):,} runs have no result, "
            f"such as {lacking[0].title}{where}; run snakemake {advice}"
        )

    def outcome(self, cell: Cell) -> Outcome:
        """All the cell's runs, in the order of their seeds."""
        if cell.imported:
            return cell.imported
        self.require([cell])
        parts = [Outcome.joined([self.read(holding)], seeds) for holding, seeds in self.parts(cell)]
        return parts[0] if len(parts) == 1 else Outcome.joined(parts, cell.seeds)

    def origins(self, cell: Cell) -> list[Origin]:
        """One for each run."""
        if cell.imported:
            return [{"qiealab": IMPORTED}] * len(cell.seeds)
        return [
            origin
            for holding, seeds in self.parts(cell)
            for origin in [as_it_bears_on(holding.task, holding.provenance.origin)] * len(seeds)
        ]

    def thinned(self, cell: Cell) -> Bools:
        """For each run, whether an archive rounded its curves and its point."""
        if cell.imported:
            return np.zeros(len(cell.seeds), bool)
        parts = self.parts(cell)
        flags = [isinstance(holding, Archived) and not holding.whole for holding, _ in parts]
        return np.repeat(np.array(flags, bool), [len(seeds) for _, seeds in parts])

    def read(self, holding: Holding) -> Outcome:
        """All the runs that it holds."""
        if holding not in self._outcomes:
            # Cells are mostly read several times in a row, so a few in memory are enough.
            if self._cached_bytes > _CACHED_BYTES:
                self._outcomes, self._cached_bytes = {}, 0
            outcome = holding.outcome() if isinstance(holding, Archived) else self._read_raw(holding)
            self._outcomes[holding] = outcome
            self._cached_bytes += outcome.records.nbytes
        return self._outcomes[holding]

    def check_files(self, cells: Sequence[Cell]) -> None:
        """Read every file through. Rename the unusable ones, so that the next start computes them again."""
        faults = {}
        for holding, _ in (part for cell in cells for part in self.parts(cell)):
            try:
                self.read(holding)
            except UnusableResult as error:
                faults[holding.path] = str(error)
        for path in faults:
            set_aside(path)
        if faults:
            advice = "Renamed to *.unusable. Run snakemake again to recompute."
            raise InputError("\n".join([*faults.values(), advice]))

    def _with_settings_of(self, cell: Cell) -> list[Holding]:
        return self._by_settings.get(_settings_key(cell.task.as_dict()), [])

    def _read_raw(self, holding: Holding) -> Outcome:
        path = holding.path if Path.cwd() == self._project else self._project / holding.path
        file = self._opened(path)
        outcome = file.outcome(holding.key) if holding.key in file.tasks else None
        if outcome is None or outcome.records["seed"].tolist() != [*holding.seeds]:
            raise UnusableResult(f"{holding.path}: holds other runs than its name says")
        return outcome

    def _of_present_code(self, cell: Cell) -> list[Holding]:
        found = self._by_key.get(cell.task.key, [])
        if cell.task.has_user_code and len(self._with_settings_of(cell)) > len(found):
            return found + [each for key in self._former_keys.of(cell) for each in self._by_key.get(key, [])]
        return found

    @cached_property
    def _by_key(self) -> dict[str, list[Holding]]:
        holdings: list[Holding] = []
        for algorithm in self._algorithms:
            for path in sorted((RAW_FOLDER / algorithm).glob("*/*.npz")):
                try:
                    holdings += holdings_in(path)
                except UnusableResult as error:
                    self.unusable[path] = str(error)
        for archive in self._archives:
            holdings += [each for file in instalments_in(archive) for each in archived_in(file.absolute())]
        by_key = defaultdict(list)
        for holding in holdings:
            by_key[holding.key].append(holding)
        return by_key

    @cached_property
    def _by_settings(self) -> dict[str, list[Holding]]:
        by_settings: dict[str, list[Holding]] = defaultdict(list)
        for holdings in self._by_key.values():
            by_settings[_settings_key(holdings[0].task)] += holdings
        return by_settings


def _preference(holding: Holding) -> tuple[bool, float]:
    """Raw results first, since they are whole; then the latest."""
    return isinstance(holding, Archived), -holding.provenance.started


def set_aside(path: Path) -> None:
    """Rename an unusable file, so that its runs are computed again and nothing is lost."""
    path.replace(path.with_suffix(".unusable"))


def _settings_key(task: dict[str, Any]) -> str:
    return digest(task | {"code": None})
