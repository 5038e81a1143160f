"""Keep the table that lets stored results outlive changes to the code.

    python tools/identities.py                 tie today's code to the old identities, if sample runs match
    python tools/identities.py cmaes sphere    the same, but give these new identities: their results change
    python tools/identities.py --check         make sure that the table is current, and true

Both sides of a comparison run here and now, the older one from git, so the processor plays no part.
"""

import argparse
import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from collections import defaultdict
from pathlib import Path

from qiealab.errors import InputError, exit_on_bad_input, known_name
from qiealab.study.identity.built_in import MODULES, TABLE_FILE, present_hash

ROOT = Path(__file__).resolve().parents[1]
SAMPLES = Path(__file__).with_name("identity_samples.py")
FIRST_RELEASE = "1d8faa6"  # has no table: its identities are its own hashes
_RELEASED_HASHES = """
import json
from qiealab.algorithms.registry import MODULES as algorithms
from qiealab.problems.registry import MODULES as problems
from qiealab.study.components import _code
placed = "qiealab.problems.placement"
hashes = {f"algorithm {name}": _code(module) for name, module in algorithms.items()}
hashes |= {f"problem {name}": _code(module, placed) for name, module in problems.items()}
hashes |= {f"{kind} own code": _code(f"qiealab.{kind}s.custom", placed) for kind in ("algorithm", "problem")}
print(json.dumps({subject: {"identity": code, "code": code} for subject, code in hashes.items()}))
"""
Table = dict[str, dict[str, str]]


def present_hashes() -> dict[str, str]:
    return {f"{kind} {name}": present_hash(kind, name) for kind, names in MODULES.items() for name in names}


def compare(commit: str) -> tuple[Table, dict[str, str]]:
    """That commit's table, and for each subject that now finds something else, one sample that shows it."""
    with tempfile.TemporaryDirectory() as scratch:
        old, other = Path(scratch, "old"), Path(scratch, "new")
        other.mkdir()
        with tarfile.open(fileobj=io.BytesIO(_git("archive", commit, "src", "workflow"))) as files:
            files.extractall(old, filter="data")
        table_file = old / TABLE_FILE.relative_to(ROOT)
        if table_file.exists():
            table = json.loads(table_file.read_text())
        else:
            table = json.loads(_python(old, old, "-c", _RELEASED_HASHES).communicate()[0])
        with (
            _python(old, old, str(SAMPLES), "draw") as drawing,
            _python(ROOT, other, str(SAMPLES), "repeat", stdin=drawing.stdout) as repeating,
        ):
            drawing.stdout.close()
            samples = [json.loads(line) for line in repeating.stdout]
        if drawing.returncode or repeating.returncode:
            raise InputError(f"the sample runs against {commit[:7]} failed")
    print(f"Compared {len(samples):,} samples with {commit[:7]}.")
    return table, differences(samples, set(table))


def differences(samples: list[dict], subjects: set[str]) -> dict[str, str]:
    by_subject = defaultdict(list)
    for sample in samples:
        by_subject[sample["subject"]].append(sample)
    found: dict[str, str] = {}
    # Problems first, so that an algorithm is not blamed for the problem that it was tried on.
    for subject in sorted(subjects, reverse=True):
        own = [
            sample
            for sample in by_subject[subject]
            if subject.startswith("problem") or f"problem {sample['task']['problem']}" not in found
        ]
        differing = [sample for sample in own if sample["digest"] != sample["repeated"]]
        if differing or not own:
            found[subject] = json.dumps(differing[0]) if differing else "no sample is left to compare"
    return found


def update(changed: list[str]) -> None:
    hashes = present_hashes()
    by_name = {subject.partition(" ")[2]: subject for subject in hashes} | {each: each for each in hashes}
    renewed = {by_name[known_name(name, by_name, "algorithm or problem")] for name in changed}
    before, differing = compare(_table_commits()[0])
    # What an earlier call renewed, since the last commit, stays renewed.
    uncommitted = json.loads(TABLE_FILE.read_text())
    renewed |= {
        each for each in before if uncommitted.get(each, before[each])["identity"] != before[each]["identity"]
    }
    _refuse({subject: sample for subject, sample in differing.items() if subject in hashes.keys() - renewed})
    table = {
        subject: {
            "identity": code if subject in renewed else before.get(subject, {}).get("identity", code),
            "code": code,
        }
        for subject, code in hashes.items()
    }
    lines = ",\n".join(f" {json.dumps(subject)}: {json.dumps(entry)}" for subject, entry in table.items())
    TABLE_FILE.write_text(f"{{\n{lines}\n}}\n")
    print(f"New identities: {', '.join(sorted(renewed)) or 'none'}. Commit the table together with the code.")


def check() -> None:
    table = json.loads(TABLE_FILE.read_text())
    if {subject: entry["code"] for subject, entry in table.items()} != present_hashes():
        raise InputError(f"{TABLE_FILE.name} does not know today's code; run make identities")
    # The first release vouches for the oldest identities, and the previous table for the rest.
    for commit in dict.fromkeys([*_table_commits()[1:2], FIRST_RELEASE]):
        before, differing = compare(commit)
        kept = [each for each in differing if table.get(each, {}).get("identity") == before[each]["identity"]]
        _refuse({subject: differing[subject] for subject in kept})


def _refuse(differing: dict[str, str]) -> None:
    if differing:
        names = " ".join(subject.partition(" ")[2] for subject in differing)
        raise InputError(
            f"these no longer find what they did: {', '.join(differing)}\n"
            f"For example: {next(iter(differing.values()))}\n"
            f"If that is meant, their stored runs must go: make identities CHANGED='{names}'"
        )


def _table_commits() -> list[str]:
    """The latest first."""
    return [*_git("log", "--format=%H", "--", str(TABLE_FILE)).decode().split(), FIRST_RELEASE]


def _git(*arguments: str) -> bytes:
    done = subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True)
    if done.returncode:
        raise InputError(f"this needs a clone with its whole history; git says: {done.stderr.decode()}")
    return done.stdout


def _python(checkout: Path, folder: Path, *arguments: str, stdin: object = None) -> subprocess.Popen:
    environment = os.environ | {"PYTHONPATH": str(checkout / "src"), "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-P", *arguments]
    return subprocess.Popen(command, cwd=folder, env=environment, stdin=stdin, stdout=subprocess.PIPE)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("changed", nargs="*")
    parser.add_argument("--check", action="store_true")
    arguments = parser.parse_args()
    with exit_on_bad_input():
        check() if arguments.check else update(arguments.changed)
