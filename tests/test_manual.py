"""The manual's commands and links lead somewhere. tests/users/test_docs.py runs its code and study files."""

import re
import shlex
from pathlib import Path

import pytest
from snakemake.cli import get_argument_parser, parse_config

from qiealab.pipeline.config import read_config, read_config_file
from qiealab.study.locations import find_study

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *ROOT.glob("*/README.md"), *ROOT.glob("docs/*.md")]
PAGES = sorted(page for page in PAGES if not page.parent.name.startswith("."))


def commands(program):
    """Every use of the program in a code block or between backticks."""
    pattern = rf"(?:^|&& |`)({program} [^#`&\n]+)"
    texts = (page.read_text("utf-8") for page in PAGES)
    return sorted({command.strip() for text in texts for command in re.findall(pattern, text, re.M)})


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("command", commands("snakemake"))
def test_snakemake_commands(command):
    arguments = get_argument_parser().parse_args(shlex.split(command)[1:])
    config = read_config(read_config_file(ROOT / "config.yaml") | parse_config(arguments.config))
    assert all(find_study(study).is_file() for study in config.studies if not study.endswith(".yaml"))
    rules = "".join(file.read_text() for file in ROOT.glob("workflow/rules/*.smk"))
    assert all(f"rule {target}:" in rules for target in arguments.targets)
    for profile in re.findall(r"--profile (\S+)", command):
        assert (ROOT / profile / "config.yaml").is_file()


@pytest.mark.parametrize("command", commands("make"))
def test_make_commands(command):
    targets = re.search(r"\.PHONY: (.+)", (ROOT / "Makefile").read_text())[1].split()
    assert command.split()[1] in targets


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links(page):
    for link in re.findall(r'(?:\]\(|src=")(?!http)([^)"]+)', page.read_text("utf-8")):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link
