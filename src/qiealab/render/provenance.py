"""What readers are told of where a study's runs came from."""

from collections.abc import Sequence

from qiealab.errors import first_few
from qiealab.render.fitted import fitted_note
from qiealab.study.identity.origin import Origin, described, mixed_fields
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results
from qiealab.usercode.trial_findings import manner_warnings


def provenance_note(results: Results) -> str:
    """The machines and versions, the share from archives, and what was fitted."""
    note = f"The runs were made with: {described(_origins(results))}." if _origins(results) else ""
    thinned = sum(results.stored.thinned(cell).sum() for cell in results.cells)
    if thinned:
        note += f" {thinned:,} come from an archive, which keeps final values exact and rounds curves up."
    return f"{note} {fitted_note(results.cells)}".strip()


def mixed_origin_warnings(results: Results) -> list[str]:
    """One warning, if the runs were not all made alike."""
    mixed = mixed_fields(_origins(results))
    if not mixed:
        return []
    return [
        f"The runs do not all share one {', '.join(mixed)}, so no single machine repeats them all to the "
        "last bit. The report gives the counts."
    ]


def imported_note(cells: Sequence[Cell]) -> str:
    """Empty unless some of these cells were read from files."""
    if not any(cell.imported for cell in cells):
        return ""
    return "Imported results were not run here. Their times to a target are rounded up to a checkpoint."


def trial_warnings(results: Results) -> list[str]:
    """What the trials and the probes of users' code found when these runs were made."""
    warnings: list[str] = []
    for cell, holding in results.stored.used(results.cells):
        warnings += holding.provenance.warnings
        warnings += manner_warnings(cell, holding.probes.manner if holding.probes else None)
    return list(dict.fromkeys(warnings))


def noise_note(results: Results) -> str:
    """Empty unless a user's objective is declared or found to be noisy."""
    noisy = first_few(
        cell.problem_title
        for cell, holding in results.stored.used(cell for cell in results.cells if cell.task.has_user_code)
        if cell.noisy or (holding.probes and holding.probes.manner in ("seeded", "noisy"))
    )
    return f"The values on {noisy} are noisy, so a run's best is partly luck." if noisy else ""


def _origins(results: Results) -> list[Origin]:
    return [origin for cell in results.cells if not cell.imported for origin in results.stored.origins(cell)]
