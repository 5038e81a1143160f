"""What readers are told of where a study's runs came from."""

from collections.abc import Sequence

from qiealab.render.fitted import fitted_note
from qiealab.study.identity.origin import Origin, described, mixed_fields
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results


def provenance_note(results: Results) -> str:
    note = f"The runs were made with: {described(_origins(results))}." if _origins(results) else ""
    thinned = sum(results.stored.thinned(cell).sum() for cell in results.cells)
    if thinned:
        note += f" {thinned:,} come from an archive, which keeps final values exact and rounds curves up."
    return f"{note} {fitted_note(results.cells)}".strip()


def mixed_origin_warnings(results: Results) -> list[str]:
    mixed = mixed_fields(_origins(results))
    if not mixed:
        return []
    return [
        f"The runs do not all share one {', '.join(mixed)}, so no single machine repeats them all to the "
        "last bit. The report gives the counts."
    ]


def imported_note(cells: Sequence[Cell]) -> str:
    if not any(cell.imported for cell in cells):
        return ""
    return "Imported results were not run here. Their times to a target are rounded up to a checkpoint."


def trial_warnings(results: Results) -> list[str]:
    """What the trial of users' code found when these runs were started."""
    holdings = (holding for cell in results.cells for holding, _ in results.stored.parts(cell))
    return list(dict.fromkeys(warning for holding in holdings for warning in holding.provenance.warnings))


def _origins(results: Results) -> list[Origin]:
    return [origin for cell in results.cells if not cell.imported for origin in results.stored.origins(cell)]
