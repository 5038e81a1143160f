"""The committed snapshot is whole, and the manual's counts are the ones in it."""

import re
from pathlib import Path

import pandas as pd
import pytest

from qiealab.papers.paper import Status, get_paper
from qiealab.pipeline.manifest import REFERENCE, checked_manifest
from qiealab.report.conclusion import causes_of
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
    assert (manifest["scale"], set(manifest["studies"])) == ("paper", set(built_in_studies()))
    assert re.fullmatch("[0-9a-f]{40}", manifest["commit"])
    files = {file.as_posix() for file in Path().glob("*/reference/**/*.*") if file.name != ".DS_Store"}
    files -= {file.as_posix() for file in instalments_in(REFERENCE)}
    assert files - {"results/reference/manifest.json"} == set(manifest["sha256"])


@pytest.mark.parametrize("study", built_in_studies())
def test_no_cell_has_fewer_than_five_runs(study):
    runs = pd.read_csv(REFERENCE / study / "runs.csv.gz", dtype=str, keep_default_na=False)
    place = runs.filter(regex=r"^(experiment|setting|algorithm|problem|dimension)$|^(option|problem)\.")
    assert place.value_counts().min() >= 5


@pytest.mark.parametrize("paper", PAPERS)
def test_the_manual_counts_verdicts_and_claims_as_the_snapshot_does(paper):
    verdicts = pd.read_csv(REFERENCE / "verdicts.csv").query("paper == @paper")
    statuses = pd.read_csv(REFERENCE / "claims.csv").query("paper == @paper and kind != 'our test'")["status"]

    def rows(*groups):
        parts = (verdicts["verdict"][verdicts["counts_as"] == group] for group in groups)
        starts = ("reproduced", "close", "same", "not reproduced", "inconclusive")
        return [[part.str.startswith(start).sum() for start in starts] for part in parts if len(part)]

    assert rows_about(paper, "README.md") == rows("headline")
    assert rows_about(paper, "docs/findings.md") == [
        *rows("headline", "fitted", "rival"),
        [(statuses == status).sum() for status in Status],
    ]


@pytest.mark.parametrize(
    ("paper", "title"),
    [("wright_jordanov", "Wright and Jordanov"), ("zhang_wang_zhang_2014", "Zhang, Wang and Zhang")],
)
def test_the_findings_give_every_mismatch_a_cause(paper, title):
    section = Path("docs/findings.md").read_text("utf-8").partition(f"## {title}")[2].partition("\n## ")[0]
    causes = causes_of(
        pd.read_csv(REFERENCE / "verdicts.csv", keep_default_na=False).query("paper == @paper")
    )
    assert sum(map(int, re.findall(r"^\| (\d+) ", section, re.M))) == sum(causes.values())
