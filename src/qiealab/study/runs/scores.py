"""A problem's `score` at each run's best point. It is no part of a run, so adding one repeats none."""

import contextlib
import hashlib
import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from qiealab.arrays import Array, Floats
from qiealab.engine.own_draws import RUNS_GENERATOR, SCORE, GlobalGenerators, OwnDraws
from qiealab.errors import InputError
from qiealab.study.planning.cells import Cell, Score, grouped
from qiealab.study.planning.remarks import score_keywords
from qiealab.study.runs.stored import StoredRuns
from qiealab.study.runs.task import Task, digest
from qiealab.study.runs.validity import problem_key
from qiealab.study.study import Study
from qiealab.textfiles import write_text
from qiealab.usercode.apart import done_apart, tried_apart
from qiealab.usercode.inputs import Input, InputChecker
from qiealab.usercode.probes import agree, fixed_costs
from qiealab.usercode.problem import one_number, wants_rng
from qiealab.usercode.references import describe_failure, is_user_code, load_function, split_reference
from qiealab.usercode.time_limit import OutOfTime, time_limit
from qiealab.usercode.tracking import tracking
from qiealab.usercode.trial import PATIENCE, problem_of


@dataclass(frozen=True)
class _Request:
    task: Task
    problem: str  # its key
    score: Score
    seeds: list[int]
    points: Array  # NaN for a run that found no finite value
    time_limit: float | None


class Scores:
    """They are computed when the runs are collected, and kept in the study's folder for the later stages."""

    def __init__(self, study: Study, stored: StoredRuns) -> None:
        self._path, self._stored = _record_path(study).absolute(), stored
        self._cells = [cell for cell in study.cells if cell.score]
        self._known: dict[str, list[str]] | None = None

    def of(self, cell: Cell) -> Floats:
        """One for each run. A run without a finite score counts as worst."""
        if self._known is None:
            self._known = _current_record(self._path).get("scores", {})
        key = self._key(cell)
        if key not in self._known:
            self._known |= self._computed()["scores"]
        scores = np.array(self._known[key], float)
        return np.where(np.isfinite(scores), scores, -np.inf if cell.score_is_maximised else np.inf)

    def renew(self) -> None:
        """Compute them all, and keep them."""
        if self._cells:
            record = self._computed()
            self._known = record["scores"]
            write_text(self._path, json.dumps(record))

    def _computed(self) -> dict[str, Any]:
        """In one fresh process, so that all runs meet the same score, and all that it imports is seen."""
        cells = [cell for cell in self._cells if not self._stored.missing(cell)]
        requests = [_request(cell, self._stored.outcome(cell).records) for cell in cells]
        found, inputs = done_apart(_scored, requests, what="a score")
        samples: dict[str, Any] = {}
        for cell, request, scores in zip(cells, requests, found, strict=True):
            for at in np.flatnonzero(np.isfinite(scores))[:1]:
                sample = {"seed": request.seeds[at], "x": request.points[at].tolist(), "score": scores[at]}
                samples.setdefault(_sample_key(cell), sample)
        return {
            "format_version": 1,
            "inputs": list(map(asdict, inputs)),
            "samples": samples,
            "scores": {self._key(cell): list(map(repr, own)) for cell, own in zip(cells, found, strict=True)},
        }

    def _key(self, cell: Cell) -> str:
        points = hashlib.sha256(self._stored.outcome(cell).records["x"].tobytes()).hexdigest()
        return digest([_sample_key(cell), cell.seeds.start, points])


def forget_outdated_scores(study: Study) -> None:
    """Have the runs collected again if a score's inputs have changed, or its value at one point."""
    by_sample = grouped((cell for cell in study.cells if cell.score), _sample_key)
    if not by_sample:
        return
    record = _current_record(_record_path(study))
    samples = {key: sample for key, sample in record.get("samples", {}).items() if key in by_sample}
    requests = [
        _request(by_sample[key][0], {"seed": np.array([sample["seed"]]), "x": np.array([sample["x"]])})
        for key, sample in samples.items()
    ]
    answers = tried_apart(_scored, requests, patience=PATIENCE).given if requests else []
    today = [own[0] for found, _ in answers for own in found]
    if not record or not agree([sample["score"] for sample in samples.values()], today):
        _record_path(study).unlink(missing_ok=True)
        (study.folder / "runs.csv").unlink(missing_ok=True)


def _record_path(study: Study) -> Path:
    return study.folder / ".scores.json"


def _current_record(path: Path) -> dict[str, Any]:
    record = json.loads(path.read_bytes()) if path.exists() else {}
    return {} if InputChecker().changed(Input(**each) for each in record.get("inputs", [])) else record


def _sample_key(cell: Cell) -> str:
    assert cell.score
    return digest([problem_key(cell), cell.score.name])


def _request(cell: Cell, records: Any) -> _Request:
    assert cell.score
    seeds = records["seed"].tolist()
    return _Request(cell.task, problem_key(cell), cell.score, seeds, records["x"], cell.time_limit)


def _scored(requests: Sequence[_Request]) -> Iterator[tuple[list[list[float]], tuple[Input, ...]]]:
    with tracking() as tracker:
        for request in {each.problem: each for each in requests}.values():
            _set_up_as_in_a_job(request)
        found = [list(_scores_for(request)) for request in requests]
        inputs = tracker.inputs()
    yield found, inputs


def _set_up_as_in_a_job(request: _Request) -> None:
    """An objective may split its data at its first call. The score must not draw another split."""
    if is_user_code(request.task.problem):
        with contextlib.suppress(OutOfTime), time_limit(request.time_limit):
            fixed_costs(problem_of(request.task), 1)


def _scores_for(request: _Request) -> Iterator[float]:
    problem, name = problem_of(request.task), request.score.name
    function = partial(load_function(name), **score_keywords(request.score, request.task.problem_options))
    for seed, point in zip(request.seeds, request.points, strict=True):
        if not np.isfinite(point).all():
            yield np.nan
            continue
        x = point.astype(int) if problem.binary else point - problem.offset_of(seed)
        try:
            with time_limit(request.time_limit):
                returned = _called(function, x, seed)
        except (Exception, SystemExit, OutOfTime) as error:
            error.add_note(f"in the score of {request.task.algorithm} with seed {seed}")
            raise InputError(describe_failure(error, split_reference(name)[0])) from error
        yield float(one_number(returned, name))


def _called(function: Callable[..., Any], x: Array, seed: int) -> Any:
    with GlobalGenerators().kept():
        OwnDraws(seed, SCORE).take_over()
        return function(x, rng=RUNS_GENERATOR.get()) if wants_rng(function) else function(x)
