import re
import shutil
import subprocess
from functools import partial
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote

import pandas as pd
import pytest

from projects import finished, planned, rows_of, run_jobs, write
from qiealab.analysis.intervals import Estimate
from qiealab.analysis.verdicts import Judgement, Verdict
from qiealab.papers import judging
from qiealab.papers import paper as papers
from qiealab.papers.checks import not_comparable
from qiealab.papers.contests import beats
from qiealab.papers.judging import COLUMNS
from qiealab.papers.paper import Claim, Paper, Rerun
from qiealab.papers.published import Published
from qiealab.pipeline import stages
from qiealab.pipeline.plan import Plan
from qiealab.render.table import Table
from qiealab.render.table_formats import as_latex
from qiealab.render.text import latex
from qiealab.report.build import write_report
from qiealab.report.highlights import highlights_of
from qiealab.report.settings import cuts_of, settings_of

LABEL = """=R_s & 5% <b>$a$ "q" {x} Ж"""
GRID = "problems: sphere, dimensions: 2, evaluations: 400, runs: 6"
OWN = f"""
name: my étude.v2
title: '{LABEL}'
description: '<script>{LABEL}'
algorithms: [{{name: random_search, label: '{LABEL}'}}, srqea, "early.py:early"]
problems: [sphere, step]
dimensions: 2
evaluations: 1000
runs: 6
default_outputs: false
tables: {{all results: {{kind: summary, caption: '{LABEL}'}}}}
figures: {{a  b.c: {{kind: error_ecdf, caption: '{LABEL}'}}}}
"""
EARLY = "def early(objective, bounds, max_evaluations, rng):\n    objective([99, 99])\n"
PUBLISHED = [
    Published("2", "SRQEA", "sphere", 2, "", "mean", "-12569.50", "=a <note>"),
    Published("2", "SRQEA", "sphere", 2, "threshold=1e-2", "sr", "0.90", ""),
    Published("2", "SRQEA", "sphere", 2, "", "best", "1.0E-03", ""),
    Published("Fig. 3", "GA", "sphere", 2, "", "seconds", "7", ""),
]


def rerun(published, results):
    ours, other = results.where(algorithm="srqea"), results.where(algorithm="random_search")
    return {
        "mean": Rerun(Judgement(Verdict.REPRODUCED, -12569.487, Estimate(1.25, 0.8, 1.5)), ours),
        "sr": Rerun(Judgement(Verdict.WORSE, 0.1, Estimate(-0.8, -0.9, -0.5)), other, is_rate=True),
        "best": Rerun(Judgement(Verdict.WORSE, 5.0, Estimate(5000, 100, 90000)), ours),
    }.get(published.statistic, not_comparable("another machine"))


def claim(winner, loser, kind, **more):
    check = partial(beats, winner=winner, loser=loser)
    return Claim(f"{winner} beats {loser}.", "p. 1", ["main"], check, kind, **more)


CLAIMS = [
    claim("srqea", "random_search", "our test"),
    claim("random_search", "srqea", "other", own_table=lambda: "Its Table 2 says the opposite."),
    claim("random_search", "srqea", "other", guess="equation 3"),
    claim("srqea", "random_search", "main"),
]
PAPER = Paper(
    "Doe (2000)", "J. Doe", rerun, CLAIMS, cause=lambda *mismatch: "A lost step.", other_errata=["A slip."]
)


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(re.sub(r"<style>.*?</style>", "", path.read_text("utf-8"), flags=re.S))
        self.text = " ".join(" ".join(self.texts).split())
        self.first_screen = self.text[: self.text.index("report.tex")]

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.texts.append(data)

    def values(self, *attributes):
        return [given[name] for _, given in self.tags for name in attributes if name in given]


def build(studies, scale="paper"):
    plan = Plan({"studies": studies, "scale": scale})
    for study in plan.studies.values():
        results = run_jobs(study)
        for name in ["collect", *["judge"] * study.is_judged, "tables", "figures"]:
            stages.STAGES[name](results)
    write_report(plan)
    return (plan.folder / "report").resolve()


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """A user's study and two replications of an invented paper. Only the report's folder survives."""
    project, moved = tmp_path_factory.mktemp("project"), tmp_path_factory.mktemp("moved") / "report"
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(project)
        patch.setattr(judging, "get_paper", lambda name: PAPER)
        patch.setattr(judging, "published_values", lambda name: PUBLISHED)
        for module in (papers, judging):
            patch.setattr(module, "paper_name", str)
        write("early.py", EARLY)
        write("own.yaml", OWN)
        for name in ("one", "two"):
            grid = GRID.replace("400", "2000")
            write(
                f"{name}.yaml",
                f"{{paper: doe, algorithms: [srqea, random_search], {grid}, default_outputs: no}}",
            )
        folder = build(["one.yaml", "own.yaml", "two.yaml"])
        assert (folder / "verdicts.csv").read_bytes() == (folder.parent / "verdicts.csv").read_bytes()
        folder.rename(moved)
    shutil.rmtree(project)
    return moved


def test_the_first_screen_concludes_and_lists_the_main_claims(report):
    screen = Page(report / "index.html").first_screen
    assert (
        "Doe (2000) Of its 1 main claim (readings: 1 mixed), 1 holds. "
        "Of 1 published result (fitted reading), 1 is reproduced. "
        "Of 1 published result (literal reading), 1 is far off. No control is possible, since no two "
        "algorithms share a problem. The commonest known cause of a mismatch (1 of 1): A lost step. "
        "Main claims srqea beats random_search. (holds; mixed) Published results"
    ) in screen
    assert "once (readings: 1 fitted, 1 literal) reproduced 1 not reproduced (worse) 1" in screen
    assert "Preview" not in screen


def test_a_papers_chapter_gives_causes_and_errata_and_keeps_our_tests_apart(report):
    text = Page(report / "index.html").text
    assert "likeliest cause A lost step. (1 value) Errata: what cannot be right as printed A slip." in text
    assert re.search(
        "Main claims holds srqea.*Other claims does not hold random_search.*Its Table 2 says the opposite. "
        "inconclusive random_search.*copy of the text lacks equation 3.*Our own tests, [a-z ]* holds srqea",
        text,
    )
    assert "Further statistics of the same runs fitted 0 1 0" in text


def test_the_first_screen_ranks_a_study_without_a_paper_and_warns(report):
    screen = Page(report / "index.html").first_screen
    assert f"SRQEA 1.00 {LABEL} 2.00 early 3.00" in screen
    assert "Warning. 12 of 36 runs ended with budget left" in screen


def test_a_published_value_keeps_its_printed_digits_and_ours_gets_as_many(report):
    text = Page(report / "index.html").text
    assert (
        "mean Table 2 -12569.50 -12569.49 1.25 0.800 to 1.50 6 reproduced fitted reading; =a <note>" in text
    )
    assert "0.90 0.100 -0.80 -0.90 to -0.50 6 not reproduced (worse)" in text
    assert "Fig. 3 7 – – – – not comparable another machine" in text


def test_the_verdicts_of_all_studies_are_gathered_unchanged(report):
    for name, columns in COLUMNS.items():
        rows = rows_of(report / name)
        assert list(rows[0]) == [*columns, "study"]
        own = [
            row | {"study": study}
            for study in ("one", "two")
            for row in rows_of(report / "studies" / study / name)
        ]
        assert rows == own


def test_every_link_stays_inside_the_moved_folder(report):
    page = Page(report / "index.html")
    targets, ids = (
        [unquote(link) for link in page.values("href", "src") if link != "data:,"],
        page.values("id"),
    )
    assert len(ids) == len(set(ids))
    for target in targets:
        assert target[1:] in ids if target.startswith("#") else (report / target).is_file(), target
    files = {path.relative_to(report).as_posix() for path in report.rglob("*") if path.is_file()}
    assert files - set(targets) == {"index.html"}
    assert not re.search(r"https?:|url\(|@import", (report / "index.html").read_text("utf-8"))


def test_users_text_stays_text(report):
    page = Page(report / "index.html")
    assert f"<script>{LABEL}" in page.texts
    assert [tag for tag, _ in page.tags].count("script") == 1
    assert "<b>$a$" not in (report / "index.html").read_text("utf-8")
    assert latex(LABEL) in (report / "report.tex").read_text("utf-8")


@pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="needs TeX and Poppler"
)
def test_the_document_compiles_with_every_table_and_figure(report, tmp_path):
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", f"-output-directory={tmp_path}"]
    log = subprocess.run(
        [*command, "report.tex"], cwd=report, capture_output=True, text=True, errors="replace"
    )
    assert log.returncode == 0, log.stdout
    text = subprocess.run(["pdftotext", "report.pdf", "-"], capture_output=True, text=True, check=True).stdout
    for expected in ("2.1: =R_s & 5%", "2.2: =R_s & 5%", "Share of the 2 problems", "U+0416"):
        assert expected in text


def test_a_wide_table_continues_in_even_parts_without_splitting_a_group():
    columns = pd.MultiIndex.from_product([[f"method {n}" for n in range(8)], ["Best", "Mean", "Std"]])
    parts = as_latex(Table.from_frame(pd.DataFrame(1.23e-5, ["Sphere"], columns))).split("(continued)")
    assert [(part.count("method"), part.count("1.23e")) for part in parts] == [(4, 12), (4, 12)]


def test_only_cut_down_quick_runs_are_a_preview_and_old_copies_go():
    write("whole.yaml", f"{{algorithms: de, {GRID}, default_outputs: no}}")
    write("cut.yaml", f"{{algorithms: de, {GRID}, default_outputs: no, scales: {{quick: {{runs: 2}}}}}}")
    folder = build(["cut.yaml"], "quick")
    page = Page(folder / "index.html")
    assert "Preview from cut-down runs; not for citation." in page.first_screen
    assert "main: 2 runs instead of 6." in page.text
    assert "Preview; not for citation" in (folder / "report.tex").read_text("utf-8")

    assert "Preview" not in Page(build(["whole.yaml"], "quick") / "index.html").text
    assert [path.name for path in (folder / "studies").iterdir()] == ["whole"]
    assert (
        Path("results/quick/claims.csv").read_text()
        == "paper,claim,source,status,evidence,kind,own_table,reading,effect,published_effect,study\n"
    )


def test_cuts_name_only_what_changed():
    study = """
        algorithms: [de, pso]
        problems: [sphere, step]
        dimensions: [2, 5]
        evaluations: 400
        runs: 6
        experiments:
          kept: {}
          skipped: {scales: {standard: {skip: true}}}
          smaller: {scales: {standard: {algorithms: de, dimensions: 2, evaluations: 100}}}
          swept: {sweep: {population: [10, 20, 30]}, scales: {standard: {sweep: {population: 30}}}}
          changed: {scales: {standard: {options: {inertia: 0.5}}}}
          dear:
            cases: [{problems: sphere, runs: 4}, {problems: step, scales: {standard: {runs: 3}}}]
    """
    assert cuts_of(planned(study)) == []
    assert cuts_of(planned(study, scale="standard")) == [
        "skipped: not run.",
        "smaller: 1 of 2 algorithms; dimension 2 instead of 2, 5; 100 evaluations instead of 400.",
        "swept: 1 of 3 sweep points.",
        "changed: other values of inertia.",
        "dear: 3 runs instead of 6 in part.",
    ]


def test_settings_show_defaults_sweeps_and_where_options_differ():
    (settings,) = settings_of(
        planned("""
            algorithms: [{name: de, sweep: {population: [10, 20]}}]
            evaluations_per_dimension: 1000
            dimensions: 2
            runs: 4
            experiments:
              only:
                cases:
                  - {problems: [sphere, step]}
                  - {problems: [{name: ackley, bounds: [-1, 2]}], options: {scale_factor: 0.75}}
        """)
    )
    assert [(row["Used for"], row["Options"], row["Swept"]) for row in settings.algorithms] == [
        ("Sphere, 2-D; Step, 2-D", "scale_factor=0.5, crossover_rate=0.9", "population: 10, 20"),
        ("Ackley, 2-D", "scale_factor=0.75, crossover_rate=0.9", "population: 10, 20"),
    ]
    assert [(row["Problems"], row["Runs"], row["Budget (evaluations)"]) for row in settings.problems] == [
        ("Sphere, Step", "4", "2,000"),
        ("Ackley", "4", "2,000"),
    ]
    assert settings.problems[1]["Options"] == "bounds=[-1, 2]"


def test_a_lone_algorithm_gets_its_medians_instead_of_a_ranking():
    results = finished(f"{{algorithms: random_search, {GRID}}}")
    (highlight,) = highlights_of(results)
    ((name, figure),) = highlight.entries
    assert (name, float(figure)) == (
        "Random search on Sphere",
        pytest.approx(results.runs["error"].median(), 0.01),
    )
