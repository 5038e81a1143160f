"""A run that is made alone, and watched for whatever would make it differ in company."""

import sys
import time
import zlib
from collections.abc import Callable
from pathlib import Path
from types import FrameType
from typing import Any

import numpy as np
from greenlet import getcurrent
from numpy.typing import ArrayLike

from qiealab.usercode.algorithm import GuardedObjective
from qiealab.usercode.pooling.compiled import libraries_on_stack
from qiealab.usercode.pooling.relay import Relay
from qiealab.usercode.pooling.variables import lock_held_in
from qiealab.usercode.pooling.watch import Watch, is_time_to_look

FROM_THREADS = "it calls the objective from threads of its own"
_KNOWN_ATTRIBUTES = ("__name__", "binary", "repaired")  # those that the objective has in a pool
_MOST_ROUTES = 100


def checksum_with(x: ArrayLike, earlier: int) -> int:
    """Of the points that a run has asked for so far."""
    return zlib.crc32(np.asarray(x).tobytes(), earlier)


class Scout:
    """`optimize` stands in for the optimiser, for one run."""

    def __init__(self, optimizer: Callable[..., Any], name: str) -> None:
        self._optimizer, self._name = optimizer, name
        self._obstacle = self._change = ""
        self._has_ended = False
        self._calls = self._checksum = 0
        self._routes: set[tuple[tuple[str, int], ...]] = set()
        self.checksums: dict[int, int] = {}  # after some numbers of calls
        self.widest_call = 0  # in numbers
        self.seconds = self.objective_seconds = 0.0

    @property
    def reason(self) -> str:
        """Why the algorithm cannot be pooled. Empty if this run has shown nothing against it."""
        unended = "" if self._has_ended else "it goes on after its run has ended"
        return self._obstacle or self._change or unended

    @property
    def may_be_warming_up(self) -> bool:
        """A first run imports modules and fills caches, which the next one only reads."""
        return self._has_ended and bool(self._change) and not self._obstacle

    def optimize(self, objective: GuardedObjective, /, *arguments: Any, **options: Any) -> None:
        """Call the optimiser, and watch it."""
        self._objective, self._thread = objective, getcurrent()
        self._watch, self._libraries = Watch(self._optimizer, self._name, options), libraries_on_stack()
        if not self._libraries:
            self._obstacle = "pooling needs macOS, or Linux with glibc"
        started = time.perf_counter()
        try:
            self._optimizer(Relay(objective, self._call, self._note_use), *arguments, **options)
        finally:
            self.seconds = time.perf_counter() - started
            self.checksums[self._calls] = self._checksum
            self._change = self._change or self._watch.finding()
            self._has_ended = True

    def _call(self, x: ArrayLike) -> Any:
        if getcurrent() is not self._thread:
            self._obstacle = FROM_THREADS
        if self._obstacle:
            return self._objective(x)
        is_due = is_time_to_look(self._calls + 1)
        callers = _callers()
        if self._is_new_route(callers) or is_due:
            self._look(callers)
        started = time.perf_counter()
        answer = self._objective(x)
        self.objective_seconds += time.perf_counter() - started
        self._calls, self._checksum = self._calls + 1, checksum_with(x, self._checksum)
        self.widest_call = max(self.widest_call, np.size(x))
        if is_due:
            self.checksums[self._calls] = self._checksum
        return answer

    def _is_new_route(self, callers: list[FrameType]) -> bool:
        """Whether the call comes from a new place in the code, such as a final polish of a few calls."""
        route = tuple((frame.f_code.co_name, frame.f_lasti) for frame in callers)
        if len(self._routes) >= _MOST_ROUTES or route in self._routes:
            return False
        self._routes.add(route)
        return True

    def _look(self, callers: list[FrameType]) -> None:
        self._change = self._change or self._watch.finding()
        for lock in filter(None, map(lock_held_in, callers)):
            self._obstacle = f"it holds the lock '{lock}' while it calls the objective"
        foreign = libraries_on_stack() - self._libraries
        if foreign:
            library = Path(min(foreign)).name.partition(".")[0]
            self._obstacle = f"it calls the objective through compiled code ({library})"

    def _note_use(self, name: str) -> None:
        if name not in _KNOWN_ATTRIBUTES:
            self._obstacle = f"it uses objective.{name}"


def _callers() -> list[FrameType]:
    """The algorithm's own frames, between `Scout.optimize` and the relay."""
    frames = []
    frame: FrameType | None = sys._getframe(3)
    while frame and frame.f_code is not Scout.optimize.__code__:
        frames.append(frame)
        frame = frame.f_back
    return frames
