"""The committed snapshot is whole, and the manual's counts are what the archived runs give today."""

import re
from pathlib import Path

import pandas as pd
import pytest
import yaml

from qiealab.papers.findings import Status
from qiealab.papers.judging import claim_table, verdict_table
from qiealab.papers.paper import get_paper
from qiealab.pipeline.manifest import REFERENCE, checked_manifest
from qiealab.pipeline.plan import Plan
from qiealab.render.table_formats import as_markdown
from qiealab.render.tables.leaderboard import leaderboard
from qiealab.render.text import number, read_csv, write_csv
from qiealab.report.conclusion import causes_of
from qiealab.report.controls import control_counts
from qiealab.study.archives.instalments import instalments_in
from qiealab.study.runs.results import Results

SCALES = {  # at which the manual gives each paper's counts
    "han_kim_2004": "paper",
    "wright_jordanov": "standard",
    "zhang_rong_2007": "paper",
    "zhang_wang_zhang_2014": "paper",
}
DEFAULT_STUDIES = yaml.safe_load((Path(__file__).parents[1] / "config.yaml").read_text("utf-8"))["studies"]
GROUPS = {"headline": "own algorithms", "fitted": "used for fitting", "rival": "rivals"}


@pytest.fixture(autouse=True)
def in_the_checkout(monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[1])


def test_the_snapshot_is_whole_and_holds_nothing_else():
    manifest = checked_manifest()
    assert (manifest["scale"], set(manifest["studies"])) == ("paper", set(DEFAULT_STUDIES))
    assert re.fullmatch("[0-9a-f]{40}", manifest["commit"])
    files = {file.as_posix() for file in Path().glob("*/reference/**/*.*") if file.name != ".DS_Store"}
    files -= {file.as_posix() for file in instalments_in(REFERENCE)}
    assert files - {"results/reference/manifest.json"} == set(manifest["sha256"])


@pytest.mark.parametrize("study", DEFAULT_STUDIES)
def test_no_cell_has_fewer_than_five_runs(study):
    runs = pd.read_csv(REFERENCE / study / "runs.csv.gz", dtype=str, keep_default_na=False)
    runs = runs[runs["experiment"] != "Tuning"]  # the twins' tuning pools 24 runs over a family's instances
    place = runs.filter(regex=r"^(experiment|setting|algorithm|problem|dimension)$|^(option|problem)\.")
    assert place.value_counts().min() >= 5


def line(*cells):
    return f"| {' | '.join(map(str, cells))} |"


def verdict_counts(verdicts):
    starts = ("reproduced", "close", "same", "not reproduced", "inconclusive")
    return [verdicts["verdict"].str.startswith(start).sum() for start in starts]


def rows_of_counts(title, verdicts, claims):
    """By page: the rows that start with the paper's title, in all tables that the papers share."""
    readme, counts, controls, statuses = [], [], [], []
    for group, name in GROUPS.items():
        for reading, part in verdicts[verdicts["counts_as"] == group].groupby("reading"):
            control = control_counts(part)
            counts.append(line(f"{title}: {name}", reading, *verdict_counts(part)))
            controls.append(line(f"{title}: {name}", reading, *control.values()))
            if group == "headline":
                weak = f"{control['Weak matches']} of {control['Match']}"
                readme.append(line(title, reading, *verdict_counts(part), weak))
    judged = claims[(claims["kind"] != "our test") & (claims["status"] != Status.NOT_JUDGED)]
    for reading, part in judged.groupby("reading"):
        statuses.append(line(title, reading, *[(part["status"] == each).sum() for each in Status][:-1]))
    return {"README.md": readme, "docs/findings.md": counts + controls + statuses}


def own_tables(verdicts, claims):
    """By page and first heading: the rows of the tables that are about this paper alone."""
    main = [
        line(
            row.claim,
            row.status,
            row.reading,
            *(number(float(x or "nan"), 2) for x in (row.effect, row.published_effect)),
        )
        for row in claims[claims["kind"] == "main"].itertuples()
    ]
    causes = [line(count, cause) for cause, count in causes_of(verdicts).items()]
    tables = {("docs/findings.md", "Main claim"): main, ("docs/findings.md", "Mismatches"): causes}
    if verdicts["paper"].iloc[0] == "wright_jordanov":
        own = verdicts[verdicts["counts_as"].isin(["headline", "fitted"])]
        tables["docs/wright_jordanov.md", "Part in the fit"] = [
            line(fit, algorithm, *verdict_counts(part), control_counts(part)["Weak matches"])
            for fit in ("unfitted", "held out", "formula in doubt", "fitted")
            for algorithm, part in own[own["fit"] == fit].groupby("algorithm")
        ]
    return tables


@pytest.mark.parametrize("paper", SCALES)
def test_the_manual_has_the_verdicts_that_the_archived_runs_get_today(paper, tmp_path):
    results = Results(
        Plan({"studies": [paper], "scale": SCALES[paper], "archives": [str(REFERENCE)]}).studies[paper]
    )
    results.stored.require(results.cells)
    write_csv(verdict_table(results), tmp_path / "verdicts.csv")
    write_csv(claim_table(results), tmp_path / "claims.csv")
    verdicts, claims = read_csv(tmp_path / "verdicts.csv"), read_csv(tmp_path / "claims.csv")
    title, wrong = get_paper(paper).short_title, []
    for page, rows in rows_of_counts(title, verdicts, claims).items():
        if re.findall(rf"^\| {re.escape(title)}.*", Path(page).read_text("utf-8"), re.M) != rows:
            wrong += [f"{page} should have these rows:", *rows]
    for (page, heading), rows in own_tables(verdicts, claims).items():
        tables = re.findall(rf"^\| {heading} .*\n.*\n((?:\|.*\n)*)", Path(page).read_text("utf-8"), re.M)
        if rows not in [table.splitlines() for table in tables]:
            wrong += [f"{page} should have this under '{heading}':", *rows]
    if wrong:
        pytest.fail("\n".join(wrong), pytrace=False)


def test_the_manual_has_the_leaderboard_of_the_runs_that_come_with_the_package():
    results = Results(Plan({"studies": ["cec2017"], "archives": ["cec2017"]}).studies["cec2017"])
    table = as_markdown(leaderboard(results.where(dimension=10)))
    rows = re.findall(r"^\|.*\n", table, re.M)
    assert len(rows) == 11 and "".join(rows) in Path("docs/cec2017.md").read_text("utf-8")
