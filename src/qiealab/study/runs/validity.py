"""Which stored runs of users' code still count, so that all the runs on a problem saw the same one."""

from collections.abc import Callable, Sequence
from pathlib import Path

from qiealab.errors import first_few
from qiealab.study.planning.cells import Cell, grouped
from qiealab.study.planning.seeds import overlap, without
from qiealab.study.runs.task import digest
from qiealab.study.store import Holding
from qiealab.usercode.inputs import Input, InputChecker
from qiealab.usercode.probes import agree
from qiealab.usercode.references import is_user_code
from qiealab.usercode.updates import is_harmless

# An empty file for each holding whose values the problem did not give when it was last probed. The stages
# after the runs follow these, and so need not call the objective.
REFUTED_FOLDER = Path("results/refuted")
OTHER_VALUES = "the objective's values"


def problem_key(cell: Cell) -> str:
    """Equal for the cells that are meant to see the same problem."""
    return digest([cell.task.problem, cell.dimension, cell.task.problem_options])


def is_comparable(cell: Cell, holding: Holding) -> bool:
    """Whether the holding's probes should repeat. On a noisy problem only seeded noise is known to."""
    return holding.probes is not None and (
        holding.probes.manner == "seeded" or (holding.probes.manner != "noisy" and not cell.noisy)
    )


class Validity:
    """With `outdated`, runs count whatever has changed since, as long as they agree with one another."""

    def __init__(
        self, cells: Sequence[Cell], holdings_of: Callable[[Cell], list[Holding]], outdated: bool = False
    ) -> None:
        self._rivals = grouped((cell for cell in cells if is_user_code(cell.task.problem)), problem_key)
        self._holdings_of, self._outdated = holdings_of, outdated
        self._checker = InputChecker()
        self._refuted: dict[Holding, bool] = {}
        self._discordant: dict[str, set[Holding]] = {}

    def valid(self, cell: Cell) -> list[Holding]:
        """The cell's holdings that count."""
        discordant = self._discordant_with(cell)
        return [holding for holding in self._candidates(cell) if holding not in discordant]

    def changes(self, cell: Cell, holding: Holding) -> list[str]:
        """What is no longer as these runs had it, in words."""
        changed = [each.description for each in self._checker.changed(holding.provenance.inputs or ())]
        if holding.provenance.forgave_errors and cell.on_error != "worst":
            changed.append("on_error")
        if self.is_refuted(holding) or holding in self._discordant_with(cell):
            return changed or [OTHER_VALUES]
        return changed

    def is_refuted(self, holding: Holding) -> bool:
        """Whether the problem gave other values than these runs saw, when it was last probed."""
        if holding not in self._refuted:
            self._refuted[holding] = _marker(holding).exists()
        return self._refuted[holding]

    def set_refuted(self, holding: Holding, is_refuted: bool, may_write: bool) -> None:
        """Call this before asking which holdings count."""
        self._refuted[holding] = is_refuted
        if may_write and is_refuted:
            REFUTED_FOLDER.mkdir(parents=True, exist_ok=True)
            _marker(holding).touch()
        elif may_write:
            _marker(holding).unlink(missing_ok=True)

    def kept_warnings(self, used: Sequence[tuple[Cell, Holding]]) -> list[str]:
        """For runs that count although something has changed since."""
        kept = [(cell, self.changes(cell, holding)) for cell, holding in used if cell.task.has_user_code]
        names = first_few(name for _, changed in kept for name in changed)
        pairs = first_few(cell.title for cell, changed in kept if changed)
        return [f"The runs of {pairs} are kept, although {names} changed since."] if names else []

    def _candidates(self, cell: Cell) -> list[Holding]:
        holdings = self._holdings_of(cell)
        if not cell.task.has_user_code:
            return holdings
        # Forcing says that something unseen has changed, so older runs must not join the new ones.
        since = max((each.provenance.started for each in holdings if each.provenance.forced), default=0)
        allowed = [
            holding
            for holding in holdings
            if holding.provenance.started >= since
            and overlap(holding.seeds, cell.seeds)
            and (cell.on_error == "worst" or not holding.provenance.forgave_errors)
        ]
        up_to_date = [holding for holding in allowed if self._is_up_to_date(cell, holding)]
        lacks_runs = without(cell.seeds, [holding.seeds for holding in up_to_date])
        return allowed if self._outdated or (cell.keeps_runs and lacks_runs) else up_to_date

    def _is_up_to_date(self, cell: Cell, holding: Holding) -> bool:
        inputs, has_probes = holding.provenance.inputs or (), is_comparable(cell, holding)
        changed = self._checker.changed(inputs)
        return not self.is_refuted(holding) and all(
            is_harmless(each, cell.task, inputs, has_probes) for each in changed
        )

    def _discordant_with(self, cell: Cell) -> set[Holding]:
        if not is_user_code(cell.task.problem):
            return set()
        key = problem_key(cell)
        if key not in self._discordant:
            self._discordant[key] = self._discordant_among(self._rivals.get(key, [cell]))
        return self._discordant[key]

    def _discordant_among(self, cells: Sequence[Cell]) -> set[Holding]:
        """The latest runs on a problem say what it is. These saw another."""
        held = {holding: cell for cell in cells for holding in self._candidates(cell)}
        latest_first = sorted(held, key=lambda holding: -holding.provenance.started)
        comparable = [holding for holding in latest_first if is_comparable(held[holding], holding)]
        discordant = {holding for holding in comparable if not _saw_the_same(holding, comparable[0])}
        discordant |= {each for each in held if self.is_refuted(each) != self.is_refuted(latest_first[0])}
        if any(each.probes and each.probes.manner == "stateful" for each in held):
            # Before there were probes, the state passed from run to run.
            discordant |= {each for each in held if each.probes is None and not held[each].noisy}
        # Outdated runs must at least have read the same files.
        states: dict[tuple[str, str], str] = {}
        for holding in latest_first:
            if self._outdated and not held[holding].keeps_runs and holding not in discordant:
                own = _file_states(holding.provenance.inputs or ())
                if any(states.get(name, state) != state for name, state in own.items()):
                    discordant.add(holding)
                else:
                    states |= own
        return discordant


def _saw_the_same(one: Holding, other: Holding) -> bool:
    assert one.probes and other.probes
    same_processor = one.provenance.origin.get("cpu") == other.provenance.origin.get("cpu")
    return agree(one.probes.costs, other.probes.costs, same_processor)


def _file_states(inputs: Sequence[Input]) -> dict[tuple[str, str], str]:
    return {(each.kind, each.name): each.state for each in inputs if each.kind != "package"}


def _marker(holding: Holding) -> Path:
    return REFUTED_FOLDER / digest(
        [holding.path.name, holding.key, holding.seeds.start, holding.provenance.started]
    )
