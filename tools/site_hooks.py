"""MkDocs hooks that lay the site out like the repository, and set its formulas without a script."""

import os
import re
import shutil
from pathlib import Path
from typing import Any

from latex2mathml.converter import convert
from markdown.extensions.toc import slugify_unicode
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File, Files

ROOT = Path(__file__).resolve().parents[1]
_LINK = re.compile(r'(?:\]\(|src=")(?!https?:|#)([^)"#]+)')
_FORMULA = re.compile(r"^```math\n(.*?)^```$", re.M | re.S)


def on_config(config: MkDocsConfig) -> None:
    config.mdx_configs["toc"]["slugify"] = slugify_unicode  # GitHub's anchors, which keep Greek letters


def on_files(files: Files, config: MkDocsConfig) -> Files:
    """The pages, and whatever else in the repository they link to."""
    pages = [ROOT / "README.md", ROOT / "config/README.md", *sorted(ROOT.glob("docs/*.md"))]
    linked = [page.parent / link for page in pages for link in _LINK.findall(page.read_text("utf-8"))]
    names = dict.fromkeys(
        os.path.relpath(path, ROOT) for path in [*pages, *linked, *ROOT.glob("docs/*.css")] if path.is_file()
    )
    of_the_theme = [file for file in files if file.src_dir != config.docs_dir]
    return Files([*of_the_theme, *(File(name, str(ROOT), config.site_dir, False) for name in names)])


def on_page_markdown(markdown: str, page: Any, **_: Any) -> str:
    def as_mathml(formula: re.Match[str]) -> str:
        mathml = convert(formula[1], display="block")
        if unknown := re.search(r"\\\w+", mathml):
            raise PluginError(f"{page.file.src_uri}: a formula has the unknown command {unknown[0]}")
        mathml = re.sub("<mi>(?=(sin|cos|exp|ln)<)", '<mi class="function">', mathml)
        return f'<div class="formula">{mathml}</div>'

    return _FORMULA.sub(as_mathml, markdown)


def on_post_build(config: MkDocsConfig) -> None:
    """The snapshot's report links to all its tables and figures."""
    for folder in ("results/reference", "figures/reference", "paper_tables/reference"):
        skipped = shutil.ignore_patterns("archive")
        shutil.copytree(ROOT / folder, Path(config.site_dir, folder), ignore=skipped, dirs_exist_ok=True)
