"""Users' code in a process of its own, which starts afresh and cannot take this one down with it."""

import os
import pickle
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

from qiealab.errors import InputError

Answer = TypeVar("Answer")

# As in a job, since a threaded sum can differ in its last bits.
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


@dataclass(frozen=True)
class Answers(Generic[Answer]):
    given: list[Answer]  # all that were complete when the process ended
    is_cut_short: bool


def tried_apart(
    work: Callable[..., Iterator[Answer]], *arguments: Any, patience: float | None
) -> Answers[Answer]:
    """What `work(*arguments)` yields within so many seconds. Its output and its faults are dropped."""
    # A session of its own, so that the programs that it starts end with it.
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "start_new_session": True}
    answers = _asked(work, arguments, patience, quiet)
    return Answers([each for each in answers.given if not isinstance(each, InputError)], answers.is_cut_short)


def done_apart(work: Callable[..., Iterator[Answer]], *arguments: Any, what: str) -> Answer:
    """The one thing that `work(*arguments)` yields. Its InputError is raised here."""
    sys.stdout.flush()
    given = _asked(work, arguments, None, {}).given
    if not given:
        raise InputError(f"{what} crashed or was killed")
    if isinstance(given[0], InputError):
        raise given[0]
    return given[0]


def _asked(work: Callable[..., Any], arguments: tuple, patience: float | None, options: dict) -> Answers:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "question").write_bytes(pickle.dumps((work, arguments)))
        command, is_cut_short = [sys.executable, "-P", "-m", __name__, folder], False
        with subprocess.Popen(
            command, stdin=subprocess.DEVNULL, env=os.environ | _ONE_THREAD, **options
        ) as process:
            try:
                process.wait(patience)
            except subprocess.TimeoutExpired:
                is_cut_short = True
            finally:
                if process.poll() is None and options and hasattr(os, "killpg"):
                    os.killpg(process.pid, signal.SIGKILL)
                process.kill()
        files = sorted(Path(folder).glob("*.answer"), key=lambda file: int(file.stem))
        return Answers([pickle.loads(file.read_bytes()) for file in files], is_cut_short)


def _answers(folder: Path) -> Iterator[Any]:
    work, arguments = pickle.loads((folder / "question").read_bytes())
    try:
        yield from work(*arguments)
    except InputError as error:
        yield InputError(str(error))
    except KeyboardInterrupt:  # the process that asked has heard it too
        return


def _main(folder: Path) -> None:
    for number, answer in enumerate(_answers(folder)):
        (folder / "part").write_bytes(pickle.dumps(answer))
        (folder / "part").replace(folder / f"{number}.answer")


if __name__ == "__main__":
    _main(Path(sys.argv[1]))
