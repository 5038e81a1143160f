"""The twins study's settings follow from its archived tuning, and its answers from its archived runs."""

import re
from pathlib import Path

import pytest

from qiealab.analysis.families import answer, over_families
from qiealab.analysis.tuning import best_setting, values_to_add
from qiealab.render.kinds import maker_of
from qiealab.render.tables.families import COSTS, effects_of, tuning_runs
from qiealab.study.planning.cells import grouped
from qiealab.study.runs.results import Results
from qiealab.study.study import load_studies

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "docs/twins.md").read_text("utf-8")


@pytest.fixture(scope="module")
def results():
    return Results(load_studies("twins", archives=(ROOT / "results/reference",))[0])


def first_grid_and_limits(option):
    """As the manual gives them."""
    grid, low, high = re.search(rf"`{option}` \| (.*) \| (.*) to (.*) \|", PAGE).groups()
    kind = int if option == "virtual_population" else float
    return list(map(kind, grid.split(", "))), (kind(low), kind(high))


def test_the_grids_and_the_chosen_values_follow_from_the_archived_tuning(results):
    compared = grouped(
        results.where(experiment="Bit strings").cells, lambda c: (c.setting, c.algorithm_title)
    )
    tunings = tuning_runs(results.where(experiment="Tuning"))
    assert {title for _, title in compared.keys() - {key[:2] for key in tunings}} == {"Random search"}
    for (family, title, option), problems in tunings.items():
        (added, limits), tried = first_grid_and_limits(option), []
        while added:
            tried += added
            best = best_setting([{value: runs[value] for value in tried} for runs in problems])
            added = values_to_add(tried, best, limits)
        assert list(problems[0]) == tried
        most = {"step": 0.5, "rate": 1}.get(option)
        used = dict.fromkeys(cell.task.options[option] for cell in compared[family, title])
        assert list(used) == pytest.approx([best / 4, best, min(4 * best, most)] if most else [best])


def test_the_comparison_shares_no_seed_or_instance_with_the_tuning(results):
    tuned, compared = (results.where(experiment=name).cells for name in ("Tuning", "Bit strings"))
    assert max(cell.seeds.stop for cell in compared) <= min(cell.seeds.start for cell in tuned)
    instances = [{(c.problem, c.dimension, c.fingerprint) for c in cells} for cells in (tuned, compared)]
    shared = set.intersection(*instances)
    shifts = {
        c.task.problem_options["shift"] for c in compared if (c.problem, c.dimension, c.fingerprint) in shared
    }
    assert shifts == {"scattered"}


@pytest.mark.parametrize("name", ["answers", "rivals"])
def test_the_manual_has_the_answers_of_the_archived_runs(results, name):
    output = next(output for output in results.study.outputs if output.name == name)
    rows = []
    for question in maker_of(output, ROOT)[1]["questions"]:
        for pair, labels in question.pairs.items():
            found = list(effects_of(results.only(output.cells), labels, COSTS[question.by]).values())
            whole, findings = over_families(found), [family.finding for family in found]
            counts = f"{findings.count('ahead')} / {findings.count('behind')}"
            effect = f"{whole.effect:.2f} ({whole.low:.2f} to {whole.high:.2f})"
            rows.append(f"| {pair} | {effect} | {counts} | {answer(found)} |")
    assert [row for row in rows if row not in PAGE] == []


def test_the_readme_the_manual_and_the_report_give_one_answer(results):
    stated = re.search(r"## Results\n\n\*\*(.*)\*\*", PAGE)[1]
    assert stated in " ".join(results.study.file.description.split())
    assert all(stated in (ROOT / page).read_text("utf-8") for page in ("README.md", "docs/findings.md"))
