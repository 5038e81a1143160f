"""All that the runs of one process could share, and that taking turns would mix up."""

import os
import pickle
import random
import sys
import warnings
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from qiealab.usercode.pooling.variables import Variables

_WRITING = os.O_WRONLY | os.O_RDWR


class Watch:
    """Make it on the thread of the algorithm, once the global generators are seeded."""

    def __init__(self, function: Callable[..., Any], name: str, options: Mapping[str, Any]) -> None:
        self._variables = Variables(function, name.rpartition(":")[2], options)
        self._process = _process_state()

    def finding(self) -> str:
        """What has changed since, as a reason not to pool. Empty if nothing has."""
        for reason, now in _process_state().items():
            if now != self._process[reason]:
                return reason
        name = self._variables.changed()
        return f"it changes '{name}', which its runs share" if name else ""


def is_time_to_look(calls: int) -> bool:
    """At each of the first calls, and then twice for each doubling, so that looking costs little."""
    return calls % (1 << max(calls.bit_length() - 2, 0)) == 0


def _process_state() -> dict[str, Any]:
    of_numpy = np.random.get_state(legacy=False)  # noqa: NPY002
    return {
        "it uses the global generator of np.random, itself or through a library": pickle.dumps(of_numpy),
        "it uses the global generator of the module random, itself or through a library": random.getstate(),
        "it changes the filters of warnings": (id(warnings.filters), list(warnings.filters)),
        "it redirects what is printed": (id(sys.stdout), id(sys.stderr)),
        "it changes the working directory": Path().stat().st_ino,
        "it changes environment variables": dict(os.environ),
        "it writes to files": _files_written()[0],
    }


@cache  # a hook cannot be removed, so there is one for the life of the process
def _files_written() -> list[int]:
    """A list whose one item counts them from now on."""
    total = [0]

    def hook(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and arguments[2] & _WRITING:
            total[0] += 1

    sys.addaudithook(hook)
    return total
