"""The findings about one design. Those in designs.json were computed by a separate program."""

import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from qiealab import get_problem
from qiealab.papers.printed_designs.judging import Design, has_fault, judge
from qiealab.papers.printed_designs.rounding import interval
from qiealab.papers.printed_designs.target import Target, named_target
from qiealab.problems.problem import Problem, box
from qiealab.problems.suites import SUITES

PUBLISHED = json.loads(Path(__file__).with_name("designs.json").read_text())


def findings(problem, x, value=""):
    target = problem if isinstance(problem, Target) else named_target(problem, {}, None)
    return judge(Design(tuple(x.split()), value), target)


def texts(found, status):
    return {topic: text for topic, own, text in reversed(found) if own == status}


@pytest.mark.parametrize("known", PUBLISHED, ids=lambda known: known["claimed_f"])
def test_published_designs(known):
    found = findings(known["problem"], " ".join(known["x"]), known["claimed_f"])
    fails, notes = texts(found, "fails"), texts(found, "note")
    assert list(map(int, re.findall(r"x(\d+) =", fails.get("grid", "")))) == known["off_grid"]
    broken = re.findall(r"g(\d+) =", fails.get("constraints", ""))
    assert list(map(int, broken)) == known["violated_beyond_rounding"]
    assert ("value" in fails or "padding" in notes.get("value", "")) != known["claim_matches_x"]
    assert ("optimum" in fails) == known["claim_below_best_known"]
    assert not fails.keys() & {"box", "both"}
    if not any(number.endswith("0") for number in known["x"]):
        (text,) = [finding.text for finding in found if finding.topic == "value"]
        ends = re.search(r"or (\S+) to (\S+)", text).groups()
        low, high = known["f_range_within_rounding"]
        assert list(map(float, ends)) == pytest.approx([low, high], rel=3e-9, abs=1e-5 * (high - low))


@pytest.mark.parametrize(
    "name", [name for name in SUITES["cec2006"] + SUITES["designs"] if name != "cec2006_g20"]
)
def test_an_optimum_holds_however_it_is_rounded(name):
    problem = get_problem(name)
    for digits in (3 + problem.dimension % 5, 17):
        x = " ".join(f"{number:.{digits - 1}e}" for number in problem.location)
        found = findings(name, x, f"{problem.optimum:.9e}")
        assert not has_fault(found), found


@pytest.mark.parametrize(
    ("printed", "reading", "ends"),
    [
        ("176.746500", "rounded", (176.7464995, 176.7465005)),
        ("176.746500", "padded", (176.74645, 176.74655)),
        ("0.700000", "padded", (0.69995, 0.70005)),
        ("0.7", "padded", (0.65, 0.75)),
        ("200", "padded", (199.5, 200.5)),
        ("-1.25e2", "cut", (-126, -124.5)),
        ("0.000", "cut", (-0.0005, 0.001)),
    ],
)
def test_what_a_printed_number_stands_for(printed, reading, ends):
    assert interval(printed, reading) == pytest.approx(ends, rel=1e-12)


def line(g=lambda x: [], h=lambda x: [], **traits):
    """Minimise x on [0, 10]."""

    def evaluate(x):
        return x[..., 0], *(np.array(each(x[..., 0])).T.reshape(len(x), -1) for each in (g, h))

    return Target("line", Problem(lambda x: x[..., 0], *box(0, 10, 1), with_constraints=evaluate, **traits))


AT_LEAST = line(g=lambda x: [1.24 - x])


@pytest.mark.parametrize(
    ("target", "x", "value", "failing"),
    [
        (AT_LEAST, "1.2", "", []),
        (AT_LEAST, "1.23", "", ["constraints"]),
        (AT_LEAST, "1.2", "1.245", []),
        (AT_LEAST, "1.2", "1.22", ["both"]),
        (AT_LEAST, "1.2", "1.26", ["value"]),
        (AT_LEAST, "10.0", "", []),
        (AT_LEAST, "10.1", "", ["box"]),
        (line(g=lambda x: [1.22 - x, x - 1.2200001]), "1.2", "", []),
        (line(g=lambda x: [1.22 - x, x - 1.219]), "1.2", "", ["constraints"]),
        (line(g=lambda x: [1e-15 * (1.24 - x)]), "1.23", "", ["constraints"]),
        (line(h=lambda x: [x - 2]), "1.99991", "", []),
        (line(h=lambda x: [x - 2]), "1.99989", "", ["constraints"]),
        (line(h=lambda x: [x - 2]), "2.00011", "", ["constraints"]),
        (line(g=lambda x: [np.log(x - 5)]), "4.0", "", ["constraints", "value"]),
        (line(steps=np.array([0.25])), "1.3", "1.25", []),
        (line(steps=np.array([0.25])), "1.3", "1.28", ["value"]),
        (line(steps=np.array([0.25])), "1.31", "", ["grid"]),
        (line(optimum=3.0), "2.5", "2.7", ["value", "optimum"]),
        (line(optimum=3.0, maximize=True), "2.5", "2.7", ["value"]),
        (line(optimum=2.0, maximize=True), "2.5", "2.7", ["value", "optimum"]),
    ],
)
def test_each_rule_from_both_sides(target, x, value, failing):
    assert [each.topic for each in findings(target, x, value) if each.status == "fails"] == failing


def test_a_design_that_bears_its_value_out_may_beat_a_best_known_one():
    target = Target("other", replace(get_problem("spring"), optimum=0.0127))
    found = findings(target, "0.05169 0.356737 11.28885", "0.012666")
    assert not has_fault(found)
    assert "bears it out" in texts(found, "note")["optimum"]


@pytest.mark.parametrize(
    ("problem", "x", "value", "topic", "words"),
    [
        ("cantilever", "5.9763 4.8878 4.4573 3.4732 2.1447", "1.3033", "variant", "as cantilever_27"),
        ("welded_beam", "0.20573 3.25312 9.03662 0.20573", "1.695247", "variant", "as welded_beam_j4"),
        ("spring", "11.28885 0.05169 0.356737", "0.012666", "order", "order x3 x1 x2"),
        ("three_bar_truss", "0.78867 0.40824", "263.8958", "digits", "cut off"),
        ("speed_reducer", "3.5 0.7 17 7.3 7.8 3.3503 5.2867", "3050", "value", "few digits"),
    ],
)
def test_explanations(problem, x, value, topic, words):
    assert words in texts(findings(problem, x, value), "note")[topic]
