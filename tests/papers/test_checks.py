"""The one rule for all claims, with a case on each side of every limit."""

import numpy as np
import pytest

from qiealab.papers.contests import Pair, lower_samples
from qiealab.papers.findings import ALL, MOST, NOT_CHECKED, Status, counted, share

HOLDS, PARTLY, FAILS, OPEN = Status.HOLDS, Status.PARTLY, Status.FAILS, Status.INCONCLUSIVE
RUNS = np.linspace(1, 2, 30)


def contested(wins, ties, losses, needed=MOST, runs=RUNS):
    factors = [0.25] * wins + [1] * ties + [4] * losses
    return lower_samples([Pair("f", ("A", "B"), (runs * each, runs)) for each in factors], "error", needed)


@pytest.mark.parametrize(
    ("record", "needed", "status"),
    [
        ((6, 3, 0), MOST, HOLDS),
        ((6, 4, 0), MOST, PARTLY),
        ((10, 0, 2), MOST, HOLDS),
        ((9, 0, 2), MOST, PARTLY),
        ((2, 0, 1), MOST, PARTLY),
        ((1, 0, 1), MOST, FAILS),
        ((0, 9, 1), MOST, FAILS),
        ((0, 9, 0), MOST, OPEN),
        ((9, 0, 0), ALL, HOLDS),
        ((9, 1, 0), ALL, PARTLY),
    ],
)
def test_beating_needs_the_claimed_share_of_wins_and_few_losses(record, needed, status):
    assert contested(*record, needed).status is status


def test_few_cases_are_listed_and_many_are_counted():
    assert "on f, 6.00 (A) against 1.50 (B), significant the other way." in contested(1, 0, 1).evidence
    assert contested(6, 2, 1).evidence.endswith("A wins 6, ties 2 and loses 1 against B.")


def test_the_tests_are_corrected_for_the_number_of_cases():
    five = RUNS[:5]
    assert contested(6, 0, 0, runs=five).status is HOLDS
    assert "too few" not in contested(6, 0, 0, runs=five).evidence
    assert contested(7, 0, 0, runs=five).status is OPEN
    assert "too few" in contested(7, 0, 0, runs=five).evidence


@pytest.mark.parametrize(("lost", "status"), [(0, OPEN), (3, PARTLY)])
def test_a_lack_of_runs_leaves_a_claim_open_unless_the_other_cases_settle_it(lost, status):
    samples = [(RUNS / 4, RUNS)] * 4 + [(RUNS * 4, RUNS)] * lost + [(RUNS[:3] / 4, RUNS[:3])] * 5
    assert lower_samples([Pair("f", ("A", "B"), each) for each in samples], "error", MOST).status is status


def test_the_evidence_says_when_means_and_ranks_disagree():
    stuck_once = np.append(RUNS / 4, 1e3)
    assert (
        "means say the opposite"
        in lower_samples([Pair("f", ("A", "B"), (stuck_once, RUNS))], "error").evidence
    )
    assert "opposite" not in contested(1, 0, 1).evidence


@pytest.mark.parametrize(
    ("met", "needed", "status"),
    [
        ([True] * 20, 1, HOLDS),
        ([True] * 19 + [False], 1, PARTLY),
        ([True, None], 1, PARTLY),
        ([True] * 10 + [False] * 10, 1, PARTLY),
        ([True] * 9 + [False] * 11, 1, FAILS),
        ([None, None], 1, OPEN),
        ([None, False], 1, FAILS),
        ([True] * 10 + [False] * 3, 10 / 13, HOLDS),
        ([True] * 9 + [False] * 4, 10 / 13, PARTLY),
        ([True] * 4 + [False] * 9, 10 / 13, FAILS),
    ],
)
def test_a_counted_claim(met, needed, status):
    assert counted(met, "So.", needed).status is status


def test_a_share_gives_its_count():
    assert share(iter([True, False, True]), "cases agree").evidence == "2 of 3 cases agree."
    assert share([], "cases agree").status is Status.NOT_JUDGED


def test_further_evidence_decides_nothing():
    finding = counted([False], "A.").beside("Else", counted([True], "B.")).beside("Never", NOT_CHECKED)
    assert (finding.status, finding.evidence) == (FAILS, "A. Else: B.")
    assert NOT_CHECKED.adding("More.") is NOT_CHECKED
