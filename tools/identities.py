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
from collections.abc import Collection, Iterable
from dataclasses import asdict
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from identity_lines import Place, changed_places

from qiealab.errors import InputError, exit_on_bad_input, known_name
from qiealab.study.identity.built_in import MODULES, TABLE_FILE, hashed_definitions, present_hash
from qiealab.study.identity.code_hash import folder_hash
from qiealab.study.identity.origin import this_origin
from qiealab.study.locations import PACKAGE
from qiealab.study.runs.task import digest

ROOT = Path(__file__).resolve().parents[1]
SAMPLES = Path(__file__).with_name("identity_samples.py")
FIRST_RELEASE = "1d8faa6"  # has no table: its identities are its own hashes
RELEASES = ["64a3eb3", FIRST_RELEASE]  # the latest first
_FIRST_HASHES = """
import json
from qiealab.algorithms.registry import MODULES as algorithms
from qiealab.problems.registry import MODULES as problems
from qiealab.study.components import _code
placed = "qiealab.problems.placement"
hashes = {f"algorithm {name}": _code(module) for name, module in algorithms.items()}
hashes |= {f"problem {name}": _code(module, placed) for name, module in problems.items()}
hashes |= {f"{kind} own code": _code(f"qiealab.{kind}s.custom", placed) for kind in ("algorithm", "problem")}
print(json.dumps(hashes))
"""
_LATER_HASHES = """
import json
from qiealab.study.identity.built_in import MODULES, present_hash
print(json.dumps({f"{kind} {name}": present_hash(kind, name) for kind in MODULES for name in MODULES[kind]}))
"""
Table = dict[str, dict[str, str]]
Sample = dict[str, Any]


class Commit:
    """An earlier state of the package, which is unpacked when it is first needed."""

    def __init__(self, name: str) -> None:
        self.name = name[:7]

    @cached_property
    def folder(self) -> Path:
        """Holds its `src` and `workflow`."""
        self._scratch = tempfile.TemporaryDirectory()
        with tarfile.open(fileobj=io.BytesIO(_git("archive", self.name, "src", "workflow"))) as files:
            files.extractall(self._scratch.name, filter="data")
        return Path(self._scratch.name).resolve()

    @cached_property
    def hashes(self) -> dict[str, str]:
        """Of each subject's code, as that commit works them out."""
        return _python(self.folder, ["-c", _FIRST_HASHES if self.name == FIRST_RELEASE else _LATER_HASHES])

    @cached_property
    def table(self) -> Table:
        """Its identities.json."""
        if self.name == FIRST_RELEASE:
            return {subject: {"identity": code, "code": code} for subject, code in self.hashes.items()}
        return json.loads(_git("show", f"{self.name}:{TABLE_FILE.relative_to(ROOT).as_posix()}"))

    def identity(self, subject: str) -> str | None:
        """None if it did not have the subject."""
        return self.table.get(subject, {}).get("identity")


def present_hashes() -> dict[str, str]:
    """Of each subject's code today."""
    return {f"{kind} {name}": present_hash(kind, name) for kind, names in MODULES.items() for name in names}


def update(changed: list[str], accepted: list[str]) -> None:
    """Write today's table, unless a subject that is not named as changed may find something else."""
    hashes, commits = present_hashes(), _table_commits()
    by_name = {subject.partition(" ")[2]: subject for subject in hashes} | {each: each for each in hashes}
    renewed = {by_name[known_name(name, by_name, "algorithm or problem")] for name in changed}
    latest = commits[0]
    added = {subject for subject in hashes if latest.identity(subject) is None}
    # What an earlier call renewed, since the last commit, stays renewed.
    for subject, entry in json.loads(TABLE_FILE.read_text()).items():
        if subject in hashes and entry["identity"] != latest.identity(subject):
            renewed.add(subject)
    to_compare = defaultdict(list)
    for subject, code in hashes.items():
        if subject not in renewed | added and code != latest.table[subject]["code"]:
            to_compare[_baseline(subject, commits)].append(subject)
    for commit, subjects in to_compare.items():
        _vouch(commit, subjects, renewed, accepted)
    rows = []
    for subject, code in hashes.items():
        identity = code if subject in renewed | added else latest.identity(subject)
        rows.append(f" {json.dumps(subject)}: {json.dumps({'identity': identity, 'code': code})}")
    TABLE_FILE.write_text("{\n" + ",\n".join(rows) + "\n}\n")
    print(f"Kept their identities under changed code: {sum(map(len, to_compare.values()))}.")
    print(f"Added: {_listed(added)}. Renewed: {_listed(renewed - added)}.")
    print("Commit the table together with the code.")


def check() -> None:
    """Refuse a table that does not know today's code, or that keeps the identity of a changed result."""
    table = json.loads(TABLE_FILE.read_text())
    if {subject: entry["code"] for subject, entry in table.items()} != present_hashes():
        raise InputError(f"{TABLE_FILE.name} does not know today's code; run make identities")
    matched: list[Sample] = []
    # The releases vouch for the identities that they had, and the previous table for the rest.
    for commit in dict.fromkeys([*map(_commit, RELEASES), *_table_commits()[1:2]]):
        kept = [subject for subject, entry in table.items() if commit.identity(subject) == entry["identity"]]
        subjects = [subject for subject in kept if commit.table[subject]["code"] != table[subject]["code"]]
        # Today's side of a sample is computed once. Each release computes its own side.
        drawn, _ = _drawn(commit, subjects, known=[] if commit.name in RELEASES else matched)
        samples, _ = _repeated(drawn, known=matched)
        _refuse_differences(commit, samples, table.keys() - kept)
        matched += samples


def differences(samples: list[Sample], renewed: Collection[str] = ()) -> dict[str, str]:
    """For each subject that now finds something else, one sample that shows it."""
    by_subject = defaultdict(list)
    for sample in samples:
        by_subject[sample["subject"]].append(sample)
    found: dict[str, str] = {}
    # Problems first, so that an algorithm is not blamed for the problem that it was tried on.
    for subject in sorted(by_subject, reverse=True):
        own = [
            sample
            for sample in by_subject[subject]
            if subject.startswith("problem")
            or f"problem {sample['task']['problem']}" not in {*found, *renewed}
        ]
        differing = [sample for sample in own if sample["digest"] != sample["repeated"]]
        if differing or not own:
            found[subject] = json.dumps(differing[0]) if differing else "no sample is left to compare"
    return found


def _baseline(subject: str, commits: list[Commit]) -> Commit:
    """The latest commit whose table describes its own code. After a merge or a rebase, one may not."""
    for commit in commits:
        if commit.identity(subject) != commits[0].identity(subject):
            break
        if commit.table[subject]["code"] == commit.hashes.get(subject):
            return commit
    return commits[0]


def _vouch(commit: Commit, subjects: list[str], renewed: Collection[str], accepted: list[str]) -> None:
    # The answer is kept, since a refusal is mostly followed by the same call with the lines accepted.
    question = [commit.name, subjects, sorted(renewed), folder_hash(PACKAGE, SAMPLES.parent), this_origin()]
    answer = ROOT / ".identities_cache" / f"{digest(question)}.json"
    if not answer.exists():
        found = _lines_missed(commit, subjects, renewed)
        answer.parent.mkdir(exist_ok=True)
        answer.write_text(json.dumps(found))
    missed = json.loads(answer.read_text())
    if missed.keys() - set(accepted):
        lines = "".join(f"  {name}: {text}\n" for name, text in missed.items() if name not in accepted)
        raise InputError(
            f"no sample executes these changed lines, so none vouches for them:\n{lines}"
            f"Add a sample that does to tools/{SAMPLES.name}, or name what they change in CHANGED.\n"
            f"If no stored run can have reached them, or you know that they change no result, add "
            f"UNREACHED='{' '.join(missed)}'"
        )


def _lines_missed(commit: Commit, subjects: list[str], renewed: Collection[str]) -> dict[str, str]:
    """Compare the samples. Returns the changed lines that none of them executes."""
    covered = set().union(*(hashed_definitions(*subject.split(" ", 1)) for subject in subjects))
    new_places, old_places = changed_places(covered, commit.folder / "src")
    drawn, missed_before = _drawn(commit, subjects, wanted=old_places)
    samples, missed_today = _repeated(drawn, wanted=new_places)
    _refuse_differences(commit, samples, renewed)
    return _named(missed_today, ROOT, "") | _named(missed_before, commit.folder, f"{commit.name}:")


def _named(places: Iterable[Place], root: Path, prefix: str) -> dict[str, str]:
    """Each place's name and first line."""
    named = {}
    for place in sorted(places):
        file = Path(place.file)
        name = f"{prefix}{file.relative_to(root / 'src/qiealab').as_posix()}:{place.first}"
        named[name] = file.read_text("utf-8").splitlines()[place.first - 1].strip()
    return named


def _drawn(
    commit: Commit, subjects: list[str], known: Iterable[Sample] = (), wanted: Iterable[Place] = ()
) -> tuple[list[Sample], list[Place]]:
    samples, missed = _sampled(commit.folder, {"subjects": subjects, "known": list(known)}, wanted)
    refused = [sample for sample in samples if "refusal" in sample]
    if refused:
        reasons = "; ".join(dict.fromkeys(sample["refusal"] for sample in refused))
        raise InputError(f"{refused[0]['subject']} cannot run here, so nothing was compared: {reasons}")
    return samples, missed


def _repeated(
    drawn: list[Sample], known: Iterable[Sample] = (), wanted: Iterable[Place] = ()
) -> tuple[list[Sample], list[Place]]:
    return _sampled(ROOT, {"samples": drawn, "known": list(known)}, wanted)


def _sampled(checkout: Path, request: dict, wanted: Iterable[Place]) -> tuple[list[Sample], list[Place]]:
    answer = _python(checkout, [str(SAMPLES)], request | {"wanted": list(map(asdict, wanted))})
    return answer["samples"], [Place(**each) for each in answer["missed"]]


def _refuse_differences(commit: Commit, samples: list[Sample], renewed: Collection[str]) -> None:
    print(f"Compared {len(samples):,} samples with {commit.name}.", flush=True)
    differing = differences(samples, renewed)
    if differing:
        names = " ".join(subject.partition(" ")[2] for subject in differing)
        raise InputError(
            f"these no longer find what they did: {', '.join(differing)}\n"
            f"For example: {next(iter(differing.values()))}\n"
            f"If that is meant, their stored runs must go: make identities CHANGED='{names}'"
        )


def _listed(subjects: Collection[str]) -> str:
    return ", ".join(sorted(subjects)) or "none"


def _table_commits() -> list[Commit]:
    """The latest first."""
    names = _git("log", "--format=%H", "--", str(TABLE_FILE)).decode().split()
    return [_commit(name[:7]) for name in [*names, FIRST_RELEASE]]


_commit = cache(Commit)


def _git(*arguments: str) -> bytes:
    done = subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True)
    if done.returncode:
        raise InputError(f"this needs a clone with its whole history; git says: {done.stderr.decode()}")
    return done.stdout


def _python(checkout: Path, arguments: list[str], request: Any = None) -> Any:
    """Run Python on that checkout's package, with JSON in and out."""
    environment = os.environ | {"PYTHONPATH": str(checkout / "src"), "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-P", *arguments]
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(
            command, cwd=folder, env=environment, input=json.dumps(request), capture_output=True, text=True
        )
    if done.returncode:
        raise InputError(f"the code in {checkout} failed, so nothing was compared:\n{done.stderr}")
    return json.loads(done.stdout)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument(
        "changed", nargs="*", help="algorithms and problems whose results are meant to change"
    )
    parser.add_argument("--unreached", nargs="*", default=[], help="changed lines to accept without a sample")
    parser.add_argument("--check", action="store_true")
    given = parser.parse_args()
    with exit_on_bad_input():
        if given.check:
            check()
        else:
            update(given.changed, given.unreached)
