"""Archives: what they keep exactly, how far they round, and which runs they spare."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from projects import finished, planned, rows_of, run_jobs, started, write
from qiealab import InputError, load
from qiealab.cli import main
from qiealab.pipeline import stages
from qiealab.pipeline.plan import Plan
from qiealab.study.archives.instalments import archived_in
from qiealab.study.runs.results import Results
from qiealab.study.store import read_result

STUDY = """
runs: 4
evaluations: 3000
thresholds: [1e-2, 0.3]
record: mean_value
default_outputs: false
experiments:
  real:
    algorithms: [de, srqea]
    problems: [sphere, step, cec2013_f11, {name: own.py:cost, bounds: [0, 1], maximize: true}]
    dimensions: 5
  bits: {algorithms: tpqea, problems: knapsack, dimensions: 30}
"""
SMALL = "{algorithms: [%s], problems: sphere, dimensions: 2, evaluations: 200, runs: %d}"
FIXTURES = Path(__file__).parent / "data"


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("own.py", "def cost(x): return x[0] * x[1] - 7 if x[2] > 0.9 else float('nan')")


def from_archive(*flags):
    main(["archive", "study.yaml", "--to", "kept", *flags])
    shutil.rmtree("results")
    return Results(Plan({"studies": "study.yaml", "archives": "kept"}).studies["study"])


def test_final_values_stay_exact_and_curves_are_rounded_within_bounds():
    results = finished(STUDY, "collect")
    raw, table = [results.outcome(cell) for cell in results.cells], Path("results/paper/study/runs.csv")
    rows, archived = table.read_bytes(), from_archive()
    stages.collect(archived)
    assert table.read_bytes() == rows
    for cell, whole in zip(archived.cells, raw, strict=True):
        one, other, sign = whole.records, archived.outcome(cell).records, -1 if cell.maximize else 1
        found = np.isfinite(one["trace"])
        np.testing.assert_array_equal(one["trace"][~found], other["trace"][~found])
        np.testing.assert_array_equal(other["trace"][:, -1], one["best"])
        goal = one["best"][:, None] if cell.optimum is None else cell.optimum
        excess, error = (
            sign * (other["trace"][found] - one["trace"][found]),
            (sign * (one["trace"] - goal))[found],
        )
        rounding = 1e-12 * np.abs(one["trace"][found])
        assert np.all((-rounding <= excess) & (excess <= 0.045 * error + rounding))
        assert np.all((one["hits"] <= other["hits"]) & (other["hits"] <= 1.045 * one["hits"]))
        exact = np.isin(whole.targets, [0.3, *(float(f"1e{power}") for power in range(-8, 9))])
        np.testing.assert_array_equal(other["hits"][:, exact], one["hits"][:, exact])
        np.testing.assert_allclose(other["measure:mean_value"], one["measure:mean_value"], rtol=1e-6)
        np.testing.assert_allclose(other["x"], one["x"], rtol=1e-7)
        leader = (sign * one["best"]).argmin()
        np.testing.assert_array_equal(other["x"][leader], one["x"][leader])
        assert archived.stored.thinned(cell).all()


def test_a_whole_archive_rounds_nothing():
    results = finished(STUDY)
    raw, archived = (
        [results.outcome(cell).records.tobytes() for cell in results.cells],
        from_archive("--whole"),
    )
    assert [archived.outcome(cell).records.tobytes() for cell in archived.cells] == raw
    assert not archived.stored.thinned(archived.cells[0]).any()


def test_a_rounded_hit_is_not_shown_as_exact():
    finished(SMALL % ("de", 2))
    archived = from_archive()
    assert archived.hits(archived.cells[0], 1e4).max() < 200
    with pytest.raises(InputError, match="the archive has rounded the times to 2512"):
        archived.hits(archived.cells[0], 2512.0)


def test_each_instalment_holds_only_new_runs_and_no_file_changes(capsys):
    finished(SMALL % ("de", 2))
    planned(SMALL % ("de, pso", 5))
    main(["archive", "study.yaml"])
    assert "the archive has 2 of 10 runs" in capsys.readouterr().out
    (first,) = Path("results/reference/archive").iterdir()
    content = first.read_bytes()

    run_jobs(planned())
    for _ in range(2):
        main(["archive", "study.yaml"])
    (second,) = set(first.parent.iterdir()) - {first}
    assert [entry.seeds for entry in archived_in(second)] == [range(2, 5), range(5)]
    assert first.read_bytes() == content


def test_another_study_computes_only_what_the_archive_lacks():
    expected = finished(SMALL % ("de, pso", 5)).runs["best"].tolist()
    planned(SMALL % ("de", 3))
    from_archive()
    write("study.yaml", SMALL % ("{name: de, label: baseline}, pso", 5))
    said, results = started(archives="kept")
    assert "To do: 7 runs" in said
    assert results.runs["best"].tolist() == expected
    assert results.stored.thinned(results.cells[0]).tolist() == [True] * 3 + [False] * 2


def test_runs_on_data_that_is_not_here_are_used_only_if_all_are_archived():
    text = "{algorithms: qea, problems: {name: knapsack, instance_folder: data}, "
    text += "dimensions: 4, evaluations: 99, "
    items = write("data/knapsack4_Wi_Pi.txt", "1 100\n2 200\n3 300\n4 400\n")
    assert finished(text + "runs: 2}").runs["best"].tolist() == [500, 500]
    from_archive()
    items.unlink()
    said, results = started(archives="kept")
    assert (results.runs["error"].tolist(), "All 2 runs are stored" in said) == ([0, 0], True)
    write("study.yaml", text + "runs: 3}")
    assert started(archives="kept")[1].runs["best"].max() < 100


def test_a_damaged_or_missing_archive_is_named():
    finished(SMALL % ("de", 2))
    from_archive()
    (file,) = Path("kept/archive").iterdir()
    file.write_bytes(file.read_bytes()[:-1] + b"x")
    with pytest.raises(InputError, match=rf"{file.name}: is damaged"):
        load("study.yaml", archives="kept")
    with pytest.raises(InputError, match="archives: kpet is not a folder"):
        load("study.yaml", archives="kpet")


def test_the_first_archive_format_opens_whole():
    # Never to be regenerated: later releases must open it.
    (entry,) = archived_in(*FIXTURES.glob("runs_*.zip"))
    ((task, raw),) = read_result(FIXTURES / "format_1.npz").values()
    records = entry.outcome().records
    assert (entry.task, records.dtype) == (task, raw.records.dtype)
    for name in ("seed", "best", "x", "evaluations", "stop_reason", "note:p0"):
        np.testing.assert_array_equal(records[name], raw.records[name])
    np.testing.assert_allclose(8 - records["trace"], 8 - raw.records["trace"], rtol=0.045)
    np.testing.assert_allclose(records["hits"], raw.records["hits"], rtol=0.045)


def test_load_gives_runs_points_and_curves_by_label(tmp_path, monkeypatch):
    results = finished(
        STUDY.replace("[de,", "[{name: de, label: My DE, sweep: {population: [5, 9]}},"), "collect"
    )
    rows = rows_of("results/paper/study/best_points.csv")
    monkeypatch.chdir(tmp_path.parent)
    study = load("study", "paper", folder=str(tmp_path))
    assert study.runs["best"].tolist() == results.runs["best"].tolist()

    points = study.best_points(algorithm="My DE", problem="sphere", population=9)
    assert points["seed"].tolist() == [0, 1, 2, 3]
    np.testing.assert_allclose((points.filter(regex=r"^x\d") ** 2).sum(axis=1), points["best"])
    written = [r for r in rows if (r["problem"], r["option.population"]) == ("sphere", "9")]
    assert [(float(row["x5"]), row["x6"]) for row in written] == [(x, "") for x in points["x5"]]

    curves = study.curves(algorithm="srqea", problem=["cec2013_f11"])
    ends = curves[curves["evaluations"] == 3000]
    assert (
        ends["error"].tolist()
        == study.runs.query("algorithm == 'srqea' and problem == 'cec2013_f11'")["error"].tolist()
    )
    assert study.measure("mean_value", algorithm="tpqea")["generation"].min() == 0
    assert set(study.origins()["numpy"]) == {np.__version__}
    with pytest.raises(InputError, match="did you mean 'srqea'"):
        study.curves(algorithm="srqae")


def test_load_refuses_an_unfinished_study_unless_asked():
    finished(SMALL % ("de", 2))
    planned(SMALL % ("de, pso", 2))
    with pytest.raises(InputError, match="2 of 4 runs have no result, such as PSO on Sphere"):
        load(Path("study.yaml"))
    assert set(load("study.yaml", unfinished=True).runs["algorithm"]) == {"de"}
