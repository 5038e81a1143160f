"""What is public: the API reference's list, and all that the manuals of the releases documented."""

import ast
import inspect
import pkgutil
import re
import shlex
import sys
from importlib import import_module
from pathlib import Path

import pytest
from identities import RELEASES, ROOT

import qiealab
from clones import unpacked
from qiealab import cli
from qiealab.compat.moved import present_name
from qiealab.render.kinds import maker_of
from qiealab.study.study import load_studies

FOR_DEVELOPERS = {"architecture.md", "adding.md", "identities.md", "upgrading.md"}
HANDLERS = {"qiealab.onstart", "qiealab.onsuccess", "qiealab.onerror"}  # of the Snakemake module of that name


def manual_in(folder):
    pages = [folder / "README.md", *sorted(folder.glob("docs/*.md"))]
    return "\n".join(page.read_text("utf-8") for page in pages if page.name not in FOR_DEVELOPERS)


def names_in(text):
    imports = re.findall(r"from (qiealab[\w.]*) import (\w+(?:, \w+)*)", text)
    imported = {f"{module}.{name}" for module, names in imports for name in names.split(", ")}
    return imported | set(re.findall(r"(?<!from )(?<![\w/])qiealab(?:\.\w+)+", text)) - HANDLERS


def listed():
    section = (
        (ROOT / "docs/api.md").read_text("utf-8").partition("## What is public")[2].partition("\n## ")[0]
    )
    return names_in("".join(re.findall(r"^\| [^|]+", section, re.M)))


@pytest.fixture(scope="module", params=RELEASES)
def release(request, tmp_path_factory):
    return unpacked(request.param, tmp_path_factory.mktemp("release"))


def test_the_list_is_true_and_holds_all_that_the_manual_uses():
    assert {f"qiealab.{name}" for name in qiealab.__all__} == {
        name for name in listed() if name.count(".") == 1
    } - {
        "qiealab.__version__",
        "qiealab.papers",
    }
    template = "".join(
        file.read_text() for file in ROOT.glob("src/qiealab/project_template/*") if file.is_file()
    )
    assert names_in(manual_in(ROOT) + template) <= listed()
    for name in listed():
        pkgutil.resolve_name(name)


def test_what_a_release_documented_is_public_and_takes_the_same_arguments(release):
    names = names_in(manual_in(release))
    assert {"qiealab.minimize", "qiealab.render.table.Table", "qiealab.study.store.read_result"} <= names
    assert names <= listed()
    released = [
        node for file in release.glob("src/qiealab/**/*.py") for node in ast.parse(file.read_bytes()).body
    ]
    for function in filter(inspect.isfunction, map(pkgutil.resolve_name, names)):
        # A private function of another module may have the same name.
        namesakes = [node.args for node in released if getattr(node, "name", "") == function.__name__]
        arguments = max(namesakes, key=lambda each: len(each.args))
        parameters = inspect.signature(function).parameters
        assert [*parameters][: len(arguments.args)] == [each.arg for each in arguments.args]
        assert {each.arg for each in arguments.kwonlyargs} <= parameters.keys()


def test_a_releases_commands_are_understood(release):
    code = "\n".join(re.findall(r"(?<=```sh\n)[^`]+|(?<=`)qiealab [^`]+", manual_in(release)))
    commands = re.findall(r"(?:^|&& )(qiealab [a-z][^#&\n<\[]+)(?:[#&]|$)", code, re.M)
    assert commands
    for command in commands:
        words = shlex.split(command)[1:]
        cli._parser().parse_args(words + ["DIR"] * (words == ["init"]))
    targets = re.search(r"\.PHONY: (.+)", (ROOT / "Makefile").read_text())[1].split()
    assert set(re.findall(r"(?:^|`)make (\w+)", manual_in(release), re.M)) <= set(targets)


def test_a_releases_study_files_load_with_their_kinds_and_options(release):
    files = sorted(release.glob("workflow/studies/*.yaml"))
    outputs = [output for file in files for output in load_studies(str(file), "quick")[0].outputs]
    assert sum(output.kind.startswith("qiealab.papers.") for output in outputs) > 20
    for output in outputs:
        maker_of(output, release)


def test_every_module_of_a_release_is_still_importable(release):
    for file in (release / "src/qiealab").rglob("*.py"):
        if "project_template" not in file.parts:
            name = ".".join(file.relative_to(release / "src").with_suffix("").parts).removesuffix(".__init__")
            module = import_module(name)
            assert module is sys.modules[present_name(name)]
            assert Path(module.__file__).is_relative_to(ROOT)
