"""One progress bar in place of Snakemake's lines for each job, which stay in its log file."""

import logging
import shutil
import sys
import threading
import time
from collections.abc import Callable, Collection, Mapping
from typing import Any, TextIO

from qiealab.pipeline.estimate import in_time_units

_CHATTER = ("job_info", "group_info", "job_started", "job_finished", "progress", "resources_info")
_CHATTY_LINES = ("Select jobs to execute", "Execute ")
_FIRST_LINE, _LATER_LINES = 30, 300  # seconds between the lines that a file gets
_AT_MOST_DONE = 0.9  # of a job that is still running, however long it has run


class Progress:
    """`seconds` has each job's estimated time, and `state()` gives the jobs that are done and running."""

    def __init__(
        self,
        seconds: Mapping[Any, float],
        state: Callable[[], tuple[Collection[Any], Collection[Any]]],
        stream: TextIO | None = None,
    ) -> None:
        self._seconds, self._state, self._stream = seconds, state, stream or sys.stderr
        self._started, self._running_since = time.monotonic(), dict[Any, float]()
        self._names_failures = self._interrupted = False
        self._over, self._thread = threading.Event(), threading.Thread(target=self._follow, daemon=True)

    def start(self, names_failures: bool) -> None:
        """With `names_failures`, the closing lines list failed runs in place of Snakemake's account."""
        self._names_failures = names_failures
        for handler in logging.getLogger("snakemake.logging").handlers:
            if handler.name == "DefaultStreamHandler":
                handler.addFilter(self._is_news)
        self._thread.start()

    def stop(self) -> None:
        self._over.set()
        self._thread.join()
        self._clear()

    def line(self, elapsed: float) -> tuple[float, str]:
        """The share of the estimated work that is done, and a description."""
        done, running = self._state()
        spent = sum(self._seconds.get(job, 0) for job in done)
        for job in running:
            since = self._running_since.setdefault(job, elapsed)
            if job not in done:
                spent += min(elapsed - since, _AT_MOST_DONE * self._seconds.get(job, 0))
        share = spent / (sum(self._seconds.values()) or 1)
        text = f"{share:.0%}, {len(done):,} of {len(self._seconds):,} jobs"
        if 0 < share < 1:
            text += f", about {in_time_units(elapsed * (1 - share) / share)} left"
        return share, text

    def _follow(self) -> None:
        next_line = _FIRST_LINE
        while not self._over.wait(1):
            elapsed = time.monotonic() - self._started
            share, text = self.line(elapsed)
            if self._stream.isatty():
                columns = shutil.get_terminal_size().columns - 1
                width = min(max(columns - 55, 5), 40)
                bar = f"[{'#' * round(share * width):-<{width}}] {text}"
                # The cursor goes back, so that a job's own message writes over the bar.
                print(f"\x1b[K{bar[:columns]}\r", end="", file=self._stream, flush=True)
            elif elapsed >= next_line:
                next_line += min(next_line, _LATER_LINES)
                print(f"Progress: {text}", file=self._stream, flush=True)

    def _is_news(self, record: logging.LogRecord) -> bool:
        event = getattr(getattr(record, "event", None), "value", None)
        text = str(record.msg)
        self._interrupted |= text.startswith("Terminating processes on user request")
        is_listed = self._names_failures and getattr(record, "rule_name", "") == "run_job"
        if event in _CHATTER or text.startswith(_CHATTY_LINES):
            return False
        if self._interrupted and "At least one job did not complete" in text:
            return False
        # The job has given its own message, to which the failed command adds nothing.
        if "CalledProcessError in file" in text or (
            event == "job_error" and (is_listed or self._interrupted)
        ):
            return False
        self._clear()
        return True

    def _clear(self) -> None:
        if self._stream.isatty():
            print("\x1b[K", end="", file=self._stream, flush=True)
