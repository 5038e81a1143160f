"""Tables of knapsack items, with what spreadsheets and people put around them."""

import pandas as pd
import pytest

from projects import planned, write
from qiealab.errors import InputError
from qiealab.problems.knapsack.formats import read_instance

ITEMS = "tent,12,20\nrope,3,7\nlamp,2,11\n"
TABLE = "item,weight,profit\n" + ITEMS
FRAME = pd.DataFrame({"Item": ["old tent", "rope", "lamp"], "Value": [20, 7, 11], "Weight (kg)": [12, 3, 2]})


def read(text, *options):
    instance = read_instance(write("items", text), *options)
    return instance.weights.tolist(), instance.profits.tolist(), instance.capacity


@pytest.mark.parametrize(("text", "capacity"), [
    (TABLE + "Total,17,38", None),
    (TABLE + "Note: weights in kg", None),
    ("item,weight,profit,profit/weight\ntent,12,20,1.7\nrope,3,7,2.3\nlamp,2,11,5.5", None),
    ("Knapsack capacity = 15\nweight profit\n12 20\n3 7\n2 11", 15),
    ("# capacity: 15 kg\n12 20\n3 7\n2 11", 15),
    (TABLE + ",,\nCapacity,15,", 15),
    ("Max weight;15\n" + TABLE.replace(",", ";"), 15),
    ("| **w** | **v** |\n|---|---|\n| 12 | 20 |\n| 3 | 7 |\n| 2 | 11 |", None),
    (r"$i$ & $w_i$ & $p_i$ \\ 1 & 12 & 20 \\ 2 & 3 & 7 \\ 3 & 2 & $1.1\times10^{1}$ \\", None),
    (FRAME.to_csv() + "3,Total,38,17", None),
    (FRAME.to_string(), None),
])  # fmt: skip
def test_layouts(text, capacity):
    assert read(text) == ([12, 3, 2], [20, 7, 11], capacity)


def test_a_workbooks_sheet_is_the_entry():
    with pd.ExcelWriter("items.xlsx") as book:
        FRAME[:2].to_excel(book, sheet_name="small")
        FRAME.to_excel(book, sheet_name="large")
    assert read_instance("items.xlsx", entry="large").weights.tolist() == [12, 3, 2]


@pytest.mark.parametrize(("text", "said"), [
    (TABLE.replace("12", "#N/A"), r"line 2: the weight '#N/A' is not a number \(column 2\)"),
    (TABLE.replace("12,20", "n/a,NaN"), "line 2: the weight 'n/a' is not a number"),
    (TABLE.replace("20", "$20"), r"line 2: the profit '\$20' is not a number"),
    (TABLE + "Summe,17,38", "line 5: holds the totals of the rows above"),
    ("item,weight,profit,note\ntent,12,20,a\nrope,3,7,b\n2,11,c", "line 4: the profit 'c' is not a number"),
    ("id,weight,profit,volume\n1,12,20,5\n2,7,5", "line 3: expected 4 columns"),
    ("weight;profit\n1.200;20\n300;1.500", "line 2: '1.200' may have a decimal point or a thousands"),
    ("4 15\n20 12\n7 3\n11 2", "line 1: may be an item, or Pisinger's count of 4 items .* with 3 below"),
    ("# profit weight\n3 15\n20 12\n7 3\n11 2",
     "line 2: may be an item.* 'format: pisinger' or 'format: table'"),
    ("Capacity 15 or 16\n" + TABLE, "line 1: seems to give a capacity"),
    ("Capacity 15\n" + TABLE + "Capacity 16", "several values for the capacity"),
    ("weights,12,3,2\nprofits,20,7,11", "line 1: expected 2 columns"),
])  # fmt: skip
def test_what_is_in_doubt_is_refused(text, said):
    with pytest.raises(InputError, match=said):
        read(text)


def test_an_option_settles_the_doubt():
    pisinger = "3 15\n20 12\n7 3\n11 2"
    for header in ("# profit weight\n", "profit weight\n"):
        assert read(header + pisinger, "pisinger") == ([12, 3, 2], [20, 7, 11], 15)
        assert read(header + pisinger, "table") == ([15, 12, 3, 2], [3, 20, 7, 11], None)
    assert read("weight;profit\n1.200;20", "auto", None, "comma") == ([1200], [20], None)


@pytest.mark.parametrize(("first", "warns"), [("9 100", True), ("9 20", False)])
def test_a_start_says_how_the_items_were_read(first, warns, capsys):
    write("items.txt", f"{first}\n20 12\n7 3\n11 2")
    planned("{algorithms: qea, problems: {name: knapsack, instance: items.txt}, evaluations: 99}")
    said = capsys.readouterr().err
    assert "Read items.txt: 4 knapsack items (weight, then profit) and no capacity." in said
    assert ("warning: items.txt, line 1: may be an item, or Pisinger's count" in said) == warns
