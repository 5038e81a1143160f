"""An error axis fits what is drawn, and can be read."""

import numpy as np
import pytest
from matplotlib.figure import Figure

from qiealab.render.axis import error_axis, root_axis, value_axis


def drawn(*values):
    axes = Figure((2, 1.5)).subplots()
    axes.plot(values)
    return axes


@pytest.mark.parametrize("low", [1e-8, 2.3e-6, 0.021, 2.1, 330, 5.5e4])
@pytest.mark.parametrize("ratio", [1, 3, 5, 8, 40, 1e6])
def test_an_error_axis_has_two_labels_and_little_empty_space(low, ratio):
    axes = drawn(low, low * ratio)
    error_axis(axes)
    bottom, top = axes.get_ylim()
    labels = [each for each in axes.get_yticklabels() if bottom <= each.get_position()[1] <= top]
    assert len({each.get_text() for each in labels} - {""}) >= 2
    assert bottom < low <= low * ratio < top
    if ratio >= 5:
        assert np.log(ratio) / np.log(top / bottom) > 0.85


@pytest.mark.parametrize(
    ("low", "ratio", "has_factor"),
    [(3e6, 1.6, False), (2e-6, 2, False), (20.9, 1.01, False), (3e6, 1 + 1e-7, True)],
)
def test_a_narrow_error_axis_has_a_common_factor_only_if_its_labels_need_one(low, ratio, has_factor):
    axes = drawn(low, low * ratio)
    error_axis(axes)
    labels = [label.get_text() for label in axes.get_yticklabels()]
    assert len(set(labels)) == len(labels)
    assert bool(axes.yaxis.get_major_formatter().get_offset()) == has_factor


@pytest.mark.parametrize(
    ("low", "high", "label"),
    [
        (-4e6, 4e6, r"-2.5\times10^{6}"),
        (0, 5e-7, r"2\times10^{-7}"),
        (3e6, 3.01e6, r"3.005\times10^{6}"),
        (2e5, 9e5, r"4\times10^{5}"),
        (2e4, 9e4, "40000"),
    ],
)
def test_a_linear_value_axis_has_each_whole_value_in_its_label(low, high, label):
    axes = drawn(low, high)
    value_axis(axes)
    shown = [text.get_text().removeprefix(r"$\mathdefault{") for text in axes.get_yticklabels()]
    assert label in [text.removesuffix("}$") for text in shown]
    assert not axes.yaxis.get_major_formatter().get_offset()


@pytest.mark.parametrize(("lowest", "lines"), [(1e-8, [0.01]), (1e-7, [])])
def test_a_root_axis_marks_the_floor_once_it_is_reached(lowest, lines):
    axes = drawn(1, lowest)
    root_axis(axes, 4)
    assert [line.get_ydata()[0] for line in axes.lines[1:]] == pytest.approx(lines)
