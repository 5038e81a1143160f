"""Whether users' objectives still give the values that their stored runs saw."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from qiealab.arrays import Bools
from qiealab.errors import first_few
from qiealab.study.archives.instalments import Archived
from qiealab.study.identity.origin import this_origin
from qiealab.study.planning.cells import Cell, grouped
from qiealab.study.planning.seeds import without
from qiealab.study.runs.stored import StoredRuns
from qiealab.study.runs.validity import is_comparable, problem_key
from qiealab.study.store import Holding, UnusableResult
from qiealab.usercode.apart import tried_apart
from qiealab.usercode.probes import Costs, best_of, differences
from qiealab.usercode.problem import wants_rng
from qiealab.usercode.references import is_user_code, load_function
from qiealab.usercode.trial import PATIENCE, Pass, ProblemTrial, first_passes, problem_of, try_problem


@dataclass(frozen=True)
class _Seen:
    """What one holding's runs saw."""

    holding: Holding
    costs: Costs  # at the fixed points
    place: int | None  # of its best point among those of the problem
    best_cost: float

    def contradictions(self, passes: Sequence[Pass]) -> Bools:
        """For each of its points that was evaluated, whether no pass gave its cost."""
        # Runs from before there were probes had their best point in a batch, and have no other point to show
        # how large rounding errors may be.
        exactly = (
            bool(self.holding.probes) and self.holding.provenance.origin.get("cpu") == this_origin()["cpu"]
        )
        then = [*(self.costs if self.holding.probes else passes[0].fixed), self.best_cost]
        now = np.full((len(passes), len(then)), np.nan)
        for row, each in zip(now, passes, strict=True):
            shared = each.fixed[: len(then) - 1]
            row[: len(shared)] = shared
            if self.place is not None and self.place < len(each.best):
                row[-1] = each.best[self.place]
        differs = np.array([differences(then, row.tolist(), exactly) for row in now])
        return (differs | np.isnan(now)).all(0)[~np.isnan(now).all(0) & ~np.isnan(then)]


@dataclass
class _Question:
    cell: Cell
    lacks_runs: bool
    points: list[tuple[float, ...]] = field(default_factory=list)
    seen: list[_Seen] = field(default_factory=list)


def probe_problems(cells: Sequence[Cell], stored: StoredRuns, may_write: bool) -> list[str]:
    """Refute the holdings that saw other values than today's, and return warnings.

    One process looks at all the problems. A closer look, in further ones, follows a new contradiction, or if
    new runs are to join some without probes. Refuses a problem that differs from process to process.
    """
    by_problem = grouped((cell for cell in cells if is_user_code(cell.task.problem)), problem_key)
    # Even a noisy objective is called, so that it renews any cache of its data before that is checked.
    questions = [_question(own, stored) for own in by_problem.values() if any(map(stored.holdings, own))]
    unchecked, warnings, drawing = [], [], []
    for question, glance in zip(questions, _glances(questions), strict=True):
        if question.seen and np.isnan([*glance.fixed, *glance.best]).all():
            unchecked.append(question.cell.task.problem)
            continue
        refuted = {each.holding: bool(each.contradictions([glance]).any()) for each in question.seen}
        if glance.draws and question.seen and not any(refuted.values()):  # so the draws are no noise
            drawing += by_problem[problem_key(question.cell)]
        is_new = any(refuted[holding] and not stored.validity.is_refuted(holding) for holding in refuted)
        if is_new or (question.lacks_runs and any(holding.probes is None for holding in refuted)):
            trial = try_problem(question.cell.task, question.points)
            if not question.cell.noisy:
                trial.refuse_if_it_differs(question.cell.task.problem)
            refuted = {each.holding: _is_refuted(each, question, trial, glance) for each in question.seen}
        for holding, is_refuted in refuted.items():
            stored.validity.set_refuted(holding, is_refuted, may_write)
    if unchecked:
        warnings.append(
            f"{first_few(unchecked)} failed here or took more than {PATIENCE:.0f} seconds, so its stored "
            "runs were compared with one another, but not with its values today."
        )
    return warnings + _perhaps_disturbed(drawing, stored)


def _perhaps_disturbed(cells: Sequence[Cell], stored: StoredRuns) -> list[str]:
    """Before there were probes, an objective shared the global generators with a user's algorithm."""
    used = stored.used(cell for cell in cells if is_user_code(cell.task.algorithm))
    pairs = first_few(cell.title for cell, holding in used if holding.probes is None)
    warning = (
        f"The runs of {pairs} are from release 0.1 or 0.2, and the objective seems to seed np.random or "
        "random. If the algorithm draws from these too, its runs are wrong: use --forcerun run_job."
    )
    return [warning] if pairs else []


def _glances(questions: Sequence[_Question]) -> list[Pass]:
    """A function that has failed or taken too long is not waited for again, with other options."""
    glances: dict[int, Pass] = {}
    waiting = list(range(len(questions)))
    while waiting:
        asked = [(questions[at].cell.task, questions[at].points) for at in waiting]
        given = tried_apart(first_passes, asked, patience=PATIENCE).given
        glances |= zip(waiting, given, strict=False)
        failed = None if given else questions[waiting[0]].cell.task.problem
        waiting = [at for at in waiting[len(given) :] if questions[at].cell.task.problem != failed]
    return [glances.get(at, Pass((), ())) for at in range(len(questions))]


def _question(cells: Sequence[Cell], stored: StoredRuns) -> _Question:
    lacking = (without(cell.seeds, [each.seeds for each in stored.holdings(cell)]) for cell in cells)
    question = _Question(cells[0], any(lacking))
    held = {holding: cell for cell in cells for holding in stored.holdings(cell)}
    for holding in sorted(held, key=lambda holding: -holding.provenance.started):
        if held[holding].noisy and not is_comparable(held[holding], holding):
            continue
        costs, point, cost = _evidence(holding, held[holding], stored)
        question.seen.append(_Seen(holding, costs, len(question.points) if point else None, cost))
        if point:
            question.points.append(point)
    return question


def _evidence(holding: Holding, cell: Cell, stored: StoredRuns) -> tuple[Costs, tuple[float, ...], float]:
    """Runs from before there were probes have their best point, unless an archive has rounded it."""
    if holding.probes:
        return holding.probes.costs, holding.probes.best_point, holding.probes.best_cost
    if not isinstance(holding, Archived) or holding.whole:
        with contextlib.suppress(UnusableResult):  # which is reported when the runs are collected
            return (), *best_of(problem_of(cell.task), stored.read(holding).records)
    return (), (), np.nan


def _is_refuted(seen: _Seen, question: _Question, trial: ProblemTrial, glance: Pass) -> bool:
    contradictions, probes = seen.contradictions([glance, *trial.passes]), seen.holding.probes
    if probes is None and trial.manner == "stateful":
        return question.lacks_runs  # these shared a process, so runs in fresh ones must not join them
    if probes is None:
        # A best value under noise is luck. But before there were probes, no objective was given an `rng`.
        gained_noise = trial.manner == "seeded" and wants_rng(load_function(question.cell.task.problem))
        return (trial.manner == "steady" or gained_noise) and bool(contradictions.any())
    if probes.manner == "noisy":  # rare noise may look steady today, but then most values still agree
        return trial.manner not in ("noisy", None) and 2 * contradictions.sum() > len(contradictions)
    return bool(contradictions.any())
