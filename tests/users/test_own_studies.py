"""Studies with users' code: what reruns, how faults are told, and what comes out."""

import json
import sys
from pathlib import Path

import numpy as np
import pytest
from matplotlib.text import Text

from projects import finished, planned, rows_of, run_jobs, write
from qiealab import InputError
from qiealab.render.figures.best_found import best_found_ecdf
from qiealab.render.figures.spread import boxes, sweep
from qiealab.render.figures.timelines import convergence
from qiealab.render.fitted import fitted_note
from qiealab.render.style import house_style
from qiealab.render.tables.twins import twins
from qiealab.render.values import run_costs, warnings_of
from qiealab.report.highlights import highlights_of
from qiealab.study.outputs.checks import number_columns
from qiealab.study.study import load_studies

SEARCHES = """
    import numpy as np

    def sample(objective, bounds, max_evaluations, rng, low=0.0, high=1.0, verbose=False):
        while True:
            objective(bounds[:, 0] + np.ptp(bounds, axis=1) * rng.uniform(low, high, (10, len(bounds))))

    def walk(objective, bounds, max_evaluations, rng, values=(1,)):
        objective(np.array(values)[:, None])
"""
FIRST = "def first(x, offset=0, sign=1): return sign * x[0] + offset"


@pytest.fixture(autouse=True)
def own_code():
    write("searches.py", SEARCHES)
    write("costs.py", FIRST)


def study_of(algorithms="searches.py:sample", problems="sphere", rest="runs: 2"):
    return f"algorithms: [{algorithms}]\nproblems: [{problems}]\ndimensions: 1\nevaluations: 100\n{rest}"


def test_an_edit_renames_only_the_jobs_that_use_it():
    write("costs.py", "from parts.scale import FACTOR\n" + FIRST)
    write("parts/scale.py", "FACTOR = 1")
    write("study.yaml", study_of("searches.py:sample, de", "sphere, {name: costs.py:first, bounds: [0, 1]}"))

    def changed_by(file, addition):
        before = {job.name for job in planned().jobs}
        write(file, Path(file).read_text() + addition)
        return {(j.cells[0].algorithm, j.cells[0].problem) for j in planned().jobs if j.name not in before}

    assert changed_by("searches.py", "\n# A comment.\n") == set()
    assert changed_by("searches.py", "\nLIMIT = 1") == {("sample", "sphere"), ("sample", "first")}
    assert changed_by("parts/scale.py", "0") == {("sample", "first"), ("de", "first")}


def test_an_edit_after_the_start_is_not_stored_as_the_old_code():
    study = planned(study_of())
    write("searches.py", SEARCHES.replace("(10,", "(20,"))
    with pytest.raises(InputError, match=r"searches\.py: the code changed"):
        run_jobs(study)
    assert not Path("results").exists()


def test_two_folders_may_each_have_a_helper_of_the_same_name():
    for folder, value in (("a", 1), ("b", 2)):
        write(f"{folder}/helper.py", f"VALUE = {value}")
        write(f"{folder}/cost.py", f"from helper import VALUE\ndef {folder}(x): return VALUE")
    problems = "{name: a/cost.py:a, bounds: [0, 1]}, {name: b/cost.py:b, bounds: [0, 1]}"
    assert finished(study_of("de", problems)).runs["best"].tolist() == [1, 1, 2, 2]


def test_code_is_found_beside_a_study_in_another_folder_and_hides_no_module():
    write("sub folder/colorsys.py", "raise SystemExit('the wrong one')")
    write("sub folder/coût.py", "import colorsys\ndef coût(x): return colorsys.ONE_THIRD")
    sys.modules.pop("colorsys", None)
    study = planned(study_of("de", "{name: coût.py:coût, bounds: [0, 1]}"), "sub folder/s.yaml")
    assert run_jobs(study).runs["best"].tolist() == [1 / 3] * 2


def test_options_follow_the_types_of_their_defaults():
    (cell,) = planned(study_of("{name: searches.py:sample, Verbose: no, high: 1}")).cells
    assert cell.task.options == {"verbose": False, "high": 1}


@pytest.mark.parametrize(
    ("source", "algorithm", "message"),
    [
        (SEARCHES, "serches.py:sample", "no such file; did you mean 'searches.py'"),
        (SEARCHES, "searches.py:smaple", "searches.py: unknown function 'smaple'; did you mean 'sample'"),
        (SEARCHES, "{name: searches.py:sample, hihg: 1}", "did you mean 'high'"),
        (SEARCHES, "{name: searches.py:sample, verbose: maybe}", "option 'verbose': unknown value"),
        ("def sample(objective): pass", "searches.py:sample", "sample cannot be called with"),
        ("def sample(:", "searches.py:sample", "SyntaxError.*line 1"),
        ("\nimport not_installed", "searches.py:sample", "searches.py, line 2: ModuleNotFoundError"),
        ("raise SystemExit(0)", "searches.py:sample", "searches.py, line 1: SystemExit"),
    ],
)
def test_code_that_cannot_start_is_refused_before_any_job(source, algorithm, message):
    write("searches.py", source)
    with pytest.raises(InputError, match=rf"^study.yaml: algorithms\[1\]: .*{message}"):
        planned(study_of(algorithm))


@pytest.mark.parametrize("fault", ["1 / 0", "exit(0)"])
@pytest.mark.parametrize("file", ["searches.py", "costs.py"])
def test_a_failure_names_the_line_and_stores_nothing(file, fault):
    write(file, f"def sample(*arguments):\n    {fault.replace('exit', 'raise SystemExit')}\nfirst = sample")
    with pytest.raises(InputError, match=f"{file}, line 2: (ZeroDivisionError|SystemExit)"):
        finished(study_of(problems="{name: costs.py:first, bounds: [0, 1]}"))
    assert not list(Path().rglob("*.npz"))


def test_odd_runs_are_flagged():
    write("costs.py", "def first(x): return x[0] if x[0] < 3 else float('nan')")
    problem = "{name: costs.py:first, bounds: [0, 4], optimum: 2}"
    results = finished(study_of("{name: searches.py:walk, values: [4, 1]}", problem), "collect")
    rows = rows_of(results.study.folder / "runs.csv")
    assert [(row["error"], row["beats_optimum"], row["invalid"]) for row in rows] == [
        ("-1.0", "True", "1")
    ] * 2
    for words in ("beat the stated optimum", "NaN, infinity", "budget left", "ignoring rng"):
        assert any(words in warning for warning in warnings_of(results))
    assert warnings_of(finished(study_of())) == []


@pytest.mark.parametrize("optimum", ["optimum: 1", "optimum: null"])
def test_maximising_keeps_targets_ranks_and_bold_type(optimum):
    spans = {"Low": "high: 0.3", "High": "low: 0.995", "Middle": "low: 0.4, high: 0.6"}
    algorithms = ", ".join(f"{{name: searches.py:sample, label: {k}, {v}}}" for k, v in spans.items())
    problems = ", ".join(
        f"{{name: costs.py:first, label: P{low}, bounds: [{low}, 1], maximize: true, {optimum}}}"
        for low in (0, -1)
    )
    results = finished(study_of(algorithms, problems, "runs: 6"), "tables")
    tables = json.loads((results.study.folder / "tables.json").read_text())["tables"]

    def bold(name):
        table = tables[name]
        return {
            c[0] for row in table["entries"] for c, e in zip(table["columns"], row, strict=True) if e["bold"]
        }

    assert bold("summary") == {"High"}
    assert [row[0] for row in tables["ranks"]["rows"]] == ["High", "Middle", "Low"]
    assert [e["text"] for e in tables["significance"]["entries"][-1] if e["text"]] == ["0 / 0 / 2"] * 2
    if "1" in optimum:
        assert bold("success") == {"High"}
        assert set(results.runs.dropna(subset="hit_0.01")["algorithm"]) == {"High"}
    else:
        low, high, middle = (line.get_ydata()[-1] for line in best_found_ecdf(results).axes[0].lines)
        assert high > middle >= low


def test_awkward_labels_stay_text():
    label = """=a_b & 5% <i> $x^$ "q" 'r' {z}"""
    quoted = json.dumps(label)
    text = study_of(f"{{name: de, label: {quoted}}}, ga", f"{{name: sphere, label: {quoted}}}")
    results = finished(text, "collect", "tables")
    row = rows_of(results.study.folder / "runs.csv")[0]
    assert row["algorithm"] == row["problem"] == "'" + label
    folder = Path("paper_tables/paper/study")
    assert rows_of(folder / "summary.csv")[0]["Problem"] == "'" + label
    assert r"=a\_b \& 5% \<i\> \$x^\$" in (folder / "summary.md").read_text()
    latex = (folder / "summary.tex").read_text()
    assert all(escaped in latex for escaped in (r"\_", r"\&", r"\%", r"\$"))
    assert not any(raw in latex for raw in ("a_b", "5%", "<i>", "x^"))
    with house_style():
        figure = convergence(results)
        figure.draw_without_rendering()  # as a formula, `$x^$` would fail here
    assert sum(text.get_text().replace(r"\$", "$") == label for text in figure.findobj(Text)) == 2


def names_of(study):
    return {output.name for output in study.outputs}


def test_default_outputs_suit_the_study():
    basic = {"summary", "convergence", "boxes"}
    own = "{name: costs.py:first, bounds: [0, 1]}"
    assert names_of(planned(study_of("de"))) == basic | {"success", "runtime_ecdf"}
    assert names_of(planned(study_of("de, ga", own))) == basic | {"significance", "best_found_ecdf"}
    assert names_of(planned(study_of("de, ga, pso", f"sphere, {own}"))) >= {"ranks", "critical_difference"}
    assert "success" not in names_of(planned(study_of(rest="thresholds: []")))
    apart = "experiments: {e: {cases: [{problems: ackley, algorithms: abc}, {}]}}"
    assert "ranks" not in names_of(planned(study_of("de, ga", rest=apart)))


def test_one_line_adds_the_audit_of_a_users_algorithm():
    write("s/searches.py", SEARCHES)
    write("s/study.yaml", study_of("{name: searches.py:sample, label: Mine, high: 0.9}", rest="audit: true"))
    _, audit = load_studies("s/study.yaml", "quick")
    assert {(c.algorithm, c.task.algorithm, c.task.options["high"]) for c in audit.cells} == {
        ("Mine", "s/searches.py:sample", 0.9)
    }
    assert len({cell.swept["problem.shift"] for cell in audit.cells}) == 3
    assert "centre_bias" in {output.kind for output in audit.outputs}


@pytest.mark.parametrize(
    ("values", "scale"),
    [
        ([1e-3, 1e3], "log"),
        ([0, 1e-3, 1e3], "symlog"),
        ([1.5e-320, 1e3], "symlog"),
        ([1, 20], "linear"),
        ([-1, 1e-3, 1e3], "linear"),
    ],
)
def test_values_over_several_decades_get_a_log_axis(values, scale):
    algorithm = f"{{name: searches.py:walk, sweep: {{values: {[[value] for value in values]}}}}}"
    results = finished(study_of(algorithm, "{name: costs.py:first, bounds: [-1, 1000]}"))
    for draw in (convergence, boxes, sweep):
        (axes,) = draw(results).axes
        assert axes.get_yscale() == scale
        assert axes.get_ylim()[0] <= min(values) < max(values) <= axes.get_ylim()[1]


def test_targets_without_an_optimum_divide_the_gap_to_the_best_found():
    walks = ", ".join(
        f"{{name: searches.py:walk, label: W{last}, values: [15, {last}]}}" for last in (5, 5.5, 15)
    )
    results = finished(study_of(walks, "{name: costs.py:first, bounds: [0, 20]}"))
    lines = best_found_ecdf(results, hardest=0.01).axes[0].lines
    # The 11 targets are 5 + 10 * 10**(-k / 5), and 5.5 meets those with k up to 6.
    np.testing.assert_allclose([line.get_ydata()[:2] * 11 for line in lines], [[1, 11], [1, 7], [1, 1]])


def test_every_number_of_a_run_may_be_shown():
    results = finished(
        study_of("cmaes", rest="runs: 1\nsweep: {population: [4, 5], problem.optimum_at: 0.2}")
    )
    assert set(number_columns(results.cells)) == set(results.runs.select_dtypes("number")) - {"cell"}


@pytest.mark.parametrize(
    ("name", "unfitted"),
    [
        ("rqea", "migration: swap"),
        ("rqea", "variant: survey"),
        ("crga", "selection: tournament"),
        ("fep", "step_floor: 0"),
        ("cep", "step_floor: 0"),
    ],
)
def test_a_default_that_was_chosen_by_fit_is_named(name, unfitted):
    assert fitted_note(planned(study_of(name, "step")).cells).endswith(f"results: {name.upper()}.")
    assert not fitted_note(planned(study_of(f"{{name: {name}, {unfitted}}}", "step")).cells)


@pytest.mark.parametrize(
    ("traits", "score"),
    [("", 2), ("maximize: true", -5), ("optimum: 1", 1), ("maximize: true, optimum: 9", 4)],
)
def test_a_score_is_lower_for_better_runs_on_any_problem(traits, score):
    walk = "{name: searches.py:walk, values: [2, 5]}"
    results = run_jobs(planned(study_of(walk, f"{{name: costs.py:first, bounds: [1, 9], {traits}}}")))
    (cell,) = results.cells
    assert results.scores(cell).tolist() == results.runs["score"].tolist() == [score, score]
    assert run_costs(results, cell).tolist() == [score, score]


def test_a_fitted_reading_and_a_shifted_form_are_named_under_every_table():
    def notes(algorithms, problems):
        results = finished(study_of(algorithms, problems), "tables")
        return json.loads((results.study.folder / "tables.json").read_text())["tables"]["summary"]["notes"]

    assert notes("srqea, de", "{name: step, form: shifted}")[-1] == (
        "Reading fitted to its paper's results: SRQEA. Shifted, or otherwise not in standard form: Step."
    )
    assert not any(
        "fitted" in note or "Shifted" in note for note in notes("{name: srqea, reading: literal}", "step")
    )


def test_the_first_screen_gives_a_twins_experiments_effects_and_ranks_the_others():
    results = run_jobs(
        planned("""
        problems: sphere
        dimensions: 2
        evaluations: 2000
        runs: 4
        experiments: {paired: {algorithms: [pso, random_search]}, other: {algorithms: [de, random_search]}}
        tables: {twins: {kind: twins, pairs: [[pso, random_search]]}}
        """)
    )
    table = twins(results, pairs=[("pso", "random_search")])
    paired, other = highlights_of(results, {"twins": table})
    assert (paired.heading, other.heading) == ("Twins (paired)", "Ranking (other)")
    assert paired.entries == [("PSO against Random search", "1.00")]
