"""The runs that come with the package."""

import shutil
from pathlib import Path

import pytest

from qiealab import InputError, load
from qiealab.pipeline.plan import Plan
from qiealab.study.archives.instalments import instalments_in
from qiealab.study.locations import built_in_archives


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def archives_for(name):
    return Plan({"studies": "cec2017", "scale": "quick", "archives": name}).archives


def test_they_are_found_by_their_studys_name():
    assert len(load("cec2017", "quick", archives="CEC2017").runs) == 9 * 2 * 3


def test_a_folder_of_that_name_comes_first_if_it_holds_an_archive():
    packaged = built_in_archives()["cec2017"]
    Path("cec2017").mkdir()
    assert archives_for("cec2017") == (packaged,)
    shutil.copy(instalments_in(packaged)[0], "cec2017")
    assert archives_for("cec2017") == (Path("cec2017"),)


def test_a_misspelt_name_is_told_the_right_one():
    with pytest.raises(InputError, match=r"cec17 is not a folder\. The package has: cec2017$"):
        archives_for("cec17")
