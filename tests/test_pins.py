"""pyproject.toml, requirements.txt and environment.yml describe one environment."""

import tomllib
from pathlib import Path

import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import qiealab

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
PINS = [Requirement(line) for line in (ROOT / "requirements.txt").read_text().splitlines() if line[0] != "#"]


def test_every_dependency_is_pinned_within_its_range():
    extras = [line for lines in PROJECT["optional-dependencies"].values() for line in lines]
    for wanted in map(Requirement, PROJECT["dependencies"] + extras):
        if wanted.name != "qiealab":
            pins = [pin for pin in PINS if canonicalize_name(pin.name) == canonicalize_name(wanted.name)]
            assert pins, f"{wanted.name} has no pin; run make pins"
            for pin in pins:
                (exact,) = pin.specifier
                assert exact.operator == "=="
                assert exact.version in wanted.specifier, f"{pin} is outside {wanted}; run make pins"


def test_conda_offers_only_pythons_that_the_pins_have_wheels_for():
    python = Requirement(yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"][0])
    assert list(python.specifier.filter(["3.10", "3.11", "3.13.2", "3.14"])) == ["3.11", "3.13.2"]


def test_the_version_is_the_same_everywhere():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert qiealab.__version__ == PROJECT["version"] == citation["version"]
