import sys

import pytest

from qiealab.usercode import importing


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    """An empty working directory with an awkward name. Modules imported from it are forgotten afterwards."""
    folder = tmp_path / "mon étude"
    folder.mkdir()
    monkeypatch.chdir(folder)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(importing, "_USER_FOLDERS", [])
    before = set(sys.modules)
    yield folder
    for name in set(sys.modules) - before:
        if str(folder) in str(getattr(sys.modules[name], "__dict__", {}).get("__file__")):
            del sys.modules[name]
