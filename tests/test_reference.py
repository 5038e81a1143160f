"""The committed snapshot is whole, and the manual's counts are the ones in it."""

import re
from pathlib import Path

import pandas as pd
import pytest

from qiealab.papers.paper import Status, get_paper
from qiealab.pipeline.manifest import REFERENCE, checked_manifest
from qiealab.study.archives.instalments import instalments_in
from qiealab.study.locations import built_in_studies

PAPERS = [name for name in built_in_studies() if name not in ("audit", "twins")]


@pytest.fixture(autouse=True)
def in_the_checkout(monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[1])


def rows_about(paper, page):
    """The whole numbers in each table row that starts with the paper's title."""
    title = re.escape(get_paper(paper).short_title)
    rows = re.findall(rf"^\| \[?{title}.*?\|(.*)$", Path(page).read_text("utf-8"), re.M)
    return [[int(count) for count in re.findall(r" (\d+) \|", row.replace(",", ""))] for row in rows]


def test_the_snapshot_is_whole_and_holds_nothing_else():
    manifest = checked_manifest()
    assert (manifest["scale"], set(manifest["studies"])) == ("standard", {*PAPERS, "audit"})
    assert re.fullmatch("[0-9a-f]{40}", manifest["commit"])
    files = {file.as_posix() for file in Path().glob("*/reference/**/*.*") if file.name != ".DS_Store"}
    files -= {file.as_posix() for file in instalments_in(REFERENCE)}
    assert files - {"results/reference/manifest.json"} == set(manifest["sha256"])


@pytest.mark.parametrize("study", [*PAPERS, "audit"])
def test_no_cell_has_fewer_than_five_runs(study):
    runs = pd.read_csv(REFERENCE / study / "runs.csv.gz", dtype=str, keep_default_na=False)
    place = runs.filter(regex=r"^(experiment|setting|algorithm|problem|dimension)$|^(option|problem)\.")
    assert place.value_counts().min() >= 5


@pytest.mark.parametrize("paper", PAPERS)
def test_the_manual_counts_verdicts_and_claims_as_the_snapshot_does(paper):
    verdicts = pd.read_csv(REFERENCE / "verdicts.csv").query("paper == @paper")["verdict"]
    statuses = pd.read_csv(REFERENCE / "claims.csv").query("paper == @paper")["status"]

    def counts(*starts):
        return [verdicts.str.startswith(start).sum() for start in starts]

    others = ("inconclusive", "impossible", "not comparable")
    assert rows_about(paper, "README.md") == [counts("reproduced", "same", "not reproduced", *others)]
    assert rows_about(paper, "docs/findings.md") == [
        counts("", "reproduced", "same", "not reproduced (better)", "not reproduced (worse)", *others),
        [(statuses == status).sum() for status in Status],
    ]
