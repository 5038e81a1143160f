import json
from pathlib import Path

import numpy as np
import pytest

import qiealab
from projects import finished, planned, write
from qiealab.cli import main
from support import spied, values_of

STUDY = """
    algorithms: [de, {name: srqea, label: 'a/b "é"'}]
    problems:
      - cec2013_f1
      - {name: costs.py:hill, bounds: [-1, 1], maximize: true}
      - {name: costs.py:hill, label: known hill, bounds: [-1, 1], maximize: true, optimum: 3}
    dimensions: [2, 5]
    runs: 2
    evaluations: 2000
"""
FOLDER = Path("results/paper/study/iohprofiler")


@pytest.fixture(autouse=True)
def own_code():
    write("costs.py", "def hill(x): return 3 - x @ x\ndef nothing(x): return float('nan')")
    write("config.yaml", "studies: study.yaml")


def read_export(folder=FOLDER):
    """By algorithm, function and dimension: the header, and each run's description and rows."""
    found = {}
    for file in folder.rglob("*.json"):
        header = json.loads(file.read_text(), parse_constant=pytest.fail)
        for scenario in header["scenarios"]:
            before, *blocks = (file.parent / scenario["path"]).read_text().split("evaluations raw_y\n")
            assert not before
            rows = [np.array([line.split(" ") for line in block.splitlines()], float) for block in blocks]
            key = header["algorithm"]["name"], header["function_name"], scenario["dimension"]
            found[key] = header, list(zip(scenario["runs"], rows, strict=True))
    return found


def test_the_files_follow_the_format_and_end_with_each_runs_result():
    results = finished(STUDY)
    main(["export"])
    found = read_export()
    assert len(found) == len(results.cells) == 12
    for key, runs in results.runs.groupby(["algorithm", "problem", "dimension"]):
        header, exported = found[key]
        assert header.keys() == {
            *("version", "suite", "function_id", "function_name", "maximization", "algorithm"),
            *("attributes", "scenarios"),
        }
        assert header["function_id"] == {"cec2013_f1": 101, "hill": 102, "known hill": 103}[key[1]]
        assert header["maximization"] == (key[1] == "hill")
        for (about, rows), final in zip(exported, runs["error"].fillna(runs["best"]), strict=True):
            assert (rows[0, 0], rows[-1, 0], about["evals"]) == (1, 2000, 2000)
            assert (np.diff(rows[:, 0]) > 0).all()
            assert (np.diff(rows[:, 1]) * (-1 if header["maximization"] else 1) <= 0).all()
            assert about["best"].keys() == {"evals", "y", "x"}
            assert about["best"]["y"] == rows[-1, 1] == final


def test_rows_never_flatter_a_run_and_keep_first_hits_exact():
    results = finished(
        "algorithms: srqea\nproblems: cec2013_f1\ndimensions: 2\n"
        "runs: 1\nevaluations: 9000\nstop_at_error: 1e-6"
    )
    main(["export", "study", "--to", "out"])
    ((_, rows),) = read_export(Path("out/study"))["srqea", "cec2013_f1", 2][1]
    problem, batches = spied(qiealab.get_problem("cec2013_f1", 2))
    qiealab.run("srqea", problem, 0, 9000, stop_at_error=1e-6)
    truth = np.minimum.accumulate(values_of(batches)) - problem.optimum
    assert rows[-1, 0] == len(truth) < 9000
    held = rows[rows[:, 0].searchsorted(np.arange(1, len(truth) + 1), "right") - 1, 1]
    assert (held >= truth).all()
    outcome = results.outcome(results.cells[0])
    exact = outcome.checkpoints[outcome.checkpoints <= len(truth)] - 1
    np.testing.assert_equal(held[exact], truth[exact])
    for target in outcome.targets[outcome.targets >= 1e-6]:
        assert np.argmax(held <= target) == np.argmax(truth <= target)


def test_a_run_without_a_finite_value_still_gives_valid_json():
    finished(
        "{algorithms: de, problems: {name: costs.py:nothing, bounds: [[0, 1]]}, runs: 1, evaluations: 9}"
    )
    main(["export"])
    ((about, rows),) = read_export()["de", "nothing", 1][1]
    assert (rows.tolist(), about["best"]["x"]) == ([[1, np.inf], [9, np.inf]], [])


def test_bbob_keeps_its_numbers_and_instances():
    pytest.importorskip("ioh")
    sweep = "sweep: {problem.instance: [1, 7], population: [4, 5]}"
    finished(f"{{algorithms: de, problems: bbob_f8, dimensions: 2, runs: 1, evaluations: 9, {sweep}}}")
    main(["export"])
    found = read_export()
    header, runs = found["de, population=5", "bbob_f8", 2]
    assert (len(found), header["function_id"], [about["instance"] for about, _ in runs]) == (2, 8, [1, 7])


def test_export_needs_results_and_overwrites_nothing():
    small = "{algorithms: de, problems: sphere, dimensions: 2, runs: 1, evaluations: 9}"
    planned(small)
    with pytest.raises(SystemExit, match="run snakemake first"):
        main(["export"])
    finished(small)
    notes = write(FOLDER / "notes.txt", "mine")
    with pytest.raises(SystemExit, match="exists already"):
        main(["export"])
    assert list(FOLDER.iterdir()) == [notes]


@pytest.mark.filterwarnings("ignore")
def test_iohinspector_loads_every_run():
    iohinspector = pytest.importorskip("iohinspector")
    results = finished(STUDY)
    main(["export"])
    manager = iohinspector.DataManager()
    manager.add_folder(str(FOLDER))
    data = manager.load(monotonic=False, include_meta_data=True)
    keys = ["algorithm_name", "function_name", "dimension", "run_id"]
    loaded = {tuple(row[key] for key in keys): row["raw_y"] for row in data.sort("evaluations").to_dicts()}
    runs = results.runs.assign(y=results.runs["error"].fillna(results.runs["best"]))
    assert loaded == {(r.algorithm, r.problem, r.dimension, r.seed + 1): r.y for r in runs.itertuples()}
