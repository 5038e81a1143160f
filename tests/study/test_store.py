"""Result files: whole or absent, and readable for ever."""

import json
import resource
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from qiealab.engine.settings import RunSettings
from qiealab.errors import InputError
from qiealab.pipeline.plan import Plan
from qiealab.pipeline.work import Work
from qiealab.study import store
from qiealab.study.archives.instalments import archived_in
from qiealab.study.runs.orders import order_path
from qiealab.study.runs.task import Task
from qiealab.textfiles import replacing

# Written by release 0.1.0 and never to be regenerated: later releases must open it.
FORMAT_1 = Path(__file__).parent / "data/format_1.npz"
TASK = Task("random_search", {}, "sphere", 3, {}, RunSettings(100), code="test")


def test_the_first_format_opens_whole():
    ((settings, outcome),) = store.read_result(FORMAT_1).values()
    task, records = Task.from_dict(settings), outcome.records
    assert (task.algorithm, task.problem, task.dimension, task.settings.budget) == ("tpqea", "onemax", 8, 600)
    assert records["seed"].tolist() == [0, 1]
    assert (
        records["best"].tolist() == records["x"].sum(1).tolist() == records["trace"][:, -1].tolist() == [8, 8]
    )
    assert records["evaluations"].tolist() == [600, 600] == [outcome.checkpoints[-1]] * 2
    assert records["hits"].shape == (2, len(outcome.targets))
    assert records["measure:best_value"].shape == (2, len(outcome.sampled_generations))
    assert any(name.startswith("note:") for name in records.dtype.names)


def test_the_second_format_opens_whole_with_its_provenance():
    path = FORMAT_1.with_name("format_2.npz")
    ((_, outcome),) = store.read_result(str(path)).values()
    ((_, first),) = store.read_result(FORMAT_1).values()
    assert outcome.records.tobytes() == first.records.tobytes()
    (holding,) = store.holdings_in(path)
    assert (holding.seeds, holding.provenance.origin["numpy"]) == (range(2), "2.4.6")
    assert [each.name for each in holding.provenance.inputs] == ["data.txt"]


def test_the_third_format_and_the_second_of_archives_open_with_their_probes():
    (raw,) = store.holdings_in(FORMAT_1.with_name("format_3.npz"))
    (archive,) = (FORMAT_1.parent / "archive_2").glob("*.zip")
    (archived,) = archived_in(archive)
    ((_, outcome),) = store.read_result(raw.path).values()
    assert outcome.records["best"].tolist() == archived.outcome().records["best"].tolist()
    # The objective was x[0] on [0, 1], and infinite above 0.7.
    for probes in (raw.probes, archived.probes):
        assert (probes.manner, len(probes.costs)) == ("steady", 16)
        assert probes.costs[:3] == pytest.approx((0.5488135, np.inf, 0.6027634))
        assert probes.best_point == (probes.best_cost,) == (outcome.records["best"].min(),)


def test_the_fourth_format_and_the_third_of_archives_open_with_their_violations():
    ((task, raw),) = store.read_result(FORMAT_1.with_name("format_4.npz")).values()
    (archived,) = archived_in(*(FORMAT_1.parent / "archive_3").glob("*.zip"))
    assert Task.from_dict(task).settings.constraint_handling == "epsilon"
    for records in (raw.records, archived.outcome().records):
        # The objective was x[0] on [0, 1], and had to be at least 0.97.
        assert records["best"].tolist() == records["x"][:, 0].tolist()
        assert records["violation"].tolist() == np.maximum(0.97 - records["best"], 0).tolist()
        assert np.isinf(records["trace"][:, -1]).tolist() == (records["violation"] > 0).tolist()
        assert 0 < records["stage_counts"][:, -1, 0].sum() < len(records)
        assert records["violation_trace"][:, -1] == pytest.approx(records["violation"], rel=0.004)


def test_scratch_names_differ_where_process_numbers_do_not(tmp_path):
    with replacing(tmp_path / "file") as one, replacing(tmp_path / "file") as other:
        one.write_text("one")
        other.write_text("other")
    assert (tmp_path / "file").read_text() == "one"


def test_no_damage_gets_through(tmp_path):
    path, whole = tmp_path / "damaged.npz", FORMAT_1.read_bytes()
    ((_, sound),) = store.read_result(FORMAT_1).values()
    rng = np.random.default_rng(0)
    for place in rng.integers(len(whole), size=150):
        path.write_bytes(whole[:place])
        with pytest.raises(store.UnusableResult, match=r"damaged\.npz"):
            store.read_result(path)
        path.write_bytes(whole[:place] + bytes([whole[place] ^ 1 << rng.integers(8)]) + whole[place + 1 :])
        try:
            ((_, outcome),) = store.read_result(path).values()
        except store.UnusableResult:
            continue
        assert outcome.records.tobytes() == sound.records.tobytes()  # the bit was in a date or the like


def test_someone_elses_archive_is_refused(tmp_path):
    np.savez(tmp_path / "other.npz", x=np.arange(3))
    with pytest.raises(store.UnusableResult, match="not a qiealab result"):
        store.read_result(tmp_path / "other.npz")


def test_a_newer_format_is_refused_but_not_called_damaged(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(store, "FORMAT_VERSION", store.FORMAT_VERSION + 1)
        store.write_result(tmp_path / "new.npz", {TASK: TASK.run([0])})
    with pytest.raises(InputError, match="upgrade qiealab") as refusal:
        store.read_result(tmp_path / "new.npz")
    assert not isinstance(refusal.value, store.UnusableResult)


def test_a_failed_write_leaves_no_file(tmp_path, monkeypatch):
    settings = {"algorithms": "random_search", "problems": "branin", "evaluations": 100}
    monkeypatch.chdir(tmp_path)
    Path("study.yaml").write_text(json.dumps(settings))
    work = Work(Plan({"studies": "study.yaml"}))
    work.begin()
    job = subprocess.run(
        [sys.executable, "-m", "qiealab.study.runs.worker", order_path(*work.jobs), "out/result.npz"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)),
        capture_output=True,
        text=True,
    )
    assert job.returncode == 1
    assert job.stderr.startswith("error: ")
    assert "result.npz" in job.stderr
    assert list(Path("out").iterdir()) == []
