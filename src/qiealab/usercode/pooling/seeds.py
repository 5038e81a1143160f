"""Which seeds of a user's algorithm are pooled, and the checks that their runs are as they would be alone.

The first seed runs alone, and is watched. If it shares nothing with other runs, the rest are pooled, and are
watched too. The first seed runs once more among them, and must do just what it did alone.
"""

import contextlib
import math
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from queue import Empty, SimpleQueue
from typing import Any

import numpy as np

from qiealab.engine.execute import Outcome, execute
from qiealab.engine.own_draws import globals_seeded
from qiealab.engine.settings import RunSettings
from qiealab.problems.problem import Problem
from qiealab.usercode.algorithm import GRACE_SECONDS, custom_algorithm
from qiealab.usercode.pooling.scout import Scout, checksum_with
from qiealab.usercode.pooling.turns import Asked, CannotPool, Turns
from qiealab.usercode.pooling.watch import Watch, is_time_to_look

FEWEST_SEEDS = 3  # two would make as many calls as they do alone
_MOST_SCOUTS = 2
_LARGEST_POOL = 64
_MOST_NUMBERS = 2**20  # in the points of one round
_LONG_RUN = 2.0  # seconds; a shorter one may have spent most of them on imports
_DIFFERS = "a seed did not repeat its run in company, so it keeps state or draws numbers without a seed"


def pool_size(numbers_per_call: float, seconds_alone: float, time_limit: float | None) -> int:
    """The most seeds in a pool, beside the repeated one. Below 2, there is no pooling.

    A whole pool must end within the time limit of one run, which shows that each of its runs would.
    """
    size = min(_LARGEST_POOL, _MOST_NUMBERS / numbers_per_call)
    return int(size if time_limit is None else min(size, time_limit / seconds_alone - 1))


def is_worth_pooling(own_seconds: float, shared_seconds: float) -> bool:
    """From what a run spends by itself, and on the part of its calls that a pool would share."""
    return 8 * shared_seconds > own_seconds


def not_pooled_note(name: str, reason: str) -> str:
    """The line that tells users why."""
    return f"{name} runs one seed at a time, which is slower, because {reason}."


class PooledRuns:
    """The runs of one task. Afterwards, `reason` says why they were not pooled, if the algorithm is why."""

    def __init__(
        self,
        optimizer: Callable[..., Any],
        name: str,
        options: dict[str, Any],
        problem: Problem,
        settings: RunSettings,
        time_limit: float | None = None,
    ) -> None:
        self._optimizer, self._name, self._options = optimizer, name, options
        self._problem, self._settings, self._time_limit = problem, settings, time_limit
        self.reason = ""

    def outcomes(
        self,
        seeds: Sequence[int],
        around: Callable[[int], AbstractContextManager[Any]] = contextlib.nullcontext,
    ) -> Iterator[Outcome]:
        """The runs in the order of their seeds. Each that is made alone is made within `around(seed)`."""
        done = size = 0
        # A user's objective is called run by run anyway, and may depend on the order of its calls.
        may_pool = len(seeds) >= FEWEST_SEEDS and not self._problem.is_own
        for seed in seeds[:_MOST_SCOUTS] if may_pool else ():
            scout = Scout(self._optimizer, self._name)
            with around(seed):
                first = self._alone(scout.optimize, seed)
            yield first
            done, self.reason = done + 1, scout.reason
            size = self._size_after(scout)
            if not scout.may_be_warming_up:
                break
        while size > 1 and len(seeds) - done > 1:
            rest = seeds[done:]
            chosen = rest[: math.ceil(len(rest) / math.ceil(len(rest) / size))]
            try:
                together = self._together(chosen, scout, first)
            except CannotPool as obstacle:
                self.reason = str(obstacle)
                break
            yield together
            done += len(chosen)
        for seed in seeds[done:]:
            with around(seed):
                outcome = self._alone(self._optimizer, seed)
            yield outcome

    def _size_after(self, scout: Scout) -> int:
        is_long = scout.seconds > _LONG_RUN
        own_seconds = scout.seconds - scout.objective_seconds
        if scout.reason or (is_long and not is_worth_pooling(own_seconds, scout.objective_seconds)):
            return 0
        return pool_size(max(scout.widest_call, 1), scout.seconds, self._time_limit)

    def _alone(self, optimizer: Callable[..., Any], seed: int) -> Outcome:
        algorithm = custom_algorithm(optimizer, self._name)
        return execute(algorithm, self._options, self._problem, [seed], self._settings)

    def _together(self, seeds: Sequence[int], scout: Scout, first: Outcome) -> Outcome:
        """On a thread of its own, as a run alone is, so that one which hangs can be left behind."""
        news: SimpleQueue[Any] = SimpleQueue()
        stopping, with_first = threading.Event(), [int(first.records["seed"][0]), *seeds]
        with globals_seeded(0, 0):
            arguments = with_first, scout.checksums, news, stopping
            threading.Thread(target=self._take_turns, args=arguments, daemon=True).start()
            try:
                result = news.get(timeout=self._time_limit)
            except Empty:
                result = CannotPool("together they took longer than the time_limit")
            finally:
                stopping.set()  # Ctrl-C ends the pool too
            finding = _last_finding(news)
        if isinstance(result, CannotPool):
            raise result
        if finding:
            raise CannotPool(finding)
        if isinstance(result, BaseException):
            raise CannotPool(f"it raised {type(result).__name__} when its seeds took turns")
        if not _is_same_run(first.records[0], result.records[0]):
            raise CannotPool(_DIFFERS)
        return replace(result, records=result.records[1:])

    def _take_turns(
        self, seeds: list[int], checksums: dict[int, int], news: SimpleQueue[Any], stopping: threading.Event
    ) -> None:
        """Reports the outcome or an error, None as each run has tidied up, and then the watch's finding."""
        watch, checksum = Watch(self._optimizer, self._name, self._options), 0

        def on_round(calls: int, asked: Asked) -> None:
            nonlocal checksum
            if stopping.is_set():
                raise CannotPool
            if is_time_to_look(calls) and watch.finding():
                raise CannotPool(watch.finding())
            if 0 in asked:
                checksum = checksum_with(asked[0], checksum)
                if checksums.get(calls, checksum) != checksum:
                    raise CannotPool(_DIFFERS)

        turns = Turns(self._optimizer, self._name, on_round)
        alone = custom_algorithm(self._optimizer, self._name)
        algorithm = replace(alone, search=turns.search, side_by_side=True, footprint=lambda *_: 1)
        try:
            news.put(execute(algorithm, self._options, self._problem, seeds, self._settings))
        except BaseException as error:
            news.put(error)
        for _ in turns.end():
            news.put(None)
        news.put(watch.finding())


def _last_finding(news: SimpleQueue[Any]) -> str:
    while True:
        try:
            message = news.get(timeout=GRACE_SECONDS)
        except Empty:
            return "it goes on after its run has ended"
        if isinstance(message, str):
            return message


def _is_same_run(one: np.void, other: np.void) -> bool:
    names = [name for name in one.dtype.names or () if not name.endswith("seconds")]
    return all(np.asarray(one[name]).tobytes() == np.asarray(other[name]).tobytes() for name in names)
