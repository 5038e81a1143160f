"""The value and the printed digits of one cell."""

import pytest

from qiealab.tabular.numbers import Notation, parts_of


@pytest.mark.parametrize(("cell", "decimal", "text"), [
    ("80%", ".", "0.80"), ("12,5 %", ",", "0.125"), ("0.5%", ".", "0.005"), ("80", ".", "80"),
    ("1.20×10³", ".", "1.20e3"), ("1.0D-05", ".", "1.0e-05"), ("10⁻⁸", ".", "1e-8"),
    ("1,200.0", ".", "1200.0"), ("1.200,0", ",", "1200.0"), ("1 200,0", ",", "1200.0"),
    ("−1'200", ".",
     "-1200"),
])  # fmt: skip
def test_a_cells_value(cell, decimal, text):
    assert Notation(decimal).read(parts_of(cell).first) == text


@pytest.mark.parametrize("cell", ["1.2×102", "12 34", "1.2.3", "<1e-8", "4.5²", "$20", "2024-01-05", "1/2"])
def test_what_only_resembles_a_number_is_none(cell):
    assert parts_of(cell) is None
