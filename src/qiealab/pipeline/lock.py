"""One start at a time in a project's folder.

Snakemake's own lock is a file that a crash leaves behind. This one is the operating system's, and ends with
its process.
"""

import errno
import os
import socket
import sys
from functools import cache
from pathlib import Path
from typing import TextIO

LOCK_FILE = Path(".snakemake/qiealab.lock")
_MOUNTS = Path("/proc/self/mounts")
# Options of NFS and Lustre under which a lock succeeds, but other machines do not see it.
_LOCAL_LOCKS = {"nolock", "local_lock=all", "local_lock=posix", "localflock"}


def wait_for_folder() -> None:
    """Return once no other start works here. The folder is then ours until this process ends."""
    if sys.platform != "win32":
        _locked(LOCK_FILE.absolute())


@cache  # which also keeps the file open; closing it would release the lock
def _locked(path: Path) -> TextIO:
    import fcntl

    path.parent.mkdir(exist_ok=True)
    file = path.open("a+")
    try:
        fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        if error.errno not in (errno.EACCES, errno.EAGAIN):
            _say(f"warning: this file system has no locks ({error.strerror}); start one snakemake at a time")
            return file
        file.seek(0)
        _say(f"Waiting for another snakemake in this folder ({file.read()}) to end. Ctrl-C gives up.")
        try:
            fcntl.lockf(file, fcntl.LOCK_EX)
        except KeyboardInterrupt:
            raise SystemExit(130) from None
    option = _local_lock_option(path.resolve())
    if option:
        _say(f"warning: this folder is mounted with '{option}'; start snakemake on one machine at a time")
    file.truncate(0)
    print(f"process {os.getpid()} on {socket.gethostname()}", end="", file=file, flush=True)
    return file


def _local_lock_option(path: Path) -> str | None:
    """The mount option that keeps locks on this path to one machine. Only Linux tells."""
    try:
        mounts = [line.split() for line in _MOUNTS.read_text(errors="replace").splitlines()]
    except OSError:
        return None
    options = {Path(mount[1].replace(r"\040", " ")): mount[3].split(",") for mount in mounts if mount[3:]}
    nearest = next((options[folder] for folder in path.parents if folder in options), [])
    return next((option for option in nearest if option in _LOCAL_LOCKS), None)


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)
