"""DE against separate runs on the organisers' program. benchmarks/constrained_de.py compares all problems."""

import runpy
from pathlib import Path

import pytest
from scipy.stats import binomtest

BENCHMARK = runpy.run_path(str(Path(__file__).parents[3] / "benchmarks/constrained_de.py"))


@pytest.mark.parametrize("name", ["g06", "g08", "g12", "g24"])
def test_every_run_succeeds_and_about_half_do_so_before_the_references_median(name):
    feasible, hits = BENCHMARK["our_runs"](name, "rules")
    their_feasible, their_successes, their_median = BENCHMARK["REFERENCE"][name][0]
    assert (feasible, len(hits)) == (their_feasible, their_successes)
    # The reference's median has a sampling error of its own, hence the low level.
    assert binomtest(int((hits < their_median).sum()), len(hits)).pvalue > 1e-4
