"""CEC-2017 and CEC-2022, against values of the organisers' programs."""

import json
from pathlib import Path

import numpy as np
import pytest

import qiealab
from qiealab.problems.cec.cec2017 import data
from qiealab.problems.suites import SUITES

OFFICIAL = json.loads(Path(__file__).with_name("data").joinpath("cec2017_official.json").read_text())
CASES = [(year, dimension) for year, dimensions in data.DIMENSIONS.items() for dimension in dimensions]


@pytest.mark.parametrize("case", ["2017 10", "2017 30", "2022 10", "2022 20"])
def test_the_official_values(case):
    year, dimension = case.split()
    for number, values in enumerate(OFFICIAL[case]["values"], 1):
        problem = qiealab.get_problem(f"cec{year}_f{number}", int(dimension))
        assert problem(OFFICIAL[case]["points"]) == pytest.approx(values, rel=1e-10), number


@pytest.mark.parametrize(("year", "dimension"), CASES)
def test_the_optimum_is_where_it_is_said_to_be_and_a_run_does_not_depend_on_others(year, dimension):
    batch = np.random.default_rng(0).uniform(-100, 100, (9, 20, dimension))
    for name in SUITES[f"cec{year}"]:
        problem = qiealab.get_problem(name, dimension)
        assert problem(problem.location) == pytest.approx(problem.optimum, abs=1e-8), name
        assert np.array_equal(problem(batch)[8], problem(batch[8:])[0]), name


def test_other_dimensions_and_other_data_are_refused(monkeypatch):
    with pytest.raises(qiealab.InputError, match="no data for dimension 20; choose from 10, 30, 50, 100"):
        qiealab.get_problem("cec2017_f1", 20)
    monkeypatch.setitem(data._DIGESTS[2022], 10, "another")
    with pytest.raises(qiealab.InputError, match="not the official ones"):
        data._checked_arrays.__wrapped__(2022, 10)
