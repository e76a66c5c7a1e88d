"""Builds the project's site with Sphinx: static pages that need no network, not even to search.

The site has no text of its own. The Markdown files are laid out as in the project, so that their
links keep working, with the README as the front page. The other pages come from site_pages.py.
"""

import re
import shutil
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.util.console import nocolor
from sphinx.util.docutils import docutils_namespace

from workflow.publishing import site_pages
from workflow.publishing.links import broken_links

_SETTINGS: dict[str, Any] = {
    "project": "gengof",
    "extensions": [
        "myst_parser",
        "sphinx.ext.autodoc",
        "sphinx.ext.napoleon",
        "sphinx.ext.viewcode",
        "workflow.publishing.formulas",
    ],
    "myst_enable_extensions": ["dollarmath"],
    "html_math_renderer": "mathml",
    "myst_heading_anchors": 4,  # as GitHub names them
    "smartquotes_action": "D",  # the dashes of the reference; quotes stay as they can be typed
    "default_role": "code",
    "autodoc_typehints": "none",  # the docstrings give the types
    "autodoc_member_order": "bysource",
    "napoleon_custom_sections": [("Attributes", "params_style")],  # one entry may name several
    "html_theme": "furo",
    "html_static_path": ["_static"],
    "html_css_files": ["site.css"],
    "html_copy_source": False,
    "html_show_copyright": False,
    "html_use_index": False,
    "html_domain_indices": False,
    "html_show_search_summary": False,  # a browser refuses to fetch these from a file
}


def build(
    site: Path,
    source: Sequence[str],
    documents: Sequence[str],
    notebooks: Sequence[str],
    citation: Mapping[str, Any],
) -> None:
    """`source` names the project's files, and `documents` the PDF and HTML of the three papers.

    The first of the `notebooks` is the tutorial.
    """
    with tempfile.TemporaryDirectory() as folder:
        stage = Path(folder, "source")
        (guides, background), others = _stage_source(stage, source)
        tutorial, *derivations = (site_pages.notebook(stage, Path(name)) for name in notebooks)
        papers = [Path(name) for name in documents if name.endswith(".html")]
        contents = {
            "Guides": [tutorial, *guides],
            "Reference": site_pages.reference(stage),
            "Background": background,
            "Papers": [site_pages.embed(stage, "papers", path, pdf=True) for path in papers],
            "Notebooks": derivations,
            "More": others,
        }
        with open(stage / "index.md", "a", encoding="utf-8") as front:
            front.writelines(_toctree(*part) for part in contents.items())
        (stage / "_static").mkdir()
        (stage / "_static/site.css").write_text(site_pages.style(), encoding="utf-8")

        _run_sphinx(stage, site, f"gengof {citation['version']}")
    for path in papers:
        shutil.copy(path.with_suffix(".pdf"), site / "papers")
    if faults := broken_links(site):
        raise ValueError("\n".join(["The site has broken links:", *faults]))


def _run_sphinx(stage: Path, site: Path, title: str) -> None:
    settings = _SETTINGS | {"html_title": title}
    nocolor()
    with docutils_namespace():
        app = Sphinx(stage, None, site, stage.parent / "cache", "html", settings, status=None)
        app.connect("autodoc-process-docstring", site_pages.keep_bars, priority=100)
        app.build()


def _stage_source(stage: Path, source: Sequence[str]) -> tuple[list[list[str]], list[str]]:
    """Copy the project. Returns the pages of the README's two tables, and the other pages."""
    for name in source:
        (stage / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(name, stage / name)
    pages = [name for name in source if name.endswith(".md") and name != "README.md"]
    for name in pages:
        up = "../" * name.count("/")
        text = (stage / name).read_text("utf-8")
        (stage / name).write_text(text.replace(f"]({up}README.md", f"]({up}index.md"), "utf-8")
    readme = (stage / "README.md").read_text("utf-8")
    (stage / "README.md").unlink()
    front = readme.replace("](workflow/notebooks/tutorial.py)", "](notebooks/tutorial.rst)")
    (stage / "index.md").write_text(front, "utf-8")
    tables = re.findall(r"(?:^\| \[.*\n)+", readme, re.MULTILINE)
    listed = [re.findall(r"^\| \[[^]]*\]\(([^)]*)\)", each, re.MULTILINE) for each in tables]
    return listed, [name for name in pages if not any(name in each for each in listed)]


def _toctree(caption: str, entries: Iterable[str]) -> str:
    """A part of the side bar."""
    return "\n".join(["", "```{toctree}", ":hidden:", f":caption: {caption}", *entries, "```", ""])
