"""The rules that all claims share, with a case on each side of every limit."""

import pytest

from qiealab.papers.checks import NOT_CHECKED, all_of, introduced, on_all, share, tally
from qiealab.papers.paper import Finding, Status

HOLDS, PARTLY, FAILS, OPEN = Status.HOLDS, Status.PARTLY, Status.FAILS, Status.INCONCLUSIVE


@pytest.mark.parametrize(
    ("record", "status"),
    [
        ((6, 3, 0), HOLDS),
        ((6, 4, 0), PARTLY),
        ((10, 0, 2), HOLDS),
        ((10, 4, 2), PARTLY),
        ((9, 0, 2), PARTLY),
        ((2, 0, 1), PARTLY),
        ((1, 0, 1), FAILS),
        ((0, 9, 1), FAILS),
        ((0, 9, 0), OPEN),
    ],
)
def test_beating_needs_most_wins_and_few_losses(record, status):
    assert tally(*record) is status


@pytest.mark.parametrize(
    ("met", "needed", "status"),
    [
        ([True] * 20, 1, HOLDS),
        ([True] * 19 + [False], 1, PARTLY),
        ([True, None], 1, PARTLY),
        ([True] * 10 + [False] * 10, 1, PARTLY),
        ([True] * 9 + [False] * 11, 1, FAILS),
        ([True, None, None], 1, OPEN),
        ([True, None, False], 1, FAILS),
        ([True] * 10 + [False] * 3, 10 / 13, HOLDS),
        ([True] * 9 + [False] * 4, 10 / 13, PARTLY),
        ([True] * 4 + [False] * 9, 10 / 13, FAILS),
    ],
)
def test_a_claim_about_all_cases(met, needed, status):
    assert on_all(met, needed) is status


def test_a_share_gives_its_count():
    assert share(iter([True, False, True]), "cases agree") == Finding(PARTLY, "2 of 3 cases agree.")
    assert share([True, False], "cases agree", needed=0.5).status is HOLDS
    assert share([], "cases agree") is NOT_CHECKED


@pytest.mark.parametrize(
    ("first", "second", "both"),
    [
        (HOLDS, HOLDS, HOLDS),
        (HOLDS, PARTLY, PARTLY),
        (HOLDS, FAILS, PARTLY),
        (PARTLY, PARTLY, PARTLY),
        (PARTLY, FAILS, FAILS),
        (OPEN, FAILS, FAILS),
        (OPEN, OPEN, OPEN),
    ],
)
def test_a_claim_of_two_parts(first, second, both):
    assert all_of(Finding(first, "A."), NOT_CHECKED, Finding(second, "B.")) == Finding(both, "A. B.")


def test_what_was_not_run_stays_unjudged():
    assert all_of(NOT_CHECKED) is introduced("So", NOT_CHECKED) is NOT_CHECKED
    assert introduced("So", Finding(HOLDS, "A.")) == Finding(HOLDS, "So: A.")
