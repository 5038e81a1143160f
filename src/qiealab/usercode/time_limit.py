"""Ending a run of users' code that takes too long."""

import faulthandler
import signal
import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from qiealab.errors import InputError

_GRACE_SECONDS = 10


class OutOfTime(BaseException):
    """Not an Exception, so that `on_error: worst` and users' own handlers let it pass."""

    def __init__(self, seconds: float, frames: list[traceback.FrameSummary]) -> None:
        super().__init__(f"a run took longer than its time_limit of {seconds:g} seconds")
        self.frames = frames  # of every thread, since a user's algorithm has its own


def is_unix() -> bool:
    """Windows lacks the signals that a time limit needs, and the shell that the workflow does."""
    return hasattr(signal, "SIGUSR1")


def require_unix(what: str) -> None:
    """Refuse on Windows, and say what to do."""
    if not is_unix():
        raise InputError(
            f"{what} needs Linux or macOS. On Windows, install WSL (wsl --install) and work in its shell. "
            "qiealab.minimize, run and load work without it."
        )


@contextmanager
def time_limit(seconds: float | None) -> Iterator[None]:
    """It binds only the main thread, and uses no alarm, which is left to users' code."""
    if seconds is None or threading.current_thread() is not threading.main_thread():
        yield
        return
    require_unix("time_limit")

    def interrupt(number: int, frame: FrameType | None) -> None:
        others = [top for thread, top in sys._current_frames().items() if thread not in earlier]
        frames = [each for top in others for each in traceback.extract_stack(top)]
        raise OutOfTime(seconds, frames + traceback.extract_stack(frame)[depth:])

    earlier, depth = set(sys._current_frames()), len(traceback.extract_stack()) - 2
    main, before = threading.get_ident(), signal.signal(signal.SIGUSR1, interrupt)
    timer = threading.Timer(seconds, signal.pthread_kill, (main, signal.SIGUSR1))
    # Compiled code hears no signal, and a bare `except` hides it. Then the whole process ends.
    faulthandler.dump_traceback_later(seconds + _GRACE_SECONDS, exit=True, file=sys.__stderr__ or 2)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()
        faulthandler.cancel_dump_traceback_later()
        signal.signal(signal.SIGUSR1, before)
