"""Whether a job of PBS, Torque or SGE is still there: `python -m qiealab.pipeline.job_status ID`.

Prints `running`, `success` or `failed`, as Snakemake's generic cluster executor expects. Without it Snakemake
waits for a mark that a job leaves at its end, which a job that the scheduler kills never does.
"""

import re
import subprocess
import sys

_GONE = re.compile(r"unknown job|job has finished|do not exist|invalid job", re.I)
_PATIENCE_SECONDS = 60


def status_of(job: str) -> str:
    """A scheduler that does not answer counts as `running`, and is asked again at the next check."""
    answer = _ask("qstat", "-f", job)  # PBS and Torque
    if "has finished" in answer:  # PBS Pro shows finished jobs only when asked for its history
        answer += _ask("qstat", "-f", "-x", job)
    state = re.search(r"job_state\s*=\s*(\w)", answer)
    if state:
        return _by_exit_status(answer) if state[1] in "CFX" else "running"
    if not _GONE.search(answer):
        answer = _ask("qstat", "-j", job)  # SGE
        if re.search(r"^error reason", answer, re.M):  # such a job stays in the queue, but never starts
            _ask("qdel", job)
            return "failed"
        if not _GONE.search(answer):
            return "running"
        # SGE uses its numbers again, and lists every job that had this one, the oldest first.
        answer = re.split(r"^=+$", _ask("qacct", "-j", job), flags=re.M)[-1]
    return _by_exit_status(answer)


def _by_exit_status(answer: str) -> str:
    """With no record left, `success` makes Snakemake look for the result, and retry if it is absent."""
    codes = re.findall(r"^\s*(?:exit_status|failed)[\s=]+(-?\d+)", answer, re.I | re.M)
    return "failed" if any(map(int, codes)) else "success"


def _ask(*command: str) -> str:
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=_PATIENCE_SECONDS)
    except subprocess.TimeoutExpired:
        return ""
    except FileNotFoundError:
        if command[0] == "qstat":
            raise SystemExit(
                "error: qstat is missing; set cluster-generic-status-cmd in the profile"
            ) from None
        return ""
    return done.stdout + done.stderr


if __name__ == "__main__":
    print(status_of(sys.argv[1]))
