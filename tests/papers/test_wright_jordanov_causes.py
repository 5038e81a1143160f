"""The facts about the published values that the causes of a mismatch state."""

from decimal import Decimal

from qiealab.papers.published import published_values
from qiealab.papers.wright_jordanov.matching import published


def test_feps_row_for_the_sphere_is_a_copy_and_han_and_kim_quote_another():
    def fep(function, values):
        return [values.value(algorithm="fep", function=function, statistic=name) for name in ("mean", "std")]

    assert fep("sphere", published()) == fep("schwefel_2_22", published())
    assert fep("sphere", published_values("han_kim_2004"))[0] == 5.7e-4


def test_the_errors_quoted_for_spso_are_multiples_of_a_tenth():
    errors = [row for row in published().where(algorithm="spso_2011") if row.statistic != "std"]
    assert len(errors) == 40
    assert all(Decimal(row.printed) % Decimal("0.1") == 0 for row in errors)
