"""The reference folders, and checking them."""

import gzip
import json
import re
from dataclasses import replace
from pathlib import Path
from urllib.parse import unquote

import numpy as np
import pytest
from PIL import Image

from projects import finished, planned, write
from qiealab.algorithms.baselines.random_search import ALGORITHMS
from qiealab.cli import main
from qiealab.errors import InputError
from qiealab.pipeline import verify as verifying
from qiealab.pipeline.manifest import MANIFEST, REFERENCE
from qiealab.pipeline.plan import Plan
from qiealab.pipeline.snapshot import write_snapshot
from qiealab.report.build import write_report
from qiealab.study.identity.origin import this_origin
from qiealab.study.runs.stored import result_path
from qiealab.study.runs.worker import run_job
from qiealab.study.store import Provenance

STUDY = """
name: my démo
algorithms: [de, random_search]
problems: sphere
dimensions: 5
evaluations: 300
runs: 12
default_outputs: false
tables: {summary: summary}
figures: {boxes: boxes}
"""


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def take_snapshot(study):
    finished(study, "collect", "tables", "figures")
    plan = Plan({"studies": ["study.yaml"]})
    write_report(plan)
    write_snapshot(plan)


@pytest.fixture
def snapshot():
    take_snapshot(STUDY)


def test_the_snapshot_holds_each_file_once_and_all_links_work(snapshot):
    packed = (REFERENCE / "my démo/runs.csv.gz").read_bytes()
    assert gzip.decompress(packed) == Path("results/paper/my démo/runs.csv").read_bytes()
    assert [name for name in json.loads(MANIFEST.read_text())["sha256"] if name.endswith(".png")] == [
        "figures/reference/my démo/boxes.png"
    ]
    links = re.findall(r'(?:href|src)="(?!#|data:)([^"]+)"', (REFERENCE / "report/index.html").read_text())
    assert len(links) > 5
    assert [link for link in links if not (REFERENCE / "report" / unquote(link)).is_file()] == []


def test_a_picture_shrinks_but_looks_the_same(snapshot):
    full, kept = (Path(f"figures/{folder}/my démo/boxes.png") for folder in ("paper", "reference"))
    assert kept.stat().st_size < full.stat().st_size / 1.5
    with Image.open(full) as before, Image.open(kept) as after:
        assert after.info["dpi"] == before.info["dpi"]
        assert np.abs(np.asarray(before.convert("RGB"), int) - np.asarray(after.convert("RGB"))).max() <= 16


@pytest.mark.parametrize("same_machine", [True, False])
def test_verify_accepts_the_same_code_and_names_a_changed_algorithm(
    snapshot, same_machine, monkeypatch, capsys
):
    if not same_machine:
        monkeypatch.setattr(verifying, "this_origin", lambda: this_origin() | {"numpy": "9"})
    verifying.verify()
    assert ("comparing bits" in capsys.readouterr().out) == same_machine

    def near_the_centre(runs, options):
        runs.evaluate(0.1 * runs.uniform_points(runs.budget))

    biased = replace(ALGORITHMS["random_search"], search=near_the_centre)
    monkeypatch.setitem(ALGORITHMS, "random_search", biased)
    with pytest.raises(InputError, match="1 of 2"):
        verifying.verify()
    assert "DIFFERS  random_search on sphere" in capsys.readouterr().out


def test_verify_names_an_edited_file(snapshot):
    Path("paper_tables/reference/my démo/summary.md").write_text("better numbers")
    with pytest.raises(InputError, match=r"summary\.md"):
        verifying.verify()


@pytest.mark.parametrize("text", ["", "{", "[]", "{}", '{"format_version": 1}'])
def test_verify_names_a_damaged_manifest(text):
    write(MANIFEST, text)
    with pytest.raises(InputError, match=r"manifest\.json: is damaged"):
        verifying.verify()


def test_verify_asks_for_an_upgrade_to_read_a_newer_format():
    write(MANIFEST, '{"format_version": 99}')
    with pytest.raises(InputError, match="upgrade qiealab"):
        verifying.verify()


def test_the_snapshot_leaves_out_snakemakes_own_marks(snapshot):
    write("results/paper/report/studies/.snakemake_timestamp", "")
    write_snapshot(Plan({"studies": ["study.yaml"]}))
    assert list(REFERENCE.rglob(".*")) == []


def test_shared_runs_are_paid_for_once():
    take_snapshot("""
        algorithms: de
        problems: sphere
        dimensions: 2
        evaluations: 300
        default_outputs: false
        experiments: {few: {runs: 3}, more: {runs: 5}}
        """)
    spent = json.loads(MANIFEST.read_text())["spent"]["study"]
    assert (spent["runs"], spent["evaluations"]) == (5, 1500)


def test_verify_leaves_out_cells_whose_data_files_are_absent(capsys):
    items = write("data/knapsack4_Wi_Pi.txt", "1 10\n2 20\n3 30\n4 40\n")
    take_snapshot("""
        algorithms: qea
        dimensions: 4
        evaluations: 100
        runs: 3
        default_outputs: false
        experiments:
          own: {problems: {name: knapsack, instance_folder: data}}
          plain: {algorithms: random_search, problems: onemax}
        """)
    verifying.verify()
    assert "agrees   qea on knapsack" in capsys.readouterr().out
    items.unlink()
    verifying.verify()
    said = capsys.readouterr().out
    assert "Left out: 1 cell" in said
    assert "qea on knapsack" not in said


def test_reused_runs_keep_their_versions_and_a_mix_is_stated(capsys):
    older = Provenance(this_origin() | {"numpy": "1.0", "cma": "1.0"})
    (job, _) = planned(STUDY.replace("runs: 12", "runs: 5")).jobs
    run_job([job.cells[0].task], job.seeds, result_path(job), older)
    take_snapshot(STUDY)

    manifest, now = json.loads(MANIFEST.read_text()), this_origin()["numpy"]
    assert [(each["numpy"], each["runs"]) for each in manifest["origins"]] == [("1.0", 5), (now, 19)]
    assert manifest["mixed"] == ["NumPy"]  # neither algorithm uses cma
    report = (REFERENCE / "report/index.html").read_text("utf-8")
    assert f"NumPy {now} (19 runs) and 1.0 (5 runs)" in report
    assert "do not all share one NumPy" in report
    verifying.verify()
    said = capsys.readouterr().out
    assert "versions for 1 cell: comparing bits" in said
    assert "versions for 1 cell: comparing by rank tests" in said


def test_runs_of_one_origin_get_no_warning(snapshot):
    assert json.loads(MANIFEST.read_text())["mixed"] == []
    assert "do not all share" not in (REFERENCE / "report/index.html").read_text("utf-8")


def test_a_new_snapshot_leaves_the_archive_alone(snapshot):
    main(["archive", "study.yaml"])
    (instalment,) = REFERENCE.glob("archive/*")
    write(REFERENCE / "dropped study/runs.csv.gz", "")
    write_snapshot(Plan({"studies": ["study.yaml"]}))
    assert instalment.exists()
    assert not (REFERENCE / "dropped study").exists()


def test_a_snapshot_of_format_1_is_still_verified(snapshot, capsys):
    manifest = json.loads(MANIFEST.read_text())
    file = REFERENCE / "my démo/cells.json.gz"
    cells = json.loads(gzip.decompress(file.read_bytes()))
    file.write_bytes(
        gzip.compress(json.dumps([{k: c[k] for k in c if k != "origins"} for c in cells]).encode())
    )
    del manifest["origins"], manifest["mixed"], manifest["sha256"][file.as_posix()]
    write(MANIFEST, json.dumps(manifest | {"format_version": 1}))
    verifying.verify()
    assert capsys.readouterr().out.count("agrees") == 2
