"""Imported results in the form that the engine gives to its own runs."""

import hashlib
from dataclasses import dataclass

import numpy as np

from qiealab.engine.execute import Outcome, as_records
from qiealab.engine.settings import RunSettings
from qiealab.errors import InputError
from qiealab.problems.problem import Problem
from qiealab.study.competition.imported import Imported
from qiealab.study.competition.protocols import SOLVED
from qiealab.study.competition.result_files import Curves


@dataclass(frozen=True)
class ImportedOutcome(Outcome):
    source: Imported  # which knows how its files were read


def digest_of(curves: Curves) -> str:
    """Changes with the numbers, and not with how a file spells them."""
    parts = [curves.checkpoints, curves.values, np.array(curves.are_errors), curves.evaluations]
    return hashlib.sha256(b"".join(part.tobytes() for part in parts if part is not None)).hexdigest()[:16]


def as_outcome(curves: Curves, problem: Problem, settings: RunSettings, source: Imported) -> ImportedOutcome:
    """A target counts as reached at the first checkpoint that meets it, which is later than it was."""
    sign = -1 if problem.maximize else 1
    optimum = np.nan if problem.optimum is None else problem.optimum
    if curves.are_errors and problem.optimum is None:
        raise InputError(
            "errors need a known optimum; if these are objective values, give 'values: objective'"
        )
    errors = curves.values if curves.are_errors else sign * (curves.values - optimum)
    if curves.are_errors and errors.min() < -SOLVED:
        raise InputError(
            f"{errors.min():g} cannot be an error; for objective values, give 'values: objective'"
        )
    trace = optimum + sign * errors if curves.are_errors else curves.values
    runs, targets = len(errors), settings.targets()
    spent = np.full(runs, settings.budget) if curves.evaluations is None else curves.evaluations
    # One target at a time, since runs by checkpoints by targets can be too much to hold.
    first_met = np.column_stack([(errors <= target).argmax(axis=1) for target in targets])
    is_met = errors.min(axis=1, keepdims=True) <= targets
    columns = {
        "seed": np.arange(runs, dtype=np.uint64),
        "best": trace[:, -1],
        "x": np.full((runs, problem.dimension), np.nan),
        "evaluations": spent,
        **dict.fromkeys(["generations", "invalid"], np.zeros(runs, np.int64)),
        "stop_reason": np.full(runs, "imported", "U16"),
        **dict.fromkeys(["seconds", "objective_seconds"], np.zeros(runs)),
        "trace": trace,
        "hits": np.where(is_met, np.minimum(curves.checkpoints[first_met], spent[:, None]), 0),
    }
    return ImportedOutcome(as_records(columns), curves.checkpoints, targets, np.array([]), source)
