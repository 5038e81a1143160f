"""Which cause a mismatch with Wright and Jordanov gets, and the facts that the causes state."""

from decimal import Decimal

import pytest

from qiealab.papers.published import published_values
from qiealab.papers.wright_jordanov.matching import published
from qiealab.papers.wright_jordanov.paper import PAPER


@pytest.mark.parametrize(
    ("table", "algorithm", "function", "words"),
    [
        ("6", "fep", "sphere", "repeats that for Schwefel 2.22"),
        ("6", "fep", "penalized_1", "floor under its steps"),
        ("7", "jade", "penalized_1", "jDE and JADE"),
        ("9", "spso_2011", "cec2013_f5", "rounded"),
        ("9", "spso_2011", "cec2013_f14", "no other form was tried"),
        ("2", "hsb", "penalized_1", "pass through 0"),
        ("2", "hsb", "cec2013_f14", "f14 and f15"),
        ("2", "hsb", "cec2013_f13", "equation 5"),
        ("2", "rcqiea", "cec2013_f13", "rotated Rastrigin"),
        ("2", "rcqiea", "cec2013_f11", "our constants"),
        ("3", "classic", "schwefel_2_22", "lack its product"),
        ("3", "rcqiea", "schwefel_2_22", "our constants"),
        ("3", "srqea", "cec2013_f7", "100-D f7"),
        ("2", "srqea", "cec2013_f7", "our constants"),
    ],
)
def test_a_mismatch_gets_the_cause_of_its_own_group(table, algorithm, function, words):
    row = published().where(table=table, algorithm=algorithm, function=function)[0]
    assert words in PAPER.cause(row)


def test_feps_row_for_the_sphere_is_a_copy_and_han_and_kim_quote_another():
    def fep(function, values):
        return [values.value(algorithm="fep", function=function, statistic=name) for name in ("mean", "std")]

    assert fep("sphere", published()) == fep("schwefel_2_22", published())
    assert fep("sphere", published_values("han_kim_2004"))[0] == 5.7e-4


def test_the_errors_quoted_for_spso_are_multiples_of_a_tenth():
    errors = [row for row in published().where(algorithm="spso_2011") if row.statistic != "std"]
    assert len(errors) == 40
    assert all(Decimal(row.printed) % Decimal("0.1") == 0 for row in errors)
